/* SPDX-License-Identifier: MIT */
/* Wires the layers together, and keeps the running devices in line with the configuration. */
#pragma once

#include "config/config-file.h"
#include "dbus/manager-object.h"
#include "device.h"
#include "reloader.h"

typedef struct Running Running;

typedef struct Manager {
    const Options *options;
    sd_event *event;
    sd_bus *bus;
    ManagerObject *object;
    Store *store;
    Reloader *reloader;
    Config config;
    uint64_t config_generation;     /* of the reload that brought it */
    Error reload_failure;           /* of the last reload, or empty */
    int start_results[DEVICES_MAX]; /* for each configured device */
    TAILQ_HEAD(, Running) devices;

    sd_event_source *settle_timer;
    bool settling; /* devices are starting or stopping after a change of configuration */
    bool is_closing;
} Manager;

/* Each needs the manager's `event` and `bus`. */
int manager_add_object(Manager *manager);
int manager_open_store(Manager *manager, Error *error);

/* Takes the configuration. Devices that it leaves as they were are not disturbed. */
void manager_use_config(Manager *manager, Config *config);

/* Begins a reload, and returns its generation. On failure, which is logged, everything stays as it is. */
uint64_t manager_reload(Manager *manager);

/* Takes no more calls, saves, and begins to stop every device. */
void manager_close(Manager *manager);
