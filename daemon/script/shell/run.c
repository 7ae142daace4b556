/* SPDX-License-Identifier: MIT */
#include "run.h"

#include <string.h>

#include "builtins.h"
#include "expand.h"
#include "programs.h"
#include "text.h"

static int run_command(Shell *shell, const Node *command);

/* A write to a file, such as a reset line in sysfs, matters, and must not be left out in silence. */
static int check_redirections(Shell *shell, const Node *command) {
    for (const Node *word = command->redirections; word; word = word->next) {
        _cleanup_free_ char *target = NULL;
        int r = shell_expand_value(shell, word->text, &target);

        if (r < 0)
            return r;
        if (!shell_word_in(target, "/dev/null /dev/stdout /dev/stderr 1 2"))
            return refuse(shell->error,
                          "writing to \"%.60s\" is not supported, nor is reading a file. Do that before "
                          "procampd starts",
                          target);
    }
    return 0;
}

/* It says where the tools are, which does not matter here, and usually names the old PATH. */
static bool extends_path(const char *word) {
    const char *value = text_after(word, "PATH=");

    /* An expansion that assigns, or that may stop the script, does matter. */
    if (!value || strpbrk(value, "=?("))
        return false;
    return strstr(value, "bin") || strstr(value, "PATH");
}

static int assign(Shell *shell, const char *word, bool is_prefix) {
    size_t length = shell_name_length(word);
    _cleanup_free_ char *value = NULL;
    Name *name;
    int r;

    if (extends_path(word))
        return shell_spend(shell, strlen(word));
    r = shell_expand_value(shell, word + length + 1, &value);
    if (r < 0)
        return r;
    r = shell_spend(shell, length);
    if (r < 0)
        return r;
    r = shell_name(shell, word, length, &name);
    if (r < 0)
        return r;
    if (is_prefix)
        r = shell_hide(shell, name);
    else
        r = shell_need_certainty(shell, "this assignment");
    if (r < 0)
        return r;
    name->value.is_prefix |= is_prefix;
    return shell_assign(shell, name, value);
}

/* The assignments that a command starts with. */
static int assign_all(Shell *shell, const Node *command, bool is_prefix) {
    for (const Node *word = command->words; word && shell_is_assignment(word->text); word = word->next) {
        int r = assign(shell, word->text, is_prefix);

        if (r < 0)
            return r;
    }
    return 0;
}

/* After export, local and readonly, NAME=value stays one word. */
static int expand_declaration(Shell *shell, const char *word, Words *words) {
    char *text;
    int r;

    if (extends_path(word))
        return shell_spend(shell, strlen(word));
    r = shell_expand_value(shell, word, &text);
    if (r < 0)
        return r;
    return words_add(shell, words, text);
}

/* `ret_name` stays NULL if the words expand to nothing. */
static int expand_command(Shell *shell, const Node *word, Words *words, Name **ret_name) {
    bool is_declaration, is_message = false;
    Name *name = NULL;

    while (word && shell_is_assignment(word->text))
        word = word->next;
    is_declaration = word && shell_word_in(word->text, "export local readonly");

    for (; word; word = word->next) {
        size_t before = words->n;
        int r;

        if (is_declaration && shell_is_assignment(word->text))
            r = expand_declaration(shell, word->text, words);
        else
            r = shell_expand(shell, word->text, is_message, words);
        if (r < 0)
            return r;
        /* Only the first words can name the program, even behind sudo. */
        if (words->n == before || before > 1)
            continue;
        r = shell_name(shell, words->items[0], strlen(words->items[0]), &name);
        if (r < 0)
            return r;
        is_message = !name->function &&
                     (shell_word_in(name->text, ": exit") || shell_is_message(words->items, words->n));
    }
    *ret_name = name;
    return 0;
}

/* The status of a command that only runs if an uncertain one succeeds. */
static int unless_failed(int uncertain, int status) {
    if (status > 0 && status < STATUS_LIKELY)
        return STATUS_UNKNOWN;
    return MAX(status, uncertain);
}

