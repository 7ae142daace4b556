/* SPDX-License-Identifier: MIT */
/* The writable properties of every interface, all made from the table of settings. */
#pragma once

#include "interface.h"

/* `interface` is a full name. False for a setting that the chip lacks. */
bool setting_is_property_of(const Device *device, Setting setting, const char *interface);

sd_bus_vtable setting_vtable_entry(Setting setting);

/* Takes a call of Properties.Set. Returns 0 if it is for no setting. */
int setting_take_set(Device *device, sd_bus_message *call, sd_bus_error *error);

/* The getter of Device.Settings. */
int setting_get_descriptions(GETTER_ARGUMENTS);

/* Ranges, and with them the defaults, follow the standard. */
bool setting_ranges_changed(const Device *device, const Status *before);
