/* SPDX-License-Identifier: MIT */
/* What the driver does when the standard or the input changes. */
#include <errno.h>

#include "facts.h"
#include "rig.h"
#include "unit.h"

static int apply(const char *standard, double brightness) {
    Request request = request_to_set(PROCAMP_BRIGHTNESS, brightness);

    request.changes.of[PROCAMP_OUTPUT_STANDARD] = value_of_choice(standard);
    rig_call_all(&request, 1);
    return request.result;
}

START_TEST(the_subcarrier_is_written_whole_with_autodetection_off) {
    rig_up("adv7393", _i ? "single_bytes = true;" : "", NULL);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "auto"), 0);
    rig_writes();
    /* Its last byte is the same as NTSC's. */
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "pal-m"), 0);
    assert_contains(rig_writes(), "8c=e3 8d=ef 8e=e6 8f=21");
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x21e6efe3);

    rig_poke("8d=00 8f=21");
    rig_run(2 * SEC);
    assert_contains(rig_writes(), "8c=e3 8d=ef 8e=e6 8f=21");
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x21e6efe3);
    ck_assert_int_eq(knob(SIM_GLITCHES), 0);
}
END_TEST

/* Without its last byte the word reads back right, yet the chip still uses the old one. */
START_TEST(a_subcarrier_that_was_cut_short_is_written_again) {
    rig_up("adv7393", "single_bytes = true; poll = false; defaults = { output_standard = \"ntsc\"; };", NULL);
    rig_run(SEC / 2);
    turn(SIM_PASS_NEXT, _i);
    turn(SIM_FAIL_NEXT, 3);
    if (rig_choose(PROCAMP_OUTPUT_STANDARD, "pal-m") < 0) {
        rig_run(3 * SEC);
        ck_assert(fact_holds("adv7393", fact_find("adv7393", PROCAMP_OUTPUT_STANDARD, "ntsc")));
        return;
    }
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x21e6efe3);
}
END_TEST

START_TEST(ranges_and_the_field_clock_follow_a_standard_at_once) {
    rig_up("adv7393", "defaults = { brightness = 20; };", NULL);
    rig_run(2 * SEC);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "pal"), 0);
    ck_assert_str_eq(rig.status.standard, "pal");
    ck_assert_double_eq(rig.status.field_rate, 50);
    ck_assert_double_eq_tol(rig.status.ranges[PROCAMP_BRIGHTNESS].maximum, 15, 0.2);
    assert_registers("a1=1e");

    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "ntsc"), 0);
    ck_assert_double_eq(rig.status.field_rate, 60000.0 / 1001);
    ck_assert_double_eq_tol(rig.status.ranges[PROCAMP_BRIGHTNESS].maximum, 22.5, 0.2);
    assert_registers("a1=28");
}
END_TEST

START_TEST(apply_is_judged_by_the_standard_that_it_sets) {
    rig_up("adv7393", "", NULL);
    rig_run(SEC);
    ck_assert_int_eq(apply("pal", 20), -ERANGE);
    ck_assert_str_eq(rig_writes(), "");
    ck_assert_str_eq(rig.status.standard, "ntsc");

    ck_assert_int_eq(apply("pal", 10), 0);
    assert_registers("80/03=01 a1=14");
    ck_assert_int_eq(apply("ntsc", 20), 0);
    assert_registers("80/03=00 a1=28");
}
END_TEST

START_TEST(a_choice_that_the_chip_lacks_is_refused_with_those_that_it_has) {
    Request request = {.kind = REQUEST_SET};

    rig_up("adv7180-40", "", NULL);
    request.changes.of[PROCAMP_INPUT] = value_of_choice(_i ? "custom" : "cvbs-4");
    rig_call_all(&request, 1);
    ck_assert_int_eq(request.result, -ERANGE);
    assert_contains(request.error.text, "cvbs-1, cvbs-2, cvbs-3, s-video-1-2");
    assert_contains(request.error.text, "ypbpr-1-2-3");
    assert_registers("00=00");
}
END_TEST

START_TEST(sub_map_registers_are_restored) {
    rig_up("adv7280", "defaults = { adaptive_contrast = 1; };", NULL);
    rig_run(SEC);
    assert_registers("0e=00 4080=80 4083=1f");
    rig_poke("4080=00 4083=05");
    rig_run(2 * SEC);
    assert_registers("4080=80 4083=1f");
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_registers("4080=80 4083=1f 80=00 83=00");
    ck_assert_int_eq(knob(SIM_STRAY_WRITES), 0);
}
END_TEST

/* A clamp reset disturbs the picture, and nobody has promised that its page reads back. */
START_TEST(only_a_change_of_input_resets_the_clamp) {
    rig_up("adv7282", "", NULL);
    turn(SIM_BLANK_PAGE_80, _i);
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT, "differential-3-4"), 0);
    ck_assert_int_eq(knob(SIM_CLAMP_RESETS), 1);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 10), 0);
    rig_run(5 * SEC);
    rig_restart(&rig.status.saved);
    rig_run(5 * SEC);
    ck_assert(rig.status.online);
    ck_assert_int_eq(knob(SIM_CLAMP_RESETS), 1);
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT, "cvbs-1"), 0);
    ck_assert_int_eq(knob(SIM_CLAMP_RESETS), 2);
}
END_TEST

START_TEST(a_decoder_tells_what_it_receives) {
    rig_up(_i ? "adv7180" : "adv7280", "", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_SLEEP, 0), 0);
    turn(SIM_INPUT, 4);
    rig_run(2 * SEC);
    ck_assert(rig.status.locked && rig.status.interlaced);
    turn(SIM_PROGRESSIVE_INPUT, 1);
    rig_run(2 * SEC);
    ck_assert(rig.status.locked && !rig.status.interlaced);

    ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, "secam"), 0);
    rig_run(2 * SEC);
    ck_assert(!rig.status.locked);
    ck_assert_str_eq(rig.status.standard, "unknown");
}
END_TEST

START_TEST(only_three_bits_of_the_counter_count) {
    rig_up("adv7393", "", NULL);
    turn(SIM_COUNTER_NOISE, 1);
    turn(SIM_COUNTER_STUCK, _i);
    rig_run(10 * SEC);
    ck_assert_str_eq(rig.status.field_lock, _i ? "timer" : "counter");
    ck_assert_double_eq_tol((double)statistics()->fields, 599.4, 2.5);
    ck_assert_uint_eq(statistics()->missed_fields, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    tcase_add_loop_test(tests, the_subcarrier_is_written_whole_with_autodetection_off, 0, 2);
    tcase_add_loop_test(tests, a_subcarrier_that_was_cut_short_is_written_again, 0, 16);
    tcase_add_test(tests, ranges_and_the_field_clock_follow_a_standard_at_once);
    tcase_add_test(tests, apply_is_judged_by_the_standard_that_it_sets);
    tcase_add_loop_test(tests, a_choice_that_the_chip_lacks_is_refused_with_those_that_it_has, 0, 2);
    tcase_add_test(tests, sub_map_registers_are_restored);
    tcase_add_loop_test(tests, only_a_change_of_input_resets_the_clamp, 0, 2);
    tcase_add_loop_test(tests, a_decoder_tells_what_it_receives, 0, 2);
    tcase_add_loop_test(tests, only_three_bits_of_the_counter_count, 0, 2);
}
