/* SPDX-License-Identifier: MIT */
/* MIPI, deinterlacing, manual gain and the boards with an ADV734x or ADV7184. The codes are ADI's and
 * Linux's. */
#include <errno.h>

#include "boards.h"
#include "text.h"
#include "unit.h"

#define MIPI "bring_up = true; csi_address = 0x44; "
#define VPP "vpp_address = 0x42; "

#define VPP_ON "fd=84 c0a3=00 c05b=00 c055=80"
#define VPP_OFF "fd=84 c0a3=70 c05b=80 c055=00"
#define TIMES_ON "e001=20 e002=28 e003=38 e004=30 e005=30 e006=80 e007=70 e008=50"
#define TIMES_OFF "e001=18 e002=18 e003=30 e004=20 e005=28 e006=40 e007=58 e008=30"
#define LANE "e0de=02 e0d2=f7 e0d8=65 e0e0=09 e02c=00"

static void start(const char *chip, const char *keys, const char *script) {
    board_start(chip, keys, script);
    require(rig.status.online, "%s", rig.status.problem.text);
}

static bool part_is_in(const procamp_chip *chip, const char *parts) {
    const char *name = procamp_chip_name(chip);
    char part[32];

    snprintf(part, sizeof(part), " %.7s%s ", name, strchrnul(name, '-'));
    return strstr(parts, part);
}

START_TEST(only_some_parts_deinterlace_and_every_decoder_has_gains) {
    const procamp_chip *chip;

    rig_up("adv7280", "", NULL);
    for (size_t i = 0; (chip = procamp_chip_at(i)); i++) {
        ck_assert(procamp_chip_has(chip, PROCAMP_DEINTERLACE) ==
                  part_is_in(chip, " adv7280 adv7280-m adv7282 adv7282-m adv7283 "));
        ck_assert(procamp_chip_has(chip, PROCAMP_LUMA_GAIN) ==
                  procamp_chip_has(chip, PROCAMP_INPUT_STANDARD));
        ck_assert(procamp_chip_has(chip, PROCAMP_CHROMA_GAIN) ==
                  procamp_chip_has(chip, PROCAMP_INPUT_STANDARD));
    }
}
END_TEST

/* MIPI and the deinterlacer */

static const char *const mipi_parts[] = {"adv7280-m", "adv7281-m", "adv7281-ma", "adv7282-m", "adv7282a-m"};

START_TEST(a_mipi_part_starts_and_its_transmitter_comes_last) {
    start(mipi_parts[_i], MIPI, NULL);
    assert_contains(rig_writes_without_pages(),
                    "03=4e 04=57 13=00 1d=c0 80=51 81=51 82=68 fe=88 " LANE " e000=00");
    assert_registers("0f=00 00=00 17=41 52=cd fd=00");
    ck_assert_int_eq(knob(SIM_CLAMP_RESETS), 1);
    ck_assert_str_eq(rig.status.warnings, "");
}
END_TEST

START_TEST(a_mipi_part_starts_with_its_deinterlacer) {
    const char *all, *end = VPP_ON " fe=88 " TIMES_ON " " LANE " e01d=80 e000=00";

    start("adv7282-m", MIPI VPP "defaults = { deinterlace = true; input = \"differential-1-2\"; };", NULL);
    all = rig_writes_without_pages();
    ck_assert_str_eq(all + strlen(all) - strlen(end), end);
    assert_registers("52=c0 5f=a8 5a=90 60=b0 80b6=08 80c0=a0");
}
END_TEST

