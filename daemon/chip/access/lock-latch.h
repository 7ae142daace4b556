/* SPDX-License-Identifier: MIT */
/*
 * Finds a decoder's lost locks in the reads of its status register. Any read clears the register's latch, so
 * each must be noted here. A reset sets the latch too, so a loss counts only once a check has found no reset.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* All zero is paused. */
typedef struct LockLatch {
    bool is_watching;
    bool was_locked; /* at the last read */
    uint64_t n_seen;
    uint64_t n_judged;
} LockLatch;

void lock_latch_note_read(LockLatch *latch, uint8_t status);

/* For a reset or a start-up. Discards the losses that await a check, and sees none until it is resumed. */
void lock_latch_pause(LockLatch *latch);
void lock_latch_resume(LockLatch *latch);

bool lock_latch_awaits_check(const LockLatch *latch);

/* Returns how many losses awaited a check. */
uint64_t lock_latch_take_losses(LockLatch *latch);
