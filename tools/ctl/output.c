/* SPDX-License-Identifier: MIT */
#include "output.h"

#include <math.h>
#include <string.h>

#include "text.h"

static unsigned json_depth;
static bool json_needs_comma;

bool output_is_terminal(void) {
    return isatty(STDOUT_FILENO) && strcmp(getenv("TERM") ?: "dumb", "dumb") != 0;
}

void print_text(const char *style, const char *text) {
    _cleanup_free_ char *printable = strdup(text);

    if (!printable)
        return;
    text_make_printable(printable);
    if (style && output_is_terminal() && !*(getenv("NO_COLOR") ?: ""))
        printf("\033[%sm%s\033[0m", style, printable);
    else
        fputs(printable, stdout);
}

void print_controls(const Controls *controls, bool as_json) {
    if (as_json) {
        json_controls(NULL, controls);
        return;
    }
    FOREACH_LISTED(control, controls)
        if (control->chosen && isnan(control->value))
            printf("%-15s %8s\n", control->name, "unknown");
        else if (control->chosen)
            printf("%-15s %8.4g%s%s\n", control->name, control->value, *control->unit ? " " : "",
                   control->unit);
}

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

void json_controls(const char *key, const Controls *controls) {
    json_open(key, '{');
    FOREACH_LISTED(control, controls)
        if (control->chosen)
            json_number(control->name, control->value);
    json_close('}');
}
