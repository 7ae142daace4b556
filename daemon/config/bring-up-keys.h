/* SPDX-License-Identifier: MIT */
/* The keys that have procamp start a chip itself: bring_up, and the wiring of the board. */
#pragma once

#include "chip/device-config.h"
#include "document.h"

/* Call once the device's chip and defaults have been read. */
int bring_up_keys_read(const Document *doc, const Node *group, DeviceConfig *device);
