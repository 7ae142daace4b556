/* SPDX-License-Identifier: MIT */
/* Resets, dead buses and start-up scripts. */
#include <errno.h>

#include "rig.h"
#include "unit.h"

#define PAL_SCRIPT "54 17 02\ndelay 100\n54 00 1C\n54 80 11\n54 82 C3\n54 87 80\n54 8F 2A\n"
#define PAL_WRITES "17=02 00=1c 80=11 82=c3 87=80 8f=2a"

static void start_with_hue(const char *keys, const char *script) {
    rig_up("adv7393", keys, script);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 4), 0);
    rig_run(SEC);
    rig_writes();
}

START_TEST(restores_after_a_silent_reset_at_any_moment) {
    start_with_hue(_i ? "poll = false;" : "", NULL);
    for (unsigned i = 1; i <= 100; i++) {
        rig_run(random_below(1000000));
        sim_chip_power_cycle(rig.chip);
        rig_run(2 * SEC);
        ck_assert_str_eq(rig_writes(), "a0=97 87=04 88=04");
        require(statistics()->repairs == i && rig.status.online, "repair %u", i);
    }
}
END_TEST

START_TEST(mends_another_programs_write_and_keeps_its_bits) {
    start_with_hue("", NULL);
    poke(0xa0, 0x10);
    poke(0x87, 0x88);
    poke(0xa1, 0x0f);
    rig_run(2 * SEC);
    ck_assert_str_eq(rig_writes(), "a0=97 87=8c");
    ck_assert_double_eq_tol(rig.status.values.of[PROCAMP_BRIGHTNESS].number, 7.5, 0.1);
}
END_TEST

static const int missing_acknowledge[] = {EIO, ENXIO, EREMOTEIO, EAGAIN, ETIMEDOUT};

START_TEST(goes_offline_and_comes_back) {
    start_with_hue("", NULL);
    turn(SIM_FAIL_READS, missing_acknowledge[_i]);
    turn(SIM_FAIL_WRITES, missing_acknowledge[_i]);
    rig_run(600 * SEC);
    ck_assert(!rig.status.online);
    assert_contains(rig.status.problem.text, "no answer from 0x2a");
    assert_contains(rig.status.problem.text, strerror(missing_acknowledge[_i]));
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 1), -ENODEV);
    ck_assert_double_eq(rig.status.values.of[PROCAMP_HUE].number, 4.04296875);

    sim_chip_power_cycle(rig.chip);
    turn(SIM_FAIL_READS, 0);
    turn(SIM_FAIL_WRITES, 0);
    rig_run(3 * SEC);
    ck_assert(rig.status.online);
    ck_assert_str_eq(rig.status.problem.text, "");
    ck_assert_str_eq(rig_writes(), "a0=97 87=04 88=04");
}
END_TEST

START_TEST(retries_a_missing_acknowledge) {
    start_with_hue("poll = false;", NULL);
    turn(SIM_FAIL_NEXT, 2);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, -4), 0);
    ck_assert_uint_eq(peek(0xa0), 0x69);
    ck_assert_uint_eq(statistics()->errors, 2);
}
END_TEST

static const int prompt_failures[] = {ETIMEDOUT, EBUSY};

START_TEST(retries_a_prompt_timeout_or_busy_bus) {
    start_with_hue("poll = false;", NULL);
    turn(SIM_FAIL_WRITES, prompt_failures[_i]);
    turn(SIM_WRITE_TRANSFERS, 0);
    ck_assert_int_lt(rig_set(PROCAMP_HUE, -4), 0);
    ck_assert_int_ge(knob(SIM_WRITE_TRANSFERS), 3);
}
END_TEST

START_TEST(backs_off_from_a_stuck_bus) {
    int64_t before;

    start_with_hue("", NULL);
    before = knob(SIM_TRANSFERS);
    turn(SIM_DELAY_US, SEC);
    turn(SIM_FAIL_READS, _i ? EBUSY : ETIMEDOUT);
    rig_run(60 * SEC);
    assert_contains(rig.status.problem.text, "is stuck");
    ck_assert_str_eq(rig.status.field_lock, "off");
    ck_assert_int_le(knob(SIM_TRANSFERS) - before, 25);
}
END_TEST

START_TEST(a_failed_read_is_never_a_zero) {
    start_with_hue("", NULL);
    turn(SIM_LUMA, 77);
    rig_run(SEC);
    turn(SIM_FAIL_READS, EIO);
    rig_run(5 * SEC);
    assert_contains(rig.status.problem.text, "acknowledges writes, but reads fail");
    ck_assert_uint_eq(rig.status.luma, 77);
    ck_assert_str_eq(rig_writes(), "");
}
END_TEST