static int call_function(Shell *shell, Name *name, const Words *words) {
    Frame outer = shell->frame;
    int r;

    if (name->is_running)
        return refuse(shell->error, "the function %.40s is recursive. Use a for loop over a list",
                      name->text);
    if (outer.calls == 0)
        shell->call_line = shell->line;
    shell->frame = (Frame){.calls = outer.calls + 1};
    name->is_running = true;

    r = words_copy(shell, &shell->frame.arguments, words->items + 1, words->n - 1);
    if (r == 0)
        r = run_command(shell, name->function);

    /* Its caller may be using it to ask whether a chip is there. */
    if (shell->frame.guarded_by)
        shell->status = unless_failed(shell->frame.guarded_by, shell->status);
    name->is_running = false;
    words_done(&shell->frame.arguments);
    shell->frame = outer;
    if (r < 0)
        return r;
    if (outer.calls == 0)
        shell->call_line = 0;
    if (shell->flow == FLOW_RETURN)
        shell->flow = FLOW_ON;
    return 0;
}

static int run_words(Shell *shell, const Node *command, Name *name, const Words *words) {
    ShellBuiltin builtin = shell_find_builtin(name->text);
    const Hidden *hidden = shell->hidden;
    int r;

    if (builtin && shell_is_assignment(command->words->text))
        return refuse(shell->error, "shells differ on an assignment in front of \"%s\". Give it its own line",
                      name->text);
    if (builtin)
        return builtin(shell, words->items, words->n);

    r = assign_all(shell, command, true);
    if (r < 0)
        return r;
    if (name->function)
        r = call_function(shell, name, words);
    else
        r = shell_run_program(shell, words->items, words->n);
    shell_restore(shell, hidden);
    return r;
}

/* "set -e" is a guard after every command, so a read is taken to pass it. */
static int exit_if_failed(Shell *shell) {
    if (!shell->exit_on_error || shell->is_tested || shell->flow != FLOW_ON || shell->status == 0)
        return 0;
    if (shell->status < STATUS_LIKELY)
        return shell_leave(shell, FLOW_EXIT, "the exit that \"set -e\" makes here");
    if (shell->status == STATUS_UNKNOWN)
        return refuse(shell->error,
                      "with \"set -e\", the rest of the script depends on a condition that only "
                      "the running board can decide. Remove the condition");
    shell->status = 0;
    return 0;
}

static int run_simple(Shell *shell, const Node *command) {
    _cleanup_(words_done) Words words = {0};
    Name *name;
    int r = expand_command(shell, command->words, &words, &name);

    if (r < 0)
        return r;
    if (!name) {
        r = assign_all(shell, command, false);
        shell->status = 0;
        return r;
    }
    r = run_words(shell, command, name, &words);
    if (r < 0)
        return r;
    shell->line = command->line;
    return exit_if_failed(shell);
}

/* After a round of a loop, takes a break or continue that is meant for it. */
static bool loop_goes_on(Shell *shell) {
    Flow flow = shell->flow;

    if ((flow != FLOW_BREAK && flow != FLOW_CONTINUE) || --shell->loops_to_leave > 0)
        return flow == FLOW_ON;
    shell->flow = FLOW_ON;
    return flow == FLOW_CONTINUE;
}

static int run_for(Shell *shell, const Node *loop) {
    _cleanup_(words_done) Words words = {0};
    Name *name;
    int r = shell_need_certainty(shell, "this loop");

    if (r < 0)
        return r;
    for (const Node *word = loop->words; word; word = word->next) {
        r = shell_expand(shell, word->text, false, &words);
        if (r < 0)
            return r;
    }
    r = shell_name(shell, loop->text, strlen(loop->text), &name);
    if (r < 0)
        return r;

    if (words.n == 0)
        shell->status = 0;
    shell->frame.loops++;
    for (size_t i = 0; i < words.n; i++) {
        r = shell_assign(shell, name, words.items[i]);
        if (r < 0)
            return r;
        r = shell_run(shell, loop->body);
        if (r < 0)
            return r;
        if (!loop_goes_on(shell))
            break;
    }
    shell->frame.loops--;
    return 0;
}

