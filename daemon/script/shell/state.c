/* SPDX-License-Identifier: MIT */
#include "state.h"

#include <string.h>

#include "script/grow.h"
#include "text.h"

int shell_spend(Shell *shell, size_t bytes) {
    shell->expanded += bytes;
    if (shell->expanded > (size_t)SHELL_EXPANSION_MAX_MIB << 20)
        return refuse(shell->error, "the script expands to more than the limit of %d MiB. Shorten its loops",
                      SHELL_EXPANSION_MAX_MIB);
    return 0;
}

static int refuse_doubt(Shell *shell, const char *what) {
    return refuse(shell->error,
                  "%s depends on a condition that only the running board can decide. Remove the condition, "
                  "and keep the commands that apply to this board",
                  what);
}

int shell_need_certainty(Shell *shell, const char *what) {
    if (shell->doubt > DOUBT_SLIGHT)
        return refuse_doubt(shell, what);
    return 0;
}

int shell_need_local_certainty(Shell *shell, const char *what) {
    if (shell->frame.calls > shell->doubt_calls)
        return 0;
    return shell_need_certainty(shell, what);
}

int shell_leave(Shell *shell, Flow flow, const char *what) {
    bool stays_inside = flow != FLOW_EXIT && shell->frame.calls > shell->doubt_calls;
    bool gives_up = shell->doubt == DOUBT_GUARD && flow >= FLOW_RETURN;

    if (shell->doubt != DOUBT_NONE && !stays_inside && !gives_up)
        return refuse_doubt(shell, what);
    shell->flow = flow;
    return 0;
}

int shell_name(Shell *shell, const char *text, size_t length, Name **ret_name) {
    size_t hash = 0;
    Name **place;

    for (size_t i = 0; i < length; i++)
        hash = (hash * 31 + (unsigned char)text[i]) % ELEMENTSOF(shell->names);
    for (place = &shell->names[hash]; *place; place = &(*place)->next) {
        int r;

        if (strncmp((*place)->text, text, length) == 0 && !(*place)->text[length]) {
            *ret_name = *place;
            return 0;
        }
        r = shell_spend(shell, length);
        if (r < 0)
            return r;
    }

    if (shell->n_names == SHELL_NAMES_MAX)
        return refuse(shell->error, "more than the limit of %d names. Use fewer variables", SHELL_NAMES_MAX);
    *place = calloc(1, sizeof(Name) + length + 1);
    if (!*place)
        return error_no_memory(shell->error);
    memcpy((*place)->text, text, length);
    shell->n_names++;
    *ret_name = *place;
    return 0;
}

static int check_writable(Shell *shell, const Name *name) {
    static const char special[] =
        "_ DIRSTACK EPOCHREALTIME EPOCHSECONDS EUID FUNCNAME FUNCNEST GROUPS HISTCMD "
        "IFS LINENO OPTIND PIPESTATUS POSIXLY_CORRECT PPID RANDOM SECONDS SHELLOPTS "
        "SRANDOM UID";

    if (shell_word_in(name->text, special) || text_after(name->text, "BASH"))
        return refuse(shell->error, "%.40s has a meaning of its own to a shell. Leave it alone", name->text);
    if (name->value.read_only)
        return refuse(shell->error, "%.40s is read-only. Use another variable", name->text);
    return 0;
}

int shell_assign(Shell *shell, Name *name, const char *value) {
    char *copy = NULL;
    int r = check_writable(shell, name);

    if (r < 0)
        return r;
    if (value) {
        copy = strdup(value);
        if (!copy)
            return error_no_memory(shell->error);
    }
    free(name->value.text);
    name->value.text = copy;
    name->value.is_known = true;
    return 0;
}

int shell_hide(Shell *shell, Name *name) {
    Hidden *hidden;
    int r = check_writable(shell, name);

    if (r < 0)
        return r;
    r = shell_spend(shell, sizeof(*hidden));
    if (r < 0)
        return r;
    hidden = malloc(sizeof(*hidden));
    if (!hidden)
        return error_no_memory(shell->error);
    *hidden = (Hidden){shell->hidden, name, name->value};
    shell->hidden = hidden;
    /* Not known, since sh would keep the outer value and bash would not. */
    name->value = (Value){.is_local = true, .is_prefix = name->value.is_prefix};
    return 0;
}

void shell_restore(Shell *shell, const Hidden *until) {
    while (shell->hidden != until) {
        Hidden *hidden = shell->hidden;

        free(hidden->name->value.text);
        hidden->name->value = hidden->value;
        shell->hidden = hidden->next;
        free(hidden);
    }
}

int words_add(Shell *shell, Words *words, char *word) {
    _cleanup_free_ char *owned = word;
    char **items;

    if (!owned)
        return error_no_memory(shell->error);
    if (words->n == SHELL_WORDS_MAX)
        return refuse(shell->error, "more than the limit of %d words in one command. Split it",
                      SHELL_WORDS_MAX);
    items = grow(words->items, words->n, sizeof(*items));
    if (!items)
        return error_no_memory(shell->error);
    words->items = items;
    words->items[words->n++] = TAKE(owned);
    return 0;
}

int words_copy(Shell *shell, Words *to, char *const *from, size_t n) {
    for (size_t i = 0; i < n; i++) {
        int r = words_add(shell, to, strdup(from[i]));

        if (r < 0)
            return r;
    }
    return 0;
}

void words_done(Words *words) {
    for (size_t i = 0; i < words->n; i++)
        free(words->items[i]);
    free(words->items);
    *words = (Words){0};
}

void shell_done(Shell *shell) {
    shell_restore(shell, NULL);
    for (size_t i = 0; i < ELEMENTSOF(shell->names); i++)
        while (shell->names[i]) {
            Name *name = shell->names[i];

            shell->names[i] = name->next;
            free(name->value.text);
            free(name);
        }
    words_done(&shell->frame.arguments);
    free(shell->scratch);
}
