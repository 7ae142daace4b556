/* SPDX-License-Identifier: MIT */
#include "names.h"

#include <ctype.h>
#include <string.h>

#include "macros.h"

#define NAME_LENGTH_MAX 63

static const char *skip_separators(const char *name) {
    return name + strspn(name, "_- ");
}

bool names_match(const char *a, const char *b) {
    for (;; a++, b++) {
        a = skip_separators(a);
        b = skip_separators(b);
        if (tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return false;
        if (!*a)
            return true;
    }
}

char *name_to_snake_case(const char *name, char *buffer, size_t size) {
    size_t length = 0;

    for (; *name && length + 2 < size; name++) {
        if (length > 0 && isupper((unsigned char)*name))
            buffer[length++] = '_';
        buffer[length++] = (char)tolower((unsigned char)*name);
    }
    buffer[length] = '\0';
    return buffer;
}

static size_t normalize(const char *name, int letters[NAME_LENGTH_MAX]) {
    size_t length = 0;

    for (name = skip_separators(name); *name && length < NAME_LENGTH_MAX; name = skip_separators(name + 1))
        letters[length++] = tolower((unsigned char)*name);
    return length;
}

/* Swapping two neighbours counts as one edit. */
static size_t edit_distance(const int *a, size_t n, const int *b, size_t m) {
    size_t cost[NAME_LENGTH_MAX + 1][NAME_LENGTH_MAX + 1];

    for (size_t i = 0; i <= n; i++)
        for (size_t j = 0; j <= m; j++) {
            size_t best = i + j;

            if (i > 0 && j > 0) {
                best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = MIN(best, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[n][m];
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
    int typed[NAME_LENGTH_MAX], valid[NAME_LENGTH_MAX];
    size_t n = normalize(suggestion->typed, typed), m = normalize(name, valid);
    size_t edits = edit_distance(typed, n, valid, m);

    /* An abbreviation counts as one edit. */
    if (n >= 3 && n < m && memcmp(typed, valid, n * sizeof(*typed)) == 0)
        edits = 1;
    if (edits <= MAX(1, m / 3) && (!suggestion->best || edits < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = edits;
    }
}
