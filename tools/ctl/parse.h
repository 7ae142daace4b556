/* SPDX-License-Identifier: MIT */
/* Reads the settings and times that people type. */
#pragma once

#include <stdint.h>

#include "properties.h"

#define TIMEOUT_MAX_MS (24 * 3600 * 1000)

/* Reads "hue -4", "Hue=+4°,gamma=default", "color-bars on" and so on into the settings, and chooses them. */
int parse_values(Properties *properties, char *const *words, size_t n_words, Error *error);

/* The same, but it takes only the values of choices, on which the ranges of the others may depend. */
int parse_choices(Properties *properties, char *const *words, size_t n_words, Error *error);

/* Reads one value into a setting. */
int parse_value(Property *setting, const char *typed, Error *error);

/* Like parse_values(), for amounts to add to picture controls. It fills in their `amount`. */
int parse_amounts(Properties *properties, char *const *words, size_t n_words, Error *error);

/* "2s", "500ms", or seconds. */
int parse_duration(const char *option, const char *text, uint32_t most_ms, uint32_t *ret_ms, Error *error);

/* 0 without --fade. */
int parse_fade(const Arguments *arguments, uint32_t *ret_ms, Error *error);
