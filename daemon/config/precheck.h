/* SPDX-License-Identifier: MIT */
/* Checks a text before libconfig parses it, and spells it so that every version reads it alike. */
#pragma once

#include "error.h"

/* libconfig compares each key with all those before it in the group. */
#define GROUP_KEYS_MAX 64
/* It also copies a list over and over as it grows. */
#define LIST_ITEMS_MAX 10000

/*
 * Refuses, with file and line, what libconfig would misread, choke on or exit for. Replaces typographic
 * blanks and minus signs outside strings, and blanks out spare commas. The text keeps its length.
 * `ret_portable` is the copy to parse, with the same lines. A mistake gives its line in `ret_line`.
 */
int precheck_text(const char *path, char *text, char **ret_portable, unsigned *ret_line, Error *error);
