/* SPDX-License-Identifier: MIT */
/* The one place where files become text: whatever an editor did to them, they come out with LF line ends. */
#pragma once

#include <stddef.h>

#include "error.h"

#define MIB ((size_t)1024 * 1024)

/*
 * Drops a byte-order mark, converts UTF-16 and UTF-32, and ends the last line. Other bytes pass unchanged, so
 * a comment may be in any code page. `name` is for messages.
 */
int text_decode(const char *name, const void *data, size_t size, char **ret_text, Error *error);

/* Reads to the end of a file or pipe, and decodes. */
int text_read_fd(const char *name, int fd, size_t limit, char **ret_text, Error *error);

/* Regular files only, so that a wrong path can neither block nor wake a device. */
int text_read_file(const char *path, size_t limit, char **ret_text, Error *error);
