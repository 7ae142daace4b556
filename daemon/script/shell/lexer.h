/* SPDX-License-Identifier: MIT */
/* Cuts a shell script into words and operators. */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "error.h"

#define SHELL_NESTING_MAX 32

#define refuse(error, ...) error_set((error), -EBADMSG, __VA_ARGS__)
#define refuse_nesting(error) \
    refuse((error), "this is nested deeper than the limit of %d levels. Simplify it", SHELL_NESTING_MAX)

typedef enum TokenType {
    TOKEN_END,
    TOKEN_NEWLINE,
    TOKEN_WORD,
    TOKEN_SEMICOLON,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_PARENTHESES, /* the "()" of a function */
    TOKEN_REDIRECTION,
} TokenType;

typedef struct Lexer {
    const char *at; /* what follows the token */
    unsigned next_line;

    TokenType type;
    const char *token;
    size_t length;
    unsigned line;
} Lexer;

int lexer_next(Lexer *lexer, Error *error);

/* Copies the token with its quotes, but without line continuations. `word` holds `length` + 1 bytes. */
void lexer_copy_word(const Lexer *lexer, char *word);

/* Moves past the `$` at `*at`, and past the `{...}` or `((...))` that belongs to it. */
int lexer_skip_dollar(const char **at, unsigned depth, Error *error);

/* The length of the variable name at the start of `text`, or 0. */
size_t shell_name_length(const char *text);
bool shell_is_assignment(const char *word);

/* Whether a word is in a list that has a blank between its words. */
bool shell_word_in(const char *word, const char *list);
