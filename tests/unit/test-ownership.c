/* SPDX-License-Identifier: MIT */
/* Beside a model of the kernel driver: no register changes a saved setting, and each is in force or warned
 * of. */
#include <errno.h>

#include "kernel-driver.h"
#include "rig.h"
#include "unit.h"

#define assert_choice(values, setting, name) ck_assert_str_eq(rig.status.values.of[setting].choice, name)

typedef enum Node {
    WRITABLE,
    READ_ONLY,
    NO_NODE,
    NODE_COUNT,
} Node;

static Node node;
static bool is_newest;

static void bind_driver(void) {
    kernel_bind();
    kernel.node_is_read_only = node == READ_ONLY;
    kernel.node_error = node == NO_NODE ? -ENOENT : 0;
    kernel.is_newest = is_newest;
}

static void start_decoder(Node kind, const char *standard) {
    node = kind;
    rig_up("adv7282", "", NULL);
    bind_driver();
    rig_run(SEC);
    if (standard)
        ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, standard), 0);
}

static const struct {
    const char *name, *registers;
} standards[] = {{"pal", "02=84"}, {"auto", "02=04"}, {"ntsc-j", "02=44"}};

static const struct {
    void (*happen)(void);
    bool restores_without_node;
} events[] = {
    {kernel_start_capture}, {kernel_resume, true},  {kernel_query_standard},
    {bind_driver, true},    {kernel_start_capture}, {kernel_start_capture},
};

START_TEST(no_register_changes_a_saved_setting) {
    const char *name = standards[_i / 2 / NODE_COUNT].name,
               *registers = standards[_i / 2 / NODE_COUNT].registers;

    is_newest = _i % 2;
    start_decoder(_i / 2 % NODE_COUNT, name);
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT, "cvbs-2"), 0);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 45), 0);
    for (size_t i = 0; i < ELEMENTSOF(events); i++) {
        bool is_warned_of;

        events[i].happen();
        rig_run(2 * SEC);
        assert_choice(saved, PROCAMP_INPUT_STANDARD, name);
        assert_choice(saved, PROCAMP_INPUT, "cvbs-2");
        ck_assert_double_eq(rig.status.saved.of[PROCAMP_HUE].number, 45);
        assert_registers("00/1f=01 0b=c0");

        is_warned_of = strstr(rig.status.warnings, "InputStandard is not in force");
        ck_assert(is_warned_of != rig_holds_at(0, registers));
        if (node != NO_NODE || events[i].restores_without_node)
            assert_registers(registers);
    }
}
END_TEST

START_TEST(a_read_only_node_is_warned_of_until_v4l2_agrees) {
    start_decoder(READ_ONLY, "pal");
    assert_contains(rig.status.warnings, "V4L2 expects 525 lines, but InputStandard pal has 625");
    assert_contains(rig.status.warnings, ": v4l2-ctl --set-standard pal");
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, "pal-m"), 0);
    ck_assert_str_eq(rig.status.warnings, "");

    kernel_set(SUBDEV_STANDARD, V4L2_STD_SECAM);
    rig_run(2 * SEC);
    assert_choice(saved, PROCAMP_INPUT_STANDARD, "secam");
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, "ntsc-j"), 0);
    assert_contains(rig.status.warnings, "V4L2 expects 625 lines");

    kernel_set(SUBDEV_STANDARD, V4L2_STD_NTSC_M_JP);
    rig_run(2 * SEC);
    ck_assert_str_eq(rig.status.warnings, "");
    assert_registers("02=44");
}
END_TEST

START_TEST(autodetection_is_warned_of_when_it_finds_another_frame_size) {
    start_decoder(WRITABLE, "auto");
    turn(SIM_INPUT, 0);
    rig_run(SEC);
    ck_assert_str_eq(rig.status.warnings, "");
    turn(SIM_INPUT, 4);
    rig_run(SEC);
    assert_contains(rig.status.warnings, "InputStandard auto has found 625");
    assert_contains(rig.status.warnings, ": v4l2-ctl -d /dev/v4l-subdev3 --set-standard pal");
}
END_TEST

