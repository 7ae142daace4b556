/* SPDX-License-Identifier: MIT */
#include "interface.h"

#include <errno.h>
#include <string.h>

#include "clock.h"

#define NUMBER_TYPES "ynqiuxtd"

bool chip_detects_luma(const procamp_chip *chip) {
    return procamp_chip_luma_register(chip) >= 0;
}

bool device_has_picture_control(const Device *device, procamp_control control) {
    return procamp_control_is_picture(control) && procamp_chip_has(device->config->chip, control);
}

int property_set_elsewhere(GETTER_ARGUMENTS) {
    return -EOPNOTSUPP;
}

static int read_basic_number(sd_bus_message *call, char type, double *ret_value) {
    union {
        uint8_t y;
        int16_t n;
        uint16_t q;
        int32_t i;
        uint32_t u;
        int64_t x;
        uint64_t t;
        double d;
    } v = {0};
    int r = sd_bus_message_read_basic(call, type, &v);
    const double values[] = {v.y, v.n, v.q, v.i, v.u, (double)v.x, (double)v.t, v.d};

    if (r >= 0)
        *ret_value = values[strchr(NUMBER_TYPES, type) - NUMBER_TYPES];
    return r;
}

int read_number(sd_bus_message *call, const char *name, double *ret_value, sd_bus_error *error) {
    char given[2] = "";
    const char *contents;
    int r = sd_bus_message_peek_type(call, given, &contents);
    bool in_variant = given[0] == SD_BUS_TYPE_VARIANT;
    const char *type = in_variant ? contents : given;

    if (r < 0)
        return r;
    if (strlen(type) != 1 || !strchr(NUMBER_TYPES, *type))
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "%s takes a number, not type \"%s\"", name,
                                 type);
    if (!in_variant)
        return read_basic_number(call, *type, ret_value);

    given[0] = *type;
    r = sd_bus_message_enter_container(call, SD_BUS_TYPE_VARIANT, given);
    if (r >= 0)
        r = read_basic_number(call, given[0], ret_value);
    return r < 0 ? r : sd_bus_message_exit_container(call);
}

int read_variant(sd_bus_message *call, const char *name, const char *signature, sd_bus_error *error, ...) {
    const char *contents;
    va_list args;
    int r = sd_bus_message_peek_type(call, NULL, &contents);

    if (r < 0)
        return r;
    if (strcmp(contents, signature) != 0)
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "%s takes type \"%s\", not \"%s\"", name,
                                 signature, contents);
    r = sd_bus_message_enter_container(call, SD_BUS_TYPE_VARIANT, signature);
    if (r < 0)
        return r;
    va_start(args, error);
    r = sd_bus_message_readv(call, signature, args);
    va_end(args);
    return r;
}

int change_setting(const Device *device, unsigned setting, double value, Settings *changes,
                   sd_bus_error *error) {
    Error failure;

    if (setting_check(setting, device->status.ranges[setting], value, &failure) < 0)
        return sd_bus_error_set(error, SD_BUS_ERROR_INVALID_ARGS, failure.text);
    changes->value[setting] = value;
    return 1;
}

int read_number_setting(const Device *device, unsigned setting, sd_bus_message *call, Settings *changes,
                        sd_bus_error *error) {
    double value = NAN;
    int r = read_number(call, setting_name(setting), &value, error);

    return r < 0 ? r : change_setting(device, setting, value, changes, error);
}

int read_bool_setting(const Device *device, unsigned setting, sd_bus_message *call, Settings *changes,
                      sd_bus_error *error) {
    int value = 0, r = read_variant(call, setting_name(setting), "b", error, &value);

    return r < 0 ? r : change_setting(device, setting, value, changes, error);
}

int submit_fade(Device *device, Request *request, sd_bus_message *call, sd_bus_error *error) {
    uint32_t fade_ms;
    int r = sd_bus_message_read(call, "u", &fade_ms);

    if (r < 0)
        return r;
    if (fade_ms > FADE_MS_MAX)
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "fade_ms %u is outside the range 0 to %d",
                                 fade_ms, FADE_MS_MAX);
    request->fade_us = fade_ms * MSEC;
    return device_submit(device, request, call, error);
}
