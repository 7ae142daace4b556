/* SPDX-License-Identifier: MIT */
/* What the driver does field by field, and what a set costs. */
#include "rig.h"
#include "unit.h"

static Sample previous;
static unsigned samples, wrong_samples;

/* The simulated luma is the true field number, so it must move in step with ours. */
static void check_sample(void) {
    Sample sample = *driver_last_sample(rig.driver);

    if (sample.field == previous.field)
        return;
    samples++;
    wrong_samples += sample.field != previous.field + 1 || sample.luma != (uint8_t)(previous.luma + 1);
    previous = sample;
}

static const struct {
    const char *chip, *script;
    int ppm;
} clocks[] = {
    {"adv7393", NULL, 1000},
    {"adv7393", "54 00 1C\n54 80 11\n", -1000},
    {"adv7343", "54 00 1C\n54 80 11\n", 1000},
    {"adv7320", NULL, -1000},
};

START_TEST(every_field_once_with_the_check_included) {
    int64_t transfers;

    rig_up(clocks[_i].chip, "defaults = { hue = 4; };", clocks[_i].script);
    rig.jitter_us = 2000;
    turn(SIM_CLOCK_PPM, clocks[_i].ppm);
    turn(SIM_LUMA, SIM_LUMA_FIELD_NUMBER);
    rig_run(2 * SEC);
    ck_assert_str_eq(rig.status.field_lock, "counter");

    previous = *driver_last_sample(rig.driver);
    transfers = knob(SIM_TRANSFERS);
    rig.after_step = check_sample;
    rig_run(2010 * SEC);
    ck_assert_uint_gt(samples, 100000);
    ck_assert_uint_eq(wrong_samples, 0);
    ck_assert_double_le((double)(knob(SIM_TRANSFERS) - transfers) / samples, 1.25);
}
END_TEST

START_TEST(says_what_times_the_reads) {
    static const char *const chips[] = {"adv8005", "adv7393", "adv7393"};

    rig_up(chips[_i], _i == 2 ? "poll = false;" : "", NULL);
    turn(SIM_COUNTER_STUCK, 1);
    rig_run(10 * SEC);
    ck_assert_str_eq(rig.status.field_lock, _i == 2 ? "off" : "timer");
    ck_assert_double_eq_tol((double)statistics()->fields, _i == 2 ? 0 : 599.4, 1.5);
}
END_TEST

START_TEST(finds_the_autodetected_rate) {
    rig_up("adv7393", "defaults = { brightness = 20; };", NULL);
    poke(0x87, 0x20);
    turn(SIM_INPUT, 4);
    rig_run(2 * SEC);
    ck_assert_double_eq(rig.status.field_rate, 50);
    ck_assert_str_eq(rig.status.standard, "pal");
    ck_assert_uint_eq(peek(0xa1), 0x1e);
    turn(SIM_INPUT, 0);
    rig_run(3 * SEC);
    ck_assert_double_eq(rig.status.field_rate, 60000.0 / 1001);
    ck_assert_uint_eq(peek(0xa1), 0x28);
}
END_TEST

static const unsigned stalls_ms[] = {110, 510, 1000, 2000, 3000, 3200, 10000, 60000, 3600000};

START_TEST(counts_the_fields_of_a_stall) {
    rig_up("adv7393", "", NULL);
    poke(0x80, 0x11);
    rig_run(2 * SEC);
    clock_sleep_until(clock_now() + stalls_ms[_i] * MSEC);
    rig_run(SEC);
    ck_assert_double_eq_tol((double)statistics()->missed_fields, floor(stalls_ms[_i] / 20.0), 1.5);
}
END_TEST

START_TEST(luma_is_reported_ten_times_a_second_at_most) {
    rig_up("adv7393", "", NULL);
    turn(SIM_LUMA, SIM_LUMA_FIELD_NUMBER);
    rig_run(10 * SEC);
    ck_assert_uint_le(rig.status_updates, 100);
    turn(SIM_LUMA, 201);
    rig_run(250 * MSEC);
    ck_assert_uint_eq(rig.status.luma, 201);
}
END_TEST

static const struct {
    procamp_control control;
    double first, second;
} changes[] = {
    {PROCAMP_HUE, 4, -4},       {PROCAMP_BRIGHTNESS, 5, -7},  {PROCAMP_LUMA_SCALE, 1, 1.3},
    {PROCAMP_CR_SCALE, 1, 1.3}, {PROCAMP_SATURATION, 1, 1.3},
};

