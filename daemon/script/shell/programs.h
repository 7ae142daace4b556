/* SPDX-License-Identifier: MIT */
/* What the programs that a script may call would do, and how they would end. */
#pragma once

#include "state.h"

/* `words` starts with the program's name. Leaves the exit status in the shell. */
int shell_run_program(Shell *shell, char **words, size_t n);

/* Whether a command that starts with these words does nothing with its further arguments but print them. */
bool shell_is_message(char **words, size_t n);
