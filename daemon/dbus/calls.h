/* SPDX-License-Identifier: MIT */
/* Turns calls into requests to a device, and their results into replies. */
#pragma once

#include "interface.h"

/* Sets the D-Bus error that stands for the errno `r`. Returns a negative errno. */
int call_fail(sd_bus_error *error, int r, const Error *failure);

/* The call gets its reply when the request has its result. Returns 1, as a handler that replies later must.
 */
int call_submit(Device *device, Request *request, sd_bus_message *call, sd_bus_error *error);

/* The same for a call whose last argument, still to be read, is the length of a fade. */
int call_submit_fade(Device *device, Request *request, sd_bus_message *call, sd_bus_error *error);

/* By its key, one of the device's settings or only of its picture controls. Returns the setting. */
int call_find_setting(const Device *device, const char *name, bool picture_only, sd_bus_error *error);
int call_read_setting(const Device *device, sd_bus_message *call, bool picture_only, sd_bus_error *error);

/* Reads a dictionary of such names into `values`. Checks their types, but not their ranges. */
int call_read_values(const Device *device, sd_bus_message *call, bool picture_only, Values *values,
                     sd_bus_error *error);

/* For the amounts of an Adjust. */
int call_check_amounts(const Values *amounts, sd_bus_error *error);

/* Serves Device.Apply, or with `picture_only` Picture.Apply. */
int call_apply(Device *device, sd_bus_message *call, bool picture_only, sd_bus_error *error);
