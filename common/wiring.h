/* SPDX-License-Identifier: MIT */
/* How a board feeds an encoder, in the words of the configuration and of procampctl calc. */
#pragma once

#include "error.h"
#include "procamp.h"

/* Each adds to a set of enum procamp_wiring. A NULL name is the default. Call them in this order. */
int wiring_add_pixels(unsigned *wiring, const char *name, Error *error);
int wiring_add_sync(unsigned *wiring, const char *name, Error *error);

/* Says why procamp cannot start the chip with this wiring. */
int wiring_check(const procamp_chip *chip, unsigned wiring, Error *error);
