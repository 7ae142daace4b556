/* SPDX-License-Identifier: MIT */
/* The values of settings in D-Bus messages. */
#pragma once

#include <systemd/sd-bus.h>

#include "model/setting.h"

const char *setting_signature(Setting setting);

int value_append(sd_bus_message *message, Setting setting, Value value);

/* Appends the lines of a text as an array of strings. */
int lines_append(sd_bus_message *message, const char *text);

/* These check the type, not the range. A number may have any numeric type, and need not be in a variant. */
int value_read(sd_bus_message *message, const char *name, Setting setting, Value *ret_value,
               sd_bus_error *error);
int number_read(sd_bus_message *message, const char *name, double *ret_number, sd_bus_error *error);
