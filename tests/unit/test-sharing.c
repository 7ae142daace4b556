/* SPDX-License-Identifier: MIT */
/* A chip beside a model of its kernel driver, in virtual time. scripts/test-vm has the real drivers. */
#include <errno.h>

#include "kernel-driver.h"
#include "rig.h"
#include "text.h"
#include "unit.h"

#define assert_choice(values, setting, name) ck_assert_str_eq(rig.status.values.of[setting].choice, name)

static void start_beside_driver(const char *keys, const char *script) {
    rig_up("adv7282", keys, script);
    kernel_bind();
    rig_writes();
    rig_run(SEC);
    ck_assert(rig.status.online);
    ck_assert_str_eq(rig.status.kernel_driver, "adv7180");
}

static const struct {
    unsigned setting;
    double number;
    uint32_t id;
    int64_t *cache, value;
    const char *registers;
} numbers[] = {
    {PROCAMP_HUE, 45, V4L2_CID_HUE, &kernel.hue, 64, "0b=c0"},
    {PROCAMP_HUE, 90, V4L2_CID_HUE, &kernel.hue, 128, "0b=80"},
    {PROCAMP_HUE, -45, V4L2_CID_HUE, &kernel.hue, -64, "0b=40"},
    {PROCAMP_BRIGHTNESS, -30, V4L2_CID_BRIGHTNESS, &kernel.brightness, -128, "0a=80"},
    {PROCAMP_LUMA_SCALE, 1.5, V4L2_CID_CONTRAST, &kernel.contrast, 192, "08=c0"},
    {PROCAMP_SATURATION, 0.5, V4L2_CID_SATURATION, &kernel.saturation, 64, "e3=40 e4=40"},
};

START_TEST(a_set_goes_through_v4l2) {
    start_beside_driver("", NULL);
    rig_writes();
    ck_assert_int_eq(rig_set(numbers[_i].setting, numbers[_i].number), 0);
    ck_assert_int_eq(*numbers[_i].cache, numbers[_i].value);
    ck_assert_str_eq(rig_writes(), numbers[_i].registers);
}
END_TEST

START_TEST(a_change_in_v4l2_is_shown_and_saved) {
    unsigned stored = numbers[_i].setting == PROCAMP_SATURATION ? PROCAMP_CR_SCALE : numbers[_i].setting;

    start_beside_driver("defaults = { hue = 9; brightness = 3; saturation = 1.2; };", NULL);
    kernel_set(numbers[_i].id, numbers[_i].value);
    rig_writes();
    rig_run(200 * MSEC);
    ck_assert_double_eq(rig.status.values.of[numbers[_i].setting].number, numbers[_i].number);
    ck_assert_double_eq(rig.status.saved.of[stored].number, numbers[_i].number);
    rig_run(10 * SEC);
    ck_assert_str_eq(rig_writes(), "");
}
END_TEST

START_TEST(v4l2_gets_the_base_back_at_an_unset) {
    start_beside_driver("", NULL);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 45), 0);
    rig_unset(PROCAMP_HUE);
    rig_run(3 * SEC);
    assert_registers("0b=00");
    ck_assert_int_eq(kernel.hue, 0);
    ck_assert(!values_have(&rig.status.saved, PROCAMP_HUE));
}
END_TEST

static const uint16_t resting_places[] = {0x0007, 0x204b, 0x40e0, 0x80d9};

START_TEST(the_drivers_page_stays_selected) {
    start_beside_driver("defaults = { input = \"cvbs-2\"; adaptive_contrast = 1.0; };", NULL);
    kernel_write(resting_places[_i], 0);
    turn(SIM_STRAY_WRITES, 0);
    ck_assert_int_eq(rig_set(PROCAMP_CB_OFFSET, 156), 0);
    ck_assert_int_eq(rig_set(PROCAMP_ADAPTIVE_CONTRAST, 10.0 / 31), 0);
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT, "differential-1-2"), 0);
    assert_registers("e1=c0 4083/1f=0a 00/1f=0e 80b6=08");
    ck_assert_uint_eq(peek(0x0e), kernel.page);

    rig_run(3 * SEC);
    rig_writes();
    rig_run(30 * SEC);
    ck_assert_str_eq(rig_writes(), "");
    ck_assert_int_eq(knob(SIM_STRAY_WRITES), 0);
}
END_TEST