START_TEST(reports_a_chip_that_keeps_nothing) {
    unsigned updates;

    start_with_hue("", _i ? PAL_SCRIPT : NULL);
    turn(SIM_DEAF, 1);
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_contains(rig.status.problem.text, "acknowledges writes but does not keep them");
    updates = rig.status_updates;
    rig_run(60 * SEC);
    ck_assert_uint_eq(rig.status_updates, updates);
    turn(SIM_DEAF, 0);
    rig_run(3 * SEC);
    ck_assert(rig.status.online);
    ck_assert_uint_eq(peek(0xa0), 0x97);
}
END_TEST

/* Each transfer of the set fails in turn, on scales that the board had set and we had not. */
START_TEST(a_half_written_set_is_taken_back) {
    rig_up("adv7393", "single_bytes = true; poll = false;", NULL);
    for (uint16_t reg = 0x9d; reg <= 0x9f; reg++)
        poke(reg, 0x70);
    poke(0x87, 0x03);
    rig_run(100 * MSEC);

    turn(SIM_PASS_NEXT, _i);
    turn(SIM_FAIL_NEXT, 3);
    ck_assert_int_eq(rig_set(PROCAMP_SATURATION, 1.3), -EIO);
    rig_run(3 * SEC);
    ck_assert_uint_eq(peek(0x9c), 0x00);
    ck_assert_uint_eq(peek(0x9e), 0x70);
    ck_assert_uint_eq(peek(0x9f), 0x70);
    ck_assert_double_eq(rig.status.values.of[PROCAMP_SATURATION].number, 0.875);
    ck_assert(!values_have(&rig.status.saved, PROCAMP_CB_SCALE));
}
END_TEST

START_TEST(leaves_a_decoders_sub_map_first) {
    rig_up("adv7184", "", NULL);
    poke(0x0e, 0x80);
    rig_run(SEC / 2);
    ck_assert_double_eq(rig.status.values.of[PROCAMP_SATURATION].number, 1);
    poke(0x0e, 0x80);
    ck_assert_int_eq(rig_set(PROCAMP_SATURATION, 0.5), 0);
    ck_assert_uint_eq(peek(0xe4), 0x40);
    ck_assert_int_eq(knob(SIM_STRAY_WRITES), 0);
}
END_TEST

START_TEST(the_script_runs_at_boot_and_values_follow) {
    rig_up("adv7393", "defaults = { hue = 4; };", PAL_SCRIPT);
    rig_run(109 * MSEC);
    ck_assert_str_eq(rig_writes(), "17=02");
    rig_run(SEC);
    ck_assert_str_eq(rig_writes(), "00=1c 80=11 82=c3 87=80 8f=2a a0=97 87=84 88=04");
    ck_assert_str_eq(rig.status.standard, "pal");
    ck_assert_uint_eq(statistics()->errors + statistics()->repairs, 0);
}
END_TEST

START_TEST(the_script_runs_again_only_after_a_reset) {
    start_with_hue("", PAL_SCRIPT);
    rig_restart(&rig.status.saved);
    poke(0x80, 0x10);
    poke(0x82, 0x0b);
    poke(0x8f, 0x21);
    rig_run(5 * SEC);
    ck_assert_str_eq(rig_writes(), "");
    ck_assert_str_eq(rig.status.standard, "ntsc");

    if (_i)
        rig_restart(&rig.status.saved);
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    ck_assert_str_eq(rig_writes(), PAL_WRITES " a0=97 87=84 88=04");
}
END_TEST

START_TEST(a_set_does_not_hide_a_reset_from_the_script) {
    rig_up("adv7182", "", "40 0F 80\n40 0F 00\n40 0E 80\n40 9C FF\n40 0E 00\n40 13 00\n40 17 41\n40 08 90\n");
    ck_assert_int_eq(rig_set(PROCAMP_LUMA_SCALE, 1), 0);
    rig_restart(&rig.status.saved);
    rig_run(5 * SEC);
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 1);

    sim_chip_power_cycle(rig.chip);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, -90), 0);
    rig_run(2 * SEC);
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 2);
    ck_assert_uint_eq(peek(0x17), 0x41);
    ck_assert_uint_eq(peek(0x0b), 0x7f);
}
END_TEST

START_TEST(an_interrupted_script_starts_over) {
    rig_up("adv7393", "", PAL_SCRIPT);
    rig_run(50 * MSEC);
    rig_writes();
    if (_i)
        rig_restart(&rig.status.saved);
    else
        turn(SIM_FAIL_NEXT, 4);
    rig_run(2 * SEC);
    ck_assert_str_eq(rig_writes(), PAL_WRITES);
}
END_TEST

START_TEST(a_masked_script_write_keeps_the_other_bits) {
    rig_up("adv7393", "", "i2cset -y -m 0xc0 1 0x2a 0x82 0xff\n");
    rig_run(SEC);
    ck_assert_str_eq(rig_writes(), "82=cb");
}
END_TEST

