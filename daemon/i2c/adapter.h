/* SPDX-License-Identifier: MIT */
/* Finds adapters in /dev and /sys. Opens nothing, so it never disturbs a bus. */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "error.h"

typedef struct Adapter {
    char node[PATH_MAX];
    unsigned number;
} Adapter;

/* `bus` is a path to the node, a path in /sys, or an adapter's name. */
int adapter_find(const char *bus, Adapter *ret_adapter, Error *error);

bool adapter_module_is_loaded(void);

/* Fails, with the cure, if sysfs shows a kernel driver on the address. */
int adapter_check_unbound(const Adapter *adapter, unsigned address, Error *error);

/* Turns the errno of opening the node into cause and cure. */
int adapter_explain_open(const Adapter *adapter, int r, Error *error);
