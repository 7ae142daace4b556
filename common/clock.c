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

uint64_t clock_time_suspended(void) {
    struct timespec boot;
    uint64_t since_boot, awake;

    clock_gettime(CLOCK_BOOTTIME, &boot);
    since_boot = (uint64_t)boot.tv_sec * SEC + (uint64_t)boot.tv_nsec / 1000;
    awake = clock_now();
    return since_boot > awake ? since_boot - awake : 0;
}
