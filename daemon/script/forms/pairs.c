/* SPDX-License-Identifier: MIT */
/* A list of registers and values, as datasheets and forum posts have them. It names no address. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "forms.h"
#include "numbers.h"
#include "text.h"

#define CURE "Give each write a line of its own, as in `0x80 0x11`, and put \"#\" before any other text"

typedef struct Row {
    Number reg, value;
    const char *rest;
} Row;

typedef struct List {
    ScriptBuilder *builder;
    Error *error;
    bool bare_is_hex; /* a number with neither 0x nor h has a letter in it */
    bool has_rows;
    bool in_description; /* the line above ended in one */
} List;

static const char *skip_one_of(const char *at, const char *const *words) {
    for (; *words; words++)
        if (tolower((unsigned char)*at) == (unsigned char)**words &&
            strncasecmp(at, *words, strlen(*words)) == 0)
            return at + strlen(*words);
    return at;
}

static const char *skip_separators(const char *at) {
    static const char *const arrows[] = {"-->", "->", "<-", "\u2192", "\u21d2", "\u2190", NULL};
    const char *before;

    do {
        before = at;
        at = skip_one_of(at + strspn(at, " \t,;:=>|\"`*"), arrows);
    } while (at != before);
    return at;
}

static const char *skip_register_label(const char *at) {
    return skip_one_of(at, (const char *const[]){"register", "reg", "subaddress", "address", "addr", NULL});
}

static const char *skip_value_label(const char *at) {
    return skip_one_of(at, (const char *const[]){"value", "val", "data", NULL});
}

static const char *skip_bullet(const char *line) {
    return skip_separators(
        skip_one_of(line + strspn(line, " \t"), (const char *const[]){"- ", "\u2022", NULL}));
}

/* In "10-bit", "1.3 MHz" and "4:2:2" the number is only the start of something else. */
static bool read_whole_number(const char *at, Number *ret_number) {
    if (!hex_read(at, ret_number))
        return false;
    at += ret_number->length;
    if (*at && strchr("-./", *at) && isalnum((unsigned char)at[1]))
        return false;
    return *at != '[' && *at != '%';
}

static bool read_row(const char *line, Row *row) {
    const char *at = skip_separators(skip_register_label(skip_bullet(line)));

    if (!read_whole_number(at, &row->reg))
        return false;
    at = skip_separators(skip_value_label(skip_separators(at + row->reg.length)));
    if (!read_whole_number(at, &row->value))
        return false;
    row->rest = skip_separators(at + row->value.length);
    /* These would be words, as in "Add a DAC". */
    if (!row->reg.is_marked && row->reg.has_letter && row->reg.n_digits % 2 == 1)
        return false;
    return row->value.is_marked || !row->value.has_letter || row->value.n_digits <= 2;
}

bool script_line_is_pair(const char *line) {
    Row row;

    return read_row(line, &row);
}

static bool shows_bare_hex(const char *text) {
    for (const char *line = text; *line; line = strchrnul(line, '\n'), line += *line == '\n') {
        Row row;

        if (line[strspn(line, " \t")] == ';' || !read_row(line, &row))
            continue;
        if ((!row.reg.is_marked && row.reg.has_letter) || (!row.value.is_marked && row.value.has_letter))
            return true;
    }
    return false;
}

/* Overwrites the comments with blanks. Returns the line of one that is never closed, or 0. */
static unsigned blank_comments(char *text) {
    unsigned line = 1;

    for (char *at = text; *at;) {
        char *end = at;

        if (at[0] == '/' && at[1] == '*') {
            end = strstr(at + 2, "*/");
            if (!end)
                return line;
            end += 2;
        } else if (*at == '#' || (at[0] == '/' && at[1] == '/'))
            end = strchrnul(at, '\n');
        else
            line += *at++ == '\n';

        for (; at < end; at++)
            if (*at == '\n')
                line++;
            else
                *at = ' ';
    }
    return 0;
}

static bool is_ambiguous(const List *list, Number number) {
    return !number.is_marked && !list->bare_is_hex && number.value > 9;
}

/* After two marked numbers, a bare one that words follow starts the description, as in "16 bit input". */
static bool has_third_number(const Row *row) {
    Number third;

    if (!read_whole_number(row->rest, &third))
        return false;
    if (third.is_marked)
        return true;
    if (third.n_digits > 2 || (third.n_digits == 1 && third.has_letter))
        return false;
    return !row->reg.is_marked || !row->value.is_marked || !*skip_separators(row->rest + third.length);
}

static bool might_hold_write(const char *text) {
    return numbers_marked(text) >= 2 || numbers_in_a_row(text) >= 2;
}

