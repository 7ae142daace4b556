/* SPDX-License-Identifier: MIT */
/* What a driver tells the rest of the daemon about its chip. */
#pragma once

#include "text.h"
#include "values.h"

typedef struct Status {
    bool starting; /* not yet known to be online or offline */
    bool online;
    Error problem;
    char warnings[2048];    /* a line for each */
    char kernel_driver[32]; /* or empty */
    const char *standard;
    bool locked;
    uint64_t lock_drops; /* the losses that `locked` has to show, however short */
    bool lock_is_hidden;
    bool interlaced;
    const char *field_lock;
    double field_rate;
    uint8_t luma;

    Range ranges[SETTING_COUNT];
    Values values;  /* as the properties read */
    Values goals;   /* where fades will end */
    Values applied; /* in the chip, automatic level included */
    Values saved;   /* what belongs in state.cfg */
} Status;

/* The first begins a warning, and the second adds a sentence to it. */
#define status_warn(status, ...) \
    text_append((status)->warnings, sizeof((status)->warnings), "\n", __VA_ARGS__)
#define status_warn_further(status, ...) \
    text_append((status)->warnings, sizeof((status)->warnings), " ", __VA_ARGS__)

typedef struct Statistics {
    uint64_t transfers;
    uint64_t errors;
    uint64_t repairs;
    uint64_t resets;
    uint64_t lock_losses;
    uint64_t fields;
    uint64_t missed_fields;
} Statistics;

typedef struct Sample {
    uint64_t field;
    uint64_t time;
    uint8_t luma;
} Sample;
