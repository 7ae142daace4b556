/* SPDX-License-Identifier: MIT */
/* What comes back when a setting lets go of its bits, and what a restart keeps. */
#include <errno.h>
#include <glob.h>
#include <systemd/sd-id128.h>

#include "boards.h"
#include "text.h"
#include "unit.h"

static int call(RequestKind kind) {
    Request request = {.kind = kind};

    rig_call_all(&request, 1);
    return request.result;
}

/* Resets */

START_TEST(a_write_of_ours_is_no_proof_against_a_reset) {
    board_start("adv7393", "", _i ? "17=02 00=1c 82=cb 9c=40" : "17=02 00=1c 82=cb a1=80");
    if (_i)
        ck_assert_int_eq(rig_fade(PROCAMP_LUMA_SCALE, 1.4, 5 * SEC), 0);
    sim_chip_power_cycle(rig.chip);
    ck_assert_int_eq(rig_set(PROCAMP_BRIGHTNESS, 5), 0);
    rig_run(2 * SEC);
    assert_registers("00=1c 82=cb a1/7f=0a");
    ck_assert_uint_eq(statistics()->resets, 1);
}
END_TEST

START_TEST(reapply_after_a_reset_runs_the_start_up_first) {
    board_start("adv7393", "", "00=1c 82=cb 9c=00 9d=80 9e=a6 9f=a6 87=03");
    ck_assert_int_eq(rig_set(PROCAMP_LUMA_SCALE, 1.1), 0);
    sim_chip_power_cycle(rig.chip);
    ck_assert_int_eq(call(REQUEST_REAPPLY), 0);
    assert_registers("82=cb 9d=8c 9e=a6 9f=a6");
}
END_TEST

START_TEST(a_reset_is_counted_without_a_start_up_too) {
    rig_up("adv7393", "", NULL);
    rig_poke("00=1c 82=cb");
    rig_run(2 * SEC);
    rig_poke("82=0b");
    rig_run(2 * SEC);
    ck_assert_uint_eq(statistics()->resets, 0);
    sim_chip_power_cycle(rig.chip);
    rig_run(5 * SEC);
    ck_assert_uint_eq(statistics()->resets, 1);
}
END_TEST

/* The boot loader has left the script's values, so nothing can be learnt before it runs. */
START_TEST(a_reset_shows_although_the_chip_was_found_started) {
    board_up(&(Board){"adv7184", "", "03=0c 17=41 3a=00"});
    rig_poke("03=0c 17=41");
    rig_run(5 * SEC);
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_registers("03=0c 17=41");
    ck_assert_uint_eq(statistics()->resets, 1);
}
END_TEST

START_TEST(one_foreign_write_to_a_chip_that_was_found_started_is_no_reset) {
    static const char script[] = "03=0c 17=41 1d=47 3a=17 3b=71 3d=a2";

    board_up(&(Board){"adv7184", "", script});
    rig_poke(script);
    for (unsigned i = 0; i < 10; i++) {
        rig_run(2 * SEC);
        poke(0x17, 2 + i % 2);
    }
    ck_assert_uint_eq(statistics()->resets, 0);
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_registers(script);
}
END_TEST

/* Some reset values are only assumed. */
START_TEST(a_reset_shows_although_the_table_of_reset_values_is_wrong) {
    board_start("adv7343", "", "00=1c 82=c9");
    rig_poke("00=00 82=00");
    rig_run(2 * SEC);
    assert_registers("00=1c 82=c9");
}
END_TEST

START_TEST(an_edit_of_the_script_keeps_what_was_learnt_of_the_reset_values) {
    board_start("adv7184", "", "52=0d");
    rig_reconfigure("", "40 52 0E\n");
    rig_run(2 * SEC);
    rig_poke("52=3e");
    rig_run(5 * SEC);
    assert_registers("52=3e");
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_registers("52=0e");
}
END_TEST

START_TEST(restart_runs_the_start_up_and_then_the_settings) {
    board_start("adv7280", "bring_up = true;", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_LUMA_SCALE, 1.25), 0);
    ck_assert_int_eq(call(REQUEST_RESTART), 0);
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 2);
    assert_registers("03=0c 08=a0");
    ck_assert_uint_eq(statistics()->resets + statistics()->repairs, 0);

    turn(SIM_BINDING, 1);
    rig_run(2 * SEC);
    ck_assert_int_eq(call(REQUEST_RESTART), -ENOTSUP);
}
END_TEST

