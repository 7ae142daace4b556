/* SPDX-License-Identifier: MIT */
/* Images of chips as their datasheets say that they leave reset, and plans as text. */
#pragma once

#include "procamp.h"

/* The previous image is freed. With a NULL `registers`, nothing is known; else they are "80=11 82=c3". */
procamp_image *image_of(const char *chip, const char *registers);
void image_poke(procamp_image *image, const char *registers);

/* Plans, stores the writes, and gives them as "a0=97 wait 87/04=04": register, any mask, value. */
const char *carry_out(procamp_image *image);

double value_of(const procamp_image *image, procamp_control control);
