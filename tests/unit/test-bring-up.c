/* SPDX-License-Identifier: MIT */
/* From reset to a picture with bring_up, and the warnings for a chip that nobody has started. */
#include <errno.h>

#include "facts.h"
#include "rig.h"
#include "unit.h"

#define BRING_UP "bring_up = true; "
#define PINS "sync = \"pins\"; "
#define ADV739X_RUNS "01=00 80/fc=10 82/c1=c1 "
#define NTSC_ON_CVBS ADV739X_RUNS "00=10 02=20 80=10 82=cb 8c=1f 8d=7c 8e=f0 8f=21 "
#define ADV728X_RUNS "0e=00 0f/a0=00 03=0c 04=17 1d=40 80=51 81=51 82=68 "

static const struct {
    const char *chip, *keys, *registers;
} boards[] = {
    {"adv7390", "", NTSC_ON_CVBS "87=00 88/fb=00 8a=08"},
    {"adv7391", PINS, NTSC_ON_CVBS "87=00 88/fb=00 8a=0c"},
    {"adv7392", "pixels = \"ycbcr10\";", NTSC_ON_CVBS "87=00 88/fb=10 8a=08"},
    {"adv7392", "pixels = \"ycbcr10\";" PINS, NTSC_ON_CVBS "87=00 88/fb=10 8a=0c"},
    {"adv7393", "pixels = \"ycbcr16\";" PINS, NTSC_ON_CVBS "87=00 88/fb=08 8a=0c"},
    {"adv7393", "pixels = \"rgb16\";" PINS, NTSC_ON_CVBS "87=80 88/fb=10 8a=0c"},
    {"adv7393", "square_pixels = true;", ADV739X_RUNS "00=10 82=db 8c=55 8d=55 8e=55 8f=25"},
    {"adv7393", "square_pixels = true; defaults = { output_standard = \"pal\"; };",
     ADV739X_RUNS "80=11 82=d3 8c=0c 8d=8c 8e=79 8f=26"},
    {"adv7393", "single_bytes = true; defaults = { output_standard = \"pal\"; output = \"rgb\"; };",
     ADV739X_RUNS "00=1c 02=10 80=11 82=c1 8c=cb 8d=8a 8e=09 8f=2a"},
    {"adv7343", "", "00=80 01=00 80/03=00 82/4e=48 8a=08 8f=21"},
    {"adv7344", PINS "defaults = { output = \"ypbpr\"; };", "00=1c 02/20=20 82/46=40 8a=0c"},
    {"adv7180", "", "00=00 04=c5 e6=4f 0f/a0=00"},
    {"adv7180-32", "defaults = { input = \"s-video-1-2\"; };", "00=06 04=c5 e6=4f 58/04=04 0f/a0=00"},
    {"adv7182", "", "00=00 02=04 03=0c 04=07 1d=40 0f/a0=00 17=41 52=cb 80b6=9c"},
    {"adv7280a", "", ADV728X_RUNS "00=00 02=04 17=41 52=cd 80b6=9c"},
    {"adv7282", "defaults = { input = \"cvbs-3\"; input_standard = \"pal\"; };", ADV728X_RUNS "00=06 02=84"},
    {"adv7283", "single_bytes = true; defaults = { input = \"differential-5-6\"; };",
     ADV728X_RUNS "00=11 52=c0 80c0=a0"},
};

static void start_board(int index) {
    char keys[256];

    snprintf(keys, sizeof(keys), BRING_UP "%s", boards[index].keys);
    rig_up(boards[index].chip, keys, NULL);
    rig_run(SEC);
}

static void assert_board_runs(int index, int resets) {
    ck_assert_msg(rig.status.online, "%s", rig.status.problem.text);
    assert_registers(boards[index].registers);
    ck_assert_str_eq(rig.status.warnings, "");
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), resets);
    ck_assert_int_eq(knob(SIM_GLITCHES) + knob(SIM_STRAY_WRITES), 0);
}

START_TEST(starts_each_board) {
    start_board(_i);
    assert_board_runs(_i, 1);
    ck_assert_uint_eq(statistics()->errors + statistics()->repairs, 0);
    rig_writes();
    rig_run(10 * SEC);
    /* Looking at a sub-map takes writes to the page register, and nothing else. */
    for (SimWrite write; sim_chip_take_write(rig.chip, &write);)
        ck_assert_uint_eq(write.reg, 0x0e);
}
END_TEST

START_TEST(starts_it_again_within_two_seconds_of_a_reset) {
    start_board(_i);
    for (int i = 0; i < 20; i++) {
        rig_run(5 * SEC + random_below(1250000));
        sim_chip_power_cycle(rig.chip);
        rig_run(2 * SEC);
        assert_board_runs(_i, 2 + i);
    }
}
END_TEST

