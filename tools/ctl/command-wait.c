#include "client.h"
#include "clock.h"

#define TIMEOUT_MAX_MS (24 * 3600 * 1000)
#define POLL_US (100 * MSEC)

static int check(Client *client, const Arguments *arguments, Error *error) {
    int r = client_fetch(client, arguments, error);

    for (size_t i = 0; i < client->n_devices && r >= 0; i++)
        if (!client->devices[i].online)
            r = error_set(error, CHIP_TROUBLE, "%s: %s", client->devices[i].name, client->devices[i].problem);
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
    while ((r = check(&client, arguments, error)) < 0 && clock_now() < deadline)
        clock_sleep_until(MIN(clock_now() + POLL_US, deadline));
    return r < 0 ? error_set(error, r, "gave up after %g s: %s", timeout_ms / 1000.0, error->text) : 0;
}
