/* SPDX-License-Identifier: MIT */
/* Notes in a file what automatic level found in the chip, so that a crash cannot make its correction stay. */
#pragma once

#include "chip/device-config.h"

typedef struct LevelNote {
    const DeviceConfig *config;
    char *path;    /* NULL without a folder */
    Values values; /* as the file has them */
} LevelNote;

/* Reads the note that an earlier run may have left. `dir` may be NULL. */
int level_note_init(LevelNote *note, const DeviceConfig *config, const char *dir);
void level_note_release(LevelNote *note);

/* Touches the file only if the values are new. With none, it removes the file. */
void level_note_update(LevelNote *note, const Values *values);
