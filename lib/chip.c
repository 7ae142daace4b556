/* SPDX-License-Identifier: MIT */
/* The list of chips, and questions that their tables answer without any register contents. */
#include <errno.h>
#include <strings.h>

#include "coding.h"

static const procamp_chip chips[] = {
    {"adv7390", &family_adv739x, 0x6a}, {"adv7391", &family_adv739x, 0x2a},
    {"adv7392", &family_adv739x, 0x6a}, {"adv7393", &family_adv739x, 0x2a},
    {"adv7340", &family_adv739x, 0x6a}, {"adv7341", &family_adv739x, 0x2a},
    {"adv7342", &family_adv739x, 0x6a}, {"adv7343", &family_adv739x, 0x2a},
    {"adv7344", &family_adv739x, 0x6a}, {"adv7320", &family_adv7320, 0x6a},
    {"adv7321", &family_adv7320, 0x2a}, {"adv8005", &family_adv8005, 0x0c},
    {"adv7184", &family_adv7184, 0x20}, {"adv7188", &family_adv7184, 0x20},
    {"adv7180", &family_adv7180, 0x20}, {"adv7182", &family_adv7182, 0x20},
    {"adv7280", &family_adv7182, 0x20}, {"adv7281", &family_adv7182, 0x20},
    {"adv7282", &family_adv7182, 0x20},
};

const procamp_chip *procamp_chip_find(const char *name) {
    for (size_t i = 0; name && i < ELEMENTSOF(chips); i++)
        if (strcasecmp(chips[i].name, name) == 0)
            return &chips[i];
    return NULL;
}

const procamp_chip *procamp_chip_at(size_t index) {
    return index < ELEMENTSOF(chips) ? &chips[index] : NULL;
}

const char *procamp_chip_name(const procamp_chip *chip) {
    return chip->name;
}

const struct control_row *chip_row(const procamp_chip *chip, procamp_control control) {
    if ((unsigned)control >= PROCAMP_CONTROL_COUNT)
        return NULL;
    if (chip->family->hides_colour_scales && (control == PROCAMP_CB_SCALE || control == PROCAMP_CR_SCALE))
        return NULL;
    return chip->family->rows[control == PROCAMP_SATURATION ? PROCAMP_CB_SCALE : control];
}

int chip_slot(const procamp_chip *chip, uint16_t reg) {
    int slot = reg - chip->family->base;

    return slot >= 0 && slot <= UINT8_MAX ? slot : -1;
}

bool procamp_chip_has(const procamp_chip *chip, procamp_control control) {
    return chip_row(chip, control) != NULL;
}

double procamp_chip_neutral(const procamp_chip *chip, procamp_control control) {
    return row_neutral(chip_row(chip, control), control);
}

unsigned procamp_chip_address(const procamp_chip *chip, bool pin_high) {
    return chip->address + (pin_high ? 1U : 0U);
}

unsigned procamp_chip_subaddress_bytes(const procamp_chip *chip) {
    return chip->family->subaddress_bytes;
}

int procamp_chip_luma_register(const procamp_chip *chip) {
    uint8_t luma = chip->family->layout->luma;

    if (!luma)
        return -ENOTSUP;
    return chip_register(chip, luma);
}

int procamp_chip_counter_register(const procamp_chip *chip) {
    if (!chip->family->has_counter)
        return -ENOTSUP;
    return procamp_chip_luma_register(chip) + 1;
}

static int register_of(const procamp_chip *chip, struct bits bits) {
    if (!bits.mask)
        return -ENOTSUP;
    return chip_register(chip, bits.reg);
}

int procamp_chip_page_register(const procamp_chip *chip) {
    return register_of(chip, chip->family->layout->main_page);
}

int procamp_chip_status_register(const procamp_chip *chip) {
    return register_of(chip, chip->family->layout->locked);
}

bool runs_have(const struct run *runs, int slot) {
    for (; slot >= 0 && runs && runs->count; runs++)
        if (run_has(*runs, (unsigned)slot))
            return true;
    return false;
}

bool procamp_chip_is_buffered(const procamp_chip *chip, uint16_t reg) {
    return runs_have(chip->family->layout->buffered, chip_slot(chip, reg));
}

bool procamp_chip_write_resets(const procamp_chip *chip, uint16_t reg, uint8_t value) {
    struct bits reset = chip->family->reset;

    return register_of(chip, reset) == reg && (value & reset.mask) == reset.value;
}

bool procamp_chip_write_is_forbidden(const procamp_chip *chip, uint16_t reg, uint8_t value) {
    FOREACH_CONTROL(control) {
        const struct control_row *row = chip->family->rows[control];

        if (row && register_of(chip, row->field) == reg &&
            run_has(row->forbidden_codes, bits_extract(row->field, value)))
            return true;
    }
    return false;
}

static uint8_t mask_in(struct bits bits, int slot) {
    return bits.reg == slot ? bits.mask : 0;
}

static uint8_t owned_bits(const struct family *family, int slot) {
    uint8_t mask = mask_in(family->layout->double_buffering, slot);

    if (runs_have(family->layout->buffered, slot))
        return 0xff;
    FOREACH_CONTROL(control) {
        const struct control_row *row = family->rows[control];

        if (row)
            mask |= mask_in(row->field, slot) | mask_in(row->copy, slot) | mask_in(row->enable, slot) |
                    mask_in(row->path, slot) | mask_in(row->with[0], slot) | mask_in(row->with[1], slot);
    }
    return mask;
}

struct procamp_reset_clue procamp_chip_reset_clue(const procamp_chip *chip, uint16_t reg) {
    const struct family *family = chip->family;
    int slot = chip_slot(chip, reg);
    uint8_t foreign = (uint8_t)~owned_bits(family, slot);
    struct procamp_reset_clue clue = {.steady_mask = runs_have(family->layout->changing, slot) ? 0 : foreign};

    for (const struct bits *known = family->reset_values; known && known->mask; known++)
        if (known->reg == slot) {
            clue.known_mask = known->mask & foreign;
            clue.reset_value = known->value;
        }
    return clue;
}
