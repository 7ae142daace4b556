/* SPDX-License-Identifier: MIT */
/* A message for the user, carried beside a negative errno. It is always one line of valid UTF-8. */
#pragma once

#include <stdarg.h>

#include "macros.h"

typedef struct Error {
    char text[768];
} Error;

void error_vformat(Error *error, const char *format, va_list args) _printf_(2, 0);

/* The arguments may include the error's present text. */
void error_format(Error *error, const char *format, ...) _printf_(2, 3);

/* For `return error_set(error, -EINVAL, ...)`. */
#define error_set(error, result, ...) (error_format((error), __VA_ARGS__), (result))
#define error_no_memory(error) error_set((error), -ENOMEM, "out of memory")
