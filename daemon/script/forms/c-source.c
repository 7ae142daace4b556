/* SPDX-License-Identifier: MIT */
#include "c-source.h"

#include <ctype.h>
#include <errno.h>
#include <search.h>
#include <string.h>

#include "text.h"

#define BRACKETS_MAX 16

typedef struct Define {
    Token name;
    bool is_number;
    unsigned value;
} Define;

void source_done(Source *s) {
    tdestroy(s->defines, free);
}

bool token_is(Token token, const char *text) {
    return (size_t)token.length == strlen(text) && memcmp(token.start, text, strlen(text)) == 0;
}

static int compare_names(const void *a, const void *b) {
    const Token *first = a, *second = b;

    if (first->length != second->length)
        return first->length - second->length;
    return memcmp(first->start, second->start, (size_t)first->length);
}

bool source_look_up(const Source *s, unsigned *ret_value) {
    Define *const *found = tfind(&s->token, &s->defines, compare_names);

    if (!found || !(*found)->is_number)
        return false;
    *ret_value = (*found)->value;
    return true;
}

static void advance_to(Source *s, const char *end) {
    for (; s->at < end; s->at++)
        s->line += *s->at == '\n';
}

/* A backslash carries such a comment on to the next line. */
static const char *end_of_line_comment(const char *at) {
    for (at = strchrnul(at, '\n'); *at && at[-1] == '\\';)
        at = strchrnul(at + 1, '\n');
    return at;
}

static int skip_space(Source *s) {
    for (;;) {
        const char *at = s->at, *end;

        if (at[0] == '/' && at[1] == '*') {
            end = strstr(at + 2, "*/");
            script_set_line(s->builder, s->line);
            if (!end)
                return error_set(s->error, -EBADMSG, "this comment never ends. Close it with */");
            advance_to(s, end + 2);
        } else if (at[0] == '/' && at[1] == '/')
            advance_to(s, end_of_line_comment(at));
        else if (at[0] == '\\' && at[1] == '\n')
            advance_to(s, at + 2);
        else if (isspace((unsigned char)*at) && !(*at == '\n' && s->in_directive))
            advance_to(s, at + 1);
        else
            return 0;
    }
}

static int read_token(Source *s) {
    int r = skip_space(s), kind;
    const char *end = s->at;

    if (r < 0)
        return r;
    if (!*end || *end == '\n')
        kind = TOKEN_END;
    else if (isalnum((unsigned char)*end) || *end == '_') {
        kind = isdigit((unsigned char)*end) ? TOKEN_NUMBER : TOKEN_NAME;
        while (isalnum((unsigned char)*end) || *end == '_')
            end++;
    } else if (*end == '"') {
        kind = TOKEN_OTHER;
        end += 1 + strcspn(end + 1, "\"\n");
        end += *end == '"';
    } else if (*end == '<' || *end == '>') {
        kind = end[1] == end[0] ? *end : TOKEN_OTHER;
        end += kind == TOKEN_OTHER ? 1 : 2;
    } else
        kind = (unsigned char)*end++;

    s->token = (Token){kind, s->at, (int)(end - s->at), s->line};
    s->at = end;
    if (kind != TOKEN_END)
        script_set_line(s->builder, s->line);
    return 0;
}

static int read_literal(const Source *s, unsigned *ret_value) {
    int length = s->token.length;
    unsigned long value;
    char digits[24] = "";
    bool is_binary;

    while (strchr("uUlL", s->token.start[length - 1]))
        length--;
    if ((size_t)length < sizeof(digits))
        memcpy(digits, s->token.start, (size_t)length);
    is_binary = digits[0] == '0' && (digits[1] == 'b' || digits[1] == 'B');
    if (!text_to_unsigned(is_binary ? digits + 2 : digits, is_binary ? 2 : 0, UINT16_MAX, &value))
        return error_set(s->error, -EBADMSG,
                         "\"%.*s\" is not a number from 0 to 0xffff in C. Write it as in 0x1c",
                         MIN(s->token.length, 40), s->token.start);
    *ret_value = (unsigned)value;
    return 0;
}

static int read_value(const Source *s, unsigned *ret_value) {
    Token token = s->token;

    if (token.kind == TOKEN_NUMBER)
        return read_literal(s, ret_value);
    if (token.kind == TOKEN_END)
        return error_set(s->error, -EBADMSG, "the file ends inside an array. Close it with \"};\"");
    if (token.kind != TOKEN_NAME)
        return error_set(s->error, -EBADMSG,
                         "\"%.*s\" stands where a number should. Write plain numbers, as in {0x80, 0x11}",
                         MIN(token.length, 40), token.start);
    if (!source_look_up(s, ret_value))
        return error_set(s->error, -EBADMSG,
                         "the value of \"%.*s\" is not known. Write the number out, or #define it above",
                         MIN(token.length, 40), token.start);
    return 0;
}