START_TEST(the_page_comes_back_whichever_transfer_fails) {
    start_beside_driver("", NULL);
    kernel_write(0x40e0, 0);
    rig_run(3 * SEC);
    turn(SIM_PASS_NEXT, _i);
    turn(SIM_FAIL_NEXT, 12);
    rig_set(PROCAMP_CB_OFFSET, 156);
    rig_run(10 * SEC);
    ck_assert(rig.status.online);
    ck_assert_uint_eq(peek(0x0e), 0x40);
}
END_TEST

static void overwrite_as_capture_starts(void) {
    kernel_write(0xe3, (uint8_t)kernel.saturation);
    kernel_write(0xe4, (uint8_t)kernel.saturation);
}

static void start_capture_and_lock(void) {
    overwrite_as_capture_starts();
    kernel_write(0x204b, 0);
}

static void route_another_input(void) {
    kernel_write(0x00, 0x00);
    kernel_write(0x80c0, 0x00);
}

static void (*const losses[])(void) = {kernel_bind, kernel_resume, overwrite_as_capture_starts,
                                       start_capture_and_lock, route_another_input};

START_TEST(settings_come_back_within_2_s) {
    start_beside_driver("defaults = { hue = 45; cb_scale = 0.5; cr_scale = 1.0; adaptive_contrast = 1.0; "
                        "input = \"cvbs-2\"; input_standard = \"pal\"; };",
                        NULL);
    for (uint64_t phase = 0; phase < 1300 * MSEC; phase += 70 * MSEC) {
        rig_run(3 * SEC + phase);
        kernel_write(0x07, peek(0x07));
        rig_run(2 * SEC);
        losses[_i]();
        rig_run(2 * SEC);
        assert_registers("0b=c0 e3=40 e4=80 4083/1f=1f 4080/80=80 00/1f=01 02=84");
        ck_assert_int_eq(kernel.hue, 64);
        ck_assert_int_eq(kernel.standard, V4L2_STD_PAL);
    }
    ck_assert(!values_have(&rig.status.saved, PROCAMP_HUE));
}
END_TEST

START_TEST(a_sub_map_comes_back_after_a_resume) {
    start_beside_driver("defaults = { adaptive_contrast = 1.0; };", NULL);
    kernel_resume();
    rig_run(2 * SEC);
    assert_registers("4083/1f=1f 4080/80=80");
}
END_TEST

static const struct {
    const char *ours;
    v4l2_std_id set;
    const char *shown, *registers;
} standards[] = {
    {"ntsc", V4L2_STD_PAL_B, "pal", "02=84"},
    {"pal", V4L2_STD_SECAM, "secam", "02=e4"},
    {"auto", V4L2_STD_NTSC, "ntsc", "02=54"},
    {"pal", V4L2_STD_PAL_N, "custom", "02=94"},
};

START_TEST(an_applications_standard_is_accepted) {
    start_beside_driver("defaults = { input_standard = \"ntsc-j\"; };", NULL);
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, standards[_i].ours), 0);
    kernel_set(SUBDEV_STANDARD, (int64_t)standards[_i].set);
    rig_run(10 * SEC);
    assert_choice(values, PROCAMP_INPUT_STANDARD, standards[_i].shown);
    assert_registers(standards[_i].registers);
    ck_assert_int_eq(kernel.standard, (int64_t)standards[_i].set);
}
END_TEST

START_TEST(a_query_of_the_standard_is_not_disturbed) {
    start_beside_driver("defaults = { input_standard = \"pal\"; };", NULL);
    for (int i = 0; i < 40; i++) {
        kernel_write(0x02, 0x04);
        rig_run(100 * MSEC);
        assert_registers("02=04");
        kernel_write(0x02, 0x84);
        rig_run(430 * MSEC);
    }
}
END_TEST

START_TEST(a_set_is_written_although_the_loss_was_out_of_sight) {
    start_beside_driver("defaults = { input = \"cvbs-2\"; };", NULL);
    for (int i = 0; i < 2; i++) {
        route_another_input();
        rig_run(3 * SEC);
    }
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT, "cvbs-2"), 0);
    assert_registers("00/1f=01");
}
END_TEST

START_TEST(a_pattern_that_nobody_set_outlives_being_forced) {
    start_beside_driver("", NULL);
    kernel_write(0x14, 0x11);
    rig_run(2 * SEC);
    ck_assert_int_eq(rig_choose(PROCAMP_FREE_RUN_MODE, "force"), 0);
    ck_assert_int_eq(rig_choose(PROCAMP_FREE_RUN_MODE, "auto"), 0);
    assert_registers("14=11 0c/03=02");
}
END_TEST

