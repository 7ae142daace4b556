/* SPDX-License-Identifier: MIT */
#include "conflicts.h"

#include <string.h>

#include "chip-names.h"
#include "text.h"

static bool share_bus(const DeviceConfig *a, const DeviceConfig *b) {
    return strcmp(a->bus, b->bus) == 0;
}

bool device_names_collide(const char *a, const char *b) {
    while (*a && (*a == *b || (*b && strchr("-_", *a) && strchr("-_", *b))))
        a++, b++;
    return *a == *b;
}

bool device_configs_collide(const DeviceConfig *a, const DeviceConfig *b) {
    return device_names_collide(a->name, b->name) ||
           (!a->simulated && a->address == b->address && share_bus(a, b));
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
        if (share_bus(devices[i], devices[index]))
            return false;
    return true;
}

void device_configs_share_out_addresses(DeviceConfig *const *devices, size_t n) {
    for (size_t first = 0; first < n; first++) {
        bool in_use[I2C_ADDRESSES] = {0};

        if (!is_first_on_its_bus(devices, first))
            continue;
        for (size_t i = first; i < n; i++)
            if (share_bus(devices[i], devices[first]))
                in_use[devices[i]->address] = true;
        for (size_t i = first; i < n; i++)
            if (share_bus(devices[i], devices[first]))
                claim_addresses(devices[i], in_use);
    }
}

static void append_script_warnings(const Script *script, Error *warning) {
    if (!script || script->n_warnings == 0)
        return;
    text_append(warning->text, sizeof(warning->text), " ", "Line %u of the start-up script: %s.",
                script->warnings->line, script->warnings->text);
    if (script->n_warnings > 1)
        text_append(warning->text, sizeof(warning->text), " ", "`procampctl script FILE` shows %zu more.",
                    script->n_warnings - 1);
}

bool device_config_is_doubtful(const DeviceConfig *device, Error *ret_warning) {
    Error warning = {0};

    chip_address_is_unusual(device->chip, device->address, &warning);
    append_script_warnings(device->script, &warning);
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
