/* SPDX-License-Identifier: MIT */
/* io.procamp1.Decoder */
#include <string.h>

#include "interface.h"

static bool applies(const procamp_chip *chip) {
    return procamp_chip_status_register(chip) >= 0;
}

static int get_locked(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->locked);
}

static int get_mode(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s",
                                 free_run_modes[(int)status_of(userdata)->values[PROCAMP_FREE_RUN_MODE]]);
}

static int get_color(GETTER_ARGUMENTS) {
    const double *color = &status_of(userdata)->values[PROCAMP_FREE_RUN_Y];

    return sd_bus_message_append(reply, "(yyy)", (int)color[0], (int)color[1], (int)color[2]);
}

static int read_mode(sd_bus_message *call, Settings *changes, sd_bus_error *error) {
    const char *name = "";
    Error failure;
    int r = read_variant(call, "FreeRunMode", "s", error, &name);

    if (r >= 0 && free_run_mode_from_name(name, &changes->value[PROCAMP_FREE_RUN_MODE], &failure) < 0)
        return sd_bus_error_set(error, SD_BUS_ERROR_INVALID_ARGS, failure.text);
    return r < 0 ? r : 1;
}

static int read_color(sd_bus_message *call, Settings *changes, sd_bus_error *error) {
    uint8_t color[3] = {0};
    int r = read_variant(call, "FreeRunColor", "(yyy)", error, &color[0], &color[1], &color[2]);

    for (size_t i = 0; i < ELEMENTSOF(color); i++)
        changes->value[PROCAMP_FREE_RUN_Y + i] = color[i];
    return r < 0 ? r : 1;
}

static int read_set(const Device *device, const char *property, sd_bus_message *call, Settings *changes,
                    sd_bus_error *error) {
    if (strcmp(property, "FreeRunMode") == 0)
        return read_mode(call, changes, error);
    return strcmp(property, "FreeRunColor") == 0 ? read_color(call, changes, error) : 0;
}

static void list_changes(const Device *device, const Status *before, Changes *changes) {
    bool color_changed = false;

    for (procamp_control part = PROCAMP_FREE_RUN_Y; part <= PROCAMP_FREE_RUN_CR; part++)
        color_changed |= device->status.values[part] != before->values[part];
    note_change(changes, "Locked", device->status.locked != before->locked);
    note_setting(changes, device, before, PROCAMP_FREE_RUN_MODE);
    note_change(changes, "FreeRunColor", color_changed);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    CHANGING_PROPERTY("Locked", "b", get_locked),
    WRITABLE_PROPERTY("FreeRunMode", "s", get_mode),
    WRITABLE_PROPERTY("FreeRunColor", "(yyy)", get_color),
    SD_BUS_VTABLE_END,
};

const Interface decoder_interface = {
    .name = DECODER_INTERFACE,
    .applies = applies,
    .vtable = vtable,
    .list_changes = list_changes,
    .read_set = read_set,
};
