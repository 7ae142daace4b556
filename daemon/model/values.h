/* SPDX-License-Identifier: MIT */
/* Values for some of the settings: what a user saved, a device's defaults, a preset, or a call's changes. */
#pragma once

#include "setting.h"

/* All zero is empty. */
typedef struct Values {
    Value of[SETTING_COUNT];
    bool was_reset[SETTING_COUNT]; /* with no other value it is neutral, not left as found */
} Values;

static inline bool values_have(const Values *values, Setting setting) {
    return value_is_set(values->of[setting]);
}

bool values_equal(const Values *a, const Values *b);

/* Calls value_check() on each. */
int values_check(Values *values, const procamp_chip *chip, const Range ranges[SETTING_COUNT], Error *error);

/* Drops those that are kept less than `keeping` says. */
void values_keep(Values *values, enum procamp_keeping keeping);

/* Turns a Saturation into the colour scales that have no value themselves, where the chip has those. */
void values_spread_saturation(Values *values, const procamp_chip *chip);

/* The other way: gives Saturation the mean of the two scales. */
void values_derive_saturation(Values *values, const procamp_chip *chip);