static int add_row(List *list, const char *line, const Row *row) {
    if (has_third_number(row))
        return error_set(list->error, -EBADMSG,
                         "`%.60s` has a third number, so the first may be an address or a register. " CURE,
                         line);
    if (might_hold_write(row->rest))
        return error_set(list->error, -EBADMSG, "`%.60s` may hold a second write. " CURE, line);
    if (is_ambiguous(list, row->reg) || is_ambiguous(list, row->value))
        return error_set(list->error, -EBADMSG,
                         "`%.60s` could be decimal or hex. Write the numbers in hex, with 0x", line);
    if (row->value.value > UINT8_MAX)
        return error_set(list->error, -EBADMSG,
                         "`%.60s`: the value is more than a byte. Write one register a line, in hex", line);

    list->has_rows = true;
    list->in_description = *row->rest;
    return script_add_register(list->builder, NO_BUS, NO_ADDRESS, row->reg.value,
                               row->reg.value > UINT8_MAX ? 2 : 1, (uint8_t)row->value.value);
}

static const char *skip_wait_word(const char *at) {
    return skip_one_of(at, (const char *const[]){"delay", "wait", "sleep", NULL});
}

/* A bare "delay" is in milliseconds, as in ADI's scripts. */
static int add_wait(List *list, const char *line) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"\u00b5s", 1e-6}};
    const char *number = skip_separators(skip_wait_word(line)), *unit;
    size_t length = strspn(number, "0123456789.");
    char *end;
    double amount = strtod(number, &end);

    unit = skip_separators(number + length);
    if (!*unit && tolower((unsigned char)*line) == 'd')
        unit = "ms";
    for (size_t i = 0; length > 0 && end == number + length && i < ELEMENTSOF(units); i++)
        if (strncasecmp(unit, units[i].name, strlen(units[i].name)) == 0 &&
            !*skip_separators(unit + strlen(units[i].name)))
            return script_add_delay(list->builder, amount * units[i].seconds);
    return error_set(list->error, -EBADMSG,
                     "`%.60s` does not say how long to wait. Write it as in `wait 10 ms`", line);
}

static bool has_words(const char *line) {
    for (; *line; line++)
        if (isalnum((unsigned char)*line))
            return true;
    return false;
}

static bool might_be_write(const char *line) {
    Number number;

    if (strncasecmp(line, "0x", 2) == 0 || might_hold_write(line))
        return true;
    if (hex_read(line, &number) && (number.is_marked || number.n_digits == 2))
        return true;
    /* "Then set 0x80 to PAL" */
    return numbers_marked(line) > 0 && (strchr(line, '=') || strcasestr(line, "set ") ||
                                        strcasestr(line, "write ") || strcasestr(line, "reg"));
}

static int check_heading(const List *list, const char *words) {
    const char *second = skip_separators(skip_value_label(words));

    if (second != words && skip_register_label(second) != second)
        return error_set(list->error, -EBADMSG,
                         "this heading puts the value before the register. Swap the columns");
    if (list->bare_is_hex && (strcasestr(words, "decimal") || strcasestr(words, "(dec)")) &&
        !strcasestr(words, "hexadecimal"))
        return error_set(
            list->error, -EBADMSG,
            "this heading says decimal, but some numbers are hex. Write them all in hex, with 0x");
    return 0;
}

/* A semicolon right before a pair may be the empty first cell of a spreadsheet's row instead. */
static bool is_remark(const char *line) {
    return *line == ';' && (line[1] == ' ' || !script_line_is_pair(line));
}

static int parse_line(List *list, char *indented) {
    bool follows_description = list->in_description;
    const char *line = text_trim(indented), *words = skip_bullet(line);
    Row row;

    list->in_description = false;
    if (is_remark(line) || !has_words(line))
        return 0;
    if (*line != ';' && read_row(line, &row))
        return add_row(list, line, &row);
    if (skip_wait_word(words) != words && !isalpha((unsigned char)*skip_wait_word(words)))
        return add_wait(list, words);
    if (might_be_write(words))
        return error_set(list->error, -EBADMSG,
                         "`%.60s` may be a write, but is not a register and a value. " CURE, line);
    if (!list->has_rows)
        return check_heading(list, words);

    /* Any other text may be an instruction, or the heading of a second list that is an alternative to the
     * first. */
    if (!follows_description || strchr(line, ':') || (line == indented && !islower((unsigned char)*line)))
        return error_set(list->error, -EBADMSG,
                         "`%.60s` stands between the writes, and may start another list. Give each list a "
                         "file of its own, or put \"#\" before the text",
                         line);
    list->in_description = true;
    return script_add_remark(list->builder, "taken for the rest of the description above");
}

int script_parse_pairs(ScriptBuilder *builder, char *text, Error *error) {
    unsigned open_comment = blank_comments(text);
    List list = {.builder = builder, .error = error, .bare_is_hex = shows_bare_hex(text)};

    if (open_comment > 0) {
        script_set_line(builder, open_comment);
        return error_set(error, -EBADMSG, "this comment never ends. Close it with */");
    }
    for (char *line; (line = script_next_line(builder, &text));) {
        int r = parse_line(&list, line);

        if (r < 0)
            return r;
    }
    return 0;
}
