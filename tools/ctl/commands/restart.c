/* SPDX-License-Identifier: MIT */
/* restart runs a chip's start-up again. */
#include "ctl/bus/client.h"

int command_restart(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_one(&client, arguments, error);

    if (r < 0)
        return r;
    /* A script may wait for any time. If the daemon dies meanwhile, the bus ends the call. */
    client.timeout_us = UINT64_MAX;
    return client_call(&client, DEVICE_INTERFACE, "Restart", NULL, error, "");
}
