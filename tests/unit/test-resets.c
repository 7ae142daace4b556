/* SPDX-License-Identifier: MIT */
/* What counts as a reset, what does not, and start-ups that have to run over and over. */
#include "rig.h"
#include "unit.h"

#define ADV7180_SCRIPT "40 00 00\n40 17 41\n40 31 02\n40 3A 17\n40 4D CF\n"
#define ADV7280_SCRIPT "40 0F 00\n40 00 01\n40 03 0C\n40 17 41\n"
#define MIPI_SCRIPT "40 03 4E\n40 0F 00\n40 FD 84\n84 55 80\n40 FE 88\n88 DE 02\n88 0F 80\n56 00 1C\n"

/* `first` is the script's first write, by which a second run shows. */
static const struct {
    const char *chip, *keys, *script, *first;
    uint16_t reg;
    uint8_t value;
} ordinary_events[] = {
    /* Another program changes a filter, even to its reset value. */
    {"adv7180", "", ADV7180_SCRIPT, "00=00", 0x17, 0x42},
    {"adv7180", "", ADV7180_SCRIPT, "00=00", 0x17, 0x01},
    {"adv7180", "", ADV7180_SCRIPT, "00=00", 0x4d, 0xef},
    {"adv7180", "", "40 17 41\n", "17=41", 0x17, 0x42},
    {"adv7180", "defaults = { hue = 9; };", "40 17 41\n", "17=41", 0x17, 0x01},
    {"adv7184", "", "40 17 41\n40 3A 10\n40 3D A2\n", "17=41", 0x17, 0x01},
    {"adv7180-40", "bring_up = true;", NULL, "0f=80", 0x52, 0x0b},
    /* No datasheet gives these registers' reset values, but they were read before the start-up. */
    {"adv7184", "", "40 00 00\n40 07 7F\n40 52 0D\n", "00=00", 0x52, 0x3e},
    {"adv7184", "", "40 03 0C\n40 17 41\n", "03=0c", 0x17, 0x02},
    /* It is powered down on purpose. */
    {"adv7280", "", ADV7280_SCRIPT, "0f=00", 0x0f, 0x24},
    {"adv7280", "", ADV7280_SCRIPT, "0f=00", 0x0f, 0x20},
    {"adv7280", "", "40 0F 00\n", "0f=00", 0x0f, 0x24},
    {"adv7182", "", "40 0F 00\n40 00 01\n", "0f=00", 0x0f, 0x24},
    {"adv7282", "bring_up = true;", NULL, "0f=80", 0x0f, 0x24},
    /* The standard changes, so that a brightness must be clamped. */
    {"adv7393", "defaults = { brightness = 20; };", "54 80 10\n", "80=10", 0x80, 0x11},
    {"adv7393", "defaults = { brightness = 20; };", "54 00 1C\n54 82 CB\n", "00=1c", 0x80, 0x11},
    {"adv7320", "defaults = { brightness = 20; };", "D4 40 10\n", "40=10", 0x40, 0x11},
    {"adv7393", "defaults = { brightness = 20; }; bring_up = true;", NULL, "17=02", 0x80, 0x11},
};

START_TEST(an_ordinary_event_reruns_nothing_but_a_reset_does) {
    const char *first = ordinary_events[_i].first;

    rig_up(ordinary_events[_i].chip, ordinary_events[_i].keys, ordinary_events[_i].script);
    rig_run(3 * SEC);
    ck_assert_ptr_nonnull(strstr(rig_writes(), first));

    poke(ordinary_events[_i].reg, ordinary_events[_i].value);
    rig_run(20 * SEC);
    ck_assert_ptr_null(strstr(rig_writes(), first));
    ck_assert_uint_eq(peek(ordinary_events[_i].reg), ordinary_events[_i].value);

    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    ck_assert_ptr_nonnull(strstr(rig_writes(), first));
}
END_TEST

static unsigned runs;

static void reset_whenever_started(void) {
    if (peek(0x00) != 0x1c || !rig.status.online || clock_now() % (700 * MSEC) > 20 * MSEC)
        return;
    runs++;
    sim_chip_power_cycle(rig.chip);
}

START_TEST(a_start_up_that_runs_over_and_over_backs_off_and_warns) {
    rig_up("adv7393", "", "54 00 1C\n54 82 CB\n");
    rig.after_step = reset_whenever_started;
    rig_run(600 * SEC);
    ck_assert_uint_ge(runs, 10);
    ck_assert_uint_le(runs, 25);
    assert_contains(rig.status.warnings, "reset again and again");

    rig.after_step = NULL;
    rig_run(70 * SEC);
    ck_assert_uint_eq(peek(0x00), 0x1c);
    ck_assert_str_eq(rig.status.warnings, "");
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    ck_assert_uint_eq(peek(0x00), 0x1c);
}
END_TEST

START_TEST(the_chips_further_addresses_are_written_again_after_a_reset) {
    rig_up("adv7280-m", "", MIPI_SCRIPT);
    for (int i = 0; i < 2; i++) {
        rig_run(2 * SEC);
        /* On those maps, 0x0F bit 7 is no reset. */
        ck_assert_ptr_nonnull(strstr(rig_writes(), "0f=00 fd=84 c055=80 fe=88 e0de=02 e00f=80"));
        ck_assert_uint_eq(peek(0xe0de), 0x02);
        ck_assert_str_eq(rig.status.warnings, "");
        sim_chip_power_cycle(rig.chip);
    }
}
END_TEST

START_TEST(a_map_that_the_part_lacks_is_skipped_with_a_warning) {
    rig_up("adv7280", "", "40 0F 80\n40 00 01\n40 FE 88\n88 DE 02\n40 17 41\n");
    turn(SIM_STUCK_REGISTER, 0xfe);
    rig_run(20 * SEC);
    ck_assert(rig.status.online);
    assert_registers("00=01 17=41");
    assert_contains(rig.status.warnings, "does not answer at 0x44");
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    add_table_test(tests, an_ordinary_event_reruns_nothing_but_a_reset_does, ordinary_events);
    tcase_add_test(tests, a_start_up_that_runs_over_and_over_backs_off_and_warns);
    tcase_add_test(tests, a_map_that_the_part_lacks_is_skipped_with_a_warning);
    tcase_add_test(tests, the_chips_further_addresses_are_written_again_after_a_reset);
}
