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
#include <string.h>

#include "backlog.h"
#include "bringup.h"
#include "checker.h"
#include "chip-names.h"
#include "health.h"
#include "log.h"
#include "picture.h"
#include "registers.h"
#include "reporter.h"
#include "sampler.h"
#include "sharing.h"

#define LOCK_POLL_US (200 * MSEC)

typedef enum Phase {
    PHASE_CLOSED,
    PHASE_SCRIPT,
    PHASE_CONFIRMING,
    PHASE_RUNNING,
} Phase;

struct Driver {
    procamp_image *image;
    Statistics statistics;
    Link link;
    Registers registers;
    Bringup bringup;
    Sampler sampler;
    Picture picture;
    Sharing sharing;
    Backlog backlog;
    Checker checker;
    Health health;
    Reporter reporter;

    Phase phase;
    uint64_t binding_id; /* of the kernel driver that the parts have heard of */
    uint64_t script_step_at;
    uint64_t lock_poll_at;
    bool picture_moved_since_plan; /* by a fade, by automatic level or through V4L2 */
    bool changes_go_before_check;
};

/* Changes of phase */

static void enter_confirming(Driver *d) {
    d->phase = PHASE_CONFIRMING;
    checker_make_due(&d->checker);
}

static int enter_script(Driver *d, Error *error) {
    if (d->bringup.done)
        checker_note_reset(&d->checker);
    registers_drop_plan(&d->registers);
    d->phase = PHASE_SCRIPT;
    d->script_step_at = 0;
    return bringup_begin(&d->bringup, &d->link, error);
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
    return 0;
}

static void fail(Driver *d, int r, const Error *error) {
    bool is_hiccup = d->phase == PHASE_RUNNING && health_is_hiccup(&d->health, r);

    backlog_fail_in_flight(&d->backlog, &d->picture, &d->reporter.status, error->text);
    registers_drop_plan(&d->registers);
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
    checker_note_offline(&d->checker);
    if (health_go_offline(&d->health, error))
        reporter_update_health(&d->reporter);
}

/* Writing */

static bool follows_fields(const Driver *d) {
    return d->sampler.polls || picture_is_fading(&d->picture);
}

/* A reply must find its values in the status. Other writes may come on every field, so they are paced. */
static void report_written(Driver *d) {
    if (backlog_has_in_flight(&d->backlog) || (d->health.state == HEALTH_ONLINE && !follows_fields(d)))
        reporter_update(&d->reporter);
    else
        reporter_defer_update(&d->reporter);
}

/* Carries on with the plan, and answers for it once it is all in the chip. */
static int continue_writing(Driver *d, Error *error) {
    int r = registers_write(&d->registers, &d->sampler.clock, error);

    if (r < 0)
        return r;
    if (registers_busy(&d->registers))
        return 0;

    checker_note_written(&d->checker);
    sampler_follow(&d->sampler, d->image);
    report_written(d);
    backlog_complete_in_flight(&d->backlog);
    return 0;
}

static int begin_writing(Driver *d, size_t n_writes, Error *error) {
    registers_begin(&d->registers, n_writes);
    d->picture_moved_since_plan = false;
    return continue_writing(d, error);
}

static int write_picture(Driver *d, size_t (*plan)(procamp_image *image), Error *error) {
    int r = sharing_give_changes(&d->sharing, error);

    if (r < 0)
        return r;
    picture_set_targets(&d->picture);
    return begin_writing(d, plan(d->image), error);
}

/* The jobs that a step chooses from */

static int listen_to_v4l2(Driver *d, Error *error) {
    int r = sharing_take_changes(&d->sharing, error);

    if (r > 0)
        d->picture_moved_since_plan = true;
    return r;
}

static int check(Driver *d, Error *error) {
    bool was_confirmed = d->phase == PHASE_RUNNING;
    int needs_script, n_writes, r;

    d->changes_go_before_check = true;
    needs_script = checker_inspect(&d->checker, was_confirmed, error);
    if (needs_script < 0)
        return needs_script;
    if (needs_script)
        return enter_script(d, error);

    r = listen_to_v4l2(d, error);
    if (r < 0)
        return r;
    r = sharing_give_changes(&d->sharing, error);
    if (r < 0)
        return r;

    sampler_follow(&d->sampler, d->image);
    n_writes = checker_plan(&d->checker, was_confirmed, error);
    if (n_writes < 0)
        return n_writes;
    if (n_writes > 0)
        return begin_writing(d, (size_t)n_writes, error);

    if (!was_confirmed)
        return enter_running(d, error);
    reporter_update(&d->reporter);
    return 0;
}

static int reapply(Driver *d, Error *error) {
    int needs_script = checker_inspect(&d->checker, true, error);

    if (needs_script < 0)
        return needs_script;
    if (needs_script)
        checker_make_due(&d->checker);
    return write_picture(d, procamp_image_plan_all, error);
}

static bool has_changes(const Driver *d) {
    return backlog_has_waiting(&d->backlog) || d->picture_moved_since_plan;
}

/* All that is waiting goes into one plan, so a dragged slider never queues up. */
static int write_changes(Driver *d, Error *error) {
    bool wants_reapply = backlog_wants_reapply(&d->backlog);
    int r;

    /* A decoder's plan may select a page, which is no longer ours to do once a kernel driver is bound. */
    if (procamp_chip_page_register(d->link.chip) >= 0) {
        r = link_check_claim(&d->link, error);
        if (r < 0)
            return r;
    }
    r = listen_to_v4l2(d, error);
    if (r < 0)
        return r;

    d->changes_go_before_check = false;
    backlog_take_waiting(&d->backlog, &d->picture, clock_now());
    if (wants_reapply)
        return reapply(d, error);
    return write_picture(d, procamp_image_plan, error);
}

