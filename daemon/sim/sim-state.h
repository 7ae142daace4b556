/* SPDX-License-Identifier: MIT */
/* The memory of a simulated chip, and the behaviour that only encoders or only decoders have. */
#pragma once

#include <pthread.h>

#include "sim-chip.h"
#include "sim-map.h"

#define SIM_LOG_SIZE 1024
#define SIM_KNOBS_MAX 64

typedef struct SimState {
    char magic[16];
    char chip[16];
    pthread_mutex_t lock;
    int64_t old_knobs[SIM_STRAY_WRITES + 1]; /* where procamp 1.1 had them */

    uint8_t pending[256];
    uint8_t latched[256];
    uint8_t sub_maps[8][256]; /* by the top three bits of the page */
    bool pending_loaded[256]; /* written since the last reset */
    bool latched_loaded[256];
    uint8_t subcarrier_bytes; /* written so far, in rising order */
    bool clamp_held;

    uint64_t seen_at;
    double field_fraction;

    SimWrite log[SIM_LOG_SIZE];
    uint64_t log_head;
    uint64_t log_tail;

    int64_t knobs[SIM_KNOBS_MAX];
} SimState;

struct SimChip {
    SimState *state;
    const SimMap *map;
};

static inline uint8_t *sim_sub_register(const SimChip *sim, uint16_t name) {
    return &sim->state->sub_maps[name >> 13][name & 0xff];
}

/* sim-encoder.c */
double sim_encoder_field_rate(const SimChip *sim);
bool sim_encoder_is_buffered(const SimChip *sim, uint8_t reg);
uint8_t sim_encoder_load(const SimChip *sim, uint8_t reg);
void sim_encoder_latch_subcarrier(SimChip *sim);
/* Counts what is wrong with a write that is about to be stored. */
void sim_encoder_judge(SimChip *sim, uint8_t reg, uint8_t value);
void sim_encoder_stored(SimChip *sim, uint8_t reg);

/* sim-decoder.c. A name is an address with its page in the high byte. */
void sim_decoder_catch_up(SimChip *sim, uint64_t elapsed_us);
uint8_t sim_decoder_read(const SimChip *sim, uint8_t reg); /* a load from the bus, which clears the latch */
uint16_t sim_decoder_name(const SimChip *sim, uint8_t reg);
uint8_t sim_decoder_load(const SimChip *sim, uint8_t reg);
void sim_decoder_stored(SimChip *sim, uint8_t reg);
void sim_decoder_judge_sub_write(SimChip *sim, uint16_t name, uint8_t value);