/* History */

START_TEST(auto_has_the_pedestal_of_the_base) {
    board_start("adv7393", "bring_up = true;", NULL);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "pal"), 0);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "auto"), 0);
    assert_registers("87/20=20 82/08=08 80/03=00");
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x21f07c1f);
    ck_assert_int_eq(knob(SIM_GLITCHES), 0);
}
END_TEST

START_TEST(a_scripts_bits_come_back_when_a_setting_no_longer_needs_them) {
    board_start("adv7393", "", "84=80 80=08");
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT, "ypbpr"), 0);
    ck_assert_int_eq(rig_set(PROCAMP_SHARPNESS, 2), 0);
    assert_registers("84=00 80=10");
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT, "s-video"), 0);
    ck_assert_int_eq(rig_set(PROCAMP_SHARPNESS, 0), 0);
    assert_registers("84=80 80=08");
}
END_TEST

START_TEST(a_refused_input_leaves_the_scripts_filter) {
    board_start("adv7280", "", "0f=00 17=53");
    turn(SIM_PASS_NEXT, _i);
    turn(SIM_FAIL_NEXT, 12);
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT, "cvbs-2"), -EIO);
    rig_run(3 * SEC);
    assert_registers("00=0e 17=53 52=00");
}
END_TEST

START_TEST(the_colour_comes_back_after_the_ramp_and_a_restart) {
    board_start("adv7280", "", "0f=00 0d=5a");
    ck_assert_int_eq(rig_choose(PROCAMP_FREE_RUN_PATTERN, "ramp"), 0);
    rig_restart_daemon();
    assert_registers("0d=88");
    ck_assert_int_eq(rig_choose(PROCAMP_FREE_RUN_PATTERN, "color"), 0);
    assert_registers("0d=5a");
}
END_TEST

START_TEST(a_default_that_is_removed_leaves_the_chip) {
    rig_up("adv7393", "defaults = { hue = 4; color_bars = true; };", NULL);
    rig_poke("a0=90 87=04");
    rig_run(2 * SEC);
    assert_registers("a0=97 84=40");
    rig_reconfigure("", NULL);
    rig_run(SEC);
    assert_registers("a0=90 87=04 84=00");
}
END_TEST

/* 0x8A is a boot loader's, and no datasheet gives the reset value of 0x91. */
START_TEST(writes_that_are_removed_from_the_script_leave_the_chip) {
    board_up(&(Board){"adv7393", "", "00=1c 82=cb a0=90 87=04 8a=0c 91=10"});
    rig_poke("8a=0d");
    rig_run(2 * SEC);
    if (_i)
        ck_assert_int_eq(rig_set(PROCAMP_HUE, 4), 0);
    rig_reconfigure("", "54 00 1C\n54 82 CB\n");
    rig_run(2 * SEC);
    rig_unset(PROCAMP_HUE);
    assert_registers("00=1c 82=cb a0=00 87=00 8a=0d 91=00");
    ck_assert_str_eq(rig.status.warnings, "");
    ck_assert_uint_eq(statistics()->resets, 0);
}
END_TEST

START_TEST(brightness_under_auto_does_not_dip_at_a_restart) {
    board_start("adv7393", "bring_up = true; defaults = { output_standard = \"auto\"; brightness = 22.5; };",
                NULL);
    assert_registers("a1=2d");
    rig_writes();
    rig_restart_daemon();
    ck_assert_str_eq(rig_writes(), "");
}
END_TEST

START_TEST(a_changed_script_is_the_new_base_of_automatic_level) {
    rig_up("adv7393", "defaults = { auto_level = true; };", "54 A1 0A\n54 87 08\n");
    turn(SIM_LUMA, 40);
    rig_run(5 * SEC);
    turn(SIM_LUMA, 200);
    sim_chip_power_cycle(rig.chip);
    rig_reconfigure("defaults = { auto_level = true; };", "54 A1 14\n54 87 08\n");
    rig_run(5 * SEC);
    assert_registers("a1=14");
}
END_TEST

START_TEST(an_enable_goes_off_before_its_value_goes_back) {
    board_start("adv7393", "", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 4), 0);
    rig_writes();
    rig_unset(PROCAMP_HUE);
    ck_assert_str_eq(rig_writes(), "87=00 a0=00 88=00");
    ck_assert(!values_have(&rig.status.saved, PROCAMP_HUE));
}
END_TEST

