/* SPDX-License-Identifier: MIT */
/* What only a simulated encoder does: fields, double buffering, measured luma and the subcarrier. */
#include "sim-state.h"

#define PAL_INPUT 4
#define SUBCARRIER_BYTES 4

static bool within(unsigned reg, unsigned first, unsigned count) {
    return first && reg >= first && reg < first + count;
}

static bool autodetects(const SimChip *sim) {
    return sim->map->autodetect && sim->state->pending[sim->map->autodetect] & 0x20;
}

bool sim_encoder_is_buffered(const SimChip *sim, uint8_t reg) {
    const SimMap *map = sim->map;

    return map->modes && sim->state->pending[map->modes] & 0x04 &&
           (within(reg, map->scales, 4) || reg == map->brightness || within(reg, map->gamma, 20));
}

double sim_encoder_field_rate(const SimChip *sim) {
    const SimState *state = sim->state;
    /* Codes 1 and 3 are the 625-line standards. */
    bool is_625 = state->pending[sim->map->standard] & 1;

    if (sim->map->can_sleep && state->pending[0x00] & 0x01)
        return 0;
    if (autodetects(sim))
        is_625 = state->knobs[SIM_INPUT] == PAL_INPUT;
    return (is_625 ? 50 : 60000.0 / 1001) * (1 + (double)state->knobs[SIM_CLOCK_PPM] / 1e6);
}

/* Scenes of about four seconds, bright and dark, each drifting a little. */
static uint8_t scene_luma(int64_t field) {
    static const uint8_t scenes[] = {118, 62, 150, 44, 96, 180, 54};
    int64_t drift = field % 240 / 8;

    return (uint8_t)(scenes[field / 240 % (int64_t)sizeof(scenes)] + MIN(drift, 30 - drift));
}

static uint8_t measured_luma(const int64_t *knobs) {
    if (knobs[SIM_LUMA] == SIM_LUMA_SCENES)
        return scene_luma(knobs[SIM_FIELD]);
    if (knobs[SIM_LUMA] == SIM_LUMA_FIELD_NUMBER)
        return (uint8_t)knobs[SIM_FIELD];
    return (uint8_t)knobs[SIM_LUMA];
}

/* Bits 7:6 are the silicon's version, and a real chip has been seen with 101 in the reserved bits 5:3. */
static uint8_t field_counter(const int64_t *knobs) {
    int64_t reserved = knobs[SIM_COUNTER_NOISE] ? knobs[SIM_TRANSFERS] & 7 : 5;
    int64_t count = knobs[SIM_COUNTER_STUCK] ? 0 : knobs[SIM_FIELD] & 7;

    return (uint8_t)(0x40 | reserved << 3 | count);
}

uint8_t sim_encoder_load(const SimChip *sim, uint8_t reg) {
    if (within(reg, sim->map->luma, 1))
        return measured_luma(sim->state->knobs);
    if (within(reg, sim->map->counter, 1))
        return field_counter(sim->state->knobs);
    return sim->state->pending[reg];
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

/* Follows the four bytes as they come, and returns whether this write breaks their order. */
static bool upsets_subcarrier(SimChip *sim, uint8_t reg) {
    SimState *state = sim->state;
    unsigned first = sim->map->subcarrier, written = state->subcarrier_bytes;

    if (!within(reg, first, SUBCARRIER_BYTES)) {
        state->subcarrier_bytes = 0;
        return written > 0;
    }
    state->subcarrier_bytes = (uint8_t)((reg - first + 1) % SUBCARRIER_BYTES);
    return reg != first + written || autodetects(sim);
}

void sim_encoder_judge(SimChip *sim, uint8_t reg, uint8_t value) {
    int64_t *knobs = sim->state->knobs;

    knobs[SIM_FORBIDDEN_CODES] += within(reg, sim->map->brightness, 1) && within(value & 0x7f, 0x3f, 6);
    knobs[SIM_GLITCHES] += glitches(sim, reg, value);
    knobs[SIM_GLITCHES] += upsets_subcarrier(sim, reg);
}

void sim_encoder_latch_subcarrier(SimChip *sim) {
    int64_t word = 0;

    for (unsigned i = 0; i < SUBCARRIER_BYTES; i++)
        word |= (int64_t)sim->state->pending[sim->map->subcarrier + i] << 8 * i;
    sim->state->knobs[SIM_SUBCARRIER] = word;
}

void sim_encoder_stored(SimChip *sim, uint8_t reg) {
    if (reg == sim->map->subcarrier + SUBCARRIER_BYTES - 1 && !autodetects(sim))
        sim_encoder_latch_subcarrier(sim);
}
