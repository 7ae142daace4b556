/* SPDX-License-Identifier: MIT */
/*
 * The periodic check: finds out whether a chip was reset or written to, and plans the repair.
 * `was_confirmed` tells that the chip has held our values since its link was opened or its script ran.
 */
#pragma once

#include "access/registers.h"
#include "kernel/sharing.h"
#include "picture.h"
#include "start-up/bringup.h"

typedef struct Checker {
    Link *link;
    Registers *registers;
    Bringup *bringup;
    Picture *picture;
    const Sharing *sharing;

    uint64_t due;
    bool repair_is_being_written;
    unsigned repairs_in_a_row;
    uint64_t log_repair_at;

    /* Beside a kernel driver. */
    bool suspects_loss;
    uint64_t time_suspended; /* as of the last inspection */
    bool has_resumed;        /* and the settings are not yet back */
} Checker;

/* Reads the chip into the image and the base, and tells the start-up of a reset. */
int checker_inspect(Checker *checker, bool was_confirmed, Error *error);

/* After an inspection: plans what the chip lacks, and sets `due`. Returns the number of writes. */
size_t checker_plan(Checker *checker, bool was_confirmed);

/* Call when any plan is all in the chip. A repair is checked as soon as it can be read back. */
void checker_note_written(Checker *checker);

void checker_note_link_closed(Checker *checker);
void checker_make_due(Checker *checker);
