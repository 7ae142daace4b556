/* SPDX-License-Identifier: MIT */
/* io.procamp1.AutoLevel, apart from its settings. */
#include "interface.h"

static bool is_listed(const Device *device, procamp_control control) {
    return procamp_level_moves(control) && setting_exists(device->config->chip, control);
}

static int get_applied(GETTER_ARGUMENTS) {
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sd}");

    if (r < 0)
        return r;
    FOREACH_CONTROL(control) {
        if (!is_listed(userdata, control))
            continue;
        r = sd_bus_message_append(reply, "{sd}", setting_name(control),
                                  status_of(userdata)->applied.of[control].number);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

static bool applied_changed(const Device *device, const Status *before) {
    FOREACH_CONTROL(control)
        if (!value_equal(device->status.applied.of[control], before->applied.of[control]) &&
            is_listed(device, control))
            return true;
    return false;
}

static const sd_bus_vtable members[] = {
    CHANGING_PROPERTY("Applied", "a{sd}", get_applied),
    SD_BUS_VTABLE_END,
};

static const ChangeTest change_tests[] = {{"Applied", applied_changed}, {0}};

const Interface auto_level_interface = {AUTO_LEVEL_INTERFACE, chip_is_encoder, members, change_tests};
