/* SPDX-License-Identifier: MIT */
#include "driver.h"

#include <errno.h>
#include <string.h>

#include "bringup.h"
#include "chip-names.h"
#include "log.h"
#include "picture.h"
#include "registers.h"
#include "sampler.h"

#define CHECK_US SEC
#define LOCK_POLL_US (200 * MSEC)
#define RETRY_MIN_US (250 * MSEC)
#define RETRY_MAX_US (2 * SEC)
#define REPAIRS_IN_A_ROW_MAX 3
#define REPAIR_LOG_US (60 * SEC)
/* For what changes on every field. A little over 100 ms, so that no second ever holds eleven signals. */
#define REPORT_US (110 * MSEC)
/* A signal costs as much as three fields of polling, so the luma alone earns fewer. */
#define LUMA_REPORT_US (200 * MSEC)

typedef enum Phase {
    PHASE_CLOSED,     /* until `resume_at` */
    PHASE_SCRIPT,     /* next step at `resume_at` */
    PHASE_CONFIRMING, /* until the chip is seen to hold our values */
    PHASE_RUNNING,
} Phase;

struct Driver {
    const DeviceConfig *config;
    procamp_image *image;
    Link link;
    Registers registers;
    Bringup bringup;
    Sampler sampler;
    Picture picture;

    Phase phase;
    uint64_t resume_at;
    uint64_t check_at;
    uint64_t lock_poll_at;
    uint64_t retry_us;
    uint64_t last_failure;
    bool was_away;
    bool repairing;
    unsigned repairs_in_a_row;
    uint64_t log_repair_at;
    bool picture_moved;
    bool check_had_its_turn;

    RequestQueue waiting;
    RequestQueue in_flight;
    RequestQueue answered;
    Requested before_in_flight;

    Status status;
    bool status_is_new;
    bool report_wanted;
    uint64_t reported_at;
    Statistics statistics;
};

/* Only between writes, or it would show values that the chip has not taken. */
static void describe(Driver *d) {
    picture_describe(&d->picture, &d->status);
    d->status.standard = procamp_image_standard(d->image);
    d->status.locked = d->status.online && procamp_image_is_locked(d->image);
    d->status.field_lock = d->status.online ? sampler_lock_name(&d->sampler) : "off";
    d->status.field_rate = d->sampler.clock.rate;
    d->status_is_new = true;
}

static void answer_all(Driver *d, RequestQueue *queue, int result, const char *reason) {
    Request *request;

    STAILQ_FOREACH(request, queue, next) {
        request->result = result;
        if (result < 0)
            error_format(&request->error, "%s: %s", d->config->name, reason);
    }
    STAILQ_CONCAT(&d->answered, queue);
}

static void go_online(Driver *d) {
    if (!d->status.online)
        log_info("%s: %s online at 0x%02x on %s, standard %s.", d->config->name,
                 chip_label(d->config->chip).text, d->config->address, d->link.transport->node,
                 procamp_image_standard(d->image));
    d->phase = PHASE_RUNNING;
    d->retry_us = 0;
    d->status.starting = false;
    d->status.online = true;
    d->status.problem.text[0] = '\0';
}

static void go_offline(Driver *d, const Error *problem) {
    bool is_news = strcmp(d->status.problem.text, problem->text) != 0;

    d->retry_us = MIN(MAX(2 * d->retry_us, RETRY_MIN_US), RETRY_MAX_US);
    d->resume_at = clock_now() + d->retry_us;
    d->was_away = true;
    if (!is_news)
        return;

    log_warning("%s: %s", d->config->name, problem->text);
    d->status.starting = d->status.online = d->status.locked = false;
    d->status.field_lock = "off";
    d->status.problem = *problem;
    d->status_is_new = true;
}

