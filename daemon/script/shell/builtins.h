/* SPDX-License-Identifier: MIT */
/* The commands that change the shell itself: its variables, its options and what it runs next. */
#pragma once

#include "state.h"

/* `words` starts with the command's name. Leaves the exit status in the shell. */
typedef int (*ShellBuiltin)(Shell *shell, char **words, size_t n);

/* NULL if there is none of that name. */
ShellBuiltin shell_find_builtin(const char *name);

/* Reads a word such as "-eu" or "+e". */
int shell_set_options(Shell *shell, const char *word);
