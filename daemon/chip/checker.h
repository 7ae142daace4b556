/* SPDX-License-Identifier: MIT */
/*
 * The periodic check: finds out whether a chip was reset or written to, and plans the repair.
 * `was_confirmed` tells that the chip has held our values since its link was opened or its script ran.
 */
#pragma once

#include "access/registers.h"
#include "kernel/watch.h"
#include "picture.h"
#include "start-up/bringup.h"

typedef enum CheckState {
    CHECK_INTACT,
    CHECK_SUSPECT, /* values are lost, but a kernel driver may be about to put them back */
    CHECK_REPAIRING,
} CheckState;

typedef struct Checker {
    Link *link;
    Registers *registers;
    Bringup *bringup;
    Picture *picture;
    KernelWatch *watch;

    CheckState state;
    uint64_t due;
    bool image_is_stale; /* a reset has changed registers that are not usually read */
    bool repair_is_being_written;
    unsigned repairs_in_a_row;
    uint64_t log_repair_at;
} Checker;

/* Reads the chip into the image and the base, and tells the start-up of a reset. */
int checker_inspect(Checker *checker, bool was_confirmed, Error *error);

/* After an inspection: plans what the chip lacks, and sets `due`. Returns the number of writes. */
size_t checker_plan(Checker *checker, bool was_confirmed);

/* Call when any plan is all in the chip. A repair is checked as soon as it can be read back. */
void checker_note_written(Checker *checker);

void checker_note_link_closed(Checker *checker);
void checker_make_due(Checker *checker);
