/* SPDX-License-Identifier: MIT */
#include "reporter.h"

#include "clock.h"
#include "warnings.h"

/* A little over 100 ms, so that no second ever holds eleven signals. */
#define UPDATE_US (110 * MSEC)
/* A signal costs as much as three fields of polling, so the luma alone earns fewer. */
#define LUMA_UPDATE_US (200 * MSEC)

void reporter_start(Reporter *reporter) {
    procamp_image *image = reporter->image;

    /* Until the chip has been read, show the saved values whole, and refuse none that could be right. */
    procamp_image_assume_standard(image, "ntsc");
    reporter_update(reporter);
    procamp_image_assume_standard(image, "unknown");
    reporter->status.standard = procamp_image_standard(image);
}

void reporter_update_health(Reporter *reporter) {
    Status *status = &reporter->status;

    status->starting = reporter->health->state == HEALTH_STARTING;
    status->online = reporter->health->state == HEALTH_ONLINE;
    status->problem = reporter->health->problem;
    snprintf(status->kernel_driver, sizeof(status->kernel_driver), "%s",
             reporter->registers->link->transport->binding.driver);
    status->warnings[0] = '\0';
    if (status->online) {
        warnings_describe(reporter->picture, reporter->bringup, reporter->sharing, status);
        status->interlaced = procamp_image_is_interlaced(reporter->image);
        status->locked = procamp_image_is_locked(reporter->image);
        status->lock_drops = reporter->registers->lock_latch.n_seen;
        status->lock_is_hidden = reporter->registers->status_is_hidden && !status->locked;
        status->field_lock = sampler_lock_name(reporter->sampler);
    } else {
        status->locked = status->lock_is_hidden = status->interlaced = false;
        status->field_lock = "off";
    }
    reporter->updated_since_taken = true;
}

void reporter_update(Reporter *reporter) {
    picture_describe(reporter->picture, &reporter->status);
    reporter->status.standard = procamp_image_standard(reporter->image);
    reporter->status.field_rate = reporter->sampler->clock.rate;
    reporter_update_health(reporter);
}

void reporter_defer_update(Reporter *reporter) {
    reporter->update_is_deferred = true;
}

static uint64_t next_paced_update(const Reporter *reporter) {
    if (reporter->update_is_deferred)
        return reporter->paced_update_at + UPDATE_US;
    if (reporter->sampler->sample.luma != reporter->status.luma)
        return reporter->paced_update_at + LUMA_UPDATE_US;
    return NEVER;
}

void reporter_update_if_due(Reporter *reporter, uint64_t now) {
    if (now < next_paced_update(reporter))
        return;
    reporter->status.luma = reporter->sampler->sample.luma;
    reporter->update_is_deferred = false;
    reporter->paced_update_at = now;
    reporter_update(reporter);
}

const Status *reporter_take_status(Reporter *reporter) {
    if (!reporter->updated_since_taken)
        return NULL;
    reporter->updated_since_taken = false;
    return &reporter->status;
}