static void fail(Driver *d, int r, const Error *error) {
    uint64_t now = clock_now();
    /* One bad moment gets a second try before anybody is told, unless trying would block again. */
    bool is_hiccup =
        d->phase == PHASE_RUNNING && r != -ETIMEDOUT && r != -EPROTO && now > d->last_failure + SEC;

    if (!STAILQ_EMPTY(&d->in_flight)) {
        picture_take_back(&d->picture, &d->before_in_flight, &d->status);
        answer_all(d, &d->in_flight, -EIO, error->text);
    }
    registers_forget(&d->registers);
    link_close(&d->link);
    d->phase = PHASE_CLOSED;
    d->repairing = false;
    d->repairs_in_a_row = 0;
    d->last_failure = d->resume_at = now;
    if (!is_hiccup)
        go_offline(d, error);
}

/* Carries on with the plan, and answers for it once it is all in the chip. */
static int continue_writing(Driver *d, Error *error) {
    int r = registers_write(&d->registers, &d->sampler.clock, error);

    if (r < 0 || registers_busy(&d->registers))
        return r;
    if (d->repairing)
        d->check_at = clock_now() + READ_BACK_US;
    d->repairing = false;

    if (!STAILQ_EMPTY(&d->in_flight) ||
        (!d->sampler.polls && !picture_is_fading(&d->picture) && d->status.online))
        describe(d);
    else
        d->report_wanted = true;
    answer_all(d, &d->in_flight, 0, NULL);
    return 0;
}

static int begin_writing(Driver *d, size_t n_writes, Error *error) {
    registers_begin(&d->registers, n_writes);
    d->picture_moved = false;
    return continue_writing(d, error);
}

static void count_repair(Driver *d, const char *what) {
    d->statistics.repairs++;
    /* Another program may be doing this every second. */
    if (clock_now() >= d->log_repair_at)
        log_warning("%s: %s.", d->config->name, what);
    d->log_repair_at = clock_now() + REPAIR_LOG_US;
}

/* Weaker evidence of a reset than a script's own registers give. */
static bool may_have_been_reset(Driver *d) {
    return d->was_away || (d->phase == PHASE_RUNNING && procamp_image_plan(d->image) > 0);
}

/* Reads the chip. Returns 1 if the script has to run first. */
static int inspect(Driver *d, Error *error) {
    int r = d->link.transport->ops->check(d->link.transport, error);

    if (r >= 0)
        r = link_select_main_page(&d->link, error);
    if (r >= 0)
        r = registers_refresh(&d->registers, error);
    if (r >= 0)
        r = bringup_is_needed(&d->bringup, &d->link, may_have_been_reset(d), error);
    if (r >= 0)
        d->was_away = false;
    return r;
}

/* Compares the chip with what we want, and mends it. */
static int check(Driver *d, Error *error) {
    bool reads_back = clock_now() >= d->registers.written_at + READ_BACK_US, drifted;
    size_t n_writes;
    int r = inspect(d, error);

    if (r < 0)
        return r;
    if (r > 0) {
        if (d->bringup.done)
            count_repair(d, "the chip was reset; running the start-up script again");
        bringup_begin(&d->bringup);
        registers_forget(&d->registers);
        d->phase = PHASE_SCRIPT;
        d->resume_at = 0;
        return 0;
    }

    sampler_follow(&d->sampler, d->image);
    d->check_at = clock_now() + CHECK_US;
    drifted = procamp_image_plan(d->image) > 0;
    picture_set_targets(&d->picture);
    n_writes = procamp_image_plan(d->image);

    if (n_writes == 0 && reads_back)
        picture_confirm(&d->picture);
    if (n_writes == 0 || (!drifted && d->phase == PHASE_RUNNING))
        d->repairs_in_a_row = 0;
    else {
        if (d->repairs_in_a_row == 0 && d->phase == PHASE_RUNNING)
            count_repair(d, "the chip was reset, or another program wrote to it; restoring the settings");
        if (++d->repairs_in_a_row > REPAIRS_IN_A_ROW_MAX)
            return link_report_deaf(&d->link, error);
        d->repairing = true;
    }
    if (n_writes > 0)
        return begin_writing(d, n_writes, error);

    /* A chip is not well until its polled register answers too. */
    if (d->phase == PHASE_CONFIRMING && d->sampler.polls)
        r = registers_read(&d->registers, (uint16_t)procamp_chip_luma_register(d->config->chip), error);
    if (r < 0)
        return r;
    go_online(d);
    describe(d);
    return 0;
}

