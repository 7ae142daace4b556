/* SPDX-License-Identifier: MIT */
/* Sends the last replies and signals before the daemon exits. */
#pragma once

#include <systemd/sd-bus.h>

/* Unlike sd_bus_flush(), it gives up on a bus that takes no more. It also dispatches incoming calls. */
void flush_with_time_limit(sd_bus *bus);
