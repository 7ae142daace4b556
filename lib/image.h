/* SPDX-License-Identifier: MIT */
/* The inside of an image: what is known of a chip's registers, and what is wanted in them. */
#pragma once

#include "coding.h"
#include "footprint.h"

/* No chip needs more than 90 writes for all its controls. */
#define PLAN_MAX 100

struct procamp_image {
    const procamp_chip *chip;
    unsigned wiring;
    enum standard_id assumed;
    uint8_t bytes[SLOT_COUNT];
    bool known[SLOT_COUNT];
    double wanted[PROCAMP_CONTROL_COUNT]; /* NaN: left as found. Saturation is kept as the two scales. */
    procamp_base *base;                   /* may be NULL */

    struct procamp_write plan[PLAN_MAX];
    size_t n_plan;
    Footprint claimed; /* by the wanted values, as of the last plan */
    bool plan_changes_choice;
    bool choices_are_in_doubt; /* since a plan that changed one was cut short */
};

/* Whether the bits are known to have their value. True for "none". */
static inline bool image_holds(const procamp_image *image, struct bits bits) {
    return !bits.mask || (image->known[bits.reg] && (image->bytes[bits.reg] & bits.mask) == bits.value);
}

/* Whether the bits are known to have another value. */
static inline bool image_denies(const procamp_image *image, struct bits bits) {
    return image->known[bits.reg] && !image_holds(image, bits);
}

bool image_holds_all(const procamp_image *image, const struct bits *list);

/* A register as it would be with no setting in it. */
uint8_t image_byte_beneath(const procamp_image *image, unsigned slot);

/* The standard whose limits the next plan must keep. */
const struct standard *image_standard(const procamp_image *image);

/* The registers for a choice as the chip is wired. NULL if it cannot be had. */
const struct choice *choice_at(const procamp_image *image, const struct control_row *row, unsigned index);

/* Likewise NULL, or if the control is not wanted. */
const struct choice *choice_wanted(const procamp_image *image, procamp_control control);

/* An index, PROCAMP_CUSTOM, or NaN if a register is not known. */
double choice_in_effect(const procamp_image *image, const struct control_row *row);
