/* SPDX-License-Identifier: MIT */
/* Follows the further I2C addresses that a script gives to the maps of an ADV728x. */
#pragma once

#include "script.h"

typedef struct Maps {
    uint8_t page;                    /* 0 on the main map */
    uint8_t assigned[UINT8_MAX + 1]; /* the 7-bit address that each register holds, or 0 */
    uint8_t holders[0x80];           /* how many registers hold each address */
} Maps;

/*
 * Takes note of a write to the chip's own address, and sets its `assigns`. `alias` is the 7-bit address by
 * which the script calls the chip.
 */
int maps_follow(Maps *maps, const ScriptTarget *target, unsigned alias, ScriptStep *step, Error *error);

bool maps_answer_at(const Maps *maps, unsigned address);
