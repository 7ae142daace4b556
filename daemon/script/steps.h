/* SPDX-License-Identifier: MIT */
/* Turns one script of a transcript into the steps for one chip. */
#pragma once

#include "transcript.h"

/* What makes no step, and why. */
typedef struct Skip {
    unsigned line;
    bool is_remark; /* otherwise it is a write */
    char reason[76];
} Skip;

typedef struct SkipList {
    Skip *skips;
    size_t n_skips;
} SkipList;

/*
 * If the target has no chip, every write becomes a step with its address, or with 0 where the file gives
 * none. `skipped` may be NULL; the caller frees its array.
 */
int steps_make(const Transcript *transcript, const Section *section, const ScriptTarget *target,
               Script **ret_script, SkipList *skipped, Error *error);
