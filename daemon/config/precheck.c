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
#define HEX_LENGTH_MAX 18

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* An open bracket, and what has been seen inside it. */
typedef struct Scope {
    char bracket;
    unsigned line;
    unsigned keys;
    unsigned commas;
    bool awaits_item; /* after a comma in a list */
} Scope;

typedef struct Scanner {
    const char *text;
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

/* libconfig 1.8 reads the letters as control characters, and 1.7 ends a string at the zero. */
static bool is_ambiguous_escape(const char *after_backslash) {
    return strchr("abv", *after_backslash) || strncasecmp(after_backslash, "x00", 3) == 0;
}

static int skip_string(Scanner *s) {
    for (s->at++; *s->at != '"'; s->at++) {
        if (*s->at == '\\' && s->at[1]) {
            s->at++;
            if (is_ambiguous_escape(s->at))
                return error_set(
                    s->error, -EBADMSG,
                    "versions of libconfig read this \\%c differently. Write a backslash as \\\\", *s->at);
        }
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
    /* Only libconfig 1.8 knows these. */
    if (number[0] == '0' && length > 2 && strchr("bBoOqQ", number[1]) && isdigit((unsigned char)number[2]))
        return error_set(s->error, -EBADMSG, "%.*s is binary or octal. Write decimal, or hex with 0x", length,
                         number);
    if (!is_integer)
        return 0;
    /* libconfig 1.5 wraps such a number without a word, and 1.8 splits a long one in two. */
    if (strtoull(number, NULL, is_hex ? 16 : 10) > INT32_MAX || (is_hex && length > HEX_LENGTH_MAX))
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
    case '@':
        return error_set(s->error, -EBADMSG, "@include is not supported. Put everything in this one file");
    case '=':
    case ':':
        if (++scope->keys > GROUP_KEYS_MAX)
            return error_set(s->error, -EBADMSG, "more than %d keys in one group", GROUP_KEYS_MAX);
        return 0;
    case ',':
        scope->awaits_item = scope->bracket == '(' || scope->bracket == '[';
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

/* libconfig 1.7 allows a comma that no item follows, and 1.5 does not. */
static int refuse_comma(const Scanner *s) {
    const char *line = s->at;

    while (line > s->text && line[-1] != '\n')
        line--;
    line += strspn(line, " \t");
    return error_set(s->error, -EBADMSG, "syntax error in `%.*s`. Remove the comma before the \"%c\"",
                     (int)MIN(strcspn(line, "\n"), 160), line, *s->at);
}

static int take_token(Scanner *s) {
    Scope *scope = &s->scopes[s->depth];

    if (scope->awaits_item && strchr(",)]", *s->at))
        return refuse_comma(s);
    scope->awaits_item = false;

    if (isalpha((unsigned char)*s->at)) {
        s->at += strspn(s->at, LETTERS DIGITS "_-*");
        return 0;
    }
    if (*s->at == '"')
        return skip_string(s);
    if (isdigit((unsigned char)*s->at) || *s->at == '.')
        return skip_number(s);
    return take_punctuation(s);
}

static int advance(Scanner *s) {
    char ascii;
    size_t length = text_lookalike(s->at, &ascii);

    if (length > 0) {
        memset(s->at, ' ', length);
        s->at[length - 1] = ascii;
        return 0;
    }
    /* Only libconfig 1.7 and later take these for blanks. */
    if (strchr("\a\b\v", *s->at))
        *s->at = ' ';
    if (isspace((unsigned char)*s->at)) {
        s->line += *s->at++ == '\n';
        return 0;
    }
    if (*s->at == '#' || text_after(s->at, "//")) {
        s->at = strchrnul(s->at, '\n');
        return 0;
    }
    if (text_after(s->at, "/*"))
        return skip_block_comment(s);
    return take_token(s);
}

static int scan(Scanner *s) {
    while (*s->at) {
        int r = advance(s);

        if (r < 0)
            return r;
    }
    if (s->depth == 0)
        return 0;
    s->line = s->scopes[s->depth].line;
    return error_set(s->error, -EBADMSG, "this \"%c\" is never closed", s->scopes[s->depth].bracket);
}

int precheck_text(const char *path, char *text, unsigned *ret_line, Error *error) {
    Scanner s = {.text = text, .line = 1, .error = error};
    int r;

    s.at = text;
    r = scan(&s);
    if (r >= 0)
        return 0;
    *ret_line = s.line;
    return error_set(error, r, "%s:%u: %s", path, s.line, error->text);
}
