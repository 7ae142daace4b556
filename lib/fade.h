/* SPDX-License-Identifier: MIT */
/* One control on its way to a new value. Included by procamp-private.h. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* All zero is "no fade". Times are microseconds on the caller's clock. */
struct procamp_fade {
    double from;
    uint64_t start;
    uint64_t duration;
};

bool procamp_fade_is_running(const struct procamp_fade *fade, uint64_t now);

/* Exactly `to` once the fade is over. */
double procamp_fade_value(const struct procamp_fade *fade, double to, uint64_t now);
