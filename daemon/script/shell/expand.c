/* SPDX-License-Identifier: MIT */
#include "expand.h"

#include <ctype.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <string.h>

#include "arithmetic.h"
#include "text.h"

/* Each character of an expanded word carries where it came from. */
enum {
    LITERAL = 0,
    QUOTED = 0x100,   /* with no character, it keeps an empty word alive */
    EXPANDED = 0x200, /* and not quoted, so it splits at blanks */
    BOUNDARY = 0x400, /* between the words of "$@" */
};

typedef struct Expansion {
    Shell *shell;
    size_t length; /* of what is in shell->scratch */
    bool is_message;
} Expansion;

typedef struct Parameter {
    const char *name;
    size_t length;
    const char *value; /* NULL if it is not set */
    char number[24];
} Parameter;

static int expand_text(Expansion *e, const char *at, const char *end, unsigned origin);

static int put(Expansion *e, unsigned character) {
    if (e->length == SHELL_WORD_BYTES_MAX)
        return refuse(e->shell->error, "a word grows past the limit of %d bytes. Shorten it",
                      SHELL_WORD_BYTES_MAX);
    e->shell->scratch[e->length++] = (uint16_t)character;
    return 0;
}

static int put_text(Expansion *e, const char *text, size_t length, unsigned origin) {
    for (size_t i = 0; i < length; i++) {
        int r = put(e, (unsigned char)text[i] | origin);

        if (r < 0)
            return r;
    }
    return shell_spend(e->shell, length);
}

/* For a pattern, what was quoted gets a backslash. NULL without memory. */
static char *to_string(const uint16_t *characters, size_t n, bool as_pattern) {
    char *text = malloc(2 * n + 1), *out = text;

    if (!text)
        return NULL;
    for (size_t i = 0; i < n; i++) {
        if (characters[i] == QUOTED)
            continue;
        if (as_pattern && (characters[i] & QUOTED))
            *out++ = '\\';
        *out++ = (char)characters[i];
    }
    *out = '\0';
    return text;
}

/* Expands a part of the word into a string of its own. */
static int expand_aside(Expansion *e, const char *at, const char *end, bool as_pattern, char **ret_text) {
    size_t start = e->length;
    int r = expand_text(e, at, end, LITERAL);

    if (r < 0)
        return r;
    *ret_text = to_string(e->shell->scratch + start, e->length - start, as_pattern);
    e->length = start;
    if (!*ret_text)
        return error_no_memory(e->shell->error);
    return 0;
}

int shell_read_variable(Shell *shell, const char *text, size_t length, const char **ret_value) {
    Name *name;
    int r = shell_name(shell, text, length, &name);

    if (r < 0)
        return r;
    if (!name->value.is_known)
        return refuse(shell->error,
                      "variables must be set by the script itself, and %.40s might come from outside. "
                      "Give it a value above this line",
                      name->text);
    *ret_value = name->value.text;
    return shell_spend(shell, strlen(name->value.text ?: ""));
}

static int look_up(Expansion *e, Parameter *p) {
    Shell *shell = e->shell;
    size_t n_arguments = shell->frame.arguments.n - shell->frame.shifted;

    if (shell_name_length(p->name) > 0)
        return shell_read_variable(shell, p->name, p->length, &p->value);
    if (*p->name >= '1' && *p->name <= '9') {
        size_t position = p->length == 1 ? (size_t)(*p->name - '0') : strtoul(p->name, NULL, 10);

        if (position <= n_arguments)
            p->value = shell->frame.arguments.items[shell->frame.shifted + position - 1];
        return shell_spend(shell, strlen(p->value ?: ""));
    }

    p->value = p->number;
    if (*p->name == '#')
        snprintf(p->number, sizeof(p->number), "%zu", n_arguments);
    else if (*p->name == '?' && shell->status < STATUS_LIKELY)
        snprintf(p->number, sizeof(p->number), "%d", shell->status);
    else if (!e->is_message)
        return refuse(shell->error, "$%c is only known when a shell runs the script. Write the value out",
                      *p->name);
    return 0;
}

static int need_value(Expansion *e, Parameter *p) {
    bool is_script_argument = isdigit((unsigned char)*p->name) && e->shell->frame.calls == 0;

    if (p->value)
        return 0;
    if (is_script_argument && !e->is_message)
        return refuse(e->shell->error, "the script gets no arguments, so $%.*s is empty. Write the value out",
                      (int)MIN(p->length, 40), p->name);
    if (e->shell->unset_is_error)
        return refuse(e->shell->error, "$%.*s is not set, so \"set -u\" stops the script. Give it a value",
                      (int)MIN(p->length, 40), p->name);
    p->value = "";
    return 0;
}