START_TEST(a_change_is_one_transfer_and_none_is_none) {
    int64_t transfers;

    rig_up("adv7393", "poll = false;", NULL);
    rig_set(changes[_i].control, changes[_i].first);
    transfers = knob(SIM_TRANSFERS);
    ck_assert_int_eq(rig_set(changes[_i].control, changes[_i].second), 0);
    ck_assert_int_eq(knob(SIM_TRANSFERS), transfers + 1);
    ck_assert_int_eq(rig_set(changes[_i].control, changes[_i].second + 0.0001), 0);
    ck_assert_int_eq(knob(SIM_TRANSFERS), transfers + 1);
}
END_TEST

START_TEST(a_scale_never_latches_half_written) {
    rig_up("adv7393", "single_bytes = true; defaults = { saturation = 1; };", NULL);
    rig.jitter_us = 2000;
    turn(SIM_CLOCK_PPM, 1000);
    rig_run(2 * SEC);
    for (int i = 0; i < 3000; i++) {
        rig_run(20000 + random_below(20000));
        rig_set(PROCAMP_SATURATION, i % 2 ? 1 : 1.3);
        require((sim_chip_peek_latched(rig.chip, 0x9c) == 0x28) ==
                    (sim_chip_peek_latched(rig.chip, 0x9f) == 0xa6),
                "an edge in set %d", i);
    }
    ck_assert_str_eq(rig.status.field_lock, "counter");
}
END_TEST

static const struct {
    const char *chip, *keys;
} faders[] = {{"adv7393", ""}, {"adv7393", "poll = false;"}, {"adv8005", ""}, {"adv7184", ""}};

START_TEST(a_fade_takes_one_step_a_field) {
    bool is_decoder = _i == 3;
    int64_t writes;

    rig_up(faders[_i].chip, faders[_i].keys, NULL);
    turn(SIM_READS_LATCHED, 1);
    rig_set(PROCAMP_LUMA_SCALE, 0);
    rig_run(2 * SEC);
    writes = knob(SIM_WRITE_TRANSFERS);

    ck_assert_int_eq(rig_fade(PROCAMP_LUMA_SCALE, 1.5, 2 * SEC), 0);
    ck_assert_double_eq(rig.status.saved.of[PROCAMP_LUMA_SCALE].number, 1.5);
    rig_run(SEC);
    ck_assert_double_eq_tol(peek(is_decoder ? 0x08 : 0x9d), 0x60, 3);
    ck_assert_double_eq_tol(rig.status.values.of[PROCAMP_LUMA_SCALE].number, 0.7, 0.1);
    rig_run(1200 * MSEC);
    ck_assert_double_eq(rig.status.values.of[PROCAMP_LUMA_SCALE].number, 1.5);
    ck_assert_double_eq_tol((double)(knob(SIM_WRITE_TRANSFERS) - writes) / (is_decoder ? 2 : 1), 120, 2.5);
    ck_assert_uint_eq(statistics()->repairs, 0);
}
END_TEST

START_TEST(a_new_set_takes_over_from_the_fade) {
    Request both = request_to_set(PROCAMP_HUE, 20);

    rig_up("adv7393", "", NULL);
    both.changes.of[PROCAMP_BRIGHTNESS] = value_of_number(20);
    both.fade_us = 2 * SEC;
    rig_call_all(&both, 1);
    rig_run(SEC);
    rig_fade(PROCAMP_HUE, 0, 10 * SEC);
    rig_run(5 * SEC);
    ck_assert_double_eq_tol(rig.status.values.of[PROCAMP_HUE].number, 5, 0.4);
    ck_assert_uint_eq(peek(0xa1), 0x28);
    rig_set(PROCAMP_HUE, -4);
    rig_run(SEC);
    ck_assert_uint_eq(peek(0xa0), 0x69);
}
END_TEST

START_TEST(gamma_fades_without_showing_a_half_loaded_curve) {
    int64_t writes;

    rig_up("adv7393", "defaults = { gamma = 0.3; };", NULL);
    rig_run(2 * SEC);
    writes = knob(SIM_WRITE_TRANSFERS);
    rig_fade(PROCAMP_GAMMA, 1.8, SEC);
    rig_run(2 * SEC);
    ck_assert_int_ge(knob(SIM_WRITE_TRANSFERS) - writes, 110);
    ck_assert_int_eq(knob(SIM_GLITCHES), 0);
    ck_assert_uint_eq(peek(peek(0x88) & 0x80 ? 0xb6 : 0xac), 80);
}
END_TEST