START_TEST(the_transmitter_rests_while_the_deinterlacer_changes) {
    start("adv7280-m", "csi_address = 0x44;" VPP, "0f=04 fe=88 e000=00");
    rig_writes_without_pages();
    ck_assert_int_eq(rig_set(PROCAMP_DEINTERLACE, 1), 0);
    ck_assert_str_eq(rig_writes_without_pages(),
                     "0f=24 fe=88 e000=80 " VPP_ON " " TIMES_ON " 0f=04 " LANE " e01d=80 e000=00");
    rig_run(5 * SEC);
    rig_restart_daemon();
    ck_assert_str_eq(rig_writes_without_pages(), "");

    ck_assert_int_eq(rig_set(PROCAMP_DEINTERLACE, 0), 0);
    ck_assert_str_eq(rig_writes_without_pages(),
                     "0f=24 fe=88 e000=80 " VPP_OFF " " TIMES_OFF " 0f=04 " LANE " e01d=00 e000=00");
}
END_TEST

START_TEST(a_parallel_part_needs_only_the_deinterlacers_writes) {
    start("adv7280", "bring_up = true; vpp_address = 0x50;", NULL);
    rig_writes_without_pages();
    ck_assert_int_eq(rig_set(PROCAMP_DEINTERLACE, 1), 0);
    ck_assert_str_eq(rig_writes_without_pages(), "fd=a0 c0a3=00 c05b=00 c055=80");
    poke(0xc055, 0);
    rig_run(2 * SEC);
    assert_registers("c055=80");
}
END_TEST

START_TEST(deinterlacing_does_not_wake_the_chip) {
    start("adv7282-m", MIPI VPP, NULL);
    ck_assert_int_eq(rig_set(PROCAMP_SLEEP, 1), 0);
    ck_assert_int_eq(rig_set(PROCAMP_DEINTERLACE, 1), 0);
    assert_registers("0f/20=20 c055=80");
}
END_TEST

START_TEST(a_scripts_deinterlacer_is_shown_and_comes_back) {
    start("adv7280", VPP, "0f=00 fd=84 c0a3=00 c05b=00 c055=80");
    ck_assert(rig.status.values.of[PROCAMP_DEINTERLACE].on);
    ck_assert_int_eq(rig_set(PROCAMP_DEINTERLACE, 0), 0);
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_registers(VPP_OFF);
    rig_unset(PROCAMP_DEINTERLACE);
    assert_registers(VPP_ON);
}
END_TEST

START_TEST(the_deinterlacer_is_a_kernel_drivers) {
    start("adv7280", VPP, NULL);
    ck_assert_int_eq(rig_set(PROCAMP_DEINTERLACE, 1), 0);
    sim_chip_power_cycle(rig.chip);
    turn(SIM_BINDING, 1);
    rig_run(3 * SEC);
    assert_registers("fd=00 c055=00");
    assert_contains(rig.status.warnings, "Deinterlace is not applied");
    ck_assert_int_eq(rig_set(PROCAMP_DEINTERLACE, 0), -ENOTSUP);
}
END_TEST

/* Timing and gain */

static const struct {
    const char *chip, *keys, *timing;
} first_timings[] = {
    {"adv7180", "", "bt656-3"},
    {"adv7180", "bring_up = true;", "bt656-4-linux"},
    {"adv7182", "bring_up = true;", "bt656-3"},
    {"adv7280", "bring_up = true;", "bt656-3"},
    {"adv7280-m", MIPI, "bt656-3"},
    {"adv7184", "bring_up = true;", "bt656-3"},
};

START_TEST(each_part_starts_with_its_own_timing) {
    start(first_timings[_i].chip, first_timings[_i].keys, NULL);
    ck_assert_str_eq(rig.status.values.of[PROCAMP_TIMING].choice, first_timings[_i].timing);
}
END_TEST

static const char *const gain_boards[] = {"adv7184", "adv7180", "adv7182", "adv7280"};

static void start_locked(int index) {
    rig_up(gain_boards[index / 2], "", NULL);
    rig_poke("0f=00 03=0c 1d=40");
    turn(SIM_BINDING, index % 2);
    turn(SIM_LUMA_GAIN, 0x4d2);
    turn(SIM_CHROMA_GAIN, 0x2ee);
    rig_run(2 * SEC);
    rig_writes_without_pages();
}

