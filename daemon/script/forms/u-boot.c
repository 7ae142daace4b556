/* SPDX-License-Identifier: MIT */
/* U-Boot's i2c commands, from a boot script or pasted from its console. */
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "forms.h"
#include "text.h"

#define WORDS_MAX 8

typedef struct Console {
    ScriptBuilder *builder;
    Error *error;
    char *at;
    unsigned line;
    int bus;
    bool has_prompts;
    bool expects_output; /* the last command prints something */
} Console;

typedef struct Command {
    char words[WORDS_MAX][48];
    size_t n_words; /* may be more than were kept */
} Command;

static bool is_one_of(const char *word, const char *const *list) {
    for (; *list; list++)
        if (strcmp(word, *list) == 0)
            return true;
    return false;
}

/* Passes over "=>", "U-Boot>", "Zynq U-Boot >" or "U-Boot#". */
static bool skip_prompt(Console *c) {
    size_t length = strcspn(c->at, ">#;\n\"'");
    size_t first_word = strcspn(c->at, " \t>#\n");

    if (c->at[length] != '>' && c->at[length] != '#')
        return false;
    if (c->at[length] == '#' && length == 0)
        return false;
    if (first_word < length &&
        !(length >= 7 && strncasecmp(c->at + length - 7 + (c->at[length - 1] != ' '), "U-Boot", 6) == 0))
        return false;
    if (text_after(c->at, "i2c") || text_after(c->at, "echo") || text_after(c->at, "//"))
        return false;
    c->at += length + 1;
    return true;
}

static void skip_blanks(Console *c) {
    for (;;) {
        size_t trailing;

        c->at += strspn(c->at, " \t");
        if (*c->at != '\\')
            return;
        trailing = strspn(c->at + 1, " \t");
        if (c->at[1 + trailing] != '\n')
            return;
        c->at += trailing + 2;
        c->line++;
    }
}

static bool ends_command(const char *at) {
    return !*at || *at == '\n' || *at == ';' || (at[0] == '&' && at[1] == '&');
}

static int read_word(Console *c, char *word, size_t size) {
    size_t length = 0;
    char quote = 0;

    for (; quote || (!ends_command(c->at) && *c->at != ' ' && *c->at != '\t' && !text_after(c->at, "\\\n"));
         c->at++) {
        if (!*c->at || *c->at == '\n')
            return error_set(c->error, -EBADMSG,
                             "the closing %c is missing. Add it, or keep only the i2c commands", quote);
        if (!quote && *c->at == '|')
            return error_set(
                c->error, -EBADMSG,
                "what follows \"||\" depends on a condition. Keep only the commands that always run");
        if (*c->at == quote)
            quote = 0;
        else if (!quote && (*c->at == '"' || *c->at == '\''))
            quote = *c->at;
        else if (length + 1 < size)
            word[length++] = *c->at;
        else
            word[0] = '?'; /* so that what was cut short is no number */
    }
    word[length] = '\0';
    return 0;
}

static int read_command(Console *c, Command *command) {
    command->n_words = 0;
    skip_blanks(c);
    script_set_line(c->builder, c->line);
    for (; !ends_command(c->at); skip_blanks(c)) {
        int r;

        if (*c->at == '#' || text_after(c->at, "//")) {
            c->at = strchrnul(c->at, '\n');
            break;
        }
        r = read_word(c, command->words[MIN(command->n_words, WORDS_MAX - 1)], sizeof(command->words[0]));
        if (r < 0)
            return r;
        command->n_words++;
    }
    return 0;
}

static int read_hex(Console *c, const char *word, unsigned long most, const char *what,
                    unsigned long *ret_value) {
    if (strchr(word, '$'))
        return error_set(c->error, -EBADMSG, "\"%s\" is a variable of U-Boot. Write its value out", word);
    if (!text_to_unsigned(word, 16, most, ret_value))
        return error_set(c->error, -EBADMSG, "\"%s\" is not %s. Write it in hex, from 0 to %lx", word, what,
                         most);
    return 0;
}

