/* SPDX-License-Identifier: MIT */
/* Known registers and wanted values, and the controls' values as those registers give them. */
#include "image.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "arith.h"

int procamp_image_new(const procamp_chip *chip, procamp_image **ret_image) {
    procamp_image *image;

    if (!chip || !ret_image)
        return -EINVAL;
    image = calloc(1, sizeof(*image));
    if (!image)
        return -ENOMEM;

    image->chip = chip;
    FOREACH_CONTROL(control)
        image->wanted[control] = NAN;
    *ret_image = image;
    return 0;
}

void procamp_image_free(procamp_image *image) {
    free(image);
}

const procamp_chip *procamp_image_chip(const procamp_image *image) {
    return image->chip;
}

unsigned procamp_image_wiring(const procamp_image *image) {
    return image->wiring;
}

/* The slot that a register means on the map that is selected, or -1. */
static int selected_slot(const procamp_image *image, uint16_t reg) {
    struct bits page = image->chip->family->layout->main_page;
    int slot = chip_slot(image->chip, reg);

    if (slot < FIRST_PAGED_REGISTER || slot_is_further((unsigned)slot))
        return slot;
    if (!page.mask || !image_denies(image, page))
        return slot;
    for (; slot < SLOT_COUNT; slot += MAP_SIZE)
        if (slot_page((unsigned)slot) == image->bytes[page.reg])
            return slot;
    return -1;
}

void procamp_image_store(procamp_image *image, uint16_t first, const uint8_t *data, size_t count) {
    for (size_t i = 0; i < count && first + i <= UINT16_MAX; i++) {
        int slot = selected_slot(image, (uint16_t)(first + i));

        if (slot >= 0) {
            image->bytes[slot] = data[i];
            image->known[slot] = true;
        }
    }
}

void procamp_image_forget(procamp_image *image, uint16_t first, size_t count) {
    for (size_t i = 0; i < count && first + i <= UINT16_MAX; i++) {
        int slot = selected_slot(image, (uint16_t)(first + i));

        if (slot >= 0)
            image->known[slot] = false;
    }
}

bool image_holds_all(const procamp_image *image, const struct bits *list) {
    FOREACH_BITS(bits, list)
        if (!image_holds(image, *bits))
            return false;
    return true;
}

int procamp_image_range(const procamp_image *image, procamp_control control, double *ret_minimum,
                        double *ret_maximum, double *ret_step, double *ret_neutral) {
    const struct control_row *row = chip_row(image->chip, control);

    if (!row)
        return -ENOTSUP;
    if (ret_minimum)
        *ret_minimum = row->minimum;
    if (ret_maximum)
        *ret_maximum = row_maximum(row, image_standard(image));
    if (ret_step)
        *ret_step = row_step(row);
    if (ret_neutral)
        *ret_neutral = procamp_chip_neutral(image->chip, control);
    return 0;
}

double procamp_image_clamp(const procamp_image *image, procamp_control control, double value) {
    return row_clamp(chip_row(image->chip, control), image_standard(image), value);
}

double procamp_image_quantize(const procamp_image *image, procamp_control control, double value) {
    const struct control_row *row = chip_row(image->chip, control);

    return row_decode(row, row_encode(row, image_standard(image), value));
}

int procamp_image_encode(const procamp_image *image, procamp_control control, double value,
                         unsigned *ret_code) {
    const struct control_row *row = chip_row(image->chip, control);
    const struct standard *standard = image_standard(image);

    if (!procamp_chip_offers(image->chip, image->wiring, control))
        return -ENOTSUP;
    if (isnan(value) || value < row->minimum || value > row_maximum(row, standard))
        return -ERANGE;
    if (row->choices && !choice_at(image, row, (unsigned)round_to_long(value)))
        return -ERANGE;
    if (ret_code)
        *ret_code = row_encode(row, standard, value);
    return 0;
}

int procamp_image_decode(const procamp_image *image, procamp_control control, unsigned code,
                         double *ret_value) {
    const struct control_row *row = chip_row(image->chip, control);

    if (!row)
        return -ENOTSUP;
    if (!row_fits(row, code))
        return -ERANGE;
    if (ret_value)
        *ret_value = row_decode(row, code);
    return 0;
}

static bool is_known(const procamp_image *image, struct bits bits) {
    return !bits.mask || image->known[bits.reg];
}

static unsigned field_value(const procamp_image *image, struct bits bits) {
    return bits_extract(bits, image->bytes[bits.reg]);
}

/* NaN if a register is not known. */
static double value_in_effect(const procamp_image *image, procamp_control control) {
    const struct control_row *row = image->chip->family->rows[control];
    unsigned code, first;

    if (row->choices)
        return choice_in_effect(image, row);
    if (image_denies(image, row->enable) || image_denies(image, row->path))
        return row_neutral(row, control);
    if (!is_known(image, row->enable) || !is_known(image, row->path) || !is_known(image, row->field) ||
        !is_known(image, row->low_field))
        return NAN;

    code = field_value(image, row->field) << bits_width(row->low_field) | field_value(image, row->low_field);
    if (!row->curves[0])
        return row_decode(row, code);

    first = row->curves[code];
    for (unsigned i = 0; i < CURVE_POINTS; i++)
        if (!image->known[first + i])
            return NAN;
    code = row_encode(row, image_standard(image), isnan(image->wanted[control]) ? 1 : image->wanted[control]);
    return row_decode(row, curve_decode(row, &image->bytes[first], code));
}

int procamp_image_get(const procamp_image *image, procamp_control control, double *ret_value) {
    double value;

    if (!procamp_chip_has(image->chip, control))
        return -ENOTSUP;
    if (control == PROCAMP_SATURATION)
        value = (value_in_effect(image, PROCAMP_CB_SCALE) + value_in_effect(image, PROCAMP_CR_SCALE)) / 2;
    else
        value = value_in_effect(image, control);

    if (isnan(value))
        return -ENODATA;
    if (ret_value)
        *ret_value = value;
    return 0;
}

static void want(procamp_image *image, procamp_control control, double value) {
    if (control == PROCAMP_SATURATION)
        image->wanted[PROCAMP_CB_SCALE] = image->wanted[PROCAMP_CR_SCALE] = value;
    else
        image->wanted[control] = value;
}

int procamp_image_set(procamp_image *image, procamp_control control, double value) {
    int r = procamp_image_encode(image, control, value, NULL);

    if (r < 0)
        return r;
    want(image, control, value);
    return 0;
}

void procamp_image_unset(procamp_image *image, procamp_control control) {
    if (procamp_chip_has(image->chip, control))
        want(image, control, NAN);
}
