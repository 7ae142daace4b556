/* SPDX-License-Identifier: MIT */
/*
 * Runs a chip's start-up: procamp's own writes for bring_up, and then the init_script. That blanks the
 * picture, so it happens once in each boot, and after that only when the chip has been reset.
 * Beside a kernel driver, only a forced script runs, once for each binding.
 */
#pragma once

#include "chip/picture.h"
#include "marker.h"

typedef struct Bringup {
    const Picture *picture;
    Script steps; /* none if the device has no start-up */
    Marker marker;
    ResetWatch watch;

    Error skipped; /* says which steps were left out, or is empty */

    bool has_read_marker;
    bool done; /* in this boot, with this configuration */
    size_t next_step;
    unsigned attempts;
    int failed_witnesses; /* in the last attempt */

    uint64_t finished_at;
    unsigned relapses; /* runs in a row that were soon lost again */
    uint64_t held_until;
} Bringup;

/* The note that the start-up has run in this boot is kept in `marker_dir`, which may be NULL. */
int bringup_init(Bringup *bringup, const Picture *picture, const char *marker_dir);
void bringup_release(Bringup *bringup);

/* Call whenever the link has another kernel driver, or none. */
void bringup_follow_binding(Bringup *bringup, const Link *link);

/* Call once the registers have been read. Returns 1 if the start-up must run now. */
int bringup_is_needed(Bringup *bringup, Registers *registers, bool was_offline, Error *error);

/* Whether the chip is reset so often that its start-up is being put off. */
bool bringup_is_backing_off(const Bringup *bringup);

int bringup_begin(Bringup *bringup, const Link *link, Error *error);

/* Runs the next step. Sets `done` after the last; until then, gives the time for the next call. */
int bringup_step(Bringup *bringup, Link *link, uint64_t *ret_resume_at, Error *error);
