/* SPDX-License-Identifier: MIT */
/* The field clock against an ideal chip, in virtual time. */
#include <math.h>

#include "procamp-private.h"
#include "unit.h"

#define TRANSFER_US 480

typedef enum Counter {
    COUNTS_TO_8,
    TOGGLES,
    STUCK,
    ABSENT,
    NOISE
} Counter;

typedef struct World {
    struct procamp_field_clock clock;
    uint64_t now;
    double period;
    double phase;
    unsigned jitter_us;
    Counter counter;

    int64_t last_true_field;
    unsigned reads, samples, duplicated, skipped, misnumbered;
} World;

static int64_t true_field(const World *w, uint64_t time) {
    return (int64_t)floor(((double)time + w->phase) / w->period);
}

static World world(double rate, double ppm, unsigned jitter_us, Counter counter) {
    World w = {
        .now = 1000000, .period = 1e6 / rate / (1 + ppm / 1e6), .jitter_us = jitter_us, .counter = counter};

    w.phase = random_between(0, w.period);
    procamp_field_clock_start(&w.clock, w.now, rate, false);
    return w;
}

static void run_for(World *w, double seconds) {
    w->reads = w->samples = w->duplicated = w->skipped = w->misnumbered = 0;
    for (uint64_t end = w->now + (uint64_t)(seconds * 1e6); w->now < end;) {
        uint64_t begin = MAX(w->now, w->clock.due) + random_below(w->jitter_us + 1), number = w->clock.field;
        int64_t field = true_field(w, begin + random_below(TRANSFER_US)), passed = field - w->last_true_field;
        const int counters[] = {(int)(field % 8), (int)(field % 2), 5, -1, (int)random_below(256)};

        w->now = begin + TRANSFER_US;
        w->reads++;
        if (!procamp_field_clock_feed(&w->clock, begin, w->now, counters[w->counter]))
            continue;
        w->samples++;
        w->duplicated += passed == 0;
        w->skipped += passed > 1 ? (unsigned)passed - 1 : 0;
        w->misnumbered += (int64_t)(w->clock.field - number) != passed;
        w->last_true_field = field;
    }
}

static const struct {
    double rate, ppm;
    unsigned jitter_us;
    Counter counter;
} clocks[] = {
    {PROCAMP_RATE_525, 0, 0, COUNTS_TO_8},        {PROCAMP_RATE_525, 1000, 2000, COUNTS_TO_8},
    {PROCAMP_RATE_525, -1000, 2000, COUNTS_TO_8}, {PROCAMP_RATE_525, 1000, 0, TOGGLES},
    {PROCAMP_RATE_625, 1000, 2000, TOGGLES},      {PROCAMP_RATE_625, -1000, 2000, COUNTS_TO_8},
    {PROCAMP_RATE_625, -1000, 0, COUNTS_TO_8},    {PROCAMP_RATE_625, 37, 2000, COUNTS_TO_8},
};

START_TEST(samples_each_of_100000_fields_once) {
    World w;

    random_seed((uint64_t)_i);
    w = world(clocks[_i].rate, clocks[_i].ppm, clocks[_i].jitter_us, clocks[_i].counter);
    run_for(&w, 2);
    ck_assert_int_eq(w.clock.mode, PROCAMP_FIELD_LOCKED);
    run_for(&w, 100200 / clocks[_i].rate);
    ck_assert_uint_gt(w.samples, 100000);
    ck_assert_uint_eq(w.duplicated + w.skipped + w.misnumbered, 0);
    ck_assert_double_le((double)w.reads / w.samples, 1.13);
}
END_TEST

START_TEST(locks_from_any_phase) {
    for (int i = 0; i < 2000; i++) {
        World w = world(i % 2 ? PROCAMP_RATE_525 : PROCAMP_RATE_625, random_between(-1000, 1000), 2000,
                        COUNTS_TO_8);

        procamp_field_clock_start(&w.clock, w.now, PROCAMP_RATE_525, true);
        run_for(&w, 0.5);
        require(w.clock.mode == PROCAMP_FIELD_LOCKED, "no lock in try %d", i);
        require(w.clock.rate == (i % 2 ? PROCAMP_RATE_525 : 50), "wrong rate in try %d", i);
        require(w.duplicated <= 1, "duplicates after the first timed read in try %d", i);
    }
}
END_TEST

START_TEST(a_stall_leaves_a_gap_of_the_right_size) {
    World w = world(PROCAMP_RATE_525, 700, 500, COUNTS_TO_8);
    unsigned skipped = 0;

    run_for(&w, 2);
    for (unsigned stall_us = 5000; stall_us < 400000; stall_us += 331) {
        w.now += stall_us;
        run_for(&w, 1);
        require(w.duplicated == 0 && w.misnumbered == 0, "wrong numbers after a stall of %u us", stall_us);
        skipped += w.skipped;
    }
    ck_assert_uint_gt(skipped, 10000);

    w.now += 3600 * UINT64_C(1000000);
    run_for(&w, 1);
    ck_assert_int_eq(w.clock.mode, PROCAMP_FIELD_LOCKED);
    ck_assert_uint_le(w.samples, 61);
}
END_TEST

