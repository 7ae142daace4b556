/* SPDX-License-Identifier: MIT */
/* Keeps a chip's image and its base true: reads the registers in, and carries out the image's plan. */
#pragma once

#include "clock.h"
#include "link.h"
#include "lock-latch.h"

/* By this time after a write, a double-buffered register reads back whichever way the chip does it. */
#define READ_BACK_US (50 * MSEC)

typedef struct Registers {
    Link *link;
    procamp_image *image;
    procamp_base *base;
    uint64_t each_written_at[256]; /* by the low byte of the address */
    uint64_t dropped_at;
    bool has_read_news;
    bool status_is_hidden; /* by a kernel driver's page */
    LockLatch lock_latch;

    /* The plan under way. */
    size_t n_writes;
    size_t n_written;
    uint64_t written_at;
    uint64_t resume_at;
    unsigned postponed;
} Registers;

typedef enum Depth {
    DEPTH_GLANCE, /* as DEPTH_WANTED, but only what a kernel driver's page lets us see */
    DEPTH_WANTED, /* the usual registers, and the others that a setting uses */
    DEPTH_ALL,
} Depth;

/* Begins a check: reads what the image needs, and the witnesses of a reset. */
int registers_refresh(Registers *registers, Depth depth, Error *error);

/* Reads a decoder's status. While that is hidden, the image shows no lock. */
int registers_read_status(Registers *registers, Error *error);

/* Reads a run of the selected map into the image. */
int registers_read(Registers *registers, uint16_t first, size_t count, Error *error);

/* These return what the register holds, the second after it has written to it. They end on the main map. */
int registers_read_one(Registers *registers, uint8_t page, uint16_t reg, Error *error);
int registers_try(Registers *registers, uint8_t page, uint16_t reg, uint8_t byte, Error *error);

/* Fails with -EPROTO for a chip that keeps no write at all. */
int registers_check_listening(Registers *registers, Error *error);

/* Ends a check: the base takes in what was read. */
int registers_follow(Registers *registers, Error *error);

/* Drops the plan under way, and believes the chip over any recent write. */
void registers_drop_plan(Registers *registers);

/* Takes on the plan that the image has just made. */
void registers_begin(Registers *registers, size_t n_writes);

static inline bool registers_busy(const Registers *registers) {
    return registers->n_written < registers->n_writes;
}

/* Writes as far as it may now. If still busy, call again at `resume_at` or on the next field. */
int registers_write(Registers *registers, const struct procamp_field_clock *clock, Error *error);
