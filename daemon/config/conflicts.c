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

static const struct {
    const char *key;
    unsigned map;
    uint16_t assigning_register;
} maps[] = {{"vpp_address", PROCAMP_VPP_MAP, 0xfd}, {"csi_address", PROCAMP_CSI_MAP, 0xfe}};

static unsigned map_address(const DeviceConfig *device, size_t index) {
    return procamp_wiring_address(device->wiring, maps[index].map);
}

static bool has_map_at(const DeviceConfig *device, unsigned address) {
    return address == map_address(device, 0) || address == map_address(device, 1);
}

static bool takes_address_of(const DeviceConfig *device, const DeviceConfig *other, Error *ret_problem) {
    for (size_t i = 0; i < ELEMENTSOF(maps); i++) {
        unsigned address = map_address(device, i);

        if (address == 0 || (address != other->address && !has_map_at(other, address)))
            continue;
        error_format(ret_problem,
                     "the %s of \"%s\", 0x%02x, is an address of \"%s\" on the same bus. Choose a free one",
                     maps[i].key, device->name, address, other->name);
        return true;
    }
    return false;
}

bool device_configs_share_map_address(const DeviceConfig *a, const DeviceConfig *b, Error *ret_problem) {
    return share_bus(a, b) && (takes_address_of(b, a, ret_problem) || takes_address_of(a, b, ret_problem));
}

/* Whether a step gives a map another address than its key does, or the address of the other map. */
static bool contradicts_keys(const DeviceConfig *device, const ScriptStep *step, size_t index) {
    unsigned address = map_address(device, index);

    if (address == 0 || step->assigns == 0)
        return false;
    return (step->reg == maps[index].assigning_register) != (step->assigns == address);
}

bool device_config_contradicts_script(const DeviceConfig *device, Error *ret_problem) {
    for (size_t n = 0; device->script && n < device->script->n_steps; n++)
        for (size_t i = 0; i < ELEMENTSOF(maps); i++) {
            const ScriptStep *step = &device->script->steps[n];

            if (!contradicts_keys(device, step, i))
                continue;
            error_format(ret_problem,
                         "line %u of the script puts the address 0x%02x in register 0x%02x, but %s is "
                         "0x%02x. Make them agree",
                         step->line, step->assigns, step->reg, maps[i].key, map_address(device, i));
            return true;
        }
    return false;
}

/* `in_use` holds the addresses on the device's bus so far, and gains those that its script assigns. */
static void claim_addresses(DeviceConfig *device, bool in_use[I2C_ADDRESSES]) {
    bool before[I2C_ADDRESSES];

    memcpy(before, in_use, sizeof(before));
    for (size_t i = 0; device->script && i < device->script->n_steps; i++) {
        uint8_t address = device->script->steps[i].assigns;

        if (address && !has_map_at(device, address)) {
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
                in_use[devices[i]->address] = in_use[map_address(devices[i], 0)] =
                    in_use[map_address(devices[i], 1)] = true;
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
