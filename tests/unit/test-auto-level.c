/* SPDX-License-Identifier: MIT */
/* How automatic level and fades look, field by field. */
#include <math.h>

#include "procamp-private.h"
#include "unit.h"

#define RATE 50

static struct procamp_level level;
static struct procamp_level_tuning tuning;
static unsigned changes;
static double highest_boost, highest_lift;

static void start(void) {
    level = (struct procamp_level){0};
    tuning = (struct procamp_level_tuning){
        .black = 16, .white = 235, .target = 100, .strength = 1, .headroom = 1.5, .field_rate = RATE};
}

/* Shows a ramp with noise on it. */
static void show(double from, double to, double seconds, unsigned noise) {
    int fields = (int)lround(seconds * RATE);

    changes = 0;
    highest_boost = highest_lift = 0;
    for (int i = 0; i < fields; i++) {
        double luma = from + (to - from) * i / fields + random_below(2 * noise + 1) - noise;
        struct procamp_level before = level;

        procamp_level_step(&level, &tuning, (uint8_t)lround(luma));
        require(fabs(level.boost - before.boost) < 0.02 && fabs(level.lift - before.lift) < 0.25, "a jump");
        require(level.boost >= 0 && level.boost <= 0.5 && level.lift >= 0 && level.lift <= 3,
                "past the limits");
        changes += level.boost != before.boost || level.lift != before.lift;
        highest_boost = fmax(highest_boost, level.boost);
        highest_lift = fmax(highest_lift, level.lift);
    }
}

static void hold(double luma, double seconds) {
    show(luma, luma, seconds, 0);
}

START_TEST(gain_alone_reaches_the_target) {
    hold(86, 3);
    ck_assert_double_eq_tol(procamp_level_apply(&level, PROCAMP_LUMA_SCALE, 1), (100.0 - 16) / (86 - 16),
                            1e-9);
    ck_assert_double_eq_tol(procamp_level_apply(&level, PROCAMP_CB_SCALE, 0.5), 0.6, 1e-9);
    ck_assert_double_eq_tol(procamp_level_apply(&level, PROCAMP_BRIGHTNESS, 2), 2, 1e-9);
    ck_assert_double_eq(procamp_level_apply(&level, PROCAMP_HUE, 4), 4);
}
END_TEST

START_TEST(brightness_helps_once_gain_is_used_up) {
    tuning.headroom = 1.1;
    hold(45, 3);
    ck_assert_double_eq_tol(level.boost, 0.1, 1e-9);
    ck_assert_double_eq(level.lift, 3);
}
END_TEST

START_TEST(strength_scales_it_and_zero_glides_back) {
    tuning.strength = 0.5;
    hold(45, 3);
    ck_assert_double_eq_tol(level.boost, 0.25, 1e-9);
    tuning.strength = 0;
    hold(45, 1);
    ck_assert_uint_gt(changes, 10);
    ck_assert(procamp_level_is_at_rest(&level));
}
END_TEST

START_TEST(a_lift_without_gain_is_not_at_rest) {
    tuning.headroom = 1;
    hold(45, 3);
    ck_assert_double_eq(level.boost, 0);
    ck_assert_double_eq(level.lift, 3);
    ck_assert(!procamp_level_is_at_rest(&level));
}
END_TEST

START_TEST(strength_scales_the_lift) {
    tuning.strength = 0.5;
    hold(45, 3);
    ck_assert_double_eq_tol(level.lift, 1.5, 1e-9);
}
END_TEST

START_TEST(bright_pictures_and_black_are_left_alone) {
    hold(180, 5);
    ck_assert_uint_eq(changes, 0);
    show(16, 16, 60, 3);
    ck_assert_uint_eq(changes, 0);
}
END_TEST

START_TEST(settles_within_three_seconds_of_any_cut) {
    for (int from = 16; from < 235; from += 13)
        for (int to = 16; to < 235; to += 7) {
            hold(from, 4);
            hold(to, 3);
            hold(to, 2);
            require(changes == 0, "still moving after a cut from %d to %d", from, to);
        }
}
END_TEST

START_TEST(noise_and_flashes_change_nothing) {
    show(80, 80, 4, 3);
    ck_assert_double_gt(level.boost, 0.2);
    show(80, 80, 600, 3);
    ck_assert_uint_eq(changes, 0);
    for (int i = 0; i < 20; i++) {
        hold(i % 2 ? 235 : 16, 1.0 / RATE);
        require(changes == 0, "a flash shows");
        hold(80, 0.5);
        require(changes == 0, "a flash shows later");
    }
}
END_TEST

static const double fade_seconds[] = {0.3, 1, 2, 5, 10, 20};

START_TEST(a_fade_to_black_is_not_lifted) {
    hold(120, 2);
    show(120, 16, fade_seconds[_i], 0);
    ck_assert_double_eq(highest_boost + highest_lift, 0);
    hold(16, 3);
    ck_assert_double_eq(highest_boost + highest_lift, 0);

    show(120, 120, 2, 2);
    show(120, 16, fmin(fade_seconds[_i], 10), 2);
    ck_assert_double_lt(highest_boost, 0.05);
}
END_TEST

START_TEST(a_cut_to_black_drops_the_lift_quickly) {
    hold(45, 3);
    hold(16, 0.32);
    ck_assert_double_eq(level.lift, 0);
    hold(16, 1);
    ck_assert(procamp_level_is_at_rest(&level));
}
END_TEST

/* Black ends between codes 20 and 21, and a step of two codes is otherwise taken for noise. */
START_TEST(a_frozen_scene_that_slips_into_black_is_left_alone) {
    hold(22, 3);
    ck_assert_double_gt(level.boost, 0);
    hold(20, 3);
    ck_assert(procamp_level_is_at_rest(&level));
}
END_TEST

START_TEST(black_and_white_are_configurable) {
    tuning.black = 0;
    tuning.white = 128;
    tuning.target = 24;
    hold(20, 3);
    ck_assert_double_eq_tol(level.boost, 0.2, 1e-9);
}
END_TEST

START_TEST(a_fade_is_a_straight_line_that_ends_exactly) {
    struct procamp_fade fade = {.from = -4, .start = 1000, .duration = 2000};

    ck_assert_double_eq(procamp_fade_value(&fade, 0.1, 500), -4);
    ck_assert_double_eq(procamp_fade_value(&fade, 4, 1500), -2);
    ck_assert(procamp_fade_is_running(&fade, 2999));
    ck_assert(!procamp_fade_is_running(&fade, 3000));
    ck_assert_double_eq(procamp_fade_value(&fade, 0.1, 3000), 0.1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, start, NULL);
    tcase_add_test(tests, gain_alone_reaches_the_target);
    tcase_add_test(tests, brightness_helps_once_gain_is_used_up);
    tcase_add_test(tests, strength_scales_it_and_zero_glides_back);
    tcase_add_test(tests, a_lift_without_gain_is_not_at_rest);
    tcase_add_test(tests, strength_scales_the_lift);
    tcase_add_test(tests, bright_pictures_and_black_are_left_alone);
    tcase_add_test(tests, settles_within_three_seconds_of_any_cut);
    tcase_add_test(tests, noise_and_flashes_change_nothing);
    add_table_test(tests, a_fade_to_black_is_not_lifted, fade_seconds);
    tcase_add_test(tests, a_cut_to_black_drops_the_lift_quickly);
    tcase_add_test(tests, a_frozen_scene_that_slips_into_black_is_left_alone);
    tcase_add_test(tests, black_and_white_are_configurable);
    tcase_add_test(tests, a_fade_is_a_straight_line_that_ends_exactly);
}
