/* SPDX-License-Identifier: MIT */
/* A set of wanted values: what a user saved, a device's defaults, a preset, or one request's changes. */
#pragma once

#include <math.h>

#include "error.h"
#include "procamp-private.h"

/* A setting is a procamp_control or one of these. */
enum {
    SETTING_LEVEL_ENABLED = PROCAMP_CONTROL_COUNT,
    SETTING_LEVEL_TARGET,
    SETTING_LEVEL_STRENGTH,
    SETTING_COUNT,
};

typedef struct Settings {
    double value[SETTING_COUNT]; /* NaN: not set */
    bool neutral; /* after Reset(): a picture control with no other value is neutral, not as found */
} Settings;

typedef struct Range {
    double minimum;
    double maximum;
    double step;
    double neutral;
} Range;

/* The names of PROCAMP_FREE_RUN_MODE's values, then NULL. */
extern const char *const free_run_modes[];

void settings_clear(Settings *settings);
bool settings_equal(const Settings *a, const Settings *b);

static inline bool settings_has(const Settings *settings, unsigned setting) {
    return !isnan(settings->value[setting]);
}

/* False where Saturation is only a way to set the two colour scales. */
bool control_is_stored(const procamp_chip *chip, procamp_control control);

/* Turns a Saturation into the colour scales that are not set themselves. */
void settings_spread_saturation(Settings *settings, const procamp_chip *chip);

const char *setting_name(unsigned setting);
bool setting_exists(const procamp_chip *chip, unsigned setting);

/* In the image's standard. */
Range setting_range(const procamp_image *image, unsigned setting);

/* Fills in the ranges that hold in some standard; all zero for settings that the chip lacks. */
int settings_widest_ranges(const procamp_chip *chip, Range ret_ranges[SETTING_COUNT]);

int setting_check(unsigned setting, Range range, double value, Error *error);
int free_run_mode_from_name(const char *name, double *ret_value, Error *error);
