/* SPDX-License-Identifier: MIT */
#include "document-write.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "text.h"

#define INDENT 2

/* With no more digits than it takes to read the same number back. */
static void write_number(double number, FILE *stream) {
    char text[32];

    /* libconfig has no word for it. */
    if (isinf(number)) {
        fputs(number < 0 ? "-1e999" : "1e999", stream);
        return;
    }
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof(text), "%.*g", digits, number);
        if (strtod(text, NULL) == number)
            break;
    }
    fprintf(stream, "%s%s", text, strpbrk(text, ".e") ? "" : ".0");
}

static void write_string(const char *text, FILE *stream) {
    static const char special[] = "\"\\\n\r\t\f", escapes[] = "\"\\nrtf";
    bool is_utf8 = text_is_utf8(text);

    fputc('"', stream);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        const char *found = strchr(special, *at);

        if (found)
            fprintf(stream, "\\%c", escapes[found - special]);
        else if (*at < ' ' || *at == 0x7f || (*at > 0x7f && !is_utf8))
            fprintf(stream, "\\x%02X", *at);
        else
            fputc(*at, stream);
    }
    fputc('"', stream);
}

static void write_value(const Node *node, int indent, FILE *stream);

static void write_members(const Node *group, int indent, FILE *stream) {
    const Node *member;

    FOREACH_MEMBER(member, group) {
        fprintf(stream, "%*s%s = ", indent, "", config_setting_name(member));
        write_value(member, indent, stream);
        fputs(";\n", stream);
    }
}

static void write_list(const Node *list, int indent, FILE *stream) {
    const Node *item;

    fputc('(', stream);
    FOREACH_MEMBER(item, list) {
        fprintf(stream, "%s\n%*s", item_index > 0 ? "," : "", indent + INDENT, "");
        write_value(item, indent + INDENT, stream);
    }
    fprintf(stream, "\n%*s)", indent, "");
}

static void write_array(const Node *array, FILE *stream) {
    const Node *item;

    fputc('[', stream);
    FOREACH_MEMBER(item, array) {
        fputs(item_index > 0 ? ", " : " ", stream);
        write_value(item, 0, stream);
    }
    fputs(" ]", stream);
}

static void write_value(const Node *node, int indent, FILE *stream) {
    switch (config_setting_type(node)) {
    case CONFIG_TYPE_GROUP:
        fputs("{\n", stream);
        write_members(node, indent + INDENT, stream);
        fprintf(stream, "%*s}", indent, "");
        break;
    case CONFIG_TYPE_LIST:
        write_list(node, indent, stream);
        break;
    case CONFIG_TYPE_ARRAY:
        write_array(node, stream);
        break;
    case CONFIG_TYPE_STRING:
        write_string(config_setting_get_string(node) ?: "", stream);
        break;
    case CONFIG_TYPE_FLOAT:
        write_number(config_setting_get_float(node), stream);
        break;
    case CONFIG_TYPE_BOOL:
        fputs(config_setting_get_bool(node) ? "true" : "false", stream);
        break;
    case CONFIG_TYPE_INT64:
        fprintf(stream, "%lldL", config_setting_get_int64(node));
        break;
    default:
        fprintf(stream, "%lld", config_setting_get_int64(node));
    }
}

void document_write(const Node *root, FILE *stream) {
    write_members(root, 0, stream);
}
