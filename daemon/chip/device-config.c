/* SPDX-License-Identifier: MIT */
#include "device-config.h"

#include <string.h>

#include "chip-names.h"
#include "text.h"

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

bool device_names_collide(const char *a, const char *b) {
    while (*a && (*a == *b || (*b && strchr("-_", *a) && strchr("-_", *b))))
        a++, b++;
    return *a == *b;
}

bool device_configs_collide(const DeviceConfig *a, const DeviceConfig *b) {
    return device_names_collide(a->name, b->name) ||
           (!a->simulated && a->address == b->address && same_text(a->bus, b->bus));
}

/* `in_use` holds the addresses on the device's bus so far, and gains those that its script assigns. */
static void claim_addresses(DeviceConfig *device, bool in_use[I2C_ADDRESSES]) {
    bool before[I2C_ADDRESSES];

    memcpy(before, in_use, sizeof(before));
    for (size_t i = 0; device->script && i < device->script->n_steps; i++) {
        uint8_t address = device->script->steps[i].assigns;

        if (address) {
            device->taken_addresses[address] = before[address];
            in_use[address] = true;
        }
    }
}

static bool is_first_on_its_bus(DeviceConfig *const *devices, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (same_text(devices[i]->bus, devices[index]->bus))
            return false;
    return true;
}

void device_configs_share_out_addresses(DeviceConfig *const *devices, size_t n) {
    for (size_t first = 0; first < n; first++) {
        bool in_use[I2C_ADDRESSES] = {0};

        if (!is_first_on_its_bus(devices, first))
            continue;
        for (size_t i = first; i < n; i++)
            if (same_text(devices[i]->bus, devices[first]->bus))
                in_use[devices[i]->address] = true;
        for (size_t i = first; i < n; i++)
            if (same_text(devices[i]->bus, devices[first]->bus))
                claim_addresses(devices[i], in_use);
    }
}

bool device_config_is_doubtful(const DeviceConfig *device, Error *ret_warning) {
    Error warning = {0};

    chip_address_is_unusual(device->chip, device->address, &warning);
    if (device->script && device->script->skipped[0])
        text_append(warning.text, sizeof(warning.text), " ",
                    "The start-up script's writes to other chips are skipped: %s.", device->script->skipped);
    for (unsigned address = 0; address < I2C_ADDRESSES; address++)
        if (device->taken_addresses[address])
            text_append(
                warning.text, sizeof(warning.text), " ",
                "The start-up script assigns 0x%02x, which another device has, so those writes are skipped.",
                address);
    if (warning.text[0])
        *ret_warning = warning;
    return warning.text[0];
}
