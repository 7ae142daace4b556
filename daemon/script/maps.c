/* SPDX-License-Identifier: MIT */
#include "maps.h"

#include <errno.h>

#define CURE "Write an even 8-bit address that is free, such as 0x84 or 0x88"

static int check_assignment(const ScriptTarget *target, unsigned alias, const ScriptStep *step,
                            Error *error) {
    unsigned address = step->value >> 1;

    if (step->mask != 0xff)
        return error_set(
            error, -EBADMSG,
            "register 0x%02x takes an I2C address, which a mask leaves unknown. Write the whole register",
            step->reg);
    if (step->value == 0)
        return 0;
    if (step->value % 2 != 0)
        return error_set(error, -EBADMSG, "register 0x%02x takes an I2C address, but 0x%02x is odd. " CURE,
                         step->reg, step->value);
    if (address < 0x08 || address > 0x77)
        return error_set(error, -EBADMSG,
                         "register 0x%02x takes an I2C address, but 0x%02x is reserved. " CURE, step->reg,
                         step->value);
    if (address == target->address || address == alias)
        return error_set(error, -EBADMSG,
                         "register 0x%02x takes an I2C address, but 0x%02x is the chip's own. " CURE,
                         step->reg, step->value);
    return 0;
}

int maps_follow(Maps *maps, const ScriptTarget *target, unsigned alias, ScriptStep *step, Error *error) {
    uint8_t bits = step->value & step->mask, *assigned;
    int r;

    if (step->reg == procamp_chip_page_register(target->chip))
        maps->page = (uint8_t)((maps->page & ~step->mask) | bits);
    if (maps->page != 0)
        return 0;
    if (procamp_chip_write_resets(target->chip, step->reg, bits))
        *maps = (Maps){0};
    if (!procamp_chip_assigns_address(target->chip, step->reg))
        return 0;

    r = check_assignment(target, alias, step, error);
    if (r < 0)
        return r;
    step->assigns = step->value >> 1;
    assigned = &maps->assigned[(uint8_t)step->reg];
    if (*assigned)
        maps->holders[*assigned]--;
    *assigned = step->assigns;
    if (*assigned)
        maps->holders[*assigned]++;
    return 0;
}

bool maps_answer_at(const Maps *maps, unsigned address) {
    return address < ELEMENTSOF(maps->holders) && maps->holders[address] > 0;
}
