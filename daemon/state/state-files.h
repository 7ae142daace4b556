/* SPDX-License-Identifier: MIT */
/* The files in the state folder, handled so that a power cut or a full disk loses nothing. */
#pragma once

#include "records.h"

/* What the user must hear of. Each is empty if there is nothing to tell. */
typedef struct StateNotices {
    Error loss; /* why state.cfg could not be used whole at start-up */
    Error kept; /* names a file that was kept aside, in this run or an earlier one */
} StateNotices;

typedef struct StateFiles {
    const char *dir;
    int lock_fd;
    bool damaged;     /* at start-up */
    bool keep_backup; /* it was needed but could not be used whole, so it may be all that is left */
    char *known_text; /* last read or written; a state.cfg with any other is kept aside */
    Error refusal;    /* why nothing may be written, or empty */
    StateNotices notices;
} StateFiles;

/* Fails only if another daemon uses the folder, or without memory. Other trouble is logged and noted. */
int state_files_open(StateFiles *files, const char *dir, Records *records, Error *error);
void state_files_close(StateFiles *files);

/* Returns once the text is on disk. */
int state_files_write(StateFiles *files, const char *text, Error *error);
