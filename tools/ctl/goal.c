/* SPDX-License-Identifier: MIT */
#include "goal.h"

#include <string.h>

#include "model/setting.h"
#include "names.h"
#include "parse.h"
#include "quantity.h"

/* The daemon may have rounded differently in the last bit. */
#define SLACK 1e-9

/* What the last digit is worth: 0.01 for "59.94". */
static double typed_precision(const char *typed) {
    const char *point = typed + strcspn(typed, ".,"), *exponent = strpbrk(typed, "eE");
    double power = 0;

    if (exponent)
        power = strtod(exponent + 1, NULL);
    if (*point)
        power -= (double)strspn(point + 1, "0123456789");
    return pow(10, power);
}

static int measurement_matches(const Property *property, const char *typed, Error *error) {
    const char *name = property->spec.name, *unit = strcmp(name, "FieldRate") == 0 ? "Hz" : "";
    double number;

    if (quantity_parse(name, typed, unit, &number, error) < 0)
        return BAD_USAGE;
    if (number < 0)
        return error_set(error, BAD_USAGE, "%s is never negative.", name);
    return fabs(property->value.number - number) <= typed_precision(typed) / 2;
}

/* The library rounds as the daemon does. An end of a range can be a whole step from its nearest code. */
static int setting_matches(const Remote *device, const Property *property, Value wanted, Error *error) {
    const procamp_chip *chip = device->properties.chip;
    int setting = setting_find(property->spec.name);
    bool is_near = fabs(property->value.number - wanted.number) <= property->spec.range.step / 2;
    procamp_image *image;

    if (!chip || setting < 0 || !procamp_chip_has(chip, (procamp_control)setting))
        return is_near;
    /* The mean of two colour scales can lie between two codes. */
    if (setting == PROCAMP_SATURATION && is_near)
        return true;
    if (procamp_image_new(chip, &image) < 0)
        return error_no_memory(error);
    procamp_image_assume_standard(image, device->standard);
    wanted = setting_quantize(image, (Setting)setting, wanted);
    procamp_image_free(image);
    return fabs(property->value.number - wanted.number) <= SLACK;
}

int goal_is_met(const Remote *device, const Property *property, const char *typed, Error *error) {
    Property wanted = *property;
    int r;

    if (property->texts)
        return error_set(error, BAD_USAGE, "--until cannot wait for %s, which is a list.",
                         property->spec.name);
    if (property->text)
        return names_match(property->text, typed);
    if (!property->is_setting) {
        if (property->value.type == PROCAMP_TYPE_NUMBER && !property->spec.is_whole)
            return measurement_matches(property, typed, error);
        wanted.spec.type = property->value.type;
        wanted.spec.range = (Range){0, INFINITY};
    }
    r = parse_value(&wanted, typed, error);
    if (r < 0)
        return r;
    if (wanted.value.type == PROCAMP_TYPE_NUMBER)
        return setting_matches(device, property, wanted.value, error);
    return value_equal(property->value, wanted.value);
}
