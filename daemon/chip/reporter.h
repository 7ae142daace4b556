/* SPDX-License-Identifier: MIT */
/* Keeps the Status that a driver shows, and limits how often things that change on every field update it. */
#pragma once

#include "health.h"
#include "kernel/sharing.h"
#include "sampler.h"
#include "start-up/bringup.h"

typedef struct Reporter {
    const Health *health;
    const Picture *picture;
    const Bringup *bringup;
    const Sampler *sampler;
    const Sharing *sharing;
    const Registers *registers;
    procamp_image *image;

    Status status;
    bool updated_since_taken;
    bool update_is_deferred;
    uint64_t paced_update_at; /* the last one by reporter_update_if_due() */
} Reporter;

/* Makes the first status, before the chip has been read. The pointers must be filled in. */
void reporter_start(Reporter *reporter);

/* Only between writes, or it would show values that the chip has not taken. */
void reporter_update(Reporter *reporter);

/* Asks for an update when the rate limit allows one. */
void reporter_defer_update(Reporter *reporter);

/* Makes a deferred update, or one for a new luma, if its time has come. Only between writes. */
void reporter_update_if_due(Reporter *reporter, uint64_t now);

/* Updates what follows from the health, and keeps the last values. */
void reporter_update_health(Reporter *reporter);

/* NULL if it has not been updated since the last call. */
const Status *reporter_take_status(Reporter *reporter);
