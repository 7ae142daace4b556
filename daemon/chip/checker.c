/* SPDX-License-Identifier: MIT */
#include "checker.h"

#include "log.h"

/* Often enough to mend a reset within 2 s, and seldom enough to add few transfers to those of the fields. */
#define CHECK_US (1250 * MSEC)
/* A kernel driver changes the standard for 100 ms while it looks at the signal. */
#define SECOND_LOOK_US (150 * MSEC)
/* Against a program that writes now here and now there, repairs go on at the pace of the checks. */
#define REPAIRS_IN_A_ROW_MAX 8
#define REPAIR_LOG_US (60 * SEC)

static bool differs_from_targets(const Checker *checker) {
    return procamp_image_plan(checker->registers->image) > 0;
}

/* A kernel driver's page is moved only for a reason. */
static Depth depth_to_inspect(Checker *checker, bool was_confirmed) {
    bool kernel_was_at_work = kernel_watch_begin_check(checker->watch);
    bool reads_all = !was_confirmed || checker->image_is_stale;

    checker->image_is_stale = false;
    if (reads_all)
        return DEPTH_ALL;
    if (kernel_was_at_work || checker->state != CHECK_INTACT)
        return DEPTH_WANTED;
    return DEPTH_GLANCE;
}

static void count_repair(Checker *checker, const char *what) {
    checker->link->statistics->repairs++;
    /* Another program may be doing this every second. */
    if (clock_now() >= checker->log_repair_at)
        log_warning("%s: %s.", checker->link->name, what);
    checker->log_repair_at = clock_now() + REPAIR_LOG_US;
}

static void note_reset(Checker *checker) {
    const DeviceConfig *config = checker->picture->config;

    checker->link->statistics->resets++;
    checker->image_is_stale = true;
    lock_latch_pause(&checker->registers->lock_latch);
    if (!device_config_has_start_up(config))
        return;
    count_repair(checker, config->script ? "the chip was reset; running the start-up script again"
                                         : "the chip was reset; starting it again");
    bringup_note_reset(checker->bringup);
}

int checker_inspect(Checker *checker, bool was_confirmed, Error *error) {
    bool can_judge = !link_kernel_driver(checker->link) && !bringup_is_pending(checker->bringup);
    int r = link_check_claim(checker->link, error);

    if (r < 0)
        return r;
    r = registers_refresh(checker->registers, depth_to_inspect(checker, was_confirmed), error);
    if (r < 0)
        return r;
    kernel_watch_follow_standard(checker->watch);
    if (can_judge && procamp_base_shows_reset(checker->registers->base))
        note_reset(checker);
    checker->link->statistics->lock_losses += lock_latch_take_losses(&checker->registers->lock_latch);
    return registers_follow(checker->registers, error);
}

static void count_lost_settings(Checker *checker) {
    const char *driver = link_kernel_driver(checker->link);

    if (!driver) {
        count_repair(checker, "the chip was reset, or another program wrote to it; restoring the settings");
        return;
    }
    checker->link->statistics->repairs++;
    log_debug("%s: restoring the settings after the kernel driver %s.", checker->link->name, driver);
}

static void note_intact(Checker *checker) {
    checker->state = CHECK_INTACT;
    checker->repairs_in_a_row = 0;
}

static bool needs_second_look(const Checker *checker) {
    return checker->state == CHECK_INTACT && link_kernel_driver(checker->link);
}

size_t checker_plan(Checker *checker, bool was_confirmed) {
    procamp_base *base = checker->registers->base;
    bool lost_values = was_confirmed && differs_from_targets(checker);
    size_t n_writes;

    if (lost_values && needs_second_look(checker)) {
        checker->state = CHECK_SUSPECT;
        checker->due = clock_now() + SECOND_LOOK_US;
        return 0;
    }

    checker->due = clock_now() + CHECK_US;
    n_writes = picture_plan(checker->picture, procamp_image_plan);
    procamp_base_release(base, /* unseen= */ false);
    if (n_writes == 0) {
        note_intact(checker);
        return was_confirmed ? procamp_base_plan_stuck(base) : 0;
    }
    /* If only the targets have moved, that is no repair. */
    if (was_confirmed && !lost_values) {
        note_intact(checker);
        return n_writes;
    }

    if (lost_values && checker->state != CHECK_REPAIRING)
        count_lost_settings(checker);
    if (++checker->repairs_in_a_row > REPAIRS_IN_A_ROW_MAX) {
        note_intact(checker);
        return 0;
    }
    checker->state = CHECK_REPAIRING;
    checker->repair_is_being_written = true;
    return n_writes;
}

void checker_note_written(Checker *checker) {
    if (checker->repair_is_being_written)
        checker->due = clock_now() + READ_BACK_US;
    checker->repair_is_being_written = false;
}

void checker_note_link_closed(Checker *checker) {
    note_intact(checker);
    checker->repair_is_being_written = false;
}

void checker_make_due(Checker *checker) {
    checker->due = 0;
}