static int put_arguments(Expansion *e, char name, unsigned origin) {
    const Frame *frame = &e->shell->frame;
    unsigned separator = ' ' | (name == '*' && origin == QUOTED ? QUOTED : BOUNDARY);

    for (size_t i = frame->shifted; i < frame->arguments.n; i++) {
        const char *argument = frame->arguments.items[i];
        int r = put_text(e, " ", i > frame->shifted, separator);

        if (r < 0)
            return r;
        r = put_text(e, "", origin == QUOTED, QUOTED);
        if (r < 0)
            return r;
        r = put_text(e, argument, strlen(argument), origin);
        if (r < 0)
            return r;
    }
    return 0;
}

/* ${x#pattern}, ${x##pattern}, ${x%pattern} and ${x%%pattern}; `at` is at the operator. */
static int put_trimmed(Expansion *e, const char *value, const char *at, const char *end, unsigned origin) {
    _cleanup_free_ char *pattern = NULL, *head = strdup(value);
    bool from_start = at[0] == '#', longest = at[1] == at[0];
    size_t length = strlen(value);
    int r;

    if (!head)
        return error_no_memory(e->shell->error);
    r = expand_aside(e, at + 1 + longest, end, true, &pattern);
    if (r < 0)
        return r;
    if (strstr(pattern, "[^"))
        return refuse(e->shell->error, "shells differ on [^...] in a pattern. Write [!...]");

    for (size_t i = 0; i <= length; i++) {
        size_t cut = from_start == longest ? length - i : i;

        r = shell_spend(e->shell, (length / 8 + 1) * (strlen(pattern) + 1));
        if (r < 0)
            return r;
        head[cut] = '\0';
        if (from_start && fnmatch(pattern, head, 0) == 0)
            return put_text(e, value + cut, length - cut, origin);
        if (!from_start && fnmatch(pattern, value + cut, 0) == 0)
            return put_text(e, value, cut, origin);
        head[cut] = value[cut];
    }
    return put_text(e, value, length, origin);
}

/* ${x-word}, ${x+word} and ${x?word}, each also with a colon; `at` is at the operator. */
static int put_choice(Expansion *e, const Parameter *p, const char *at, const char *end, unsigned origin) {
    bool has_colon = *at == ':', is_set = p->value && (*p->value || !has_colon);
    char sign = at[has_colon];

    if (sign == '?' && !is_set)
        return refuse(e->shell->error, "$%.*s is not set, which stops the script. Give it a value",
                      (int)MIN(p->length, 40), p->name);
    if (is_set == (sign == '+'))
        return expand_text(e, at + has_colon + 1, end, origin);
    if (!is_set)
        return 0;
    return put_text(e, p->value, strlen(p->value), origin);
}

static size_t parameter_length(const char *at, bool in_braces) {
    if (in_braces && isdigit((unsigned char)*at) && *at != '0')
        return strspn(at, "0123456789");
    if (*at && strchr("0123456789@*#?$!-", *at))
        return 1;
    return shell_name_length(at);
}

/* A parameter's name of `length` bytes, and then perhaps an operator and its word. */
static int put_parameter(Expansion *e, const char *name, size_t length, const char *end, unsigned origin) {
    Parameter p = {.name = name, .length = length};
    const char *at = name + length;
    bool is_plain = at == end, is_list = *name == '@' || *name == '*';
    bool has_operator = !is_plain && (isalnum((unsigned char)*name) || *name == '_');
    bool is_choice = has_operator && strchr("-+?", at[*at == ':']);
    int r;

    if (length == 0 || !(is_plain || is_choice || (has_operator && strchr("#%", *at))))
        return refuse(e->shell->error,
                      "${%.*s} is not supported. Use the operators #, ##, %%, %%%%, :-, :+ and :?, or write "
                      "the value out",
                      (int)MIN(end - name, 40), name);
    if (is_list)
        return put_arguments(e, *name, origin);
    r = look_up(e, &p);
    if (r < 0)
        return r;
    if (is_choice)
        return put_choice(e, &p, at, end, origin);
    r = need_value(e, &p);
    if (r < 0)
        return r;
    if (is_plain)
        return put_text(e, p.value, strlen(p.value), origin);
    return put_trimmed(e, p.value, at, end, origin);
}

static int put_arithmetic(Expansion *e, const char *at, const char *end, unsigned origin) {
    _cleanup_free_ char *expression = NULL;
    char number[24];
    int64_t value;
    int r;

    for (const char *c = at; c < end; c++)
        if (strchr("\"'\\", *c))
            return refuse(e->shell->error, "shells differ on %c inside $((...)). Remove it", *c);
    r = expand_aside(e, at, end, false, &expression);
    if (r < 0)
        return r;
    r = shell_calculate(e->shell, expression, &value);
    if (r < 0)
        return r;
    snprintf(number, sizeof(number), "%" PRId64, value);
    return put_text(e, number, strlen(number), origin);
}

