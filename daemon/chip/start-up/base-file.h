/* SPDX-License-Identifier: MIT */
/* Keeps a chip's base while no daemon runs, so that a restart neither blanks nor changes its picture. */
#pragma once

#include "chip/access/link.h"

typedef enum StartUpRun {
    START_UP_NOT_RUN,
    START_UP_RUN,
    START_UP_RUN_WITHOUT_BASE, /* by procamp 1.1, which noted no more than that */
} StartUpRun;

typedef struct BaseFile {
    const DeviceConfig *config;
    procamp_base *base;
    const char *dir; /* NULL: nothing is kept */

    /* As of when the link was last open. */
    char node[64];
    uint64_t binding;

    bool was_read; /* until its owner sets this, it is not written */
    bool has_warned;
    uint64_t digest; /* of what was last written */
} BaseFile;

/* Call whenever the link has been opened. */
void base_file_follow_link(BaseFile *file, const Link *link);

/* Restores the base, and gives the settings that were set but are not saved. */
StartUpRun base_file_read(BaseFile *file, Values *ret_unsaved);

/* Touches the file only if there is something new. */
void base_file_update(BaseFile *file, bool is_started, const Values *requested);
