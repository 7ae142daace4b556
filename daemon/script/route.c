/* SPDX-License-Identifier: MIT */
#include "route.h"

#include <errno.h>
#include <limits.h>

#include "text.h"

bool route_is_address_of(const procamp_chip *chip, unsigned address) {
    return address == procamp_chip_address(chip, false) || address == procamp_chip_address(chip, true);
}

static bool is_address_of_any_chip(unsigned address) {
    const procamp_chip *chip;

    for (size_t i = 0; (chip = procamp_chip_at(i)); i++)
        if (route_is_address_of(chip, address))
            return true;
    return false;
}

bool route_exists(const Transcript *t, unsigned address) {
    if (t->form->addresses != ADDRESSES_8_BIT && t->first_line_to[address])
        return true;
    return t->form->addresses != ADDRESSES_7_BIT && t->first_line_to[address << 1];
}

/* An 8-bit address for writing is even, and a 7-bit one is below 0x80. Returns -1 if all could be either. */
static int shift_by_range(const Transcript *t) {
    for (unsigned address = 0x80; address <= UINT8_MAX; address++)
        if (t->first_line_to[address])
            return 1;
    for (unsigned address = 1; address < 0x80; address += 2)
        if (t->first_line_to[address])
            return 0;
    return -1;
}

static int shift_by_known_chips(const Transcript *t) {
    for (unsigned address = 0; address < 0x80; address++)
        if (t->first_line_to[address] && is_address_of_any_chip(address))
            return 0;
    return 1;
}

/* Returns the shift. */
static int find_shift(const Transcript *t, const ScriptTarget *target, Error *error) {
    unsigned written = target->written_address, ours = target->address;
    int shift;

    if (t->form->addresses == ADDRESSES_7_BIT)
        return 0;
    if (written)
        return written % 2 == 0 && written != ours && !route_is_address_of(target->chip, written);
    if (t->form->addresses == ADDRESSES_8_BIT)
        return 1;

    shift = shift_by_range(t);
    if (shift >= 0)
        return shift;
    if (!target->chip || !route_exists(t, ours))
        return shift_by_known_chips(t);
    if (t->first_line_to[ours] && t->first_line_to[ours << 1])
        return error_set(error, -EBADMSG,
                         "%s:%u: both 0x%02x and 0x%02x could be this chip, as a 7-bit and an 8-bit address. "
                         "Set init_script_address to the one that is",
                         t->path, MAX(t->first_line_to[ours], t->first_line_to[ours << 1]), ours, ours << 1);
    return t->first_line_to[ours] == 0;
}

/* A script may bring up one address on two buses. A single bus may merely have been renumbered. */
static int find_bus(const Transcript *t, const Section *section, const ScriptTarget *target, Route *route,
                    Error *error) {
    const char *number = text_after(target->bus, "/dev/i2c-");
    const Entry *first = NULL, *other = NULL;
    unsigned long ours = 0;
    bool is_numbered = number && text_to_unsigned(number, 10, INT_MAX, &ours);

    for (size_t i = 0; i < section->n_entries; i++) {
        const Entry *entry = &t->entries[section->first + i];

        if (entry->kind != ENTRY_WRITE || entry->write.address != route->address)
            continue;
        route->bus = entry->write.bus;
        if (is_numbered && route->bus == (int)ours)
            return 0;
        if (!first)
            first = entry;
        if (!other && route->bus != first->write.bus)
            other = entry;
    }
    if (other)
        return error_set(error, -EBADMSG,
                         "%s:%u: 0x%02x is written on a second bus. Give the device's bus as one of the "
                         "script's numbers, or split the file",
                         t->path, other->line, route->address);
    return 0;
}

int route_find(const Transcript *t, const Section *section, const ScriptTarget *target, Route *ret_route,
               Error *error) {
    int shift = find_shift(t, target, error);

    if (shift < 0)
        return shift;
    *ret_route = (Route){.address = target->written_address ?: target->address << shift,
                         .shift = (unsigned)shift,
                         .bus = NO_BUS};
    if (!target->chip)
        return 0;
    return find_bus(t, section, target, ret_route, error);
}
