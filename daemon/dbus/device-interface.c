/* SPDX-License-Identifier: MIT */
/* io.procamp1.Device: what the chip is, how it is doing, and all its settings at once. */
#include <string.h>

#include "calls.h"
#include "setting-properties.h"
#include "value-message.h"

static int get_name(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", config_of(userdata)->name);
}

static int get_chip(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", procamp_chip_name(config_of(userdata)->chip));
}

static int get_bus(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", config_of(userdata)->bus);
}

static int get_address(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "q", config_of(userdata)->address);
}

static int get_simulated(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", config_of(userdata)->simulated);
}

static int get_online(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "b", status_of(userdata)->online);
}

static bool online_changed(const Device *device, const Status *before) {
    return device->status.online != before->online;
}

static int get_problem(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", status_of(userdata)->problem.text);
}

static bool problem_changed(const Device *device, const Status *before) {
    return strcmp(device->status.problem.text, before->problem.text) != 0;
}

static int get_warnings(GETTER_ARGUMENTS) {
    return lines_append(reply, status_of(userdata)->warnings);
}

static bool warnings_changed(const Device *device, const Status *before) {
    return strcmp(device->status.warnings, before->warnings) != 0;
}

static int get_kernel_driver(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", status_of(userdata)->kernel_driver);
}

static bool kernel_driver_changed(const Device *device, const Status *before) {
    return strcmp(device->status.kernel_driver, before->kernel_driver) != 0;
}

static int get_standard(GETTER_ARGUMENTS) {
    return sd_bus_message_append(reply, "s", status_of(userdata)->standard);
}

static bool standard_changed(const Device *device, const Status *before) {
    return strcmp(device->status.standard, before->standard) != 0;
}

static int get_statistics(GETTER_ARGUMENTS) {
    Statistics s = port_statistics(((Device *)userdata)->port);
    /* Only a decoder has the last. */
    unsigned n = chip_is_encoder(config_of(userdata)->chip) ? 6 : 7;

    return sd_bus_message_append(reply, "a{st}", n, "transfers", s.transfers, "errors", s.errors, "repairs",
                                 s.repairs, "fields", s.fields, "missed_fields", s.missed_fields, "resets",
                                 s.resets, "lock_losses", s.lock_losses);
}

/* Where Saturation stands for the two colour scales, it is saved when both are. */
static bool is_saved(const Device *device, const Status *status, Setting setting) {
    const Values *saved = &status->saved;

    if (setting == PROCAMP_SATURATION && !setting_is_stored(device->config->chip, setting))
        return values_have(saved, PROCAMP_CB_SCALE) && values_have(saved, PROCAMP_CR_SCALE);
    return values_have(saved, setting);
}

static int get_saved(GETTER_ARGUMENTS) {
    const char *keys[SETTING_COUNT + 1] = {0};
    size_t n = 0;

    FOREACH_SETTING(setting)
        if (is_saved(userdata, status_of(userdata), setting))
            keys[n++] = setting_name(setting);
    return sd_bus_message_append_strv(reply, (char **)keys);
}

static int append_entry(sd_bus_message *reply, Setting setting, Value value) {
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_DICT_ENTRY, "sv");

    if (r < 0)
        return r;
    r = sd_bus_message_append(reply, "s", setting_name(setting));
    if (r < 0)
        return r;
    r = sd_bus_message_open_container(reply, SD_BUS_TYPE_VARIANT, setting_signature(setting));
    if (r < 0)
        return r;
    r = value_append(reply, setting, value);
    if (r < 0)
        return r;
    r = sd_bus_message_close_container(reply);
    if (r < 0)
        return r;
    return sd_bus_message_close_container(reply);
}

