/* SPDX-License-Identifier: MIT */
#include "health.h"

#include <errno.h>
#include <string.h>

#include "clock.h"
#include "log.h"
#include "macros.h"

#define BACK_OFF_MIN_US (250 * MSEC)
#define BACK_OFF_MAX_US (2 * SEC)
#define PROBE_US (200 * MSEC)
#define HICCUP_SPACING_US SEC

void health_init(Health *health, const char *name) {
    *health = (Health){.name = name, .state = HEALTH_STARTING};
    error_format(&health->problem, "starting up.");
}

void health_go_online(Health *health) {
    health->state = HEALTH_ONLINE;
    health->problem.text[0] = '\0';
    health->back_off_us = 0;
}

bool health_is_hiccup(const Health *health, int r) {
    /* A stuck bus would block again, and a chip that drops writes has had its tries. */
    if (r == -ETIMEDOUT || r == -EPROTO)
        return false;
    return clock_now() > health->failed_at + HICCUP_SPACING_US;
}

void health_retry_at_once(Health *health) {
    health->failed_at = clock_now();
    health->retry_at = health->failed_at;
}

void health_wait_for_driver(Health *health) {
    health->retry_at = clock_now() + PROBE_US;
}

bool health_go_offline(Health *health, const Error *problem) {
    health->back_off_us = MIN(MAX(2 * health->back_off_us, BACK_OFF_MIN_US), BACK_OFF_MAX_US);
    health->failed_at = clock_now();
    health->retry_at = health->failed_at + health->back_off_us;
    if (strcmp(health->problem.text, problem->text) == 0)
        return false;

    log_warning("%s: %s", health->name, problem->text);
    health->state = HEALTH_OFFLINE;
    health->problem = *problem;
    return true;
}
