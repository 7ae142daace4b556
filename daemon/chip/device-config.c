/* SPDX-License-Identifier: MIT */
#include "device-config.h"

#include <string.h>

DeviceConfig *device_config_new(void) {
    DeviceConfig *device = malloc(sizeof(*device));

    if (device) {
        *device = (DeviceConfig){.references = 1, .poll = true, .luma_black = 16, .luma_white = 235};
    }
    return device;
}

DeviceConfig *device_config_ref(DeviceConfig *device) {
    device->references++;
    return device;
}

void device_config_unref(DeviceConfig *device) {
    if (!device || --device->references > 0)
        return;
    script_free(device->script);
    free(device->simulation_file);
    free(device->bus);
    free(device);
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

bool device_config_equal(const DeviceConfig *a, const DeviceConfig *b) {
    return same_text(a->name, b->name) && a->chip == b->chip && same_text(a->bus, b->bus) &&
           a->address == b->address && same_text(a->simulation_file, b->simulation_file) &&
           a->force == b->force && a->single_bytes == b->single_bytes && a->poll == b->poll &&
           a->luma_black == b->luma_black && a->luma_white == b->luma_white &&
           memcmp(a->taken_addresses, b->taken_addresses, sizeof(a->taken_addresses)) == 0 &&
           a->bring_up == b->bring_up && a->wiring == b->wiring && values_equal(&a->defaults, &b->defaults) &&
           script_fingerprint(a->script) == script_fingerprint(b->script);
}
