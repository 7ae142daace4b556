/* SPDX-License-Identifier: MIT */
#include "builtins.h"

#include <limits.h>
#include <string.h>

#include "text.h"

/* The only operand, if there is one. */
static int read_count(Shell *shell, char **words, size_t n, size_t least, size_t most, unsigned long *count) {
    if (n > 2 || (n == 2 && !text_to_unsigned(words[1], 10, ULONG_MAX, count)))
        return refuse(shell->error, "%s takes one decimal number. Correct it", words[0]);
    if (*count < least || *count > most)
        return refuse(shell->error, "shells differ on \"%s %lu\" here, as it is out of range. Correct it",
                      words[0], *count);
    return 0;
}

static int run_colon(Shell *shell, char **words, size_t n) {
    shell->status = 0;
    return 0;
}

static int run_exit(Shell *shell, char **words, size_t n) {
    if (n > 2)
        return refuse(shell->error, "exit takes one number. Correct it");
    return shell_leave(shell, FLOW_EXIT, "\"exit\"");
}

static int run_return(Shell *shell, char **words, size_t n) {
    unsigned long status = 0;
    int r = read_count(shell, words, n, 0, UINT8_MAX, &status);

    if (r < 0)
        return r;
    if (shell->frame.calls == 0)
        return refuse(shell->error, "shells differ on \"return\" outside a function. Use exit");
    if (n == 2)
        shell->status = (int)status;
    return shell_leave(shell, FLOW_RETURN, "\"return\"");
}

static int run_break_or_continue(Shell *shell, char **words, size_t n) {
    unsigned long loops = 1;
    int r = read_count(shell, words, n, 1, shell->frame.loops, &loops);

    if (r < 0)
        return r;
    shell->status = 0;
    shell->loops_to_leave = (unsigned)loops;
    if (strcmp(words[0], "break") == 0)
        return shell_leave(shell, FLOW_BREAK, "\"break\"");
    return shell_leave(shell, FLOW_CONTINUE, "\"continue\"");
}

static int run_shift(Shell *shell, char **words, size_t n) {
    unsigned long count = 1;
    int r = read_count(shell, words, n, 0, shell->frame.arguments.n - shell->frame.shifted, &count);

    if (r < 0)
        return r;
    shell->frame.shifted += count;
    shell->status = 0;
    return shell_need_local_certainty(shell, "\"shift\"");
}

/* One operand of export, local, readonly or unset. */
static int declare(Shell *shell, const char *command, const char *word) {
    bool is_local = strcmp(command, "local") == 0, is_unset = strcmp(command, "unset") == 0;
    size_t length = shell_name_length(word);
    Name *name;
    int r;

    if (length == 0 || (word[length] && (word[length] != '=' || is_unset)))
        return refuse(shell->error, "\"%s %.40s\" is not supported. Give only variables, with no options",
                      command, word);
    r = shell_name(shell, word, length, &name);
    if (r < 0)
        return r;
    if ((name->value.is_prefix && !is_local) || (is_unset && (name->value.is_local || name->function)))
        return refuse(shell->error, "shells differ on \"%s %.40s\" here. Use another name", command,
                      name->text);

    if (is_local) {
        r = shell_hide(shell, name);
        if (r < 0)
            return r;
    }
    if (word[length] || is_unset) {
        r = shell_assign(shell, name, is_unset ? NULL : word + length + 1);
        if (r < 0)
            return r;
    }
    name->value.read_only |= strcmp(command, "readonly") == 0;
    return 0;
}

static int run_declaration(Shell *shell, char **words, size_t n) {
    int r;

    if (strcmp(words[0], "local") != 0)
        r = shell_need_certainty(shell, "this assignment");
    else if (shell->frame.calls > 0)
        r = shell_need_local_certainty(shell, "this assignment");
    else
        r = refuse(shell->error, "\"local\" only works in a function. Remove the word");
    if (r < 0)
        return r;
    for (size_t i = 1; i < n; i++) {
        r = declare(shell, words[0], words[i]);
        if (r < 0)
            return r;
    }
    shell->status = 0;
    return 0;
}

int shell_set_options(Shell *shell, const char *word) {
    /* The others change nothing that a script here can do. */
    if (word[1 + strspn(word + 1, "euoabfhmvxBCEHPT")])
        return refuse(shell->error, "the shell option \"%.40s\" is not supported. Remove it", word);
    if (strchr(word, 'e'))
        shell->exit_on_error = *word == '-';
    if (strchr(word, 'u'))
        shell->unset_is_error = *word == '-';
    return 0;
}

static int set_named_option(Shell *shell, char sign, const char *name) {
    if (strcmp(name, "errexit") == 0)
        shell->exit_on_error = sign == '-';
    else if (strcmp(name, "nounset") == 0)
        shell->unset_is_error = sign == '-';
    else if (!shell_word_in(name,
                            "allexport errtrace functrace noclobber noglob pipefail posix verbose xtrace"))
        return refuse(shell->error, "the shell option \"%.40s\" is not supported. Remove it", name);
    return 0;
}

static int set_arguments(Shell *shell, char **words, size_t n) {
    words_done(&shell->frame.arguments);
    shell->frame.shifted = 0;
    return words_copy(shell, &shell->frame.arguments, words, n);
}

static int run_set(Shell *shell, char **words, size_t n) {
    int r = shell_need_certainty(shell, "\"set\"");

    if (r < 0)
        return r;
    shell->status = 0;
    for (size_t i = 1; i < n; i++) {
        const char *word = words[i];

        if (strcmp(word, "--") == 0 || (strcmp(word, "-") == 0 && i + 1 < n))
            return set_arguments(shell, words + i + 1, n - i - 1);
        if (*word != '-' && *word != '+')
            return set_arguments(shell, words + i, n - i);
        r = shell_set_options(shell, word);
        if (r < 0)
            return r;
        if (!strchr(word, 'o') || i + 1 == n)
            continue;
        r = set_named_option(shell, *word, words[++i]);
        if (r < 0)
            return r;
    }
    return 0;
}

ShellBuiltin shell_find_builtin(const char *name) {
    static const struct {
        const char *name;
        ShellBuiltin run;
    } builtins[] = {
        {":", run_colon},
        {"break", run_break_or_continue},
        {"continue", run_break_or_continue},
        {"exit", run_exit},
        {"export", run_declaration},
        {"local", run_declaration},
        {"readonly", run_declaration},
        {"return", run_return},
        {"set", run_set},
        {"shift", run_shift},
        {"unset", run_declaration},
    };

    for (size_t i = 0; i < ELEMENTSOF(builtins); i++)
        if (strcmp(name, builtins[i].name) == 0)
            return builtins[i].run;
    return NULL;
}