START_TEST(without_a_node_the_standard_is_shown_as_found) {
    is_newest = true;
    start_decoder(NO_NODE, "pal");
    kernel_start_capture();
    ck_assert_int_eq(rig_fade(PROCAMP_HUE, 20, 4 * SEC), 0);
    rig_run(10 * SEC);
    assert_registers("02=54");
    assert_choice(values, PROCAMP_INPUT_STANDARD, "ntsc");
    assert_contains(rig.status.warnings, "has written ntsc in place of pal");
    assert_contains(rig.status.warnings, ": procampctl -d tv set input-standard pal");

    if (_i == 0)
        rig_restart(&rig.status.saved);
    else if (_i == 1)
        kernel.node_error = 0;
    else if (_i == 2)
        rig_call_all(&(Request){.kind = REQUEST_REAPPLY}, 1);
    else
        ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, "pal"), 0);
    rig_run(SEC);
    assert_registers("02=84");
    ck_assert_str_eq(rig.status.warnings, "");
}
END_TEST

START_TEST(a_set_is_written_although_no_check_has_seen_the_loss) {
    start_decoder(NO_NODE, "pal");
    kernel_query_standard();
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, "pal"), 0);
    assert_registers("02=84");
}
END_TEST

START_TEST(a_set_of_something_else_leaves_the_drivers_standard) {
    start_decoder(NO_NODE, "pal");
    kernel_query_standard();
    kernel_write(0x40e0, 0);
    rig_run((uint64_t)_i * 100 * MSEC);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 45), 0);
    rig_run(3 * SEC);
    assert_registers("02=04");
}
END_TEST

START_TEST(an_encoders_standard_is_written_at_a_bind_and_then_shown_as_found) {
    static const char ntsc[] = "80=10 82=cb 8c=1f 8d=7c 8e=f0 8f=21";

    rig_up("adv7393", "", NULL);
    rig_poke("00=12 82=cb");
    turn(SIM_BINDING, 1);
    ck_assert_int_eq(rig_choose(PROCAMP_OUTPUT_STANDARD, "pal"), 0);
    turn(SIM_BINDING, 2);
    rig_poke(ntsc);
    rig_run(2 * SEC);
    assert_registers("80/03=01");

    /* The fade has procamp write on every field. */
    rig_fade(PROCAMP_HUE, 20, 6 * SEC);
    rig_poke(ntsc);
    rig_run(10 * SEC);
    assert_registers(ntsc);
    assert_choice(values, PROCAMP_OUTPUT_STANDARD, "ntsc");
    assert_choice(saved, PROCAMP_OUTPUT_STANDARD, "pal");
    assert_contains(rig.status.warnings, "OutputStandard is not in force");

    virtual_time_suspended += 60 * SEC;
    rig_run(2 * SEC);
    assert_registers("80/03=01 8f=2a");
    ck_assert_str_eq(rig.status.warnings, "");
}
END_TEST

START_TEST(an_input_that_dbg_input_undoes_is_restored_and_warned_of) {
    is_newest = _i;
    start_decoder(WRITABLE, NULL);
    kernel.debug_input = 0;
    rig_run(2 * SEC);
    ck_assert_str_eq(rig.status.warnings, "");

    ck_assert_int_eq(rig_choose(PROCAMP_INPUT, "s-video-1-2"), 0);
    assert_contains(rig.status.warnings, ": echo 8 | sudo tee /sys/module/adv7180/parameters/dbg_input");
    kernel_start_capture();
    rig_run(2 * SEC);
    assert_registers("00/1f=08");

    kernel.debug_input = 8;
    rig_run(2 * SEC);
    ck_assert_str_eq(rig.status.warnings, "");
}
END_TEST

