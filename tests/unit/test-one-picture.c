/* SPDX-License-Identifier: MIT */
/*
 * One picture from one set of settings. After a random history, the chip must hold the same right away, after
 * a restart of the daemon, after a reset, and when it is cold and gets the final values at once.
 */
#include "boards.h"
#include "model.h"
#include "unit.h"

#define HISTORY_LENGTH 25

static const Board *board;
static const procamp_chip *chip;
static Values model; /* what has been asked for, and not refused */
static unsigned n_refused;

static Setting any_setting(void) {
    for (;;) {
        Setting setting = random_below(SETTING_COUNT);

        if (!device_config_offers(rig.config.devices[0], setting))
            continue;
        if (setting_is_stored(chip, setting) && setting_has_registers(setting))
            return setting;
    }
}

static Value any_value(Setting setting) {
    Range ranges[SETTING_COUNT];
    unsigned n_choices = 0;

    require(setting_widest_ranges(chip, ranges) == 0, "no memory");
    switch (setting_type(setting)) {
    case PROCAMP_TYPE_CHOICE:
        while (procamp_chip_choice(chip, setting, n_choices))
            n_choices++;
        return value_of_choice(procamp_chip_choice(chip, setting, random_below(n_choices)));
    case PROCAMP_TYPE_SWITCH:
        return value_of_switch(random_below(2));
    case PROCAMP_TYPE_COLOR:
        return (Value){PROCAMP_TYPE_COLOR,
                       .color = {(uint8_t)random_below(256), 0x20, (uint8_t)random_below(256)}};
    default:
        /* Neutral values take other paths, and some of the rest are out of range. */
        if (random_below(4) == 0)
            return value_of_number(procamp_setting_row(setting)->neutral);
        return value_of_number(random_between(ranges[setting].minimum, ranges[setting].maximum * 1.05));
    }
}

static void set_some(void) {
    Request request = {.kind = REQUEST_SET};

    for (unsigned n = 1 + random_below(3); n > 0; n--) {
        Setting setting = any_setting();

        request.changes.of[setting] = any_value(setting);
    }
    if (random_below(8) == 0)
        request.fade_us = 100 * MSEC;
    rig_call_all(&request, 1);
    n_refused += request.result < 0;
    FOREACH_SETTING(setting)
        if (request.result == 0 && values_have(&request.changes, setting))
            model.of[setting] = request.changes.of[setting];
    if (request.fade_us > 0)
        rig_run(2 * request.fade_us);
}

static void unset_some(void) {
    Request request = {.kind = REQUEST_UNSET};

    for (unsigned n = 1 + random_below(8); n > 0; n--) {
        Setting setting = any_setting();

        request.keys[setting] = true;
        model.of[setting] = (Value){0};
    }
    rig_call_all(&request, 1);
    require(request.result == 0, "%s", request.error.text);
}

static void restart_daemon(void) {
    Values saved = model_saved_settings(board->chip);

    if (random_below(2))
        driver_stop(rig.driver);
    rig_restart(&saved);
    rig_run(300 * MSEC);
}

static void with_bus_fault(void (*change)(void)) {
    turn(SIM_PASS_NEXT, random_below(12));
    turn(SIM_FAIL_NEXT, 3 + random_below(30));
    change();
    model_heal();
}

static void let_automatic_level_work(void) {
    if (!rig.config.devices[0]->poll || !setting_exists(chip, PROCAMP_AUTO_LEVEL))
        return;
    turn(SIM_LUMA, 40);
    require(rig_set(PROCAMP_AUTO_LEVEL, 1) == 0, "no automatic level");
    rig_run(SEC);
    if (random_below(2))
        restart_daemon();
    require(rig_set(PROCAMP_AUTO_LEVEL, 0) == 0, "automatic level stays");
    /* It stands still while the chip sleeps. */
    require(rig_set(PROCAMP_SLEEP, 0) == 0, "it does not wake");
    model.of[PROCAMP_SLEEP] = value_of_switch(false);
    rig_run(15 * SEC);
}

static void take_a_step(void) {
    unsigned dice = random_below(100);

    if (dice < 45)
        set_some();
    else if (dice < 65)
        unset_some();
    else if (dice < 77)
        with_bus_fault(set_some);
    else if (dice < 82)
        with_bus_fault(unset_some);
    else if (dice < 90)
        rig_run(random_below(2000000));
    else if (dice < 95)
        restart_daemon();
    else if (dice < 98) {
        sim_chip_power_cycle(rig.chip);
        rig_run(6 * SEC);
    } else
        let_automatic_level_work();
}

static void compare(const Look *cold, unsigned history, const char *when) {
    Look look = look_at_chip(board->chip);
    const char *difference = looks_differ(&look, cold);

    require(!difference, "history %u, %s: %s", history, when, difference);
}

static void try_history(unsigned history) {
    bool may_autodetect;
    Look cold;

    model = (Values){0};
    board_up(board);
    for (unsigned step = 0; step < HISTORY_LENGTH; step++)
        take_a_step();

    /* The ranges of an autodetected standard are known only once its fields have been timed, awake. */
    may_autodetect =
        peek(0x87) & 0x20 && rig.config.devices[0]->poll && setting_exists(chip, PROCAMP_AUTO_LEVEL);
    if (may_autodetect) {
        require(rig_set(PROCAMP_SLEEP, 0) == 0, "it does not wake");
        model.of[PROCAMP_SLEEP] = value_of_switch(false);
        rig_run(3 * SEC);
    }
    cold = look_of_cold_chip(board, &model);
    compare(&cold, history, "right away");
    restart_daemon();
    compare(&cold, history, "after a restart");
    sim_chip_power_cycle(rig.chip);
    rig_run(may_autodetect ? 5 * SEC : 2 * SEC);
    compare(&cold, history, "after a reset");
    require(knob(SIM_FORBIDDEN_CODES) + knob(SIM_STRAY_WRITES) == 0, "history %u: a forbidden write",
            history);
    rig_down();
}

START_TEST(the_registers_do_not_depend_on_history) {
    unsigned n_histories = model_begin(_i) / (5 * HISTORY_LENGTH);

    board = &all_boards[_i];
    chip = procamp_chip_find(board->chip);
    for (unsigned history = 0; history < n_histories; history++)
        try_history(history);
    ck_assert_uint_gt(n_refused, n_histories / 2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_registers_do_not_depend_on_history, 0, (int)n_boards);
}