static int define_function(Shell *shell, const Node *function) {
    Name *name;
    int r = shell_need_certainty(shell, "this function");

    if (r < 0)
        return r;
    if (shell_find_builtin(function->text) || shell_word_in(function->text, "eval exec times trap"))
        return refuse(shell->error, "\"%s\" is a part of the shell. Give the function another name",
                      function->text);
    r = shell_name(shell, function->text, strlen(function->text), &name);
    if (r < 0)
        return r;
    name->function = function->body;
    shell->status = 0;
    return 0;
}

static int run_command(Shell *shell, const Node *command) {
    int r;

    shell->line = command->line;
    if (shell->depth == SHELL_NESTING_MAX)
        return refuse_nesting(shell->error);
    r = shell_spend(shell, strlen(command->text));
    if (r < 0)
        return r;
    r = check_redirections(shell, command);
    if (r < 0)
        return r;

    shell->depth++;
    if (command->type == NODE_SIMPLE)
        r = run_simple(shell, command);
    else if (command->type == NODE_FOR)
        r = run_for(shell, command);
    else if (command->type == NODE_FUNCTION)
        r = define_function(shell, command);
    else
        r = shell_run(shell, command->body);
    shell->depth--;
    return r;
}

static bool is_joined(const Node *command) {
    return command && (command->joined_by == TOKEN_AND || command->joined_by == TOKEN_OR);
}

/* One command of a chain, with its "!". */
static int run_link(Shell *shell, const Node *command) {
    bool was_tested = shell->is_tested;
    int r;

    shell->is_tested |= command->negated || is_joined(command->next);
    r = run_command(shell, command);
    shell->is_tested = was_tested;
    if (r < 0)
        return r;
    if (!command->negated)
        return 0;
    if (shell->flow != FLOW_ON && shell->flow != FLOW_EXIT)
        return refuse(shell->error,
                      "shells differ on leaving a command that has \"!\" in front. Remove the !");
    shell->status = shell->status < STATUS_LIKELY ? shell->status == 0 : STATUS_UNKNOWN;
    return 0;
}

static Doubt doubt_after(int status, TokenType joined_by) {
    if (joined_by == TOKEN_OR && status != STATUS_UNKNOWN)
        return DOUBT_GUARD;
    if (status == STATUS_PROBE)
        return DOUBT_PRESENCE;
    return status == STATUS_LIKELY ? DOUBT_SLIGHT : DOUBT_FULL;
}

/* Follows a command that may or may not run, to see that it makes no difference. */
static int run_in_doubt(Shell *shell, const Node *command) {
    Doubt outer = shell->doubt, doubt = doubt_after(shell->status, command->joined_by);
    unsigned outer_calls = shell->doubt_calls;
    int before = shell->status, r;

    shell->doubt = MAX(outer, doubt);
    shell->doubt_calls = shell->frame.calls;
    if (command->joined_by == TOKEN_AND)
        shell->status = 0;
    else if (doubt == DOUBT_GUARD)
        shell->status = 1;
    r = run_link(shell, command);
    shell->doubt = outer;
    shell->doubt_calls = outer_calls;
    if (r < 0)
        return r;

    if (shell->flow == FLOW_RETURN)
        shell->frame.guarded_by = MAX(shell->frame.guarded_by, before);
    if (command->joined_by == TOKEN_AND)
        shell->status = unless_failed(before, shell->status);
    else
        shell->status = shell->status == 0 || shell->flow != FLOW_ON ? 0 : before;
    shell->flow = FLOW_ON;
    return 0;
}

int shell_run(Shell *shell, const Node *commands) {
    for (const Node *command = commands; command && shell->flow == FLOW_ON; command = command->next) {
        int r = 0;

        if (shell->n_commands++ == SHELL_COMMANDS_MAX) {
            shell->line = command->line;
            return refuse(shell->error,
                          "the script runs more than the limit of %d commands. Shorten its loops",
                          SHELL_COMMANDS_MAX);
        }
        if (is_joined(command) && shell->status >= STATUS_LIKELY)
            r = run_in_doubt(shell, command);
        else if (!is_joined(command) || (shell->status == 0) == (command->joined_by == TOKEN_AND))
            r = run_link(shell, command);
        if (r < 0)
            return r;
    }
    return 0;
}
