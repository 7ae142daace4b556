/* SPDX-License-Identifier: MIT */
/*
 * Random sets, faults, resets and restarts, after which the chip, the status and the saved text must agree
 * with a model of the picture controls that is written from the datasheets.
 */
#include "model.h"
#include "unit.h"

typedef struct Variant {
    const char *chip, *keys, *script;
    int base; /* of an encoder's map, from the ADV739x's */
    bool is_decoder;
} Variant;

static const Variant variants[] = {
    {"adv7393", ""},
    {"adv7393", "single_bytes = true;", "54 17 02\n54 00 1C\ndelay 30\n54 82 CB\n"},
    {"adv7343", "poll = false;"},
    {"adv7320", "", .base = -0x40},
    {"adv8005", "", .base = 0xe400},
    {"adv7184", "", .is_decoder = true},
    {"adv7188", "", "40 17 41\ndelay 30\n40 3A 10\n", .is_decoder = true},
};

enum {
    HUE,
    BRIGHTNESS,
    LUMA,
    COLOUR,
    CONTROLS
};

static const procamp_control controls[] = {PROCAMP_HUE, PROCAMP_BRIGHTNESS, PROCAMP_LUMA_SCALE,
                                           PROCAMP_SATURATION};
static const double lowest[] = {-22.5, -7.5, 0, 0}, highest[] = {22.5, 22.5, 1.5, 2},
                    neutral[] = {0, 0, 1, 1};

/* Subcarrier phase, WSS blanking, RGB input, input width. */
static const uint8_t foreign_registers[] = {0x9c, 0xa1, 0x87, 0x88},
                     foreign_masks[] = {0xc0, 0x80, 0x80, 0x18};

static const Variant *variant;
static double wanted[CONTROLS]; /* NaN until a set succeeds */
static uint8_t foreign[ELEMENTSOF(foreign_registers)];
static unsigned step, refused, accepted;

static uint16_t at(unsigned reg) {
    return (uint16_t)(variant->base + (int)reg);
}

static long limited(double code, long low, long high) {
    return MIN(MAX(lround(code), low), high);
}

static double scale_in_chip(unsigned which) {
    if (variant->is_decoder)
        return peek(which == 0 ? 0x08 : (uint16_t)(0xe2 + which)) / 128.0;
    return peek(at(0x87)) & 0x01 ? (peek(at(0x9d + which)) << 2 | (peek(at(0x9c)) >> 2 * which & 3)) / 512.0
                                 : 1;
}

static double in_chip(unsigned control) {
    if (control >= LUMA)
        return scale_in_chip(control - LUMA);
    if (variant->is_decoder)
        return control == HUE ? (int8_t)peek(0x0b) * 90 / 128.0 : (int8_t)peek(0x0a) * 28.56 / 128;
    if (control == HUE)
        return peek(at(0x87)) & 0x04 ? (peek(at(0xa0)) - 128) * 0.17578125 : 0;
    return peek(at(0x87)) & 0x08 ? (int8_t)(peek(at(0xa1)) << 1) / 2.0 / 2.015631 : 0;
}

static double expected(unsigned control) {
    static const double decoder_steps[] = {90 / 128.0, 28.56 / 128, 1 / 128.0, 1 / 128.0};
    double value = isnan(wanted[control]) ? neutral[control] : wanted[control];
    bool is_pal = peek(at(0x80)) & 1;

    if (variant->is_decoder)
        return (double)limited(value / decoder_steps[control], -128, 255) * decoder_steps[control];
    if (control == HUE)
        return (double)limited(value / 0.17578125, is_pal ? -127 : -128, 127) * 0.17578125;
    if (control == BRIGHTNESS)
        return (double)limited(value * 2.015631, -15, is_pal ? 30 : 45) / 2.015631;
    return (double)limited(value * 512, 0, 1023) / 512;
}

