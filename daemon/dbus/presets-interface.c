/* SPDX-License-Identifier: MIT */
/* io.procamp1.Presets: named sets of picture controls. */
#include "calls.h"

static int get_names(GETTER_ARGUMENTS) {
    const Record *record = ((const Device *)userdata)->record;
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "s");

    if (r < 0)
        return r;
    for (size_t i = 0; i < record->n_presets; i++) {
        r = sd_bus_message_append(reply, "s", record->presets[i].name);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

static void announce_names(sd_bus_message *call) {
    sd_bus_emit_properties_changed(sd_bus_message_get_bus(call), sd_bus_message_get_path(call),
                                   PRESETS_INTERFACE, "Names", NULL);
}

static int reply_after_edit(const Device *device, size_t n_before, sd_bus_message *call) {
    if (device->record->n_presets != n_before)
        announce_names(call);
    return sd_bus_reply_method_return(call, NULL);
}

static int edit_presets(Device *device, int (*edit)(Device *, const char *, Error *), sd_bus_message *call,
                        sd_bus_error *error) {
    size_t n_before = device->record->n_presets;
    const char *name;
    Error failure;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    r = edit(device, name, &failure);
    if (r < 0)
        return call_fail(error, r, &failure);
    return reply_after_edit(device, n_before, call);
}

static int method_save(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return edit_presets(userdata, device_save_preset, call, error);
}

static int method_delete(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return edit_presets(userdata, device_delete_preset, call, error);
}

static int method_rename(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    const char *name, *new_name;
    Error failure;
    int r = sd_bus_message_read(call, "ss", &name, &new_name);

    if (r < 0)
        return r;
    r = device_rename_preset(userdata, name, new_name, &failure);
    if (r < 0)
        return call_fail(error, r, &failure);
    announce_names(call);
    return sd_bus_reply_method_return(call, NULL);
}

static int method_load(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Values values;
    const char *name;
    Error failure;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    r = device_find_preset(userdata, name, &values, &failure);
    if (r < 0)
        return call_fail(error, r, &failure);
    return call_submit_fade(userdata, &(Request){.kind = REQUEST_SET, .changes = values, .from_preset = true},
                            call, error);
}

static int append_controls(sd_bus_message *reply, const Values *values) {
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sv}");

    if (r < 0)
        return r;
    FOREACH_SETTING(setting) {
        if (!values_have(values, setting) || !procamp_control_is_picture(setting))
            continue;
        r = sd_bus_message_append(reply, "{sv}", setting_name(setting), "d", values->of[setting].number);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

static int method_read(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    Values values;
    const char *name;
    Error failure;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    r = device_find_preset(userdata, name, &values, &failure);
    if (r < 0)
        return call_fail(error, r, &failure);
    r = sd_bus_message_new_method_return(call, &reply);
    if (r < 0)
        return r;
    r = append_controls(reply, &values);
    if (r < 0)
        return r;
    return sd_bus_send(NULL, reply, NULL);
}

static int method_write(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Device *device = userdata;
    size_t n_before = device->record->n_presets;
    Values values = {0};
    const char *name;
    Error failure;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    r = call_read_values(device, call, /* picture_only= */ true, &values, error);
    if (r < 0)
        return r;
    r = device_write_preset(device, name, values, &failure);
    if (r < 0)
        return call_fail(error, r, &failure);
    return reply_after_edit(device, n_before, call);
}

static const sd_bus_vtable members[] = {
    CHANGING_PROPERTY("Names", "as", get_names),
    SD_BUS_METHOD_WITH_ARGS("Save", SD_BUS_ARGS("s", name), SD_BUS_NO_RESULT, method_save, LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Load", SD_BUS_ARGS("s", name, "u", fade_ms), SD_BUS_NO_RESULT, method_load,
                            LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Delete", SD_BUS_ARGS("s", name), SD_BUS_NO_RESULT, method_delete,
                            LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Rename", SD_BUS_ARGS("s", name, "s", new_name), SD_BUS_NO_RESULT, method_rename,
                            LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Read", SD_BUS_ARGS("s", name), SD_BUS_RESULT("a{sv}", values), method_read,
                            LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Write", SD_BUS_ARGS("s", name, "a{sv}", values), SD_BUS_NO_RESULT, method_write,
                            LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

const Interface presets_interface = {.name = PRESETS_INTERFACE, .members = members};
