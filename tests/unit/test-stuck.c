/* SPDX-License-Identifier: MIT */
/* Registers that do not keep what is written to them. */
#include "boards.h"
#include "unit.h"

START_TEST(a_stuck_register_is_a_warning_that_names_its_setting) {
    board_start("adv7393", _i ? "bring_up = true;" : "", NULL);
    turn(SIM_STUCK_REGISTER, 0xa0);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 4), 0);
    rig_run(3 * SEC);
    ck_assert(rig.status.online);
    assert_contains(rig.status.warnings, "Hue is not in force, because register 0xa0");

    ck_assert_int_eq(rig_set(PROCAMP_BRIGHTNESS, 5), 0);
    rig_restart_daemon();
    rig_run(60 * SEC);
    assert_registers("a1=0a a4=00");
    ck_assert(rig.status.online);
    ck_assert_ptr_null(strstr(rig.status.warnings, "Brightness"));
    assert_contains(rig.status.warnings, "Hue is not in force");
    ck_assert_uint_eq(statistics()->resets + statistics()->repairs, 0);

    rig_unset(PROCAMP_HUE);
    rig_run(2 * SEC);
    ck_assert_ptr_null(strstr(rig.status.warnings, "Hue"));
    assert_registers("87=08");
}
END_TEST

START_TEST(a_register_that_comes_free_gets_its_value) {
    board_start("adv7393", "bring_up = true;", NULL);
    turn(SIM_STUCK_REGISTER, 0x8d);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "pal"), 0);
    rig_run(3 * SEC);
    assert_contains(rig.status.warnings, "OutputStandard is not in force");
    turn(SIM_STUCK_REGISTER, 0);
    rig_run(3 * SEC);
    ck_assert_str_eq(rig.status.warnings, "");
    ck_assert_int_eq(knob(SIM_SUBCARRIER), 0x2a098acb);
}
END_TEST

static const struct {
    uint16_t reg;
    const char *warning, *mended;
} stuck_beneath[] = {
    {0x9d, "LumaScale is wrong, because register 0x9d", "9d=80 9e=99 87=03"},
    {0x87, "Hue is wrong, because register 0x87", "87=03"},
};

START_TEST(a_stuck_register_that_no_setting_claims_is_warned_of_and_mended) {
    board_start("adv7393", _i % 2 ? "bring_up = true;" : "", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 10), 0);
    if (_i < 2)
        turn(SIM_STUCK_REGISTER, stuck_beneath[0].reg);
    ck_assert_int_eq(rig_set(PROCAMP_SATURATION, 1.2), 0);
    turn(SIM_STUCK_REGISTER, stuck_beneath[_i / 2].reg);
    rig_unset(PROCAMP_HUE);
    for (int i = 0; i < 2; i++) {
        rig_run(10 * SEC);
        assert_contains(rig.status.warnings, stuck_beneath[_i / 2].warning);
        rig_restart_daemon();
    }
    turn(SIM_STUCK_REGISTER, 0);
    rig_run(3 * SEC);
    assert_registers(stuck_beneath[_i / 2].mended);
    ck_assert_ptr_null(strstr(rig.status.warnings, "does not keep"));
}
END_TEST

START_TEST(a_stuck_register_of_the_start_up_is_a_warning_too) {
    rig_up("adv7280", "bring_up = true;", NULL);
    turn(SIM_STUCK_REGISTER, 0x03);
    rig_run(10 * SEC);
    rig_restart_daemon();
    ck_assert(rig.status.online);
    assert_contains(rig.status.warnings, "Register 0x03 does not keep the value that the start-up gave it");
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 1);
    sim_chip_power_cycle(rig.chip);
    rig_run(2 * SEC);
    assert_registers("04=17");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    tcase_add_loop_test(tests, a_stuck_register_that_no_setting_claims_is_warned_of_and_mended, 0, 4);
    tcase_add_loop_test(tests, a_stuck_register_is_a_warning_that_names_its_setting, 0, 2);
    tcase_add_test(tests, a_register_that_comes_free_gets_its_value);
    tcase_add_test(tests, a_stuck_register_of_the_start_up_is_a_warning_too);
}
