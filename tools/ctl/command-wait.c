/* SPDX-License-Identifier: MIT */
#include "client.h"
#include "clock.h"

#define TIMEOUT_MAX_MS (24 * 3600 * 1000)
#define POLL_US (100 * MSEC)
#define LOGIN_PAUSE_US (10 * SEC) /* a flood of failed logins would get us banned */

static int check(Client *client, const Arguments *arguments, Error *error) {
    int r = client_fetch(client, arguments, error);

    for (size_t i = 0; i < client->n_devices && r >= 0; i++)
        r = require_online(&client->devices[i], error);
    return r < 0 ? r : client_require_devices(client, error);
}

/* It polls, because early in a boot there may be no bus to listen on yet. */
int command_wait(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    uint64_t deadline = clock_now();
    uint32_t timeout_ms;
    int r = duration_parse("--timeout", arguments->timeout ?: "30", TIMEOUT_MAX_MS, &timeout_ms, error);

    if (r < 0)
        return r;
    deadline += timeout_ms * MSEC;
    for (;;) {
        client.timeout_us = MAX(deadline - MIN(clock_now(), deadline), SEC);
        r = check(&client, arguments, error);
        if (r >= 0 || clock_now() >= deadline)
            break;
        clock_sleep_until(
            MIN(clock_now() + (arguments->host && r == NO_DAEMON ? LOGIN_PAUSE_US : POLL_US), deadline));
    }
    return r < 0 ? error_set(error, r, "gave up after %g s: %s", timeout_ms / 1000.0, error->text) : 0;
}
