/* SPDX-License-Identifier: MIT */
/* What each of a device's D-Bus interfaces provides, and the helpers that they share. */
#pragma once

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
#define WRITABLE_PROPERTY(name, type, getter)                               \
    SD_BUS_WRITABLE_PROPERTY(name, type, getter, property_set_elsewhere, 0, \
                             SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE | LEFT_TO_POLICY)

/* The names of changed properties, then NULL. */
typedef struct Changes {
    const char *names[PROCAMP_CONTROL_COUNT + 2];
    size_t n;
} Changes;

typedef struct Interface {
    const char *name;

    /* NULL: every chip has it. */
    bool (*applies)(const procamp_chip *chip);

    /* One of these two. */
    const sd_bus_vtable *vtable;
    const sd_bus_vtable *(*build_vtable)(Device *device);

    /* May be NULL. */
    void (*list_changes)(const Device *device, const Status *before, Changes *changes);

    /* Reads the variant of a Set call. Returns 0 if the property is not a writable one. May be NULL. */
    int (*read_set)(const Device *device, const char *property, sd_bus_message *call, Settings *changes,
                    sd_bus_error *error);
} Interface;

extern const Interface device_interface, picture_interface, presets_interface, detect_interface,
    auto_level_interface, encoder_interface, decoder_interface;

/* Takes Apply() and Adjust() with integers for doubles, which a vtable would turn away. Else returns 0. */
int picture_take_loose_call(Device *device, sd_bus_message *call, sd_bus_error *error);

/* From the userdata of a getter. */
static inline const Status *status_of(const Device *device) {
    return &device->status;
}

static inline void note_change(Changes *changes, const char *name, bool changed) {
    if (changed)
        changes->names[changes->n++] = name;
}

/* A setting that a property of its own name shows. */
static inline void note_setting(Changes *changes, const Device *device, const Status *before,
                                unsigned setting) {
    note_change(changes, setting_name(setting), device->status.values[setting] != before->values[setting]);
}

bool chip_detects_luma(const procamp_chip *chip);
bool device_has_picture_control(const Device *device, procamp_control control);

/* Marks a property as writable. Set calls are taken before they get here, so that their reply can wait. */
int property_set_elsewhere(GETTER_ARGUMENTS);

/* Reads a number of any type, in a variant or not. */
int read_number(sd_bus_message *call, const char *name, double *ret_value, sd_bus_error *error);

/* Reads a variant that must have the signature. */
int read_variant(sd_bus_message *call, const char *name, const char *signature, sd_bus_error *error, ...);

/* Each checks the range, and returns 1. */
int change_setting(const Device *device, unsigned setting, double value, Settings *changes,
                   sd_bus_error *error);
int read_number_setting(const Device *device, unsigned setting, sd_bus_message *call, Settings *changes,
                        sd_bus_error *error);
int read_bool_setting(const Device *device, unsigned setting, sd_bus_message *call, Settings *changes,
                      sd_bus_error *error);

/* Reads the length of a fade, and submits the request. */
int submit_fade(Device *device, Request *request, sd_bus_message *call, sd_bus_error *error);
