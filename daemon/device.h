/* SPDX-License-Identifier: MIT */
/* A configured chip as the main thread sees it: its last status, its saved record and its D-Bus object. */
#pragma once

#include <systemd/sd-bus.h>

#include "bus-names.h"
#include "chip/worker.h"
#include "state/store.h"

#define PENDING_MAX 256
#define INTERFACES_MAX 8

typedef struct Manager Manager;

typedef struct Device {
    TAILQ_ENTRY(Device) next;
    Manager *manager;
    DeviceConfig *config;
    Record *record;
    Port *port;
    sd_event_source *source;
    Status status;
    unsigned n_pending;
    bool stopping;

    char path[sizeof(DEVICES_PATH "/") + DEVICE_NAME_MAX];
    sd_bus_slot *slots[INTERFACES_MAX + 1];
    sd_bus_vtable *picture_vtable;
} Device;

/* `neighbour` is a device on the same bus, or NULL. */
int device_new(Manager *manager, DeviceConfig *config, const Device *neighbour, Device **ret_device);

/* Takes the device off D-Bus. The manager is told when its driver has stopped, and only then may free it. */
void device_stop(Device *device);
void device_free(Device *device);

int device_refuse_offline(const Device *device, sd_bus_error *error);

/* Sends a copy of the request to the chip. The call is answered when that has its result. */
int device_submit(Device *device, const Request *request, sd_bus_message *call, sd_bus_error *error);