/* An expression so far, inside one pair of brackets. Shifts bind more tightly than "|". */
typedef struct Level {
    unsigned bits; /* the terms before the last "|" */
    unsigned term;
    int operator;
} Level;

static void apply(Level *level, unsigned value) {
    if (level->operator== '<')
        /* What overflows stays too large for any register. */
        level->term = (unsigned)MIN((uint64_t)level->term << MIN(value, 31), UINT32_MAX);
    else if (level->operator== '>')
        level->term >>= MIN(value, 31);
    else {
        level->bits |= level->term;
        level->term = value;
    }
}

/* `next` is read_token() inside a directive, which cannot hold another. */
static int read_expression(Source *s, int (*next)(Source *), unsigned *ret_value) {
    Level levels[BRACKETS_MAX] = {0}, *level = levels;
    bool wants_value = true;

    for (;;) {
        int kind = s->token.kind, r;
        unsigned value;

        if (wants_value && kind == '(' && level + 1 < levels + BRACKETS_MAX)
            *++level = (Level){0};
        else if (wants_value) {
            r = read_value(s, &value);
            if (r < 0)
                return r;
            apply(level, value);
            wants_value = false;
        } else if (kind == '|' || kind == '<' || kind == '>') {
            level->operator= kind;
            wants_value = true;
        } else if (kind == ')' && level > levels) {
            value = level->bits | level->term;
            apply(--level, value);
        } else
            break;
        r = next(s);
        if (r < 0)
            return r;
    }
    if (level > levels)
        return error_set(s->error, -EBADMSG, "this expression is not supported. Write its value out");
    *ret_value = level->bits | level->term;
    return 0;
}

int source_read_constant(Source *s, unsigned *ret_value) {
    return read_expression(s, source_next, ret_value);
}

/* For #define and #undef. A macro that is no plain number is an error only where it is used. */
static int read_define(Source *s) {
    Define define = {0}, *copy, **found;
    int r = read_token(s);

    if (r < 0)
        return r;
    define.name = s->token;
    if (*s->at != '(') {
        r = read_token(s);
        if (r < 0)
            return r;
        define.is_number = read_expression(s, read_token, &define.value) >= 0 && s->token.kind == TOKEN_END;
    }

    found = tfind(&define, &s->defines, compare_names);
    if (found) {
        **found = define;
        return 0;
    }
    copy = malloc(sizeof(*copy));
    if (!copy)
        return error_no_memory(s->error);
    *copy = define;
    if (!tsearch(copy, &s->defines, compare_names)) {
        free(copy);
        return error_no_memory(s->error);
    }
    return 0;
}

/* Whether the "#ifndef" that was just read is followed by "NAME", "#define NAME" and nothing else. */
static bool is_include_guard(const Source *s) {
    Source ahead = *s;
    Token tokens[5];

    for (size_t i = 0; i < ELEMENTSOF(tokens); i++) {
        ahead.in_directive = i != 1;
        if (read_token(&ahead) < 0)
            return false;
        tokens[i] = ahead.token;
    }
    return tokens[1].kind == '#' && token_is(tokens[2], "define") &&
           compare_names(&tokens[0], &tokens[3]) == 0 && tokens[4].kind == TOKEN_END;
}

static bool is_harmless_directive(const Source *s) {
    if (s->in_array)
        return false;
    if (token_is(s->token, "ifndef"))
        return is_include_guard(s);
    return token_is(s->token, "include") || token_is(s->token, "pragma") || token_is(s->token, "endif");
}

static int read_directive(Source *s) {
    int r = read_token(s);
    Token name = s->token;

    if (r < 0)
        return r;
    if (token_is(name, "define") || token_is(name, "undef")) {
        r = read_define(s);
        if (r < 0)
            return r;
    } else if (!is_harmless_directive(s)) {
        script_set_line(s->builder, name.line);
        return error_set(s->error, -EBADMSG,
                         "with \"#%.*s\" the writes depend on how the file is compiled. Keep the lines that "
                         "apply to your board, and delete the rest",
                         MIN(name.length, 40), name.start);
    }
    while (s->token.kind != TOKEN_END) {
        r = read_token(s);
        if (r < 0)
            return r;
    }
    return 0;
}

int source_next(Source *s) {
    for (;;) {
        int r = read_token(s);

        if (r < 0 || s->token.kind != '#')
            return r;
        s->in_directive = true;
        r = read_directive(s);
        if (r < 0)
            return r;
        s->in_directive = false;
    }
}
