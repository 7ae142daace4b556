/* SPDX-License-Identifier: MIT */
#include "lexer.h"

#include <ctype.h>
#include <string.h>

#include "text.h"

size_t shell_name_length(const char *text) {
    size_t length = 0;

    if (isdigit((unsigned char)*text))
        return 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

bool shell_is_assignment(const char *word) {
    size_t length = shell_name_length(word);

    return length > 0 && word[length] == '=';
}

bool shell_word_in(const char *word, const char *list) {
    size_t length = strlen(word);

    if (length == 0 || strchr(word, ' '))
        return false;
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word))
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

static int refuse_substitution(Error *error) {
    return refuse(error, "the output of a command, as in $(...) or `...`, is not known. Write the value out");
}

/* Moves past one character of a word, or past the escape or expansion that it starts. */
static int skip_piece(const char **at, unsigned depth, Error *error) {
    if (**at == '`')
        return refuse_substitution(error);
    if (**at == '$')
        return lexer_skip_dollar(at, depth, error);
    *at += **at == '\\' && (*at)[1] ? 2 : 1;
    return 0;
}

static int skip_braces(const char **at, unsigned depth, Error *error) {
    bool quoted = false;

    while (quoted || **at != '}') {
        int r;

        if (!**at)
            return refuse(error, "the closing } is missing. Add it");
        if (strchr("'\\{", **at))
            return refuse(error, "shells differ on %c inside ${...}. Write the value out", **at);
        quoted ^= **at == '"';
        r = skip_piece(at, depth, error);
        if (r < 0)
            return r;
    }
    ++*at;
    return 0;
}

static int skip_arithmetic(const char **at, unsigned depth, Error *error) {
    for (size_t open = 0; open > 0 || **at != ')';) {
        int r;

        if (!**at)
            break;
        open += **at == '(';
        open -= **at == ')';
        r = skip_piece(at, depth, error);
        if (r < 0)
            return r;
    }
    if (!text_after(*at, "))"))
        return refuse(error, "the closing )) is missing. Add it");
    *at += 2;
    return 0;
}

int lexer_skip_dollar(const char **at, unsigned depth, Error *error) {
    if (depth == SHELL_NESTING_MAX)
        return refuse_nesting(error);
    ++*at;
    if (**at == '{') {
        ++*at;
        return skip_braces(at, depth + 1, error);
    }
    if (text_after(*at, "((")) {
        *at += 2;
        return skip_arithmetic(at, depth + 1, error);
    }
    if (**at == '(')
        return refuse_substitution(error);
    *at += **at == '$';
    return 0;
}

static int skip_word(const char **at, Error *error) {
    char quote = 0;

    while (**at && (quote || !strchr(" \t\n;&|<>()", **at))) {
        int r;

        if (**at == quote)
            quote = 0;
        else if (!quote && (**at == '"' || **at == '\''))
            quote = **at;
        if (quote == '\'') {
            ++*at;
            continue;
        }
        r = skip_piece(at, 0, error);
        if (r < 0)
            return r;
    }
    if (quote)
        return refuse(error, "the closing %c is missing. Add it", quote);
    return 0;
}

void lexer_copy_word(const Lexer *lexer, char *word) {
    const char *end = lexer->token + lexer->length;
    char quote = 0;

    for (const char *at = lexer->token; at < end; at++) {
        if (*at == '\\' && quote != '\'' && at + 1 < end) {
            if (*++at == '\n')
                continue;
            *word++ = '\\';
        } else if (*at == quote)
            quote = 0;
        else if (!quote && (*at == '"' || *at == '\''))
            quote = *at;
        *word++ = *at;
    }
    *word = '\0';
}

static void skip_blanks_and_comment(Lexer *lexer) {
    for (;;) {
        lexer->at += strspn(lexer->at, " \t");
        if (lexer->at[0] != '\\' || lexer->at[1] != '\n')
            break;
        lexer->at += 2;
        lexer->next_line++;
    }
    if (*lexer->at == '#')
        lexer->at = strchrnul(lexer->at, '\n');
}

/* The length of "2>", ">>", "&>", ">&", "<" and the like, or 0. */
static size_t redirection_length(const char *at) {
    size_t before = isdigit((unsigned char)at[0]) || (at[0] == '&' && at[1] == '>');

    if (at[before] == '<')
        return before + 1;
    if (at[before] != '>')
        return 0;
    return before + 1 + (at[before + 1] == '>' || at[before + 1] == '&');
}

static int take(Lexer *lexer, TokenType type, size_t length) {
    lexer->type = type;
    lexer->length = length;
    for (; length > 0; length--)
        lexer->next_line += *lexer->at++ == '\n';
    return 0;
}

int lexer_next(Lexer *lexer, Error *error) {
    const char *at;
    int r;

    skip_blanks_and_comment(lexer);
    at = lexer->token = lexer->at;
    lexer->line = lexer->next_line;

    if (!*at)
        return take(lexer, TOKEN_END, 0);
    if (*at == '\n')
        return take(lexer, TOKEN_NEWLINE, 1);
    if (*at == ';')
        return take(lexer, TOKEN_SEMICOLON, 1);
    if (at[0] == '&' && at[1] == '&')
        return take(lexer, TOKEN_AND, 2);
    if (at[0] == '|' && at[1] == '|')
        return take(lexer, TOKEN_OR, 2);
    if (at[0] == '<' && at[1] == '<')
        return refuse(error, "here-documents are not supported. Use echo, or a for loop over the values");
    if (redirection_length(at) > 0)
        return take(lexer, TOKEN_REDIRECTION, redirection_length(at));
    if (*at == '&' || *at == '|')
        return refuse(error, "pipes and background commands are not supported. Keep to plain commands");
    if (*at == '(' && at[1 + strspn(at + 1, " \t")] == ')')
        return take(lexer, TOKEN_PARENTHESES, 2 + strspn(at + 1, " \t"));
    if (*at == '(' || *at == ')')
        return refuse(error,
                      "\"%c\" is not supported here. Group commands with { ...; }, give a list as "
                      "plain words, and put messages in quotes",
                      *at);

    if (strspn(at + strspn(at, "0123456789"), "<>") > 0)
        return refuse(error, "shells differ on a number in front of > or <. Put a blank after the number");

    r = skip_word(&at, error);
    if (r < 0)
        return r;
    return take(lexer, TOKEN_WORD, (size_t)(at - lexer->token));
}