static int read_field(Driver *d, Error *error) {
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

static int poll_lock(Driver *d, Error *error) {
    const Status *status = &d->reporter.status;
    int r = registers_read_status(&d->registers, error);

    d->lock_poll_at = clock_now() + LOCK_POLL_US;
    if (r < 0)
        return r;
    /* Without lock the standard is "unknown", so this covers the lock too. */
    if (strcmp(status->standard, procamp_image_standard(d->image)) != 0 ||
        status->interlaced != procamp_image_is_interlaced(d->image))
        reporter_update(&d->reporter);
    return 0;
}

/* One step in each phase */

static void follow_binding(Driver *d) {
    const char *driver = link_kernel_driver(&d->link);

    d->picture.kernel_driver = driver;
    if (d->link.transport->binding.id == d->binding_id)
        return;
    if (driver)
        log_info("%s: sharing the chip with the kernel driver %s.", d->link.name, driver);
    else
        log_info("%s: the kernel driver has let go of the chip.", d->link.name);

    d->binding_id = d->link.transport->binding.id;
    d->link.pages = (Pages){0};
    bringup_follow_binding(&d->bringup, &d->link);
    sharing_init(&d->sharing, &d->registers, &d->picture);
    picture_want_goals(&d->picture, d->image);
}

static int step_closed(Driver *d, Error *error) {
    int r;

    if (clock_now() < d->health.retry_at)
        return 0;
    r = link_open(&d->link, error);
    if (r < 0)
        return r;
    follow_binding(d);
    enter_confirming(d);
    return 0;
}

static int step_script(Driver *d, Error *error) {
    int r;

    if (clock_now() < d->script_step_at)
        return 0;
    r = bringup_step(&d->bringup, &d->link, &d->script_step_at, error);
    if (r < 0)
        return r;
    if (d->bringup.done)
        enter_confirming(d);
    return 0;
}

static int step_confirming(Driver *d, Error *error) {
    if (registers_busy(&d->registers)) {
        int r = continue_writing(d, error);

        if (r < 0)
            return r;
    }
    if (registers_busy(&d->registers) || clock_now() < d->checker.due)
        return 0;
    return check(d, error);
}

static uint64_t field_due(const Driver *d) {
    if (!follows_fields(d))
        return NEVER;
    return d->sampler.clock.due;
}

static int step_running(Driver *d, Error *error) {
    uint64_t now;
    int r;

    if (clock_now() >= field_due(d)) {
        r = read_field(d, error);
        if (r < 0)
            return r;
    }
    if (registers_busy(&d->registers)) {
        r = continue_writing(d, error);
        if (r < 0)
            return r;
    }
    if (registers_busy(&d->registers))
        return 0;

    now = clock_now();
    reporter_update_if_due(&d->reporter, now);
    /* Changes and checks take turns, because on a slow or crowded bus a check is always due. */
    if (has_changes(d) && (d->changes_go_before_check || now < d->checker.due))
        return write_changes(d, error);
    if (now >= d->checker.due)
        return check(d, error);
    if (now >= d->sharing.due)
        return listen_to_v4l2(d, error);
    if (now >= d->lock_poll_at)
        return poll_lock(d, error);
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
    if (has_changes(d))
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
        backlog_refuse_waiting(&d->backlog, d->health.problem.text);
    return next_due(d);
}

/* Stopping, the only time that a driver sleeps */

static int finish_writing(Driver *d, Error *error) {
    while (registers_busy(&d->registers)) {
        int r;

        clock_sleep_until(d->registers.resume_at);
        r = continue_writing(d, error);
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
    r = write_picture(d, procamp_image_plan, error);
    if (r < 0)
        return r;
    return finish_writing(d, error);
}

void driver_stop(Driver *d) {
    if (d->phase == PHASE_RUNNING) {
        Error error;
        int r = leave_at_user_values(d, &error);

        if (r < 0)
            fail(d, r, &error);
    }
    backlog_refuse_waiting(&d->backlog, "the device is being stopped.");
    link_close(&d->link);
}

int driver_new(const DeviceConfig *config, const Values *saved, const char *marker_dir, Driver **ret_driver) {
    Driver *d = calloc(1, sizeof(*d));

    if (!d)
        return -ENOMEM;
    if (link_init(&d->link, config, &d->statistics) < 0 || procamp_image_new(config->chip, &d->image) < 0) {
        driver_free(d);
        return -ENOMEM;
    }

    d->registers = (Registers){.link = &d->link, .image = d->image};
    d->checker = (Checker){
        .link = &d->link,
        .registers = &d->registers,
        .bringup = &d->bringup,
        .picture = &d->picture,
    };
    sampler_init(&d->sampler, config);
    picture_init(&d->picture, config, d->image, saved);
    backlog_init(&d->backlog, config->name);
    health_init(&d->health, config->name);
    sharing_init(&d->sharing, &d->registers, &d->picture);
    d->reporter = (Reporter){
        .health = &d->health,
        .picture = &d->picture,
        .bringup = &d->bringup,
        .sampler = &d->sampler,
        .sharing = &d->sharing,
        .link = &d->link,
        .image = d->image,
    };
    reporter_start(&d->reporter);
    if (procamp_chip_status_register(config->chip) < 0)
        d->lock_poll_at = NEVER;

    picture_want_goals(&d->picture, d->image);
    if (bringup_init(&d->bringup, &d->picture, marker_dir) < 0) {
        driver_free(d);
        return -ENOMEM;
    }

    *ret_driver = d;
    return 0;
}

void driver_free(Driver *d) {
    if (!d)
        return;
    link_release(&d->link);
    bringup_release(&d->bringup);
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
