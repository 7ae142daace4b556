/* SPDX-License-Identifier: MIT */
/* The transport through /dev/i2c-N. */
#pragma once

#include "procamp.h"
#include "transport.h"

/*
 * `bus` is as for adapter_find(), and must outlive the transport. `force` takes the address even from a
 * kernel driver that we do not know. NULL without memory.
 */
Transport *i2c_dev_transport_new(const char *bus, unsigned address, const procamp_chip *chip, bool force);
