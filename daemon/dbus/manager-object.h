/* SPDX-License-Identifier: MIT */
/* /io/procamp1: the ObjectManager and io.procamp1.Manager. */
#pragma once

#include <systemd/sd-bus.h>

#include "error.h"

typedef struct ManagerObject ManagerObject;

/* What the object's methods do. */
typedef struct ManagerActions {
    /* Begins a reload. Returns the generation whose end is to be reported below. */
    uint64_t (*reload)(void *userdata);

    /* Returns the generation of changes for manager_object_saved() to report, or 0 if all is on disk. */
    uint64_t (*flush)(void *userdata);

    void *userdata;
} ManagerActions;

int manager_object_new(sd_bus *bus, const ManagerActions *actions, ManagerObject **ret_object);

/* Takes no more calls. Those that wait still get their replies. */
void manager_object_close(ManagerObject *object);

/* Accepts NULL. */
void manager_object_free(ManagerObject *object);

/* Takes the text, in which a newline ends each warning, and announces a change. */
void manager_object_set_warnings(ManagerObject *object, char *lines);

/* These reply to the calls of Reload() and Sync() that wait for `generation` or an earlier one. */
void manager_object_reloaded(ManagerObject *object, uint64_t generation);
void manager_object_reload_failed(ManagerObject *object, uint64_t after, uint64_t generation,
                                  const Error *failure);
void manager_object_saved(ManagerObject *object, uint64_t generation, const Error *failure);
