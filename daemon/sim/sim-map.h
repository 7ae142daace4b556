/* SPDX-License-Identifier: MIT */
/* The simulated chips' registers. Kept apart from libprocamp's tables, so as to catch their mistakes. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct SimRegister {
    uint8_t reg;
    uint8_t value;
} SimRegister;

/* An enable bit, and the value registers that it exposes. */
typedef struct SimEnable {
    uint8_t reg;
    uint8_t bit;
    uint8_t first;
    uint8_t count;
} SimEnable;

/* Registers are given by their low byte, and 0 means that the chip has none. */
typedef struct SimMap {
    const char *chips; /* names, each with a blank after it */
    uint8_t high_byte; /* of 16-bit register addresses */
    SimRegister reset_values[16];
    SimRegister software_reset; /* register and bit */

    /* Encoders */
    uint8_t standard;
    uint8_t autodetect; /* bit 5 */
    uint8_t modes;      /* bit 2 double buffering, 6 gamma, 7 curve B */
    uint8_t scales;     /* four registers */
    uint8_t brightness;
    uint8_t gamma; /* twenty registers */
    uint8_t luma;
    uint8_t counter;
    uint8_t gaps[2]; /* not acknowledged, which is the worst that they might do */
    SimEnable enables[5];

    /* Decoders */
    uint8_t page;
    uint8_t status;
} SimMap;

/* NULL for an unknown chip. */
const SimMap *sim_map_find(const char *chip);
