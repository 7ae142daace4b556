/* SPDX-License-Identifier: MIT */
/* Turns a shell script into trees of commands, a line at a time, as a shell reads it. */
#pragma once

#include "lexer.h"

#define SHELL_NODES_MAX 100000

typedef enum NodeType {
    NODE_WORD,
    NODE_SIMPLE,   /* words */
    NODE_GROUP,    /* { body } */
    NODE_FOR,      /* for text in words; do body; done */
    NODE_FUNCTION, /* text() body */
} NodeType;

typedef struct Node Node;

struct Node {
    NodeType type;
    TokenType joined_by; /* TOKEN_AND or TOKEN_OR, if one ties this command to those before it */
    bool negated;
    unsigned line;
    Node *next;
    Node *words;
    Node *redirections; /* the words that name their targets */
    Node *body;
    Node *older; /* for freeing */
    char text[];
};

typedef struct Parser {
    Lexer lexer;
    Error *error;
    unsigned depth;
    size_t n_nodes;
    Node *newest;
    Node *kept; /* this node and older ones may belong to a function */
    bool has_function;
} Parser;

void parser_init(Parser *parser, const char *text, Error *error);
void parser_done(Parser *parser);

/* Gives the commands of the next line, or NULL for none. They last until the next call; functions stay. */
int parser_next_line(Parser *parser, Node **ret_commands);
