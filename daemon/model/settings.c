/* SPDX-License-Identifier: MIT */
#include "settings.h"

#include <errno.h>
#include <strings.h>

const char *const free_run_modes[] = {"off", "auto", "force", NULL};

static const struct {
    const char *name;
    Range range;
} level_settings[SETTING_COUNT] = {
    [SETTING_LEVEL_ENABLED] = {"Enabled", {0, 1, 1, 0}},
    [SETTING_LEVEL_TARGET] = {"Target", {0, 255, 1, 100}},
    [SETTING_LEVEL_STRENGTH] = {"Strength", {0, 1, 0, 0.75}},
};

void settings_clear(Settings *settings) {
    for (unsigned i = 0; i < SETTING_COUNT; i++)
        settings->value[i] = NAN;
    settings->neutral = false;
}

bool settings_equal(const Settings *a, const Settings *b) {
    for (unsigned i = 0; i < SETTING_COUNT; i++)
        if (settings_has(a, i) ? a->value[i] != b->value[i] : settings_has(b, i))
            return false;
    return a->neutral == b->neutral;
}

bool control_is_stored(const procamp_chip *chip, procamp_control control) {
    return procamp_chip_has(chip, control) &&
           !(control == PROCAMP_SATURATION && procamp_chip_has(chip, PROCAMP_CB_SCALE));
}

void settings_spread_saturation(Settings *settings, const procamp_chip *chip) {
    if (control_is_stored(chip, PROCAMP_SATURATION))
        return;
    for (procamp_control scale = PROCAMP_CB_SCALE; scale <= PROCAMP_CR_SCALE; scale++)
        if (!settings_has(settings, scale))
            settings->value[scale] = settings->value[PROCAMP_SATURATION];
    settings->value[PROCAMP_SATURATION] = NAN;
}

const char *setting_name(unsigned setting) {
    return setting < PROCAMP_CONTROL_COUNT ? procamp_control_name(setting) : level_settings[setting].name;
}

bool setting_exists(const procamp_chip *chip, unsigned setting) {
    if (setting < PROCAMP_CONTROL_COUNT)
        return procamp_chip_has(chip, setting);
    return procamp_chip_luma_register(chip) >= 0;
}

Range setting_range(const procamp_image *image, unsigned setting) {
    Range range = level_settings[setting].range;

    if (setting < PROCAMP_CONTROL_COUNT)
        procamp_image_range(image, setting, &range.minimum, &range.maximum, &range.step, &range.neutral);
    return range;
}

int settings_widest_ranges(const procamp_chip *chip, Range ret_ranges[SETTING_COUNT]) {
    procamp_image *image;
    int r = procamp_image_new(chip, &image);

    if (r < 0)
        return r;
    procamp_image_assume_standard(image, "ntsc");
    for (unsigned i = 0; i < SETTING_COUNT; i++)
        ret_ranges[i] = setting_range(image, i);
    procamp_image_free(image);
    return 0;
}

int setting_check(unsigned setting, Range range, double value, Error *error) {
    const char *unit = setting < PROCAMP_CONTROL_COUNT ? procamp_control_unit(setting) : "";

    if (value >= range.minimum && value <= range.maximum)
        return 0;
    return error_set(error, -ERANGE, "%s %.15g is outside the range %g to %g%s%s%s", setting_name(setting),
                     value, range.minimum, range.maximum, *unit ? " (" : "", unit, *unit ? ")" : "");
}

int free_run_mode_from_name(const char *name, double *ret_value, Error *error) {
    for (unsigned i = 0; free_run_modes[i]; i++)
        if (strcasecmp(name, free_run_modes[i]) == 0) {
            *ret_value = i;
            return 0;
        }
    return error_set(error, -EINVAL, "FreeRunMode \"%.40s\" is none of off, auto and force", name);
}
