/* SPDX-License-Identifier: MIT */
#include "clock.h"

#include <errno.h>

uint64_t clock_now(void) {
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SEC + (uint64_t)now.tv_nsec / 1000;
}

void clock_sleep_until(uint64_t when) {
    struct timespec until = clock_to_timespec(when);

    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
        continue;
}
