/* SPDX-License-Identifier: MIT */
/* Linked in place of common/clock.c: time passes only when somebody sleeps. */
#include "clock.h"
#include "rig.h"

static uint64_t now = 100 * SEC;

uint64_t clock_now(void) {
    return now;
}

void clock_sleep_until(uint64_t when) {
    if (when > now)
        now = when;
}

uint64_t virtual_time_suspended;

uint64_t clock_time_suspended(void) {
    return virtual_time_suspended;
}
