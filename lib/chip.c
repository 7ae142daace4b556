/* SPDX-License-Identifier: MIT */
/* The list of chips, and questions that their tables answer without any register contents. */
#include <errno.h>
#include <strings.h>

#include "coding.h"

#define YCBCR_10_16 (PROCAMP_PIXELS_YCBCR10 | PROCAMP_PIXELS_YCBCR16)

/* clang-format off */
static const procamp_chip chips[] = {
    {"adv7390",     &family_adv739x,    0x6a},
    {"adv7391",     &family_adv739x,    0x2a},
    {"adv7392",     &family_adv739x,    0x6a, YCBCR_10_16 | PROCAMP_PIXELS_RGB16},
    {"adv7393",     &family_adv739x,    0x2a, YCBCR_10_16 | PROCAMP_PIXELS_RGB16},
    {"adv7340",     &family_adv734x,    0x6a, YCBCR_10_16},
    {"adv7341",     &family_adv734x,    0x2a, YCBCR_10_16},
    {"adv7342",     &family_adv734x,    0x6a, PROCAMP_PIXELS_YCBCR16},
    {"adv7343",     &family_adv734x,    0x2a, PROCAMP_PIXELS_YCBCR16},
    {"adv7344",     &family_adv734x,    0x6a, YCBCR_10_16},
    {"adv7320",     &family_adv7320,    0x6a},
    {"adv7321",     &family_adv7320,    0x2a},
    {"adv8005",     &family_adv8005,    0x0c},
    {"adv7184",     &family_adv7184,    0x20},
    {"adv7188",     &family_adv7184,    0x20},
    {"adv7180",     &family_adv7180,    0x20},
    {"adv7182",     &family_adv7182,    0x20},
    {"adv7280",     &family_adv7280,    0x20},
    {"adv7281",     &family_adv7281,    0x20},
    {"adv7282",     &family_adv7282,    0x20},
    {"adv7283",     &family_adv7283,    0x20},
    {"adv7180-32",  &family_adv7180_40, 0x20},
    {"adv7180-40",  &family_adv7180_40, 0x20},
    {"adv7180-48",  &family_adv7180_64, 0x20},
    {"adv7180-64",  &family_adv7180_64, 0x20},
    {"adv7280-m",   &family_adv7280_m,  0x20},
    {"adv7281-m",   &family_adv7281_m,  0x20},
    {"adv7281-ma",  &family_adv7281_ma, 0x20},
    {"adv7282-m",   &family_adv7282_m,  0x20},
    {"adv7182a",    &family_adv7182,    0x20},
    {"adv7280a",    &family_adv7280,    0x20},
    {"adv7281a",    &family_adv7281,    0x20},
    {"adv7282a",    &family_adv7282,    0x20},
    {"adv7283a",    &family_adv7283,    0x20},
    {"adv7280a-m",  &family_adv7280_m,  0x20},
    {"adv7281a-m",  &family_adv7281_m,  0x20},
    {"adv7281a-ma", &family_adv7281_ma, 0x20},
    {"adv7282a-m",  &family_adv7282_m,  0x20},
};
/* clang-format on */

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

    if (chip->family->has_further_maps && (reg & 0xff00) == PROCAMP_VPP_MAP)
        return VPP(reg & 0xff);
    if (chip->family->has_further_maps && (reg & 0xff00) == PROCAMP_CSI_MAP)
        return CSI(reg & 0xff);
    return slot >= 0 && slot < MAP_SIZE ? slot : -1;
}

bool procamp_chip_has(const procamp_chip *chip, procamp_control control) {
    return chip_row(chip, control) != NULL;
}

double procamp_chip_neutral(const procamp_chip *chip, procamp_control control) {
    const struct control_row *row = chip_row(chip, control);

    if (row->after_reset != 0)
        return row->after_reset;
    return row_neutral(row, control);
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

uint8_t procamp_chip_counter_mask(const procamp_chip *chip) {
    return chip->family->counter.mask;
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

unsigned procamp_chip_unpaged_registers(const procamp_chip *chip) {
    return chip->family->unpaged_registers;
}

size_t procamp_chip_status_length(const procamp_chip *chip) {
    const struct layout *layout = chip->family->layout;

    return (size_t)layout->interlaced.reg - layout->locked.reg + 1;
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

bool procamp_chip_assigns_address(const procamp_chip *chip, uint16_t reg) {
    return chip->family->has_further_maps && (reg == VPP_ADDRESS || reg == CSI_ADDRESS);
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

int procamp_chip_harmless_register(const procamp_chip *chip, size_t index) {
    const struct layout *layout = chip->family->layout;

    if (index >= ELEMENTSOF(layout->harmless))
        return -ENOENT;
    return chip_register(chip, layout->harmless[index]);
}
