/* SPDX-License-Identifier: MIT */
#include "flush.h"

#include <inttypes.h>

#include "clock.h"
#include "log.h"

#define FLUSH_MAX_US (1 * SEC)

void flush_with_time_limit(sd_bus *bus) {
    uint64_t deadline = clock_now() + FLUSH_MAX_US, n_queued;

    while (sd_bus_get_n_queued_write(bus, &n_queued) >= 0 && n_queued > 0) {
        uint64_t now = clock_now();

        if (now >= deadline) {
            log_warning("exiting with %" PRIu64 " messages unsent, because D-Bus takes no more. Look for a "
                        "client that does not read its replies.",
                        n_queued);
            return;
        }
        if (sd_bus_wait(bus, deadline - now) < 0 || sd_bus_process(bus, NULL) < 0)
            return;
    }
}
