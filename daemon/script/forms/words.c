/* SPDX-License-Identifier: MIT */
#include "words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Shorter ones turn up by chance, as "end" does in "send". */
#define LONG_WORD 5

#define FOREACH_ENTRY(entry, length, list)                                   \
    for (const char *(entry) = (list); ((length) = strcspn(entry, " ")) > 0; \
         (entry) += (length) + ((entry)[length] == ' '))

bool is_in_word(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

const char *word_first(const char *at) {
    while (*at && *at != '\n' && !is_in_word(*at))
        at++;
    return at;
}

const char *word_next(const char *at) {
    while (is_in_word(*at))
        at++;
    return word_first(at);
}

bool word_is(const char *text, const char *list) {
    size_t length;

    FOREACH_ENTRY(entry, length, list)
        if (strncasecmp(text, entry, length) == 0 && !is_in_word(text[length]))
            return true;
    return false;
}

bool words_have(const char *text, const char *list) {
    FOREACH_WORD(word, text)
        if (word_is(word, list))
            return true;
    return false;
}

static bool is_between_parts(const char *name, size_t length, size_t at, bool digits_count) {
    if (at == 0 || at == length)
        return true;
    if (!isalnum((unsigned char)name[at - 1]) || !isalnum((unsigned char)name[at]))
        return true;
    if (digits_count && !isdigit((unsigned char)name[at - 1]) != !isdigit((unsigned char)name[at]))
        return true;
    return isupper((unsigned char)name[at]) && islower((unsigned char)name[at - 1]);
}

static bool has_part(const char *name, size_t length, const char *part, size_t part_length) {
    /* WAIT10 has a "wait", but I2C has no "c". */
    bool digits_count = part_length > 2;

    for (size_t at = 0; at + part_length <= length; at++) {
        if (strncasecmp(name + at, part, part_length) != 0)
            continue;
        if (part_length >= LONG_WORD)
            return true;
        if (is_between_parts(name, length, at, digits_count) &&
            is_between_parts(name, length, at + part_length, digits_count))
            return true;
    }
    return false;
}

bool name_has(const char *name, size_t length, const char *list) {
    size_t part_length;

    FOREACH_ENTRY(entry, part_length, list)
        if (has_part(name, length, entry, part_length))
            return true;
    return false;
}
