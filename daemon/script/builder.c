/* SPDX-License-Identifier: MIT */
/* Runs the parser of a file's form, and keeps what it reports as a transcript. */
#include <errno.h>
#include <string.h>

#include "grow.h"
#include "script-name.h"
#include "text.h"
#include "transcript.h"

struct ScriptBuilder {
    Transcript *transcript;
    Error *error;
    const char *wanted; /* the name of the only script to keep, or NULL */
    unsigned line;
    unsigned map_title_line; /* or 0 */
    size_t n_reported;
    bool keeps_script;
    bool in_script;
    bool has_writes;
};

void script_set_line(ScriptBuilder *b, unsigned line) {
    b->line = line;
}

char *script_next_line(ScriptBuilder *b, char **text) {
    if (!*text || !**text)
        return NULL;
    b->line++;
    return strsep(text, "\n");
}

int script_begin(ScriptBuilder *b, const char *name) {
    Transcript *t = b->transcript;
    Section section = {.line = b->line, .first = t->n_entries};
    Section *sections = grow(t->sections, t->n_sections, sizeof(*sections));

    if (!sections)
        return error_no_memory(b->error);
    t->sections = sections;
    if (name) {
        section.name = script_name_new(name);
        if (!section.name)
            return error_no_memory(b->error);
    }
    t->sections[t->n_sections++] = section;
    b->in_script = true;
    b->keeps_script = !b->wanted || (name && strcasecmp(section.name, b->wanted) == 0);
    return 0;
}

void script_end(ScriptBuilder *b) {
    b->in_script = false;
}

bool script_is_open(const ScriptBuilder *b) {
    return b->in_script;
}

static int add_entry(ScriptBuilder *b, Entry entry) {
    Transcript *t = b->transcript;
    Entry *entries;

    if (b->n_reported++ == TRANSCRIPT_ENTRIES_MAX)
        return error_set(b->error, -EBADMSG,
                         "more than the limit of %d writes and delays in one file. Shorten it",
                         TRANSCRIPT_ENTRIES_MAX);
    if (!b->in_script) {
        int r = script_begin(b, NULL);

        if (r < 0)
            return r;
    }
    if (!b->keeps_script)
        return 0;
    entries = grow(t->entries, t->n_entries, sizeof(*entries));
    if (!entries)
        return error_no_memory(b->error);
    entry.line = b->line;
    t->entries = entries;
    t->entries[t->n_entries++] = entry;
    t->sections[t->n_sections - 1].n_entries++;
    return 0;
}

int script_add_delay(ScriptBuilder *b, double seconds) {
    return add_entry(b, (Entry){.kind = ENTRY_DELAY, .seconds = seconds});
}

int script_add_remark(ScriptBuilder *b, const char *reason) {
    return add_entry(b, (Entry){.kind = ENTRY_REMARK, .remark = reason});
}

void script_note_map_title(ScriptBuilder *b) {
    b->map_title_line = b->line;
}

/* The first write under such a title must have an address, or give the map one. */
static bool contradicts_map_title(ScriptBuilder *b, const ScriptWrite *write) {
    if (b->map_title_line == 0 || b->line < b->map_title_line)
        return false;
    if (write->address == NO_ADDRESS && write->bytes[0] != 0xfd && write->bytes[0] != 0xfe)
        return true;
    b->map_title_line = 0;
    return false;
}

int script_add_write(ScriptBuilder *b, const ScriptWrite *write) {
    unsigned *first_line = &b->transcript->first_line_to[write->address];

    if (contradicts_map_title(b, write))
        return error_set(
            b->error, -EBADMSG,
            "the comment on line %u names another register map, but this write has no address. Write the "
            "file as an ADI script, with that map's address",
            b->map_title_line);
    if (*first_line == 0)
        *first_line = b->line;
    b->has_writes = true;
    return add_entry(b, (Entry){.kind = ENTRY_WRITE, .write = *write});
}

int script_add_register(ScriptBuilder *b, int bus, unsigned address, unsigned reg, size_t register_bytes,
                        uint8_t value) {
    ScriptWrite write = {
        .bus = bus, .address = address, .register_bytes = register_bytes, .masks = {0xff, 0xff}};

    if (register_bytes == 2)
        write.bytes[write.n_bytes++] = (uint8_t)(reg >> 8);
    if (register_bytes > 0)
        write.bytes[write.n_bytes++] = (uint8_t)reg;
    write.bytes[write.n_bytes++] = value;
    return script_add_write(b, &write);
}

int transcript_read(Transcript *t, const char *path, char *text, const char *name, Error *error) {
    _cleanup_free_ char *wanted = NULL;
    ScriptBuilder builder = {.transcript = t, .error = error};
    unsigned commented_write;
    int r;

    if (name) {
        builder.wanted = wanted = script_name_new(name);
        if (!wanted)
            return error_no_memory(error);
    }
    text_replace_lookalikes(text);
    *t = (Transcript){.path = path, .form = script_find_form(text, &commented_write)};
    r = t->form->parse(&builder, text, error);
    if (r < 0)
        return error_set(error, r, "%s:%u: %s", path, MAX(builder.line, 1), error->text);
    if (!builder.has_writes && commented_write > 0)
        return error_set(
            error, -EBADMSG,
            "%s:%u: every write is inside a comment. Remove the comment marks from the lines that are to run",
            path, commented_write);

    /* Even an empty file has a script, so that there is one place to say that nothing is written. */
    if (t->n_sections == 0)
        return script_begin(&builder, NULL);
    return 0;
}

void transcript_done(Transcript *t) {
    for (size_t i = 0; i < t->n_sections; i++)
        free(t->sections[i].name);
    free(t->sections);
    free(t->entries);
}
