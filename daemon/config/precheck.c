/* SPDX-License-Identifier: MIT */
#include "precheck.h"

#include <ctype.h>
#include <errno.h>
#include <stdint.h>
#include <string.h>

#include "text.h"

#define DEPTH_MAX 12

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* An open bracket, and what has been seen inside it. */
typedef struct Scope {
    char bracket;
    unsigned line;
    unsigned keys;
    unsigned commas;
    bool has_item;
} Scope;

typedef struct Scanner {
    char *at;
    const char *copied; /* the text before this is in the portable copy */
    char *out;          /* the end of that copy */
    char *comma;        /* the last token, if it is a comma in a list */
    unsigned line;
    size_t depth;
    Scope scopes[DEPTH_MAX + 1]; /* the first is the file itself */
    Error *error;
} Scanner;

/* Gives libconfig `replacement` for the next `length` characters. It may be up to twice as long. */
static void replace(Scanner *s, size_t length, const char *replacement) {
    s->out = stpcpy(mempcpy(s->out, s->copied, (size_t)(s->at - s->copied)), replacement);
    s->at += length;
    s->copied = s->at;
}

static int skip_block_comment(Scanner *s) {
    char *end = strstr(s->at + 2, "*/");

    if (!end)
        return error_set(s->error, -EBADMSG, "this /* comment is never closed");
    for (; s->at < end + 2; s->at++)
        s->line += *s->at == '\n';
    return 0;
}

static bool is_hex_escape(const char *text) {
    return strncasecmp(text, "\\x", 2) == 0 && isxdigit((unsigned char)text[2]) &&
           isxdigit((unsigned char)text[3]);
}

/* Keeps the meanings of libconfig 1.5. 1.7 ends a string at \x00, and 1.8 has \a, \b and \v as escapes. */
static void take_backslash(Scanner *s) {
    if (strncasecmp(s->at, "\\x00", 4) == 0)
        replace(s, 4, "");
    else if (is_hex_escape(s->at) || (s->at[1] && strchr("nrtf\\\"", s->at[1])))
        s->at += 2;
    else
        replace(s, 1, "\\\\");
}

static int take_string(Scanner *s) {
    for (s->at++; *s->at != '"';) {
        if (*s->at == '\n' || !*s->at)
            return error_set(s->error, -EBADMSG, "the closing \" is missing");
        if (*s->at == '\\')
            take_backslash(s);
        else
            s->at++;
    }
    s->at++;
    return 0;
}

/* libconfig 1.5 wraps such a number without a word. */
static int refuse_large(const Scanner *s, const char *number, size_t length) {
    return error_set(s->error, -EBADMSG, "the number %.*s is too large", (int)MIN(length, 40), number);
}

/* 10 for a number without a prefix. */
static unsigned base_of(const char *number) {
    if (number[0] != '0' || !number[1])
        return 10;
    if (strchr("xX", number[1]))
        return 16;
    if (strchr("oOqQ", number[1]))
        return 8;
    return strchr("bB", number[1]) ? 2 : 10;
}

/* More than any base for a character that is no digit. */
static unsigned digit_value(char character) {
    static const char digits[] = DIGITS "abcdef";

    return (unsigned)(strchrnul(digits, tolower((unsigned char)character)) - digits);
}

/* Becomes short hex. Only libconfig 1.8 knows binary and octal, and it splits a long hex number in two. */
static int take_prefixed_number(Scanner *s, unsigned base) {
    uint64_t value = 0;
    size_t length = 2;
    char hex[16];

    for (; digit_value(s->at[length]) < base; length++)
        value = MIN(value * base + digit_value(s->at[length]), UINT32_MAX);
    if (value > INT32_MAX)
        return refuse_large(s, s->at, length);
    /* The blank keeps a key that follows from being read as more digits. */
    snprintf(hex, sizeof(hex), "0x%x%s", (unsigned)value, s->at[length] == 'L' ? "" : " ");
    replace(s, length, hex);
    return 0;
}

static int take_number(Scanner *s) {
    const char *number = s->at;
    size_t length = strspn(number, DIGITS LETTERS ".+-"), digits = strspn(number, DIGITS);
    unsigned base = base_of(number);

    if (base != 10 && digit_value(number[2]) < base)
        return take_prefixed_number(s, base);
    s->at += length;
    if (number[0] == '.' && !isdigit((unsigned char)number[1]))
        return error_set(s->error, -EBADMSG, "a stray \".\". Text goes in double quotes");
    if (number[digits] && strchr(".eE", number[digits]))
        return 0;
    if (strtoull(number, NULL, 10) > (number[digits] == 'L' ? INT64_MAX : INT32_MAX))
        return refuse_large(s, number, length);
    /* Versions of libconfig disagree on whether that is octal. */
    if (number[0] == '0' && digits > 1)
        return error_set(s->error, -EBADMSG,
                         "%.*s could be decimal or octal. Drop the 0, or write hex with 0x",
                         (int)MIN(length, 40), number);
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
        if (scope->has_item && (scope->bracket == '(' || scope->bracket == '['))
            s->comma = s->at - 1;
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
    /* libconfig 1.7 allows a comma that no item follows, and 1.5 does not. */
    if (s->comma && strchr(",)]", *s->at))
        *s->comma = ' ';
    s->comma = NULL;
    s->scopes[s->depth].has_item |= *s->at != ',';

    if (isalpha((unsigned char)*s->at)) {
        s->at += strspn(s->at, LETTERS DIGITS "_-*");
        return 0;
    }
    if (*s->at == '"')
        return take_string(s);
    if (isdigit((unsigned char)*s->at) || *s->at == '.')
        return take_number(s);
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

int precheck_text(const char *path, char *text, char **ret_portable, unsigned *ret_line, Error *error) {
    _cleanup_free_ char *portable = calloc(2, strlen(text) + 1);
    Scanner s = {.copied = text, .out = portable, .line = 1, .error = error};
    int r;

    if (!portable)
        return error_no_memory(error);
    s.at = text;
    r = scan(&s);
    if (r < 0) {
        *ret_line = s.line;
        return error_set(error, r, "%s:%u: %s", path, s.line, error->text);
    }
    replace(&s, 0, "");
    *ret_portable = TAKE(portable);
    return 0;
}
