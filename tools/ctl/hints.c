/* SPDX-License-Identifier: MIT */
#include "hints.h"

#include <string.h>

#include "macros.h"
#include "model/setting.h"

#define SET "set SETTING VALUE"

static const struct {
    const char *theirs, *ours;
} hints[] = {
    {"show", "status"},
    {"info", "status"},
    {"ls", "list"},
    {"rm", "preset delete NAME"},
    {"daemon-reload", "reload"},
    {"--list-devices", "list"},
    {"-c", SET},
    {"--set-ctrl", SET},
    {"--get-ctrl", "get NAME"},
    {"preset ls", "preset list"},
    {"preset rm", "preset delete NAME"},
    {"preset mv", "preset rename OLD NEW"},
};

const char *hint_for(const char *typed) {
    char word[64];

    snprintf(word, sizeof(word), "%.*s", (int)strcspn(typed, "="), typed);
    for (size_t i = 0; i < ELEMENTSOF(hints); i++)
        if (strcmp(hints[i].theirs, word) == 0)
            return hints[i].ours;
    if (*word == '-')
        return NULL;
    return setting_find(word) >= 0 ? SET : NULL;
}
