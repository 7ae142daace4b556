/* SPDX-License-Identifier: MIT */
#include "jobs.h"

#include <string.h>

#include "chip-names.h"
#include "log.h"
#include "manual-gain.h"

#define LOCK_POLL_US (200 * MSEC)

/* Changes of phase */

static int enter_script(Driver *d, Error *error) {
    registers_drop_plan(&d->registers);
    lock_latch_pause(&d->registers.lock_latch);
    picture_reclaim(&d->picture);
    d->phase = PHASE_SCRIPT;
    d->script_step_at = 0;
    return bringup_begin(&d->bringup, error);
}

static int enter_running(Driver *d, Error *error) {
    const Link *link = &d->link;

    /* A chip is not well until its polled register answers too. */
    if (d->sampler.polls) {
        int r = registers_read(&d->registers, (uint16_t)procamp_chip_luma_register(link->chip), 1, error);

        if (r < 0)
            return r;
    }

    if (d->health.state != HEALTH_ONLINE)
        log_info("%s: %s online at 0x%02x on %s, standard %s.", link->name, chip_label(link->chip).text,
                 link->address, link->transport->node, procamp_image_standard(d->image));
    d->phase = PHASE_RUNNING;
    health_go_online(&d->health);
    reporter_update(&d->reporter);
    backlog_complete_in_flight(&d->backlog);
    return 0;
}

/* Writing */

bool driver_follows_fields(const Driver *d) {
    return d->sampler.polls || picture_is_fading(&d->picture);
}

/* A reply must find its values in the status. Other writes may come on every field, so they are paced. */
static void report_written(Driver *d) {
    if (backlog_has_in_flight(&d->backlog) || (d->health.state == HEALTH_ONLINE && !driver_follows_fields(d)))
        reporter_update(&d->reporter);
    else
        reporter_defer_update(&d->reporter);
}

int job_continue_writing(Driver *d, Error *error) {
    int r = registers_write(&d->registers, &d->sampler.clock, error);

    if (r < 0)
        return r;
    if (registers_busy(&d->registers))
        return 0;

    picture_note_written(&d->picture);
    checker_note_written(&d->checker);
    sampler_follow(&d->sampler, d->image);
    report_written(d);
    /* A restart is answered only when the chip is seen to hold its settings again. */
    if (d->phase == PHASE_RUNNING)
        backlog_complete_in_flight(&d->backlog);
    return 0;
}

void driver_keep_base(Driver *d) {
    base_file_update(&d->base_file, d->bringup.done, &d->picture.requested.values);
}

static int begin_writing(Driver *d, size_t n_writes, Error *error) {
    /* First, or a crash would leave writes in the chip that pass for its base. */
    driver_keep_base(d);
    registers_begin(&d->registers, n_writes);
    d->picture_moved_since_plan = false;
    return job_continue_writing(d, error);
}

int job_write_picture(Driver *d, size_t (*plan)(procamp_image *image), Error *error) {
    int r = 0;

    if (backlog_has_in_flight(&d->backlog))
        r = kernel_watch_look_first(&d->watch, error);
    if (r < 0)
        return r;
    r = sharing_give_changes(&d->sharing, error);
    if (r < 0)
        return r;
    return begin_writing(d, picture_plan(&d->picture, plan), error);
}

/* Reading and checking */

int job_listen_to_v4l2(Driver *d, Error *error) {
    int r = sharing_take_changes(&d->sharing, error);

    if (r > 0)
        d->picture_moved_since_plan = true;
    return r;
}

int job_check(Driver *d, Error *error) {
    bool was_confirmed = d->phase == PHASE_RUNNING;
    size_t n_writes;
    int r;

    d->changes_go_before_check = true;
    r = checker_inspect(&d->checker, was_confirmed, error);
    if (r < 0)
        return r;
    picture_end_recall(&d->picture, /* chip_is_as_left= */ !bringup_is_pending(&d->bringup));
    if (bringup_is_due(&d->bringup))
        return enter_script(d, error);

    r = job_listen_to_v4l2(d, error);
    if (r < 0)
        return r;
    r = sharing_give_changes(&d->sharing, error);
    if (r < 0)
        return r;

    if (sampler_follow(&d->sampler, d->image) && sampler_measures_standard(&d->sampler))
        picture_keep_ntsc_range(&d->picture);
    n_writes = checker_plan(&d->checker, was_confirmed);
    /* No sooner, because the settings that follow a start-up can break the lock again. */
    if (d->checker.state == CHECK_INTACT)
        lock_latch_resume(&d->registers.lock_latch);
    if (n_writes > 0)
        return begin_writing(d, n_writes, error);

    if (!was_confirmed)
        return enter_running(d, error);
    reporter_update(&d->reporter);
    return 0;
}

