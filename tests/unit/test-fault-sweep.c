/* SPDX-License-Identifier: MIT */
/* A reset, and then a bus fault, before each transfer of each kind of job in turn, on every board. */
#include "boards.h"
#include "unit.h"

typedef enum Fault {
    RESET,
    LOST_TRANSFER,
    OUTAGE,
} Fault;

typedef enum Job {
    SET_CONTROLS,
    SET_SIGNAL,
    UNSET,
    FADE,
    CHECK,
    REAPPLY,
    FIRST_START,
    RESTART_CHIP,
    RESTART_DAEMON,
    JOB_COUNT,
} Job;

#define OUTAGE_US (1600 * MSEC)

static const Board *board;
static Fault fault;
static uint64_t struck_at;

static bool has(Setting setting) {
    if (setting == PROCAMP_DEINTERLACE)
        return strstr(board->keys, "vpp_address");
    return setting_exists(procamp_chip_find(board->chip), setting);
}

static void want(Values *values, Setting setting, Value value) {
    if (has(setting))
        values->of[setting] = value;
}

static Values values_before(Job job) {
    Values values = {0};

    /* With nothing set, the start-up's registers are all that can show a reset. */
    if (job == SET_CONTROLS || job == CHECK)
        return values;
    want(&values, PROCAMP_LUMA_SCALE, value_of_number(1.1));
    if (job == FADE || job == REAPPLY)
        return values;
    want(&values, PROCAMP_HUE, value_of_number(5));
    want(&values, PROCAMP_GAMMA, value_of_number(0.8));
    want(&values, PROCAMP_OUTPUT_STANDARD, value_of_choice("pal-m"));
    want(&values, PROCAMP_INPUT, value_of_choice("cvbs-3"));
    want(&values, PROCAMP_TIMING, value_of_choice("bt656-4"));
    want(&values, PROCAMP_LUMA_GAIN, value_of_number(1.5));
    if (job != SET_SIGNAL) {
        want(&values, PROCAMP_LUMA_AGC, value_of_choice("manual"));
        want(&values, PROCAMP_DEINTERLACE, value_of_switch(true));
    }
    return values;
}

static Request request_for(Job job) {
    Request request = {.kind = REQUEST_SET};

    switch (job) {
    case FADE:
        request.fade_us = 100 * MSEC;
        want(&request.changes, PROCAMP_LUMA_SCALE, value_of_number(0.9));
        break;
    case SET_CONTROLS:
        want(&request.changes, PROCAMP_BRIGHTNESS, value_of_number(3));
        want(&request.changes, PROCAMP_LUMA_SCALE, value_of_number(1.2));
        want(&request.changes, PROCAMP_ADAPTIVE_CONTRAST, value_of_number(1));
        break;
    case SET_SIGNAL:
        want(&request.changes, PROCAMP_OUTPUT_STANDARD, value_of_choice("pal"));
        want(&request.changes, PROCAMP_OUTPUT, value_of_choice("ypbpr"));
        want(&request.changes, PROCAMP_INPUT, value_of_choice("cvbs-2"));
        want(&request.changes, PROCAMP_INPUT_STANDARD, value_of_choice("pal"));
        want(&request.changes, PROCAMP_TIMING, value_of_choice("bt656-3"));
        want(&request.changes, PROCAMP_LUMA_AGC, value_of_choice("manual"));
        want(&request.changes, PROCAMP_DEINTERLACE, value_of_switch(!board->script));
        break;
    case UNSET:
        request.kind = REQUEST_UNSET;
        memset(request.keys, true, sizeof(request.keys));
        break;
    default:
        request.kind = job == REAPPLY ? REQUEST_REAPPLY : REQUEST_RESTART;
    }
    return request;
}

static Values values_after(Job job) {
    Values values = values_before(job);
    Request request = request_for(job);

    if (job == UNSET)
        return (Values){0};
    FOREACH_SETTING(setting)
        if (values_have(&request.changes, setting))
            values.of[setting] = request.changes.of[setting];
    return values;
}

