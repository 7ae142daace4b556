/* SPDX-License-Identifier: MIT */
/* The computed colour bars, against the published levels and angles of 75 % bars. */
#include <math.h>

#include "procamp-private.h"
#include "unit.h"

enum {
    WHITE,
    YELLOW,
    CYAN,
    GREEN,
    MAGENTA,
    RED,
    BLUE,
    BLACK
};

/* NTSC's 100/7.5/75/7.5 bars in IRE, and the EBU's 100/0/75/0 bars in mV. Chroma is peak to peak. */
static const struct {
    double ntsc_luma, ntsc_chroma, pal_luma, pal_chroma, degrees;
} published[PROCAMP_BAR_COUNT] = {
    [WHITE] = {100, 0, 700, 0},
    [YELLOW] = {69.0, 62.1, 465, 470, 167.1},
    [CYAN] = {56.1, 87.7, 368, 664, 283.5},
    [GREEN] = {48.2, 81.9, 308, 620, 240.7},
    [MAGENTA] = {36.2, 81.9, 217, 620, 60.7},
    [RED] = {28.2, 87.7, 157, 664, 103.5},
    [BLUE] = {15.4, 62.1, 60, 470, 347.1},
    [BLACK] = {7.5, 0, 0, 0},
};

#define PAL_MV_PER_IRE 7

static struct procamp_scope_setup setup_of(const char *chip, const char *standard) {
    return procamp_scope_neutral(procamp_chip_find(chip), standard, NULL);
}

static struct procamp_bar bar_of(const struct procamp_scope_setup *setup, int index) {
    struct procamp_scope scope;

    procamp_scope_compute(setup, &scope);
    return scope.bars[index];
}

static double chroma(struct procamp_bar bar) {
    return 2 * hypot(bar.u, bar.v);
}

static double degrees(struct procamp_bar bar) {
    return fmod(atan2(bar.v, bar.u) * 180 / M_PI + 360, 360);
}

START_TEST(ntsc_bars_are_as_published) {
    struct procamp_scope_setup setup = setup_of("adv7393", "ntsc");
    struct procamp_bar bar = bar_of(&setup, _i);

    ck_assert_double_eq_tol(bar.luma, published[_i].ntsc_luma, 0.1);
    ck_assert_double_eq_tol(chroma(bar), published[_i].ntsc_chroma, 0.1);
    if (published[_i].degrees > 0)
        ck_assert_double_eq_tol(degrees(bar), published[_i].degrees, 0.1);
    ck_assert(!bar.clips);
}
END_TEST

START_TEST(bars_without_a_pedestal_are_as_published) {
    const struct procamp_scope_setup setups[] = {
        setup_of("adv7393", "pal"),
        setup_of("adv7393", "ntsc-j"),
        setup_of("adv7180", "ntsc"),
        procamp_scope_neutral(procamp_chip_find("adv7393"), "ntsc", "ypbpr"),
    };

    for (size_t i = 0; i < ELEMENTSOF(setups); i++) {
        struct procamp_bar bar = bar_of(&setups[i], _i);

        ck_assert_double_eq_tol(bar.luma * PAL_MV_PER_IRE, published[_i].pal_luma, 0.6);
        ck_assert_double_eq_tol(chroma(bar) * PAL_MV_PER_IRE, published[_i].pal_chroma, 0.6);
        if (published[_i].degrees > 0)
            ck_assert_double_eq_tol(degrees(bar), published[_i].degrees, 0.1);
    }
}
END_TEST

START_TEST(a_monitor_shows_the_bars_and_clamps_them) {
    struct procamp_scope_setup setup = setup_of("adv7393", "ntsc");
    struct procamp_bar bar = bar_of(&setup, YELLOW);

    ck_assert_double_eq_tol(bar.red, 0.75, 1e-9);
    ck_assert_double_eq_tol(bar.green, 0.75, 1e-9);
    ck_assert_double_eq_tol(bar.blue, 0, 1e-9);

    setup.values[PROCAMP_CR_SCALE] = 2;
    ck_assert_double_eq(bar_of(&setup, RED).red, 1);
    ck_assert_double_eq(bar_of(&setup, RED).green, 0);
}
END_TEST

START_TEST(hue_turns_the_bars_and_leaves_the_targets) {
    struct procamp_scope_setup setup = setup_of("adv7393", "ntsc");
    struct procamp_scope scope;

    setup.values[PROCAMP_HUE] = -10;
    procamp_scope_compute(&setup, &scope);
    ck_assert_double_eq_tol(degrees(scope.bars[RED]), 93.5, 0.1);
    ck_assert_double_eq_tol(chroma(scope.bars[RED]), 87.7, 0.1);
    ck_assert_double_eq_tol(degrees(scope.targets[RED]), 103.5, 0.1);
}
END_TEST

START_TEST(hue_needs_a_subcarrier_with_a_phase) {
    struct procamp_scope_setup setups[] = {
        procamp_scope_neutral(procamp_chip_find("adv7393"), "pal", "rgb"),
        procamp_scope_neutral(procamp_chip_find("adv7280"), "pal", "ypbpr-1-2-3"),
        setup_of("adv7280", "secam"),
    };

    for (size_t i = 0; i < ELEMENTSOF(setups); i++) {
        setups[i].values[PROCAMP_HUE] = 20;
        ck_assert_double_eq_tol(degrees(bar_of(&setups[i], RED)), 103.5, 0.1);
    }
}
END_TEST

