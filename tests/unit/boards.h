/* SPDX-License-Identifier: MIT */
/* Every family with each way of starting it, and a view of a chip that leaves out the bits with no effect. */
#pragma once

#include "rig.h"

typedef struct Board {
    const char *chip;
    const char *keys;
    const char *script; /* as "17=02 00=1c", or NULL */
} Board;

extern const Board all_boards[];
extern const size_t n_boards;

/* As rig_up(). */
void board_up(const Board *board);

/* The same, and runs until the chip has been started. */
void board_start(const char *chip, const char *keys, const char *script);

/* How often the start-up has begun since the last call. Empties the log of writes. */
unsigned board_starts(const Board *board);

typedef struct Look {
    uint8_t main[256];
    uint8_t sub_maps[3][256]; /* pages 0x20, 0x40 and 0x80 */
    int64_t subcarrier;
} Look;

Look look_at_chip(const char *chip);

/* Says where they first differ, or is NULL. */
const char *looks_differ(const Look *found, const Look *expected);

/* What a chip that was just powered up gives for these values. Leaves the rig as it is. */
Look look_of_cold_chip(const Board *board, const Values *values);
