/* SPDX-License-Identifier: MIT */
#include "numbers.h"

#include <ctype.h>

#include "macros.h"
#include "words.h"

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

/* In "10-bit" and "27-MHz" the number belongs to a word. */
static bool is_joined_to_word(const char *end) {
    Number next;

    return *end == '-' && isalpha((unsigned char)end[1]) && !hex_read(end + 1, &next);
}

static bool may_be_in_write(const char *word) {
    Number number;

    if (!hex_read(word, &number) || is_joined_to_word(word + number.length))
        return false;
    return number.is_marked || number.n_digits == 2 || (number.n_digits == 4 && number.has_letter);
}

unsigned numbers_in_a_row(const char *line) {
    unsigned run = 0, longest = 0;

    FOREACH_WORD(word, line) {
        run = may_be_in_write(word) ? run + 1 : 0;
        longest = MAX(longest, run);
    }
    return longest;
}

bool number_is_marked(const char *text) {
    Number number;

    return hex_read(text, &number) && number.is_marked;
}

unsigned numbers_marked(const char *line) {
    unsigned count = 0;

    FOREACH_WORD(word, line)
        count += number_is_marked(word);
    return count;
}
