/* SPDX-License-Identifier: MIT */
/*
 * The phases of a driver. driver_step() calls the step_*() function of the phase that it is in.
 *
 *      start
 *        |
 *        v      link opens                 chip holds our values
 *     CLOSED -------------> CONFIRMING ---------------------------> RUNNING
 *        ^                   |     ^                                   |
 *        |     script needed |     | script done                       | chip was reset
 *        |                   v     |                                   |
 *        |                   SCRIPT <----------------------------------+
 *        |
 *        +--- a failure in any phase: fail()
 *
 * CLOSED      waits until it is time to open the link.
 * SCRIPT      runs the start-up, built in or from a script, one write in each step.
 * CONFIRMING  checks and writes until a check finds nothing to write.
 * RUNNING     serves requests, follows the fields, and checks the registers now and then.
 *
 * Clients see the health, not the phase: a chip stays online through a hiccup or a second run of its script.
 */
#include "driver.h"

#include <errno.h>

#include "jobs.h"
#include "kernel/ownership.h"

static void enter_confirming(Driver *d) {
    d->phase = PHASE_CONFIRMING;
    checker_make_due(&d->checker);
}

static void fail(Driver *d, int r, const Error *error) {
    bool is_hiccup = d->phase == PHASE_RUNNING && health_is_hiccup(&d->health, r);

    backlog_fail_in_flight(&d->backlog, &d->picture, -EIO, error->text);
    registers_drop_plan(&d->registers);
    procamp_base_forgive(d->base, /* even_stuck= */ r == -EPROTO);
    link_close(&d->link);
    checker_note_link_closed(&d->checker);
    d->phase = PHASE_CLOSED;

    if (r == -ESTALE) {
        health_wait_for_driver(&d->health);
        return;
    }
    if (is_hiccup) {
        health_retry_at_once(&d->health);
        return;
    }
    if (health_go_offline(&d->health, error))
        reporter_update_health(&d->reporter);
}

static void answer_without_chip(Driver *d, const char *reason) {
    if (backlog_answer_without_chip(&d->backlog, &d->picture, reason))
        reporter_update(&d->reporter);
}

/* One step in each phase */

static void follow_binding(Driver *d) {
    const char *driver = link_kernel_driver(&d->link);

    d->picture.kernel_driver = driver;
    if (d->link.transport->binding.id == d->binding_id)
        return;
    kernel_log_binding(driver, d->picture.config);
    d->binding_id = d->link.transport->binding.id;
    d->link.pages = (Pages){0};
    if (driver)
        procamp_base_forget(d->base);
    bringup_follow_binding(&d->bringup);
    sharing_init(&d->sharing, &d->registers, &d->picture);
    picture_reclaim(&d->picture);
    picture_want_goals(&d->picture, d->image);
}

static int take_over_from_last_daemon(Driver *d, Error *error) {
    Values unsaved;
    StartUpRun run = base_file_read(&d->base_file, &unsaved);
    int r = 0;

    picture_recall(&d->picture, &unsaved);
    if (run != START_UP_NOT_RUN)
        r = bringup_take_over(&d->bringup, /* lay= */ run == START_UP_RUN_WITHOUT_BASE, error);
    d->base_file.was_read = r >= 0;
    return r;
}

static int step_closed(Driver *d, Error *error) {
    int r;

    if (clock_now() < d->health.retry_at)
        return 0;
    r = link_open(&d->link, error);
    if (r < 0)
        return r;
    follow_binding(d);
    base_file_follow_link(&d->base_file, &d->link);
    enter_confirming(d);
    if (!d->base_file.was_read)
        return take_over_from_last_daemon(d, error);
    return 0;
}

static int step_script(Driver *d, Error *error) {
    int r;

    if (clock_now() < d->script_step_at)
        return 0;
    r = bringup_step(&d->bringup, &d->script_step_at, error);
    if (r < 0)
        return r;
    if (d->bringup.done)
        enter_confirming(d);
    return 0;
}

static int step_confirming(Driver *d, Error *error) {
    if (registers_busy(&d->registers)) {
        int r = job_continue_writing(d, error);

        if (r < 0)
            return r;
    }
    if (registers_busy(&d->registers) || clock_now() < d->checker.due)
        return 0;
    return job_check(d, error);
}

static uint64_t field_due(const Driver *d) {
    if (!driver_follows_fields(d))
        return NEVER;
    return d->sampler.clock.due;
}

static int step_running(Driver *d, Error *error) {
    uint64_t now;
    int r;

    if (clock_now() >= field_due(d)) {
        r = job_read_field(d, error);
        if (r < 0)
            return r;
    }
    if (registers_busy(&d->registers)) {
        r = job_continue_writing(d, error);
        if (r < 0)
            return r;
    }
    if (registers_busy(&d->registers))
        return 0;

    now = clock_now();
    reporter_update_if_due(&d->reporter, now);
    /* Changes and checks take turns, because on a slow or crowded bus a check is always due. */
    if (driver_has_changes(d) && (d->changes_go_before_check || now < d->checker.due))
        return job_write_changes(d, error);
    if (now >= d->checker.due)
        return job_check(d, error);
    if (now >= d->sharing.due)
        return job_listen_to_v4l2(d, error);
    if (now >= d->lock_poll_at)
        return job_poll_lock(d, error);
    return 0;
}

