/* SPDX-License-Identifier: MIT */
/* A chip on paper, for the commands that need no daemon. */
#pragma once

#include "controls.h"
#include "procamp.h"

typedef struct LocalChip {
    const procamp_chip *type;
    procamp_image *image;
    Controls controls;
    procamp_control ids[CONTROLS_MAX];
} LocalChip;

int local_chip_open(LocalChip *chip, const Arguments *arguments, Error *error);
void local_chip_done(LocalChip *chip);

/* Lists the controls, with the ranges and values that the image has now. */
void local_chip_describe(LocalChip *chip);
