/* SPDX-License-Identifier: MIT */
#include "shell.h"

#include <string.h>

#include "builtins.h"
#include "paste.h"
#include "run.h"
#include "text.h"

/* As in "#!/bin/sh -e" or "#!/usr/bin/env -S bash -eu -o errexit". */
static int read_interpreter_options(Shell *shell, const char *text) {
    char line[256], *rest; /* the kernel reads no more */

    if (!text_after(text, "#!"))
        return 0;
    snprintf(line, sizeof(line), "%.*s", (int)strcspn(text + 2, "#\n"), text + 2);
    for (const char *word = strtok_r(line, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest)) {
        int r;

        shell->exit_on_error |= strcmp(word, "errexit") == 0;
        shell->unset_is_error |= strcmp(word, "nounset") == 0;
        if (*word != '-' || shell_word_in(word, "-- -S -l --login"))
            continue;
        r = shell_set_options(shell, word);
        if (r < 0)
            return r;
    }
    return 0;
}

static int run_lines(Shell *shell, Parser *parser) {
    while (shell->flow != FLOW_EXIT) {
        Node *commands;
        int r = parser_next_line(parser, &commands);

        if (r < 0) {
            shell->line = parser->lexer.line;
            return r;
        }
        if (!commands)
            break;
        r = shell_run(shell, commands);
        if (r < 0)
            return r;
    }
    return 0;
}

static int run_text(Shell *shell, char *text) {
    _cleanup_(parser_done) Parser parser = {0};
    bool is_paste = shell_is_paste(text);
    int r = shell_blank_paste(text, &shell->line, shell->error);

    if (r < 0)
        return r;
    r = read_interpreter_options(shell, text);
    if (r < 0)
        return r;
    parser_init(&parser, text, shell->error);
    r = run_lines(shell, &parser);
    if (r < 0)
        return r;
    /* It may only have left su or ssh. */
    if (is_paste && (strstr(parser.lexer.at, "i2cset") || strstr(parser.lexer.at, "i2ctransfer")))
        return refuse(shell->error,
                      "the session goes on after its shell has ended. Remove this line, or the rest");

    return i2c_tools_flush(&shell->tools);
}

static bool mentions_pin(const char *text) {
    return strcasestr(text, "gpio") || strstr(text, "pinctrl");
}

static bool line_mentions_pin(const char *text, unsigned line) {
    char start[256];

    for (; line > 1 && strchr(text, '\n'); line--)
        text = strchr(text, '\n') + 1;
    snprintf(start, sizeof(start), "%.*s", (int)strcspn(text, "#\n"), text);
    return mentions_pin(start);
}

int script_parse_shell(ScriptBuilder *builder, char *text, Error *error) {
    _cleanup_(shell_done) Shell shell = {
        .tools = {.builder = builder, .error = error},
        .error = error,
        .line = 1,
        .scratch = malloc(SHELL_WORD_BYTES_MAX * sizeof(*shell.scratch)),
    };
    int r;

    if (!shell.scratch)
        return error_no_memory(error);
    r = run_text(&shell, text);
    if (r >= 0)
        return 0;

    script_set_line(builder, shell.line);
    if (shell.call_line && shell.call_line != shell.line)
        error_format(error, "%s (called from line %u)", error->text, shell.call_line);
    if (mentions_pin(error->text) || line_mentions_pin(text, shell.line))
        error_format(
            error,
            "%s. For a reset by GPIO, move those lines to a script of their own, run \"systemctl edit "
            "procampd\" and add: [Service] ExecStartPre=+/usr/local/sbin/reset-video",
            error->text);
    return r;
}
