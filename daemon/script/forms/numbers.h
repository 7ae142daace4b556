/* SPDX-License-Identifier: MIT */
/* Finds hex numbers in free text, to tell a line that might be a write from one that cannot be. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Number {
    unsigned value;
    size_t length; /* in the text */
    size_t n_digits;
    bool is_marked;  /* as hex, by 0x or h */
    bool has_letter; /* among its digits */
} Number;

/* Reads a whole word of up to four hex digits: 0x80, 80h or 80. */
bool hex_read(const char *text, Number *ret_number);

/* Whether the text starts with a number such as 0x80 or 80h. */
bool number_is_marked(const char *text);

/* These two look at one line. This is the longest run of marked or two-digit numbers with no word between
 * them. */
unsigned numbers_in_a_row(const char *line);

/* How many numbers are marked as hex. */
unsigned numbers_marked(const char *line);
