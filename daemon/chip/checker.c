/* SPDX-License-Identifier: MIT */
#include "checker.h"

#include "access/paging.h"
#include "i2c/adapter.h"
#include "log.h"

/* Often enough to mend a reset within 2 s, and seldom enough to add few transfers to those of the fields. */
#define CHECK_US (1250 * MSEC)
/* A kernel driver changes the standard for 100 ms while it looks at the signal. */
#define SECOND_LOOK_US (150 * MSEC)
#define SHORTEST_SUSPEND_US (100 * MSEC)
/* Against a program that writes now here and now there, repairs go on at the pace of the checks. */
#define REPAIRS_IN_A_ROW_MAX 8
#define REPAIR_LOG_US (60 * SEC)

static bool differs_from_targets(const Checker *checker) {
    return procamp_image_plan(checker->registers->image) > 0;
}

/* As capture starts, the driver may write all that V4L2 holds, which spoils what V4L2 cannot express. */
static bool fears_capture_start(const Picture *picture) {
    Value standard = picture_goal(picture, PROCAMP_INPUT_STANDARD);

    return !value_equal(picture_goal(picture, PROCAMP_CB_SCALE), picture_goal(picture, PROCAMP_CR_SCALE)) ||
           value_is_set(picture_goal(picture, PROCAMP_FREE_RUN_PATTERN)) ||
           value_is_choice(standard, "auto") || value_is_choice(standard, "auto-pedestal") ||
           value_is_choice(standard, "ntsc-j");
}

/* The page on which the driver has come to rest tells what it did last. */
static bool driver_may_have_overwritten(const Checker *checker) {
    const Pages *pages = &checker->link->pages;

    if (!pages->has_moved)
        return false;
    if (pages->drivers == PROCAMP_UNDOCUMENTED_PAGE)
        return value_is_set(picture_goal(checker->picture, PROCAMP_INPUT));
    return pages->drivers == INTERRUPT_PAGE && fears_capture_start(checker->picture);
}

/* A kernel driver's page is moved only for a reason. */
static Depth depth_to_inspect(Checker *checker, bool was_confirmed) {
    uint64_t time_suspended = clock_time_suspended();
    bool may_be_overwritten = driver_may_have_overwritten(checker);

    checker->has_resumed |= time_suspended > checker->time_suspended + SHORTEST_SUSPEND_US;
    checker->time_suspended = MAX(checker->time_suspended, time_suspended);
    checker->link->pages.has_moved = false;
    if (!was_confirmed)
        return DEPTH_ALL;
    if (checker->has_resumed || may_be_overwritten || checker->suspects_loss || checker->repairs_in_a_row > 0)
        return DEPTH_WANTED;
    return DEPTH_GLANCE;
}

static bool is_plain_ntsc(Value standard) {
    return value_is_choice(standard, "ntsc") || value_is_choice(standard, "ntsc-j");
}

/* Autodetection is only the driver looking, and it changes the pedestal without being asked. */
static bool is_applications_choice(Value found, Value goal) {
    if (value_is_choice(found, "auto") || value_equal(found, goal))
        return false;
    return !(is_plain_ntsc(found) && is_plain_ntsc(goal));
}

/* Apart from a probe and a resume, the drivers that we know change the standard only for an application. */
static void accept_drivers_standard(Checker *checker, Setting setting) {
    const procamp_image *image = checker->registers->image;
    Value goal = picture_goal(checker->picture, setting);
    Values changes = {0};

    if (!value_is_set(goal) || sharing_hears_of(checker->sharing, setting) || checker->has_resumed ||
        !binding_is_shareable(&checker->link->transport->binding, checker->link->chip) ||
        procamp_image_is_unstarted(image))
        return;
    changes.of[setting] = setting_read(image, setting);
    if (is_applications_choice(changes.of[setting], goal))
        picture_accept(checker->picture, &changes);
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
    if (was_confirmed && checker->suspects_loss && checker->repairs_in_a_row == 0) {
        accept_drivers_standard(checker, PROCAMP_OUTPUT_STANDARD);
        accept_drivers_standard(checker, PROCAMP_INPUT_STANDARD);
    }
    if (can_judge && procamp_base_shows_reset(checker->registers->base))
        note_reset(checker);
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

size_t checker_plan(Checker *checker, bool was_confirmed) {
    procamp_base *base = checker->registers->base;
    bool lost_values = differs_from_targets(checker);
    size_t n_writes;

    checker->suspects_loss = lost_values && was_confirmed && link_kernel_driver(checker->link) &&
                             !checker->suspects_loss && checker->repairs_in_a_row == 0;
    if (checker->suspects_loss) {
        checker->due = clock_now() + SECOND_LOOK_US;
        return 0;
    }

    checker->due = clock_now() + CHECK_US;
    n_writes = picture_plan(checker->picture, procamp_image_plan);
    procamp_base_release(base, /* unseen= */ false);

    /* If only the targets have moved, that is no repair. */
    if (n_writes == 0 || (was_confirmed && !lost_values)) {
        checker->has_resumed = false;
        checker->repairs_in_a_row = 0;
        if (n_writes == 0 && was_confirmed)
            return procamp_base_plan_stuck(base);
        return n_writes;
    }

    if (was_confirmed && checker->repairs_in_a_row == 0)
        count_lost_settings(checker);
    if (++checker->repairs_in_a_row > REPAIRS_IN_A_ROW_MAX) {
        checker->repairs_in_a_row = 0;
        return 0;
    }
    checker->repair_is_being_written = true;
    return n_writes;
}

void checker_note_written(Checker *checker) {
    if (checker->repair_is_being_written)
        checker->due = clock_now() + READ_BACK_US;
    checker->repair_is_being_written = false;
}

void checker_note_link_closed(Checker *checker) {
    checker->suspects_loss = false;
    checker->repair_is_being_written = false;
    checker->repairs_in_a_row = 0;
}

void checker_make_due(Checker *checker) {
    checker->due = 0;
}
