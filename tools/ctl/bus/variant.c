/* SPDX-License-Identifier: MIT */
#include "variant.h"

#include <string.h>

#define NUMBER_TYPES "ynqiuxtd"

typedef int ContentReader(sd_bus_message *message, Property *property);

static int read_number(sd_bus_message *message, Property *property) {
    union {
        uint8_t y;
        int16_t n;
        uint16_t q;
        int32_t i;
        uint32_t u;
        int64_t x;
        uint64_t t;
        double d;
    } as = {.t = 0};
    char type = *sd_bus_message_get_signature(message, false);
    int r = sd_bus_message_read_basic(message, type, &as);
    /* In the order of NUMBER_TYPES. */
    const double numbers[] = {as.y, as.n, as.q, as.i, as.u, (double)as.x, (double)as.t, as.d};

    if (r < 0)
        return r;
    property->value = value_of_number(numbers[strcspn(NUMBER_TYPES, (char[]){type, '\0'})]);
    property->spec.is_whole = type != 'd';
    return 0;
}

static int read_switch(sd_bus_message *message, Property *property) {
    int on, r = sd_bus_message_read(message, "b", &on);

    if (r < 0)
        return r;
    property->value = value_of_switch(on);
    return 0;
}

static int read_string(sd_bus_message *message, Property *property) {
    const char *text;
    int r = sd_bus_message_read(message, "s", &text);

    if (r < 0)
        return r;
    if (property->is_setting)
        property->value = value_of_choice(text);
    else
        property->text = text;
    return 0;
}

static int read_strings(sd_bus_message *message, Property *property) {
    int r;

    property_done(property);
    r = sd_bus_message_read_strv(message, &property->texts);
    if (r < 0)
        return r;
    /* sd-bus gives NULL for an empty array. */
    if (!property->texts)
        property->texts = calloc(1, sizeof(*property->texts));
    return property->texts ? 0 : -ENOMEM;
}

static int read_color(sd_bus_message *message, Property *property) {
    uint8_t *color = property->value.color;

    property->value.type = PROCAMP_TYPE_COLOR;
    return sd_bus_message_read(message, "(yyy)", &color[0], &color[1], &color[2]);
}

static ContentReader *reader_for(const char *signature) {
    if (strlen(signature) == 1 && strchr(NUMBER_TYPES, *signature))
        return read_number;
    if (strcmp(signature, "b") == 0)
        return read_switch;
    if (strcmp(signature, "s") == 0)
        return read_string;
    if (strcmp(signature, "as") == 0)
        return read_strings;
    if (strcmp(signature, "(yyy)") == 0)
        return read_color;
    return NULL;
}

int variant_read(sd_bus_message *message, Property *property) {
    const char *signature = NULL;
    ContentReader *read_content;
    int r = sd_bus_message_peek_type(message, NULL, &signature);

    if (r < 0)
        return r;
    if (!signature)
        return -EBADMSG;
    read_content = reader_for(signature);
    if (!read_content) {
        r = sd_bus_message_skip(message, "v");
        return MIN(r, 0);
    }

    r = sd_bus_message_enter_container(message, 'v', signature);
    if (r < 0)
        return r;
    r = read_content(message, property);
    if (r < 0)
        return r;
    r = sd_bus_message_exit_container(message);
    return r < 0 ? r : 1;
}

int variant_append_entry(sd_bus_message *message, const char *key, Value value) {
    switch (value.type) {
    case PROCAMP_TYPE_NUMBER:
        return sd_bus_message_append(message, "{sv}", key, "d", value.number);
    case PROCAMP_TYPE_SWITCH:
        return sd_bus_message_append(message, "{sv}", key, "b", value.on);
    case PROCAMP_TYPE_CHOICE:
        return sd_bus_message_append(message, "{sv}", key, "s", value.choice);
    case PROCAMP_TYPE_COLOR:
        return sd_bus_message_append(message, "{sv}", key, "(yyy)", value.color[0], value.color[1],
                                     value.color[2]);
    default:
        return -EINVAL;
    }
}
