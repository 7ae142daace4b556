/* SPDX-License-Identifier: MIT */
/*
 * Random changes of standard, output, input and filters among faults, resets and restarts, after which the
 * chip, the status and the saved text must agree with the datasheets' facts about the last accepted values.
 */
#include <errno.h>

#include "facts.h"
#include "model.h"
#include "unit.h"

#define BRING_UP "bring_up = true; "
#define SINGLE_BYTES "single_bytes = true; "

typedef struct Variant {
    const char *chip, *keys;
    const char *started; /* registers that only a bring-up sets */
} Variant;

static const Variant variants[] = {
    {"adv7393", "", ""},
    {"adv7393", SINGLE_BYTES, ""},
    {"adv7393", BRING_UP "pixels = \"rgb16\"; sync = \"pins\";", "00/02=00 82/c1=c1 87/80=80 88/18=10 8a=0c"},
    {"adv7391", BRING_UP SINGLE_BYTES, "00/02=00 82/c1=c1"},
    {"adv7343", BRING_UP "poll = false;", "00/02=00 82/40=40"},
    {"adv7320", SINGLE_BYTES, ""},
    {"adv8005", "", ""},
    {"adv7184", "", ""},
    {"adv7180-40", "", ""},
    {"adv7180-64", BRING_UP SINGLE_BYTES, "04/7f=45 e6=4f"},
    {"adv7182a", BRING_UP, "03=0c 04/7f=07 1d=40"},
    {"adv7280a-m", SINGLE_BYTES, ""},
    {"adv7281", "", ""},
    {"adv7282", BRING_UP SINGLE_BYTES, "03=0c 04/7f=17 1d=40 80=51 81=51 82=68"},
};

static const Variant *variant;
static const Fact *wanted[PROCAMP_CONTROL_COUNT];
static unsigned n_facts, step, refused, accepted;

static Value value_of_fact(const Fact *fact) {
    if (setting_type(fact->control) == PROCAMP_TYPE_CHOICE)
        return value_of_choice(fact->value);
    return request_to_set(fact->control, strtod(fact->value, NULL)).changes.of[fact->control];
}

static bool says(Value value, const Fact *fact) {
    if (value.type == PROCAMP_TYPE_NUMBER)
        return fabs(value.number - strtod(fact->value, NULL)) < 1e-6;
    return value_equal(value, value_of_fact(fact));
}

static void compare(void) {
    Values saved;

    model_heal();
    saved = model_saved_settings(variant->chip);
    require(rig.status.online, "step %u: %s", step, rig.status.problem.text);
    FOREACH_CONTROL(control) {
        const Fact *fact = wanted[control];
        const char *name = procamp_control_name(control);

        if (control_has_no_facts(control))
            continue;
        if (!fact || control == PROCAMP_SLEEP)
            require(!values_have(&saved, control), "step %u: %s is saved", step, name);
        else
            require(says(saved.of[control], fact), "step %u: %s is not saved as %s", step, name, fact->value);
        if (!fact)
            continue;
        require(fact_holds(variant->chip, fact), "step %u: %s is not %s in the chip", step, name,
                fact->value);
        require(says(rig.status.values.of[control], fact), "step %u: %s does not read %s", step, name,
                fact->value);
    }
    /* The ADV7180's start-up is little more than a timing. */
    if (!wanted[PROCAMP_TIMING] || !strstr(variant->started, "e6="))
        require(rig_holds_at(0, variant->started), "step %u: not brought up", step);
    require(knob(SIM_FORBIDDEN_CODES) == 0 && knob(SIM_STRAY_WRITES) == 0, "step %u: a forbidden write",
            step);
    if (fact_find(variant->chip, PROCAMP_ADAPTIVE_CONTRAST, NULL))
        require(rig_holds_at(0, "0e=00 40e1=11 40e2=88"), "step %u: a write went to the wrong page", step);
}

static void call_some(void) {
    const Fact *chosen[3];
    Request requests[3];
    unsigned n = 1 + random_below(3);

    for (unsigned i = 0; i < n; i++) {
        chosen[i] = fact_at(variant->chip, random_below(n_facts));
        requests[i] = (Request){.kind = REQUEST_SET};
        requests[i].changes.of[chosen[i]->control] = value_of_fact(chosen[i]);
        if (random_below(20) == 0)
            requests[i].kind = REQUEST_REAPPLY;
    }
    rig_call_all(requests, n);

    for (unsigned i = 0; i < n; i++) {
        require(requests[i].result != -ERANGE, "step %u: %s", step, requests[i].error.text);
        refused += requests[i].result < 0;
        accepted += requests[i].result == 0;
        if (requests[i].result == 0 && requests[i].kind == REQUEST_SET)
            wanted[chosen[i]->control] = chosen[i];
    }
}

/* Lets a change get part of the way, after which the bus fails or the chip is reset. */
static void interrupt_a_change(void) {
    model_heal();
    turn(SIM_PASS_NEXT, random_below(24));
    if (random_below(2))
        turn(SIM_RESET_NEXT, 1);
    else
        turn(SIM_FAIL_NEXT, 1 + random_below(8));
    call_some();
}

/* Another program chooses something else for a setting that has a value. */
static void meddle(void) {
    const Fact *fact = fact_at(variant->chip, random_below(n_facts));

    if (wanted[fact->control] && strncmp(variant->chip, "adv732", 6) != 0)
        rig_poke(fact->registers);
}

static void restart(void) {
    Values saved;

    saved = model_saved_settings(variant->chip);
    wanted[PROCAMP_SLEEP] = NULL;
    rig_restart(&saved);
}

static void take_a_step(void) {
    unsigned dice = random_below(100);

    if (dice < 42)
        call_some();
    else if (dice < 52)
        interrupt_a_change();
    else if (dice < 62)
        rig_run(random_below(1500000));
    else if (dice < 74)
        model_inject_fault(true);
    else if (dice < 79)
        sim_chip_power_cycle(rig.chip);
    else if (dice < 84)
        meddle();
    else if (dice < 88)
        restart();
    else
        compare();
}

START_TEST(agrees_with_the_model) {
    unsigned steps = model_begin(_i) / 2;

    variant = &variants[_i];
    while (fact_at(variant->chip, n_facts))
        n_facts++;
    rig_up(variant->chip, variant->keys, NULL);
    rig.jitter_us = 2000;
    turn(SIM_BLANK_PAGE_80, _i % 2);
    turn(SIM_COUNTER_NOISE, 1);

    for (step = 0; step < steps; step++)
        take_a_step();
    compare();
    ck_assert_uint_gt(accepted, steps / 4);
    ck_assert_uint_gt(refused, steps / 50);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, rig_down);
    add_table_test(tests, agrees_with_the_model, variants);
}
