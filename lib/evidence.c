/* SPDX-License-Identifier: MIT */
/*
 * What a check can conclude from the registers that it has read: that the chip was reset, that another
 * program has changed the base, or that a register is stuck.
 *
 * The witnesses of a reset are the bits that the start-up or a setting has changed. A register that we wrote
 * since the last check cannot speak against a reset, because our write may have come after it.
 */
#include <errno.h>

#include "cells.h"
#include "write-list.h"

/* With fewer witnesses that the datasheet vouches for, registers with unknown reset values are heard too. */
#define FIRM_WITNESSES 2

/* Such a register's cold value may have been a boot loader's, so one is not enough. */
#define VOTES_TO_BE_SURE 2

#define MISSES_TO_BE_STUCK 3

static uint8_t expected(const Cell *cell) {
    return blend(cell->kept.value, cell->kept.covered, cell->written);
}

/* Of these bits, the ones that a reset is known to change. */
static uint8_t telling(const Cell *cell, uint8_t bits) {
    return (expected(cell) ^ cell->reset_value) & cell->reset_mask & bits & ~cell->kept.stuck;
}

static uint8_t unknown(const Cell *cell) {
    return cell->kept.started & ~cell->reset_mask & ~cell->kept.stuck;
}

/* No setting can take a firm witness away, and no write of a setting can put it back. */
static uint8_t firm(const procamp_base *base, const Cell *cell) {
    if (run_has(base->image->chip->family->layout->from_memory, (unsigned)cell->slot))
        return 0;
    return telling(cell, cell->kept.started & ~cell->controlled);
}

static bool lacks_firm_witnesses(const procamp_base *base) {
    unsigned count = 0;

    FOREACH_CELL(cell, base)
        count += firm(base, cell) != 0;
    return count < FIRM_WITNESSES;
}

/* Of the bits with no reset value, those that were seen to be different before the start-up. */
static uint8_t proven(const Cell *cell) {
    return (expected(cell) ^ cell->kept.cold) & cell->kept.has_cold & unknown(cell);
}

/* A start-up that does not reset the chip may be edited, and must then be undone. */
bool procamp_base_wants_cold_value(const procamp_base *base, size_t index) {
    const Cell *cell = &base->cells[index];

    if (!(cell->untouched & ~cell->kept.covered))
        return false;
    return !base->start_up_resets || (unknown(cell) && lacks_firm_witnesses(base));
}

void procamp_base_note_cold_value(procamp_base *base, size_t index, uint8_t byte) {
    Cell *cell = &base->cells[index];
    uint8_t bits = cell->untouched & ~cell->kept.covered;

    cell->untouched = 0;
    /* The start-up's own value says less than an earlier reading. */
    if (!((byte ^ cell->kept.value) & bits))
        bits &= (uint8_t)~cell->kept.has_cold;
    cell->kept.cold = blend(cell->kept.cold, bits, byte);
    cell->kept.has_cold |= bits;
}

void procamp_base_doubt_unknown(procamp_base *base) {
    FOREACH_CELL(cell, base)
        cell->touched |= unknown(cell);
}

/* The verdict */

typedef struct Tally {
    unsigned firm_held;
    unsigned firm_lost;
    unsigned held;
    unsigned lost;
    unsigned odd; /* changed, but not to what a reset is thought to leave */

    /* Registers with no reset value. */
    unsigned seem_held; /* they differ from their cold values */
    unsigned unproven_held;
    unsigned unproven_odd;
} Tally;

static void hear_firm_bits(const Cell *cell, uint8_t bits, Tally *tally) {
    if (!bits)
        return;
    if (!((cell->read ^ cell->reset_value) & bits))
        tally->firm_lost++;
    else if (!cell->touched)
        tally->firm_held++;
}

/* Returns whether the register has such bits. */
static bool hear_known_bits(const Cell *cell, uint8_t witnesses, Tally *tally) {
    uint8_t bits = telling(cell, witnesses & ~cell->touched);
    uint8_t changed = (cell->read ^ expected(cell)) & bits;

    if (!bits)
        return false;
    if (!((cell->read ^ cell->reset_value) & cell->reset_mask & ~cell->touched & ~cell->kept.stuck))
        tally->lost++;
    else if (changed & cell->kept.started & ~cell->kept.covered)
        tally->odd++;
    else if (!cell->touched && (bits & ~changed))
        tally->held++;
    return true;
}

static void hear_unknown_bits(const Cell *cell, Tally *tally) {
    uint8_t bits = unknown(cell) & ~cell->touched, proof = proven(cell) & bits;

    if (!((cell->read ^ expected(cell)) & bits)) {
        if (!bits || cell->touched)
            return;
        if (proof & ~cell->kept.covered)
            tally->seem_held++;
        else
            tally->unproven_held++;
    } else if (proof && !((cell->read ^ cell->kept.cold) & cell->kept.has_cold & bits)) {
        tally->lost++;
        tally->firm_lost += (proof & ~cell->controlled) != 0;
    } else {
        tally->odd++;
        tally->unproven_odd += !proof;
    }
}

static bool has_start_up(const procamp_base *base) {
    FOREACH_CELL(cell, base)
        if (cell->kept.started)
            return true;
    return false;
}

static Tally hear_witnesses(const procamp_base *base) {
    bool hears_unknown = lacks_firm_witnesses(base);
    /* Then whatever was found in the chip is the work of some other start-up. */
    uint8_t found = has_start_up(base) ? 0 : 0xff;
    Tally tally = {0};

    FOREACH_CELL(cell, base) {
        if (!cell->is_fresh)
            continue;
        hear_firm_bits(cell, firm(base, cell), &tally);
        if (!hear_known_bits(cell, cell->kept.started | cell->kept.covered | found, &tally) && hears_unknown)
            hear_unknown_bits(cell, &tally);
    }
    return tally;
}

