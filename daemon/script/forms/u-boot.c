/* SPDX-License-Identifier: MIT */
/* Cuts a boot script of U-Boot, or a paste from its console, into commands. */
#include <errno.h>
#include <string.h>

#include "forms.h"
#include "preprocess.h"
#include "text.h"
#include "u-boot-i2c.h"

typedef struct Console {
    ScriptBuilder *builder;
    Error *error;
    char *at;
    unsigned line;
    UBootI2c i2c;
    char typed[256]; /* the start of the line after the last prompt */
    bool has_prompts;
    bool expects_output; /* the last command prints something */
} Console;

static bool starts_with_one_of(const char *text, const char *const *list) {
    for (; *list; list++)
        if (text_after(text, *list))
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
    if (starts_with_one_of(c->at, (const char *const[]){"i2c", "echo", "sleep", "//", NULL}))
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
        if (!quote && (*c->at == '&' || text_after(c->at, "\\;")))
            return error_set(c->error, -EBADMSG,
                             "\"%c\" is not supported here. Put it in quotes, or remove it", *c->at);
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

static int run_command(Console *c, Command *command) {
    double seconds;

    if (command->n_words == 0)
        return 0;
    if (strcmp(command->words[0], "i2c") == 0) {
        c->expects_output |= command->n_words > 1 && !text_after(command->words[1], "mw");
        return u_boot_i2c_run(&c->i2c, command);
    }
    if (strcmp(command->words[0], "echo") == 0) {
        c->expects_output = true;
        return 0;
    }
    if (strcmp(command->words[0], "sleep") != 0)
        return error_set(c->error, -EBADMSG,
                         "\"%s\" is not supported among U-Boot's commands. Keep only the i2c, sleep and echo "
                         "commands, outside any setenv or condition",
                         command->words[0]);
    if (command->n_words != 2 || command->words[1][strspn(command->words[1], "0123456789.")] ||
        !text_to_double(command->words[1], &seconds))
        return error_set(c->error, -EBADMSG,
                         "sleep takes one number of seconds. Write it as in `sleep 0.01`");
    return script_add_delay(c->builder, seconds);
}

/* A row of i2c md, a chip of i2c bus, or the answer of i2c olen. */
static bool is_data(const char *line) {
    size_t digits = strspn(line, "0123456789abcdef");

    return digits > 0 && (line[digits] == ':' || (digits == 1 && line[1] == '\n'));
}

static bool is_echoed(const Console *c) {
    const char *echo = strstr(c->typed, "echo ");

    if (!echo)
        return false;
    return strchr(echo, '$') || memmem(echo, strlen(echo), c->at, strcspn(c->at, " \t\n"));
}

/* Any other line may be a command that was pasted without its prompt, and is read as one. */
static bool is_output(const Console *c) {
    static const char *const starts[] = {
        "Bus ", "Current bus", "Error reading", "Excluded chip", "Setting bus", "Valid chip", NULL};

    if (!c->has_prompts || !c->expects_output)
        return false;
    if (starts_with_one_of(c->at, (const char *const[]){"i2c ", "sleep ", NULL}))
        return false;
    if (memmem(c->at, strcspn(c->at, "\n"), "mw", 2))
        return false;
    return starts_with_one_of(c->at, starts) || is_data(c->at) || is_echoed(c);
}

static int run_line(Console *c) {
    static const char *const failures[] = {"Error writing", "Failure changing bus n", "Invalid bus",
                                           "No I2C bus", NULL};

    c->at += strspn(c->at, " \t");
    script_set_line(c->builder, c->line);
    if (starts_with_one_of(c->at, failures))
        return error_set(c->error, -EBADMSG,
                         "the session shows that the command before this line failed. Remove the command and "
                         "its output, or only the output if the command is wanted");
    if (skip_prompt(c)) {
        c->has_prompts = true;
        c->expects_output = false;
        snprintf(c->typed, sizeof(c->typed), "%.*s", (int)strcspn(c->at, "\n"), c->at);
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
        if (*c->at != '&' && command.n_words > 0)
            c->i2c.needs_chip = NEEDS_NONE;
        if (*c->at == ';')
            c->at++;
        else if (*c->at == '&')
            c->at += 2;
    }
    return 0;
}

int script_parse_u_boot(ScriptBuilder *builder, char *text, Error *error) {
    Console c = {.builder = builder,
                 .error = error,
                 .i2c = {.builder = builder, .error = error, .bus = NO_BUS, .needs_chip = NEEDS_NONE}};
    int r = preprocess(builder, text, SYNTAX_PLAIN, error);

    if (r < 0)
        return r;
    for (c.at = text; *c.at; c.at += *c.at == '\n') {
        c.line++;
        r = run_line(&c);
        if (r < 0)
            return r;
    }
    return 0;
}