/* All that is waiting goes into one plan, so a dragged slider never queues up. */
static int serve_requests(Driver *d, Error *error) {
    uint64_t now = clock_now();
    bool reapply = false;
    Request *request;
    int r = 0;

    d->before_in_flight = d->picture.requested;
    while ((request = request_queue_pop(&d->waiting))) {
        request->result = picture_take(&d->picture, request, now);
        STAILQ_INSERT_TAIL(request->result < 0 ? &d->answered : &d->in_flight, request, next);
        reapply |= request->kind == REQUEST_REAPPLY;
    }
    if (reapply)
        r = inspect(d, error);
    if (r < 0)
        return r;
    if (r > 0)
        d->check_at = now;

    picture_set_targets(&d->picture);
    return begin_writing(d, reapply ? procamp_image_plan_all(d->image) : procamp_image_plan(d->image), error);
}

static bool needs_fields(const Driver *d) {
    return d->phase == PHASE_RUNNING && (d->sampler.polls || picture_is_fading(&d->picture));
}

static int read_field(Driver *d, Error *error) {
    const Sampler *sampler = &d->sampler;
    enum procamp_field_mode mode = sampler->clock.mode;
    int r = sampler_read(&d->sampler, &d->link, d->image, error);

    d->report_wanted |= sampler->clock.mode != mode;
    if (r > 0)
        d->picture_moved |= picture_advance(&d->picture, clock_now(),
                                            sampler->polls ? sampler->sample.luma : -1, sampler->clock.rate);
    return r;
}

static void report(Driver *d, uint64_t now) {
    bool luma_changed = d->sampler.sample.luma != d->status.luma;

    if (!(d->report_wanted || luma_changed) ||
        now < d->reported_at + (d->report_wanted ? REPORT_US : LUMA_REPORT_US))
        return;
    d->status.luma = d->sampler.sample.luma;
    d->report_wanted = false;
    d->reported_at = now;
    describe(d);
}

static int poll_lock(Driver *d, Error *error) {
    const char *standard = d->status.standard;
    int r = registers_read(&d->registers, (uint16_t)procamp_chip_status_register(d->config->chip), error);

    d->lock_poll_at = clock_now() + LOCK_POLL_US;
    /* Without lock the standard is "unknown", so this covers both. */
    if (r >= 0 && strcmp(standard, procamp_image_standard(d->image)) != 0)
        describe(d);
    return r;
}

static bool has_changes(const Driver *d) {
    return d->phase == PHASE_RUNNING && (!STAILQ_EMPTY(&d->waiting) || d->picture_moved);
}

static int run(Driver *d, Error *error) {
    uint64_t now;
    int r = 0;

    if (needs_fields(d) && clock_now() >= d->sampler.clock.due)
        r = read_field(d, error);
    if (r >= 0 && registers_busy(&d->registers))
        r = continue_writing(d, error);
    if (r < 0 || registers_busy(&d->registers))
        return r;

    now = clock_now();
    if (d->phase == PHASE_RUNNING)
        report(d, now);
    /* They take turns, because on a slow or crowded bus a check is always due. */
    if (now >= d->check_at && !(d->check_had_its_turn && has_changes(d))) {
        d->check_had_its_turn = true;
        return check(d, error);
    }
    if (has_changes(d)) {
        d->check_had_its_turn = false;
        return serve_requests(d, error);
    }
    return d->phase == PHASE_RUNNING && now >= d->lock_poll_at ? poll_lock(d, error) : 0;
}

static int resume(Driver *d, Error *error) {
    int r = d->phase == PHASE_CLOSED ? link_open(&d->link, error)
                                     : bringup_step(&d->bringup, &d->link, &d->resume_at, error);

    if (r >= 0 && (d->phase == PHASE_CLOSED || d->bringup.done)) {
        d->phase = PHASE_CONFIRMING;
        d->check_at = 0;
    }
    return r;
}

