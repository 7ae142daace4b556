/* SPDX-License-Identifier: MIT */
/* libFuzzer targets. Each gets its bytes through the same decoding as a file would. */
#pragma once

#include <stdint.h>

#include "text-file.h"
#include "text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void expect(bool condition) {
    if (!condition)
        abort();
}

/* Any message may go out on D-Bus, which takes only valid UTF-8. */
static inline bool succeeded(int r, const Error *error) {
    expect(r >= 0 || (error->text[0] && text_is_utf8(error->text) && !text_has_controls(error->text)));
    return r >= 0;
}

/* NULL if the bytes are not text. */
static inline char *decoded(const uint8_t *data, size_t size) {
    char *text = NULL;
    Error error;

    succeeded(text_decode("input", data, size, &text, &error), &error);
    return text;
}