START_TEST(a_long_stall_leaves_a_gap_in_every_mode) {
    for (uint64_t stall_us = 400000; stall_us < 100000000; stall_us += stall_us / 50) {
        World w = world(PROCAMP_RATE_525, 0, 500, (Counter)_i);
        int64_t offset;

        /* The shorter runs end while the clock is still seeking. */
        run_for(&w, random_between(0.02, 0.4));
        offset = w.last_true_field - (int64_t)w.clock.field;
        w.now += stall_us;
        run_for(&w, 1);
        require(llabs(w.last_true_field - (int64_t)w.clock.field - offset) <= 1,
                "a wrong gap after a stall of %.3f s", (double)stall_us / 1e6);
    }
}
END_TEST

START_TEST(recovers_from_a_jump_in_phase) {
    World w = world(PROCAMP_RATE_625, 0, 2000, COUNTS_TO_8);

    for (int jump_us = 250; jump_us < 20000; jump_us += 250) {
        w.phase += jump_us;
        run_for(&w, 2);
        run_for(&w, 20);
        require(w.clock.mode == PROCAMP_FIELD_LOCKED && w.duplicated + w.skipped == 0, "lost after %d us",
                jump_us);
    }
}
END_TEST

START_TEST(follows_an_autodetected_change_of_rate) {
    World w = world(PROCAMP_RATE_525, 0, 1000, COUNTS_TO_8);

    procamp_field_clock_start(&w.clock, w.now, PROCAMP_RATE_525, true);
    for (int i = 0; i < 40; i++) {
        double rate = i % 2 ? PROCAMP_RATE_525 : 50;

        w.period = 1e6 / rate;
        run_for(&w, 2);
        require(w.clock.mode == PROCAMP_FIELD_LOCKED && w.clock.rate == rate, "change %d is not followed", i);
    }
}
END_TEST

START_TEST(the_timer_does_not_drift) {
    World w = world(PROCAMP_RATE_525, 0, 2000, _i ? STUCK : ABSENT);

    run_for(&w, 10010);
    ck_assert_int_eq(w.clock.mode, PROCAMP_FIELD_TIMER);
    ck_assert_uint_eq(w.reads, w.samples);
    ck_assert_uint_ge(w.samples, 600000);
    ck_assert_uint_le(w.samples, 600001);
}
END_TEST

START_TEST(falls_back_and_locks_again) {
    World w = world(PROCAMP_RATE_625, 0, 1000, COUNTS_TO_8);

    run_for(&w, 2);
    w.counter = STUCK;
    run_for(&w, 0.2);
    ck_assert_int_eq(w.clock.mode, PROCAMP_FIELD_TIMER);
    w.counter = COUNTS_TO_8;
    run_for(&w, 2);
    ck_assert_int_eq(w.clock.mode, PROCAMP_FIELD_LOCKED);
}
END_TEST

START_TEST(a_register_that_is_no_counter_costs_little) {
    World w = world(PROCAMP_RATE_625, 0, 0, NOISE);

    run_for(&w, 600);
    ck_assert_int_ne(w.clock.mode, PROCAMP_FIELD_LOCKED);
    ck_assert_double_le(w.reads / 30000.0, 1.05);
    ck_assert_double_eq_tol(w.samples / 30000.0, 1, 0.005);
}
END_TEST

START_TEST(quiet_times_hold_no_edge) {
    World w = world(PROCAMP_RATE_525, -1000, 2000, COUNTS_TO_8);
    unsigned at_once = 0;

    run_for(&w, 2);
    for (int i = 0; i < 20000; i++) {
        uint64_t now = w.now + random_below((unsigned)(w.clock.due - MIN(w.now, w.clock.due) + 1));
        uint64_t start = procamp_field_clock_quiet_at(&w.clock, now, 1500);

        require(start >= now && start < now + 12000, "an unfair wait");
        require(true_field(&w, start) == true_field(&w, start + 1500 + 1900), "an edge in write %d", i);
        at_once += start == now;
        run_for(&w, 0.001);
    }
    ck_assert_uint_gt(at_once, 10000);
}
END_TEST

void add_tests(TCase *tests) {
    add_table_test(tests, samples_each_of_100000_fields_once, clocks);
    tcase_add_test(tests, locks_from_any_phase);
    tcase_add_test(tests, a_stall_leaves_a_gap_of_the_right_size);
    tcase_add_loop_test(tests, a_long_stall_leaves_a_gap_in_every_mode, COUNTS_TO_8, ABSENT + 1);
    tcase_add_test(tests, recovers_from_a_jump_in_phase);
    tcase_add_test(tests, follows_an_autodetected_change_of_rate);
    tcase_add_loop_test(tests, the_timer_does_not_drift, 0, 2);
    tcase_add_test(tests, falls_back_and_locks_again);
    tcase_add_test(tests, a_register_that_is_no_counter_costs_little);
    tcase_add_test(tests, quiet_times_hold_no_edge);
}
