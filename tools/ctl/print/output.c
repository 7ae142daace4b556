/* SPDX-License-Identifier: MIT */
#include "output.h"

#include <string.h>

#include "names.h"
#include "text.h"

#define SAME_START 3
#define NAME_WIDTH_MIN 15
#define VALUE_WIDTH_MIN 8

bool output_is_terminal(void) {
    return isatty(STDOUT_FILENO) && strcmp(getenv("TERM") ?: "dumb", "dumb") != 0;
}

bool output_takes_utf8(void) {
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};

    for (size_t i = 0; i < ELEMENTSOF(variables); i++) {
        const char *locale = getenv(variables[i]);

        if (locale && *locale)
            return strcasestr(locale, "utf");
    }
    return false;
}

SpeltName spell_name(const char *name) {
    SpeltName spelt;

    name_to_snake_case(name, spelt.text, sizeof(spelt.text));
    for (char *underscore; (underscore = strchr(spelt.text, '_'));)
        *underscore = '-';
    return spelt;
}

bool alias_is_only_a_spelling(const char *alias, const char *spelt_name) {
    return strncmp(alias, spelt_name, SAME_START) == 0;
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

static const char *switch_word(const Property *property, bool on) {
    if (property->is_setting)
        return on ? "on" : "off";
    return on ? "true" : "false";
}

ValueText format_value(const Property *property, Value value, int digits) {
    ValueText out = {"unknown"};

    if (value.type == PROCAMP_TYPE_NUMBER && property->spec.is_whole)
        snprintf(out.text, sizeof(out.text), "%.0f", value.number);
    else if (value.type == PROCAMP_TYPE_NUMBER && !isnan(value.number))
        snprintf(out.text, sizeof(out.text), "%.*g", digits, value.number);
    else if (value.type == PROCAMP_TYPE_SWITCH)
        snprintf(out.text, sizeof(out.text), "%s", switch_word(property, value.on));
    else if (value.type == PROCAMP_TYPE_CHOICE)
        snprintf(out.text, sizeof(out.text), "%s", value.choice);
    else if (value.type == PROCAMP_TYPE_COLOR)
        snprintf(out.text, sizeof(out.text), "%u,%u,%u", value.color[0], value.color[1], value.color[2]);
    text_make_printable(out.text);
    return out;
}

/* In characters, not bytes. */
static int text_width(const char *text) {
    int width = 0;

    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

void widen(int *width, const char *text) {
    *width = MAX(*width, text_width(text));
}

void print_right_aligned(int width, const char *text) {
    printf("%*s%s", MAX(width - text_width(text), 0), "", text);
}

void print_value(const char *style, const Property *property, int digits, const char *separator) {
    if (property->texts) {
        for (char **text = property->texts; *text; text++) {
            if (text != property->texts)
                fputs(separator, stdout);
            print_text(style, *text);
        }
    } else if (property->text)
        print_text(style, property->text);
    else
        print_text(style, format_value(property, property->value, digits).text);
}

static int printed_length(const Property *property) {
    int length = 0;

    if (property->text)
        return (int)strlen(property->text);
    if (!property->texts)
        return (int)strlen(format_value(property, property->value, TABLE_DIGITS).text);
    for (char **text = property->texts; *text; text++)
        length += (int)strlen(*text) + (text == property->texts ? 0 : 2);
    return length;
}

/* Long texts and lists run past the column rather than widen it. */
void print_chosen(const Properties *properties) {
    int name_width = NAME_WIDTH_MIN, value_width = VALUE_WIDTH_MIN;

    FOREACH_LISTED(property, properties) {
        if (!property->chosen)
            continue;
        widen(&name_width, property->spec.name);
        if (property->value.type != PROCAMP_TYPE_NUMBER)
            widen(&value_width, format_value(property, property->value, TABLE_DIGITS).text);
    }
    FOREACH_LISTED(property, properties) {
        int padding = value_width - printed_length(property);

        if (!property->chosen)
            continue;
        printf("%-*s %*s", name_width, property->spec.name, MAX(padding, 0), "");
        print_value(NULL, property, TABLE_DIGITS, ", ");
        if (*property->spec.unit && value_is_set(property->value))
            printf(" %s", property->spec.unit);
        putchar('\n');
    }
}
