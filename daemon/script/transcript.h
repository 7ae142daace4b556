/* SPDX-License-Identifier: MIT */
/* All that a file says, whatever its form, before a script and a chip are chosen. */
#pragma once

#include "form.h"

/* More than the largest file can spell out, so that only repetition reaches it. */
#define TRANSCRIPT_ENTRIES_MAX 750000

typedef enum EntryKind {
    ENTRY_WRITE,
    ENTRY_DELAY,
    ENTRY_REMARK
} EntryKind;

typedef struct Entry {
    EntryKind kind;
    unsigned line;
    union {
        ScriptWrite write;
        double seconds;
        const char *remark;
    };
} Entry;

/* One of the file's scripts. */
typedef struct Section {
    char *name; /* printable UTF-8, or NULL */
    unsigned line;
    size_t first; /* its first entry */
    size_t n_entries;
} Section;

typedef struct Transcript {
    const char *path;
    const ScriptForm *form;
    Entry *entries;
    size_t n_entries;
    Section *sections;
    size_t n_sections;
    unsigned first_line_to[NO_ADDRESS + 1]; /* for each address as written; 0 if nothing goes there */
} Transcript;

/*
 * The text may be changed. If a name is given, scripts of other names are checked and listed, but left empty.
 * The transcript needs transcript_done() even after a failure.
 */
int transcript_read(Transcript *transcript, const char *path, char *text, const char *name, Error *error);
void transcript_done(Transcript *transcript);

/* The script of this name, or for NULL the only one. */
int transcript_choose(const Transcript *transcript, const char *name, const Section **ret_section,
                      Error *error);
