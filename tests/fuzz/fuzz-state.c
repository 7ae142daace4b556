/* SPDX-License-Identifier: MIT */
/* Whatever we can read, we must be able to write and read again. */
#include <string.h>

#include "fuzz.h"
#include "state/state-format.h"

/* NULL if the text is refused. */
static char *rewritten(const uint8_t *data, size_t size) {
    Records records = STAILQ_HEAD_INITIALIZER(records);
    _cleanup_free_ char *text = decoded(data, size);
    char *result = NULL;
    Error error;

    if (text && succeeded(state_parse("input", text, &records, &error), &error))
        expect(state_format(&records, &result) == 0);
    records_clear(&records);
    return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    _cleanup_free_ char *once = rewritten(data, size);
    _cleanup_free_ char *twice = once ? rewritten((const uint8_t *)once, strlen(once)) : NULL;

    expect(!once || (twice && strcmp(once, twice) == 0));
    return 0;
}
