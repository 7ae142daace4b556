/* SPDX-License-Identifier: MIT */
/* What each of a device's D-Bus interfaces provides. The userdata of its callbacks is the Device. */
#pragma once

#include <systemd/sd-bus.h>

#include "bus-names.h"
#include "device.h"

/* The bus policy decides who may change things. Without this flag sd-bus would demand CAP_SYS_ADMIN. */
#define LEFT_TO_POLICY SD_BUS_VTABLE_UNPRIVILEGED

#define GETTER_ARGUMENTS                                                                               \
    sd_bus *bus, const char *path, const char *interface, const char *property, sd_bus_message *reply, \
        void *userdata, sd_bus_error *error

#define CHANGING_PROPERTY(name, type, getter) \
    SD_BUS_PROPERTY(name, type, getter, 0, SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE)
#define CONSTANT_PROPERTY(name, type, getter) \
    SD_BUS_PROPERTY(name, type, getter, 0, SD_BUS_VTABLE_PROPERTY_CONST)

/* Whether a property reads differently now than it did with the status `before`. */
typedef struct ChangeTest {
    const char *property;
    bool (*has_changed)(const Device *device, const Status *before);
} ChangeTest;

/* Its writable properties are not given here: they follow from the table of settings. */
typedef struct Interface {
    const char *name;
    bool (*applies)(const procamp_chip *chip); /* NULL: every chip has it */
    const sd_bus_vtable *members;              /* up to SD_BUS_VTABLE_END, with no start; may be NULL */
    const ChangeTest *change_tests;            /* ends with an empty one; may be NULL */
} Interface;

extern const Interface device_interface, picture_interface, presets_interface, detect_interface,
    auto_level_interface, decoder_interface;

/* Takes Apply() and Adjust() with integers for doubles, which a vtable would turn away. Else returns 0. */
int picture_take_loose_call(Device *device, sd_bus_message *call, sd_bus_error *error);

static inline const Status *status_of(const Device *device) {
    return &device->status;
}

static inline const DeviceConfig *config_of(const Device *device) {
    return device->config;
}

static inline bool chip_is_encoder(const procamp_chip *chip) {
    return procamp_chip_luma_register(chip) >= 0;
}