START_TEST(a_set_of_ours_that_fails_in_the_driver_is_not_an_applications) {
    start_decoder(WRITABLE, "pal");
    kernel.fails_next_set = true;
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, "secam"), -EIO);
    rig_run(3 * SEC);
    assert_choice(saved, PROCAMP_INPUT_STANDARD, "pal");
    ck_assert_int_eq(kernel.standard, V4L2_STD_PAL);
}
END_TEST

START_TEST(what_v4l2_was_told_while_the_node_was_shut_does_not_undo_a_later_set) {
    start_decoder(WRITABLE, "pal");
    kernel.node_error = -EACCES;
    kernel_set(SUBDEV_STANDARD, V4L2_STD_NTSC);
    rig_run(3 * SEC);
    ck_assert_int_eq(rig_choose(PROCAMP_INPUT_STANDARD, "secam"), 0);
    kernel.node_error = 0;
    rig_run(3 * SEC);
    assert_choice(saved, PROCAMP_INPUT_STANDARD, "secam");
    ck_assert_int_eq(kernel.standard, V4L2_STD_SECAM);
}
END_TEST

START_TEST(an_unset_that_v4l2_refuses_is_warned_of) {
    start_decoder(READ_ONLY, "pal");
    kernel_set(SUBDEV_STANDARD, V4L2_STD_PAL);
    rig_run(2 * SEC);
    rig_unset(PROCAMP_INPUT_STANDARD);
    rig_run(3 * SEC);
    assert_registers("02=54");
    assert_contains(rig.status.warnings, "V4L2 expects 625 lines");
}
END_TEST

START_TEST(a_failed_set_of_something_else_leaves_the_drivers_standard) {
    start_decoder(NO_NODE, "pal");
    kernel_set(SUBDEV_STANDARD, V4L2_STD_NTSC);
    rig_run(2 * SEC);
    turn(SIM_FAIL_NEXT, 4);
    ck_assert_int_eq(rig_set(PROCAMP_HUE, 45), -EIO);
    rig_run(3 * SEC);
    assert_registers("02=54");
}
END_TEST

START_TEST(a_sub_map_hides_the_lock) {
    start_decoder(WRITABLE, NULL);
    ck_assert(rig.status.locked && !rig.status.lock_is_hidden);
    kernel_write(0x40e0, 0);
    rig_run(3 * SEC);
    ck_assert(!rig.status.locked && rig.status.lock_is_hidden);

    turn(SIM_INPUT, -1);
    kernel_write(0x07, 0x7f);
    rig_run(250 * MSEC);
    ck_assert(!rig.status.locked && !rig.status.lock_is_hidden);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    tcase_add_loop_test(tests, no_register_changes_a_saved_setting, 0,
                        2 * NODE_COUNT * (int)ELEMENTSOF(standards));
    tcase_add_test(tests, a_read_only_node_is_warned_of_until_v4l2_agrees);
    tcase_add_test(tests, autodetection_is_warned_of_when_it_finds_another_frame_size);
    tcase_add_loop_test(tests, without_a_node_the_standard_is_shown_as_found, 0, 4);
    tcase_add_test(tests, a_set_is_written_although_no_check_has_seen_the_loss);
    tcase_add_loop_test(tests, a_set_of_something_else_leaves_the_drivers_standard, 0, 15);
    tcase_add_test(tests, an_encoders_standard_is_written_at_a_bind_and_then_shown_as_found);
    tcase_add_loop_test(tests, an_input_that_dbg_input_undoes_is_restored_and_warned_of, 0, 2);
    tcase_add_test(tests, a_set_of_ours_that_fails_in_the_driver_is_not_an_applications);
    tcase_add_test(tests, what_v4l2_was_told_while_the_node_was_shut_does_not_undo_a_later_set);
    tcase_add_test(tests, an_unset_that_v4l2_refuses_is_warned_of);
    tcase_add_test(tests, a_failed_set_of_something_else_leaves_the_drivers_standard);
    tcase_add_test(tests, a_sub_map_hides_the_lock);
}
