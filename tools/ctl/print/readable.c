/* SPDX-License-Identifier: MIT */
#include "readable.h"

#include "pretty.h"

static ValueText as_value_text(PrettyText pretty) {
    ValueText out;

    snprintf(out.text, sizeof(out.text), "%.*s", (int)sizeof(out.text) - 1, pretty.text);
    return out;
}

ValueText readable_choice(const char *choice) {
    ValueText printable = format_value(&(Property){0}, value_of_choice(choice), 0);

    return as_value_text(pretty_choice(printable.text, PRETTY_TERMINAL));
}

ValueText readable_value(const Property *setting, Value value) {
    PrettyStyle style = output_takes_utf8() ? PRETTY_TERMINAL : PRETTY_ASCII;

    if (value.type == PROCAMP_TYPE_CHOICE)
        return readable_choice(value.choice);
    if (value.type == PROCAMP_TYPE_NUMBER && !setting->spec.is_whole && isfinite(value.number))
        return as_value_text(pretty_number(value.number, setting->spec.unit, style));
    return format_value(setting, value, TABLE_DIGITS);
}
