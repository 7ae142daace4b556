/* SPDX-License-Identifier: MIT */
/* The memory of a simulated chip, which sim-memory.c provides and sim-chip.c gives behaviour. */
#pragma once

#include <pthread.h>

#include "sim-chip.h"
#include "sim-map.h"

#define SIM_LOG_SIZE 1024

typedef struct SimState {
    char magic[16];
    char chip[16];
    pthread_mutex_t lock;
    int64_t knobs[SIM_KNOB_COUNT];

    uint8_t pending[256];
    uint8_t latched[256];
    uint8_t sub_map[256];
    bool pending_loaded[256]; /* written since the last reset */
    bool latched_loaded[256];

    uint64_t seen_at;
    double field_fraction;

    SimWrite log[SIM_LOG_SIZE];
    uint64_t log_head;
    uint64_t log_tail;
} SimState;

struct SimChip {
    SimState *state;
    const SimMap *map;
};
