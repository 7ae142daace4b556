/* SPDX-License-Identifier: MIT */
/* The maps of an ADV728x that have I2C addresses of their own, once a start-up script has assigned them. */
#pragma once

#include "link.h"

/* Opens a link to one of them. -EBUSY if a kernel driver or another device has the address. */
int extra_map_open(const Link *chip, const DeviceConfig *config, unsigned address, Link *ret_link,
                   Error *error);

/*
 * Removes the steps that would assign or write to an address that somebody else has. `ret_warning` says
 * which, or is empty.
 */
int extra_maps_drop_taken(const Link *chip, const DeviceConfig *config, Script *steps, Error *ret_warning,
                          Error *error);
