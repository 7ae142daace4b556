/* SPDX-License-Identifier: MIT */
/* io.procamp1.Encoder */
#include <string.h>

#include "interface.h"

static bool applies(const procamp_chip *chip) {
    return procamp_chip_has(chip, PROCAMP_COLOR_BARS);
}

static int get_color_bars(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->values[PROCAMP_COLOR_BARS] > 0);
}

static int read_set(const Device *device, const char *property, sd_bus_message *call, Settings *changes,
                    sd_bus_error *error) {
    return strcmp(property, "ColorBars") == 0
               ? read_bool_setting(device, PROCAMP_COLOR_BARS, call, changes, error)
               : 0;
}

static void list_changes(const Device *device, const Status *before, Changes *changes) {
    note_setting(changes, device, before, PROCAMP_COLOR_BARS);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    WRITABLE_PROPERTY("ColorBars", "b", get_color_bars),
    SD_BUS_VTABLE_END,
};

const Interface encoder_interface = {
    .name = ENCODER_INTERFACE,
    .applies = applies,
    .vtable = vtable,
    .list_changes = list_changes,
    .read_set = read_set,
};
