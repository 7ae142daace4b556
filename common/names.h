/* SPDX-License-Identifier: MIT */
/* Names as people spell them: LumaScale, luma_scale and luma-scale are one name. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool names_match(const char *a, const char *b);

/* "LumaScale" becomes "luma_scale". Returns the buffer. */
char *name_to_snake_case(const char *name, char *buffer, size_t size);

/* Finds what a mistyped name was meant to be. Set `typed`, offer each valid name, then read `best`. */
typedef struct Suggestion {
    const char *typed;
    const char *best; /* NULL if nothing is close */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *name);