START_TEST(manual_takes_the_gain_in_use_and_loads_it_first) {
    start_locked(_i);
    turn(SIM_LUMA_GAIN, 0x4e0);
    ck_assert_int_eq(rig_choose(PROCAMP_LUMA_AGC, "manual"), 0);
    ck_assert_str_eq(rig_writes_without_pages(), "2f=f4 30=e0 2c=8e");
    ck_assert_double_eq(rig.status.saved.of[PROCAMP_LUMA_GAIN].number, 0x4e0 / 1024.0);
    ck_assert_int_eq(rig_choose(PROCAMP_CHROMA_AGC, "manual"), 0);
    ck_assert_str_eq(rig_writes_without_pages(), "2d=f2 2e=ee 2c=8c");

    ck_assert_int_eq(rig_set(PROCAMP_LUMA_GAIN, 0x5e0 / 1024.0), 0);
    ck_assert_str_eq(rig_writes_without_pages(), "2f=f5 30=e0");
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_registers("2c=8c 2d=f2 2e=ee 2f=f5 30=e0");
    ck_assert_int_eq(knob(SIM_GLITCHES), 0);
}
END_TEST

START_TEST(the_check_does_not_fight_the_gain_in_use) {
    start_locked(_i);
    ck_assert_int_eq(rig_set(PROCAMP_LUMA_GAIN, 0x4d2 / 1024.0), 0);
    ck_assert_str_eq(rig_writes_without_pages(), "2f=f4 30=d2");
    turn(SIM_LUMA_GAIN, 0x600);
    rig_run(20 * SEC);
    ck_assert_str_eq(rig_writes_without_pages(), "");
    ck_assert_uint_eq(statistics()->repairs, 0);
    ck_assert_str_eq(rig.status.warnings, "");

    ck_assert_int_eq(rig_choose(PROCAMP_LUMA_AGC, "manual"), 0);
    assert_registers("2f=f4 30=d2");
}
END_TEST

START_TEST(manual_gain_that_nobody_has_set_is_1) {
    start("adv7280", "bring_up = true; defaults = { luma_agc = \"manual\"; };", NULL);
    assert_registers("2c=8e 2f=f4 30=00");
    ck_assert(!values_have(&rig.status.saved, PROCAMP_LUMA_GAIN));
}
END_TEST

START_TEST(a_scripts_gain_comes_back) {
    start("adv7180", "", "17=41 2f=35 30=10 2c=8e");
    ck_assert_int_eq(rig_choose(PROCAMP_LUMA_AGC, "sync"), 0);
    ck_assert_int_eq(rig_set(PROCAMP_LUMA_GAIN, 2), 0);
    rig_restart_daemon();
    rig_unset(PROCAMP_LUMA_AGC);
    assert_registers("2c=8e 2f=38 30=00");
    rig_unset(PROCAMP_LUMA_GAIN);
    assert_registers("2f=35 30=10");
}
END_TEST

/* The transfers in a minute of release 1.1. */
static const struct {
    const char *chip, *keys;
    int64_t transfers;
} idle_boards[] = {
    {"adv7184", "", 587},
    {"adv7180-40", "", 923},
    {"adv7180-40", "bring_up = true;", 971},
    {"adv7280", "bring_up = true;", 1115},
    {"adv7282-m", "", 1067},
    {"adv7280", "single_bytes = true;", 2680},
};

START_TEST(an_idle_decoder_costs_no_more_than_before) {
    start(idle_boards[_i].chip, idle_boards[_i].keys, NULL);
    turn(SIM_TRANSFERS, 0);
    rig_run(60 * SEC);
    ck_assert_int_le(knob(SIM_TRANSFERS), idle_boards[_i].transfers);
}
END_TEST

/* Start-ups */

