/* SPDX-License-Identifier: MIT */
/* Values as D-Bus variants. */
#pragma once

#include <systemd/sd-bus.h>

#include "ctl/properties.h"

/*
 * Reads the next variant as the property's value. Returns 1, or skips it and returns 0 if its type is not a
 * number, b, s, as or (yyy). A property's `text` lives in the message.
 */
int variant_read(sd_bus_message *message, Property *property);

/* Appends an entry to an a{sv}. */
int variant_append_entry(sd_bus_message *message, const char *key, Value value);
