/* SPDX-License-Identifier: MIT */
/* One chip as the event loop sees it: its last status, its pending requests and its saved record. */
#pragma once

#include "chip/worker.h"
#include "state/store.h"

#define PENDING_MAX 256

typedef struct DeviceOwner {
    /* The status is new. Called before the replies, so that a client's cache is fresh when its call returns.
     */
    void (*status_changed)(void *userdata, const Status *before);

    /* After device_stop(), once every request has its reply. The device may now be freed. */
    void (*stopped)(void *userdata);

    void *userdata;
    sd_event *event;
    Store *store;
    const char *runtime_dir;
} DeviceOwner;

typedef struct Device {
    DeviceOwner owner;
    DeviceConfig *config;
    Record *record;
    Range widest_ranges[SETTING_COUNT];
    Port *port;
    sd_event_source *source;
    Status status;
    unsigned n_pending;
    bool stopping;
} Device;

/* `neighbour` is a device on the same bus, or NULL. The chip is not touched until device_start(). */
int device_new(const DeviceOwner *owner, DeviceConfig *config, const Device *neighbour, Device **ret_device);
void device_start(Device *device);
void device_stop(Device *device);

/* Only before it starts or after it has stopped. Accepts NULL. */
void device_free(Device *device);

/* What a setting goes back to: the configured default, or else neutral. */
Value device_default(const Device *device, Setting setting);

/* Sends a copy of the request to the chip. Unless this fails, the copy's `done` is called with its result. */
int device_submit(Device *device, const Request *request, Error *error);

/* Keeps picture controls as a preset, without touching the chip. */
int device_write_preset(Device *device, const char *name, Values values, Error *error);

/* Each gives -ENOENT for no such preset. One that is found comes without what the chip cannot take. */
int device_save_preset(Device *device, const char *name, Error *error);
int device_find_preset(const Device *device, const char *name, Values *ret_values, Error *error);
int device_rename_preset(Device *device, const char *name, const char *new_name, Error *error);
int device_delete_preset(Device *device, const char *name, Error *error);
