/* SPDX-License-Identifier: MIT */
/* Reduces a pasted terminal session to the commands that were typed. */
#pragma once

#include <stdbool.h>

#include "error.h"

/* Whether the first line that is no comment starts with a prompt. */
bool shell_is_paste(const char *text);

/* Overwrites prompts and output with blanks. On failure, `ret_line` is the line at fault. */
int shell_blank_paste(char *text, unsigned *ret_line, Error *error);