static void watch_fault(void) {
    bool has_struck = fault == RESET ? !knob(SIM_RESET_NEXT) : statistics()->errors > 0;

    if (has_struck && !struck_at)
        struck_at = clock_now();
    if (fault == OUTAGE && struck_at && clock_now() >= struck_at + OUTAGE_US)
        turn(SIM_FAIL_NEXT, 0);
}

static void arm_fault(unsigned transfers) {
    static const int64_t failures[] = {[LOST_TRANSFER] = 3, [OUTAGE] = INT32_MAX};

    struck_at = 0;
    turn(SIM_PASS_NEXT, transfers);
    turn(SIM_RESET_NEXT, fault == RESET);
    turn(SIM_FAIL_NEXT, failures[fault]);
    rig.after_step = watch_fault;
}

/* Returns whether the job was refused. */
static bool run_job(Job job) {
    Request request = request_for(job);

    if (job == RESTART_DAEMON)
        rig_restart(&rig.status.saved);
    if (job == CHECK || job == FIRST_START || job == RESTART_DAEMON) {
        /* The next check comes within the first of these times, and a start is over within the second. */
        rig_run(job == CHECK ? 300 * MSEC : 200 * MSEC);
        return false;
    }
    rig_call_all(&request, 1);
    rig_run(request.fade_us);
    return request.result < 0;
}

/* A reset also selects the main map, so a write that was on its way to a sub-map lands there. */
static void excuse_stray_writes(Look *found, const Look *expected) {
    static const uint8_t addresses[] = {0x52, 0x55, 0x80, 0x83, 0x9c, 0xb6, 0xc0};
    bool resets_itself = strstr(board->keys, "bring_up") || (board->script && strstr(board->script, "0f=80"));

    for (size_t i = 0; i < sizeof(addresses) && !resets_itself && has(PROCAMP_INPUT_STANDARD); i++)
        if (expected->main[addresses[i]] == 0)
            found->main[addresses[i]] = 0;
}

/* Returns false once the job has fewer transfers than that. */
static bool try_fault(Job job, unsigned transfers, const Look looks[2]) {
    Values values = values_before(job);
    const char *difference;
    bool was_refused;
    Look found;

    board_up(board);
    rig_restart(&values);
    if (job != FIRST_START)
        rig_run(2400 * MSEC);
    board_starts(board);

    arm_fault(transfers);
    was_refused = run_job(job);
    if (!struck_at) {
        rig_down();
        return false;
    }
    /* After an outage, the next attempt to reach the chip may be 2 s away. */
    rig_run(struck_at + 2 * SEC + (fault == OUTAGE ? OUTAGE_US + 2 * SEC : 0) - clock_now());

    found = look_at_chip(board->chip);
    if (fault == RESET)
        excuse_stray_writes(&found, &looks[!was_refused]);
    difference = looks_differ(&found, &looks[!was_refused]);
    require(!difference, "job %d, fault %d after %u transfers: %s", job, fault, transfers, difference);
    require(rig.status.online && !strstr(rig.status.warnings, "does not keep"),
            "job %d, fault %d after %u: %s%s", job, fault, transfers, rig.status.problem.text,
            rig.status.warnings);
    if (fault != RESET)
        require(statistics()->resets == 0, "job %d, fault %d after %u: taken for a reset", job, fault,
                transfers);
    if (fault != RESET && job != FIRST_START && job != RESTART_CHIP)
        require(board_starts(board) == 0, "job %d, fault %d after %u: started again", job, fault, transfers);
    rig_down();
    return true;
}

START_TEST(every_fault_is_repaired_and_only_a_reset_reruns_the_start_up) {
    board = &all_boards[_i];
    for (Job job = 0; job < JOB_COUNT; job++) {
        Values before = values_before(job), after = values_after(job);
        const Look looks[] = {look_of_cold_chip(board, &before), look_of_cold_chip(board, &after)};

        if (job == RESTART_CHIP && !board->script && !strstr(board->keys, "bring_up"))
            continue;
        for (fault = RESET; fault <= OUTAGE; fault++) {
            unsigned transfers = 0;

            while (try_fault(job, transfers, looks))
                transfers++;
            require(transfers > 0, "job %d made no transfer", job);
        }
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_fault_is_repaired_and_only_a_reset_reruns_the_start_up, 0,
                        (int)n_boards);
}
