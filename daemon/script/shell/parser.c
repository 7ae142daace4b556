/* SPDX-License-Identifier: MIT */
#include "parser.h"

#include <string.h>

static int parse_command(Parser *p, Node **ret_command);
static int parse_chain(Parser *p, Node ***tail);

static int advance(Parser *p) {
    return lexer_next(&p->lexer, p->error);
}

static bool at_word(const Parser *p, const char *word) {
    return p->lexer.type == TOKEN_WORD && p->lexer.token[0] == word[0] && p->lexer.length == strlen(word) &&
           memcmp(p->lexer.token, word, p->lexer.length) == 0;
}

static int refuse_token(const Parser *p, const char *wanted) {
    if (p->lexer.type == TOKEN_END || p->lexer.type == TOKEN_NEWLINE)
        return refuse(p->error, "%s is missing at the end. Add it", wanted);
    return refuse(p->error, "a shell expects %s here, not \"%.*s\". Correct the line", wanted,
                  (int)MIN(p->lexer.length, 40), p->lexer.token);
}

static int skip_newlines(Parser *p) {
    while (p->lexer.type == TOKEN_NEWLINE) {
        int r = advance(p);

        if (r < 0)
            return r;
    }
    return 0;
}

/* Moves past a token after which the command may go on on another line. */
static int advance_over_lines(Parser *p) {
    int r = advance(p);

    if (r < 0)
        return r;
    return skip_newlines(p);
}

static int new_node(Parser *p, NodeType type, size_t text_length, Node **ret_node) {
    Node *node;

    if (p->n_nodes == SHELL_NODES_MAX)
        return refuse(p->error,
                      "the functions and this command pass the limit of %d words and commands. Shorten them",
                      SHELL_NODES_MAX);
    node = calloc(1, sizeof(*node) + text_length + 1);
    if (!node)
        return error_no_memory(p->error);
    node->type = type;
    node->line = p->lexer.line;
    node->older = p->newest;
    p->n_nodes++;
    *ret_node = p->newest = node;
    return 0;
}

/* Makes a node that has the present word as its text, and moves on. */
static int take_word(Parser *p, NodeType type, Node **ret_node) {
    int r;

    if (p->lexer.type != TOKEN_WORD)
        return refuse_token(p, "a word");
    r = new_node(p, type, p->lexer.length, ret_node);
    if (r < 0)
        return r;
    lexer_copy_word(&p->lexer, (*ret_node)->text);
    return advance(p);
}

static int parse_redirections(Parser *p, Node *command) {
    while (p->lexer.type == TOKEN_REDIRECTION) {
        Node *target;
        int r = advance(p);

        if (r < 0)
            return r;
        r = take_word(p, NODE_WORD, &target);
        if (r < 0)
            return r;
        target->next = command->redirections;
        command->redirections = target;
    }
    return 0;
}

/* From the word that opens a block to the one that closes it. */
static int parse_block(Parser *p, Node *owner, const char *closer) {
    Node **tail = &owner->body;
    int r = advance_over_lines(p);

    if (r < 0)
        return r;
    do {
        if (p->lexer.type == TOKEN_END) {
            p->lexer.line = owner->line;
            return refuse(p->error, "the closing \"%s\" is missing. Add it", closer);
        }
        r = parse_chain(p, &tail);
        if (r < 0)
            return r;
        r = skip_newlines(p);
        if (r < 0)
            return r;
    } while (!at_word(p, closer));

    r = advance(p);
    if (r < 0)
        return r;
    return parse_redirections(p, owner);
}

static int parse_for_list(Parser *p, Node *loop) {
    static const char all_arguments[] = "\"$@\"";
    int r;

    if (!at_word(p, "in")) {
        r = new_node(p, NODE_WORD, strlen(all_arguments), &loop->words);
        if (r < 0)
            return r;
        memcpy(loop->words->text, all_arguments, sizeof(all_arguments));
        return 0;
    }
    r = advance(p);
    if (r < 0)
        return r;
    for (Node **tail = &loop->words; p->lexer.type == TOKEN_WORD; tail = &(*tail)->next) {
        r = take_word(p, NODE_WORD, tail);
        if (r < 0)
            return r;
    }
    return 0;
}

static int parse_for(Parser *p, Node **ret_loop) {
    int r = advance(p);

    if (r < 0)
        return r;
    r = take_word(p, NODE_FOR, ret_loop);
    if (r < 0)
        return r;
    if ((*ret_loop)->text[shell_name_length((*ret_loop)->text)])
        return refuse(p->error, "\"%.40s\" is not a name. Write: for NAME in WORD...", (*ret_loop)->text);
    r = skip_newlines(p);
    if (r < 0)
        return r;
    r = parse_for_list(p, *ret_loop);
    if (r < 0)
        return r;
    if (p->lexer.type == TOKEN_SEMICOLON || p->lexer.type == TOKEN_NEWLINE) {
        r = advance_over_lines(p);
        if (r < 0)
            return r;
    }
    if (!at_word(p, "do"))
        return refuse_token(p, "\"do\"");
    return parse_block(p, *ret_loop, "done");
}

