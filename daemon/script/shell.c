/* SPDX-License-Identifier: MIT */
/* One line of a shell script of literal i2cset and sleep commands. No shell ever sees it. */
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "shell.h"
#include "text.h"

#define WORDS_MAX 64

typedef struct Command {
    char *words[WORDS_MAX];
    size_t n_words;
    char ends_with; /* ';', '&' for &&, '|' for ||, or 0 at the end of the line */
} Command;

static bool is_one_of(const char *word, const char *const *list) {
    for (; *list; list++)
        if (strcmp(word, *list) == 0)
            return true;
    return false;
}

/* Copies a word to `*out` without its quotes. */
static int read_word(const char **in, char **out, Error *error) {
    char quote = 0;

    for (; **in && (quote || !strchr(" \t;&|>", **in)); ++*in) {
        char character = **in;

        if (quote != '\'' && (character == '$' || character == '`'))
            return error_set(error, -EBADMSG,
                             "variables and substitutions are not supported. Write the value out");
        if (!quote && strchr("(){}<", character))
            return error_set(error, -EBADMSG, "\"%c\" is not supported. Only plain commands are", character);

        if (quote != '\'' && character == '\\' && (*in)[1])
            *(*out)++ = *++*in;
        else if (character == quote)
            quote = 0;
        else if (!quote && (character == '"' || character == '\''))
            quote = character;
        else
            *(*out)++ = character;
    }
    *(*out)++ = '\0';
    return quote ? error_set(error, -EBADMSG, "the closing %c is missing", quote) : 0;
}

/* The length of "2>", ">>", "&>", ">&" and the like. */
static size_t redirection_length(const char *at) {
    size_t before = strchr("12&", *at) ? 1 : 0;

    return at[before] == '>' ? before + strspn(at + before, ">&") : 0;
}

static int read_command(const char **in, char *buffer, Command *command, Error *error) {
    *command = (Command){0};
    for (*in += strspn(*in, " \t"); **in && **in != '#'; *in += strspn(*in, " \t")) {
        size_t redirection = redirection_length(*in);
        char *word = buffer;
        int r;

        if (**in == ';' || text_after(*in, "&&") || text_after(*in, "||")) {
            command->ends_with = **in;
            *in += **in == ';' ? 1 : 2;
            break;
        }
        if (!redirection && strchr("&|", **in))
            return error_set(error, -EBADMSG, "pipes and background commands are not supported");

        *in += redirection;
        *in += strspn(*in, " \t");
        r = read_word(in, &buffer, error);
        if (r < 0)
            return r;
        /* A write to sysfs, such as a reset line, matters, and would be silently left out. */
        if (redirection && !is_one_of(word, (const char *const[]){"/dev/null", "1", "2", NULL}))
            return error_set(error, -EBADMSG,
                             "writing to \"%.60s\" is not supported. Do that before procampd starts", word);
        if (redirection)
            buffer = word;
        else if (command->n_words == WORDS_MAX)
            return error_set(error, -EBADMSG, "more than %d words in one command", WORDS_MAX);
        else
            command->words[command->n_words++] = word;
    }
    return 0;
}

static int read_number(const char *word, unsigned long most, const char *what, unsigned long *ret,
                       Error *error) {
    if (!text_to_unsigned(word, 0, most, ret))
        return error_set(error, -EBADMSG, "\"%.40s\" is not %s from 0 to 0x%lx", word, what, most);
    return 0;
}

/* Adapter names only need telling apart, so they become numbers that no bus has. */
static int bus_number(const char *word) {
    unsigned long number = 0;

    if (text_to_unsigned(word, 0, INT_MAX, &number))
        return (int)number;
    return NO_BUS - 1 - (int)(text_hash(word) >> 2);
}