static const struct {
    const char *chip, *keys, *registers;
} adv734x_boards[] = {
    /* A DM646x EVM, a DA850 EVM, an on-screen display, and an MXO2 with 10 bits. */
    {"adv7343", "", "01=00 82=c9 00=80"},
    {"adv7343", "composite_dacs = \"1-3\"; defaults = { output = \"cvbs+s-video\"; };", "01=00 82=cb 00=1c"},
    {"adv7341", "pixel_bus = \"y\"; composite_dacs = \"1-3\";", "01=80 82/06=02 00=10"},
    {"adv7341",
     "pixel_bus = \"Y\"; composite_dacs = \"1-3\"; pixels = \"ycbcr10\"; defaults = { output = \"ypbpr\"; };",
     "01=80 82/06=02 88=10 00=e0 02/20=20"},
    {"adv7343", "pixel_bus = \"s\"; composite_dacs = \"4-6\"; defaults = { output = \"ypbpr\"; };",
     "01=00 82=c9 00=1c"},
};

START_TEST(an_adv734x_board_gets_its_picture_from_keys_alone) {
    char keys[256];

    snprintf(keys, sizeof(keys), "bring_up = true; %s", adv734x_boards[_i].keys);
    start(adv734x_boards[_i].chip, keys, NULL);
    assert_registers(adv734x_boards[_i].registers);
    ck_assert_str_ne(rig.status.values.of[PROCAMP_OUTPUT].choice, "custom");
}
END_TEST

START_TEST(the_dacs_count_after_a_script_too) {
    start("adv7343", "composite_dacs = \"1-3\";", "00=1c 82=cb");
    ck_assert_str_eq(rig.status.values.of[PROCAMP_OUTPUT].choice, "cvbs+s-video");
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT, "s-video"), 0);
    assert_registers("00=0c 82=cb");
}
END_TEST

START_TEST(an_adv7184_starts_on_composite) {
    start("adv7188", "bring_up = true; defaults = { input = \"cvbs-2\"; };", NULL);
    ck_assert_str_eq(rig_writes_without_pages(),
                     "0f=80 00=01 17=41 1d=47 19=fa 31=02 3a=17 3b=71 3d=a2 3e=6a 3f=a0 f3=01 f9=03 "
                     "8052=46 8054=00 807f=ff 8081=30 8090=c9 8091=40 8092=3c 8093=ca 8094=d5 80b1=ff "
                     "80b6=08 80c0=9a 80cf=50 80d0=4e 80d1=b9 80d6=dd 80d7=e2 80e5=51");
    assert_registers("0e=00");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    add_table_test(tests, a_mipi_part_starts_and_its_transmitter_comes_last, mipi_parts);
    tcase_add_test(tests, only_some_parts_deinterlace_and_every_decoder_has_gains);
    tcase_add_test(tests, a_mipi_part_starts_with_its_deinterlacer);
    tcase_add_test(tests, the_transmitter_rests_while_the_deinterlacer_changes);
    tcase_add_test(tests, a_parallel_part_needs_only_the_deinterlacers_writes);
    tcase_add_test(tests, deinterlacing_does_not_wake_the_chip);
    tcase_add_test(tests, a_scripts_deinterlacer_is_shown_and_comes_back);
    tcase_add_test(tests, the_deinterlacer_is_a_kernel_drivers);
    add_table_test(tests, each_part_starts_with_its_own_timing, first_timings);
    tcase_add_loop_test(tests, manual_takes_the_gain_in_use_and_loads_it_first, 0,
                        2 * (int)ELEMENTSOF(gain_boards));
    tcase_add_loop_test(tests, the_check_does_not_fight_the_gain_in_use, 0, 2 * (int)ELEMENTSOF(gain_boards));
    tcase_add_test(tests, manual_gain_that_nobody_has_set_is_1);
    tcase_add_test(tests, a_scripts_gain_comes_back);
    add_table_test(tests, an_idle_decoder_costs_no_more_than_before, idle_boards);
    add_table_test(tests, an_adv734x_board_gets_its_picture_from_keys_alone, adv734x_boards);
    tcase_add_test(tests, the_dacs_count_after_a_script_too);
    tcase_add_test(tests, an_adv7184_starts_on_composite);
}