static int expand_dollar(Expansion *e, const char **at, unsigned origin) {
    const char *start = *at + 1;
    size_t length = parameter_length(start, false);
    int r;

    if (length > 0) {
        *at = start + length;
        return put_parameter(e, start, length, *at, origin);
    }
    r = lexer_skip_dollar(at, 0, e->shell->error);
    if (r < 0)
        return r;
    if (*start == '{')
        return put_parameter(e, start + 1, parameter_length(start + 1, true), *at - 1, origin);
    if (*start == '(')
        return put_arithmetic(e, start + 2, *at - 2, origin);
    if (*start == '[' || (origin != QUOTED && (*start == '\'' || *start == '"')))
        return refuse(e->shell->error, "shells differ on $%c. Write the value out", *start);
    return put(e, '$' | origin);
}

static int expand_piece(Expansion *e, const char **at, const char *end, unsigned origin) {
    const char *start = *at;

    if (*start == '$')
        return expand_dollar(e, at, origin == QUOTED ? QUOTED : EXPANDED);
    if (*start == '\'' && origin != QUOTED) {
        const char *closing = memchr(start + 1, '\'', (size_t)(end - start - 1)) ?: end;
        int r = put(e, QUOTED);

        if (r < 0)
            return r;
        *at = closing + (closing < end);
        return put_text(e, start + 1, (size_t)(closing - start - 1), QUOTED);
    }
    if (*start == '\\' && start + 1 < end && (origin != QUOTED || strchr("$`\"\\", start[1]))) {
        *at += 2;
        return put(e, (unsigned char)start[1] | QUOTED);
    }
    ++*at;
    return put(e, (unsigned char)*start | origin);
}

static int expand_text(Expansion *e, const char *at, const char *end, unsigned origin) {
    bool quoted = false;
    int r = shell_spend(e->shell, (size_t)(end - at) + 1);

    if (r < 0)
        return r;
    while (at < end) {
        if (*at == '"') {
            quoted = !quoted;
            at++;
            /* Without arguments, "$@" is no word at all. */
            r = put_text(e, "", quoted && !text_after(at, "$@\"") && !text_after(at, "${@}\""), QUOTED);
        } else
            r = expand_piece(e, &at, end, quoted ? QUOTED : origin);
        if (r < 0)
            return r;
    }
    return 0;
}

/* Whether the files that exist, or the kind of shell, decide what the word becomes. */
static bool is_pattern(const uint16_t *characters, size_t n) {
    bool in_brackets = false, in_braces = false;

    for (size_t i = 0; i < n; i++) {
        unsigned character = characters[i] & ~(unsigned)EXPANDED;
        bool is_block_read = i == 1 && characters[0] == 'r'; /* i2ctransfer's "r?" */

        if (character == '*' || (character == '?' && !is_block_read) || (character == ']' && in_brackets) ||
            (characters[i] == '}' && in_braces) || (characters[i] == '~' && i == 0))
            return true;
        in_brackets |= character == '[';
        in_braces |= characters[i] == '{';
    }
    return false;
}

static bool is_separator(unsigned character) {
    return (character & BOUNDARY) || character == (' ' | EXPANDED) || character == ('\t' | EXPANDED) ||
           character == ('\n' | EXPANDED);
}

int shell_expand(Shell *shell, const char *word, bool is_message, Words *words) {
    Expansion e = {.shell = shell, .is_message = is_message};
    int r = expand_text(&e, word, word + strlen(word), LITERAL);

    if (r < 0)
        return r;
    for (size_t start = 0, end = 0; start < e.length; start = ++end) {
        while (end < e.length && !is_separator(shell->scratch[end]))
            end++;
        if (end == start)
            continue;
        if (!is_message && is_pattern(shell->scratch + start, end - start))
            return refuse(shell->error,
                          "what %.40s becomes depends on the files that exist or on the kind of shell. "
                          "Write the words out, or put it in quotes",
                          word);
        r = words_add(shell, words, to_string(shell->scratch + start, end - start, false));
        if (r < 0)
            return r;
    }
    return 0;
}

int shell_expand_value(Shell *shell, const char *word, char **ret_value) {
    Expansion e = {.shell = shell};

    if (*word == '~')
        return refuse(shell->error, "the folder that ~ stands for is not known. Write the path out");
    return expand_aside(&e, word, word + strlen(word), false, ret_value);
}
