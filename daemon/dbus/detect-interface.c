/* SPDX-License-Identifier: MIT */
/* io.procamp1.Detect: the input luma of each field. */
#include <string.h>

#include "interface.h"

static int get_input_luma(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "y", status_of(userdata)->luma);
}

static bool input_luma_changed(const Device *device, const Status *before) {
    return device->status.luma != before->luma;
}

static int get_field_rate(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "d", status_of(userdata)->field_rate);
}

static bool field_rate_changed(const Device *device, const Status *before) {
    return device->status.field_rate != before->field_rate;
}

static int get_field_lock(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", status_of(userdata)->field_lock);
}

static bool field_lock_changed(const Device *device, const Status *before) {
    return strcmp(device->status.field_lock, before->field_lock) != 0;
}

static int append_samples(sd_bus_message *reply, const Device *device, uint64_t after) {
    Sample samples[HISTORY_SIZE];
    size_t n = port_samples(device->port, after, samples);
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "(tty)");

    if (r < 0)
        return r;
    for (size_t i = 0; i < n; i++) {
        r = sd_bus_message_append(reply, "(tty)", samples[i].field, samples[i].time, samples[i].luma);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

static int method_read_fields(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    uint64_t after;
    int r = sd_bus_message_read(call, "t", &after);

    if (r < 0)
        return r;
    r = sd_bus_message_new_method_return(call, &reply);
    if (r < 0)
        return r;
    r = append_samples(reply, userdata, after);
    if (r < 0)
        return r;
    return sd_bus_send(NULL, reply, NULL);
}

static const sd_bus_vtable members[] = {
    CHANGING_PROPERTY("InputLuma", "y", get_input_luma),
    CHANGING_PROPERTY("FieldRate", "d", get_field_rate),
    CHANGING_PROPERTY("FieldLock", "s", get_field_lock),
    SD_BUS_METHOD_WITH_ARGS("ReadFields", SD_BUS_ARGS("t", after), SD_BUS_RESULT("a(tty)", fields),
                            method_read_fields, LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

static const ChangeTest change_tests[] = {
    {"InputLuma", input_luma_changed},
    {"FieldRate", field_rate_changed},
    {"FieldLock", field_lock_changed},
    {0},
};

const Interface detect_interface = {DETECT_INTERFACE, chip_is_encoder, members, change_tests};