START_TEST(a_scripts_curve_comes_back_whole) {
    board_start("adv7393", "", "a6=20 a7=30 a8=40 a9=50 aa=60 ab=70 ac=90 ad=b0 ae=c8 af=e0 88=40");
    for (int i = 0; i <= _i; i++)
        ck_assert_int_eq(rig_set(PROCAMP_GAMMA, 2 - i * 0.5), 0);
    rig_unset(PROCAMP_GAMMA);
    assert_registers("a6=20 a7=30 a8=40 a9=50 aa=60 ab=70 ac=90 ad=b0 ae=c8 af=e0 88=40");
    ck_assert_int_eq(knob(SIM_GLITCHES), 0);
}
END_TEST

START_TEST(the_base_follows_another_program_but_not_under_a_setting) {
    board_start("adv7180", "", NULL);
    rig_poke("0b=10");
    rig_run(2 * SEC);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 0), 0);
    rig_poke("0b=20");
    rig_run(2 * SEC);
    rig_unset(PROCAMP_HUE);
    assert_registers("0b=10");

    rig_run(2 * SEC);
    rig_poke("0b=30");
    rig_run(5 * SEC);
    assert_registers("0b=30");
}
END_TEST

START_TEST(what_another_program_writes_while_the_daemon_is_stopped_stays) {
    board_start("adv7393", "defaults = { auto_level = true; };", NULL);
    driver_stop(rig.driver);
    rig_poke("a1=14 87/08=08");
    turn(SIM_LUMA, 200);
    rig_restart_daemon();
    assert_registers("a1=14");
}
END_TEST

START_TEST(an_unset_works_offline_and_reaches_the_chip_later) {
    board_start("adv7180", "", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_LUMA_SCALE, 1.25), 0);
    turn(SIM_FAIL_NEXT, INT32_MAX);
    rig_run(_i ? 5 * SEC : 0);
    rig_unset(PROCAMP_LUMA_SCALE);
    ck_assert(!rig.status.online && !values_have(&rig.status.saved, PROCAMP_LUMA_SCALE));
    turn(SIM_FAIL_NEXT, 0);
    rig_run(3 * SEC);
    assert_registers("08=80");
}
END_TEST

START_TEST(bars_that_are_unset_offline_stay_off_after_a_restart) {
    board_start("adv7393", "", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_COLOR_BARS, 1), 0);
    turn(SIM_FAIL_NEXT, INT32_MAX);
    if (_i)
        rig_restart_daemon();
    rig_run(5 * SEC);
    rig_unset(PROCAMP_COLOR_BARS);
    driver_stop(rig.driver);
    turn(SIM_FAIL_NEXT, 0);
    rig_restart_daemon();
    assert_registers("84=00");
}
END_TEST

START_TEST(a_preset_holds_no_value_beyond_the_range) {
    rig_up("adv7393", "defaults = { auto_level = true; };", NULL);
    rig_poke("a1=32 87=08");
    rig_run(SEC);
    ck_assert_double_le(rig.status.goals.of[PROCAMP_BRIGHTNESS].number, 22.5);
}
END_TEST

/* The file */

static const char *file_ending_in(const char *ending) {
    static char path[400];
    glob_t found = {0};

    snprintf(path, sizeof(path), "%s/*.%s", rig.dir, ending);
    glob(path, 0, NULL, &found);
    snprintf(path, sizeof(path), "%s", found.gl_pathc == 1 ? found.gl_pathv[0] : "");
    globfree(&found);
    return path;
}

/* As procamp 1.1 writes it for bring_up with no script. */
static void leave_old_marker(const char *chip) {
    const DeviceConfig *config = rig.config.devices[0];
    sd_id128_t boot = SD_ID128_NULL;
    char path[400];
    FILE *file;

    snprintf(path, sizeof(path), "%s/%08x-%02x.started", rig.dir, text_hash(config->simulation_file),
             config->address);
    sd_id128_get_boot(&boot);
    file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file, SD_ID128_FORMAT_STR " 0000000000000001 %s simulated %02x \n", SD_ID128_FORMAT_VAL(boot),
            chip, config->address);
    ck_assert_int_eq(fclose(file), 0);
}

