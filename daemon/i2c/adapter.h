/* SPDX-License-Identifier: MIT */
/* Finds adapters in /dev and /sys. Opens nothing, so it never disturbs a bus. */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "procamp.h"
#include "transport.h"

typedef struct Adapter {
    char node[PATH_MAX];
    unsigned number;
} Adapter;

/* `bus` is a path to the node, a path in /sys, or an adapter's name. */
int adapter_find(const char *bus, Adapter *ret_adapter, Error *error);

bool adapter_module_is_loaded(void);

/* The kernel driver that sysfs shows on the address, if any. It may be on the other side of a multiplexer. */
Binding adapter_binding(const Adapter *adapter, unsigned address);

/* Whether we know the driver's ways well enough to share the chip with it. */
bool binding_is_shareable(const Binding *binding, const procamp_chip *chip);

/* The error, with its cure, for a driver that we leave alone. */
int adapter_refuse_binding(const Adapter *adapter, unsigned address, const Binding *binding, Error *error);

/* Turns the errno of opening the node into cause and cure. */
int adapter_explain_open(const Adapter *adapter, int r, Error *error);
