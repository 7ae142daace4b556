/* SPDX-License-Identifier: MIT */
/* io.procamp1.Picture, apart from its settings. */
#include <string.h>

#include "calls.h"
#include "setting-properties.h"
#include "text.h"
#include "value-message.h"

static int get_controls(GETTER_ARGUMENTS) {
    const Device *device = userdata;
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{s(dddds)}");

    if (r < 0)
        return r;
    FOREACH_CONTROL(control) {
        Range range = device->status.ranges[control];

        if (!setting_is_property_of(device, control, PICTURE_INTERFACE))
            continue;
        r = sd_bus_message_append(reply, "{s(dddds)}", setting_name(control), range.minimum, range.maximum,
                                  range.step, device_default(device, control).number,
                                  procamp_control_unit(control));
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

static int method_apply(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return call_apply(userdata, call, /* picture_only= */ true, error);
}

static int method_adjust(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Request request = {.kind = REQUEST_ADJUST};
    int r, control = call_read_setting(userdata, call, /* picture_only= */ true, error);
    double delta;

    if (control < 0)
        return control;
    r = number_read(call, "delta", &delta, error);
    if (r < 0)
        return r;
    request.changes.of[control] = value_of_number(delta);
    r = call_check_amounts(&request.changes, error);
    if (r < 0)
        return r;
    return call_submit(userdata, &request, call, error);
}

static int method_reset(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    return call_submit(userdata, &(Request){.kind = REQUEST_RESET}, call, error);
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

static const sd_bus_vtable members[] = {
    CHANGING_PROPERTY("Controls", "a{s(dddds)}", get_controls),
    SD_BUS_METHOD_WITH_ARGS("Apply", SD_BUS_ARGS("a{sd}", values, "u", fade_ms), SD_BUS_NO_RESULT,
                            method_apply, LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Adjust", SD_BUS_ARGS("s", control, "d", delta), SD_BUS_RESULT("d", value),
                            method_adjust, LEFT_TO_POLICY),
    SD_BUS_METHOD("Reset", NULL, NULL, method_reset, LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

static const ChangeTest change_tests[] = {{"Controls", setting_ranges_changed}, {0}};

const Interface picture_interface = {PICTURE_INTERFACE, NULL, members, change_tests};
