/* SPDX-License-Identifier: MIT */
/* The syntax of the file that export writes and import reads. It knows nothing of what a chip takes. */
#pragma once

#include "ctl.h"
#include "state/records.h"

#define EXPORT_FORMAT 1

typedef struct Entry {
    unsigned line;
    const char *name, *value; /* in the parsed text */
} Entry;

typedef struct Section {
    char preset[PRESET_NAME_MAX + 1]; /* empty for the settings */
    Entry *list;
    size_t n;
} Section;

/* All zero is empty. */
typedef struct ExportFile {
    Section settings;
    Section presets[PRESETS_MAX];
    size_t n_presets;
} ExportFile;

/* Cuts the decoded text up in place. `name` is for messages. Free the file even after a failure. */
int export_file_parse(const char *name, char *text, ExportFile *file, Error *error);
void export_file_done(ExportFile *file);

void export_print_preset_heading(const char *name);