START_TEST(a_restart_writes_nothing) {
    start_board(_i);
    rig_writes();
    rig_restart(&rig.status.saved);
    rig_run(5 * SEC);
    for (SimWrite write; sim_chip_take_write(rig.chip, &write);)
        ck_assert_uint_eq(write.reg, 0x0e);
    assert_board_runs(_i, 1);

    /* The reset happens while no daemon looks. */
    rig_restart(&rig.status.saved);
    sim_chip_power_cycle(rig.chip);
    rig_run(SEC);
    assert_board_runs(_i, 2);
}
END_TEST

START_TEST(settings_written_after_a_reset_do_not_hide_it) {
    const char *chip = boards[_i].chip;
    const Fact *fact;

    start_board(_i);
    sim_chip_power_cycle(rig.chip);
    /* The ADV7180's start-up is little more than a timing. */
    FOREACH_FACT(fact, chip)
        if (fact->control < PROCAMP_TIMING)
            rig_poke(fact->registers);
    rig_restart(&rig.status.saved);
    rig_run(SEC);
    assert_board_runs(_i, 2);
}
END_TEST

START_TEST(a_start_that_took_only_in_part_is_not_done) {
    rig_up("adv7282", BRING_UP, NULL);
    rig_poke("00=00");
    turn(SIM_DEAF, 1);
    rig_run(5 * SEC);
    assert_contains(rig.status.problem.text, "does not keep them");
    turn(SIM_DEAF, 0);
    rig_run(5 * SEC);
    assert_registers(ADV728X_RUNS "00=00");
}
END_TEST

START_TEST(one_foreign_write_does_not_blank_the_picture) {
    rig_up("adv7393", BRING_UP, NULL);
    rig_run(SEC);
    rig_poke("00/02=02");
    rig_run(5 * SEC);
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 1);
}
END_TEST

START_TEST(an_encoder_starts_in_the_datasheets_order) {
    rig_up("adv7393",
           BRING_UP PINS "pixels = \"rgb16\"; defaults = { output_standard = \"pal\"; output = \"rgb\"; };",
           NULL);
    rig_run(SEC);
    ck_assert_str_eq(rig_writes(),
                     "17=02 00=1c 01=00 02=10 80=11 82=c1 84=00 87=80 88=10 8a=0c 8c=cb 8d=8a 8e=09 8f=2a");
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x2a098acb);
    ck_assert_str_eq(rig.status.standard, "pal");
}
END_TEST

START_TEST(a_decoder_is_reset_first_and_then_locks) {
    rig_up("adv7282", BRING_UP, NULL);
    turn(SIM_INPUT, 4);
    rig_run(2 * SEC);
    assert_contains(rig_writes(), "0e=00 0f=80 0f=04 80=51 81=51 82=68 04=17 03=0c 1d=40 13=00 00=00 02=04");
    ck_assert_int_ge(knob(SIM_CLAMP_RESETS), 1);
    ck_assert(rig.status.locked);
    ck_assert_str_eq(rig.status.standard, "pal");
    ck_assert_str_eq(rig.status.values.of[PROCAMP_INPUT].choice, "cvbs-1");
    ck_assert_str_eq(rig.status.values.of[PROCAMP_INPUT_STANDARD].choice, "auto");
}
END_TEST

START_TEST(saved_settings_win_and_no_other_standard_shows_first) {
    Values saved = {0};

    saved.of[PROCAMP_OUTPUT_STANDARD] = value_of_choice("pal-n");
    rig_up("adv7393", BRING_UP "defaults = { output_standard = \"pal\"; };", NULL);
    rig_restart(&saved);
    rig_run(SEC);
    ck_assert(fact_holds("adv7393", fact_find("adv7393", PROCAMP_OUTPUT_STANDARD, "pal-n")));
    ck_assert_ptr_null(strstr(rig_writes(), "8f=2a"));
}
END_TEST

START_TEST(the_script_runs_after_it) {
    rig_up("adv7393", BRING_UP, "54 8A 0D\n54 8B 12\n");
    for (int resets = 1; resets <= 2; resets++) {
        const char *writes;

        rig_run(2 * SEC);
        writes = rig_writes();
        assert_contains(writes, "17=02 00=10");
        assert_contains(writes, "8f=21 8a=0d 8b=12");
        assert_registers(NTSC_ON_CVBS "8a=0d 8b=12");
        ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), resets);
        sim_chip_power_cycle(rig.chip);
    }
}
END_TEST

START_TEST(a_change_of_settings_is_not_taken_for_a_reset) {
    const char *chip = boards[_i].chip;
    const Fact *fact;

    start_board(_i);
    FOREACH_FACT(fact, chip) {
        if (setting_type(fact->control) == PROCAMP_TYPE_CHOICE)
            rig_choose(fact->control, fact->value);
        else
            rig_set(fact->control, strtod(fact->value, NULL));
        rig_run(1500 * MSEC);
        rig_restart(&rig.status.saved);
        rig_run(SEC / 2);
        require(knob(SIM_SOFTWARE_RESETS) == 1, "%s = %s", procamp_control_name(fact->control), fact->value);
    }
}
END_TEST

