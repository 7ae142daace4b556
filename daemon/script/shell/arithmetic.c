/* SPDX-License-Identifier: MIT */
#include "arithmetic.h"

#include <ctype.h>
#include <string.h>

#include "expand.h"
#include "text.h"

typedef struct Calculation {
    Shell *shell;
    const char *expression;
    const char *at;
    unsigned depth;
} Calculation;

typedef struct Operator {
    const char *text;
    unsigned rank;
} Operator;

static const Operator operators[] = {
    {"|", 1}, {"^", 2}, {"&", 3}, {"<<", 4}, {">>", 4}, {"+", 5}, {"-", 5}, {"*", 6}, {"/", 6}, {"%", 6},
};

static int read_expression(Calculation *c, unsigned lowest_rank, int64_t *ret_value);

static int refuse_expression(const Calculation *c) {
    return refuse(c->shell->error,
                  "$((%.60s)) is not supported. Use numbers, variables that hold numbers, parentheses and "
                  "+ - * / %% << >> & | ^ ~",
                  c->expression);
}

static void skip_blanks(Calculation *c) {
    c->at += strspn(c->at, " \t\n");
}

/* Returns what follows the number, or NULL if there is none. */
static const char *read_number(const char *text, int64_t *ret_value) {
    char *end;

    if (!isdigit((unsigned char)text[*text == '-']))
        return NULL;
    errno = 0;
    *ret_value = strtoll(text, &end, 0);
    return errno == 0 ? end : NULL;
}

static int read_variable(Calculation *c, int64_t *ret_value) {
    size_t length = shell_name_length(c->at);
    const char *value, *rest;
    int r = shell_read_variable(c->shell, c->at, length, &value);

    if (r < 0)
        return r;
    c->at += length;
    rest = read_number(value ?: "", ret_value);
    if (!rest || *rest)
        return refuse_expression(c);
    return 0;
}

static int apply(const Calculation *c, char sign, int64_t left, int64_t right, int64_t *ret_value) {
    bool can_divide = right != 0 && left != INT64_MIN, can_shift = right >= 0 && right < 63, failed = false;

    if (sign == '|')
        *ret_value = left | right;
    else if (sign == '^')
        *ret_value = left ^ right;
    else if (sign == '&')
        *ret_value = left & right;
    else if (sign == '+')
        failed = __builtin_add_overflow(left, right, ret_value);
    else if (sign == '-')
        failed = __builtin_sub_overflow(left, right, ret_value);
    else if (sign == '*')
        failed = __builtin_mul_overflow(left, right, ret_value);
    else if (sign == '/' && can_divide)
        *ret_value = left / right;
    else if (sign == '%' && can_divide)
        *ret_value = left % right;
    else if (sign == '<' && can_shift)
        failed = __builtin_mul_overflow(left, INT64_C(1) << right, ret_value);
    else if (sign == '>' && can_shift)
        *ret_value = left >> right;
    else
        failed = true;

    if (failed)
        return refuse(c->shell->error, "$((%.60s)) overflows or divides by zero. Correct it", c->expression);
    return 0;
}

static int read_parentheses(Calculation *c, int64_t *ret_value) {
    int r = read_expression(c, 0, ret_value);

    if (r < 0)
        return r;
    if (*c->at != ')')
        return refuse_expression(c);
    c->at++;
    return 0;
}

static int read_operand(Calculation *c, int64_t *ret_value) {
    int64_t value;
    char sign;
    int r;

    skip_blanks(c);
    if (shell_name_length(c->at) > 0)
        return read_variable(c, ret_value);
    sign = *c->at;
    if (!sign || !strchr("(+-~", sign)) {
        c->at = read_number(c->at, ret_value);
        if (!c->at)
            return refuse_expression(c);
        return 0;
    }

    c->at++;
    if (sign == '(')
        return read_parentheses(c, ret_value);
    r = read_expression(c, UINT8_MAX, &value);
    if (r < 0)
        return r;
    if (sign == '~')
        return apply(c, '^', -1, value, ret_value);
    return apply(c, sign, 0, value, ret_value);
}

static const Operator *next_operator(Calculation *c) {
    skip_blanks(c);
    for (size_t i = 0; i < ELEMENTSOF(operators); i++)
        if (*c->at == *operators[i].text && text_after(c->at, operators[i].text))
            return &operators[i];
    return NULL;
}

static int read_expression(Calculation *c, unsigned lowest_rank, int64_t *ret_value) {
    int64_t left, right;
    int r;

    if (c->depth++ == SHELL_NESTING_MAX)
        return refuse_nesting(c->shell->error);
    r = read_operand(c, &left);
    if (r < 0)
        return r;
    for (const Operator *o = next_operator(c); o && o->rank >= lowest_rank; o = next_operator(c)) {
        c->at += strlen(o->text);
        r = read_expression(c, o->rank + 1, &right);
        if (r < 0)
            return r;
        r = apply(c, *o->text, left, right, &left);
        if (r < 0)
            return r;
    }
    c->depth--;
    *ret_value = left;
    return 0;
}

int shell_calculate(Shell *shell, const char *expression, int64_t *ret_value) {
    Calculation c = {.shell = shell, .expression = expression, .at = expression};
    int r;

    /* To bash these change a variable, and to sh they are two signs. */
    if (strstr(expression, "++") || strstr(expression, "--"))
        return refuse_expression(&c);
    r = read_expression(&c, 0, ret_value);
    if (r < 0)
        return r;
    if (*c.at)
        return refuse_expression(&c);
    return 0;
}
