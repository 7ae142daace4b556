/* SPDX-License-Identifier: MIT */
#include "lock-latch.h"

/* Every decoder has these. */
#define IN_LOCK 0x01
#define LOST_LOCK 0x02

void lock_latch_note_read(LockLatch *latch, uint8_t status) {
    /* The latch stays set throughout a loss, and for one read after it. */
    bool is_new_loss = latch->was_locked && (status & LOST_LOCK);

    if (latch->is_watching)
        latch->n_seen += is_new_loss;
    latch->was_locked = status & IN_LOCK;
}

void lock_latch_pause(LockLatch *latch) {
    latch->is_watching = false;
    latch->n_judged = latch->n_seen;
}

void lock_latch_resume(LockLatch *latch) {
    latch->is_watching = true;
}

bool lock_latch_awaits_check(const LockLatch *latch) {
    return latch->n_judged < latch->n_seen;
}

uint64_t lock_latch_take_losses(LockLatch *latch) {
    uint64_t n = latch->n_seen - latch->n_judged;

    latch->n_judged = latch->n_seen;
    return n;
}
