/* SPDX-License-Identifier: MIT */
#include "calls.h"

#include <errno.h>
#include <string.h>

#include "call-gate.h"
#include "clock.h"
#include "text.h"
#include "value-message.h"

static const char *error_name(int r) {
    switch (r) {
    case -EINVAL:
    case -ERANGE:
        return SD_BUS_ERROR_INVALID_ARGS;
    case -ENOTSUP:
        return SD_BUS_ERROR_NOT_SUPPORTED;
    case -ENOSPC:
        return SD_BUS_ERROR_LIMITS_EXCEEDED;
    case -ENOMEM:
        return SD_BUS_ERROR_NO_MEMORY;
    case -ENODEV:
        return ERROR_OFFLINE;
    case -EBUSY:
        return ERROR_BUSY;
    case -ENOENT:
        return ERROR_NO_SUCH_PRESET;
    default:
        return ERROR_IO;
    }
}

int call_fail(sd_bus_error *error, int r, const Error *failure) {
    sd_bus_error_set(error, error_name(r), failure->text);
    return r;
}

static int append_numbers(sd_bus_message *reply, const Values *values) {
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sd}");

    if (r < 0)
        return r;
    FOREACH_SETTING(setting) {
        if (!values_have(values, setting))
            continue;
        r = sd_bus_message_append(reply, "{sd}", setting_name(setting), values->of[setting].number);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

/* Picture.Adjust has one control, and answers with its value alone. */
static int reply_to_adjust(sd_bus_message *call, const Values *values) {
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    int r;

    FOREACH_SETTING(setting)
        if (values_have(values, setting) && sd_bus_message_is_method_call(call, PICTURE_INTERFACE, NULL))
            return sd_bus_reply_method_return(call, "d", values->of[setting].number);

    r = sd_bus_message_new_method_return(call, &reply);
    if (r < 0)
        return r;
    r = append_numbers(reply, values);
    if (r < 0)
        return r;
    return sd_bus_send(NULL, reply, NULL);
}

/* A reply that cannot be sent has nobody left to hear of it. */
static void send_reply(Request *request) {
    sd_bus_message *call = request->caller;

    if (request->result < 0)
        sd_bus_reply_method_errorf(call, error_name(request->result), "%s", request->error.text);
    else if (request->kind == REQUEST_ADJUST)
        reply_to_adjust(call, &request->changes);
    else
        sd_bus_reply_method_return(call, NULL);
    call_gate_end(call);
}

int call_submit(Device *device, Request *request, sd_bus_message *call, sd_bus_error *error) {
    Error failure;
    int r = call_gate_begin(call);

    if (r < 0)
        return r;
    request->done = send_reply;
    request->caller = call;
    r = device_submit(device, request, &failure);
    if (r < 0) {
        call_gate_end(call);
        return call_fail(error, r, &failure);
    }
    return 1;
}

int call_submit_fade(Device *device, Request *request, sd_bus_message *call, sd_bus_error *error) {
    uint32_t fade_ms;
    int r = sd_bus_message_read(call, "u", &fade_ms);

    if (r < 0)
        return r;
    if (fade_ms > FADE_MS_MAX)
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "fade_ms %u is outside the range 0 to %d",
                                 fade_ms, FADE_MS_MAX);
    request->fade_us = fade_ms * MSEC;
    return call_submit(device, request, call, error);
}

static bool is_offered(const Device *device, Setting setting, bool picture_only) {
    return device_config_offers(device->config, setting) &&
           (!picture_only || procamp_control_is_picture(setting));
}

int call_find_setting(const Device *device, const char *name, bool picture_only, sd_bus_error *error) {
    char known[500] = "";
    Error failure;

    FOREACH_SETTING(setting)
        if (strcmp(setting_name(setting), name) == 0 && is_offered(device, setting, picture_only))
            return (int)setting;

    FOREACH_SETTING(setting)
        if (is_offered(device, setting, picture_only))
            text_append(known, sizeof(known), ", ", "%s", setting_name(setting));
    error_format(&failure, "%s has no %s \"%.64s\". It has: %s", device->config->name,
                 picture_only ? "control" : "setting", name, known);
    return call_fail(error, -EINVAL, &failure);
}

int call_read_setting(const Device *device, sd_bus_message *call, bool picture_only, sd_bus_error *error) {
    const char *name;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    return call_find_setting(device, name, picture_only, error);
}

static int read_entry(const Device *device, sd_bus_message *call, bool picture_only, Values *changes,
                      sd_bus_error *error) {
    Setting setting;
    int r = sd_bus_message_enter_container(call, SD_BUS_TYPE_DICT_ENTRY, NULL);

    if (r < 0)
        return r;
    r = call_read_setting(device, call, picture_only, error);
    if (r < 0)
        return r;
    setting = (Setting)r;
    r = value_read(call, setting_name(setting), setting, &changes->of[setting], error);
    if (r < 0)
        return r;
    return sd_bus_message_exit_container(call);
}

int call_read_values(const Device *device, sd_bus_message *call, bool picture_only, Values *values,
                     sd_bus_error *error) {
    int r = sd_bus_message_enter_container(call, SD_BUS_TYPE_ARRAY, NULL);

    if (r < 0)
        return r;
    while (sd_bus_message_at_end(call, false) == 0) {
        r = read_entry(device, call, picture_only, values, error);
        if (r < 0)
            return r;
    }
    return sd_bus_message_exit_container(call);
}

int call_check_amounts(const Values *amounts, sd_bus_error *error) {
    FOREACH_SETTING(setting)
        if (values_have(amounts, setting) && !isfinite(amounts->of[setting].number))
            return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "delta %g is not a finite number",
                                     amounts->of[setting].number);
    return 0;
}

int call_apply(Device *device, sd_bus_message *call, bool picture_only, sd_bus_error *error) {
    Request request = {.kind = REQUEST_SET};
    int r = call_read_values(device, call, picture_only, &request.changes, error);

    if (r < 0)
        return r;
    return call_submit_fade(device, &request, call, error);
}
