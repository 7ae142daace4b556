/* SPDX-License-Identifier: MIT */
/* wait returns once the devices are online. */
#include "clock.h"
#include "ctl/bus/client.h"
#include "ctl/parse.h"

#define POLL_US (100 * MSEC)
#define LOGIN_PAUSE_US (10 * SEC) /* a flood of failed logins would get us banned */

static int check_online(Client *client, const Arguments *arguments, Error *error) {
    int r = client_fetch(client, arguments, error);

    if (r < 0)
        return r;
    FOREACH_LISTED(device, &client->selected) {
        r = require_online(device, error);
        if (r < 0)
            return r;
    }
    return client_require_devices(client, error);
}

/* It polls, because early in a boot there may be no bus to listen on yet. */
int command_wait(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    uint64_t deadline = clock_now();
    uint32_t timeout_ms;
    int r = parse_duration("--timeout", arguments->timeout ?: "30", TIMEOUT_MAX_MS, &timeout_ms, error);

    if (r < 0)
        return r;
    deadline += timeout_ms * MSEC;
    for (;;) {
        uint64_t now = clock_now(), pause = POLL_US;

        client.timeout_us = MAX(deadline - MIN(now, deadline), SEC);
        r = check_online(&client, arguments, error);
        if (r == 0)
            return 0;
        now = clock_now();
        if (now >= deadline)
            return error_set(error, r, "gave up after %g s: %s", timeout_ms / 1000.0, error->text);
        if (arguments->host && r == NO_DAEMON)
            pause = LOGIN_PAUSE_US;
        clock_sleep_until(MIN(now + pause, deadline));
    }
}
