/* SPDX-License-Identifier: MIT */
/* Small operations on strings that people typed. No program that uses them sets a locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "macros.h"

bool text_is_utf8(const char *text);
bool text_has_controls(const char *text);

/* Replaces control characters and bytes that are not UTF-8, in place. */
void text_make_printable(char *text);

/* For telling a few names apart, no more. */
uint32_t text_hash(const char *text);

/* Removes blanks from both ends, in place. */
char *text_trim(char *text);

/* What follows the prefix, or NULL. */
const char *text_after(const char *text, const char *prefix);

/* What follows the last slash, or the whole path. musl has only the basename() that changes its argument. */
const char *text_file_name(const char *path);

/* The length of a no-break space or a typographic minus at `text`, or 0. Gives its ASCII form. */
size_t text_lookalike(const char *text, char *ret_ascii);

/* Replaces every such character, in place. */
void text_replace_lookalikes(char *text);

/* Appends as much as fits, after `separator` unless the buffer is empty. */
void text_append(char *buffer, size_t size, const char *separator, const char *format, ...) _printf_(4, 5);

/* The whole string as a number from 0 to `most`. Base 0 follows C. */
bool text_to_unsigned(const char *text, int base, unsigned long most, unsigned long *ret_value);

/* true, yes, on or 1, and their opposites. */
bool text_to_bool(const char *text, bool *ret_value);

/* The whole string as a finite number. */
bool text_to_double(const char *text, double *ret_value);
