/* SPDX-License-Identifier: MIT */
/* A run of calls to one write function, with sleeps between them, in C or in Python. */
#include <errno.h>
#include <string.h>

#include "c-source.h"
#include "c-table.h"
#include "forms.h"
#include "preprocess.h"
#include "text.h"
#include "words.h"

#define CURE "Keep only calls such as i2c_write(0x80, 0x11) and msleep(10)"
#define ARGUMENTS_MAX 3

/* A function or a handle, such as "bus.write_byte_data" or "&state->client". */
typedef struct Path {
    char text[120];
    Token last_name;
} Path;

typedef struct Call {
    Path function;
    Path handle; /* or empty */
    Cell numbers[ARGUMENTS_MAX];
    size_t n_numbers;
} Call;

typedef struct Reader {
    Source source;
    bool is_python;
    Call first_write;
} Reader;

static const struct {
    const char *names;
    double seconds;
} sleeps[] = {
    {" sleep ssleep ", 1},
    {" msleep mdelay delay Sleep HAL_Delay k_msleep ", 1e-3},
    {" usleep usleep_range udelay fsleep delayMicroseconds k_usleep ", 1e-6},
};

static bool ends_in(Token name, const char *ending) {
    size_t length = strlen(ending);

    return (size_t)name.length > length &&
           strncasecmp(name.start + name.length - length, ending, length) == 0;
}

/* 0 for a function that is no known sleep. */
static double unit_of_sleep(Token name) {
    char padded[40];

    snprintf(padded, sizeof(padded), " %.*s ", MIN(name.length, 36), name.start);
    for (size_t i = 0; i < ELEMENTSOF(sleeps); i++)
        if (strstr(sleeps[i].names, padded))
            return sleeps[i].seconds;
    if (!token_has(name, "delay sleep wait"))
        return 0;
    if (ends_in(name, "ms"))
        return 1e-3;
    return token_has(name, "us delayus sleepus") ? 1e-6 : 0;
}

static bool is_part_of_path(const Source *s, const Path *path) {
    int kind = s->token.kind;

    if (kind == TOKEN_NAME)
        return !path->text[0] || !is_in_word(path->text[strlen(path->text) - 1]);
    if (kind == '&')
        return !path->text[0];
    return kind == '.' || kind == '-' || token_is(s->token, ">");
}

static int read_path(Source *s, Path *path) {
    while (is_part_of_path(s, path)) {
        int r;

        if (source_is_at_macro(s))
            return error_set(s->error, -EBADMSG,
                             "\"%.*s\" is a macro with arguments, which is not followed. " CURE,
                             MIN(s->token.length, 40), s->token.start);
        if (strlen(path->text) + (size_t)s->token.length >= sizeof(path->text))
            return error_set(s->error, -EBADMSG, "this name is too long. Shorten it");
        if (s->token.kind == TOKEN_NAME)
            path->last_name = s->token;
        strncat(path->text, s->token.start, (size_t)s->token.length);
        r = source_next(s);
        if (r < 0)
            return r;
    }
    return 0;
}

static int read_argument(Source *s, Call *call, bool is_first) {
    Cell *cell = &call->numbers[call->n_numbers];

    if (is_first && (s->token.kind == TOKEN_NAME || s->token.kind == '&'))
        return read_path(s, &call->handle);
    if (call->n_numbers == ARGUMENTS_MAX)
        return error_set(s->error, -EBADMSG,
                         "this call has more than an address, a register and a value. " CURE);
    call->n_numbers++;
    return source_read_constant(s, &cell->value, &cell->mark);
}

/* Reads from the "(" up to the ")". */
static int read_arguments(Source *s, Call *call) {
    for (bool is_first = true; is_first || s->token.kind == ','; is_first = false) {
        int r = source_next(s);

        if (r >= 0)
            r = read_argument(s, call, is_first);
        if (r < 0)
            return r;
    }
    if (s->token.kind != ')')
        return source_refuse_token(s, "a comma");
    return 0;
}

static int read_python_seconds(Source *s) {
    char *end;
    double seconds = strtod(s->at, &end);

    if (end == s->at || strspn(s->at, " 0123456789.e-") < (size_t)(end - s->at) || !(seconds >= 0))
        return error_set(s->error, -EBADMSG,
                         "this does not say how long to sleep. Write it as in time.sleep(0.01)");
    s->at = end;
    if (source_next(s) < 0 || s->token.kind != ')')
        return source_refuse_token(s, "a \")\"");
    return script_add_delay(s->builder, seconds);
}

static int read_sleep(Reader *reader, Call *call, double unit) {
    Source *s = &reader->source;
    size_t n_wanted = token_is(call->function.last_name, "usleep_range") ? 2 : 1;
    int r;

    if (reader->is_python && token_is(call->function.last_name, "sleep"))
        return read_python_seconds(s);
    r = read_arguments(s, call);
    if (r < 0)
        return r;
    if (call->handle.text[0] || call->n_numbers != n_wanted)
        return error_set(s->error, -EBADMSG,
                         "this does not say how long to sleep. Write it as in msleep(10)");
    return script_add_delay(s->builder, call->numbers[0].value * unit);
}

static bool path_has(const Path *path, const char *words) {
    return name_has(path->text, strlen(path->text), words);
}

/* Only the name tells what a function does with its numbers. */
static bool writes_one_register(const Path *function) {
    Token name = function->last_name;

    if (token_has(name,
                  "read update modify rmw mask masked bit bits or and clear clr word block burst bulk multi "
                  "gpio digital pin analog pwm iowrite"))
        return false;
    if (token_is(name, "writeb") || token_is(name, "writel") || ends_in(name, "16") || ends_in(name, "32"))
        return false;
    if (token_has(name, "write wr poke setreg putreg"))
        return true;
    return token_has(name, "put set send out") && token_has(name, "reg register byte i2c");
}

