/* SPDX-License-Identifier: MIT */
#include "pretty.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "text.h"

typedef struct Form {
    const char *unit, *gap, *suffix;
    double factor;
    int decimals, window_decimals;
    bool is_signed;
} Form;

typedef struct Spelling {
    const char *name, *typed, *label;
} Spelling;

static Form form_of(const char *unit) {
    static const Form forms[] = {
        {"degrees", "", "\u00b0", 1, 1, 1, true},
        {"percent", " ", "%", 1, 1, 1, true},
        {"factor", " ", "%", 100, 1, 0},
        {"", " ", "%", 100, 1, 0},
        {"mV", " ", "mV", 1, 1, 0, true},
        {"exponent", "", "", 1, 2, 2},
        {"code", "", "", 1, 0, 0},
    };

    for (size_t i = 0; i < ELEMENTSOF(forms); i++)
        if (strcmp(forms[i].unit, unit) == 0)
            return forms[i];
    return (Form){unit, " ", unit, 1, 1, 1, true};
}

double pretty_factor(const char *unit) {
    return form_of(unit).factor;
}

double pretty_resolution(const char *unit) {
    Form form = form_of(unit);

    return pow(10, -form.window_decimals) / form.factor;
}

static int decimals_for(Form form, double shown, PrettyStyle style) {
    if (style == PRETTY_WINDOW)
        return form.window_decimals;
    if (strcmp(form.suffix, "%") == 0 && lround(shown * 10) % 10 == 0)
        return 0;
    return form.decimals;
}

PrettyText pretty_number(double number, const char *unit, PrettyStyle style) {
    Form form = form_of(unit);
    double shown = number * form.factor;
    int decimals = decimals_for(form, shown, style);
    double scale = pow(10, decimals);
    const char *sign = "";
    PrettyText out;

    /* Adding zero turns -0 into 0. */
    shown = round(shown * scale) / scale + 0.0;
    if (style == PRETTY_WINDOW && form.is_signed && shown > 0)
        sign = "+";
    if (style == PRETTY_ASCII && strcmp(unit, "degrees") == 0)
        form.suffix = " deg";
    snprintf(out.text, sizeof(out.text), "%s%.*f%s%s", sign, decimals, shown, form.gap, form.suffix);
    return out;
}

static const Spelling *spelling_at(const char *text) {
    /* A name comes before any that it starts with. */
    static const Spelling spellings[] = {
        {"ntsc-j", "NTSC-J", "NTSC-J"},
        {"ntsc", "NTSC", "NTSC"},
        {"pal-m", "PAL-M", "PAL-M"},
        {"pal-n", "PAL-N", "PAL-N"},
        {"pal-60", "PAL-60", "PAL-60"},
        {"pal", "PAL", "PAL"},
        {"secam", "SECAM", "SECAM"},
        {"cvbs", "CVBS", "CVBS"},
        {"s-video", "S-Video", "S-Video"},
        {"ypbpr", "YPbPr", "YPbPr"},
        {"rgb", "RGB", "RGB"},
        {"bt656-", "BT656-", "BT.656-"},
        {"-linux", "-Linux", " (Linux)"},
        {"auto-pedestal", "auto-pedestal", "Auto with pedestal"},
        {"not-sd", "not-sd", "Not SD"},
        {"color", "color", "Colour"},
        {"+", "+", " + "},
    };

    for (size_t i = 0; i < ELEMENTSOF(spellings); i++)
        if (strncmp(text, spellings[i].name, strlen(spellings[i].name)) == 0)
            return &spellings[i];
    return NULL;
}

PrettyText pretty_choice(const char *choice, PrettyStyle style) {
    bool is_label = style == PRETTY_WINDOW;
    PrettyText out = {""};

    for (const char *next = choice; *next; next++) {
        const Spelling *spelling = spelling_at(next);
        const char *part = (char[]){*next, '\0'};

        if (spelling) {
            part = is_label ? spelling->label : spelling->typed;
            next += strlen(spelling->name) - 1;
        } else if (is_label && *next == '-') {
            /* A dash between two numbers lists inputs, as in s-video-1-2. */
            part = next > choice && isdigit((unsigned char)next[-1]) ? ", " : " ";
        }
        text_append(out.text, sizeof(out.text), "", "%s", part);
    }
    if (is_label)
        out.text[0] = (char)toupper((unsigned char)out.text[0]);
    return out;
}