/* Moves the operands to the front of `words`, and returns how many there are. */
static int read_options(char **words, size_t n, const char **ret_mask, Error *error) {
    int n_operands = 0;

    for (size_t i = 0; i < n; i++) {
        const char *rest;

        if (words[i][0] != '-') {
            words[n_operands++] = words[i];
            continue;
        }
        rest = words[i] + 1 + strspn(words[i] + 1, "yfar");
        if (*rest == 'm' && (rest[1] || i + 1 < n))
            *ret_mask = rest[1] ? rest + 1 : words[++i];
        else if (*rest)
            return error_set(error, -EBADMSG, "i2cset has no option \"%.40s\", or its value is missing",
                             words[i]);
    }
    return n_operands;
}

static int parse_i2cset(ScriptBuilder *builder, char **words, size_t n_words, Error *error) {
    const char *mask_word = NULL, *mode = "b";
    unsigned long number = 0, mask = UINT16_MAX;
    ScriptWrite write = {0};
    int n = read_options(words, n_words, &mask_word, error), r;
    bool is_word;

    if (n < 0)
        return n;
    if (n > 3 && strspn(words[n - 1], "bwicsp") > 0)
        mode = words[--n];
    is_word = *mode == 'w';
    if (!is_one_of(mode, (const char *const[]){"b", "w", "i", NULL}))
        return error_set(error, -EBADMSG, "i2cset mode \"%.40s\" is not supported; b, w and i are", mode);
    if (*mode == 'i' ? n < 4 || n > 2 + SCRIPT_BYTES_MAX || mask_word : n != 4)
        return error_set(
            error, -EBADMSG,
            "expected i2cset [-m MASK] BUS ADDRESS REGISTER VALUE [b|w], or up to 32 values and i");

    write.bus = bus_number(words[0]);
    r = read_number(words[1], 0x7f, "a 7-bit address", &number, error);
    write.address = (unsigned)number;
    for (int i = 2; i < n && r >= 0; i++) {
        r = read_number(words[i], is_word && i == 3 ? UINT16_MAX : UINT8_MAX,
                        i == 2 ? "a register" : "a value", &number, error);
        write.bytes[write.n_bytes++] = (uint8_t)number;
    }
    if (r >= 0 && mask_word)
        r = read_number(mask_word, is_word ? UINT16_MAX : UINT8_MAX, "a mask", &mask, error);
    if (r < 0)
        return r;
    if (mask == 0)
        return error_set(error, -EBADMSG, "a mask of 0 writes nothing");

    /* SMBus sends a word's low byte first. */
    if (is_word)
        write.bytes[write.n_bytes++] = (uint8_t)(number >> 8);
    write.masks[0] = (uint8_t)mask;
    write.masks[1] = (uint8_t)(is_word ? mask >> 8 : mask);
    return script_add_write(builder, &write);
}

/* Only messages that write, such as: i2ctransfer -y 1 w3@0x0c 0xe4 0xa0 0x80 */
static int parse_i2ctransfer(ScriptBuilder *builder, char **words, size_t n_words, Error *error) {
    ScriptWrite write = {.masks = {0xff, 0xff}};
    const char *mask = NULL;
    int n = read_options(words, n_words, &mask, error), r = MIN(n, 0);
    unsigned long length = 0, number = 0;

    if (n >= 0 && (n < 2 || mask))
        return error_set(error, -EBADMSG, "expected i2ctransfer BUS wLENGTH@ADDRESS BYTE...");
    for (int i = 1; i < n && r >= 0;) {
        char *address = words[i++];
        const char *message = strsep(&address, "@");

        if (*message != 'w' || !text_to_unsigned(message + 1, 0, SCRIPT_BYTES_MAX, &length) ||
            length > (unsigned)(n - i) || (!address && i == 2))
            return error_set(
                error, -EBADMSG,
                "\"%.40s\" is not supported. Give writes only, as wLENGTH@ADDRESS and up to %d bytes",
                message, SCRIPT_BYTES_MAX);
        if (address) {
            r = read_number(address, 0x7f, "a 7-bit address", &number, error);
            write.address = (unsigned)number;
        }
        write.bus = bus_number(words[0]);
        for (write.n_bytes = 0; write.n_bytes < length && r >= 0; write.n_bytes++) {
            r = read_number(words[i++], UINT8_MAX, "a byte", &number, error);
            write.bytes[write.n_bytes] = (uint8_t)number;
        }
        if (r >= 0)
            r = script_add_write(builder, &write);
    }
    return r;
}

