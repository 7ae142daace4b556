/* SPDX-License-Identifier: MIT */
/* Controls and their values as people type them. The daemon or the library says which there are. */
#pragma once

#include <stdint.h>

#include "ctl.h"

#define CONTROLS_MAX 64

typedef struct Control {
    const char *name;
    const char *unit;
    double minimum, maximum, step, preset;
    double value; /* NaN if not known */
    bool chosen;
} Control;

typedef struct Controls {
    Control list[CONTROLS_MAX];
    size_t n;
} Controls;

#define FOREACH_LISTED(control, controls)                               \
    for (__typeof__ (&(controls)->list[0])(control) = (controls)->list; \
         (control) < (controls)->list + (controls)->n; (control)++)

/* Marks the named controls as chosen, or all of them if there are no names. */
int controls_choose(Controls *controls, char *const *names, size_t n_names, Error *error);

/* Reads "hue -4", "Hue=+4°" and so on into the controls, marking them. An amount to add has no range. */
int controls_assign(Controls *controls, char *const *words, size_t n_words, bool is_amount, Error *error);

/* "2s", "500ms", or seconds. */
int duration_parse(const char *option, const char *text, uint32_t most_ms, uint32_t *ret_ms, Error *error);