/* SMBus has a write_byte() that sends an address and one byte. */
static bool may_lack_register(const Call *call) {
    const procamp_chip *chip;

    if (call->n_numbers != 2 || !ends_in(call->function.last_name, "byte") ||
        path_has(&call->function, "reg register"))
        return false;
    for (size_t i = 0; !call->handle.text[0] && (chip = procamp_chip_at(i)); i++)
        for (unsigned pin = 0; pin < 2; pin++)
            if (call->numbers[0].value == procamp_chip_address(chip, pin) ||
                call->numbers[0].value == 2 * procamp_chip_address(chip, pin))
                return true;
    return false;
}

/* A name in capitals is a constant, and stands for the chip only if it says so. */
static bool may_be_register(const Path *handle) {
    if (!handle->text[0] || strpbrk(handle->text, "abcdefghijklmnopqrstuvwxyz"))
        return false;
    return !path_has(handle, "addr adr address dev device slave chip i2c iic twi bus adv id");
}

static int check_first_write(const Call *call, Error *error) {
    if (may_lack_register(call))
        return error_set(error, -EBADMSG,
                         "this call may send an address and one byte, with no register. " CURE);
    if (may_be_register(&call->handle))
        return error_set(error, -EBADMSG,
                         "the value of \"%.40s\" is not known. Write the number out, or #define it above",
                         call->handle.text);
    return 0;
}

static int check_same_target(const Reader *reader, const Call *call) {
    const Call *first = &reader->first_write;
    const char *map_words = "csi vpp vdp page bank sub submap";
    Error *error = reader->source.error;

    if (call->n_numbers == 2 && (path_has(&call->function, map_words) || path_has(&call->handle, map_words)))
        return error_set(
            error, -EBADMSG,
            "this call seems to write to another register map. Write it as an ADI script, with that "
            "map's address or the write that selects it");
    if (strcmp(call->function.text, first->function.text) != 0 ||
        strcmp(call->handle.text, first->handle.text) != 0 || call->n_numbers != first->n_numbers)
        return error_set(
            error, -EBADMSG,
            "this write differs from the first in its function or its first argument, so it may be for "
            "another map or chip. Write the list as an ADI script, with an address on each line");
    return 0;
}

static int read_write(Reader *reader, Call *call) {
    Source *s = &reader->source;
    int r;

    if (!writes_one_register(&call->function))
        return error_set(s->error, -EBADMSG,
                         "\"%.40s\" is not known to write one register, or to sleep. " CURE,
                         call->function.text);
    r = read_arguments(s, call);
    if (r < 0)
        return r;
    if (call->n_numbers < 2)
        return error_set(s->error, -EBADMSG,
                         "this call lacks a register or a value that is known. Write the numbers out, or "
                         "#define them above");
    if (reader->first_write.n_numbers == 0) {
        reader->first_write = *call;
        r = check_first_write(call, s->error);
    }
    if (r >= 0)
        r = check_same_target(reader, call);
    if (r < 0)
        return r;
    return table_add_row(call->numbers, call->n_numbers, s->builder, s->error);
}

static int refuse_code(const Source *s, Token token) {
    script_set_line(s->builder, token.line);
    return error_set(s->error, -EBADMSG,
                     "\"%.*s\" is code other than a call, and what it does cannot be known. " CURE,
                     MIN(token.length, 40), token.start);
}

/* Reads a function's name, and passes over a "result =", "|=" or "+=" before it. */
static int read_function(Source *s, Path *function) {
    int r = read_path(s, function);

    if (r >= 0 && (s->token.kind == '|' || s->token.kind == '+') && *s->at == '=')
        r = source_next(s);
    if (r < 0 || s->token.kind != '=')
        return r;
    *function = (Path){0};
    r = source_next(s);
    if (r < 0)
        return r;
    return read_path(s, function);
}

/* Reads up to the token after the call. */
static int read_call(Reader *reader) {
    Source *s = &reader->source;
    Token first = s->token;
    Call call = {0};
    unsigned line;
    double unit;
    int r = read_function(s, &call.function);

    if (r < 0)
        return r;
    if (s->token.kind != '(' || call.function.last_name.length == 0)
        return refuse_code(s, first);
    unit = unit_of_sleep(call.function.last_name);
    if (unit > 0)
        r = read_sleep(reader, &call, unit);
    else
        r = read_write(reader, &call);
    line = s->token.line;
    if (r >= 0)
        r = source_next(s);
    if (r < 0 || s->token.kind == ';' || s->token.kind == TOKEN_END || s->token.line > line)
        return r;
    return refuse_code(s, s->token);
}

static int read_calls(ScriptBuilder *builder, char *text, Syntax syntax, Error *error) {
    Reader reader = {.source = {.builder = builder, .error = error, .at = text, .line = 1},
                     .is_python = syntax == SYNTAX_PYTHON};
    Source *s = &reader.source;
    int r = preprocess(builder, text, syntax, error);

    if (r >= 0)
        r = source_next(s);
    s->among_rows = true;
    while (r >= 0 && s->token.kind != TOKEN_END)
        r = s->token.kind == ';' ? source_next(s) : read_call(&reader);
    source_done(s);
    return r;
}

int script_parse_c_calls(ScriptBuilder *builder, char *text, Error *error) {
    return read_calls(builder, text, SYNTAX_C, error);
}

int script_parse_python_calls(ScriptBuilder *builder, char *text, Error *error) {
    return read_calls(builder, text, SYNTAX_PYTHON, error);
}
