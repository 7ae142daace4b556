/* SPDX-License-Identifier: MIT */
/* Runs a device's start-up script, and knows when it must run again. */
#pragma once

#include "link.h"

#define WITNESSES_MAX 12

/* A register that the script set, and that would show a reset. */
typedef struct Witness {
    uint16_t reg;
    uint8_t mask;
    uint8_t value;
    uint8_t reset_value;
} Witness;

typedef struct Bringup {
    const DeviceConfig *config;
    char *marker_path;
    bool done; /* in this boot, with this script */
    size_t next_step;
    unsigned attempts;

    Witness witnesses[WITNESSES_MAX];
    size_t n_witnesses;
    bool knows_reset_values;
    bool has_steady_witness; /* without one, a change of standard could take them all */
    unsigned reliable;       /* a bit for each witness that read back */
} Bringup;

/* The note that the script has run in this boot is kept in `marker_dir`. */
int bringup_init(Bringup *bringup, const DeviceConfig *config, const char *marker_dir);
void bringup_release(Bringup *bringup);

/* Returns 1 if the script must run. `may_have_been_reset` decides where the script leaves no witness. */
int bringup_is_needed(Bringup *bringup, Link *link, bool may_have_been_reset, Error *error);

void bringup_begin(Bringup *bringup);

/* Runs the next step. Sets `done` after the last; until then, gives the time for the next call. */
int bringup_step(Bringup *bringup, Link *link, uint64_t *ret_resume_at, Error *error);
