/* SPDX-License-Identifier: MIT */
#include "checker.h"

#include "log.h"

/* Often enough to mend a reset within 2 s, and seldom enough to add few transfers to those of the fields. */
#define CHECK_US (1250 * MSEC)
#define REPAIRS_IN_A_ROW_MAX 3
#define REPAIR_LOG_US (60 * SEC)

static bool differs_from_targets(const Checker *checker) {
    return procamp_image_plan(checker->registers->image) > 0;
}

int checker_inspect(Checker *checker, bool was_confirmed, Error *error) {
    int r;

    checker->inspected_at = clock_now();
    r = link_check_claim(checker->link, error);
    if (r < 0)
        return r;
    r = registers_refresh(checker->registers, !was_confirmed, error);
    if (r < 0)
        return r;
    r = bringup_is_needed(checker->bringup, checker->registers, checker->offline_since_inspection, error);
    if (r < 0)
        return r;

    checker->offline_since_inspection = false;
    return r;
}

static void count_repair(Checker *checker, const char *what) {
    checker->link->statistics->repairs++;
    /* Another program may be doing this every second. */
    if (clock_now() >= checker->log_repair_at)
        log_warning("%s: %s.", checker->link->name, what);
    checker->log_repair_at = clock_now() + REPAIR_LOG_US;
}

/* No manual promises that it reads back. Returns whether a repair without reading it is worth a try. */
static bool blame_undocumented_page(Checker *checker) {
    Registers *registers = checker->registers;

    registers->trusts_undocumented_page =
        !registers->trusts_undocumented_page &&
        procamp_image_needs_page(registers->image, PROCAMP_UNDOCUMENTED_PAGE);
    return registers->trusts_undocumented_page;
}

static int begin_repair(Checker *checker, bool was_confirmed, Error *error) {
    if (was_confirmed && checker->repairs_in_a_row == 0)
        count_repair(checker, "the chip was reset, or another program wrote to it; restoring the settings");
    checker->repairs_in_a_row++;
    if (checker->repairs_in_a_row > REPAIRS_IN_A_ROW_MAX && !blame_undocumented_page(checker))
        return link_report_deaf(checker->link, error);
    checker->repair_is_being_written = true;
    return 0;
}

static bool inspection_saw_last_write(const Checker *checker) {
    return checker->inspected_at >= checker->registers->written_at + READ_BACK_US;
}

int checker_plan(Checker *checker, bool was_confirmed, Error *error) {
    bool lost_values = differs_from_targets(checker);
    int n_writes, r;

    checker->due = clock_now() + CHECK_US;
    picture_set_targets(checker->picture);
    n_writes = (int)procamp_image_plan(checker->registers->image);

    if (n_writes == 0) {
        if (inspection_saw_last_write(checker))
            picture_confirm(checker->picture);
        checker->repairs_in_a_row = 0;
        return 0;
    }
    /* Only the targets have moved, which is no repair. */
    if (was_confirmed && !lost_values) {
        checker->repairs_in_a_row = 0;
        return n_writes;
    }

    r = begin_repair(checker, was_confirmed, error);
    if (r < 0)
        return r;
    return n_writes;
}

void checker_note_reset(Checker *checker) {
    count_repair(checker, checker->picture->config->script
                              ? "the chip was reset; running the start-up script again"
                              : "the chip was reset; starting it again");
}

void checker_note_written(Checker *checker) {
    if (checker->repair_is_being_written)
        checker->due = clock_now() + READ_BACK_US;
    checker->repair_is_being_written = false;
}

void checker_note_link_closed(Checker *checker) {
    checker->repair_is_being_written = false;
    checker->repairs_in_a_row = 0;
}

void checker_note_offline(Checker *checker) {
    checker->offline_since_inspection = true;
}

void checker_make_due(Checker *checker) {
    checker->due = 0;
}
