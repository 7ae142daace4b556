/* SPDX-License-Identifier: MIT */
/* A list of registers and values, as datasheets and forum posts have them. It names no address. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "forms.h"
#include "marks.h"
#include "numbers.h"
#include "preprocess.h"
#include "prose.h"
#include "text.h"
#include "words.h"

#define PAGE_REGISTER 0x0e

typedef struct Row {
    Number reg, value;
    char separator[8]; /* between the two, without blanks, quotes and labels */
    const char *rest;  /* all after the value */
} Row;

typedef struct List {
    ScriptBuilder *builder;
    Error *error;
    bool bare_is_hex; /* a number with neither 0x nor h has a letter in it */
    unsigned line;
    unsigned n_rows;
    bool in_description;              /* the line above ended in one */
    bool is_from_c;                   /* its first row ends in a comma */
    bool has_standard[UINT8_MAX + 1]; /* for each register: whether a description has named one */

    /* The last row. */
    unsigned row_line;
    unsigned reg, value;
    RowFacts facts;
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

/* Of "reg 0x80, value = 0x11", the "=" is kept. */
static const char *read_separator(const char *at, Row *row) {
    const char *end = skip_separators(at);
    size_t length = 0;

    if (skip_value_label(end) != end) {
        at = skip_value_label(end);
        end = skip_separators(at);
    }
    for (; at < end && length + 1 < sizeof(row->separator); at++)
        if (text_after(at, "**"))
            at++;
        else if (!strchr(" \t\"`", *at))
            row->separator[length++] = *at;
    row->separator[length] = '\0';
    return end;
}

static bool is_plain_separator(const char *separator) {
    static const char *const plain[] = {":",  "=",   ":=", ">",      "->",     "-->",
                                        "=>", "==>", "<-", "\u2192", "\u21d2", "\u2190"};
    const char first[] = {*separator, '\0'};

    /* A table may have empty cells. */
    if (strchr(",;|", *separator))
        return !separator[strspn(separator, first)];
    for (size_t i = 0; i < ELEMENTSOF(plain); i++)
        if (strcmp(separator, plain[i]) == 0)
            return true;
    return false;
}

static bool read_row(const char *line, Row *row) {
    const char *at = skip_separators(skip_register_label(skip_bullet(line)));

    if (!read_whole_number(at, &row->reg))
        return false;
    at = read_separator(at + row->reg.length, row);
    if (!read_whole_number(at, &row->value))
        return false;
    row->rest = at + row->value.length;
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

static bool is_ambiguous(const List *list, Number number) {
    return !number.is_marked && !list->bare_is_hex && number.value > 9;
}

/* After two marked numbers, a bare one that words follow starts the description, as in "16 bit" and "4:2:2".
 */
static bool has_third_number(const Row *row) {
    const char *at = skip_separators(row->rest), *next;
    Number third;

    if (!read_whole_number(at, &third))
        return false;
    if (third.is_marked)
        return true;
    if (third.n_digits > 2 || (third.n_digits == 1 && third.has_letter))
        return false;
    if (!row->reg.is_marked || !row->value.is_marked)
        return true;
    next = skip_separators(at + third.length);
    if (!*next)
        return true;
    return at[third.length] != ':' && isdigit((unsigned char)*next) && !word_exists(word_next(next));
}

static int refuse(const List *list, const char *line, const char *problem) {
    return error_set(list->error, -EBADMSG, "`%.60s` %s", line, problem);
}

static const char *problem_in_row(const List *list, const Row *row) {
    const char *problem;

    if (!is_plain_separator(row->separator))
        return "has an operator between its numbers. Write the register and its whole value, as in `0x80 "
               "0x11`";
    if (has_third_number(row))
        return "has a third number, so the first may be an address or a register. " ONE_WRITE_A_LINE;
    problem = prose_problem_after_value(row->rest, &list->facts);
    if (problem)
        return problem;
    if (is_ambiguous(list, row->reg) || is_ambiguous(list, row->value))
        return "could be decimal or hex. Write the numbers in hex, with 0x";
    if (row->value.value > UINT8_MAX)
        return "has a value of more than a byte. Write one register a line, in hex";
    return NULL;
}

/* No chip has a register of all ones. */
static bool last_row_is_mark(const List *list) {
    return list->n_rows > 0 && (list->reg == UINT8_MAX || list->reg == UINT16_MAX);
}

static int refuse_mark(const List *list) {
    script_set_line(list->builder, list->row_line);
    return error_set(list->error, -EBADMSG, MARK_AMONG_ROWS);
}

static void note_row(List *list, const char *line, const Row *row) {
    const char *description = skip_separators(row->rest);
    unsigned reg = row->reg.value;

    list->facts = (RowFacts){
        .is_in_table = *line == '|' || *row->separator == '|',
        .is_assignment = strchr(row->separator, '='),
        .value_is_bare = !row->value.is_marked,
        .value_is_1 = row->value.value == 1,
        .had_standard = list->has_standard[(uint8_t)reg],
        .concerns_map = reg == PAGE_REGISTER || reg == 0xfd || reg == 0xfe,
        .follows_page_change = list->facts.follows_page_change || reg == PAGE_REGISTER,
    };
    if (list->n_rows++ == 0)
        list->is_from_c = row->rest[strspn(row->rest, " \t")] == ',' && !*description;
    list->has_standard[(uint8_t)reg] |= prose_names_standard(description);
    list->in_description = *description;
    list->row_line = list->line;
    list->reg = reg;
    list->value = row->value.value;
}

static int add_row(List *list, const char *line, const Row *row) {
    const char *problem;

    if (last_row_is_mark(list))
        return refuse_mark(list);
    note_row(list, line, row);
    problem = problem_in_row(list, row);
    if (problem)
        return refuse(list, line, problem);
    if (last_row_is_mark(list))
        return script_add_remark(list->builder, "the mark that ends the list");
    return script_add_register(list->builder, NO_BUS, NO_ADDRESS, list->reg, list->reg > UINT8_MAX ? 2 : 1,
                               (uint8_t)list->value);
}

static int check_last_row(const List *list) {
    if (last_row_is_mark(list) && list->value != 0 && list->value != UINT8_MAX)
        return refuse_mark(list);
    if (!list->is_from_c || list->reg != 0 || list->value != 0)
        return 0;
    script_set_line(list->builder, list->row_line);
    return error_set(list->error, -EBADMSG, LAST_ROW_OF_ZEROS);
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
    if (!*unit && tolower((unsigned char)*line) == 'd' && !strchr(line, ','))
        unit = "ms";
    for (size_t i = 0; length > 0 && end == number + length && i < ELEMENTSOF(units); i++)
        if (strncasecmp(unit, units[i].name, strlen(units[i].name)) == 0 &&
            !*skip_separators(unit + strlen(units[i].name)))
            return script_add_delay(list->builder, amount * units[i].seconds);
    return refuse(list, line, "does not say how long to wait. Write it as in `wait 10 ms`");
}

/* Such as "MODE, 0x11," and "SD_MODE 17". */
static bool is_named_row(const char *line) {
    const char *value = word_next(line);
    size_t length = strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");

    if (!word_exists(value) || word_exists(word_next(value)))
        return false;
    if (line[strlen(line) - 1] == ',')
        return isdigit((unsigned char)*value) || !is_in_word(line[length]);
    return !is_in_word(line[length]) &&
           (number_is_marked(value) || (memchr(line, '_', length) && isdigit((unsigned char)*value)));
}

static bool might_be_write(const char *line) {
    Number number;

    if (strncasecmp(line, "0x", 2) == 0 || numbers_marked(line) >= 2 || numbers_in_a_row(line) >= 2)
        return true;
    if (read_whole_number(line, &number) && (number.is_marked || number.n_digits == 2))
        return true;
    if (is_named_row(line))
        return true;
    /* "Then set 0x80 to PAL" */
    return numbers_marked(line) > 0 && (strchr(line, '=') || strcasestr(line, "set ") ||
                                        strcasestr(line, "write ") || strcasestr(line, "reg"));
}

/* The number in "Table 66. 16 Bit Input" is no register. */
static const char *skip_table_number(const char *line) {
    const char *number = word_next(line), *title = word_next(number);

    if (!word_is(line, "table figure") || !isdigit((unsigned char)*number) || number_is_marked(number))
        return line;
    return isdigit((unsigned char)*title) && numbers_in_a_row(title) < 2 ? word_next(title) : title;
}

static const char *problem_in_heading(const List *list, const char *words) {
    if (list->bare_is_hex && words_have(words, "decimal dec"))
        return "says decimal, but some numbers are hex. Write them all in hex, with 0x";
    return prose_problem_in_heading(words);
}

/* Any other text may be an instruction, or the heading of a second list that is an alternative to the first.
 */
static const char *problem_between_rows(const List *list, const char *line, bool is_indented) {
    if (!list->in_description || strchr(line, ':') || (!is_indented && !islower((unsigned char)*line)))
        return "stands between the writes, and may start another list. Give each list a file of its own, or "
               "put "
               "\"#\" before the text";
    return prose_problem_in_description(line, &list->facts);
}

/* A semicolon right before a pair may be the empty first cell of a spreadsheet's row instead. */
static bool is_remark(const char *line) {
    return *line == ';' && (line[1] == ' ' || !script_line_is_pair(line));
}

static int add_text(List *list, const char *line, bool is_indented) {
    const char *words = skip_bullet(line), *problem;

    if (word_is(words, "delay wait sleep") ||
        (skip_wait_word(words) != words && isdigit((unsigned char)*skip_wait_word(words)))) {
        list->in_description = false;
        return add_wait(list, words);
    }
    if (might_be_write(list->n_rows == 0 ? skip_table_number(words) : words))
        problem = "may be a write, but is not a register and a value. " ONE_WRITE_A_LINE;
    else if (list->n_rows == 0)
        problem = problem_in_heading(list, words);
    else
        problem = problem_between_rows(list, line, is_indented);

    if (problem)
        return refuse(list, line, problem);
    if (list->n_rows == 0)
        return 0;
    return script_add_remark(list->builder, "taken for the rest of the description above");
}

static int parse_line(List *list, char *indented) {
    const char *line = text_trim(indented);
    Row row;

    list->line++;
    if (is_remark(line) || !word_exists(word_first(line))) {
        const char *problem = prose_problem_in_comment(line);

        if (prose_is_title_of_own_map(line))
            script_note_map_title(list->builder);
        list->in_description = false;
        return problem ? refuse(list, line, problem) : 0;
    }
    if (*line != ';' && read_row(line, &row))
        return add_row(list, line, &row);
    return add_text(list, line, line != indented);
}

int script_parse_pairs(ScriptBuilder *builder, char *text, Error *error) {
    List list = {.builder = builder, .error = error};
    int r = preprocess(builder, text, SYNTAX_LIST, error);

    if (r < 0)
        return r;
    list.bare_is_hex = shows_bare_hex(text);
    for (char *line; (line = script_next_line(builder, &text));) {
        r = parse_line(&list, line);
        if (r < 0)
            return r;
    }
    return check_last_row(&list);
}