static int get_saved_values(GETTER_ARGUMENTS) {
    const Values *saved = &status_of(userdata)->saved;
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sv}");

    if (r < 0)
        return r;
    FOREACH_SETTING(setting) {
        if (!values_have(saved, setting))
            continue;
        r = append_entry(reply, setting, saved->of[setting]);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

static bool saved_changed(const Device *device, const Status *before) {
    FOREACH_SETTING(setting)
        if (is_saved(device, &device->status, setting) != is_saved(device, before, setting))
            return true;
    return false;
}

/* A value that was saved for another chip can be forgotten too. */
static int read_key(const Device *device, sd_bus_message *call, sd_bus_error *error) {
    const char *name;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    FOREACH_SETTING(setting)
        if (is_saved(device, &device->status, setting) && strcmp(setting_name(setting), name) == 0)
            return (int)setting;
    return call_find_setting(device, name, /* picture_only= */ false, error);
}

static int method_unset(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Request request = {.kind = REQUEST_UNSET};
    int r = sd_bus_message_enter_container(call, SD_BUS_TYPE_ARRAY, "s");

    if (r < 0)
        return r;
    while (sd_bus_message_at_end(call, false) == 0) {
        r = read_key(userdata, call, error);
        if (r < 0)
            return r;
        request.keys[r] = true;
    }
    return call_submit(userdata, &request, call, error);
}

static int method_adjust(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Request request = {.kind = REQUEST_ADJUST};
    int r = call_read_values(userdata, call, /* picture_only= */ true, &request.changes, error);

    if (r < 0)
        return r;
    r = call_check_amounts(&request.changes, error);
    if (r < 0)
        return r;
    return call_submit_fade(userdata, &request, call, error);
}

static int method_restart(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return call_submit(userdata, &(Request){.kind = REQUEST_RESTART}, call, error);
}

static int method_apply(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return call_apply(userdata, call, /* picture_only= */ false, error);
}

static int method_reapply(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return call_submit(userdata, &(Request){.kind = REQUEST_REAPPLY}, call, error);
}

static const sd_bus_vtable members[] = {
    CONSTANT_PROPERTY("Name", "s", get_name),
    CONSTANT_PROPERTY("Chip", "s", get_chip),
    CONSTANT_PROPERTY("Bus", "s", get_bus),
    CONSTANT_PROPERTY("Address", "q", get_address),
    CONSTANT_PROPERTY("Simulated", "b", get_simulated),
    CHANGING_PROPERTY("Online", "b", get_online),
    CHANGING_PROPERTY("Problem", "s", get_problem),
    CHANGING_PROPERTY("Warnings", "as", get_warnings),
    CHANGING_PROPERTY("KernelDriver", "s", get_kernel_driver),
    CHANGING_PROPERTY("Standard", "s", get_standard),
    SD_BUS_PROPERTY("Statistics", "a{st}", get_statistics, 0, 0),
    CHANGING_PROPERTY("Settings", "a{sa{sv}}", setting_get_descriptions),
    CHANGING_PROPERTY("Saved", "as", get_saved),
    SD_BUS_PROPERTY("SavedValues", "a{sv}", get_saved_values, 0, 0),
    SD_BUS_METHOD_WITH_ARGS("Apply", SD_BUS_ARGS("a{sv}", values, "u", fade_ms), SD_BUS_NO_RESULT,
                            method_apply, LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Adjust", SD_BUS_ARGS("a{sd}", deltas, "u", fade_ms),
                            SD_BUS_RESULT("a{sd}", values), method_adjust, LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Unset", SD_BUS_ARGS("as", keys), SD_BUS_NO_RESULT, method_unset, LEFT_TO_POLICY),
    SD_BUS_METHOD("Reapply", NULL, NULL, method_reapply, LEFT_TO_POLICY),
    SD_BUS_METHOD("Restart", NULL, NULL, method_restart, LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

static const ChangeTest change_tests[] = {
    {"Online", online_changed},     {"Problem", problem_changed},
    {"Warnings", warnings_changed}, {"KernelDriver", kernel_driver_changed},
    {"Standard", standard_changed}, {"Settings", setting_ranges_changed},
    {"Saved", saved_changed},       {0},
};

const Interface device_interface = {DEVICE_INTERFACE, NULL, members, change_tests};