static int reapply(Driver *d, Error *error) {
    int r = checker_inspect(&d->checker, true, error);

    if (r < 0)
        return r;
    if (bringup_is_due(&d->bringup))
        return enter_script(d, error);
    return job_write_picture(d, procamp_image_plan_all, error);
}

/* The start-up would wipe out a loss that is still in the latch. */
static int count_last_loss(Driver *d, Error *error) {
    int r;

    if (procamp_chip_status_register(d->link.chip) < 0)
        return 0;
    r = registers_read_status(&d->registers, error);
    if (r < 0)
        return r;
    d->statistics.lock_losses += lock_latch_take_losses(&d->registers.lock_latch);
    return 0;
}

static int restart(Driver *d, Error *error) {
    int r = count_last_loss(d, error);

    if (r < 0)
        return r;
    return enter_script(d, error);
}

bool driver_has_changes(const Driver *d) {
    /* A plan would spoil a kernel driver's look at the signal. */
    if (d->checker.state == CHECK_SUSPECT)
        return false;
    return backlog_has_waiting(&d->backlog) || d->picture_moved_since_plan;
}

int job_write_changes(Driver *d, Error *error) {
    int r;

    /* A decoder's plan may select a page, which is no longer ours to do once a kernel driver is bound. */
    if (procamp_chip_page_register(d->link.chip) >= 0) {
        r = link_check_claim(&d->link, error);
        if (r < 0)
            return r;
    }
    r = job_listen_to_v4l2(d, error);
    if (r < 0)
        return r;

    r = manual_gain_complete(&d->backlog, &d->picture, &d->registers, error);
    if (r < 0)
        return r;

    d->changes_go_before_check = false;
    backlog_take_waiting(&d->backlog, &d->picture, clock_now());
    if (backlog_has_kind_in_flight(&d->backlog, REQUEST_RESTART))
        return restart(d, error);
    if (backlog_has_kind_in_flight(&d->backlog, REQUEST_REAPPLY))
        return reapply(d, error);
    return job_write_picture(d, procamp_image_plan, error);
}

int job_read_field(Driver *d, Error *error) {
    const Sampler *sampler = &d->sampler;
    enum procamp_field_mode old_mode = sampler->clock.mode;
    int is_new_field = sampler_read(&d->sampler, &d->link, d->image, error);
    int luma = sampler->polls ? sampler->sample.luma : -1;

    if (is_new_field < 0)
        return is_new_field;
    if (sampler->clock.mode != old_mode)
        reporter_defer_update(&d->reporter);
    if (is_new_field && picture_advance(&d->picture, clock_now(), luma, sampler->clock.rate))
        d->picture_moved_since_plan = true;
    return 0;
}

int job_poll_lock(Driver *d, Error *error) {
    const Status *status = &d->reporter.status;
    int r = registers_read_status(&d->registers, error);

    d->lock_poll_at = clock_now() + LOCK_POLL_US;
    if (r < 0)
        return r;
    /* The check reports the loss together with its count. In any other state, one is about to come. */
    if (lock_latch_awaits_check(&d->registers.lock_latch)) {
        if (d->checker.state == CHECK_INTACT)
            checker_make_due(&d->checker);
        return 0;
    }
    /* Without lock the standard is "unknown", so this covers the lock too. */
    if (strcmp(status->standard, procamp_image_standard(d->image)) != 0 ||
        status->interlaced != procamp_image_is_interlaced(d->image) ||
        status->lock_is_hidden != d->registers.status_is_hidden)
        reporter_update(&d->reporter);
    return 0;
}
