/* SPDX-License-Identifier: MIT */
/* What the table of settings in lib/settings.c means for one chip, in typed values. */
#pragma once

#include "value.h"

/* A procamp_control, or one of the further settings in lib/settings.h. */
typedef unsigned Setting;

#define SETTING_COUNT PROCAMP_SETTING_COUNT
#define FOREACH_SETTING(setting) for (Setting setting = 0; (setting) < SETTING_COUNT; (setting)++)

static inline const char *setting_name(Setting setting) {
    return procamp_setting_row(setting)->name;
}

static inline enum procamp_type setting_type(Setting setting) {
    return procamp_setting_row(setting)->type;
}

static inline const char *setting_property(Setting setting) {
    return procamp_setting_row(setting)->property ?: setting_name(setting);
}

/* The name after "io.procamp1.". */
const char *setting_interface(const procamp_chip *chip, Setting setting);

bool setting_exists(const procamp_chip *chip, Setting setting);
bool setting_has_registers(Setting setting);

/* False for one that the chip lacks, and for a Saturation that is only a way to set the two colour scales. */
bool setting_is_stored(const procamp_chip *chip, Setting setting);

/* For a setting that only a more exact name of the chip has, a sentence that says so. Otherwise empty. */
const char *setting_absence_hint(const procamp_chip *chip, Setting setting);

/* By its name or an alias, spelt as names_match() allows. -ENOENT for no such setting. */
int setting_find(const char *typed);

/* Whether the image's chip has the setting and, as it is wired, the choice. Numbers can always be clamped. */
bool setting_takes(const procamp_image *image, Setting setting, Value value);

/* Whether the chip has the setting, and the value is a number outside `range`. */
bool setting_is_beyond(const procamp_chip *chip, Setting setting, Range range, Value value);

/* The same, or a value for a setting that the chip lacks. */
bool setting_is_misfit(const procamp_chip *chip, Setting setting, Range range, Value value);

/* Whether the number is in range on some chip of this one's kind, under whose name it may have been saved. */
bool setting_fits_kind(const procamp_chip *chip, Setting setting, double number);

/* The rest are for a setting that the chip has. */

Value setting_neutral(const procamp_chip *chip, Setting setting);
ValueSpec setting_spec(const procamp_chip *chip, Setting setting, Range range);

/* In the image's standard. */
Range setting_range(const procamp_image *image, Setting setting);
void setting_ranges(const procamp_image *image, Range ret_ranges[SETTING_COUNT]);

/* The ranges that hold in some standard. */
int setting_widest_ranges(const procamp_chip *chip, Range ret_ranges[SETTING_COUNT]);

/* And these for one that has registers. */

/* From the least to the most that a number's registers can hold, which may be more than its range. */
int setting_register_span(const procamp_chip *chip, Setting setting, Range *ret_span);

/* No value while a register is not known. */
Value setting_read(const procamp_image *image, Setting setting);

/* Has the image's plans write the value, clamped to the range. No value, or "custom", leaves it as it is. */
void setting_want(procamp_image *image, Setting setting, Value value);

/* What the value would read back as. */
Value setting_quantize(const procamp_image *image, Setting setting, Value value);
