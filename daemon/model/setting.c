/* SPDX-License-Identifier: MIT */
#include "setting.h"

#include <errno.h>
#include <string.h>

#include "arith.h"
#include "chip-names.h"
#include "names.h"

/* The library's controls behind a setting, and their values as it takes them. */
typedef struct Parts {
    procamp_control first;
    unsigned count;
    double numbers[COLOR_PARTS];
} Parts;

static Parts parts_of(Setting setting) {
    if (setting_type(setting) == PROCAMP_TYPE_COLOR)
        return (Parts){procamp_setting_row(setting)->first_part, COLOR_PARTS};
    return (Parts){setting, setting < PROCAMP_CONTROL_COUNT};
}

static Parts parts_from_value(const procamp_chip *chip, Setting setting, Value value) {
    Parts parts = parts_of(setting);
    const char *name;

    switch (value.type) {
    case PROCAMP_TYPE_CHOICE:
        parts.numbers[0] = NAN;
        for (unsigned i = 0; (name = procamp_chip_choice(chip, setting, i)); i++)
            if (strcmp(name, value.choice) == 0)
                parts.numbers[0] = i;
        break;
    case PROCAMP_TYPE_COLOR:
        for (unsigned i = 0; i < COLOR_PARTS; i++)
            parts.numbers[i] = value.color[i];
        break;
    case PROCAMP_TYPE_SWITCH:
        parts.numbers[0] = value.on;
        break;
    default:
        parts.numbers[0] = value.number;
    }
    return parts;
}

static Value value_from_parts(const procamp_chip *chip, Setting setting, const double *numbers) {
    switch (setting_type(setting)) {
    case PROCAMP_TYPE_CHOICE:
        if (numbers[0] == PROCAMP_CUSTOM)
            return value_of_choice("custom");
        return value_of_choice(procamp_chip_choice(chip, setting, (size_t)numbers[0]));
    case PROCAMP_TYPE_COLOR:
        return (Value){PROCAMP_TYPE_COLOR,
                       .color = {(uint8_t)numbers[0], (uint8_t)numbers[1], (uint8_t)numbers[2]}};
    case PROCAMP_TYPE_SWITCH:
        return value_of_switch(numbers[0] > 0);
    default:
        return value_of_number(numbers[0]);
    }
}

const char *setting_interface(const procamp_chip *chip, Setting setting) {
    const char *interface = procamp_setting_row(setting)->interface;

    if (strcmp(interface, PROCAMP_ENCODER_OR_DECODER) != 0)
        return interface;
    return procamp_chip_luma_register(chip) >= 0 ? "Encoder" : "Decoder";
}

bool setting_has_registers(Setting setting) {
    return parts_of(setting).count > 0;
}

bool setting_exists(const procamp_chip *chip, Setting setting) {
    if (setting_type(setting) == PROCAMP_TYPE_NONE)
        return false;
    if (setting_has_registers(setting))
        return procamp_chip_has(chip, parts_of(setting).first);
    /* The others steer automatic level. */
    return procamp_chip_luma_register(chip) >= 0;
}

bool setting_is_offered(const procamp_chip *chip, unsigned wiring, Setting setting) {
    return setting_exists(chip, setting) &&
           (setting >= PROCAMP_CONTROL_COUNT || procamp_chip_offers(chip, wiring, setting));
}

bool setting_is_stored(const procamp_chip *chip, Setting setting) {
    if (setting == PROCAMP_SATURATION && procamp_chip_has(chip, PROCAMP_CB_SCALE))
        return false;
    return setting_exists(chip, setting);
}

const char *setting_absence_hint(const procamp_chip *chip, Setting setting) {
    if (setting == PROCAMP_DEINTERLACE && procamp_chip_has(chip, setting))
        return " until its deinterlacer has a free I2C address. Give it vpp_address = 0x42, which ADI uses, "
               "if nothing else has that. For calc, that is --vpp-address 0x42";
    if (setting != PROCAMP_INPUT || !procamp_chip_has(chip, PROCAMP_INPUT_STANDARD))
        return "";
    return ". Its inputs depend on the package, so name the chip adv7180-32, -40, -48 or -64";
}

int setting_find(const char *typed) {
    FOREACH_SETTING(setting) {
        const struct procamp_setting *row = procamp_setting_row(setting);

        if (row->type != PROCAMP_TYPE_NONE && names_match(row->name, typed))
            return (int)setting;
        for (const char *const *alias = row->aliases; alias && *alias; alias++)
            if (names_match(*alias, typed))
                return (int)setting;
    }
    return -ENOENT;
}

bool setting_takes(const procamp_image *image, Setting setting, Value value) {
    const procamp_chip *chip = procamp_image_chip(image);

    if (!value_is_set(value) || !setting_is_offered(chip, procamp_image_wiring(image), setting))
        return false;
    if (value.type != PROCAMP_TYPE_CHOICE)
        return true;
    return procamp_image_encode(image, setting, parts_from_value(chip, setting, value).numbers[0], NULL) >= 0;
}

