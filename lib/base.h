/* SPDX-License-Identifier: MIT */
/*
 * The base is what a chip's registers hold beneath the settings: what the start-up left there, or what was
 * first found. A bit that a plan claims is "covered". Its base stays as it was, and comes back when the claim
 * ends. The base of every other bit follows the chip. Included by procamp-private.h.
 */
#pragma once

#include "procamp.h"

typedef struct procamp_base procamp_base;

/* One register that a control or the start-up uses. This part of it is worth keeping while no daemon runs. */
struct procamp_cell {
    uint16_t reg;
    uint8_t page;
    uint8_t value; /* its base */
    uint8_t cold;  /* what it held before the start-up */

    /* Sets of bits. */
    uint8_t covered;
    uint8_t started; /* written by the start-up */
    uint8_t has_cold;
    uint8_t stuck; /* they do not keep what is written */
};

/* From then on, the image's plans also put back the base of the bits that they no longer claim. */
int procamp_base_new(procamp_image *image, procamp_base **ret_base);
void procamp_base_free(procamp_base *base);

/* Forgets all but what the chip was last seen to hold. */
void procamp_base_forget(procamp_base *base);

/* NULL past the last. */
const struct procamp_cell *procamp_base_cell(const procamp_base *base, size_t index);
void procamp_base_restore(procamp_base *base, const struct procamp_cell *kept);

/* Changes with `digest`, and with anything that procamp_base_restore() would bring back. */
uint64_t procamp_base_digest(const procamp_base *base, uint64_t digest);

/* The base as an image, to read values from. */
const procamp_image *procamp_base_image(procamp_base *base);

/* Call after a plan, and before it is written. */
void procamp_base_cover(procamp_base *base);

/* Call after a plan. Uncovers what it did not claim, if all of that is back. `unseen` trusts our own writes.
 */
void procamp_base_release(procamp_base *base, bool unseen);

/* Uncovers a control that somebody else has rightly changed. */
void procamp_base_give_up(procamp_base *base, procamp_control control);

/* Transfers */

/* Returns whether the byte is news. */
bool procamp_base_note_read(procamp_base *base, uint8_t page, uint16_t reg, uint8_t byte);
void procamp_base_note_write(procamp_base *base, uint8_t page, uint16_t reg, uint8_t mask, uint8_t byte);

/* The chip was reset, and its start-up is to run again. */
void procamp_base_reset(procamp_base *base);

/* A start-up is laid before it runs: the built-in one as it is with no settings, and then a script's writes.
 */
int procamp_base_begin_laying(procamp_base *base, bool with_built_in, unsigned wiring);
void procamp_base_lay(procamp_base *base, uint16_t reg, uint8_t mask, uint8_t value);
void procamp_base_end_laying(procamp_base *base);

/* The bits that only an earlier start-up wrote. They have to be put back to their base. */
uint8_t procamp_base_withdrawn(const procamp_base *base, size_t index);

/* Whether a cell is worth reading before the start-up's writes, and what that read gave. */
bool procamp_base_wants_cold_value(const procamp_base *base, size_t index);
void procamp_base_note_cold_value(procamp_base *base, size_t index, uint8_t byte);

/* For bits of the start-up that do not read back. */
void procamp_base_note_stuck(procamp_base *base, size_t index, uint8_t bits);

/* Takes the next read for the base of each register that only a cold read could have told about. */
void procamp_base_doubt_unknown(procamp_base *base);

/* A check: begin, read the image's registers and any witnesses, judge, and follow. */

void procamp_base_begin_check(procamp_base *base);

/* A register that has to be read before the verdict, or NULL. */
const struct procamp_cell *procamp_base_next_witness(const procamp_base *base);
bool procamp_base_shows_reset(const procamp_base *base);

/* Takes in what was read. Returns whether a register has just turned out to be stuck. */
bool procamp_base_follow(procamp_base *base);

/* Stuck registers. The image believes that they hold what was written, so that the rest can go on. */

bool procamp_base_has_stuck(const procamp_base *base);

/* Plans to write them once more, and nothing else. */
size_t procamp_base_plan_stuck(procamp_base *base);

/* Each returns such a register, or -ENOENT. */
int procamp_base_stuck_in_control(const procamp_base *base, procamp_control control);
int procamp_base_stuck_in_start_up(const procamp_base *base);

/* After a bus fault, writes that did not arrive say nothing about their registers. */
void procamp_base_forgive(procamp_base *base, bool even_stuck);