START_TEST(encoders_scale_before_hue_and_decoders_after) {
    struct procamp_scope_setup encoder = setup_of("adv7393", "pal"), decoder = setup_of("adv7180", "pal");

    encoder.values[PROCAMP_HUE] = decoder.values[PROCAMP_HUE] = 20;
    encoder.values[PROCAMP_CB_SCALE] = decoder.values[PROCAMP_CB_SCALE] = 0;
    ck_assert_double_eq_tol(degrees(bar_of(&encoder, RED)), 110, 1e-9);
    ck_assert_double_eq_tol(degrees(bar_of(&decoder, RED)), 90, 1e-9);
}
END_TEST

START_TEST(saturation_counts_once) {
    const char *const chips[] = {"adv7320", "adv7393"};

    for (size_t i = 0; i < ELEMENTSOF(chips); i++) {
        struct procamp_scope_setup setup = setup_of(chips[i], "ntsc");

        setup.values[PROCAMP_SATURATION] = 0.5;
        if (procamp_chip_has(setup.chip, PROCAMP_CB_SCALE))
            setup.values[PROCAMP_CB_SCALE] = setup.values[PROCAMP_CR_SCALE] = 0.5;
        ck_assert_double_eq_tol(chroma(bar_of(&setup, CYAN)), 87.7 / 2, 0.1);
        ck_assert_double_eq_tol(bar_of(&setup, CYAN).luma, 56.1, 0.1);
    }
}
END_TEST

START_TEST(brightness_comes_after_contrast_and_either_may_clip) {
    struct procamp_scope_setup setup = setup_of("adv7393", "ntsc");

    setup.values[PROCAMP_LUMA_SCALE] = 1.2;
    setup.values[PROCAMP_BRIGHTNESS] = -7.5;
    ck_assert_double_eq_tol(bar_of(&setup, BLACK).luma, 0, 1e-9);
    ck_assert_double_eq_tol(bar_of(&setup, WHITE).luma, 111, 1e-9);
    for (int bar = WHITE; bar <= BLACK; bar++)
        ck_assert(bar_of(&setup, bar).clips == (bar == WHITE || bar == BLACK));
}
END_TEST

/* Green is near the code 112, midway between the points that the datasheet prints as 150 and 174. */
START_TEST(gamma_follows_the_datasheets_curve) {
    struct procamp_scope_setup setup = setup_of("adv7393", "pal");

    setup.values[PROCAMP_GAMMA] = 0.5;
    ck_assert_double_eq_tol(16 + 2.19 * bar_of(&setup, GREEN).luma, 162, 1.5);
    ck_assert_double_eq(bar_of(&setup, BLACK).luma, 0);
    ck_assert_double_eq_tol(chroma(bar_of(&setup, GREEN)) * PAL_MV_PER_IRE, 620, 0.6);
}
END_TEST

START_TEST(output_gain_scales_everything) {
    struct procamp_scope_setup setup = setup_of("adv7393", "ntsc");

    setup.values[PROCAMP_OUTPUT_GAIN] = 5;
    ck_assert_double_eq_tol(bar_of(&setup, WHITE).luma, 105, 1e-9);
    ck_assert_double_eq_tol(bar_of(&setup, BLACK).luma, 7.875, 1e-9);
    ck_assert_double_eq_tol(chroma(bar_of(&setup, RED)), 87.7 * 1.05, 0.1);
}
END_TEST

/* Cb of 75 % blue is 0.375 of the 714 mV from black to white. */
START_TEST(an_offset_tints_grey) {
    struct procamp_scope_setup setup = setup_of("adv7180", "pal");
    double blue_u = bar_of(&setup, BLUE).u;

    setup.values[PROCAMP_CB_OFFSET] = 0.375 * 714.3;
    ck_assert_double_eq_tol(bar_of(&setup, WHITE).u, blue_u, 0.01);
    ck_assert_double_eq_tol(bar_of(&setup, WHITE).v, 0, 1e-9);
}
END_TEST

void add_tests(TCase *tests) {
    add_table_test(tests, ntsc_bars_are_as_published, published);
    add_table_test(tests, bars_without_a_pedestal_are_as_published, published);
    tcase_add_test(tests, a_monitor_shows_the_bars_and_clamps_them);
    tcase_add_test(tests, hue_turns_the_bars_and_leaves_the_targets);
    tcase_add_test(tests, hue_needs_a_subcarrier_with_a_phase);
    tcase_add_test(tests, encoders_scale_before_hue_and_decoders_after);
    tcase_add_test(tests, saturation_counts_once);
    tcase_add_test(tests, brightness_comes_after_contrast_and_either_may_clip);
    tcase_add_test(tests, gamma_follows_the_datasheets_curve);
    tcase_add_test(tests, output_gain_scales_everything);
    tcase_add_test(tests, an_offset_tints_grey);
}
