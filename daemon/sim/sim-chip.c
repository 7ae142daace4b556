/* SPDX-License-Identifier: MIT */
/* How a simulated chip behaves. It has no thread: each access first catches up with the clock. */
#include <errno.h>
#include <string.h>

#include "clock.h"
#include "sim-state.h"

static SimState *lock_and_catch_up(SimChip *sim) {
    SimState *state = sim->state;
    uint64_t now;

    if (pthread_mutex_lock(&state->lock) == EOWNERDEAD)
        pthread_mutex_consistent(&state->lock);

    now = clock_now();
    if (state->seen_at > 0 && now > state->seen_at)
        state->field_fraction += (double)(now - state->seen_at) * sim_encoder_field_rate(sim) / 1e6;
    if (sim->map->is_decoder)
        sim_decoder_catch_up(sim, now - MIN(state->seen_at, now));
    state->seen_at = now;
    if (state->field_fraction >= 1 && !sim->map->is_decoder) {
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

/* The name of the register that an address on the bus reaches. */
static uint16_t name_of(const SimChip *sim, uint16_t reg) {
    if (sim->map->is_decoder)
        return sim_decoder_name(sim, (uint8_t)reg);
    return reg;
}

static bool is_on_sub_map(const SimChip *sim, uint16_t name) {
    return name > 0xff && name >> 8 != sim->map->high_byte;
}

/* Where the chip has 16-bit addresses, only the bench may leave out the high byte. */
static bool is_paged_out(const SimChip *sim, uint16_t name) {
    return name >> 8 != sim->map->high_byte;
}

static void reset(SimChip *sim) {
    SimState *state = sim->state;
    const SimMap *map = sim->map;

    memset(state->pending, 0, sizeof(state->pending));
    memset(state->sub_maps, 0, sizeof(state->sub_maps));
    memset(state->pending_loaded, 0, sizeof(state->pending_loaded));
    memset(state->latched_loaded, 0, sizeof(state->latched_loaded));
    state->subcarrier_bytes = 0;
    state->clamp_held = false;
    state->knobs[SIM_LOST_LOCK] = map->is_decoder;
    for (size_t i = 0; i < ELEMENTSOF(map->reset_values) && map->reset_values[i]; i++)
        for (const SimRegister *r = map->reset_values[i]; r->value; r++)
            if (is_on_sub_map(sim, r->reg))
                *sim_sub_register(sim, r->reg) = r->value;
            else
                state->pending[r->reg] = r->value;
    memcpy(state->latched, state->pending, sizeof(state->latched));
    if (map->subcarrier)
        sim_encoder_latch_subcarrier(sim);
}

static uint8_t load(const SimChip *sim, uint8_t reg) {
    if (sim->map->is_decoder)
        return sim_decoder_load(sim, reg);
    return sim_encoder_load(sim, reg);
}

static void store(SimChip *sim, uint8_t reg, uint8_t value, bool at_once) {
    SimState *state = sim->state;

    state->pending[reg] = value;
    state->pending_loaded[reg] = true;
    if (sim->map->is_decoder) {
        sim_decoder_stored(sim, reg);
        return;
    }
    if (at_once || !sim_encoder_is_buffered(sim, reg)) {
        state->latched[reg] = value;
        state->latched_loaded[reg] = true;
    }
    sim_encoder_stored(sim, reg);
}

static int write_register(SimChip *sim, uint16_t reg, uint8_t value) {
    SimState *state = sim->state;
    const SimMap *map = sim->map;
    uint16_t name = name_of(sim, reg);
    uint8_t low = (uint8_t)reg;

    state->log[state->log_head++ % SIM_LOG_SIZE] = (SimWrite){name, value};
    if (state->knobs[SIM_DEAF] || (name != 0 && name == state->knobs[SIM_STUCK_REGISTER]))
        return 0;
    if (is_paged_out(sim, name)) {
        if (map->is_decoder)
            sim_decoder_judge_sub_write(sim, name, value);
        *sim_sub_register(sim, name) = value;
        return 0;
    }
    if (low == map->software_reset.reg && value & map->software_reset.value) {
        state->knobs[SIM_SOFTWARE_RESETS]++;
        reset(sim);
        return -EREMOTEIO; /* the reset takes the acknowledge with it */
    }
    if (!map->is_decoder)
        sim_encoder_judge(sim, low, value);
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
    else if (knobs[SIM_RESET_NEXT]) {
        knobs[SIM_RESET_NEXT] = 0;
        reset(sim);
    } else if (knobs[SIM_FAIL_NEXT] > 0) {
        knobs[SIM_FAIL_NEXT]--;
        return -EREMOTEIO;
    }
    if (touches_gap(sim, reg, count))
        return -EREMOTEIO;
    return -(int)knobs[failure];
}

static uint8_t read_register(const SimChip *sim, uint16_t reg) {
    const SimState *state = sim->state;
    uint16_t name = name_of(sim, reg);
    uint8_t low = (uint8_t)reg;

    if (name >> 8 == 0x80 && state->knobs[SIM_BLANK_PAGE_80])
        return 0;
    if (is_paged_out(sim, name))
        return *sim_sub_register(sim, name);
    if (state->knobs[SIM_READS_LATCHED] && sim_encoder_is_buffered(sim, low))
        return state->latched[low];
    if (sim->map->is_decoder)
        return sim_decoder_read(sim, low);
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

/* The name of the first register of the map that answers at the address, or 0. */
static uint16_t map_at(const SimChip *sim, unsigned address) {
    if (strncmp(sim->state->chip, "adv728", strlen("adv728")) != 0 || address == 0)
        return 0;
    if (sim->state->pending[0xfd] >> 1 == address)
        return 0xc000;
    return sim->state->pending[0xfe] >> 1 == address ? 0xe000 : 0;
}

bool sim_chip_answers_at(SimChip *sim, unsigned address) {
    bool answers;

    lock_and_catch_up(sim);
    answers = map_at(sim, address) != 0;
    unlock(sim);
    return answers;
}

/* Returns the name of the map's first register. */
static int begin_transfer_at(SimChip *sim, unsigned address, SimKnob failure) {
    int r = begin_transfer(sim, 0, 0, failure);

    if (r < 0)
        return r;
    return map_at(sim, address) ?: -EREMOTEIO;
}

int sim_chip_read_at(SimChip *sim, unsigned address, uint8_t reg, uint8_t *data, size_t count) {
    int map;

    lock_and_catch_up(sim);
    map = begin_transfer_at(sim, address, SIM_FAIL_READS);
    for (size_t i = 0; map > 0 && i < count; i++)
        data[i] = *sim_sub_register(sim, (uint16_t)(map | reg++));
    unlock(sim);
    return MIN(map, 0);
}

int sim_chip_write_at(SimChip *sim, unsigned address, uint8_t reg, const uint8_t *data, size_t count) {
    SimState *state = lock_and_catch_up(sim);
    int map = begin_transfer_at(sim, address, SIM_FAIL_WRITES);

    for (size_t i = 0; map > 0 && i < count; i++) {
        uint16_t name = (uint16_t)(map | reg++);

        state->log[state->log_head++ % SIM_LOG_SIZE] = (SimWrite){name, data[i]};
        *sim_sub_register(sim, name) = data[i];
    }
    unlock(sim);
    return MIN(map, 0);
}

void sim_chip_power_cycle(SimChip *sim) {
    lock_and_catch_up(sim);
    reset(sim);
    unlock(sim);
}

uint8_t sim_chip_peek(SimChip *sim, uint16_t reg) {
    uint8_t value;

    lock_and_catch_up(sim);
    if (is_on_sub_map(sim, reg))
        value = *sim_sub_register(sim, reg);
    else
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
    if (is_on_sub_map(sim, reg))
        *sim_sub_register(sim, reg) = value;
    else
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