START_TEST(a_set_gets_its_turn_on_the_slowest_bus) {
    start_with_hue("single_bytes = true;", NULL);
    turn(SIM_DELAY_US, 600 * MSEC);
    rig_run(100 * SEC);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, -4), 0);
    ck_assert_uint_eq(peek(0xa0), 0x69);
}
END_TEST

static void reset_once_colour_is_loaded(void) {
    if (peek(0x9e) == 0x80) {
        sim_chip_power_cycle(rig.chip);
        rig.after_step = NULL;
    }
}

START_TEST(a_reset_between_values_and_enable_leaves_no_grey_picture) {
    start_with_hue("", NULL);
    rig.after_step = reset_once_colour_is_loaded;
    rig_set(PROCAMP_LUMA_SCALE, 1.3);
    ck_assert_uint_eq(peek(0x9e), 0);
    rig_run(3 * SEC);
    ck_assert_uint_eq(peek(0x9d), 0xa6);
    ck_assert_uint_eq(peek(0x9e), 0x80);
}
END_TEST

static const struct {
    const char *chip, *script;
    uint8_t reg, value;
} starts[] = {
    {"adv7393", "54 00 1C\ndelay 100\n54 82 CB\n", 0x00, 0x1c},
    {"adv7184", "40 17 41\ndelay 100\n40 3A 10\n", 0x17, 0x41},
    {"adv7182", "40 0F 00\ndelay 100\n40 00 04\n", 0x0f, 0x00},
};

START_TEST(a_script_that_did_not_take_runs_again) {
    rig_up(starts[_i].chip, "", starts[_i].script);
    turn(SIM_DEAF, 1);
    rig_run(5 * SEC);
    assert_contains(rig.status.problem.text, "does not keep them");

    turn(SIM_DEAF, 0);
    while (peek(starts[_i].reg) != starts[_i].value)
        rig_run(10 * MSEC);
    for (int i = 0; i < 2; i++) {
        /* First in the middle of the script, then after it. */
        sim_chip_power_cycle(rig.chip);
        rig_run(2 * SEC);
        ck_assert_uint_eq(peek(starts[_i].reg), starts[_i].value);
    }
}
END_TEST

START_TEST(a_register_that_never_reads_back_is_no_reset) {
    rig_up("adv7184", "", starts[1].script);
    turn(SIM_STUCK_REGISTER, 0x3a);
    rig_run(5 * SEC);
    rig_restart(&rig.status.saved);
    rig_run(5 * SEC);
    ck_assert(rig.status.online);
    /* One more try, and a test of whether the chip listens at all. */
    ck_assert_str_eq(rig_writes(), "17=41 3a=10 3a=10 e1=81 e1=80");
}
END_TEST

START_TEST(a_set_that_waited_for_the_script_meets_the_true_range) {
    rig_up("adv7393", "", PAL_SCRIPT);
    ck_assert_int_eq(rig_set(PROCAMP_BRIGHTNESS, 20), -ERANGE);
    ck_assert_uint_eq(peek(0x87), 0x80);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    tcase_add_loop_test(tests, restores_after_a_silent_reset_at_any_moment, 0, 2);
    tcase_add_test(tests, mends_another_programs_write_and_keeps_its_bits);
    add_table_test(tests, goes_offline_and_comes_back, missing_acknowledge);
    tcase_add_test(tests, retries_a_missing_acknowledge);
    tcase_add_loop_test(tests, retries_a_prompt_timeout_or_busy_bus, 0, 2);
    tcase_add_loop_test(tests, backs_off_from_a_stuck_bus, 0, 2);
    tcase_add_test(tests, a_failed_read_is_never_a_zero);
    tcase_add_loop_test(tests, reports_a_chip_that_keeps_nothing, 0, 2);
    tcase_add_loop_test(tests, a_half_written_set_is_taken_back, 0, 6);
    tcase_add_test(tests, leaves_a_decoders_sub_map_first);
    tcase_add_test(tests, the_script_runs_at_boot_and_values_follow);
    tcase_add_loop_test(tests, the_script_runs_again_only_after_a_reset, 0, 2);
    tcase_add_test(tests, a_set_does_not_hide_a_reset_from_the_script);
    tcase_add_loop_test(tests, an_interrupted_script_starts_over, 0, 2);
    tcase_add_test(tests, a_masked_script_write_keeps_the_other_bits);
    tcase_add_test(tests, a_set_gets_its_turn_on_the_slowest_bus);
    tcase_add_test(tests, a_reset_between_values_and_enable_leaves_no_grey_picture);
    tcase_add_test(tests, a_register_that_never_reads_back_is_no_reset);
    add_table_test(tests, a_script_that_did_not_take_runs_again, starts);
    tcase_add_test(tests, a_set_that_waited_for_the_script_meets_the_true_range);
}
