/* SPDX-License-Identifier: MIT */
/* C source whose arrays hold registers and values. Each array is a script of its name. */
#include <errno.h>
#include <string.h>

#include "c-source.h"
#include "c-table.h"
#include "forms.h"
#include "script/grow.h"

/* Drivers give their special rows a value from here up, which a register of such a name would not have. */
#define MARKS_FROM 0xf0

static void table_done(Table *table) {
    free(table->cells);
}

/* Whether one of the words is a part of the name, between its underscores. */
static bool name_has(Token name, const char *const *words) {
    for (const char *part = name.start; part < name.start + name.length;) {
        const char *end =
            memchr(part, '_', (size_t)(name.start + name.length - part)) ?: name.start + name.length;

        for (const char *const *word = words; *word; word++)
            if (strlen(*word) == (size_t)(end - part) && strncasecmp(part, *word, strlen(*word)) == 0)
                return true;
        part = end + 1;
    }
    return false;
}

static int add_cell(Source *s, Table *table, Cell cell) {
    Cell *cells = grow(table->cells, table->n_cells, sizeof(*cells));

    if (!cells)
        return error_no_memory(s->error);
    table->cells = cells;
    table->cells[table->n_cells++] = cell;
    return 0;
}

static int read_cell(Source *s, Table *table, bool starts_row) {
    static const char *const ends[] = {"end",  "eot",  "eof",      "eol",       "term", "terminator",
                                       "null", "last", "sentinel", "endmarker", NULL};
    static const char *const waits[] = {"delay", "dly", "sleep", "wait", NULL};
    Cell cell = {.line = s->token.line, .starts_row = starts_row};
    unsigned value = MARKS_FROM;
    bool is_known = s->token.kind != TOKEN_NAME || source_look_up(s, &value);
    bool may_be_mark = s->token.kind == TOKEN_NAME && value >= MARKS_FROM;
    int r;

    if (may_be_mark && starts_row && name_has(s->token, waits))
        return error_set(s->error, -EBADMSG,
                         "this row seems to be a delay, in a unit that only the driver knows. Write the list "
                         "as an ADI script, with `delay 10`");
    cell.names_end = may_be_mark && name_has(s->token, ends) &&
                     (!is_known || starts_row || table->cells[table->n_cells - 1].names_end);
    if (cell.names_end)
        r = source_next(s);
    else
        r = source_read_constant(s, &cell.value);
    if (r < 0)
        return r;
    return add_cell(s, table, cell);
}

static int pass_comma(Source *s) {
    if (s->token.kind == ',')
        return source_next(s);
    if (s->token.kind == '}' || s->token.kind == TOKEN_END)
        return 0;
    return error_set(s->error, -EBADMSG,
                     "\"%.*s\" stands where a comma should. Write plain numbers, as in {0x80, 0x11},",
                     MIN(s->token.length, 40), s->token.start);
}

/* Reads from a "{" to the token after its "}". An empty row is one of zeros. */
static int read_row(Source *s, Table *table) {
    int r = source_next(s);

    if (r < 0)
        return r;
    if (s->token.kind == '}') {
        r = add_cell(s, table, (Cell){.line = s->token.line, .starts_row = true});
        if (r < 0)
            return r;
    }
    for (bool is_first = true; s->token.kind != '}'; is_first = false) {
        r = read_cell(s, table, is_first);
        if (r < 0)
            return r;
        r = pass_comma(s);
        if (r < 0)
            return r;
    }
    return source_next(s);
}

/* Reads up to the closing token, and reports the writes. */
static int read_rows(Source *s, int closing) {
    _cleanup_(table_done) Table table = {.is_flat = s->token.kind != '{'};

    s->in_array = true;
    while (s->token.kind != closing) {
        bool starts_line = table.n_cells == 0 || table.cells[table.n_cells - 1].line != s->token.line;
        int r;

        if (closing == TOKEN_END && s->token.kind == '}')
            break;
        if (!table.is_flat && s->token.kind == '{')
            r = read_row(s, &table);
        else
            r = read_cell(s, &table, starts_line || !table.is_flat);
        if (r < 0)
            return r;
        r = pass_comma(s);
        if (r < 0)
            return r;
    }
    s->in_array = false;
    return table_add_writes(&table, s->builder, s->error);
}

