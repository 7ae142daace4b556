/* SPDX-License-Identifier: MIT */
/* io.procamp1.Picture. Its properties are whatever controls the chip's table has. */
#include <errno.h>
#include <string.h>

#include "interface.h"
#include "text.h"

static int find_control(const Device *device, const char *name) {
    FOREACH_CONTROL(control)
        if (strcmp(procamp_control_name(control), name) == 0 && device_has_picture_control(device, control))
            return (int)control;
    return -ENOENT;
}

static int read_control_name(const Device *device, sd_bus_message *call, sd_bus_error *error) {
    char known[256] = "";
    const char *name;
    Error failure;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    r = find_control(device, name);
    if (r >= 0)
        return r;
    FOREACH_CONTROL(control)
        if (device_has_picture_control(device, control))
            text_append(known, sizeof(known), ", ", "%s", procamp_control_name(control));
    error_format(&failure, "%s has no control \"%.64s\". It has: %s", device->config->name, name, known);
    return sd_bus_error_set(error, SD_BUS_ERROR_INVALID_ARGS, failure.text);
}

static int get_control(GETTER_ARGUMENTS) {
    return sd_bus_message_append_basic(reply, 'd',
                                       &status_of(userdata)->values[find_control(userdata, property)]);
}

static double default_of(const Device *device, procamp_control control) {
    const Settings *defaults = &device->config->defaults;
    Range range = device->status.ranges[control];

    return settings_has(defaults, control) ? fmin(defaults->value[control], range.maximum) : range.neutral;
}

static int get_controls(GETTER_ARGUMENTS) {
    const Device *device = userdata;
    int r = sd_bus_message_open_container(reply, 'a', "{s(dddds)}");

    FOREACH_CONTROL(control) {
        Range range = device->status.ranges[control];
        double preset =
            control_is_stored(device->config->chip, control)
                ? default_of(device, control)
                : (default_of(device, PROCAMP_CB_SCALE) + default_of(device, PROCAMP_CR_SCALE)) / 2;

        if (r >= 0 && device_has_picture_control(device, control))
            r = sd_bus_message_append(reply, "{s(dddds)}", procamp_control_name(control), range.minimum,
                                      range.maximum, range.step, preset, procamp_control_unit(control));
    }
    return r < 0 ? r : sd_bus_message_close_container(reply);
}

static int read_entry(const Device *device, sd_bus_message *call, Settings *changes, sd_bus_error *error) {
    int r = sd_bus_message_enter_container(call, 'e', NULL);
    int control = r < 0 ? r : read_control_name(device, call, error);

    if (control < 0)
        return control;
    r = read_number_setting(device, (unsigned)control, call, changes, error);
    return r < 0 ? r : sd_bus_message_exit_container(call);
}

static int method_apply(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    int r = sd_bus_message_enter_container(call, 'a', NULL);
    Request request = {.kind = REQUEST_SET};

    settings_clear(&request.changes);
    while (r >= 0 && sd_bus_message_at_end(call, false) == 0)
        r = read_entry(userdata, call, &request.changes, error);
    if (r >= 0)
        r = sd_bus_message_exit_container(call);
    return r < 0 ? r : submit_fade(userdata, &request, call, error);
}

static int method_adjust(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Request request = {.kind = REQUEST_ADJUST};
    int r = read_control_name(userdata, call, error);

    if (r < 0)
        return r;
    request.control = (procamp_control)r;
    r = read_number(call, "delta", &request.amount, error);
    if (r < 0)
        return r;
    if (!isfinite(request.amount))
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "delta %g is not a finite number",
                                 request.amount);
    return device_submit(userdata, &request, call, error);
}

static int method_reset(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return device_submit(userdata, &(Request){.kind = REQUEST_RESET}, call, error);
}

int picture_take_loose_call(Device *device, sd_bus_message *call, sd_bus_error *error) {
    const char *signature = sd_bus_message_get_signature(call, true);

    if (sd_bus_message_is_method_call(call, PICTURE_INTERFACE, "Apply") && text_after(signature, "a{s") &&
        strcmp(signature + strlen("a{sd"), "}u") == 0)
        return method_apply(call, device, error);
    if (sd_bus_message_is_method_call(call, PICTURE_INTERFACE, "Adjust") && *signature == 's' &&
        strlen(signature) == 2)
        return method_adjust(call, device, error);
    return 0;
}

static int read_set(const Device *device, const char *property, sd_bus_message *call, Settings *changes,
                    sd_bus_error *error) {
    int control = find_control(device, property);

    return control < 0 ? 0 : read_number_setting(device, (unsigned)control, call, changes, error);
}

static void list_changes(const Device *device, const Status *before, Changes *changes) {
    bool ranges_changed = false;

    FOREACH_CONTROL(control)
        if (device_has_picture_control(device, control)) {
            const Range *now = &device->status.ranges[control], *then = &before->ranges[control];

            note_setting(changes, device, before, control);
            ranges_changed |= now->minimum != then->minimum || now->maximum != then->maximum;
        }
    note_change(changes, "Controls", ranges_changed);
}

static const sd_bus_vtable *build_vtable(Device *device) {
    static const sd_bus_vtable start = SD_BUS_VTABLE_START(0);
    static const sd_bus_vtable rest[] = {
        CHANGING_PROPERTY("Controls", "a{s(dddds)}", get_controls),
        SD_BUS_METHOD_WITH_ARGS("Apply", SD_BUS_ARGS("a{sd}", values, "u", fade_ms), SD_BUS_NO_RESULT,
                                method_apply, LEFT_TO_POLICY),
        SD_BUS_METHOD_WITH_ARGS("Adjust", SD_BUS_ARGS("s", control, "d", delta), SD_BUS_RESULT("d", value),
                                method_adjust, LEFT_TO_POLICY),
        SD_BUS_METHOD("Reset", NULL, NULL, method_reset, LEFT_TO_POLICY),
        SD_BUS_VTABLE_END,
    };
    sd_bus_vtable *next = calloc(1 + PROCAMP_CONTROL_COUNT + ELEMENTSOF(rest), sizeof(*next));

    if (!next)
        return NULL;
    device->picture_vtable = next;
    *next++ = start;
    FOREACH_CONTROL(control)
        if (device_has_picture_control(device, control))
            *next++ = (sd_bus_vtable)WRITABLE_PROPERTY(procamp_control_name(control), "d", get_control);
    memcpy(next, rest, sizeof(rest));
    return device->picture_vtable;
}

const Interface picture_interface = {
    .name = PICTURE_INTERFACE,
    .build_vtable = build_vtable,
    .list_changes = list_changes,
    .read_set = read_set,
};
