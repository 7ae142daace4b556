/* SPDX-License-Identifier: MIT */
/* Knows whether a chip counts as online, why not, and when to try it again. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "error.h"

typedef enum HealthState {
    HEALTH_STARTING, /* not yet known to be online or offline */
    HEALTH_ONLINE,
    HEALTH_OFFLINE,
} HealthState;

typedef struct Health {
    const char *name; /* of the device, for the log */
    HealthState state;
    Error problem; /* empty while online */
    uint64_t failed_at;
    uint64_t retry_at;
    uint64_t back_off_us;
} Health;

void health_init(Health *health, const char *name);
void health_go_online(Health *health);

/* Whether failure `r` of a running chip deserves a second try before anybody is told. */
bool health_is_hiccup(const Health *health, int r);

/* Stays online, and sets `retry_at` to now. */
void health_retry_at_once(Health *health);

/* Stays as it is, and sets `retry_at` to when a kernel driver will have finished probing. */
void health_wait_for_driver(Health *health);

/* Sets `retry_at`, later each time. Returns whether the problem is a new one. */
bool health_go_offline(Health *health, const Error *problem);
