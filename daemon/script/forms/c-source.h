/* SPDX-License-Identifier: MIT */
/* C source as tokens and constants: comments are dropped, and plain #defines are followed. */
#pragma once

#include "script/builder.h"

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
} Token;

typedef struct Source {
    ScriptBuilder *builder;
    Error *error;
    const char *at;
    unsigned line;
    bool in_directive;
    bool in_array; /* set by the caller */
    void *defines; /* a tree for tsearch() */
    Token token;   /* the current one */
} Source;

void source_done(Source *source);

/* Moves to the next token, and makes its line the builder's. */
int source_next(Source *source);

/* Reads numbers and defined names, joined by | << >> and brackets, up to the first token after them. */
int source_read_constant(Source *source, unsigned *ret_value);

/* Gives the value of the current token, if it is a defined name. */
bool source_look_up(const Source *source, unsigned *ret_value);

bool token_is(Token token, const char *text);
