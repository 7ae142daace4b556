/* SPDX-License-Identifier: MIT */
/* Preprocessed C source as tokens and constants. Plain macros are expanded as a compiler would. */
#pragma once

#include "marks.h"
#include "script/builder.h"

#define EXPANSIONS_MAX 32

/* Punctuation stands for itself, with '<' and '>' for the shifts. */
enum {
    TOKEN_END = 0,
    TOKEN_NUMBER = 256,
    TOKEN_NAME,
    TOKEN_OTHER
};

typedef struct Token {
    int kind;
    const char *start;
    int length;
    unsigned line;
    Hint hint; /* of the macros that it comes from */
} Token;

typedef struct Expansion {
    struct Macro *macro;
    const char *resume_at;
    Hint hint;
} Expansion;

typedef struct Source {
    ScriptBuilder *builder;
    Error *error;
    const char *at;
    unsigned line;
    bool among_rows; /* set by the caller */
    void *macros;    /* a tree for tsearch() */
    Expansion expansions[EXPANSIONS_MAX];
    size_t depth;
    size_t n_expanded;
    Token token; /* the current one */
} Source;

void source_done(Source *source);

/* Moves to the next token, and makes its line the builder's. */
int source_next(Source *source);

/* Reads numbers joined by * | << >> and brackets, up to the first token after them. */
int source_read_constant(Source *source, unsigned *ret_value, Mark *ret_mark);

/* Whether the current token is a macro with arguments. Those are not expanded. */
bool source_is_at_macro(const Source *source);

/* Fails with a message that the current token stands in the place of `wanted`. */
int source_refuse_token(const Source *source, const char *wanted);

bool token_is(Token token, const char *text);
bool token_has(Token token, const char *words);