static uint64_t next_due(const Driver *d) {
    uint64_t field_due = needs_fields(d) ? d->sampler.clock.due : NEVER;

    if (d->phase == PHASE_CLOSED || d->phase == PHASE_SCRIPT)
        return d->resume_at;
    if (registers_busy(&d->registers))
        return MIN(d->registers.resume_at, field_due);
    if (d->phase == PHASE_CONFIRMING)
        return d->check_at;
    if (has_changes(d))
        return 0;
    /* A polled chip is checked right after a sample: that saves a wake-up, and keeps clear of the next. */
    return d->sampler.polls ? field_due : MIN(MIN(d->check_at, d->lock_poll_at), field_due);
}

uint64_t driver_step(Driver *d) {
    Error error;
    int r = 0;

    if (d->phase == PHASE_CONFIRMING || d->phase == PHASE_RUNNING)
        r = run(d, &error);
    else if (clock_now() >= d->resume_at)
        r = resume(d, &error);
    if (r < 0)
        fail(d, r, &error);

    if (!d->status.online && !d->status.starting)
        answer_all(d, &d->waiting, -ENODEV, d->status.problem.text);
    return next_due(d);
}

static int finish_writing(Driver *d, Error *error) {
    int r = 0;

    while (r >= 0 && registers_busy(&d->registers)) {
        clock_sleep_until(d->registers.resume_at);
        r = continue_writing(d, error);
    }
    return r;
}

void driver_stop(Driver *d) {
    Error error;
    int r = d->phase == PHASE_RUNNING ? finish_writing(d, &error) : 0;

    if (r >= 0 && d->phase == PHASE_RUNNING && (picture_settle(&d->picture) || d->picture_moved)) {
        picture_set_targets(&d->picture);
        r = begin_writing(d, procamp_image_plan(d->image), &error);
        if (r >= 0)
            r = finish_writing(d, &error);
    }
    if (r < 0)
        fail(d, r, &error);
    answer_all(d, &d->waiting, -ENODEV, "the device is being stopped.");
    link_close(&d->link);
}

int driver_new(const DeviceConfig *config, const Settings *saved, const char *marker_dir,
               Driver **ret_driver) {
    Driver *d = calloc(1, sizeof(*d));

    if (!d)
        return -ENOMEM;
    d->config = config;
    STAILQ_INIT(&d->waiting);
    STAILQ_INIT(&d->in_flight);
    STAILQ_INIT(&d->answered);
    d->link.statistics = &d->statistics;
    d->link.transport = config->simulated ? sim_transport_new(config) : i2c_dev_transport_new(config);
    if (!d->link.transport || procamp_image_new(config->chip, &d->image) < 0 ||
        bringup_init(&d->bringup, config, marker_dir) < 0) {
        driver_free(d);
        return -ENOMEM;
    }

    d->registers = (Registers){.link = &d->link, .image = d->image};
    d->lock_poll_at = procamp_chip_status_register(config->chip) >= 0 ? 0 : NEVER;
    sampler_init(&d->sampler, config);
    picture_init(&d->picture, config, d->image, saved);

    /* Until the chip has been read, show the saved values whole, and refuse none that could be right. */
    procamp_image_assume_standard(d->image, "ntsc");
    describe(d);
    procamp_image_assume_standard(d->image, "unknown");
    d->status.standard = procamp_image_standard(d->image);
    d->status.starting = true;
    error_format(&d->status.problem, "starting up.");

    *ret_driver = d;
    return 0;
}

void driver_free(Driver *d) {
    if (!d)
        return;
    if (d->link.transport)
        d->link.transport->ops->free(d->link.transport);
    bringup_release(&d->bringup);
    procamp_image_free(d->image);
    free(d);
}

void driver_submit(Driver *d, RequestQueue *requests) {
    STAILQ_CONCAT(&d->waiting, requests);
}

void driver_collect(Driver *d, RequestQueue *answered) {
    STAILQ_CONCAT(answered, &d->answered);
}

const Status *driver_take_status(Driver *d) {
    bool is_new = d->status_is_new;

    d->status_is_new = false;
    return is_new ? &d->status : NULL;
}

const Statistics *driver_statistics(const Driver *d) {
    return &d->statistics;
}

const Sample *driver_last_sample(const Driver *d) {
    return &d->sampler.sample;
}
