/* SPDX-License-Identifier: MIT */
#include "value.h"

#include <errno.h>
#include <string.h>

#include "arith.h"
#include "names.h"
#include "quantity.h"
#include "text.h"

/* Converting 204 mV to IRE overshoots the range by a rounding error. */
#define CONVERSION_SLACK 1e-9

double range_clamp(Range range, double number) {
    return smaller(larger(number, range.minimum), range.maximum);
}

Value value_of_choice(const char *name) {
    Value value = {.type = PROCAMP_TYPE_CHOICE};
    size_t length = strnlen(name, CHOICE_SIZE - 1);

    /* Half a UTF-8 character could not be saved. */
    while (length > 0 && ((unsigned char)name[length] & 0xc0) == 0x80)
        length--;
    memcpy(value.choice, name, length);
    return value;
}

bool value_equal(Value a, Value b) {
    if (a.type != b.type)
        return false;
    switch (a.type) {
    case PROCAMP_TYPE_NUMBER:
        return a.number == b.number;
    case PROCAMP_TYPE_SWITCH:
        return a.on == b.on;
    case PROCAMP_TYPE_CHOICE:
        return strcmp(a.choice, b.choice) == 0;
    case PROCAMP_TYPE_COLOR:
        return memcmp(a.color, b.color, sizeof(a.color)) == 0;
    default:
        return true;
    }
}

const char *value_type_name(enum procamp_type type) {
    static const char *const names[] = {
        [PROCAMP_TYPE_NONE] = "",         [PROCAMP_TYPE_NUMBER] = "number", [PROCAMP_TYPE_SWITCH] = "switch",
        [PROCAMP_TYPE_CHOICE] = "choice", [PROCAMP_TYPE_COLOR] = "colour",
    };

    return names[type];
}

static int refuse_range(const ValueSpec *spec, const char *given, Error *error) {
    error_format(error, "%s %s is outside the range %g to %g", spec->name, given, spec->range.minimum,
                 spec->range.maximum);
    if (*spec->unit)
        error_format(error, "%s (%s)", error->text, spec->unit);
    return -ERANGE;
}

static int check_number(const ValueSpec *spec, double *number, Error *error) {
    char given[32];

    if (*number >= spec->range.minimum && *number <= spec->range.maximum) {
        if (spec->is_whole)
            *number = round_nearest(*number);
        return 0;
    }
    snprintf(given, sizeof(given), "%.15g", *number);
    return refuse_range(spec, given, error);
}

static int find_choice(const ValueSpec *spec, const char *name, Value *ret_value, Error *error) {
    char known[400] = "";

    for (const char *const *choice = spec->choices; *choice; choice++)
        if (names_match(*choice, name)) {
            *ret_value = value_of_choice(*choice);
            return 0;
        }
    for (const char *const *choice = spec->choices; *choice; choice++)
        text_append(known, sizeof(known), choice[1] ? ", " : " and ", "%s", *choice);
    return error_set(error, -ERANGE, "%s \"%.40s\" is none of %s", spec->name, name, known);
}

int value_check(const ValueSpec *spec, Value *value, Error *error) {
    if (value->type == PROCAMP_TYPE_NUMBER)
        return check_number(spec, &value->number, error);
    if (value->type == PROCAMP_TYPE_CHOICE)
        return find_choice(spec, value->choice, value, error);
    return 0;
}

static int parse_number(const ValueSpec *spec, const char *typed, Value *ret_value, Error *error) {
    bool takes_percent = quantity_takes_suffix(spec->unit, "%") && !spec->is_whole;
    bool is_percent = takes_percent && strchr(typed, '%');
    Range range = spec->range;
    double number;
    int r = quantity_parse(spec->name, typed, spec->unit, &number, error);

    if (r < 0)
        return r;
    if (is_percent && range.minimum >= 0 && strchr("+-", *typed))
        return error_set(error, -EINVAL,
                         "%s could mean a change or a value. For a change, use adjust. For a value, drop the "
                         "sign: 100%% is a factor of 1",
                         typed);
    if (takes_percent && !is_percent && number >= 10 && strcmp(spec->unit, "percent") != 0)
        return error_set(error, -EINVAL, "%s %s is outside the range %g to %g. Did you mean %s%%?",
                         spec->name, typed, range.minimum, range.maximum, typed);
    if (spec->is_whole && strchr(typed, '%'))
        return error_set(error, -EINVAL, "%s takes a plain number from %g to %g, not \"%s\"", spec->name,
                         range.minimum, range.maximum, typed);
    if (number < range.minimum - CONVERSION_SLACK || number > range.maximum + CONVERSION_SLACK)
        return refuse_range(spec, typed, error);

    *ret_value = value_of_number(range_clamp(range, number));
    return value_check(spec, ret_value, error);
}

static int parse_switch(const ValueSpec *spec, const char *typed, Value *ret_value, Error *error) {
    bool on;

    if (!text_to_bool(typed, &on))
        return error_set(error, -EINVAL, "%s takes on or off, not \"%.60s\"", spec->name, typed);
    *ret_value = value_of_switch(on);
    return 0;
}

static bool read_color(const char *typed, uint8_t color[COLOR_PARTS]) {
    static const char separators[] = " ,;()[]";
    char copy[QUANTITY_SIZE], *rest;
    size_t n = 0;

    if (snprintf(copy, sizeof(copy), "%s", typed) >= (int)sizeof(copy))
        return false;
    for (char *word = strtok_r(copy, separators, &rest); word; word = strtok_r(NULL, separators, &rest)) {
        int base = strncasecmp(word, "0x", 2) == 0 ? 16 : 10;
        unsigned long part;

        if (n == COLOR_PARTS || !text_to_unsigned(word, base, UINT8_MAX, &part))
            return false;
        color[n++] = (uint8_t)part;
    }
    return n == COLOR_PARTS;
}

static int parse_color(const ValueSpec *spec, const char *typed, Value *ret_value, Error *error) {
    Value value = {.type = PROCAMP_TYPE_COLOR};

    if (!read_color(typed, value.color))
        return error_set(error, -EINVAL,
                         "%s takes Y, Cb and Cr from 0 to 255, as in 16,128,128, not \"%.60s\"", spec->name,
                         typed);
    *ret_value = value;
    return 0;
}

int value_parse(const ValueSpec *spec, const char *typed, Value *ret_value, Error *error) {
    int r;

    if (spec->type == PROCAMP_TYPE_NUMBER)
        r = parse_number(spec, typed, ret_value, error);
    else if (spec->type == PROCAMP_TYPE_SWITCH)
        r = parse_switch(spec, typed, ret_value, error);
    else if (spec->type == PROCAMP_TYPE_CHOICE)
        r = find_choice(spec, typed, ret_value, error);
    else
        r = parse_color(spec, typed, ret_value, error);
    return r < 0 ? -EINVAL : 0;
}