static int step(Driver *d, Error *error) {
    switch (d->phase) {
    case PHASE_CLOSED:
        return step_closed(d, error);
    case PHASE_SCRIPT:
        return step_script(d, error);
    case PHASE_CONFIRMING:
        return step_confirming(d, error);
    case PHASE_RUNNING:
        return step_running(d, error);
    }
    return 0;
}

static uint64_t next_due_while_running(const Driver *d) {
    uint64_t field_at = field_due(d);

    if (registers_busy(&d->registers))
        return MIN(d->registers.resume_at, field_at);
    if (driver_has_changes(d))
        return 0;
    /* A polled chip is checked right after a sample: that saves a wake-up, and keeps clear of the next. */
    if (d->sampler.polls)
        return field_at;
    return MIN(MIN(d->checker.due, d->lock_poll_at), MIN(d->sharing.due, field_at));
}

static uint64_t next_due(const Driver *d) {
    switch (d->phase) {
    case PHASE_CLOSED:
        return d->health.retry_at;
    case PHASE_SCRIPT:
        return d->script_step_at;
    case PHASE_CONFIRMING:
        if (registers_busy(&d->registers))
            return d->registers.resume_at;
        return d->checker.due;
    case PHASE_RUNNING:
        return next_due_while_running(d);
    }
    return NEVER;
}

uint64_t driver_step(Driver *d) {
    Error error;
    int r = step(d, &error);

    if (r < 0)
        fail(d, r, &error);
    if (d->health.state == HEALTH_OFFLINE)
        answer_without_chip(d, d->health.problem.text);
    driver_keep_base(d);
    return next_due(d);
}

/* Stopping, the only time that a driver sleeps */

static int finish_writing(Driver *d, Error *error) {
    while (registers_busy(&d->registers)) {
        int r;

        clock_sleep_until(d->registers.resume_at);
        r = job_continue_writing(d, error);
        if (r < 0)
            return r;
    }
    return 0;
}

static int leave_at_user_values(Driver *d, Error *error) {
    int r = finish_writing(d, error);

    if (r < 0)
        return r;
    if (!picture_settle(&d->picture) && !d->picture_moved_since_plan)
        return 0;
    r = job_write_picture(d, procamp_image_plan, error);
    if (r < 0)
        return r;
    return finish_writing(d, error);
}

void driver_stop(Driver *d) {
    const char *reason = "the device is being stopped.";

    if (d->phase == PHASE_RUNNING) {
        Error error;
        int r = leave_at_user_values(d, &error);

        if (r < 0)
            fail(d, r, &error);
        else
            procamp_base_release(d->base, /* unseen= */ true);
    }
    backlog_fail_in_flight(&d->backlog, &d->picture, -ENODEV, reason);
    answer_without_chip(d, reason);
    driver_keep_base(d);
    link_close(&d->link);
}

int driver_new(const DeviceConfig *config, const Values *saved, const char *runtime_dir,
               Driver **ret_driver) {
    Driver *d = calloc(1, sizeof(*d));

    if (!d)
        return -ENOMEM;
    if (link_init(&d->link, config, &d->statistics) < 0 || procamp_image_new(config->chip, &d->image) < 0 ||
        procamp_base_new(d->image, &d->base) < 0) {
        driver_free(d);
        return -ENOMEM;
    }

    d->registers = (Registers){.link = &d->link, .image = d->image, .base = d->base};
    d->picture = (Picture){.config = config, .image = d->image, .base = d->base, .requested.values = *saved};
    d->bringup = (Bringup){.picture = &d->picture, .registers = &d->registers};
    d->base_file = (BaseFile){.config = config, .base = d->base, .dir = runtime_dir};
    d->watch = (KernelWatch){.registers = &d->registers, .picture = &d->picture, .sharing = &d->sharing};
    d->checker = (Checker){
        .link = &d->link,
        .registers = &d->registers,
        .bringup = &d->bringup,
        .picture = &d->picture,
        .watch = &d->watch,
    };
    sampler_init(&d->sampler, config);
    backlog_init(&d->backlog, config->name);
    health_init(&d->health, config->name);
    sharing_init(&d->sharing, &d->registers, &d->picture);
    d->reporter = (Reporter){
        .health = &d->health,
        .picture = &d->picture,
        .bringup = &d->bringup,
        .sampler = &d->sampler,
        .sharing = &d->sharing,
        .registers = &d->registers,
        .image = d->image,
    };
    reporter_start(&d->reporter);
    if (procamp_chip_status_register(config->chip) < 0)
        d->lock_poll_at = NEVER;

    picture_want_goals(&d->picture, d->image);
    *ret_driver = d;
    return 0;
}

void driver_free(Driver *d) {
    if (!d)
        return;
    link_release(&d->link);
    bringup_release(&d->bringup);
    procamp_base_free(d->base);
    procamp_image_free(d->image);
    free(d);
}

void driver_submit(Driver *d, RequestQueue *requests) {
    backlog_add(&d->backlog, requests);
}

void driver_collect(Driver *d, RequestQueue *answered) {
    backlog_collect(&d->backlog, answered);
}

const Status *driver_take_status(Driver *d) {
    return reporter_take_status(&d->reporter);
}

const Statistics *driver_statistics(const Driver *d) {
    return &d->statistics;
}

const Sample *driver_last_sample(const Driver *d) {
    return &d->sampler.sample;
}
