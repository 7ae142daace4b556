/* SPDX-License-Identifier: MIT */
/* Lifts dark pictures, from the mean input luma of each field. Included by procamp-private.h. */
#pragma once

#include "procamp.h"

#define PROCAMP_LEVEL_MEDIAN 5
#define PROCAMP_LEVEL_HISTORY 36

/* Levels are codes of the brightness-detect register. */
struct procamp_level_tuning {
    double black;
    double white;
    double target;
    double strength; /* 0 to 1; 0 glides back to the baseline */
    double headroom; /* the most by which the chip can multiply the baseline luma scale */
    double field_rate;
};

/* All zero is "at rest". */
struct procamp_level {
    double boost; /* gain minus 1 */
    double lift;  /* IRE */

    uint64_t fields;
    uint8_t recent[PROCAMP_LEVEL_MEDIAN];
    uint8_t history[PROCAMP_LEVEL_HISTORY]; /* medians, newest first */
    double scene;                           /* the level that we are correcting for */
    unsigned following;                     /* fields for which `scene` still follows the input */
};

void procamp_level_step(struct procamp_level *level, const struct procamp_level_tuning *tuning, uint8_t luma);

bool procamp_level_is_at_rest(const struct procamp_level *level);
bool procamp_level_moves(procamp_control control);

/* A control's baseline with the correction on top. The result may lie outside the control's range. */
double procamp_level_apply(const struct procamp_level *level, procamp_control control, double baseline);
