/* SPDX-License-Identifier: MIT */
#include "c-source.h"

#include <ctype.h>
#include <errno.h>
#include <search.h>
#include <string.h>

#include "text.h"
#include "words.h"

#define BRACKETS_MAX 16

/* Macros that double each other could make a small file take for ever. */
#define EXPANDED_MAX (16 << 20)

typedef struct Macro {
    Token name;
    const char *body; /* NULL after #undef */
    bool has_arguments;
    bool is_being_expanded;
    Hint hint;
} Macro;

void source_done(Source *s) {
    tdestroy(s->macros, free);
}

bool token_is(Token token, const char *text) {
    return (size_t)token.length == strlen(text) && memcmp(token.start, text, strlen(text)) == 0;
}

bool token_has(Token token, const char *words) {
    return name_has(token.start, (size_t)token.length, words);
}

/* Tokens */

static void skip_space(Source *s, bool within_line) {
    for (;; s->at++) {
        if (s->at[0] == '\\' && s->at[1] == '\n')
            s->at++;
        else if (!isspace((unsigned char)*s->at) || (*s->at == '\n' && within_line))
            return;
        s->line += *s->at == '\n' && s->depth == 0;
    }
}

static void read_token(Source *s, bool within_line) {
    const char *end;
    int kind;

    skip_space(s, within_line);
    end = s->at;
    if (!*end || *end == '\n')
        kind = TOKEN_END;
    else if (is_in_word(*end)) {
        kind = isdigit((unsigned char)*end) ? TOKEN_NUMBER : TOKEN_NAME;
        while (is_in_word(*end))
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
}

/* Macros */

static int compare_names(const void *a, const void *b) {
    const Token *first = a, *second = b;

    if (first->length != second->length)
        return first->length - second->length;
    return memcmp(first->start, second->start, (size_t)first->length);
}

static Macro *find_macro(const Source *s) {
    Macro *const *found = s->token.kind == TOKEN_NAME ? tfind(&s->token, &s->macros, compare_names) : NULL;

    return found ? *found : NULL;
}

bool source_is_at_macro(const Source *s) {
    const Macro *macro = find_macro(s);

    return macro && macro->body;
}

static int define(Source *s, bool has_body) {
    Macro *macro;

    read_token(s, true);
    if (s->token.kind != TOKEN_NAME)
        return source_refuse_token(s, "a macro's name");
    macro = find_macro(s);
    if (!macro) {
        macro = malloc(sizeof(*macro));
        if (!macro)
            return error_no_memory(s->error);
        *macro = (Macro){.name = s->token, .hint = hint_of_name(s->token.start, (size_t)s->token.length)};
        if (!tsearch(macro, &s->macros, compare_names)) {
            free(macro);
            return error_no_memory(s->error);
        }
    }
    macro->body = has_body ? s->at : NULL;
    macro->has_arguments = *s->at == '(';
    return 0;
}

static bool is_harmless_directive(const Source *s) {
    if (s->among_rows)
        return false;
    return token_is(s->token, "include") || token_is(s->token, "pragma") || token_is(s->token, "endif");
}

static int read_directive(Source *s) {
    int r = 0;

    read_token(s, true);
    if (token_is(s->token, "define") || token_is(s->token, "undef"))
        r = define(s, token_is(s->token, "define"));
    else if (!is_harmless_directive(s))
        return error_set(s->error, -EBADMSG,
                         "with \"#%.*s\" the writes depend on how the file is compiled. Keep the lines that "
                         "apply to your board, and delete the rest",
                         MIN(s->token.length, 40), s->token.start);
    while (s->token.kind != TOKEN_END)
        read_token(s, true);
    return r;
}

static Hint hint_of_expansions(const Source *s) {
    return s->depth > 0 ? s->expansions[s->depth - 1].hint : (Hint){MARK_NONE};
}

static int begin_expansion(Source *s, Macro *macro) {
    Hint hint = hint_stronger(hint_of_expansions(s), macro->hint);

    if (s->depth == EXPANSIONS_MAX || s->n_expanded > EXPANDED_MAX)
        return error_set(s->error, -EBADMSG,
                         "the macros are nested too deeply, or expand too far. Write the numbers out");
    s->expansions[s->depth++] = (Expansion){macro, s->at, hint};
    macro->is_being_expanded = true;
    s->at = macro->body;
    return 0;
}

static void end_expansion(Source *s) {
    const Expansion *expansion = &s->expansions[--s->depth];

    s->n_expanded += 1 + (size_t)(s->at - expansion->macro->body);
    expansion->macro->is_being_expanded = false;
    s->at = expansion->resume_at;
}

static bool expands(const Macro *macro) {
    return macro && macro->body && !macro->has_arguments && !macro->is_being_expanded;
}

int source_next(Source *s) {
    for (;;) {
        Macro *macro;
        int r = 0;

        read_token(s, s->depth > 0);
        macro = find_macro(s);
        if (s->token.kind == TOKEN_END && s->depth > 0)
            end_expansion(s);
        else if (s->token.kind == '#' && s->depth == 0)
            r = read_directive(s);
        else if (expands(macro))
            r = begin_expansion(s, macro);
        else {
            s->token.hint = hint_of_expansions(s);
            return 0;
        }
        if (r < 0)
            return r;
    }
}

/* Constants */

int source_refuse_token(const Source *s, const char *wanted) {
    if (s->token.kind == TOKEN_END)
        return error_set(s->error, -EBADMSG, "the file ends inside an array or a call. Close it");
    if (s->token.kind < TOKEN_NUMBER && strchr("+-/%&^~?", s->token.kind))
        return error_set(s->error, -EBADMSG,
                         "the operator \"%c\" is not worked out. Write the value as one number",
                         s->token.kind);
    return error_set(s->error, -EBADMSG,
                     "\"%.*s\" stands where %s should. Write plain numbers, as in 0x80, 0x11",
                     MIN(s->token.length, 40), s->token.start, wanted);
}

static int read_literal(const Source *s, unsigned *ret_value) {
    int length = s->token.length;
    unsigned long value;
    char digits[40] = "";
    bool is_binary;

    if (s->token.kind == TOKEN_NAME)
        return error_set(s->error, -EBADMSG,
                         "the value of \"%.*s\" is not known. Write the number out, or #define it above",
                         MIN(length, 40), s->token.start);
    if (s->token.kind != TOKEN_NUMBER)
        return source_refuse_token(s, "a number");
    while (strchr("uUlL", s->token.start[length - 1]))
        length--;
    if ((size_t)length < sizeof(digits))
        memcpy(digits, s->token.start, (size_t)length);
    is_binary = digits[0] == '0' && (digits[1] == 'b' || digits[1] == 'B');
    if (!text_to_unsigned(is_binary ? digits + 2 : digits, is_binary ? 2 : 0, INT32_MAX, &value))
        return error_set(s->error, -EBADMSG,
                         "\"%.*s\" is not a number that fits an int in C. Write it as in 0x1c",
                         MIN(s->token.length, 40), s->token.start);
    *ret_value = (unsigned)value;
    return 0;
}

/* An expression so far, inside one pair of brackets: bits | term << product. */
typedef struct Level {
    uint64_t bits;
    uint64_t term;
    uint64_t product;
    int shift; /* '<', '>' or 0 */
} Level;

/* More than an int holds, and stays so. */
#define TOO_LARGE ((uint64_t)INT32_MAX + 1)

static void multiply(Level *level, uint64_t factor) {
    bool is_too_large = level->product == TOO_LARGE || factor == TOO_LARGE;

    level->product = is_too_large ? TOO_LARGE : MIN(level->product * factor, TOO_LARGE);
}

/* Works the product into the term, and returns the value so far. */
static uint64_t end_product(Level *level, int next_shift) {
    uint64_t value;

    if (!level->shift)
        level->term = level->product;
    else if (level->product > 31 || level->term == TOO_LARGE)
        level->term = TOO_LARGE;
    else if (level->shift == '<')
        level->term = MIN(level->term << level->product, TOO_LARGE);
    else
        level->term >>= level->product;
    value = MIN(level->bits | level->term, TOO_LARGE);
    if (!next_shift)
        level->bits = value;
    level->shift = next_shift;
    level->product = 1;
    return value;
}

int source_read_constant(Source *s, unsigned *ret_value, Mark *ret_mark) {
    Level levels[BRACKETS_MAX] = {{.product = 1}}, *level = levels;
    Hint hint = s->token.hint;
    bool wants_value = true;
    uint64_t result;

    for (;;) {
        int kind = s->token.kind, r = 0;
        unsigned value = 0;

        if (wants_value && kind == '(' && level + 1 < levels + BRACKETS_MAX)
            *++level = (Level){.product = 1};
        else if (wants_value) {
            hint = hint_stronger(hint, s->token.hint);
            r = read_literal(s, &value);
            multiply(level, value);
            wants_value = false;
        } else if (kind == '*')
            wants_value = true;
        else if (kind == '|' || kind == '<' || kind == '>') {
            end_product(level, kind == '|' ? 0 : kind);
            wants_value = true;
        } else if (kind == ')' && level > levels) {
            multiply(level - 1, end_product(level, 0));
            level--;
        } else
            break;
        if (r >= 0)
            r = source_next(s);
        if (r < 0)
            return r;
    }
    if (level > levels)
        return source_refuse_token(s, "a \")\"");
    result = end_product(level, 0);
    if (result == TOO_LARGE)
        return error_set(s->error, -EBADMSG, "this expression goes beyond an int. Write its value out");
    *ret_value = (unsigned)result;
    *ret_mark = hint_with_value(hint, *ret_value);
    return 0;
}