/* What follows the name. */
static int parse_function(Parser *p, Node *function) {
    int r;

    if (function->text[shell_name_length(function->text)])
        return refuse(p->error, "\"%.40s\" cannot name a function. Use letters, digits and _",
                      function->text);
    function->type = NODE_FUNCTION;
    p->has_function = true;
    if (p->lexer.type == TOKEN_PARENTHESES) {
        r = advance(p);
        if (r < 0)
            return r;
    }
    r = skip_newlines(p);
    if (r < 0)
        return r;
    if (!at_word(p, "{") && !at_word(p, "for"))
        return refuse_token(p, "\"{\"");
    return parse_command(p, &function->body);
}

static int parse_keyword_function(Parser *p, Node **ret_function) {
    int r = advance(p);

    if (r < 0)
        return r;
    r = take_word(p, NODE_FUNCTION, ret_function);
    if (r < 0)
        return r;
    return parse_function(p, *ret_function);
}

static int parse_simple(Parser *p, Node **ret_command) {
    Node *command;
    int r = new_node(p, NODE_SIMPLE, 0, &command);

    if (r < 0)
        return r;
    for (Node **tail = &command->words;; tail = &(*tail)->next) {
        r = parse_redirections(p, command);
        if (r < 0)
            return r;
        if (p->lexer.type != TOKEN_WORD)
            break;
        r = take_word(p, NODE_WORD, tail);
        if (r < 0)
            return r;
    }

    if (!command->words && !command->redirections)
        return refuse_token(p, "a command");
    if (p->lexer.type == TOKEN_PARENTHESES && !command->redirections && !command->words->next) {
        *ret_command = command->words;
        return parse_function(p, command->words);
    }
    *ret_command = command;
    return 0;
}

static int parse_command(Parser *p, Node **ret_command) {
    static const char *const conditions[] = {"if", "case", "while", "until", "select", "[["};
    static const char *const strays[] = {"}", "do", "done", "in", "then", "else", "elif", "fi", "esac", "!"};
    int r;

    for (size_t i = 0; i < ELEMENTSOF(conditions); i++)
        if (at_word(p, conditions[i]))
            return refuse(p->error,
                          "\"%s\" makes the script depend on a condition. Keep only the commands that apply "
                          "to this board, and loop with \"for\" over a list",
                          conditions[i]);
    for (size_t i = 0; i < ELEMENTSOF(strays); i++)
        if (at_word(p, strays[i]))
            return refuse_token(p, "a command");

    if (at_word(p, "for"))
        return parse_for(p, ret_command);
    if (at_word(p, "function"))
        return parse_keyword_function(p, ret_command);
    if (!at_word(p, "{"))
        return parse_simple(p, ret_command);
    r = new_node(p, NODE_GROUP, 0, ret_command);
    if (r < 0)
        return r;
    return parse_block(p, *ret_command, "}");
}

static int parse_link(Parser *p, TokenType joined_by, Node **ret_command) {
    bool negated = at_word(p, "!");
    int r;

    if (negated) {
        r = advance(p);
        if (r < 0)
            return r;
    }
    if (p->depth == SHELL_NESTING_MAX)
        return refuse_nesting(p->error);
    p->depth++;
    r = parse_command(p, ret_command);
    p->depth--;
    if (r < 0)
        return r;
    (*ret_command)->negated = negated;
    (*ret_command)->joined_by = joined_by;
    return 0;
}

/* Appends commands that && and || join, and moves past a semicolon after them. */
static int parse_chain(Parser *p, Node ***tail) {
    TokenType joined_by = TOKEN_NEWLINE;

    for (;;) {
        int r = parse_link(p, joined_by, *tail);

        if (r < 0)
            return r;
        *tail = &(**tail)->next;
        joined_by = p->lexer.type;
        if (joined_by != TOKEN_AND && joined_by != TOKEN_OR)
            break;
        r = advance_over_lines(p);
        if (r < 0)
            return r;
    }

    if (p->lexer.type == TOKEN_SEMICOLON)
        return advance(p);
    if (p->lexer.type == TOKEN_NEWLINE || p->lexer.type == TOKEN_END || at_word(p, "}") || at_word(p, "done"))
        return 0;
    return refuse_token(p, "the end of the command");
}

static void free_nodes(Parser *p) {
    while (p->newest != p->kept) {
        Node *node = p->newest;

        p->newest = node->older;
        p->n_nodes--;
        free(node);
    }
}

int parser_next_line(Parser *p, Node **ret_commands) {
    Node *commands = NULL, **tail = &commands;
    int r;

    if (p->has_function)
        p->kept = p->newest;
    p->has_function = false;
    free_nodes(p);

    r = skip_newlines(p);
    if (r < 0)
        return r;
    while (p->lexer.type != TOKEN_NEWLINE && p->lexer.type != TOKEN_END) {
        r = parse_chain(p, &tail);
        if (r < 0)
            return r;
    }
    *ret_commands = commands;
    return 0;
}

void parser_init(Parser *p, const char *text, Error *error) {
    *p = (Parser){.lexer = {.at = text, .next_line = 1, .line = 1, .type = TOKEN_NEWLINE}, .error = error};
}

void parser_done(Parser *p) {
    p->kept = NULL;
    free_nodes(p);
}
