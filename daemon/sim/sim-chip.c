/* SPDX-License-Identifier: MIT */
/* How a simulated chip behaves. It has no thread: each access first catches up with the clock. */
#include <errno.h>
#include <string.h>

#include "clock.h"
#include "sim-state.h"

#define PAL_INPUT 4
#define FIRST_PAGED_REGISTER 0x40

static bool within(unsigned reg, unsigned first, unsigned count) {
    return first && reg >= first && reg < first + count;
}

static bool is_buffered(const SimChip *sim, uint8_t reg) {
    const SimMap *map = sim->map;

    return map->modes && sim->state->pending[map->modes] & 0x04 &&
           (within(reg, map->scales, 4) || reg == map->brightness || within(reg, map->gamma, 20));
}

static double field_rate(const SimChip *sim) {
    const SimState *state = sim->state;
    bool autodetects = sim->map->autodetect && state->pending[sim->map->autodetect] & 0x20;
    /* Codes 1 and 3 are the 625-line standards. */
    bool is_625 = autodetects ? state->knobs[SIM_INPUT] == PAL_INPUT : state->pending[sim->map->standard] & 1;

    return (is_625 ? 50 : 60000.0 / 1001) * (1 + (double)state->knobs[SIM_CLOCK_PPM] / 1e6);
}

static SimState *lock_and_catch_up(SimChip *sim) {
    SimState *state = sim->state;
    uint64_t now;

    if (pthread_mutex_lock(&state->lock) == EOWNERDEAD)
        pthread_mutex_consistent(&state->lock);

    now = clock_now();
    if (state->seen_at > 0 && now > state->seen_at)
        state->field_fraction += (double)(now - state->seen_at) * field_rate(sim) / 1e6;
    state->seen_at = now;
    if (state->field_fraction >= 1) {
        int64_t fields = (int64_t)state->field_fraction;

        state->knobs[SIM_FIELD] += fields;
        state->field_fraction -= (double)fields;
        memcpy(state->latched, state->pending, sizeof(state->latched));
        memcpy(state->latched_loaded, state->pending_loaded, sizeof(state->latched_loaded));
    }
    return state;
}

static void unlock(SimChip *sim) {
    pthread_mutex_unlock(&sim->state->lock);
}

static void reset(SimChip *sim) {
    SimState *state = sim->state;

    memset(state->pending, 0, sizeof(state->pending));
    memset(state->pending_loaded, 0, sizeof(state->pending_loaded));
    memset(state->latched_loaded, 0, sizeof(state->latched_loaded));
    for (const SimRegister *r = sim->map->reset_values; r->value; r++)
        state->pending[r->reg] = r->value;
    memcpy(state->latched, state->pending, sizeof(state->latched));
}

/* Scenes of about four seconds, bright and dark, each drifting a little. */
static uint8_t scene_luma(int64_t field) {
    static const uint8_t scenes[] = {118, 62, 150, 44, 96, 180, 54};
    int64_t drift = field % 240 / 8;

    return (uint8_t)(scenes[field / 240 % (int64_t)sizeof(scenes)] + MIN(drift, 30 - drift));
}

static bool is_paged_out(const SimChip *sim, uint16_t reg) {
    if (sim->map->high_byte)
        return reg >> 8 != sim->map->high_byte;
    return sim->map->page && sim->state->pending[sim->map->page] && reg >= FIRST_PAGED_REGISTER;
}

static uint8_t measured_luma(const int64_t *knobs) {
    if (knobs[SIM_LUMA] == SIM_LUMA_SCENES)
        return scene_luma(knobs[SIM_FIELD]);
    if (knobs[SIM_LUMA] == SIM_LUMA_FIELD_NUMBER)
        return (uint8_t)knobs[SIM_FIELD];
    return (uint8_t)knobs[SIM_LUMA];
}

