/* SPDX-License-Identifier: MIT */
#include "error.h"

#include "text.h"

void error_vformat(Error *error, const char *format, va_list args) {
    Error fresh;

    vsnprintf(fresh.text, sizeof(fresh.text), format, args);
    text_make_printable(fresh.text);
    *error = fresh;
}

void error_format(Error *error, const char *format, ...) {
    va_list args;

    va_start(args, format);
    error_vformat(error, format, args);
    va_end(args);
}
