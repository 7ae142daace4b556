/* SPDX-License-Identifier: MIT */
/* Writes text for people to standard output. */
#pragma once

#include "ctl/properties.h"

#define BOLD "1"
#define DIM "2"
#define RED "31"
#define GREEN "32"

/* The significant digits of a number in a table. */
#define TABLE_DIGITS 4

typedef struct ValueText {
    char text[32];
} ValueText;

/* A terminal that takes escape sequences. */
bool output_is_terminal(void);

bool output_takes_utf8(void);

typedef struct SpeltName {
    char text[64];
} SpeltName;

/* As the manual spells it: "LumaScale" becomes "luma-scale". */
SpeltName spell_name(const char *name);

/* True for "colour-bars", which starts like "color-bars" and is not worth listing beside it. */
bool alias_is_only_a_spelling(const char *alias, const char *spelt_name);

/* Text from elsewhere, in a style or NULL, with nothing in it that a terminal would act on. */
void print_text(const char *style, const char *text);

/* A value of this property, in a form that set takes. */
ValueText format_value(const Property *property, Value value, int digits);

/* Widens a column to hold the text. */
void widen(int *width, const char *text);

void print_right_aligned(int width, const char *text);

/* The value alone. The separator stands between the texts of a list. */
void print_value(const char *style, const Property *property, int digits, const char *separator);

/* A line for each chosen property, with its name and unit. */
void print_chosen(const Properties *properties);