static void compare(void) {
    Values saved;

    model_heal();
    saved = model_saved_settings(variant->chip);
    require(rig.status.online, "step %u: %s", step, rig.status.problem.text);
    for (unsigned i = 0; i < CONTROLS; i++) {
        const char *name = procamp_control_name(controls[i]);
        Value on_disk = saved.of[i == COLOUR && variant->base != -0x40 ? PROCAMP_CR_SCALE : controls[i]];

        require(fabs(in_chip(i) - expected(i)) < 1e-9, "step %u: %s is %g in the chip, not %g", step, name,
                in_chip(i), expected(i));
        require(fabs(rig.status.values.of[controls[i]].number - expected(i)) < 1e-9,
                "step %u: %s reads wrong", step, name);
        require(isnan(wanted[i]) ? !value_is_set(on_disk)
                                 : value_is_set(on_disk) && fabs(on_disk.number - wanted[i]) < 1e-7,
                "step %u: %s is saved wrong", step, name);
    }
    require(!variant->script || (variant->is_decoder ? peek(0x17) == 0x41 : peek(0x00) == 0x1c),
            "step %u: not brought up", step);
    require(scale_in_chip(1) == scale_in_chip(2), "step %u: the colour scales differ", step);
    for (size_t i = 0; i < ELEMENTSOF(foreign) && !variant->is_decoder; i++)
        require((peek(at(foreign_registers[i])) & foreign_masks[i]) == foreign[i],
                "step %u: foreign bits of 0x%02x", step, foreign_registers[i]);
    require(knob(SIM_FORBIDDEN_CODES) == 0 && knob(SIM_STRAY_WRITES) == 0, "step %u: a forbidden write",
            step);
}

static void call_some(void) {
    Request requests[4];
    unsigned chosen[4], n = 1 + random_below(4);

    for (unsigned i = 0; i < n; i++) {
        chosen[i] = random_below(CONTROLS);
        requests[i] =
            request_to_set(controls[chosen[i]], random_between(lowest[chosen[i]], highest[chosen[i]]));
        requests[i].from_preset = random_below(2);
        requests[i].fade_us = random_below(5) == 0 ? random_below(900000) : 0;
        if (random_below(20) == 0)
            requests[i].kind = random_below(2) ? REQUEST_RESET : REQUEST_REAPPLY;
    }
    rig_call_all(requests, n);

    for (unsigned i = 0; i < n; i++) {
        refused += requests[i].result < 0;
        accepted += requests[i].result == 0;
        if (requests[i].result == 0 && requests[i].kind == REQUEST_SET)
            wanted[chosen[i]] = requests[i].changes.of[controls[chosen[i]]].number;
        for (unsigned k = 0; k < CONTROLS && requests[i].result == 0 && requests[i].kind == REQUEST_RESET;
             k++)
            wanted[k] = NAN;
    }
}

/* A value register is written from memory, so a change of its foreign bits needs one check to be seen. */
static void set_foreign_bits(bool to_zero) {
    if (variant->is_decoder)
        return;
    model_heal();
    for (size_t i = 0; i < ELEMENTSOF(foreign); i++) {
        uint16_t reg = at(foreign_registers[i]);

        foreign[i] = to_zero ? 0 : (uint8_t)random_below(256) & foreign_masks[i];
        poke(reg, (uint8_t)((peek(reg) & ~foreign_masks[i]) | foreign[i]));
    }
    rig_run(1350 * MSEC);
}

static void meddle(void) {
    if (variant->is_decoder)
        poke(0x0e, 0x80);
    else if (random_below(2))
        poke(at(0x80), peek(at(0x80)) ^ 1);
    else
        poke(at(0x87), peek(at(0x87)) & (uint8_t) ~(4U << random_below(2)));
    if (!isnan(wanted[HUE]))
        poke(variant->is_decoder ? 0x0b : at(0xa0), (uint8_t)random_below(256));
}

static void take_a_step(void) {
    unsigned dice = random_below(100);
    Values saved;

    if (dice < 50)
        call_some();
    else if (dice < 62)
        rig_run(random_below(1500000));
    else if (dice < 74)
        model_inject_fault(!foreign[0] && !foreign[1] && !foreign[2] && !foreign[3]);
    else if (dice < 79) {
        if (foreign[0] || foreign[1])
            set_foreign_bits(true);
        memset(foreign, 0, sizeof(foreign));
        sim_chip_power_cycle(rig.chip);
    } else if (dice < 84)
        meddle();
    else if (dice < 87)
        set_foreign_bits(false);
    else if (dice < 90) {
        saved = model_saved_settings(variant->chip);
        rig_restart(&saved);
    } else
        compare();
}

START_TEST(agrees_with_the_model) {
    unsigned steps = model_begin(_i);

    variant = &variants[_i];
    for (unsigned i = 0; i < CONTROLS; i++)
        wanted[i] = NAN;
    rig_up(variant->chip, variant->keys, variant->script);
    rig.jitter_us = 2000;
    turn(SIM_READS_LATCHED, _i % 2);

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
