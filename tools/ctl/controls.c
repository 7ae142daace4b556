/* SPDX-License-Identifier: MIT */
#include "controls.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "names.h"
#include "text.h"

#define TYPED_MAX 64

static const struct {
    const char *alias, *name;
} aliases[] = {
    {"contrast", "LumaScale"}, {"y-scale", "LumaScale"}, {"tint", "Hue"},
    {"colour", "Saturation"},  {"color", "Saturation"},  {"dnr", "NoiseReduction"},
};

/* value = typed number / per_unit */
static const struct Unit {
    const char *typed, *unit;
    double per_unit;
} units[] = {
    {"\u00b0", "degrees", 1},    {"\u00ba", "degrees", 1}, {"deg", "degrees", 1},   {"degree", "degrees", 1},
    {"mV", "IRE", 1000.0 / 140}, {"V", "IRE", 1.0 / 140},  {"V", "mV", 0.001},      {"IRE", "mV", 0.14},
    {"%", "factor", 100},        {"x", "factor", 1},       {"\u00d7", "factor", 1}, {"%", "", 100},
    {"ms", "s", 1000},           {"sec", "s", 1},          {"min", "s", 1.0 / 60},
};

static int find(Controls *controls, const char *typed, Control **ret_control, Error *error) {
    Suggestion suggestion = {.typed = typed};
    const char *name = typed;
    char known[400] = "";

    for (size_t i = 0; i < ELEMENTSOF(aliases); i++) {
        if (names_match(aliases[i].alias, typed))
            name = aliases[i].name;
        FOREACH_LISTED(control, controls)
            if (strcmp(control->name, aliases[i].name) == 0)
                suggestion_offer(&suggestion, aliases[i].alias);
    }
    FOREACH_LISTED(control, controls) {
        if (names_match(control->name, name)) {
            *ret_control = control;
            return 0;
        }
        suggestion_offer(&suggestion, control->name);
        text_append(known, sizeof(known), ", ", "%s", control->name);
    }
    if (suggestion.best)
        return error_set(error, BAD_USAGE, "no control \"%.60s\". Did you mean \"%s\"? This chip has: %s.",
                         typed, suggestion.best, known);
    return error_set(error, BAD_USAGE, "no control \"%.60s\". This chip has: %s.", typed, known);
}

int controls_choose(Controls *controls, char *const *names, size_t n_names, Error *error) {
    FOREACH_LISTED(control, controls)
        control->chosen = n_names == 0;
    for (size_t i = 0; i < n_names; i++) {
        Control *control;
        int r = find(controls, names[i], &control, error);

        if (r < 0)
            return r;
        control->chosen = true;
    }
    return 0;
}

/* 0 if that is no way to write the unit. */
static double per_unit(const char *typed, const char *unit) {
    if (!*typed || strcasecmp(typed, unit) == 0)
        return 1;
    for (size_t i = 0; i < ELEMENTSOF(units); i++)
        if (strcasecmp(units[i].typed, typed) == 0 && strcmp(units[i].unit, unit) == 0)
            return units[i].per_unit;
    return 0;
}

