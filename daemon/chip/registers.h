/* SPDX-License-Identifier: MIT */
/* Keeps the image of a chip's registers true: reads them in, and carries out the image's plan. */
#pragma once

#include "clock.h"
#include "link.h"

/* By this time after a write, a double-buffered register reads back whichever way the chip does it. */
#define READ_BACK_US (50 * MSEC)

typedef struct Registers {
    Link *link;
    procamp_image *image;
    uint64_t reads_back_at[256]; /* by the low byte of the address */

    /* The plan under way. */
    size_t n_writes;
    size_t n_written;
    uint64_t written_at;
    uint64_t resume_at;
    unsigned postponed;
} Registers;

/* Reads all that the image needs. */
int registers_refresh(Registers *registers, Error *error);

/* Reads one register into the image. */
int registers_read(Registers *registers, uint16_t reg, Error *error);

/* Drops the plan under way, and what is remembered of recent writes. */
void registers_forget(Registers *registers);

/* Takes on the plan that the image has just made. */
void registers_begin(Registers *registers, size_t n_writes);

static inline bool registers_busy(const Registers *registers) {
    return registers->n_written < registers->n_writes;
}

/* Writes as far as it may now. If still busy, call again at `resume_at` or on the next field. */
int registers_write(Registers *registers, const struct procamp_field_clock *clock, Error *error);
