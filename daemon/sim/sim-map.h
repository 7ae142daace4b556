/* SPDX-License-Identifier: MIT */
/* The simulated chips' registers. Kept apart from libprocamp's tables, so as to catch their mistakes. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct SimRegister {
    uint16_t reg; /* with its page in the high byte */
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
    const char *chips;                  /* names, each with a blank after it */
    uint8_t high_byte;                  /* of 16-bit register addresses */
    const SimRegister *reset_values[4]; /* those that are not 0, in lists that end with a 0 */
    SimRegister software_reset;         /* register and bit */

    /* Encoders */
    bool can_sleep; /* by bit 0 of register 0 */
    uint8_t standard;
    uint8_t autodetect; /* bit 5 */
    uint8_t modes;      /* bit 2 double buffering, 6 gamma, 7 curve B */
    uint8_t subcarrier; /* four registers */
    uint8_t scales;     /* four registers */
    uint8_t brightness;
    uint8_t gamma; /* twenty registers */
    uint8_t luma;
    uint8_t counter;
    uint8_t gaps[2]; /* not acknowledged, which is the worst that they might do */
    SimEnable enables[5];

    /* Decoders */
    bool is_decoder;
    uint8_t ident;
    uint8_t video_selection;       /* bits 7:4 of this register, which may be register 0 */
    uint8_t common_registers;      /* so many, from register 0, are the same on every page */
    const uint16_t *sub_registers; /* those that it makes sense to write; ends with 0 */
} SimMap;

/* NULL for an unknown chip. */
const SimMap *sim_map_find(const char *chip);

/* Whether `exact_name` is `name`, or says more about the same part: "adv7180-40" for "adv7180". */
bool sim_name_covers(const char *name, const char *exact_name);
