/* SPDX-License-Identifier: MIT */
#include "value-message.h"

#include <string.h>

#define NUMBER_TYPES "ynqiuxtd"

const char *setting_signature(Setting setting) {
    switch (setting_type(setting)) {
    case PROCAMP_TYPE_SWITCH:
        return "b";
    case PROCAMP_TYPE_CHOICE:
        return "s";
    case PROCAMP_TYPE_COLOR:
        return "(yyy)";
    default:
        return procamp_setting_row(setting)->is_byte ? "y" : "d";
    }
}

int value_append(sd_bus_message *message, Setting setting, Value value) {
    switch (*setting_signature(setting)) {
    case 'b':
        return sd_bus_message_append(message, "b", value.on);
    case 's':
        return sd_bus_message_append(message, "s", value.choice);
    case 'y':
        return sd_bus_message_append(message, "y", (int)value.number);
    case 'd':
        return sd_bus_message_append_basic(message, 'd', &value.number);
    default:
        return sd_bus_message_append(message, "(yyy)", value.color[0], value.color[1], value.color[2]);
    }
}

int lines_append(sd_bus_message *message, const char *text) {
    int r = sd_bus_message_open_container(message, SD_BUS_TYPE_ARRAY, "s");

    if (r < 0)
        return r;
    while (*text) {
        int length = (int)strcspn(text, "\n");
        Error line;

        error_format(&line, "%.*s", length, text);
        r = sd_bus_message_append(message, "s", line.text);
        if (r < 0)
            return r;
        text += length + (text[length] == '\n');
    }
    return sd_bus_message_close_container(message);
}

static int read_basic_number(sd_bus_message *message, char type, double *ret_number) {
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
    int r = sd_bus_message_read_basic(message, type, &v);
    const double by_type[] = {v.y, v.n, v.q, v.i, v.u, (double)v.x, (double)v.t, v.d};

    if (r < 0)
        return r;
    *ret_number = by_type[strchr(NUMBER_TYPES, type) - NUMBER_TYPES];
    return 0;
}

int number_read(sd_bus_message *message, const char *name, double *ret_number, sd_bus_error *error) {
    char given[2] = "";
    const char *contents;
    int r = sd_bus_message_peek_type(message, given, &contents);
    bool in_variant = given[0] == SD_BUS_TYPE_VARIANT;
    const char *type = in_variant ? contents : given;

    if (r < 0)
        return r;
    if (strlen(type) != 1 || !strchr(NUMBER_TYPES, *type))
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "%s takes a number, not type \"%s\"", name,
                                 type);
    if (!in_variant)
        return read_basic_number(message, *type, ret_number);

    given[0] = *type;
    r = sd_bus_message_enter_container(message, SD_BUS_TYPE_VARIANT, given);
    if (r < 0)
        return r;
    r = read_basic_number(message, given[0], ret_number);
    if (r < 0)
        return r;
    return sd_bus_message_exit_container(message);
}

static int read_variant(sd_bus_message *message, Setting setting, Value *ret_value) {
    uint8_t *color = ret_value->color;
    const char *choice = "";
    int on = 0, r;

    switch (setting_type(setting)) {
    case PROCAMP_TYPE_SWITCH:
        r = sd_bus_message_read(message, "v", "b", &on);
        *ret_value = value_of_switch(on);
        return r;
    case PROCAMP_TYPE_CHOICE:
        r = sd_bus_message_read(message, "v", "s", &choice);
        *ret_value = value_of_choice(choice);
        return r;
    default:
        return sd_bus_message_read(message, "v", "(yyy)", &color[0], &color[1], &color[2]);
    }
}

int value_read(sd_bus_message *message, const char *name, Setting setting, Value *ret_value,
               sd_bus_error *error) {
    const char *signature = setting_signature(setting), *given;
    int r;

    *ret_value = (Value){.type = setting_type(setting)};
    if (ret_value->type == PROCAMP_TYPE_NUMBER)
        return number_read(message, name, &ret_value->number, error);

    r = sd_bus_message_peek_type(message, NULL, &given);
    if (r < 0)
        return r;
    if (strcmp(given, signature) != 0)
        return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, "%s takes type \"%s\", not \"%s\"", name,
                                 signature, given);
    return read_variant(message, setting, ret_value);
}