static uint8_t load(const SimChip *sim, uint8_t reg) {
    const SimState *state = sim->state;
    const int64_t *knobs = state->knobs;

    if (within(reg, sim->map->luma, 1))
        return measured_luma(knobs);
    if (within(reg, sim->map->counter, 1))
        return (uint8_t)(0x40 | (knobs[SIM_COUNTER_STUCK] ? 0 : knobs[SIM_FIELD] & 7));
    if (within(reg, sim->map->status, 1))
        return knobs[SIM_INPUT] < 0 ? 0x02 : (uint8_t)((knobs[SIM_INPUT] & 7) << 4 | 0x05);
    return state->pending[reg];
}

static bool is_ready(const SimState *state, unsigned first, unsigned count) {
    for (unsigned reg = first; reg < first + count; reg++)
        if (!state->latched_loaded[reg] || state->latched[reg] != state->pending[reg])
            return false;
    return true;
}

/* Whether a viewer would see a wrong picture for a moment. */
static bool glitches(const SimChip *sim, uint8_t reg, uint8_t value) {
    const SimState *state = sim->state;
    const SimMap *map = sim->map;
    uint8_t modes = state->pending[map->modes];

    for (size_t i = 0; i < ELEMENTSOF(map->enables); i++) {
        const SimEnable *enable = &map->enables[i];

        if (enable->count && enable->reg == reg && (value & ~state->pending[reg]) >> enable->bit & 1 &&
            !is_ready(state, enable->first, enable->count))
            return true;
    }
    if (!map->gamma)
        return false;
    if (reg == map->modes && value & 0x40 && (value ^ modes) & 0xc0)
        return !is_ready(state, map->gamma + (value & 0x80 ? 10U : 0U), 10);
    return modes & 0x40 && within(reg, map->gamma + (modes & 0x80 ? 10U : 0U), 10);
}

static void store(SimChip *sim, uint8_t reg, uint8_t value, bool at_once) {
    SimState *state = sim->state;

    state->pending[reg] = value;
    state->pending_loaded[reg] = true;
    if (at_once || !is_buffered(sim, reg)) {
        state->latched[reg] = value;
        state->latched_loaded[reg] = true;
    }
}

static int write_register(SimChip *sim, uint16_t reg, uint8_t value) {
    SimState *state = sim->state;
    const SimMap *map = sim->map;
    uint8_t low = (uint8_t)reg;

    state->log[state->log_head++ % SIM_LOG_SIZE] = (SimWrite){reg, value};
    if (state->knobs[SIM_DEAF])
        return 0;
    if (is_paged_out(sim, reg)) {
        state->sub_map[low] = value;
        state->knobs[SIM_STRAY_WRITES] += map->page != 0;
        return 0;
    }
    if (low == map->software_reset.reg && value & map->software_reset.value) {
        state->knobs[SIM_SOFTWARE_RESETS]++;
        reset(sim);
        return -EREMOTEIO; /* the reset takes the acknowledge with it */
    }
    state->knobs[SIM_FORBIDDEN_CODES] += within(low, map->brightness, 1) && within(value & 0x7f, 0x3f, 6);
    state->knobs[SIM_GLITCHES] += glitches(sim, low, value);
    store(sim, low, value, false);
    return 0;
}

size_t sim_chip_subaddress_bytes(const SimChip *sim) {
    return sim->map->high_byte ? 2 : 1;
}

/* `n_bytes` go over the wire besides the register's address, at nine clocks a byte. */
static void spend_transfer_time(SimChip *sim, size_t n_bytes) {
    const int64_t *knobs = sim->state->knobs;
    int64_t clocks = 9 * (int64_t)(sim_chip_subaddress_bytes(sim) + n_bytes) + 2;
    int64_t delay = knobs[SIM_DELAY_US];

    if (knobs[SIM_BUS_KHZ] > 0)
        delay += clocks * 1000 / knobs[SIM_BUS_KHZ];
    if (delay <= 0)
        return;
    unlock(sim);
    clock_sleep_until(clock_now() + (uint64_t)delay);
    lock_and_catch_up(sim);
}

static bool touches_gap(const SimChip *sim, uint16_t reg, size_t count) {
    if (is_paged_out(sim, reg))
        return false;
    for (size_t i = 0; i < ELEMENTSOF(sim->map->gaps); i++) {
        uint8_t gap = sim->map->gaps[i];

        if (gap && gap >= (uint8_t)reg && gap < (uint8_t)reg + count)
            return true;
    }
    return false;
}