bool setting_is_beyond(const procamp_chip *chip, Setting setting, Range range, Value value) {
    if (value.type != PROCAMP_TYPE_NUMBER || !setting_exists(chip, setting))
        return false;
    return value.number < range.minimum || value.number > range.maximum;
}

bool setting_is_misfit(const procamp_chip *chip, Setting setting, Range range, Value value) {
    if (!setting_exists(chip, setting))
        return value_is_set(value);
    return setting_is_beyond(chip, setting, range, value);
}

bool setting_fits_kind(const procamp_chip *chip, Setting setting, double number) {
    const procamp_chip *other;

    for (size_t i = 0; (other = procamp_chip_at(i)); i++) {
        Range ranges[SETTING_COUNT];

        if (!chips_share_kind(chip, other) || !setting_exists(other, setting))
            continue;
        if (setting_widest_ranges(other, ranges) >= 0 && range_clamp(ranges[setting], number) == number)
            return true;
    }
    return false;
}

Value setting_neutral(const procamp_chip *chip, Setting setting) {
    Parts parts = parts_of(setting);

    parts.numbers[0] = procamp_setting_row(setting)->neutral;
    for (unsigned i = 0; i < parts.count; i++)
        parts.numbers[i] = procamp_chip_neutral(chip, parts.first + i);
    return value_from_parts(chip, setting, parts.numbers);
}

ValueSpec setting_spec(const procamp_chip *chip, Setting setting, Range range) {
    const struct procamp_setting *row = procamp_setting_row(setting);
    ValueSpec spec = {row->name, row->type, row->unit ?: "", range, row->is_byte};
    const char *name;
    size_t n = 0;

    for (size_t i = 0; n < CHOICES_MAX && (name = procamp_chip_choice(chip, setting, i)); i++)
        if (!(range.excluded_choices & 1U << i))
            spec.choices[n++] = name;
    return spec;
}

Range setting_range(const procamp_image *image, Setting setting) {
    const struct procamp_setting *row = procamp_setting_row(setting);
    Range range = {0, row->maximum, row->is_byte};

    if (row->type == PROCAMP_TYPE_NUMBER && setting_has_registers(setting))
        procamp_image_range(image, setting, &range.minimum, &range.maximum, &range.step, NULL);
    if (row->type == PROCAMP_TYPE_CHOICE)
        range.excluded_choices = procamp_image_excluded_choices(image, setting);
    return range;
}

void setting_ranges(const procamp_image *image, Range ret_ranges[SETTING_COUNT]) {
    FOREACH_SETTING(setting)
        ret_ranges[setting] = setting_range(image, setting);
}

int setting_widest_ranges(const procamp_chip *chip, Range ret_ranges[SETTING_COUNT]) {
    procamp_image *image;
    int r = procamp_image_new(chip, &image);

    if (r < 0)
        return r;
    procamp_image_assume_standard(image, "ntsc");
    setting_ranges(image, ret_ranges);
    procamp_image_free(image);
    return 0;
}

int setting_register_span(const procamp_chip *chip, Setting setting, Range *ret_span) {
    Range span = {INFINITY, -INFINITY};
    procamp_image *image;
    double number;
    int r = procamp_image_new(chip, &image);

    if (r < 0)
        return r;
    for (unsigned code = 0; procamp_image_decode(image, setting, code, &number) >= 0; code++)
        span = (Range){smaller(span.minimum, number), larger(span.maximum, number)};
    procamp_image_free(image);
    *ret_span = span;
    return 0;
}

Value setting_read(const procamp_image *image, Setting setting) {
    Parts parts = parts_of(setting);

    for (unsigned i = 0; i < parts.count; i++)
        if (procamp_image_get(image, parts.first + i, &parts.numbers[i]) < 0)
            return (Value){0};
    return value_from_parts(procamp_image_chip(image), setting, parts.numbers);
}

void setting_want(procamp_image *image, Setting setting, Value value) {
    Parts parts = parts_from_value(procamp_image_chip(image), setting, value);

    for (unsigned i = 0; i < parts.count; i++) {
        procamp_control control = parts.first + i;

        if (setting_takes(image, setting, value))
            procamp_image_set(image, control, procamp_image_clamp(image, control, parts.numbers[i]));
        else
            procamp_image_unset(image, control);
    }
}

Value setting_quantize(const procamp_image *image, Setting setting, Value value) {
    Parts parts = parts_from_value(procamp_image_chip(image), setting, value);

    for (unsigned i = 0; i < parts.count; i++)
        parts.numbers[i] = procamp_image_quantize(image, parts.first + i, parts.numbers[i]);
    return value_from_parts(procamp_image_chip(image), setting, parts.numbers);
}