/* i2c mw ADDRESS REGISTER[.WIDTH] VALUE [COUNT] writes the one value to COUNT successive registers. */
static int run_mw(Console *c, Command *command) {
    unsigned long address, reg, value, width = 1, count = 1, last;
    char *dot;
    int r;

    if (command->n_words != 5 && command->n_words != 6)
        return error_set(c->error, -EBADMSG,
                         "i2c mw has the wrong number of words. Write i2c mw ADDRESS REGISTER VALUE [COUNT]");
    dot = strchr(command->words[3], '.');
    if (dot) {
        *dot = '\0';
        r = read_hex(c, dot + 1, 2, "the length of a register's number", &width);
        if (r < 0)
            return r;
    }
    last = width == 2 ? UINT16_MAX : UINT8_MAX;
    r = read_hex(c, command->words[2], 0x7f, "a 7-bit address", &address);
    if (r < 0)
        return r;
    r = read_hex(c, command->words[3], last, "a register of this length", &reg);
    if (r < 0)
        return r;
    r = read_hex(c, command->words[4], UINT8_MAX, "a byte", &value);
    if (r < 0)
        return r;
    if (command->n_words == 6) {
        r = read_hex(c, command->words[5], last - reg + 1, "a count that stays within the registers", &count);
        if (r < 0)
            return r;
    }
    if (count == 0)
        return script_add_remark(c->builder, "a count of 0 writes nothing");

    for (unsigned long i = 0; i < count; i++) {
        r = script_add_register(c->builder, c->bus, (unsigned)address, (unsigned)(reg + i), width,
                                (uint8_t)value);
        if (r < 0)
            return r;
    }
    return 0;
}

static int run_i2c(Console *c, Command *command) {
    const char *verb = command->n_words > 1 ? command->words[1] : "";
    unsigned long bus;

    if (is_one_of(verb, (const char *const[]){"mw", "mw.b", NULL}))
        return run_mw(c, command);
    if (!is_one_of(verb, (const char *const[]){"dev", "bus", "md", "md.b", "probe", "speed", "reset", NULL}))
        return error_set(c->error, -EBADMSG, "\"i2c %s\" is not supported. Write the registers with i2c mw",
                         verb);
    c->expects_output = true;
    if (strcmp(verb, "dev") != 0 || command->n_words == 2)
        return 0;
    if (command->n_words != 3 || !text_to_unsigned(command->words[2], 10, INT_MAX, &bus))
        return error_set(c->error, -EBADMSG, "i2c dev has no plain bus number. Write it as in `i2c dev 1`");
    c->bus = (int)bus;
    return 0;
}

static int run_command(Console *c, Command *command) {
    double seconds;

    if (command->n_words == 0)
        return 0;
    if (strcmp(command->words[0], "i2c") == 0)
        return run_i2c(c, command);
    if (strcmp(command->words[0], "echo") == 0) {
        c->expects_output = true;
        return 0;
    }
    if (strcmp(command->words[0], "sleep") != 0)
        return error_set(c->error, -EBADMSG,
                         "\"%s\" is not supported among U-Boot's commands. Keep only the i2c, sleep and echo "
                         "commands, outside any setenv or condition",
                         command->words[0]);
    if (command->n_words != 2 || strpbrk(command->words[1], "xX") ||
        !text_to_double(command->words[1], &seconds) || seconds < 0)
        return error_set(c->error, -EBADMSG,
                         "sleep takes one number of seconds. Write it as in `sleep 0.01`");
    return script_add_delay(c->builder, seconds);
}

static bool is_output(const Console *c) {
    size_t length = strcspn(c->at, "\n");

    return c->has_prompts && c->expects_output && !text_after(c->at, "i2c ") &&
           !text_after(c->at, "sleep ") && !memmem(c->at, length, "mw", 2);
}

static int run_line(Console *c) {
    c->at += strspn(c->at, " \t");
    if (skip_prompt(c)) {
        c->has_prompts = true;
        c->expects_output = false;
    } else if (is_output(c))
        c->at = strchrnul(c->at, '\n');

    while (*c->at && *c->at != '\n') {
        Command command;
        int r = read_command(c, &command);

        if (r < 0)
            return r;
        r = run_command(c, &command);
        if (r < 0)
            return r;
        if (*c->at == ';')
            c->at++;
        else if (*c->at == '&')
            c->at += 2;
    }
    return 0;
}

int script_parse_u_boot(ScriptBuilder *builder, char *text, Error *error) {
    Console c = {.builder = builder, .error = error, .bus = NO_BUS};

    for (c.at = text; *c.at; c.at += *c.at == '\n') {
        int r;

        c.line++;
        r = run_line(&c);
        if (r < 0)
            return r;
    }
    return 0;
}
