/* SPDX-License-Identifier: MIT */
/* io.procamp1.Detect */
#include <string.h>

#include "interface.h"

static int get_input_luma(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "y", status_of(userdata)->luma);
}

static int get_field_rate(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "d", status_of(userdata)->field_rate);
}

static int get_field_lock(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", status_of(userdata)->field_lock);
}

static int method_read_fields(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    Sample samples[HISTORY_SIZE];
    uint64_t after;
    size_t n;
    int r = sd_bus_message_read(call, "t", &after);

    if (r < 0)
        return r;
    n = port_samples(((Device *)userdata)->port, after, samples);

    r = sd_bus_message_new_method_return(call, &reply);
    if (r >= 0)
        r = sd_bus_message_open_container(reply, 'a', "(tty)");
    for (size_t i = 0; i < n && r >= 0; i++)
        r = sd_bus_message_append(reply, "(tty)", samples[i].field, samples[i].time, samples[i].luma);
    if (r >= 0)
        r = sd_bus_message_close_container(reply);
    return r < 0 ? r : sd_bus_send(NULL, reply, NULL);
}

static void list_changes(const Device *device, const Status *before, Changes *changes) {
    const Status *now = &device->status;

    note_change(changes, "InputLuma", now->luma != before->luma);
    note_change(changes, "FieldRate", now->field_rate != before->field_rate);
    note_change(changes, "FieldLock", strcmp(now->field_lock, before->field_lock) != 0);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    CHANGING_PROPERTY("InputLuma", "y", get_input_luma),
    CHANGING_PROPERTY("FieldRate", "d", get_field_rate),
    CHANGING_PROPERTY("FieldLock", "s", get_field_lock),
    SD_BUS_METHOD_WITH_ARGS("ReadFields", SD_BUS_ARGS("t", after), SD_BUS_RESULT("a(tty)", fields),
                            method_read_fields, LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

const Interface detect_interface = {
    .name = DETECT_INTERFACE,
    .applies = chip_detects_luma,
    .vtable = vtable,
    .list_changes = list_changes,
};
