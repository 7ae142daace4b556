/* SPDX-License-Identifier: MIT */
/* The inside of an image: what is known of a chip's registers, and what is wanted in them. */
#pragma once

#include "coding.h"

/* An encoder with every control set needs 27. */
#define PLAN_MAX 40

struct procamp_image {
    const procamp_chip *chip;
    enum standard_id assumed;
    uint8_t bytes[256];
    bool known[256];
    double wanted[PROCAMP_CONTROL_COUNT]; /* NaN: left as found. Saturation is kept as the two scales. */
    struct procamp_write plan[PLAN_MAX];
    size_t n_plan;
};

/* Whether the bits are known to have their value. True for "none". */
static inline bool image_holds(const procamp_image *image, struct bits bits) {
    return !bits.mask || (image->known[bits.reg] && (image->bytes[bits.reg] & bits.mask) == bits.value);
}

/* Whether the bits are known to have another value. */
static inline bool image_denies(const procamp_image *image, struct bits bits) {
    return image->known[bits.reg] && !image_holds(image, bits);
}

const struct standard *image_standard(const procamp_image *image);

bool choice_is_selected(const procamp_image *image, const struct choice *choice);

/* An index, PROCAMP_CUSTOM, or NaN if a register is not known. */
double choice_in_effect(const procamp_image *image, const struct control_row *row);
