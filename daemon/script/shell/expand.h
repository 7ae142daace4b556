/* SPDX-License-Identifier: MIT */
/* Expands a word as a shell does: quotes, variables, arithmetic and splitting at blanks. */
#pragma once

#include "state.h"

/* Appends what the word becomes. In a message, what cannot be known does no harm and is left out. */
int shell_expand(Shell *shell, const char *word, bool is_message, Words *words);

/* As the value of an assignment, which is never split. */
int shell_expand_value(Shell *shell, const char *word, char **ret_value);

/* NULL for a variable that is known not to be set. */
int shell_read_variable(Shell *shell, const char *text, size_t length, const char **ret_value);
