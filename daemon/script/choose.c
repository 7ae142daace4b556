/* SPDX-License-Identifier: MIT */
/* Chooses one of a file's scripts. */
#include <errno.h>
#include <string.h>

#include "script-name.h"
#include "text.h"
#include "transcript.h"

#define NAMES_LENGTH 320

typedef struct NameList {
    char text[NAMES_LENGTH + 80];
} NameList;

/* Whole names only, as many as a message has room for. */
static NameList list_names(const Transcript *t) {
    NameList list = {""};
    size_t n;

    for (n = 0; n < t->n_sections; n++) {
        const Section *section = &t->sections[n];

        if (strlen(list.text) + strlen(section->name ?: "one without a name on line 1000000") +
                strlen(", \"\"") >
            NAMES_LENGTH)
            break;
        if (section->name)
            text_append(list.text, sizeof(list.text), ", ", "\"%s\"", section->name);
        else
            text_append(list.text, sizeof(list.text), ", ", "one without a name on line %u", section->line);
    }
    if (n < t->n_sections)
        text_append(list.text, sizeof(list.text), " and ",
                    "%zu more. `procampctl script FILE` lists them all", t->n_sections - n);
    return list;
}

static int choose_by_name(const Transcript *t, const char *name, const Section **ret_section, Error *error) {
    _cleanup_free_ char *wanted = script_name_new(name);
    const Section *found = NULL;

    if (!wanted)
        return error_no_memory(error);
    for (const Section *section = t->sections; section < t->sections + t->n_sections; section++) {
        if (!section->name || strcasecmp(section->name, wanted) != 0)
            continue;
        if (found)
            return error_set(error, -EBADMSG, "%s:%u: a second script is named \"%s\". Rename one of them",
                             t->path, section->line, section->name);
        found = section;
    }
    if (!found)
        return error_set(error, -EBADMSG, "%s: no script is named \"%.80s\". The file has: %s", t->path, name,
                         list_names(t).text);
    *ret_section = found;
    return 0;
}

int transcript_choose(const Transcript *t, const char *name, const Section **ret_section, Error *error) {
    if (name)
        return choose_by_name(t, name, ret_section, error);
    if (t->n_sections > 1)
        return error_set(error, -EBADMSG, "%s: holds %zu scripts. Choose one with init_script_name: %s",
                         t->path, t->n_sections, list_names(t).text);
    *ret_section = t->sections;
    return 0;
}
