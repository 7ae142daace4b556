/* SPDX-License-Identifier: MIT */
/*
 * What a vectorscope, a waveform monitor and a picture monitor would show of 75 % colour bars that have
 * passed a chip's controls. docs/panel.md lists what is assumed. Included by procamp-private.h.
 */
#pragma once

#include "procamp.h"

/* White at 100 %, yellow, cyan, green, magenta, red, blue and black. */
#define PROCAMP_BAR_COUNT 8

struct procamp_scope_setup {
    const procamp_chip *chip;
    const char *standard;  /* as procamp_image_standard() names it */
    const char *connector; /* the choice of Output or Input, or NULL if it is not known */
    double values[PROCAMP_CONTROL_COUNT];
};

/* Levels are in IRE above blanking. */
struct procamp_bar {
    double luma;
    double u, v;             /* the peak amplitude of chroma along each axis of a vectorscope */
    double red, green, blue; /* on a monitor, from 0 to 1 */
    bool clips;              /* its luma is above white or below black */
};

struct procamp_scope {
    double black; /* where black belongs; white belongs at 100 */
    struct procamp_bar bars[PROCAMP_BAR_COUNT];
    struct procamp_bar targets[PROCAMP_BAR_COUNT]; /* the bars with every control at neutral */
};

/* A set-up with every control at neutral. */
struct procamp_scope_setup procamp_scope_neutral(const procamp_chip *chip, const char *standard,
                                                 const char *connector);

void procamp_scope_compute(const struct procamp_scope_setup *setup, struct procamp_scope *ret_scope);
