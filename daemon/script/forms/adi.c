/* SPDX-License-Identifier: MIT */
/* A script for ADI's evaluation software. The grammar is taken from examples. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "forms.h"
#include "numbers.h"
#include "preprocess.h"
#include "text.h"
#include "words.h"

#define CURE "Give each write a line of its own, as in `42 0F 00`, and put \";\" before any other text"

static bool starts_comment(const char *at) {
    return *at == ';' || *at == '#' || (at[0] == '/' && at[1] == '/');
}

static char *cut_comment(char *line) {
    char *end = line;

    while (*end && !starts_comment(end))
        end++;
    *end = '\0';
    return text_trim(line);
}

/* The colon that closes a name, or NULL. A name may hold colons, and so may a comment after it. */
static char *find_closing_colon(char *name) {
    char *last = strrchr(name, ':');

    for (char *colon = strchr(name, ':'); colon; colon = strchr(colon + 1, ':')) {
        const char *next = colon + 1 + strspn(colon + 1, " \t");

        if (*next == ';' || (starts_comment(next) && last[1]))
            return colon;
    }
    return last;
}

static int parse_name(ScriptBuilder *builder, char *name, Error *error) {
    char *colon = find_closing_colon(name);

    if (!colon)
        return error_set(error, -EBADMSG, "a script's name stands between two colons. Add the second one");
    if (!starts_comment(text_trim(colon + 1)) && numbers_in_a_row(colon + 1) >= 3)
        return error_set(error, -EBADMSG, "a write follows the script's name. Put it on a line of its own");
    *colon = '\0';
    return script_begin(builder, text_trim(name));
}

/* The first colon of a name is easily lost in copying. */
static bool is_name_without_first_colon(char *line) {
    const char *colon = find_closing_colon(line), *next;

    if (!colon || numbers_in_a_row(line) >= 3 || numbers_marked(line) >= 2 ||
        memchr(line, ';', (size_t)(colon - line)) || strncasecmp(line, "delay ", strlen("delay ")) == 0)
        return false;
    next = colon + 1 + strspn(colon + 1, " \t");
    return !*next || starts_comment(next);
}

static int parse_write(ScriptBuilder *builder, char *const words[3], Error *error) {
    const char *digits = strncasecmp(words[1], "0x", 2) == 0 ? words[1] + 2 : words[1];
    unsigned long numbers[3];

    for (size_t i = 0; i < 3; i++)
        if (!text_to_unsigned(words[i], 16, i == 1 ? UINT16_MAX : UINT8_MAX, &numbers[i]))
            return error_set(error, -EBADMSG, "\"%.40s\" is not a hex %s. " CURE, words[i],
                             i == 1 ? "register" : "byte");
    return script_add_register(builder, NO_BUS, (unsigned)numbers[0], (unsigned)numbers[1],
                               strlen(digits) > 2 ? 2 : 1, (uint8_t)numbers[2]);
}

static int parse_command(ScriptBuilder *builder, char *line, Error *error) {
    char *words[4], *rest, shown[80] = "";
    unsigned long milliseconds;
    size_t n = 0;

    memcpy(shown, line, strnlen(line, sizeof(shown) - 1));
    for (char *word = strtok_r(line, " \t", &rest); word && n < 4; word = strtok_r(NULL, " \t", &rest))
        words[n++] = word;

    if (n == 0)
        return 0;
    if (n == 1 && strcasecmp(words[0], "end") == 0) {
        script_end(builder);
        return 0;
    }
    if (strcasecmp(words[0], "delay") == 0) {
        if (n != 2 || !text_to_unsigned(words[1], 10, INT_MAX, &milliseconds))
            return error_set(error, -EBADMSG,
                             "`%s`: delay takes a whole number of milliseconds. Write it as in `delay 10`",
                             shown);
        return script_add_delay(builder, (double)milliseconds / 1000);
    }
    if (n != 3)
        return error_set(error, -EBADMSG,
                         "`%s` is none of: ADDRESS REGISTER VALUE, delay N, :name: and End. " CURE, shown);
    return parse_write(builder, words, error);
}

static bool starts_with_wait(const char *word) {
    const char *number = word_next(word), *unit = word_next(number);

    if (!word_is(word, "delay wait sleep") || !isdigit((unsigned char)*number))
        return false;
    return !word_exists(unit) || isdigit((unsigned char)*unit) || word_is(unit, "s ms msec us usec");
}

/* Three numbers, or two and nothing else. */
static bool starts_with_write(const char *word) {
    Number number;
    int n = 0;

    for (; n < 3 && hex_read(word, &number) &&
           (number.n_digits == 2 || number.n_digits == 4 || number.is_marked);
         n++)
        word += number.length + strspn(word + number.length, " \t,");
    return n == 3 || (n == 2 && (!*word || *word == ';'));
}

/* A semicolon starts a comment here, but in most languages it starts the next command. */
static bool has_second_command(const char *line, const char *next_line) {
    /* Then a comment may well tell of that delay. */
    bool is_by_delay = word_is(line, "delay") || (next_line && word_is(word_first(next_line), "delay"));

    for (const char *at = line; *at && (*at == ';' || !starts_comment(at)); at++) {
        const char *word = *at == ';' ? at + 1 + strspn(at + 1, " \t") : "";

        if (starts_with_write(word) || (!is_by_delay && starts_with_wait(word)))
            return true;
    }
    return false;
}

static int parse_line(ScriptBuilder *builder, char *line, const char *next_line, Error *error) {
    if (starts_comment(line))
        return 0;
    if (has_second_command(line, next_line))
        return error_set(
            error, -EBADMSG,
            "`%.60s` may hold a second command. Give each a line of its own, or put \"//\" before "
            "what is not to run",
            line);
    if (*line == ':')
        return parse_name(builder, line + 1, error);
    if (strncasecmp(line, "end", 3) == 0 && starts_comment(line + 3 + strspn(line + 3, " \t")))
        line[3] = '\0';
    if (!is_name_without_first_colon(line))
        return parse_command(builder, cut_comment(line), error);

    /* Taking a remark for a name would cut the script in two. */
    if (script_is_open(builder))
        return error_set(error, -EBADMSG,
                         "`%.60s` may be a remark or the name of the next script. Put \";\" before a remark, "
                         "or \":\" before a name",
                         line);
    return parse_name(builder, line, error);
}

int script_parse_adi(ScriptBuilder *builder, char *text, Error *error) {
    int r = preprocess(builder, text, SYNTAX_PLAIN, error);

    for (char *line; r >= 0 && (line = script_next_line(builder, &text));)
        r = parse_line(builder, text_trim(line), text, error);
    return r;
}
