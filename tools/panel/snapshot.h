/* SPDX-License-Identifier: MIT */
/*
 * Some settings as they were before a change: the value of each, and whether it was saved. Going back takes
 * two calls, because only the reply to the first shows where the unsaved ones have returned to.
 */
#pragma once

#include "proxies.h"

typedef struct Snapshot Snapshot;

Snapshot *snapshot_of_setting(PaObject *object, const char *name);

/* Of the settings on these interfaces, which NULL ends. */
Snapshot *snapshot_of_interfaces(PaObject *object, const char *const *interfaces);

void snapshot_free(Snapshot *snapshot);

/* The keys to unset first, as a floating `as`. NULL if there are none. */
GVariant *snapshot_keys_to_unset(const Snapshot *snapshot);

/* The values to apply after that, as a floating `a{sv}`. NULL if there are none. */
GVariant *snapshot_values_to_apply(const Snapshot *snapshot, PaObject *object);
