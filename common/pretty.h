/* SPDX-License-Identifier: MIT */
/* Values as people read them: "110 %", "-4.0°", "PAL". A `unit` is the daemon's, and may be empty. */
#pragma once

typedef enum PrettyStyle {
    PRETTY_TERMINAL, /* can be typed as it is shown */
    PRETTY_ASCII,    /* the same, without UTF-8 */
    PRETTY_WINDOW,   /* numbers are shorter and have signs, and choices are labels */
} PrettyStyle;

typedef struct PrettyText {
    char text[64];
} PrettyText;

PrettyText pretty_number(double number, const char *unit, PrettyStyle style);
PrettyText pretty_choice(const char *choice, PrettyStyle style);

/* What a number is multiplied by to be shown: 100 for a factor. */
double pretty_factor(const char *unit);

/* The smallest difference that PRETTY_WINDOW shows. */
double pretty_resolution(const char *unit);