bool procamp_base_shows_reset(const procamp_base *base) {
    Tally tally = hear_witnesses(base);

    /* Another program may have put a setting back, but hardly these. */
    if (tally.firm_held == 0 && tally.firm_lost >= FIRM_WITNESSES + tally.seem_held)
        return true;
    if (tally.held > 0 || tally.lost + tally.odd <= tally.seem_held)
        return false;
    if (tally.lost > 0 || tally.odd >= VOTES_TO_BE_SURE)
        return true;
    /* One change is likelier to be another program's, unless nothing else could ever show a reset. */
    return tally.unproven_odd > 0 && tally.unproven_held == 0;
}

void procamp_base_begin_check(procamp_base *base) {
    FOREACH_CELL(cell, base)
        cell->is_fresh = false;
}

/* Each costs a transfer, so the one that can settle most goes first. Those of the controls are read anyway.
 */
const struct procamp_cell *procamp_base_next_witness(const procamp_base *base) {
    Tally tally = hear_witnesses(base);
    const Cell *best = NULL;

    if (tally.firm_held > 0)
        return NULL;
    FOREACH_CELL(cell, base) {
        if (cell->is_fresh || (cell->controlled && cell->kept.page == 0))
            continue;
        if (telling(cell, cell->kept.started))
            return &cell->kept;
        if (unknown(cell) && (!best || (proven(cell) && !proven(best))))
            best = cell;
    }
    if (!best || !lacks_firm_witnesses(base) || tally.seem_held >= tally.lost + tally.odd + VOTES_TO_BE_SURE)
        return NULL;
    return proven(best) || tally.held == 0 ? &best->kept : NULL;
}

/* Stuck registers */

/* No manual promises that the undocumented page reads back, so that is no fault. */
static uint8_t faulty(const Cell *cell) {
    return cell->kept.page == PROCAMP_UNDOCUMENTED_PAGE ? 0 : cell->kept.stuck;
}

/* Returns whether it has just become stuck. */
static bool count_miss(procamp_base *base, Cell *cell) {
    uint8_t missed = (cell->read ^ cell->written) & ((cell->touched & cell->kept.covered) | cell->kept.stuck);
    bool was_stuck = cell->kept.stuck != 0;

    if (!missed) {
        /* It may be a byte of the subcarrier, which takes effect only as a whole. */
        if ((faulty(cell) & cell->kept.covered) &&
            cell->slot < base->image->chip->family->layout->switches_below)
            base->image->choices_are_in_doubt = true;
        cell->kept.stuck = cell->misses = 0;
        return false;
    }
    if (!was_stuck && ++cell->misses < MISSES_TO_BE_STUCK)
        return false;
    cell->kept.stuck = missed & (cell->kept.covered | cell->kept.started);
    return !was_stuck && faulty(cell);
}

static void follow_chip(procamp_base *base, Cell *cell) {
    struct procamp_cell *kept = &cell->kept;
    uint8_t changed = (cell->read ^ kept->value) & ~kept->covered & ~kept->stuck;

    kept->value ^= changed;
    cell->written = blend(cell->read, kept->stuck, cell->written);
    cell->touched = 0;
    if (kept->stuck & kept->covered)
        base->image->bytes[cell->slot] = blend(cell->read, kept->stuck & kept->covered, cell->written);
}

bool procamp_base_follow(procamp_base *base) {
    bool has_become_stuck = false;

    base_guard_scales(base);
    FOREACH_CELL(cell, base)
        if (cell->is_fresh) {
            has_become_stuck |= count_miss(base, cell);
            follow_chip(base, cell);
        }
    return has_become_stuck;
}

void procamp_base_note_stuck(procamp_base *base, size_t index, uint8_t bits) {
    base->cells[index].kept.stuck = bits;
}

void procamp_base_forgive(procamp_base *base, bool even_stuck) {
    FOREACH_CELL(cell, base) {
        cell->misses = 0;
        if (even_stuck)
            cell->kept.stuck &= (uint8_t)~cell->kept.covered;
    }
}

bool procamp_base_has_stuck(const procamp_base *base) {
    FOREACH_CELL(cell, base)
        if (faulty(cell))
            return true;
    return false;
}

size_t procamp_base_plan_stuck(procamp_base *base) {
    WriteList writes = {0};

    FOREACH_CELL(cell, base) {
        uint8_t bits = cell->kept.stuck & cell->kept.covered;

        if (bits)
            write_list_merge(&writes, STAGE_VALUES,
                             (struct bits){(uint16_t)cell->slot, bits, cell->written & bits});
    }
    base->image->plan_changes_choice = false;
    write_list_finish(&writes, base->image);
    return base->image->n_plan;
}

int procamp_base_stuck_in_control(const procamp_base *base, procamp_control control) {
    FOREACH_CELL(cell, base) {
        uint8_t bits = faulty(cell) & cell->kept.covered;

        if (bits && (bits & row_bits_in(chip_row(base->image->chip, control), (unsigned)cell->slot)))
            return cell->kept.reg;
    }
    return -ENOENT;
}

int procamp_base_stuck_in_start_up(const procamp_base *base) {
    /* Of a register that is in no table, it is not known whether it should read back. */
    FOREACH_CELL(cell, base)
        if (faulty(cell) & ~cell->kept.covered & cell->reset_mask)
            return cell->kept.reg;
    return -ENOENT;
}