START_TEST(small_adjustments_add_up_and_stop_at_the_end) {
    Request turns[5];

    rig_up("adv7393", "", NULL);
    for (size_t i = 0; i < 5; i++)
        turns[i] = (Request){.kind = REQUEST_ADJUST,
                             .changes.of[PROCAMP_SHARPNESS] = value_of_number(i < 4 ? 0.25 : 100)};
    rig_call_all(turns, 5);
    ck_assert_double_eq(turns[0].changes.of[PROCAMP_SHARPNESS].number, 0);
    ck_assert_double_eq_tol(turns[2].changes.of[PROCAMP_SHARPNESS].number, 2.0 / 3, 1e-9);
    ck_assert_double_eq(turns[4].changes.of[PROCAMP_SHARPNESS].number, 4);
    ck_assert_uint_eq(peek(0xa2), 12);
}
END_TEST

START_TEST(automatic_level_rides_on_the_users_values) {
    rig_up("adv7393", "defaults = { luma_scale = 0.5; auto_level = { enabled = true; strength = 1; }; };",
           NULL);
    turn(SIM_LUMA, 45);
    rig_run(3 * SEC);
    ck_assert_uint_eq(peek(0x9d), 0x60);
    ck_assert_uint_eq(peek(0x9e), 0xc0);
    ck_assert_uint_eq(peek(0xa1), 6);
    ck_assert_double_eq(rig.status.values.of[PROCAMP_LUMA_SCALE].number, 0.5);
    ck_assert_double_eq(rig.status.applied.of[PROCAMP_LUMA_SCALE].number, 0.75);
    rig_writes();
    rig_run(60 * SEC);
    ck_assert_str_eq(rig_writes(), "");

    /* After a crash, the lifted values in the chip must not become the baseline. */
    rig_restart(&rig.status.saved);
    rig_run(3 * SEC);
    ck_assert_double_eq(rig.status.values.of[PROCAMP_SATURATION].number, 1);
    ck_assert_uint_eq(peek(0x9e), 0xc0);

    if (_i)
        driver_stop(rig.driver);
    else {
        rig_set(PROCAMP_AUTO_LEVEL, 0);
        rig_run(200 * MSEC);
        ck_assert(peek(0x9e) > 0x90 && peek(0x9e) < 0xb8);
        rig_run(SEC);
    }
    ck_assert_uint_eq(peek(0x9d), 0x40);
    ck_assert_uint_eq(peek(0x9e), 0x80);
    ck_assert_uint_eq(peek(0xa1), 0);
    ck_assert_int_eq(knob(SIM_GLITCHES), 0);
}
END_TEST

START_TEST(automatic_level_keeps_what_it_found_without_saving_it) {
    Values none = {0};

    rig_up("adv7393", "defaults = { auto_level = { enabled = true; strength = 1; }; };", NULL);
    rig_poke("87=01 9c=00 9d=40 9e=60 9f=50");
    turn(SIM_LUMA, 45);
    for (int crashes = 0; crashes <= _i; crashes++) {
        rig_restart(&none);
        rig_run(3 * SEC);
        assert_registers("9d=60 9e=90 9f=78 a1=06");
        ck_assert(values_equal(&rig.status.saved, &none));
    }
    driver_stop(rig.driver);
    assert_registers("9d=40 9e=60 9f=50 a1=00");

    /* After a clean stop, the chip is again taken as found. */
    poke(0x9d, 0x20);
    rig_restart(&none);
    rig_run(3 * SEC);
    assert_registers("9d=30");

    /* So it is once the correction is off. */
    rig_set(PROCAMP_AUTO_LEVEL, 0);
    rig_run(4 * SEC);
    assert_registers("9d=20");
    poke(0x9d, 0x40);
    rig_run(4 * SEC);
    assert_registers("9d=40");
}
END_TEST

