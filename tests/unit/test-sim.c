/* SPDX-License-Identifier: MIT */
/* The simulated chips themselves: a count that stays 0 in other tests proves something only if it can rise.
 */
#include "rig.h"
#include "sim/sim-map.h"
#include "unit.h"

static void send(const char *writes) {
    for (char *end; *writes; writes = end) {
        uint16_t reg = (uint16_t)strtoul(writes, &end, 16);
        uint8_t value = (uint8_t)strtoul(end + 1, &end, 16);

        sim_chip_write(rig.chip, reg, &value, 1);
    }
}

static const struct {
    const char *chip, *writes;
    SimKnob knob;
    int64_t value;
} counts[] = {
    {"adv7393", "8c=cb 8d=8a 8e=09 8f=2a", SIM_SUBCARRIER, 0x2a098acb},
    {"adv7393", "8c=cb 8d=8a 8e=09 8f=2a 80=11", SIM_GLITCHES, 0},
    {"adv7393", "8c=e3 8d=ef 8e=e6", SIM_SUBCARRIER, 0x21f07c1f},
    {"adv7393", "8c=e3 8d=ef 8e=e6 80=12", SIM_GLITCHES, 1},
    {"adv7393", "8f=2a", SIM_GLITCHES, 1},
    {"adv7393", "87=20 8c=cb 8d=8a 8e=09 8f=2a", SIM_GLITCHES, 4},
    {"adv7393", "87=20 8c=cb 8d=8a 8e=09 8f=2a", SIM_SUBCARRIER, 0x21f07c1f},
    {"adv7280", "0e=80 9c=00 9c=ff 9c=ff", SIM_CLAMP_RESETS, 1},
    {"adv7280", "9c=00 9c=ff", SIM_CLAMP_RESETS, 0},
    {"adv7280", "0e=40 80=80 0e=80 80=80", SIM_STRAY_WRITES, 1},
    {"adv7280", "0e=20 0a=10", SIM_STRAY_WRITES, 1},
    {"adv7180", "0e=20 0a=10", SIM_STRAY_WRITES, 0},
};

START_TEST(counts_what_it_sees) {
    rig_up(counts[_i].chip, "", NULL);
    send(counts[_i].writes);
    ck_assert_int_eq(knob(counts[_i].knob), counts[_i].value);
}
END_TEST

START_TEST(a_sub_map_is_separate_and_is_reset_too) {
    rig_up("adv7280", "", NULL);
    send("0e=40 83=1f");
    ck_assert_str_eq(rig_writes(), "0e=40 4083=1f");
    assert_registers("83=00 4083=1f 8083=00");
    send("0e=00 0f=80");
    assert_registers("4083=0d");
}
END_TEST

START_TEST(a_decoder_locks_only_when_awake_and_to_its_standard) {
    rig_up("adv7280", "", NULL);
    turn(SIM_INPUT, 4);
    assert_registers("10/01=00");
    send("0f=00 13=00");
    assert_registers("10=47 13=e5"); /* nobody has read the latch of the lost lock yet */
    send("02=54");
    assert_registers("10/01=00 13/10=10");
}
END_TEST

START_TEST(a_sleeping_encoder_counts_no_fields) {
    rig_up("adv7393", "", NULL);
    send("00=13");
    clock_sleep_until(clock_now() + SEC);
    ck_assert_int_eq(knob(SIM_FIELD), 0);
}
END_TEST

START_TEST(a_file_may_be_reopened_under_a_more_exact_name) {
    SimChip *same;
    char path[300];
    Error error;

    rig_up("adv7180", "", NULL);
    snprintf(path, sizeof(path), "%s/chip", rig.dir);
    ck_assert_int_lt(sim_chip_open(path, "adv7182", &same, &error), 0);
    ck_assert_int_eq(sim_chip_open(path, "adv7180-40", &same, &error), 0);
    sim_chip_free(same);
    ck_assert(sim_name_covers("adv7281-m", "adv7281a-m"));
    ck_assert(!sim_name_covers("adv7281-m", "adv7281-ma"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    add_table_test(tests, counts_what_it_sees, counts);
    tcase_add_test(tests, a_sub_map_is_separate_and_is_reset_too);
    tcase_add_test(tests, a_decoder_locks_only_when_awake_and_to_its_standard);
    tcase_add_test(tests, a_sleeping_encoder_counts_no_fields);
    tcase_add_test(tests, a_file_may_be_reopened_under_a_more_exact_name);
}
