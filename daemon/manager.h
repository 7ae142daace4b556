/* SPDX-License-Identifier: MIT */
/* Wires the layers together, and keeps the running devices in line with the configuration. */
#pragma once

#include "config/config-file.h"
#include "dbus/manager-object.h"
#include "device.h"
#include "options.h"

typedef struct Running Running;

typedef struct Manager {
    const Options *options;
    sd_event *event;
    sd_bus *bus;
    ManagerObject *object;
    Store *store;
    Config config;
    TAILQ_HEAD(, Running) devices;

    sd_event_source *settle_timer;
    bool settling; /* devices are starting or stopping after a change of configuration */
} Manager;

/* What the options say: the file, or a simulated chip. Only the default file may be missing. */
int manager_read_config(const Options *options, bool may_be_missing, Config *ret_config, Error *error);

/* Each needs the manager's `event` and `bus`. */
int manager_add_object(Manager *manager);
int manager_open_store(Manager *manager, Error *error);

/* Takes the configuration. Devices that it leaves as they were are not disturbed. */
void manager_use_config(Manager *manager, Config *config);

/* On failure, which is logged, everything stays as it is. Returns 1 while devices are settling. */
int manager_reload(Manager *manager, Error *error);