START_TEST(a_forced_pattern_is_the_test_pattern) {
    start_beside_driver("defaults = { free_run_pattern = \"box\"; };", NULL);
    ck_assert_int_eq(rig_choose(PROCAMP_FREE_RUN_MODE, "force"), 0);
    ck_assert_int_eq(kernel.pattern, 3);
    assert_registers("14=15 0c/01=01");

    kernel_set(V4L2_CID_TEST_PATTERN, 4);
    rig_run(5 * SEC);
    assert_choice(values, PROCAMP_FREE_RUN_MODE, "auto");
    assert_registers("0c/01=00");
}
END_TEST

START_TEST(power_is_left_to_the_driver) {
    Request request = {.kind = REQUEST_SET, .changes.of[PROCAMP_SLEEP] = value_of_switch(false)};

    start_beside_driver("defaults = { sleep = false; };", NULL);
    kernel_write(0x0f, 0x24);
    rig_call_all(&request, 1);
    ck_assert_int_eq(request.result, -ENOTSUP);
    assert_contains(request.error.text, "adv7180");
    rig_run(10 * SEC);
    assert_registers("0f=24");
    ck_assert_str_eq(rig.status.warnings, "");
}
END_TEST

START_TEST(i2c_serves_until_the_node_can_be_opened) {
    rig_up("adv7282", "", NULL);
    kernel_bind();
    kernel.node_error = -ENOENT;
    rig_run(5 * SEC);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 45), 0);
    assert_registers("0b=c0");
    ck_assert_str_eq(rig.status.warnings, "");

    kernel.node_error = -EACCES;
    rig_run(5 * SEC);
    assert_contains(rig.status.warnings, "Cannot open");

    kernel.node_error = 0;
    rig_run(200 * MSEC);
    ck_assert_int_eq(kernel.hue, 64);
    ck_assert_str_eq(rig.status.warnings, "");
}
END_TEST

START_TEST(the_chip_is_started_only_without_the_driver) {
    start_beside_driver("bring_up = true;", "40 3A 17\n");
    rig_run(10 * SEC);
    ck_assert_str_eq(rig_writes_without_pages(), "");
    assert_contains(rig.status.warnings, "init_script is not run");

    kernel_unbind();
    rig_run(2 * SEC);
    ck_assert_str_eq(rig.status.kernel_driver, "");
    ck_assert_int_eq(knob(SIM_SOFTWARE_RESETS), 1);
    assert_registers("3a=17");
}
END_TEST

START_TEST(a_forced_script_runs_once_for_each_binding_without_its_reset) {
    start_beside_driver("force = true;", "40 0F 80\n40 3A 17\n");
    ck_assert_str_eq(rig_writes_without_pages(), "3a=17");
    kernel_resume();
    rig_restart(&(Values){0});
    rig_writes();
    rig_run(5 * SEC);
    ck_assert_str_eq(rig_writes_without_pages(), "");

    kernel_bind();
    rig_writes();
    rig_run(2 * SEC);
    ck_assert_str_eq(rig_writes_without_pages(), "3a=17");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    add_table_test(tests, a_set_goes_through_v4l2, numbers);
    add_table_test(tests, a_change_in_v4l2_is_shown_and_saved, numbers);
    tcase_add_test(tests, v4l2_gets_the_base_back_at_an_unset);
    add_table_test(tests, the_drivers_page_stays_selected, resting_places);
    tcase_add_loop_test(tests, the_page_comes_back_whichever_transfer_fails, 0, 8);
    add_table_test(tests, settings_come_back_within_2_s, losses);
    tcase_add_test(tests, a_sub_map_comes_back_after_a_resume);
    add_table_test(tests, an_applications_standard_is_accepted, standards);
    tcase_add_test(tests, a_query_of_the_standard_is_not_disturbed);
    tcase_add_test(tests, a_set_is_written_although_the_loss_was_out_of_sight);
    tcase_add_test(tests, a_pattern_that_nobody_set_outlives_being_forced);
    tcase_add_test(tests, a_forced_pattern_is_the_test_pattern);
    tcase_add_test(tests, power_is_left_to_the_driver);
    tcase_add_test(tests, i2c_serves_until_the_node_can_be_opened);
    tcase_add_test(tests, the_chip_is_started_only_without_the_driver);
    tcase_add_test(tests, a_forced_script_runs_once_for_each_binding_without_its_reset);
}
