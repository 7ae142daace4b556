/* SPDX-License-Identifier: MIT */
#include "readable.h"

#include <string.h>

ValueText readable_choice(const char *choice) {
    /* A longer spelling comes after the one that it starts with, and so overrides it. */
    static const char *const spellings[] = {"NTSC",  "NTSC-J", "PAL", "PAL-M",   "PAL-N",
                                            "SECAM", "CVBS",   "RGB", "S-Video", "YPbPr"};
    ValueText out = format_value(&(Property){0}, value_of_choice(choice), 0);

    for (size_t i = 0; i < ELEMENTSOF(spellings); i++) {
        char *found = strcasestr(out.text, spellings[i]);

        if (found)
            memcpy(found, spellings[i], strlen(spellings[i]));
    }
    return out;
}

static ValueText with_unit(double number, int decimals, const char *unit) {
    double scale = pow(10, decimals);
    ValueText out;

    /* Adding zero turns -0 into 0. */
    snprintf(out.text, sizeof(out.text), "%.*f%s", decimals, round(number * scale) / scale + 0.0, unit);
    return out;
}

static ValueText as_percent(double percent) {
    bool is_whole = lround(percent * 10) % 10 == 0;

    return with_unit(percent, is_whole ? 0 : 1, " %");
}

static ValueText readable_number(const char *unit, double number) {
    char spaced[16];

    if (!*unit || strcmp(unit, "factor") == 0)
        return as_percent(100 * number);
    if (strcmp(unit, "percent") == 0)
        return as_percent(number);
    if (strcmp(unit, "degrees") == 0)
        return with_unit(number, 1, output_takes_utf8() ? "\u00b0" : " deg");
    if (strcmp(unit, "exponent") == 0)
        return with_unit(number, 2, "");
    snprintf(spaced, sizeof(spaced), " %s", unit);
    return with_unit(number, 1, spaced);
}

ValueText readable_value(const Property *setting, Value value) {
    if (value.type == PROCAMP_TYPE_CHOICE)
        return readable_choice(value.choice);
    if (value.type == PROCAMP_TYPE_NUMBER && !setting->spec.is_whole && isfinite(value.number))
        return readable_number(setting->spec.unit, value.number);
    return format_value(setting, value, TABLE_DIGITS);
}
