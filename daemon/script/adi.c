/* SPDX-License-Identifier: MIT */
/* One line of a script for ADI's evaluation software. The grammar is taken from examples. */
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "builder.h"
#include "text.h"

static int parse_name(ScriptBuilder *builder, char *line, Error *error) {
    char *end = strrchr(line, ':');

    /* A colon in a comment after the name does not close it. */
    for (char *colon = strchr(line + 1, ':'); colon; colon = strchr(colon + 1, ':'))
        if (colon[1 + strspn(colon + 1, " \t")] == ';') {
            end = colon;
            break;
        }
    if (end == line)
        return error_set(error, -EBADMSG, "a script's name stands between two colons");
    *end = '\0';
    return script_begin(builder, text_trim(line + 1));
}

static int parse_write(ScriptBuilder *builder, char *const words[3], Error *error) {
    ScriptWrite write = {.bus = NO_BUS, .masks = {0xff, 0xff}};
    const char *digits = strncasecmp(words[1], "0x", 2) == 0 ? words[1] + 2 : words[1];
    unsigned long numbers[3];

    write.register_bytes = strlen(digits) > 2 ? 2 : 1;
    for (size_t i = 0; i < 3; i++)
        if (!text_to_unsigned(words[i], 16, i == 1 ? UINT16_MAX : UINT8_MAX, &numbers[i]))
            return error_set(error, -EBADMSG, "\"%.40s\" is not a hex %s", words[i],
                             i == 1 ? "register" : "byte");

    write.address = (unsigned)numbers[0];
    if (write.register_bytes == 2)
        write.bytes[write.n_bytes++] = (uint8_t)(numbers[1] >> 8);
    write.bytes[write.n_bytes++] = (uint8_t)numbers[1];
    write.bytes[write.n_bytes++] = (uint8_t)numbers[2];
    return script_add_write(builder, &write);
}

int script_parse_adi_line(ScriptBuilder *builder, char *line, Error *error) {
    char *words[4], *rest, shown[80];
    unsigned long milliseconds;
    size_t n = 0;

    line = text_trim(line);
    if (*line == ':')
        return parse_name(builder, line, error);
    if (*line == '#' || text_after(line, "//"))
        return 0;

    line = text_trim(strsep(&line, ";"));
    snprintf(shown, sizeof(shown), "%s", line);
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
            return error_set(error, -EBADMSG, "`%s`: delay takes a whole number of milliseconds", shown);
        return script_add_delay(builder, (double)milliseconds / 1000);
    }
    if (n != 3)
        return error_set(error, -EBADMSG, "`%s` is none of: ADDRESS REGISTER VALUE, delay N, :name: and End",
                         shown);
    return parse_write(builder, words, error);
}
