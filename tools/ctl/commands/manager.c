/* SPDX-License-Identifier: MIT */
/* sync and reload address the daemon itself. */
#include "ctl/bus/client.h"

static int call_manager(const Arguments *arguments, const char *method, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch(&client, arguments, error);

    if (r < 0)
        return r;
    return client_call_manager(&client, method, error);
}

int command_sync(const Arguments *arguments, Error *error) {
    return call_manager(arguments, "Sync", error);
}

int command_reload(const Arguments *arguments, Error *error) {
    return call_manager(arguments, "Reload", error);
}
