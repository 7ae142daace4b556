/* SPDX-License-Identifier: MIT */
#include "numbers.h"

#include <ctype.h>

#include "macros.h"

static bool is_in_word(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

bool hex_read(const char *text, Number *ret_number) {
    Number number = {.is_marked = text[0] == '0' && (text[1] == 'x' || text[1] == 'X')};
    const char *at = number.is_marked ? text + 2 : text;

    for (; isxdigit((unsigned char)*at) && number.n_digits < 4; at++, number.n_digits++) {
        bool is_letter = *at > '9';

        number.value = number.value << 4 | (unsigned)(is_letter ? (*at | 0x20) - 'a' + 10 : *at - '0');
        number.has_letter |= is_letter;
    }
    /* "Each" is a word, and not 0xeac. */
    if (!number.is_marked && (*at == 'h' || *at == 'H') &&
        (number.n_digits == 2 || isdigit((unsigned char)*text))) {
        number.is_marked = true;
        at++;
    }
    if (number.n_digits == 0 || is_in_word(*at))
        return false;
    number.length = (size_t)(at - text);
    *ret_number = number;
    return true;
}

/* The start of the word after the one at `at`, or of the first if there is none there. NULL at the end of the
 * line. */
static const char *next_word(const char *at, bool skip_this) {
    while (skip_this && is_in_word(*at))
        at++;
    for (; *at && *at != '\n'; at++)
        if (is_in_word(*at))
            return at;
    return NULL;
}

unsigned numbers_in_a_row(const char *line) {
    unsigned run = 0, longest = 0;
    Number number;

    for (const char *word = next_word(line, false); word; word = next_word(word, true)) {
        if (hex_read(word, &number) &&
            (number.is_marked || number.n_digits == 2 || (number.n_digits == 4 && number.has_letter)))
            run++;
        else
            run = 0;
        longest = MAX(longest, run);
    }
    return longest;
}

unsigned numbers_marked(const char *line) {
    unsigned count = 0;
    Number number;

    for (const char *word = next_word(line, false); word; word = next_word(word, true))
        if (hex_read(word, &number) && number.is_marked)
            count++;
    return count;
}
