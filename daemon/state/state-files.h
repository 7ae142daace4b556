/* SPDX-License-Identifier: MIT */
/* The files in the state folder, handled so that a power cut or a full disk loses nothing. */
#pragma once

#include "records.h"

typedef struct StateFiles {
    const char *dir;
    int lock_fd;
    bool damaged;     /* at start-up */
    char *known_text; /* last read from state.cfg or written to it; any other is kept aside */
    Error refusal;    /* why nothing may be written, or empty */
} StateFiles;

/* Fails only if another daemon uses the folder, or without memory. Other trouble is logged. */
int state_files_open(StateFiles *files, const char *dir, Records *records, Error *error);
void state_files_close(StateFiles *files);

/* Returns once the text is on disk. */
int state_files_write(StateFiles *files, const char *text, Error *error);