static int parse_quantity(const char *what, const char *typed, const char *unit, double *ret_value,
                          Error *error) {
    char buffer[TYPED_MAX], number[TYPED_MAX], accepted[80] = "", *text, *comma;
    size_t length;
    double value, divisor;

    snprintf(buffer, sizeof(buffer), "%s", typed);
    text_replace_lookalikes(buffer);
    text = text_trim(buffer);
    length = strspn(text, "+-0123456789.,");
    if (length > 0 && strchr("eE", text[length] ?: ' '))
        length += 1 + strspn(text + length + 1, "+-0123456789");
    snprintf(number, sizeof(number), "%.*s", (int)length, text);
    text = text_trim(text + length);

    comma = strchr(number, ',');
    if (comma)
        *comma = '.';
    if (length > 0 && tolower((unsigned char)*text) == 'x' && text[1])
        return error_set(error, BAD_USAGE, "%s takes a value, not a register code such as \"%.60s\".", what,
                         typed);
    if (strlen(typed) >= TYPED_MAX || !text_to_double(number, &value))
        return error_set(error, BAD_USAGE, "%s takes a number, not \"%.60s\".", what, typed);
    /* Only in the small units does anybody mean a thousand. */
    if (comma && strlen(comma) == 4 && fabs(value) >= 1 &&
        tolower((unsigned char)*(*text ? text : unit)) == 'm')
        return error_set(error, BAD_USAGE,
                         "the comma in \"%s\" could mark decimals or thousands. Write a point, or neither.",
                         typed);

    divisor = per_unit(text, unit);
    if (divisor > 0) {
        *ret_value = value / divisor;
        return 0;
    }
    text_append(accepted, sizeof(accepted), "", "%s", *unit ? unit : "plain numbers");
    for (size_t i = 0; i < ELEMENTSOF(units); i++)
        if (strcmp(units[i].unit, unit) == 0 && strncmp(units[i].typed, unit, 3) != 0)
            text_append(accepted, sizeof(accepted), ", ", "%s", units[i].typed);
    return error_set(error, BAD_USAGE, "%s is not measured in \"%s\". It takes: %s.", what, text, accepted);
}

static int assign(Control *control, const char *typed, bool is_amount, Error *error) {
    const double slack = 1e-9; /* converting 204 mV to IRE overshoots by a rounding error */
    double value;
    int r = parse_quantity(control->name, typed, control->unit, &value, error);

    if (r < 0)
        return r;
    if (control->chosen)
        return error_set(error, BAD_USAGE, "%s is given twice.", control->name);
    if (!is_amount && strchr("+-", *typed) && strchr(typed, '%'))
        return error_set(error, BAD_USAGE,
                         "%s could mean a change or a value. For a change, use adjust. For a value, drop the "
                         "sign: 100%% is a factor of 1.",
                         typed);
    if (!is_amount && value >= 10 && per_unit("%", control->unit) > 0 && !strchr(typed, '%'))
        return error_set(error, BAD_USAGE, "%s %s is outside the range %g to %g. Did you mean %s%%?",
                         control->name, typed, control->minimum, control->maximum, typed);
    if (!is_amount && (value < control->minimum - slack || value > control->maximum + slack))
        return error_set(error, BAD_USAGE, "%s %s is outside the range %g to %g%s%s%s.", control->name, typed,
                         control->minimum, control->maximum, *control->unit ? " (" : "", control->unit,
                         *control->unit ? ")" : "");
    control->value = is_amount ? value : fmin(fmax(value, control->minimum), control->maximum);
    control->chosen = true;
    return 0;
}

int controls_assign(Controls *controls, char *const *words, size_t n_words, bool is_amount, Error *error) {
    int r = 0;

    for (size_t i = 0; i < n_words && r >= 0;) {
        char name[TYPED_MAX], typed[2 * TYPED_MAX];
        const char *value = strchrnul(words[i], '=');
        Control *control;

        snprintf(name, sizeof(name), "%.*s", (int)(value - words[i]), words[i]);
        r = find(controls, name, &control, error);
        if (r < 0)
            return r;
        /* The "=" may be missing, or joined to either side, or stand alone. */
        for (i++; !value[*value == '='] && i < n_words;)
            value = words[i++];
        value += *value == '=';
        if (!*value)
            return error_set(error, BAD_USAGE, "%s needs a value.", control->name);

        if (i < n_words && *words[i] && per_unit(words[i], control->unit) > 0)
            snprintf(typed, sizeof(typed), "%s %s", value, words[i++]);
        else
            snprintf(typed, sizeof(typed), "%s", value);
        r = assign(control, typed, is_amount, error);
    }
    return r;
}

int duration_parse(const char *option, const char *text, uint32_t most_ms, uint32_t *ret_ms, Error *error) {
    double seconds;
    int r = parse_quantity(option, text, "s", &seconds, error);

    if (r < 0)
        return r;
    if (seconds < 0 || seconds * 1000 > most_ms)
        return error_set(error, BAD_USAGE,
                         "%s %s is outside the range 0 to %u s. For milliseconds, write 500ms.", option, text,
                         most_ms / 1000);
    *ret_ms = (uint32_t)lround(seconds * 1000);
    return 0;
}
