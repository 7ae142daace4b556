/* SPDX-License-Identifier: MIT */
#include "paste.h"

#include <ctype.h>
#include <string.h>

#include "lexer.h"
#include "text.h"

#define PROMPT_MAX 200

/* What the last typed command lets the lines after it be. */
typedef struct Typed {
    unsigned line;
    bool only_reads;
    bool prints;
    bool goes_on; /* its line ended with a backslash */
} Typed;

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

/* Any other line may be a command that was pasted without its prompt, and is read as one. */
static bool is_tool_output(const char *line) {
    static const char *const starts[] = {
        "Continue?", "I will ", "No size ", "Old value ", "Value 0x",
        "WARNING",   "Warning", "[sudo] ",  "i2c-",       "msg ",
    };

    for (size_t i = 0; i < ELEMENTSOF(starts); i++)
        if (text_after(line, starts[i]))
            return true;
    if (isdigit((unsigned char)line[0]))
        return !has_write(line);
    return isxdigit((unsigned char)line[0]) && text_after(line + 1, "0: ");
}

static Typed describe_typed(const char *command, unsigned line) {
    bool reads = strstr(command, "i2cget") || strstr(command, "i2cdump") || strstr(command, "i2cdetect");

    return (Typed){
        .line = line,
        .only_reads = reads && !has_write(command) && !strpbrk(command, ";&|"),
        .prints = strstr(command, "echo ") || strstr(command, "printf "),
    };
}

/* How much of the line was not typed. */
static int untyped_length(const char *line, unsigned number, Typed *typed, size_t *ret_length, Error *error) {
    const char *start = line + strspn(line, " \t");
    size_t length = prompt_length(line);

    if (length > 0)
        *typed = describe_typed(line + length, number);
    else if (*line == '>' && strchr(" \t", line[1])) {
        length = 1; /* the prompt for the rest of a command */
        typed->only_reads = false;
        typed->prints |= describe_typed(line, number).prints;
    } else if (typed->goes_on)
        length = 0;
    else if (is_failure(start) && !typed->only_reads)
        return refuse(error,
                      "the session shows that this command failed (\"%.80s\"). Remove the command and "
                      "its output, or only the output if the write is wanted",
                      start);
    else if (is_failure(start) || is_tool_output(start))
        length = strlen(line);
    else if (typed->prints && !has_write(line) && !strstr(line, "sleep ") && !shell_is_assignment(start)) {
        length = strlen(line);
        typed->prints = !*start;
    } else if (*start && *start != '#')
        *typed = describe_typed(line, number);
    *ret_length = length;
    return 0;
}

int shell_blank_paste(char *text, unsigned *ret_line, Error *error) {
    bool is_paste = shell_is_paste(text);
    Typed typed = {.line = 1};

    for (unsigned number = 1; *text; number++) {
        char *end = strchrnul(text, '\n'), ending = *end;
        size_t length = text_after(text, "$ ") != NULL; /* one command copied from a manual */
        int r = 0;

        *end = '\0';
        if (is_paste)
            r = untyped_length(text, number, &typed, &length, error);
        *end = ending;
        if (r < 0) {
            *ret_line = typed.line;
            return r;
        }
        memset(text, ' ', length);
        typed.goes_on = end > text && end[-1] == '\\';
        text = end + (ending != '\0');
    }
    return 0;
}
