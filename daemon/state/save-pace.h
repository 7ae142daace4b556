/* SPDX-License-Identifier: MIT */
/* When to save: soon enough that a change is on disk within 2 s, and seldom enough for an SD card. */
#pragma once

#include <stdbool.h>

#include "clock.h"
#include "macros.h"

#define SAVE_DELAY_US (100 * MSEC)
#define SAVE_SPACING_US (1900 * MSEC)
#define SAVE_RETRY_US (3 * SEC)

/* `last_save` is when the previous one began, or 0. */
static inline uint64_t save_due(uint64_t now, uint64_t last_save, bool last_failed) {
    uint64_t spaced = last_save + (last_failed ? SAVE_RETRY_US : SAVE_SPACING_US);

    return MAX(now + SAVE_DELAY_US, last_save > 0 ? spaced : 0);
}