START_TEST(automatic_level_keeps_the_ratio_of_the_colour_scales) {
    procamp_control high = _i ? PROCAMP_CB_SCALE : PROCAMP_CR_SCALE;
    procamp_control low = _i ? PROCAMP_CR_SCALE : PROCAMP_CB_SCALE;
    const Value *applied = rig.status.applied.of;

    rig_up("adv7393", "defaults = { auto_level = { enabled = true; strength = 1; }; };", NULL);
    rig_set(high, 1.9);
    rig_set(low, 1.4);
    turn(SIM_LUMA, 45);
    for (int i = 0; i < 30; i++) {
        rig_run(100 * MSEC);
        ck_assert_double_eq_tol(applied[high].number / applied[low].number, 1.9 / 1.4, 0.004);
    }
    ck_assert_double_eq(applied[high].number, 1023 / 512.0);
    ck_assert_double_eq(applied[PROCAMP_LUMA_SCALE].number, 1.5);
}
END_TEST

/* Sets random bits in all that a picture control has: its value, its curves and its switches. */
static void scramble_picture_registers(const procamp_chip *chip) {
    procamp_image *image;
    uint16_t reg;
    uint8_t mask;

    ck_assert_int_eq(procamp_image_new(chip, &image), 0);
    for (int is_on = 0; is_on < 2; is_on++) {
        FOREACH_CONTROL(control) {
            double minimum, maximum;

            if (procamp_control_is_picture(control) &&
                procamp_image_range(image, control, &minimum, &maximum, NULL, NULL) == 0)
                procamp_image_set(image, control, is_on ? maximum : minimum);
        }
        procamp_image_plan_all(image);
        for (size_t i = 0; procamp_image_write(image, i, &reg, &mask, NULL, NULL) == 0; i++)
            if (reg != procamp_chip_page_register(chip))
                poke(reg, (uint8_t)(peek(reg) ^ (random_below(256) & mask)));
    }
    procamp_image_free(image);
}

START_TEST(a_preset_that_is_loaded_at_once_writes_nothing) {
    const procamp_chip *chip = procamp_chip_at((size_t)_i);

    rig_up(procamp_chip_name(chip), "poll = false;", NULL);
    for (unsigned round = 0; round < 40; round++) {
        Request load = {.kind = REQUEST_SET, .from_preset = true, .fade_us = 100 * MSEC * (round % 3)};
        const char *writes;

        rig_restart(&(Values){0});
        rig_run(SEC);
        if (round % 2)
            rig_set(PROCAMP_LUMA_SCALE, 1.25);
        load.changes = rig.status.goals;
        values_keep(&load.changes, PROCAMP_SAVED_AND_IN_PRESETS);
        rig_writes();
        rig_call_all(&load, 1);
        rig_run(3 * SEC);
        ck_assert_int_eq(load.result, 0);

        /* Reading a decoder's sub-map takes a write to its page register. */
        for (writes = rig_writes(); *writes; writes += MIN(strlen(writes), strlen("0e=00 ")))
            require(strncmp(writes, "0e=", 3) == 0, "%s writes %s", procamp_chip_name(chip), writes);
        scramble_picture_registers(chip);
    }
}
END_TEST

static int count_chips(void) {
    int n = 0;

    while (procamp_chip_at((size_t)n))
        n++;
    return n;
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    add_table_test(tests, every_field_once_with_the_check_included, clocks);
    tcase_add_loop_test(tests, says_what_times_the_reads, 0, 3);
    tcase_add_test(tests, finds_the_autodetected_rate);
    add_table_test(tests, counts_the_fields_of_a_stall, stalls_ms);
    tcase_add_loop_test(tests, automatic_level_keeps_what_it_found_without_saving_it, 0, 3);
    tcase_add_loop_test(tests, automatic_level_keeps_the_ratio_of_the_colour_scales, 0, 2);
    tcase_add_test(tests, luma_is_reported_ten_times_a_second_at_most);
    add_table_test(tests, a_change_is_one_transfer_and_none_is_none, changes);
    tcase_add_test(tests, a_scale_never_latches_half_written);
    add_table_test(tests, a_fade_takes_one_step_a_field, faders);
    tcase_add_test(tests, a_new_set_takes_over_from_the_fade);
    tcase_add_test(tests, gamma_fades_without_showing_a_half_loaded_curve);
    tcase_add_loop_test(tests, a_preset_that_is_loaded_at_once_writes_nothing, 0, count_chips());
    tcase_add_test(tests, small_adjustments_add_up_and_stop_at_the_end);
    tcase_add_loop_test(tests, automatic_level_rides_on_the_users_values, 0, 2);
}
