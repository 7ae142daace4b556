/* SPDX-License-Identifier: MIT */
/* The daemon's one context: it keeps the running devices in line with the configuration. */
#pragma once

#include "config/config-file.h"
#include "device.h"
#include "options.h"

/* A call that is answered later. */
typedef struct Waiter {
    sd_bus_message *call;
    uint64_t generation;
} Waiter;

typedef struct Waiters {
    Waiter list[PENDING_MAX];
    size_t n;
} Waiters;

struct Manager {
    const Options *options;
    sd_event *event;
    sd_bus *bus;
    Store *store;
    Config config;
    TAILQ_HEAD(, Device) devices;

    sd_bus_slot *slot;
    sd_event_source *settle_timer;
    bool settling; /* devices are starting or stopping after a change of configuration */
    Waiters reloads;
    Waiters syncs;
};

/* What the options say: the file, or a simulated chip. Only the default file may be missing. */
int manager_read_config(const Options *options, bool may_be_missing, Config *ret_config, Error *error);

/* Takes the configuration. Devices that it leaves as they were are not disturbed. */
void manager_use_config(Manager *manager, Config *config);

/* On failure, which is logged, everything stays as it is. */
int manager_reload(Manager *manager, Error *error);

void manager_device_changed(Manager *manager);
void manager_device_stopped(Manager *manager, Device *device);