/* The current token is the array's "{". A name of no length is none. */
static int read_array(Source *s, Token name) {
    _cleanup_free_ char *text = strndup(name.start ?: "", (size_t)name.length);
    int r;

    if (!text)
        return error_no_memory(s->error);
    r = script_begin(s->builder, *text ? text : NULL);
    if (r < 0)
        return r;
    s->in_array = true;
    r = source_next(s);
    if (r < 0)
        return r;
    r = read_rows(s, '}');
    script_end(s->builder);
    return r;
}

static int refuse_code(Source *s, Token name) {
    return error_set(s->error, -EBADMSG,
                     "\"%.*s\" is code, such as a function call, and what it writes cannot be known. Keep "
                     "only arrays, with a row such as {0x80, 0x11} for each write",
                     MIN(name.length, 40), name.start);
}

/* Moves to the bracket that closes the current one. */
static int skip_brackets(Source *s, int opening, int closing) {
    for (size_t depth = 1; depth > 0;) {
        int r = source_next(s);

        if (r < 0)
            return r;
        if (s->token.kind == TOKEN_END)
            return error_set(s->error, -EBADMSG, "the closing %c is missing. Add it", closing);
        depth += s->token.kind == opening;
        depth -= s->token.kind == closing;
    }
    return 0;
}

typedef struct Declaration {
    Token name;
    Token previous;
    unsigned n_names;
    bool is_array;
    bool is_type;
    bool has_value;
} Declaration;

/* Deals with the current token of a declaration, and with all that it encloses. */
static int read_part(Source *s, Declaration *d) {
    Token token = s->token;

    switch (token.kind) {
    case TOKEN_NAME:
        d->is_type |= token_is(token, "struct") || token_is(token, "enum") || token_is(token, "union");
        d->n_names++;
        if (!d->is_array && !d->has_value)
            d->name = token;
        return 0;
    case '[':
        d->is_array = true;
        return skip_brackets(s, '[', ']');
    case '(':
        if (token_is(d->previous, "__attribute__") || token_is(d->previous, "sizeof") ||
            token_is(d->previous, "ARRAY_SIZE"))
            return skip_brackets(s, '(', ')');
        return refuse_code(s, d->previous.length > 0 ? d->previous : token);
    case '=':
        d->has_value = true;
        /* Without a type it is an assignment, which may stand for a write. */
        return d->n_names < 2 && !d->is_array ? refuse_code(s, token) : 0;
    case '{':
        if (d->previous.kind == '=')
            return read_array(s, d->name);
        if (!d->is_type || d->is_array)
            return refuse_code(s, token);
        return skip_brackets(s, '{', '}');
    case '*':
    case '/':
    case ':':
        return 0;
    default:
        return d->has_value && !d->is_array ? 0 : refuse_code(s, token);
    }
}

static int read_declaration(Source *s) {
    Declaration declaration = {0};

    while (s->token.kind != ';' && s->token.kind != TOKEN_END) {
        int r = read_part(s, &declaration);

        if (r < 0)
            return r;
        declaration.previous = s->token;
        r = source_next(s);
        if (r < 0)
            return r;
    }
    return 0;
}

/* Whether the current "{" opens a whole array rather than a row. */
static bool opens_array(const Source *s) {
    char next = s->at[strspn(s->at, " \t")];

    return next == '{' || next == '\n' || next == '/';
}

/* Rows, or the braces around them, that were copied without their declaration. */
static int read_fragment(Source *s) {
    int r;

    if (opens_array(s))
        r = read_array(s, (Token){0});
    else
        r = read_rows(s, TOKEN_END);
    if (r < 0)
        return r;
    script_end(s->builder);
    return source_next(s);
}

int script_parse_c_array(ScriptBuilder *builder, char *text, Error *error) {
    _cleanup_(source_done) Source s = {.builder = builder, .error = error, .line = 1};

    for (s.at = text;;) {
        int r = source_next(&s);

        if (r < 0 || s.token.kind == TOKEN_END)
            return r;
        if (s.token.kind == '{') {
            r = read_fragment(&s);
            if (r < 0)
                return r;
        }
        r = read_declaration(&s);
        if (r < 0)
            return r;
    }
}
