/* SPDX-License-Identifier: MIT */
/*
 * Tells a reset of the chip from another program's writes.
 *
 * The witnesses are the registers that the start-up and the settings have changed. The chip counts as reset
 * when two of them have lost their values, or the only one has, and none that a reset would have cleared
 * keeps its own.
 *
 * A setting that is written after a reset can pass for one that survived. So a chip with the built-in
 * start-up also counts as reset when it has lost all that this start-up sets and that no setting can put
 * back.
 */
#pragma once

#include "chip/access/registers.h"

#define WITNESSES_MAX 16

/* A register that the start-up changes. */
typedef struct Witness {
    uint16_t reg;
    uint8_t mask;
    uint8_t value;
    uint8_t reset_value;
    bool reset_value_is_known; /* otherwise a reset may leave it as it is */
    bool reads_back;
} Witness;

typedef struct ResetWatch {
    Witness witnesses[WITNESSES_MAX];
    size_t n_witnesses;
    uint64_t intact_at; /* when the chip was last found not to be reset, or 0 */
    bool saw_reset;
    bool has_built_in_start;
} ResetWatch;

/* Starts afresh, with the witnesses that the steps of a start-up give. */
void reset_watch_init(ResetWatch *watch, const procamp_chip *chip, const Script *steps);

/* Call right after the steps have run. Returns a bit for each witness that does not hold its value. */
int reset_watch_read_back(ResetWatch *watch, Link *link, Error *error);

/*
 * Call once the registers have been read into their image. Returns 1 if the chip was reset. With no witness
 * at all, having been offline is taken for a reset. Overwrites the image's plan.
 */
int reset_watch_check(ResetWatch *watch, Registers *registers, bool was_offline, Error *error);
