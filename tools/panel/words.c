/* SPDX-License-Identifier: MIT */
/* First, because GLib replaces our MIN() and MAX() in silence, but not the other way round. */
#include "quantity.h"

#include <math.h>

#include "words.h"

typedef struct Form {
    const char *unit, *suffix;
    double factor;
    int decimals;
    gboolean is_signed;
} Form;

static Form form_of(const char *unit) {
    static const Form forms[] = {
        {"degrees", "°", 1, 1, TRUE}, {"IRE", " IRE", 1, 1, TRUE},
        {"dB", " dB", 1, 1, TRUE},    {"percent", " %", 1, 1, TRUE},
        {"mV", " mV", 1, 0, TRUE},    {"factor", " %", 100, 0},
        {"", " %", 100, 0},           {"exponent", "", 1, 2},
        {"code", "", 1, 0},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++)
        if (g_str_equal(forms[i].unit, unit))
            return forms[i];
    return (Form){unit, unit, 1, 2};
}

double words_resolution(const char *unit) {
    Form form = form_of(unit);

    return pow(10, -form.decimals) / form.factor;
}

char *words_for_number(double number, const char *unit) {
    Form form = form_of(unit);
    const char *sign = "";

    if (fabs(number) < words_resolution(unit) / 2)
        number = 0;
    if (form.is_signed && number > 0)
        sign = "+";
    return g_strdup_printf("%s%.*f%s", sign, form.decimals, number * form.factor, form.suffix);
}

char *words_to_number(const char *what, const char *typed, const char *unit, double *ret_number) {
    g_autofree char *trimmed = g_strstrip(g_strdup(typed));
    size_t length = strlen(trimmed);
    Error error;

    if (quantity_parse(what, trimmed, unit, ret_number, &error) < 0)
        return g_strdup(error.text);
    if (strchr("0123456789.,", trimmed[length - 1]))
        *ret_number /= form_of(unit).factor;
    return NULL;
}

char *words_for_choice(const char *choice) {
    static const char *const spellings[][2] = {
        {"ntsc-j", "NTSC-J"}, {"pal-m", "PAL-M"},  {"pal-n", "PAL-N"},
        {"pal-60", "PAL-60"}, {"ntsc", "NTSC"},    {"pal", "PAL"},
        {"secam", "SECAM"},   {"cvbs", "CVBS"},    {"s-video", "S-Video"},
        {"ypbpr", "YPbPr"},   {"rgb", "RGB"},      {"auto-pedestal", "Auto with pedestal"},
        {"not-sd", "Not SD"}, {"color", "Colour"}, {"+", " + "},
    };
    GString *text = g_string_new(NULL);

    while (*choice) {
        size_t i = 0;

        while (i < G_N_ELEMENTS(spellings) && !g_str_has_prefix(choice, spellings[i][0]))
            i++;
        if (i < G_N_ELEMENTS(spellings)) {
            g_string_append(text, spellings[i][1]);
            choice += strlen(spellings[i][0]);
            continue;
        }

        /* A dash between two numbers lists inputs, as in s-video-1-2. */
        if (*choice == '-' && text->len > 0 && g_ascii_isdigit(choice[-1]))
            g_string_append_c(text, ',');
        g_string_append_c(text, *choice == '-' ? ' ' : *choice);
        choice++;
    }
    text->str[0] = g_ascii_toupper(text->str[0]);
    return g_string_free(text, FALSE);
}
