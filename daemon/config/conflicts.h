/* SPDX-License-Identifier: MIT */
/* Where configured devices get in each other's way: their names, their chips and their addresses. */
#pragma once

#include "chip/device-config.h"

/* Whether it has something that is allowed but may be a mistake. */
bool device_config_is_doubtful(const DeviceConfig *device, Error *ret_warning);

/* Whether the two names would give one object path. */
bool device_names_collide(const char *a, const char *b);

/* Fills in `taken_addresses`. An address that two scripts assign goes to the first of them. */
void device_configs_share_out_addresses(DeviceConfig *const *devices, size_t n);

/* Whether the two would share an object path or a chip. */
bool device_configs_collide(const DeviceConfig *a, const DeviceConfig *b);

/* Whether the csi_address or vpp_address of one is an address of the other. */
bool device_configs_share_map_address(const DeviceConfig *a, const DeviceConfig *b, Error *ret_problem);

/* Whether its script gives those maps other addresses than the keys do. */
bool device_config_contradicts_script(const DeviceConfig *device, Error *ret_problem);
