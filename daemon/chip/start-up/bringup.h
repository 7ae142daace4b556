/* SPDX-License-Identifier: MIT */
/*
 * Runs a chip's start-up: procamp's own writes for bring_up, and then the init_script. That blanks the
 * picture, so it happens once in each boot, and after that only when the chip has been reset.
 * Beside a kernel driver, only a forced script runs, once for each binding.
 */
#pragma once

#include "chip/access/registers.h"
#include "chip/picture.h"

typedef enum BringupStage {
    BRINGUP_WRITING,
    BRINGUP_READING_COLD,
    BRINGUP_READING_BACK,
} BringupStage;

typedef struct Bringup {
    const Picture *picture;
    Registers *registers;

    Script steps;
    size_t n_built_in; /* of the steps */
    Error skipped;     /* says which steps were left out, or is empty */
    bool done;         /* and the chip has not been reset since */

    /* The run under way. */
    BringupStage stage;
    size_t next_step;
    size_t next_cell;
    size_t cold_at;       /* the step before which the chip holds its cold values, or SIZE_MAX */
    uint64_t readable_at; /* when its double-buffered registers read back */
    unsigned attempts;

    uint64_t finished_at;
    unsigned relapses; /* runs in a row that were soon lost again */
    uint64_t held_until;
} Bringup;

void bringup_release(Bringup *bringup);

/* Call whenever the link has another kernel driver, or none. */
void bringup_follow_binding(Bringup *bringup);

/* For a start-up that an earlier daemon has run. With `lay`, the base does not know of it yet. */
int bringup_take_over(Bringup *bringup, bool lay, Error *error);

/* Whether there is a start-up that the chip lacks, and whether it is time to run it. */
bool bringup_is_pending(const Bringup *bringup);
bool bringup_is_due(const Bringup *bringup);

void bringup_note_reset(Bringup *bringup);

/* Whether the chip is reset so often that its start-up is being put off. */
bool bringup_is_backing_off(const Bringup *bringup);

int bringup_begin(Bringup *bringup, Error *error);

/* Runs the next step. Sets `done` after the last; until then, gives the time for the next call. */
int bringup_step(Bringup *bringup, uint64_t *ret_resume_at, Error *error);