static int parse_sleep(ScriptBuilder *builder, char **words, size_t n, double unit, Error *error) {
    size_t length = n == 1 ? strlen(words[0]) : 0;
    double amount;

    if (length > 1 && words[0][length - 1] == 's')
        words[0][length - 1] = '\0';
    if (n != 1 || !text_to_double(words[0], &amount) || amount < 0)
        return error_set(error, -EBADMSG, "sleep takes one number of seconds, with a point for decimals");
    return script_add_delay(builder, amount * unit);
}

static int run_command(ScriptBuilder *builder, Command *command, bool on_failure, Error *error) {
    static const char *const harmless[] = {"echo",     "printf", "set",     "true",      ":", "logger",
                                           "modprobe", "i2cget", "i2cdump", "i2cdetect", NULL};
    char **words = command->words;
    size_t n = command->n_words;
    const char *name;

    if (n > 1 && strcmp(words[0], "sudo") == 0)
        words++, n--;
    if (n == 0)
        return 0;
    name = strrchr(words[0], '/') && !strchr(words[0], '=') ? strrchr(words[0], '/') + 1 : words[0];

    if (is_one_of(name, harmless))
        return 0;
    if (strcmp(name, "exit") == 0)
        return on_failure ? 0 : -ECANCELED;
    if (on_failure)
        return error_set(error, -EBADMSG, "only a message or exit may follow \"||\"");
    if (strcmp(name, "i2cset") == 0)
        return parse_i2cset(builder, words + 1, n - 1, error);
    if (strcmp(name, "i2ctransfer") == 0)
        return parse_i2ctransfer(builder, words + 1, n - 1, error);
    if (strcmp(name, "sleep") == 0 || strcmp(name, "usleep") == 0)
        return parse_sleep(builder, words + 1, n - 1, *name == 'u' ? 1e-6 : 1, error);
    return error_set(error, -EBADMSG,
                     "\"%.40s\" is not supported. Variables, loops and conditions are not; "
                     "literal i2cset, i2ctransfer and sleep lines are",
                     words[0]);
}

static int parse_line(ScriptBuilder *builder, char *line, Error *error) {
    _cleanup_free_ char *buffer = malloc(2 * strlen(line) + 2);
    const char *at = text_after(line, "$ ") ?: line; /* pasted with its prompt */
    bool on_failure = false;
    Command command;
    int r;

    if (!buffer)
        return error_no_memory(error);
    do {
        r = read_command(&at, buffer, &command, error);
        if (r >= 0)
            r = run_command(builder, &command, on_failure, error);
        on_failure = command.ends_with == '|' || (on_failure && command.ends_with == '&');
    } while (r >= 0 && command.ends_with);
    return r;
}

int script_parse_shell(ScriptBuilder *builder, char *text, Error *error) {
    for (unsigned number = 1; *text; number++) {
        char *line = text, *end = strchrnul(line, '\n');
        int r;

        script_set_line(builder, number);
        for (; *end && end > line && end[-1] == '\\' && !memchr(line, '#', MIN((size_t)(end - line), 4096));
             number++) {
            end[-1] = end[0] = ' ';
            end = strchrnul(end, '\n');
        }
        text = *end ? end + 1 : end;
        *end = '\0';
        r = parse_line(builder, line, error);
        if (r < 0)
            return r == -ECANCELED ? 0 : r;
    }
    return 0;
}
