/* SPDX-License-Identifier: MIT */
/* io.procamp1.AutoLevel */
#include <string.h>

#include "interface.h"

static int get_enabled(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->values[SETTING_LEVEL_ENABLED] > 0);
}

static int get_target(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "y", (int)status_of(userdata)->values[SETTING_LEVEL_TARGET]);
}

static int get_strength(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "d", status_of(userdata)->values[SETTING_LEVEL_STRENGTH]);
}

static bool is_listed(const Device *device, procamp_control control) {
    return procamp_level_moves(control) && device_has_picture_control(device, control);
}

static int get_applied(GETTER_ARGUMENTS) {
    int r = sd_bus_message_open_container(reply, 'a', "{sd}");

    FOREACH_CONTROL(control)
        if (r >= 0 && is_listed(userdata, control))
            r = sd_bus_message_append(reply, "{sd}", procamp_control_name(control),
                                      status_of(userdata)->applied[control]);
    return r < 0 ? r : sd_bus_message_close_container(reply);
}

static int read_set(const Device *device, const char *property, sd_bus_message *call, Settings *changes,
                    sd_bus_error *error) {
    int r = 0;

    if (strcmp(property, "Enabled") == 0) {
        r = read_bool_setting(device, SETTING_LEVEL_ENABLED, call, changes, error);
        if (r > 0 && changes->value[SETTING_LEVEL_ENABLED] > 0 && !device->config->poll)
            return sd_bus_error_setf(
                error, SD_BUS_ERROR_NOT_SUPPORTED,
                "%s: automatic level needs the luma of each field. Remove poll = false from the "
                "configuration.",
                device->config->name);
    } else if (strcmp(property, "Target") == 0) {
        r = read_number_setting(device, SETTING_LEVEL_TARGET, call, changes, error);
        changes->value[SETTING_LEVEL_TARGET] = round(changes->value[SETTING_LEVEL_TARGET]);
    } else if (strcmp(property, "Strength") == 0)
        r = read_number_setting(device, SETTING_LEVEL_STRENGTH, call, changes, error);
    return r;
}

static void list_changes(const Device *device, const Status *before, Changes *changes) {
    bool applied_changed = false;

    for (unsigned setting = SETTING_LEVEL_ENABLED; setting <= SETTING_LEVEL_STRENGTH; setting++)
        note_setting(changes, device, before, setting);
    FOREACH_CONTROL(control)
        applied_changed |=
            is_listed(device, control) && device->status.applied[control] != before->applied[control];
    note_change(changes, "Applied", applied_changed);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    WRITABLE_PROPERTY("Enabled", "b", get_enabled),
    WRITABLE_PROPERTY("Target", "y", get_target),
    WRITABLE_PROPERTY("Strength", "d", get_strength),
    CHANGING_PROPERTY("Applied", "a{sd}", get_applied),
    SD_BUS_VTABLE_END,
};

const Interface auto_level_interface = {
    .name = AUTO_LEVEL_INTERFACE,
    .applies = chip_detects_luma,
    .vtable = vtable,
    .list_changes = list_changes,
    .read_set = read_set,
};
