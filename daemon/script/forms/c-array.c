/* SPDX-License-Identifier: MIT */
/* C source whose arrays hold registers and values. Each array is a script of its name. */
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "c-source.h"
#include "c-table.h"
#include "forms.h"
#include "preprocess.h"
#include "prose.h"
#include "script/grow.h"

#define ODD_TYPES_MAX 64

/* A struct whose fields would change what a row means. */
typedef struct OddType {
    Token name;
    unsigned first_odd_field; /* see Table */
} OddType;

typedef struct Reader {
    Source source;
    OddType odd_types[ODD_TYPES_MAX];
    size_t n_odd_types;
} Reader;

typedef struct Declaration {
    Token name;
    Token tag; /* of a struct that it defines */
    Token previous;
    unsigned n_names;
    unsigned width; /* of the rows, if it has two dimensions */
    unsigned first_odd_field;
    bool is_array;
    bool is_type;
    bool has_value;
} Declaration;

static void table_done(Table *table) {
    free(table->cells);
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
    Cell cell = {.line = s->token.line, .starts_row = starts_row};
    int r;

    if (s->token.kind == TOKEN_NAME)
        cell.mark = hint_of_name(s->token.start, (size_t)s->token.length).mark;
    cell.is_unknown = cell.mark == MARK_END || (cell.mark == MARK_WAIT && starts_row);
    if (cell.is_unknown)
        r = source_next(s);
    else
        r = source_read_constant(s, &cell.value, &cell.mark);
    if (r < 0)
        return r;
    return add_cell(s, table, cell);
}

