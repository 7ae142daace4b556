/* SPDX-License-Identifier: MIT */
/* Finds words in one line of prose, and in a C name. A list is words with blanks between, in lower case. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool is_in_word(char character);

/* The start of the first word from `at` on, or the end of the line. */
const char *word_first(const char *at);

/* The same after the word that `at` is in. */
const char *word_next(const char *at);

static inline bool word_exists(const char *word) {
    return is_in_word(*word);
}

#define FOREACH_WORD(word, text) \
    for (const char *(word) = word_first(text); word_exists(word); (word) = word_next(word))

/* Whether the text starts with a whole word of the list, in any letter case. */
bool word_is(const char *text, const char *list);

/* Whether any word of the text is in the list. */
bool words_have(const char *text, const char *list);

/* Whether a part of a name such as REG_WAIT or regWait is in the list. A long word counts anywhere in it. */
bool name_has(const char *name, size_t length, const char *list);
