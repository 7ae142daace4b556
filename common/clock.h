/* SPDX-License-Identifier: MIT */
/* Monotonic microseconds. Tests of timing link a virtual clock in place of clock.c. */
#pragma once

#include <stdint.h>
#include <time.h>

#define MSEC UINT64_C(1000)
#define SEC UINT64_C(1000000)
#define NEVER UINT64_MAX

uint64_t clock_now(void);
void clock_sleep_until(uint64_t when);

/* How long the machine has been suspended since it started. Under load it may read too low. */
uint64_t clock_time_suspended(void);

static inline struct timespec clock_to_timespec(uint64_t when) {
    return (struct timespec){.tv_sec = (time_t)(when / SEC), .tv_nsec = (long)(when % SEC * 1000)};
}