static int pass_comma(Source *s) {
    if (s->token.kind == ',')
        return source_next(s);
    if (s->token.kind == '}' || s->token.kind == TOKEN_END)
        return 0;
    return source_refuse_token(s, "a comma");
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
static int read_rows(Source *s, int closing, const Declaration *d) {
    _cleanup_(table_done) Table table = {
        .is_flat = s->token.kind != '{', .declared_width = d->width, .first_odd_field = d->first_odd_field};

    s->among_rows = true;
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
    s->among_rows = false;
    return table_add_writes(&table, s->builder, s->error);
}

/* The current token is the array's "{". A name of no length is none. */
static int read_array(Source *s, const Declaration *d) {
    _cleanup_free_ char *text = strndup(d->name.start ?: "", (size_t)d->name.length);
    int r;

    if (!text)
        return error_no_memory(s->error);
    r = script_begin(s->builder, *text ? text : NULL);
    if (r < 0)
        return r;
    s->among_rows = true;
    r = source_next(s);
    if (r < 0)
        return r;
    r = read_rows(s, '}', d);
    script_end(s->builder);
    return r;
}

static int refuse_code(Source *s, Token name) {
    return error_set(
        s->error, -EBADMSG,
        "\"%.*s\" is code, such as a function call, and what it does beside the arrays cannot be known. Keep "
        "only arrays, or only calls",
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

/* Moves to the "}" of a struct, and notes the first field that would change what a row means. */
static int read_fields(Source *s, Declaration *d) {
    unsigned n_fields = 0, first_odd = 0;
    bool has_register = false, has_value = false;

    for (size_t depth = 1; depth > 0;) {
        Token field = s->token;
        int r = source_next(s);

        if (r < 0)
            return r;
        if (s->token.kind == TOKEN_END)
            return error_set(s->error, -EBADMSG, "the closing } is missing. Add it");
        depth += s->token.kind == '{';
        depth -= s->token.kind == '}';
        if (field.kind != TOKEN_NAME ||
            (s->token.kind != ',' && s->token.kind != ';' && s->token.kind != ':'))
            continue;

        n_fields++;
        if (token_has(
                field,
                "mask bit bits shift delay wait sleep ms us page bank map len length size op cmd type flags"))
            first_odd = first_odd ?: n_fields;
        else if (token_has(field, VALUE_WORDS " regval regdat v d"))
            has_value = true;
        else if (token_has(field, REGISTER_WORDS " regaddr regadr regnum r a index")) {
            has_register = true;
            first_odd = has_value ? 1 : first_odd;
        }
    }
    d->tag = d->previous;
    d->first_odd_field = has_register ? first_odd : 0;
    return 0;
}

/* Moves to the "]". Gives 0 for a size that is no plain number. */
static int read_size(Source *s, unsigned *ret_size) {
    const char *number = s->at + strspn(s->at, " \t");

    *ret_size = isdigit((unsigned char)*number) && number[1] == ']' ? (unsigned)(*number - '0') : 0;
    return skip_brackets(s, '[', ']');
}

static void follow_type(const Reader *reader, Declaration *d, Token name) {
    for (const OddType *type = reader->odd_types; type < reader->odd_types + reader->n_odd_types; type++)
        if (type->name.length == name.length &&
            memcmp(type->name.start, name.start, (size_t)name.length) == 0)
            d->first_odd_field = type->first_odd_field;
}

static int note_odd_type(Reader *reader, const Declaration *d) {
    if (d->first_odd_field == 0 || d->has_value)
        return 0;
    if (reader->n_odd_types + 2 > ODD_TYPES_MAX)
        return error_set(reader->source.error, -EBADMSG, "too many structs. Keep only the arrays");
    if (d->tag.length > 0 && !token_is(d->tag, "struct"))
        reader->odd_types[reader->n_odd_types++] = (OddType){d->tag, d->first_odd_field};
    if (!token_is(d->name, "struct"))
        reader->odd_types[reader->n_odd_types++] = (OddType){d->name, d->first_odd_field};
    return 0;
}

/* Deals with the current token of a declaration, and with all that it encloses. */
static int read_part(Reader *reader, Declaration *d) {
    Source *s = &reader->source;
    Token token = s->token;

    switch (token.kind) {
    case TOKEN_NAME:
        d->is_type |= token_is(token, "struct") || token_is(token, "enum") || token_is(token, "union");
        d->n_names++;
        follow_type(reader, d, token);
        if (!d->is_array && !d->has_value)
            d->name = token;
        return 0;
    case '[':
        if (d->is_array && !d->has_value)
            return read_size(s, &d->width);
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
            return read_array(s, d);
        if (!d->is_type || d->is_array)
            return refuse_code(s, token);
        return read_fields(s, d);
    case '*':
    case '/':
    case ':':
        return 0;
    default:
        return d->has_value && !d->is_array ? 0 : refuse_code(s, token);
    }
}

static int read_declaration(Reader *reader) {
    Source *s = &reader->source;
    Declaration declaration = {0};

    while (s->token.kind != ';' && s->token.kind != TOKEN_END) {
        int r = read_part(reader, &declaration);

        if (r < 0)
            return r;
        declaration.previous = s->token;
        r = source_next(s);
        if (r < 0)
            return r;
    }
    return note_odd_type(reader, &declaration);
}

/* Whether the current "{" opens a whole array rather than a row. */
static bool opens_array(const Source *s) {
    char next = s->at[strspn(s->at, " \t")];

    return next == '{' || next == '\n';
}

/* Rows, or the braces around them, that were copied without their declaration. */
static int read_fragment(Reader *reader) {
    Source *s = &reader->source;
    Declaration none = {0};
    int r;

    if (reader->n_odd_types > 0)
        none.first_odd_field = reader->odd_types[0].first_odd_field;
    if (opens_array(s))
        r = read_array(s, &none);
    else
        r = read_rows(s, TOKEN_END, &none);
    if (r < 0)
        return r;
    script_end(s->builder);
    return source_next(s);
}

static int read_all(Reader *reader) {
    for (;;) {
        int r = source_next(&reader->source);

        if (r < 0 || reader->source.token.kind == TOKEN_END)
            return r;
        if (reader->source.token.kind == '{') {
            r = read_fragment(reader);
            if (r < 0)
                return r;
        }
        r = read_declaration(reader);
        if (r < 0)
            return r;
    }
}

int script_parse_c_array(ScriptBuilder *builder, char *text, Error *error) {
    Reader reader = {.source = {.builder = builder, .error = error, .at = text, .line = 1}};
    int r = preprocess(builder, text, SYNTAX_C, error);

    if (r < 0)
        return r;
    r = read_all(&reader);
    source_done(&reader.source);
    return r;
}