START_TEST(square_pixels_allow_only_the_standards_with_a_known_subcarrier) {
    static const char *const others[] = {"auto", "ntsc-4.43", "pal-60", "pal-m", "pal-n"};

    rig_up("adv7393", BRING_UP "square_pixels = true;", NULL);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "pal"), 0);
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x26798c0c);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "ntsc-j"), 0);
    for (size_t i = 0; i < ELEMENTSOF(others); i++)
        ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, others[i]), -ERANGE);
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x25555555);
    assert_registers("80/03=00 82/18=10 87/20=00");
    ck_assert_str_eq(rig.status.values.of[PROCAMP_OUTPUT_STANDARD].choice, "ntsc-j");
}
END_TEST

static const struct {
    const char *chip, *amiss, *word, *mended;
} warnings[] = {
    {"adv7393", "", "bring_up", "00=1c 82=cb"},
    {"adv7343", "", "bring_up", "00=80 82=c9"},
    {"adv7393", "00=1c 82=cb 01=70", "ED or HD", "01=00"},
    {"adv7343", "00=1c 82=cb 01=10", "ED or HD", "01=30"},
    {"adv7282", "", "Add bring_up = true to", "0f=00 03=0c 1d=40"},
    {"adv7182", "0f=00", "Add bring_up = true to", "03=0c 1d=40"},
    {"adv7280", "0f=00 1d=40", "outputs are off", "03=0c"},
    {"adv7280", "0f=00 03=0c", "outputs are off", "1d=40"},
    {"adv7280", "03=0c 1d=40", "set sleep off", "0f=00"},
    {"adv7282-m", "", "bring_up = true and a csi_address", "0f=00 03=4e 1d=c0"},
    {"adv7282-m", "0f=00", "bring_up = true and a csi_address", "03=4e 1d=c0"},
    {"adv7180", "0f=24", "powered down", "0f=04"},
};

START_TEST(a_warning_lasts_as_long_as_its_cause) {
    rig_up(warnings[_i].chip, "", NULL);
    rig_poke(warnings[_i].amiss);
    rig_run(2 * SEC);
    ck_assert(rig.status.online);
    assert_contains(rig.status.warnings, warnings[_i].word);
    ck_assert_int_eq(strcmp(rig.status.standard, "not-sd") == 0, strcmp(warnings[_i].word, "ED or HD") == 0);

    rig_poke(warnings[_i].mended);
    rig_run(2 * SEC);
    ck_assert_str_eq(rig.status.warnings, "");
    ck_assert_str_ne(rig.status.standard, "not-sd");
}
END_TEST

START_TEST(waking_a_decoder_does_not_start_it) {
    rig_up("adv7280", "", NULL);
    rig_run(2 * SEC);
    ck_assert_ptr_null(strstr(rig.status.warnings, "sleep off"));
    ck_assert_int_eq(rig_set(PROCAMP_SLEEP, 0), 0);
    assert_contains(rig.status.warnings, "bring_up");
    rig_poke("03=0c 1d=40");
    rig_run(2 * SEC);
    ck_assert_str_eq(rig.status.warnings, "");

    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_contains(rig.status.warnings, "bring_up");
    turn(SIM_BINDING, 1);
    rig_run(3 * SEC);
    ck_assert_str_eq(rig.status.warnings, "");
}
END_TEST

START_TEST(sleep_is_no_cause_for_a_warning_or_a_bring_up) {
    start_board(_i);
    ck_assert_int_eq(rig_set(PROCAMP_SLEEP, 1), 0);
    rig_run(5 * SEC);
    ck_assert(fact_holds(boards[_i].chip, fact_find(boards[_i].chip, PROCAMP_SLEEP, "1")));
    ck_assert_str_eq(rig.status.warnings, "");
    ck_assert(!values_have(&rig.status.saved, PROCAMP_SLEEP));

    ck_assert_int_eq(rig_set(PROCAMP_SLEEP, 0), 0);
    rig_run(2 * SEC);
    assert_board_runs(_i, 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    add_table_test(tests, starts_each_board, boards);
    add_table_test(tests, starts_it_again_within_two_seconds_of_a_reset, boards);
    add_table_test(tests, a_restart_writes_nothing, boards);
    add_table_test(tests, settings_written_after_a_reset_do_not_hide_it, boards);
    tcase_add_test(tests, a_start_that_took_only_in_part_is_not_done);
    tcase_add_test(tests, one_foreign_write_does_not_blank_the_picture);
    tcase_add_test(tests, an_encoder_starts_in_the_datasheets_order);
    tcase_add_test(tests, a_decoder_is_reset_first_and_then_locks);
    tcase_add_test(tests, saved_settings_win_and_no_other_standard_shows_first);
    tcase_add_test(tests, the_script_runs_after_it);
    add_table_test(tests, a_change_of_settings_is_not_taken_for_a_reset, boards);
    tcase_add_test(tests, square_pixels_allow_only_the_standards_with_a_known_subcarrier);
    add_table_test(tests, a_warning_lasts_as_long_as_its_cause, warnings);
    tcase_add_test(tests, waking_a_decoder_does_not_start_it);
    add_table_test(tests, sleep_is_no_cause_for_a_warning_or_a_bring_up, boards);
}
