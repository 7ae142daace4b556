/* SPDX-License-Identifier: MIT */
/* Reads the settings and times that people type. */
#pragma once

#include <stdint.h>

#include "properties.h"

/* Reads "hue -4", "Hue=+4°", "color-bars on" and so on into the settings, and chooses them. */
int parse_values(Properties *properties, char *const *words, size_t n_words, Error *error);

/* The same for amounts to add to picture controls. An amount has no range. */
int parse_amounts(Properties *properties, char *const *words, size_t n_words, Error *error);

/* "2s", "500ms", or seconds. */
int parse_duration(const char *option, const char *text, uint32_t most_ms, uint32_t *ret_ms, Error *error);

/* 0 without --fade. */
int parse_fade(const Arguments *arguments, uint32_t *ret_ms, Error *error);
