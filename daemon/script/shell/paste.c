/* SPDX-License-Identifier: MIT */
#include "paste.h"

#include <ctype.h>
#include <string.h>

#include "lexer.h"
#include "text.h"

#define PROMPT_MAX 200

/* What has been typed so far lets the next lines be. */
typedef struct Session {
    bool has_read;
    bool has_function;

    /* Of the last command. */
    unsigned line;
    const char *unanswered; /* its text, until a message has followed it */
    bool only_reads;
    bool goes_on; /* its line ended with a backslash */
} Session;

/* What stands before the $ or #: user@host:~, [user@host dir], host:/etc, /, bash-5.2 and the like. */
static bool is_place(const char *place) {
    const char *blank = strchr(place, ' ');

    if (strpbrk(place, "=\"';&|<>"))
        return false;
    if (*place == '[')
        return place[1] != ' ' && place[strlen(place) - 1] == ']';
    if (blank)
        return memchr(place, '@', (size_t)(blank - place)) && !strchr(blank + 1, ' ');
    return strchr(place, '@') || strstr(place, ":~") || strstr(place, ":/") || *place == '/' ||
           *place == '~' || text_after(place, "sh-") || text_after(place, "bash-");
}

/* 0 if the line has no prompt. */
static size_t prompt_length(const char *line) {
    size_t length = strcspn(line, "$#\n");
    char buffer[PROMPT_MAX], *place;

    if (length >= sizeof(buffer) || !line[length] || line[length] == '\n' ||
        !strchr(" \t\n", line[length + 1]))
        return 0;
    memcpy(buffer, line, length);
    buffer[length] = '\0';
    place = text_trim(buffer);
    if (*place == '(' && strstr(place, ") ")) /* a Python environment */
        place = strstr(place, ") ") + 2;
    if (!*place)
        return line[length] == '$' ? length + 1 : 0;
    return is_place(place) ? length + 1 : 0;
}

bool shell_is_paste(const char *text) {
    text += strspn(text, " \t\n");
    while (*text == '#') {
        text = strchrnul(text, '\n');
        text += strspn(text, " \t\n");
    }
    return prompt_length(text) > 0;
}

static bool has_write(const char *line) {
    return strstr(line, "i2cset") || strstr(line, "i2ctransfer");
}

static bool is_failure(const char *line) {
    return text_after(line, "Error") || text_after(line, "Aborting") || text_after(line, "Usage:") ||
           text_after(line, "Warning: only") || text_after(line, "i2cset:") ||
           text_after(line, "i2ctransfer:") || text_after(line, "i2cget:") || text_after(line, "sudo:") ||
           text_after(line, "-bash:") || text_after(line, "bash:") || text_after(line, "-sh:") ||
           text_after(line, "sh:");
}

/* Bytes, or a row or the heading of a table. */
static bool is_data(const char *line) {
    char column;

    if (text_after(line, "0x"))
        return !line[strspn(line, "0123456789abcdefx \t")];
    if (text_after(line, "i2c-"))
        return isdigit((unsigned char)line[strlen("i2c-")]);
    if (text_after(line, "0,8") || sscanf(line, "0 1 2 %c", &column) == 1)
        return true;
    return isxdigit((unsigned char)*line) && text_after(line + 1, "0:");
}

/* Any other line may be a command that was pasted without its prompt, and is read as one. */
static bool is_tool_output(const Session *session, const char *line) {
    static const char *const starts[] = {
        "Continue?", "I will ", "No size ", "Old value ", "Value 0x", "WARNING", "Warning", "[sudo] ", "msg ",
    };

    for (size_t i = 0; i < ELEMENTSOF(starts); i++)
        if (text_after(line, starts[i]))
            return true;
    return session->has_read && is_data(line);
}

/* Whether echo or printf could print the line. Only the start of a message is known before it is expanded. */
static bool could_print(const Session *session, const char *arguments, const char *line) {
    size_t length;

    arguments += strspn(arguments, " \t");
    if (*arguments == '-' && strspn(arguments + 1, "neE") > 0)
        arguments += 1 + strspn(arguments + 1, "neE");
    arguments += strspn(arguments, " \t\"'");
    length = strcspn(arguments, " \t\n\"'\\$%;&|<>");
    if (length > 0)
        return strncmp(line, arguments, length) == 0;
    return !session->has_function && *line != '$';
}

static bool is_message(const Session *session, const char *line) {
    if (!session->unanswered)
        return false;
    if (has_write(line) || strstr(line, "sleep ") || shell_is_assignment(line))
        return false;
    for (const char *at = session->unanswered; at < line; at++) {
        const char *arguments = text_after(at, "echo ") ?: text_after(at, "printf ");

        if (arguments && could_print(session, arguments, line))
            return true;
    }
    return false;
}

/* Returns whether the text has a read. */
static bool note_typed(Session *session, const char *text) {
    bool reads = strstr(text, "i2cget") || strstr(text, "i2cdump") || strstr(text, "i2cdetect");

    session->has_read |= reads || strstr(text, "i2ctransfer");
    /* A definition prints nothing. */
    if (strstr(text, "()") || strstr(text, "function ")) {
        session->has_function = true;
        session->unanswered = NULL;
    }
    return reads;
}

static void note_command(Session *session, const char *command, unsigned line) {
    session->line = line;
    session->unanswered = command;
    session->only_reads = note_typed(session, command) && !has_write(command) && !strpbrk(command, ";&|");
}

/* How much of the line was not typed. */
static int untyped_length(const char *line, unsigned number, Session *session, size_t *ret_length,
                          Error *error) {
    const char *start = line + strspn(line, " \t");
    size_t length = prompt_length(line);

    if (length > 0)
        note_command(session, line + length, number);
    else if (*line == '>' && strchr(" \t", line[1])) {
        length = 1; /* the prompt for the rest of a command */
        session->only_reads = false;
        note_typed(session, line);
    } else if (session->goes_on || !*start)
        note_typed(session, line);
    else if (is_failure(start) && !session->only_reads)
        return refuse(error,
                      "the session shows that this command failed (\"%.80s\"). Remove the command and "
                      "its output, or only the output if the write is wanted",
                      start);
    else if (is_failure(start) || is_tool_output(session, start))
        length = strlen(line);
    else if (*start == '#')
        length = 0;
    else if (is_message(session, start)) {
        length = strlen(line);
        session->unanswered = NULL;
    } else
        note_command(session, line, number);
    *ret_length = length;
    return 0;
}

int shell_blank_paste(char *text, unsigned *ret_line, Error *error) {
    bool is_paste = shell_is_paste(text);
    Session session = {.line = 1};

    for (unsigned number = 1; *text; number++) {
        char *end = strchrnul(text, '\n'), ending = *end;
        size_t length = text_after(text, "$ ") != NULL; /* one command copied from a manual */
        int r = 0;

        *end = '\0';
        if (is_paste)
            r = untyped_length(text, number, &session, &length, error);
        *end = ending;
        if (r < 0) {
            *ret_line = session.line;
            return r;
        }
        memset(text, ' ', length);
        session.goes_on = end > text && end[-1] == '\\';
        text = end + (ending != '\0');
    }
    return 0;
}
