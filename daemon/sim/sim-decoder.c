/* SPDX-License-Identifier: MIT */
/* What only a simulated decoder does: pages, gain control, and locking to its input. */
#include "sim-state.h"

#define PAGE 0x0e
#define POWER 0x0f
#define STATUS_1 0x10
#define IDENT 0x11
#define STATUS_3 0x13
#define GAIN_MODES 0x2c
#define CHROMA_GAIN 0x2d
#define LUMA_GAIN 0x2f
#define CLAMP 0x809c

/* The standards as STATUS_1 codes them. */
enum {
    ANY = -1,
    NTSC,
    NTSC_443,
    PAL_M,
    PAL_60,
    PAL,
    SECAM,
    PAL_N,
};

/* Where no common registers are promised, only the page register is on every page: that is the worst case. */
uint16_t sim_decoder_name(const SimChip *sim, uint8_t reg) {
    if (reg == PAGE || reg < sim->map->common_registers)
        return reg;
    return (uint16_t)(sim->state->pending[PAGE] << 8 | reg);
}

static bool is_locked(const SimChip *sim) {
    static const int accepted[16] = {ANY, ANY, ANY,   ANY,   NTSC,  NTSC,  PAL_60, NTSC_443,
                                     PAL, PAL, PAL_M, PAL_M, PAL_N, PAL_N, SECAM,  SECAM};
    const SimState *state = sim->state;
    int standard = accepted[state->pending[sim->map->video_selection] >> 4];

    if (state->knobs[SIM_DROPOUT_US] > 0)
        return false;
    if (state->knobs[SIM_INPUT] < 0 || state->pending[POWER] & 0x20)
        return false;
    return standard == ANY || standard == state->knobs[SIM_INPUT];
}

void sim_decoder_catch_up(SimChip *sim, uint64_t elapsed_us) {
    int64_t *knobs = sim->state->knobs;

    knobs[SIM_LOST_LOCK] |= !is_locked(sim);
    knobs[SIM_DROPOUT_US] = MAX(knobs[SIM_DROPOUT_US] - (int64_t)elapsed_us, 0);
}

uint8_t sim_decoder_read(const SimChip *sim, uint8_t reg) {
    uint8_t value = sim_decoder_load(sim, reg);

    if (reg == STATUS_1)
        sim->state->knobs[SIM_LOST_LOCK] = !is_locked(sim);
    return value;
}

/* Without a lock, both are as seen on a real chip: they still name a standard and a field rate. */
static uint8_t status_1(const SimChip *sim) {
    const int64_t *knobs = sim->state->knobs;

    if (!is_locked(sim))
        return 0x12;
    return (uint8_t)((knobs[SIM_INPUT] & 7) << 4 | (knobs[SIM_LOST_LOCK] ? 0x07 : 0x05));
}

static uint8_t status_3(const SimChip *sim) {
    const int64_t *knobs = sim->state->knobs;
    int64_t input = knobs[SIM_INPUT];
    uint8_t status = 0x21; /* lines are locked, and fields have the right length */

    if (!is_locked(sim))
        return 0x14;
    if (input == PAL || input == SECAM || input == PAL_N)
        status |= 0x04; /* 50 Hz */
    if (!knobs[SIM_PROGRESSIVE_INPUT])
        status |= 0x40;
    if (input == PAL || input == PAL_M || input == PAL_60 || input == PAL_N)
        status |= 0x80; /* the swinging burst is locked */
    return status;
}

static unsigned manual_gain(const SimState *state, uint8_t reg) {
    return (state->latched[reg] & 0x0fU) << 8 | state->latched[reg + 1];
}

/* Without a lock, the two are as seen on a real chip. */
static unsigned luma_gain_in_use(const SimChip *sim) {
    if ((sim->state->pending[GAIN_MODES] & 0x70) == 0)
        return manual_gain(sim->state, LUMA_GAIN);
    if (!is_locked(sim))
        return 1024;
    return (unsigned)sim->state->knobs[SIM_LUMA_GAIN] ?: 1280;
}

static unsigned chroma_gain_in_use(const SimChip *sim) {
    unsigned mode = sim->state->pending[GAIN_MODES] & 0x03;

    if (mode == 0)
        return manual_gain(sim->state, CHROMA_GAIN);
    if (mode == 1)
        return luma_gain_in_use(sim);
    if (!is_locked(sim))
        return 512;
    return (unsigned)sim->state->knobs[SIM_CHROMA_GAIN] ?: 768;
}

static uint8_t load_gain(const SimChip *sim, uint8_t reg) {
    unsigned gain = reg < LUMA_GAIN ? chroma_gain_in_use(sim) : luma_gain_in_use(sim);

    if (reg == CHROMA_GAIN || reg == LUMA_GAIN)
        return (uint8_t)((sim->state->pending[reg] & 0xf0) | gain >> 8);
    return (uint8_t)gain;
}

/* A gain acts when its low byte is written. The manual luma gain is undefined until then. */
void sim_decoder_stored(SimChip *sim, uint8_t reg) {
    SimState *state = sim->state;

    if (reg == CHROMA_GAIN || reg == LUMA_GAIN)
        return;
    state->latched[reg] = state->pending[reg];
    state->latched_loaded[reg] = true;
    if (reg == CHROMA_GAIN + 1 || reg == LUMA_GAIN + 1)
        state->latched[reg - 1] = state->pending[reg - 1];
    if (reg == GAIN_MODES && (state->pending[reg] & 0x70) == 0)
        state->knobs[SIM_GLITCHES] += !state->latched_loaded[LUMA_GAIN + 1];
}

uint8_t sim_decoder_load(const SimChip *sim, uint8_t reg) {
    switch (reg) {
    case STATUS_1:
        return status_1(sim);
    case IDENT:
        return sim->map->ident;
    case STATUS_3:
        return status_3(sim);
    case CHROMA_GAIN ... LUMA_GAIN + 1:
        return load_gain(sim, reg);
    default:
        return sim->state->pending[reg];
    }
}

static bool is_known(const SimMap *map, uint16_t name) {
    for (const uint16_t *known = map->sub_registers; *known; known++)
        if (*known == name)
            return true;
    return false;
}

void sim_decoder_judge_sub_write(SimChip *sim, uint16_t name, uint8_t value) {
    SimState *state = sim->state;

    state->knobs[SIM_STRAY_WRITES] += !is_known(sim->map, name);
    if (name != CLAMP)
        return;
    state->knobs[SIM_CLAMP_RESETS] += state->clamp_held && value == 0xff;
    state->clamp_held = value == 0x00;
}
