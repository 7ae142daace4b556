/* SPDX-License-Identifier: MIT */
#include "export-file.h"

#include <ctype.h>
#include <string.h>

#include "names.h"
#include "text.h"

typedef struct Parser {
    ExportFile *file;
    Section *section; /* NULL before the first heading */
    unsigned line;
    Error *error;
} Parser;

void export_print_preset_heading(const char *name) {
    fputs("\n[preset \"", stdout);
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        /* The second range of control characters takes two bytes in UTF-8. */
        if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] <= 0x9f)
            printf("\\xc2\\x%02x", *++c);
        else if (iscntrl(*c))
            printf("\\x%02x", *c);
        else if (*c == '"' || *c == '\\')
            printf("\\%c", *c);
        else
            putchar(*c);
    }
    puts("\"]");
}

/* Text that was pasted from a page may be indented with no-break spaces. */
static char *skip_blanks(char *text) {
    for (;;) {
        char ascii = *text;
        size_t length = text_lookalike(text, &ascii);

        if (!isspace((unsigned char)ascii))
            return text;
        text += MAX(length, 1);
    }
}

static bool is_empty_or_comment(char *text) {
    text = skip_blanks(text);
    return !*text || *text == '#' || *text == ';';
}

/* `text` follows a backslash. Returns the length of the escape, or 0 for a bad one. */
static size_t read_escape(const char *text, char *ret_byte) {
    unsigned long byte;

    if (*text == '"' || *text == '\\') {
        *ret_byte = *text;
        return 1;
    }
    if (*text != 'x' || !isxdigit((unsigned char)text[1]) || !isxdigit((unsigned char)text[2]))
        return 0;
    byte = strtoul((char[]){text[1], text[2], '\0'}, NULL, 16);
    *ret_byte = (char)byte;
    return byte == 0 ? 0 : 3;
}

/* Reads `"name"]` into a zeroed buffer. */
static int read_preset_name(char *text, char name[PRESET_NAME_MAX + 1], Error *error) {
    static const char form[] = "a preset starts with [preset \"NAME\"], in straight quotes";
    size_t length = 0;

    if (*text++ != '"')
        return error_set(error, BAD_USAGE, "%s", form);
    for (; *text && *text != '"'; text++, length++) {
        size_t escaped;

        if (length == PRESET_NAME_MAX)
            return error_set(error, BAD_USAGE, "a preset's name takes at most %d bytes", PRESET_NAME_MAX);
        name[length] = *text;
        if (*text != '\\')
            continue;
        escaped = read_escape(text + 1, &name[length]);
        if (escaped == 0)
            return error_set(error, BAD_USAGE, "write a backslash in a preset's name as \\\\");
        text += escaped;
    }
    if (*text == '"')
        text = skip_blanks(text + 1);
    if (length == 0 || *text != ']' || !is_empty_or_comment(text + 1))
        return error_set(error, BAD_USAGE, "%s", form);
    if (!text_is_utf8(name))
        return error_set(error, BAD_USAGE, "the preset's name is not UTF-8. Save the file as UTF-8");
    return 0;
}

static int begin_preset(Parser *parser, char *text) {
    ExportFile *file = parser->file;
    int r;

    if (file->n_presets == PRESETS_MAX)
        return error_set(parser->error, BAD_USAGE, "a device holds at most %d presets", PRESETS_MAX);
    parser->section = &file->presets[file->n_presets++];
    r = read_preset_name(skip_blanks(text), parser->section->preset, parser->error);
    if (r < 0)
        return r;
    for (const Section *other = file->presets; other < parser->section; other++)
        if (strcmp(other->preset, parser->section->preset) == 0)
            return error_set(parser->error, BAD_USAGE, "the preset \"%s\" is given twice", other->preset);
    return 0;
}

/* `text` follows the opening bracket. */
static int read_heading(Parser *parser, char *text) {
    const char *title;

    text = skip_blanks(text);
    if (strncasecmp(text, "preset", strlen("preset")) == 0)
        return begin_preset(parser, text + strlen("preset"));
    title = text_trim(strsep(&text, "]"));
    if (!text || !is_empty_or_comment(text) || strcasecmp(title, "settings") != 0)
        return error_set(parser->error, BAD_USAGE, "expected [settings] or [preset \"NAME\"]");
    parser->section = &parser->file->settings;
    return 0;
}

static int read_header_entry(Entry entry, Error *error) {
    unsigned long format;

    if (!names_match(entry.name, "format"))
        return error_set(error, BAD_USAGE,
                         "\"%.60s\" comes before any [settings] line. Is this a file from procampctl export?",
                         entry.name);
    if (!text_to_unsigned(entry.value, 10, EXPORT_FORMAT, &format) || format == 0)
        return error_set(error, BAD_USAGE, "this procampctl reads format %d, not \"%.20s\". Upgrade it",
                         EXPORT_FORMAT, entry.value);
    return 0;
}

static int read_entry(Parser *parser, char *text) {
    Section *section = parser->section;
    Entry entry = {.line = parser->line}, *list;
    char *value;

    text[strcspn(text, "#")] = '\0';
    value = strchr(text, '=');
    if (!value)
        return error_set(parser->error, BAD_USAGE, "expected NAME = VALUE, not \"%.60s\"", text);
    *value++ = '\0';
    entry.name = text_trim(text);
    entry.value = text_trim(value);
    if (!*entry.name || !*entry.value)
        return error_set(parser->error, BAD_USAGE, "expected a name before the = and a value after it");
    if (!section)
        return read_header_entry(entry, parser->error);

    list = reallocarray(section->list, section->n + 1, sizeof(*list));
    if (!list)
        return error_no_memory(parser->error);
    section->list = list;
    list[section->n++] = entry;
    return 0;
}

static int read_line(Parser *parser, char *text) {
    text = skip_blanks(text);
    if (is_empty_or_comment(text))
        return 0;
    if (*text == '[')
        return read_heading(parser, text + 1);
    text_replace_lookalikes(text);
    return read_entry(parser, text);
}

int export_file_parse(const char *name, char *text, ExportFile *file, Error *error) {
    Parser parser = {.file = file, .error = error};

    for (parser.line = 1; text; parser.line++) {
        int r = read_line(&parser, strsep(&text, "\n"));

        if (r < 0)
            return error_set(error, r, "%s:%u: %s.", name, parser.line, error->text);
    }
    if (!parser.section)
        return error_set(error, BAD_USAGE, "%s holds no settings and no presets.", name);
    return 0;
}

void export_file_done(ExportFile *file) {
    free(file->settings.list);
    for (size_t i = 0; i < file->n_presets; i++)
        free(file->presets[i].list);
}
