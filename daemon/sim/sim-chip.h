/* SPDX-License-Identifier: MIT */
/* A simulated chip. Kept in a file, it outlives the daemon and other programs can reach it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "error.h"

typedef struct SimChip SimChip;

/* Numbers that set how the chip behaves or that count what it saw. All start at 0 unless noted. */
typedef enum SimKnob {
    SIM_FAIL_READS,  /* an errno */
    SIM_FAIL_WRITES, /* an errno */
    SIM_PASS_NEXT,   /* transfers that succeed before SIM_FAIL_NEXT applies */
    SIM_FAIL_NEXT,   /* transfers that fail with EREMOTEIO */
    SIM_RESET_NEXT,  /* 1: the chip is reset before the first transfer that SIM_PASS_NEXT does not cover */
    SIM_DEAF,        /* writes are acknowledged and dropped */
    SIM_DELAY_US,    /* added to each transfer */
    SIM_BUS_KHZ,     /* transfers take the time of their bits */
    SIM_CLOCK_PPM,
    SIM_COUNTER_STUCK,
    SIM_COUNTER_NOISE, /* the reserved bits beside the field counter change from read to read */
    SIM_READS_LATCHED, /* double-buffered registers read as the value in use, not the pending one */
    SIM_LUMA,          /* a code, or SIM_LUMA_SCENES (at first) or SIM_LUMA_FIELD_NUMBER */
    SIM_INPUT, /* the standard of the input as a decoder's status codes it (4 is PAL), or -1 for none */
    SIM_PROGRESSIVE_INPUT,
    SIM_BLANK_PAGE_80, /* a decoder's undocumented page reads as 0 */
    SIM_BINDING,       /* a kernel driver seems to be bound unless this is 0; another number binds it anew */

    SIM_FIELD,
    SIM_SUBCARRIER, /* the word that an encoder last latched */
    SIM_TRANSFERS,
    SIM_WRITE_TRANSFERS,
    SIM_SOFTWARE_RESETS,
    SIM_CLAMP_RESETS,
    SIM_FORBIDDEN_CODES,
    /*
     * A value shown before it was loaded and latched, a curve edited while in use, or a subcarrier written
     * out of order, in part or with autodetection on.
     */
    SIM_GLITCHES,
    SIM_STRAY_WRITES, /* to a decoder's sub-map, at an address where no known register is */

    /* A chip's file keeps the knobs by their numbers, so new ones go here. */
    SIM_STUCK_REGISTER, /* writes to this register, unless it is 0, are acknowledged and dropped */
    SIM_LUMA_GAIN,      /* the codes at which a decoder's gain control settles; 0 for typical ones */
    SIM_CHROMA_GAIN,
    SIM_DROPOUT_US, /* a decoder loses its lock for this long, from now; counts down */
    SIM_LOST_LOCK,  /* a decoder's latch in 0x10 */
    SIM_KNOB_COUNT,
} SimKnob;

#define SIM_LUMA_SCENES (-1)
#define SIM_LUMA_FIELD_NUMBER (-2)

typedef struct SimWrite {
    uint16_t reg;
    uint8_t value;
} SimWrite;

/* Without a path, the chip is private. A missing file is made. */
int sim_chip_open(const char *path, const char *chip, SimChip **ret_sim, Error *error);
void sim_chip_free(SimChip *sim);

/* The I2C side: one transfer each. */
size_t sim_chip_subaddress_bytes(const SimChip *sim);
int sim_chip_read(SimChip *sim, uint16_t reg, uint8_t *data, size_t count);
int sim_chip_write(SimChip *sim, uint16_t reg, const uint8_t *data, size_t count);

/*
 * The same for the maps of an ADV728x that answer at the addresses in its registers 0xFD and 0xFE. The bench
 * names their registers from 0xc000 and from 0xe000.
 */
bool sim_chip_answers_at(SimChip *sim, unsigned address);
int sim_chip_read_at(SimChip *sim, unsigned address, uint8_t reg, uint8_t *data, size_t count);
int sim_chip_write_at(SimChip *sim, unsigned address, uint8_t reg, const uint8_t *data, size_t count);

/*
 * The bench side: no faults, delays or counts. Whichever page a decoder is on, 0x80 names a register of its
 * main map here, and 0x4080 one on page 0x40.
 */
void sim_chip_power_cycle(SimChip *sim);
uint8_t sim_chip_peek(SimChip *sim, uint16_t reg);
uint8_t sim_chip_peek_latched(SimChip *sim, uint16_t reg);
void sim_chip_poke(SimChip *sim, uint16_t reg, uint8_t value);
int64_t sim_chip_get(SimChip *sim, SimKnob knob);
void sim_chip_set(SimChip *sim, SimKnob knob, int64_t value);

/* Takes the oldest of the last 1024 register writes off the log. Returns 0 when it is empty. */
int sim_chip_take_write(SimChip *sim, SimWrite *ret_write);
