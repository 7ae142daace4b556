/* SPDX-License-Identifier: MIT */
/* What the configuration says about one chip. */
#pragma once

#include "model/values.h"
#include "script/script.h"

#define DEVICE_NAME_MAX 32
#define I2C_ADDRESSES 128

/* Never changes once read. Only the main thread takes or drops references. */
typedef struct DeviceConfig {
    unsigned references;
    char name[DEVICE_NAME_MAX + 1];
    const procamp_chip *chip;
    char *bus; /* a number is spelt /dev/i2c-N */
    unsigned address;
    bool simulated;
    char *simulation_file; /* may be NULL */
    bool force;
    bool single_bytes;
    bool poll;
    unsigned luma_black;
    unsigned luma_white;
    Values defaults;
    bool bring_up;
    unsigned wiring;                     /* enum procamp_wiring */
    Script *script;                      /* may be NULL */
    bool taken_addresses[I2C_ADDRESSES]; /* those that the script assigns, but another device has */
} DeviceConfig;

/* Has every default and one reference. NULL without memory. */
DeviceConfig *device_config_new(void);
DeviceConfig *device_config_ref(DeviceConfig *device);
void device_config_unref(DeviceConfig *device);
bool device_config_equal(const DeviceConfig *a, const DeviceConfig *b);

static inline bool device_config_offers(const DeviceConfig *device, Setting setting) {
    return setting_is_offered(device->chip, device->wiring, setting);
}

static inline bool device_config_has_start_up(const DeviceConfig *device) {
    return device->bring_up || device->script;
}
