/* SPDX-License-Identifier: MIT */
/* Reads the text that a command is given: a file, a pipe, or standard input for "-". */
#pragma once

#include "error.h"

/* For messages. */
const char *input_name(const char *path);

/* Somebody at a terminal is asked to paste `what`. */
int input_read(const char *path, const char *what, char **ret_text, Error *error);
