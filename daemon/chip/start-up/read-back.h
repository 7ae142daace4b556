/* SPDX-License-Identifier: MIT */
/* The reads around a start-up. Each call makes one, so that the other chips on the bus keep their fields. */
#pragma once

#include "chip/access/registers.h"

typedef enum Reading {
    READING_GOES_ON,
    READING_IS_OVER,
    READING_FOUND_LOSS, /* the chip was reset while it was being started */
} Reading;

/* Both return a Reading. `next_cell` starts at 0. */

/* Before the writes: what their registers hold. */
int read_cold_value(Registers *registers, size_t *next_cell, Error *error);

/* After them. Without `may_be_lost`, a register with another value is taken for one that does not read back.
 */
int read_back(Registers *registers, size_t *next_cell, bool may_be_lost, Error *error);