START_TEST(an_upgrade_writes_nothing_and_learns_the_base) {
    Values saved = {0};

    saved.of[PROCAMP_HUE] = value_of_number(4);
    saved.of[PROCAMP_OUTPUT_STANDARD] = value_of_choice("pal");
    rig_up("adv7393", "bring_up = true;", NULL);
    rig_poke("00=10 80=11 82=c3 8c=cb 8d=8a 8e=09 8f=2a a0=97 87=04 88=04 84=40");
    leave_old_marker("adv7393");
    rig_restart(&saved);
    rig_run(5 * SEC);
    ck_assert_str_eq(rig_writes(), "");
    ck_assert_str_eq(file_ending_in("started"), "");

    rig_restart_daemon();
    rig_unset(PROCAMP_OUTPUT_STANDARD);
    rig_unset(PROCAMP_HUE);
    assert_registers("80=10 82=cb 8f=21 87=00 84=40");
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 0);
}
END_TEST

START_TEST(a_file_from_another_boot_or_a_damaged_one_counts_for_nothing) {
    FILE *file;

    board_start("adv7393", "bring_up = true;", NULL);
    file = fopen(file_ending_in("base"), "r+");
    ck_assert(file && fputs(_i ? "0123456789abcdef0123456789abcdef" : "\n\n\xff", file) >= 0 &&
              fclose(file) == 0);
    rig_restart_daemon();
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 2);
}
END_TEST

START_TEST(a_set_does_not_rewrite_the_file) {
    board_start("adv7393", "bring_up = true;", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 4), 0);
    ck_assert_int_eq(unlink(file_ending_in("base")), 0);
    ck_assert_int_eq(rig_fade(PROCAMP_HUE, -4, SEC), 0);
    rig_run(5 * SEC);
    ck_assert_str_eq(file_ending_in("base"), "");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    tcase_add_loop_test(tests, a_write_of_ours_is_no_proof_against_a_reset, 0, 2);
    tcase_add_test(tests, reapply_after_a_reset_runs_the_start_up_first);
    tcase_add_test(tests, a_reset_is_counted_without_a_start_up_too);
    tcase_add_test(tests, a_reset_shows_although_the_chip_was_found_started);
    tcase_add_test(tests, one_foreign_write_to_a_chip_that_was_found_started_is_no_reset);
    tcase_add_test(tests, a_reset_shows_although_the_table_of_reset_values_is_wrong);
    tcase_add_test(tests, an_edit_of_the_script_keeps_what_was_learnt_of_the_reset_values);
    tcase_add_loop_test(tests, writes_that_are_removed_from_the_script_leave_the_chip, 0, 2);
    tcase_add_loop_test(tests, bars_that_are_unset_offline_stay_off_after_a_restart, 0, 2);
    tcase_add_test(tests, restart_runs_the_start_up_and_then_the_settings);
    tcase_add_test(tests, auto_has_the_pedestal_of_the_base);
    tcase_add_test(tests, a_scripts_bits_come_back_when_a_setting_no_longer_needs_them);
    tcase_add_loop_test(tests, a_refused_input_leaves_the_scripts_filter, 0, 14);
    tcase_add_test(tests, the_colour_comes_back_after_the_ramp_and_a_restart);
    tcase_add_test(tests, a_default_that_is_removed_leaves_the_chip);
    tcase_add_test(tests, brightness_under_auto_does_not_dip_at_a_restart);
    tcase_add_test(tests, a_changed_script_is_the_new_base_of_automatic_level);
    tcase_add_test(tests, an_enable_goes_off_before_its_value_goes_back);
    tcase_add_loop_test(tests, a_scripts_curve_comes_back_whole, 0, 2);
    tcase_add_test(tests, the_base_follows_another_program_but_not_under_a_setting);
    tcase_add_test(tests, what_another_program_writes_while_the_daemon_is_stopped_stays);
    tcase_add_loop_test(tests, an_unset_works_offline_and_reaches_the_chip_later, 0, 2);
    tcase_add_test(tests, a_preset_holds_no_value_beyond_the_range);
    tcase_add_test(tests, an_upgrade_writes_nothing_and_learns_the_base);
    tcase_add_loop_test(tests, a_file_from_another_boot_or_a_damaged_one_counts_for_nothing, 0, 2);
    tcase_add_test(tests, a_set_does_not_rewrite_the_file);
}
