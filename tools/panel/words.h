/* SPDX-License-Identifier: MIT */
/* Values as people read and type them: "110 %", "-4.0°", "PAL". A `unit` is the daemon's, and may be empty.
 */
#pragma once

#include <glib.h>

char *words_for_number(double number, const char *unit);
char *words_for_choice(const char *choice);

/* The smallest difference that words_for_number() shows. */
double words_resolution(const char *unit);

/* A bare number is in the unit that is shown. Returns NULL, or a message that begins with `what`. */
char *words_to_number(const char *what, const char *typed, const char *unit, double *ret_number);
