/* SPDX-License-Identifier: MIT */
#include "precheck.h"

#include <ctype.h>
#include <errno.h>
#include <stdint.h>
#include <string.h>

#include "text.h"

#define DEPTH_MAX 12
/* libconfig compares each key with all those before it in the group. */
#define GROUP_KEYS_MAX 64
/* It also copies a list over and over as it grows. */
#define LIST_ITEMS_MAX 10000

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* An open bracket, and what has been seen inside it. */
typedef struct Scope {
    char bracket;
    unsigned line;
    unsigned keys;
    unsigned commas;
} Scope;

typedef struct Scanner {
    char *at;
    unsigned line;
    size_t depth;
    Scope scopes[DEPTH_MAX + 1]; /* the first is the file itself */
    Error *error;
} Scanner;

static int skip_block_comment(Scanner *s) {
    char *end = strstr(s->at + 2, "*/");

    if (!end)
        return error_set(s->error, -EBADMSG, "this /* comment is never closed");
    for (; s->at < end + 2; s->at++)
        s->line += *s->at == '\n';
    return 0;
}

static int skip_string(Scanner *s) {
    for (s->at++; *s->at != '"'; s->at++) {
        if (*s->at == '\\' && s->at[1])
            s->at++;
        if (*s->at == '\n' || !*s->at)
            return error_set(s->error, -EBADMSG, "the closing \" is missing");
    }
    s->at++;
    return 0;
}

static int skip_number(Scanner *s) {
    const char *number = s->at;
    int length = (int)strspn(number, DIGITS LETTERS ".+-");
    bool is_hex = number[0] == '0' && tolower((unsigned char)number[1]) == 'x';
    size_t digits = strspn(number, DIGITS);
    bool is_integer = is_hex || !number[digits] || !strchr(".eE", number[digits]);

    s->at += length;
    length = MIN(length, 40);
    if (number[0] == '.' && !isdigit((unsigned char)number[1]))
        return error_set(s->error, -EBADMSG, "a stray \".\". Text goes in double quotes");
    if (!is_integer)
        return 0;
    /* libconfig 1.5 wraps such a number without a word. */
    if (strtoull(number, NULL, is_hex ? 16 : 10) > INT32_MAX)
        return error_set(s->error, -EBADMSG, "the number %.*s is too large", length, number);
    /* Versions of libconfig disagree on whether that is octal. */
    if (number[0] == '0' && digits > 1)
        return error_set(s->error, -EBADMSG,
                         "%.*s could be decimal or octal. Drop the 0, or write hex with 0x", length, number);
    return 0;
}

static int open_scope(Scanner *s, char bracket) {
    if (s->depth == DEPTH_MAX)
        return error_set(s->error, -EBADMSG, "brackets are nested more than %d deep", DEPTH_MAX);
    s->scopes[++s->depth] = (Scope){.bracket = bracket, .line = s->line};
    return 0;
}

static int close_scope(Scanner *s, char opening, char closing) {
    const Scope *scope = &s->scopes[s->depth];

    if (s->depth == 0)
        return error_set(s->error, -EBADMSG, "this \"%c\" closes nothing", closing);
    if (scope->bracket != opening)
        return error_set(s->error, -EBADMSG, "this \"%c\" does not match the \"%c\" on line %u", closing,
                         scope->bracket, scope->line);
    s->depth--;
    return 0;
}

static int take_punctuation(Scanner *s) {
    Scope *scope = &s->scopes[s->depth];
    char character = *s->at++;

    switch (character) {
    case '\n':
        s->line++;
        return 0;
    case '@':
        return error_set(s->error, -EBADMSG, "@include is not supported. Put everything in this one file");
    case '=':
    case ':':
        if (++scope->keys > GROUP_KEYS_MAX)
            return error_set(s->error, -EBADMSG, "more than %d keys in one group", GROUP_KEYS_MAX);
        return 0;
    case ',':
        if (++scope->commas == LIST_ITEMS_MAX)
            return error_set(s->error, -EBADMSG, "more than %d items in one list", LIST_ITEMS_MAX);
        return 0;
    case '{':
    case '(':
    case '[':
        return open_scope(s, character);
    case '}':
        return close_scope(s, '{', '}');
    case ')':
        return close_scope(s, '(', ')');
    case ']':
        return close_scope(s, '[', ']');
    default:
        return 0;
    }
}

static int take_token(Scanner *s) {
    char ascii;
    size_t length = text_lookalike(s->at, &ascii);

    if (length > 0) {
        memset(s->at, ' ', length);
        s->at[length - 1] = ascii;
        return 0;
    }
    if (*s->at == '#' || text_after(s->at, "//")) {
        s->at = strchrnul(s->at, '\n');
        return 0;
    }
    if (isalpha((unsigned char)*s->at)) {
        s->at += strspn(s->at, LETTERS DIGITS "_-*");
        return 0;
    }
    if (text_after(s->at, "/*"))
        return skip_block_comment(s);
    if (*s->at == '"')
        return skip_string(s);
    if (isdigit((unsigned char)*s->at) || *s->at == '.')
        return skip_number(s);
    return take_punctuation(s);
}

int precheck_text(const char *path, char *text, Error *error) {
    Scanner s = {.line = 1, .error = error};

    for (s.at = text; *s.at;) {
        int r = take_token(&s);

        if (r < 0)
            return error_set(error, r, "%s:%u: %s", path, s.line, error->text);
    }
    if (s.depth > 0)
        return error_set(error, -EBADMSG, "%s:%u: this \"%c\" is never closed", path, s.scopes[s.depth].line,
                         s.scopes[s.depth].bracket);
    return 0;
}