/* Counts the transfer, and returns the fault that it meets, if any. */
static int begin_transfer(SimChip *sim, uint16_t reg, size_t count, SimKnob failure) {
    int64_t *knobs = sim->state->knobs;

    knobs[SIM_TRANSFERS]++;
    if (knobs[SIM_PASS_NEXT] > 0)
        knobs[SIM_PASS_NEXT]--;
    else if (knobs[SIM_FAIL_NEXT] > 0) {
        knobs[SIM_FAIL_NEXT]--;
        return -EREMOTEIO;
    }
    if (touches_gap(sim, reg, count))
        return -EREMOTEIO;
    return -(int)knobs[failure];
}

static uint8_t read_register(const SimChip *sim, uint16_t reg) {
    const SimState *state = sim->state;
    uint8_t low = (uint8_t)reg;

    if (is_paged_out(sim, reg))
        return state->sub_map[low];
    if (state->knobs[SIM_READS_LATCHED] && is_buffered(sim, low))
        return state->latched[low];
    return load(sim, low);
}

static int read_transfer(SimChip *sim, uint16_t reg, uint8_t *data, size_t count) {
    int r;

    /* A read sends the chip's address twice. */
    spend_transfer_time(sim, 2 + count);
    r = begin_transfer(sim, reg, count, SIM_FAIL_READS);
    if (r < 0)
        return r;
    for (size_t i = 0; i < count; i++)
        data[i] = read_register(sim, reg++);
    return 0;
}

static int write_transfer(SimChip *sim, uint16_t reg, const uint8_t *data, size_t count) {
    int r;

    spend_transfer_time(sim, 1 + count);
    sim->state->knobs[SIM_WRITE_TRANSFERS]++;
    r = begin_transfer(sim, reg, count, SIM_FAIL_WRITES);
    if (r < 0)
        return r;
    for (size_t i = 0; i < count; i++) {
        r = write_register(sim, reg++, data[i]);
        if (r < 0)
            return r;
    }
    return 0;
}

int sim_chip_read(SimChip *sim, uint16_t reg, uint8_t *data, size_t count) {
    int r;

    lock_and_catch_up(sim);
    r = read_transfer(sim, reg, data, count);
    unlock(sim);
    return r;
}

int sim_chip_write(SimChip *sim, uint16_t reg, const uint8_t *data, size_t count) {
    int r;

    lock_and_catch_up(sim);
    r = write_transfer(sim, reg, data, count);
    unlock(sim);
    return r;
}

void sim_chip_power_cycle(SimChip *sim) {
    lock_and_catch_up(sim);
    reset(sim);
    unlock(sim);
}

uint8_t sim_chip_peek(SimChip *sim, uint16_t reg) {
    uint8_t value;

    lock_and_catch_up(sim);
    value = load(sim, (uint8_t)reg);
    unlock(sim);
    return value;
}

uint8_t sim_chip_peek_latched(SimChip *sim, uint16_t reg) {
    uint8_t value = lock_and_catch_up(sim)->latched[(uint8_t)reg];

    unlock(sim);
    return value;
}

void sim_chip_poke(SimChip *sim, uint16_t reg, uint8_t value) {
    lock_and_catch_up(sim);
    store(sim, (uint8_t)reg, value, true);
    unlock(sim);
}

int64_t sim_chip_get(SimChip *sim, SimKnob knob) {
    int64_t value = lock_and_catch_up(sim)->knobs[knob];

    unlock(sim);
    return value;
}

void sim_chip_set(SimChip *sim, SimKnob knob, int64_t value) {
    lock_and_catch_up(sim)->knobs[knob] = value;
    unlock(sim);
}

int sim_chip_take_write(SimChip *sim, SimWrite *ret_write) {
    SimState *state = lock_and_catch_up(sim);
    bool any = state->log_tail < state->log_head;

    if (state->log_head - state->log_tail > SIM_LOG_SIZE)
        state->log_tail = state->log_head - SIM_LOG_SIZE;
    if (any)
        *ret_write = state->log[state->log_tail++ % SIM_LOG_SIZE];
    unlock(sim);
    return any;
}
