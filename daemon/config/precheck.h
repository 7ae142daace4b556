/* SPDX-License-Identifier: MIT */
/* Checks a text before libconfig parses it. */
#pragma once

#include "error.h"

/*
 * Refuses, with file and line, what libconfig would misread, choke on or exit for, and what its versions
 * read differently. Replaces typographic blanks and minus signs outside strings. The text keeps its length
 * and its lines. A failure gives its line in `ret_line`.
 */
int precheck_text(const char *path, char *text, unsigned *ret_line, Error *error);
