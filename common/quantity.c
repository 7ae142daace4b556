/* SPDX-License-Identifier: MIT */
#include "quantity.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#include "text.h"

/* value = typed number / per_unit */
static const struct {
    const char *suffix, *unit;
    double per_unit;
} suffixes[] = {
    {"\u00b0", "degrees", 1},    {"\u00ba", "degrees", 1}, {"deg", "degrees", 1},   {"degree", "degrees", 1},
    {"mV", "IRE", 1000.0 / 140}, {"V", "IRE", 1.0 / 140},  {"V", "mV", 0.001},      {"IRE", "mV", 0.14},
    {"%", "factor", 100},        {"x", "factor", 1},       {"\u00d7", "factor", 1}, {"%", "", 100},
    {"ms", "s", 1000},           {"sec", "s", 1},          {"min", "s", 1.0 / 60},  {"%", "percent", 1},
};

/* 0 if the suffix is no way to write the unit. */
static double per_unit(const char *unit, const char *suffix) {
    if (!*suffix || strcasecmp(suffix, unit) == 0)
        return 1;
    for (size_t i = 0; i < ELEMENTSOF(suffixes); i++)
        if (strcasecmp(suffixes[i].suffix, suffix) == 0 && strcmp(suffixes[i].unit, unit) == 0)
            return suffixes[i].per_unit;
    return 0;
}

bool quantity_takes_suffix(const char *unit, const char *suffix) {
    return per_unit(unit, suffix) > 0;
}

static size_t number_length(const char *text) {
    size_t length = strspn(text, "+-0123456789.,");

    if (length > 0 && tolower((unsigned char)text[length]) == 'e')
        length += 1 + strspn(text + length + 1, "+-0123456789");
    return length;
}

static int refuse_suffix(const char *what, const char *unit, const char *suffix, Error *error) {
    char accepted[80];

    snprintf(accepted, sizeof(accepted), "%s", *unit ? unit : "plain numbers");
    for (size_t i = 0; i < ELEMENTSOF(suffixes); i++)
        if (strcmp(suffixes[i].unit, unit) == 0 && strncmp(suffixes[i].suffix, unit, 3) != 0)
            text_append(accepted, sizeof(accepted), ", ", "%s", suffixes[i].suffix);
    return error_set(error, -EINVAL, "%s is not measured in \"%s\". It takes: %s", what, suffix, accepted);
}

int quantity_parse(const char *what, const char *typed, const char *unit, double *ret_value, Error *error) {
    char buffer[QUANTITY_SIZE], number[QUANTITY_SIZE], *text, *comma;
    const char *suffix, *typed_unit;
    size_t length;
    double value;

    snprintf(buffer, sizeof(buffer), "%s", typed);
    text_replace_lookalikes(buffer);
    text = text_trim(buffer);
    length = number_length(text);
    snprintf(number, sizeof(number), "%.*s", (int)length, text);
    suffix = text_trim(text + length);

    comma = strchr(number, ',');
    if (comma)
        *comma = '.';
    if (length > 0 && tolower((unsigned char)*suffix) == 'x' && suffix[1])
        return error_set(error, -EINVAL, "%s takes a value, not a register code such as \"%.60s\"", what,
                         typed);
    if (strlen(typed) >= QUANTITY_SIZE || !text_to_double(number, &value))
        return error_set(error, -EINVAL, "%s takes a number, not \"%.60s\"", what, typed);

    /* Only in the small units does anybody mean a thousand. */
    typed_unit = *suffix ? suffix : unit;
    if (comma && strlen(comma) == 4 && fabs(value) >= 1 && tolower((unsigned char)*typed_unit) == 'm')
        return error_set(error, -EINVAL,
                         "the comma in \"%s\" could mark decimals or thousands. Write a point, or neither",
                         typed);

    if (!quantity_takes_suffix(unit, suffix))
        return refuse_suffix(what, unit, suffix, error);
    *ret_value = value / per_unit(unit, suffix);
    return 0;
}
