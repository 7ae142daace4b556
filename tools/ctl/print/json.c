/* SPDX-License-Identifier: MIT */
#include "json.h"

static unsigned json_depth;
static bool json_needs_comma;

static void quote(const char *text) {
    putchar('"');
    for (; *text; text++)
        if (*text == '"' || *text == '\\')
            printf("\\%c", *text);
        else if ((unsigned char)*text < 0x20 || *text == 0x7f)
            printf("\\u%04x", *text);
        else
            putchar(*text);
    putchar('"');
}

static void begin_value(const char *key) {
    if (json_needs_comma)
        putchar(',');
    if (key) {
        quote(key);
        putchar(':');
    }
    json_needs_comma = true;
}

void json_open(const char *key, char bracket) {
    begin_value(key);
    putchar(bracket);
    json_depth++;
    json_needs_comma = false;
}

void json_close(char bracket) {
    putchar(bracket);
    json_needs_comma = --json_depth > 0;
    if (json_depth == 0)
        putchar('\n');
}

void json_string(const char *key, const char *value) {
    begin_value(key);
    quote(value);
}

void json_number(const char *key, double value) {
    begin_value(key);
    if (isfinite(value))
        printf("%.15g", value);
    else
        fputs("null", stdout);
}

void json_bool(const char *key, bool value) {
    begin_value(key);
    fputs(value ? "true" : "false", stdout);
}

void json_value(const char *key, Value value) {
    switch (value.type) {
    case PROCAMP_TYPE_NUMBER:
        json_number(key, value.number);
        break;
    case PROCAMP_TYPE_SWITCH:
        json_bool(key, value.on);
        break;
    case PROCAMP_TYPE_CHOICE:
        json_string(key, value.choice);
        break;
    case PROCAMP_TYPE_COLOR:
        json_open(key, '[');
        for (size_t i = 0; i < COLOR_PARTS; i++)
            json_number(NULL, value.color[i]);
        json_close(']');
        break;
    default:
        begin_value(key);
        fputs("null", stdout);
    }
}

void json_property(const char *key, const Property *property) {
    if (property->texts) {
        json_open(key, '[');
        for (char **text = property->texts; *text; text++)
            json_string(NULL, *text);
        json_close(']');
    } else if (property->text)
        json_string(key, property->text);
    else
        json_value(key, property->value);
}

void json_chosen(const char *key, const Properties *properties, PropertyFilter *filter) {
    json_open(key, '{');
    FOREACH_LISTED(property, properties)
        if (property->chosen && filter(property))
            json_property(property->spec.name, property);
    json_close('}');
}
