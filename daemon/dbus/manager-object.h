/* SPDX-License-Identifier: MIT */
/* /io/procamp1: the ObjectManager and io.procamp1.Manager. */
#pragma once

#include <systemd/sd-bus.h>

#include "error.h"

typedef struct ManagerObject ManagerObject;

/* What the object's methods do. */
typedef struct ManagerActions {
    /* Returns 1 if devices are still starting or stopping, and manager_object_reloaded() will follow. */
    int (*reload)(void *userdata, Error *error);

    /* Returns the generation of changes for manager_object_saved() to report, or 0 if all is on disk. */
    uint64_t (*flush)(void *userdata);

    void *userdata;
} ManagerActions;

int manager_object_new(sd_bus *bus, const ManagerActions *actions, ManagerObject **ret_object);

/* Takes no more calls. Those that wait still get their replies. */
void manager_object_close(ManagerObject *object);

/* Accepts NULL. */
void manager_object_free(ManagerObject *object);

/* These reply to the waiting calls of Reload() and Sync(). */
void manager_object_reloaded(ManagerObject *object);
void manager_object_saved(ManagerObject *object, uint64_t generation, const Error *failure);
