/* SPDX-License-Identifier: MIT */
/* What lies beneath the settings: covers bits, releases them, and lays a start-up under them. */
#include <errno.h>

#include "cells.h"

/* The three scales have one enable, and reset to 0. */
#define FOREACH_SCALE(control)                                                        \
    for (procamp_control control = 0; (control) < PROCAMP_CONTROL_COUNT; (control)++) \
        if (is_scale(base, control))

static const struct control_row *row_of(const procamp_base *base, procamp_control control) {
    return base->image->chip->family->rows[control];
}

static bool is_scale(const procamp_base *base, procamp_control control) {
    const struct control_row *row = row_of(base, control);

    return row && row->field.mask && run_has(base->image->chip->family->layout->scales, row->field.reg);
}

static uint8_t claimed(const procamp_base *base, const Cell *cell) {
    return cell->slot >= 0 ? base->image->claimed.bits[cell->slot] : 0;
}

struct bits base_covered(const procamp_base *base, struct bits bits) {
    const Cell *cell = base->cell_at[bits.reg];

    if (!cell)
        return (struct bits){0};
    bits.mask &= cell->kept.covered;
    bits.value = cell->kept.value & bits.mask;
    return bits;
}

bool base_has_unclaimed(const procamp_base *base) {
    FOREACH_CELL(cell, base)
        if (cell->kept.covered & ~claimed(base, cell))
            return true;
    return false;
}

uint8_t image_byte_beneath(const procamp_image *image, unsigned slot) {
    const Cell *cell = image->base ? image->base->cell_at[slot] : NULL;

    if (!cell)
        return image->bytes[slot];
    return blend(image->bytes[slot], cell->kept.covered, cell->kept.value);
}

const procamp_image *procamp_base_image(procamp_base *base) {
    procamp_image *view = &base->view;

    FOREACH_CELL(cell, base)
        if (cell->controlled) {
            view->bytes[cell->slot] = cell->kept.value;
            view->known[cell->slot] = cell->is_seen;
        }
    /* While we hold their enable on, the scales act whatever the base says of it. */
    FOREACH_SCALE(control) {
        struct bits enable = row_of(base, control)->enable;

        if (base_covered(base, enable).mask == enable.mask)
            view->bytes[enable.reg] |= enable.value;
    }
    return view;
}

static void cover_with(procamp_base *base, struct bits bits) {
    Cell *cell = base->cell_at[bits.reg];

    cell->kept.covered |= bits.mask;
    cell->kept.value = blend(cell->kept.value, bits.mask, bits.value);
}

/* A scale that is off acts as 1 whatever it holds. That must stay so when another scale turns it on. */
static void cover_with_neutral(procamp_base *base, procamp_control control) {
    const struct control_row *row = row_of(base, control);
    unsigned code = row_encode(row, image_standard(base->image), row_neutral(row, control));

    cover_with(base, bits_holding(row->field, code >> bits_width(row->low_field)));
    cover_with(base, bits_holding(row->low_field, code));
}

/* If we wrote the enable after a reset, it is on although the scale has been cleared. */
static bool may_be_cleared(const procamp_base *base, const struct control_row *row) {
    const Cell *scale = base->cell_at[row->field.reg];

    return base->cell_at[row->enable.reg]->touched && scale->read == 0 && scale->kept.value != 0;
}

void base_guard_scales(procamp_base *base) {
    FOREACH_SCALE(control) {
        const struct control_row *row = row_of(base, control);
        const Cell *enable = base->cell_at[row->enable.reg];
        bool is_ours =
            ((enable->kept.covered | claimed(base, enable)) & row->enable.mask) == row->enable.mask;

        if (!is_ours || base_covered(base, row->field).mask)
            continue;
        if (!image_holds(base->image, row->enable) || may_be_cleared(base, row))
            cover_with_neutral(base, control);
    }
}

void procamp_base_cover(procamp_base *base) {
    base_guard_scales(base);
    FOREACH_CELL(cell, base)
        cell->kept.covered |= claimed(base, cell) & cell->controlled;
}

/* All at once, because some registers can only be written together. */
void procamp_base_release(procamp_base *base, bool unseen) {
    if (base->image->choices_are_in_doubt)
        return;
    FOREACH_CELL(cell, base) {
        uint8_t unclaimed = cell->kept.covered & ~claimed(base, cell);

        if (!unclaimed)
            continue;
        if (((base->image->bytes[cell->slot] ^ cell->kept.value) | cell->kept.stuck) & unclaimed)
            return;
        if (!unseen && (cell->touched & unclaimed))
            return;
    }
    FOREACH_CELL(cell, base)
        cell->kept.covered &= claimed(base, cell);
}

void procamp_base_give_up(procamp_base *base, procamp_control control) {
    Footprint footprint = {0};

    footprint_add_row(&footprint, row_of(base, control));
    FOREACH_CELL(cell, base)
        if (cell->controlled)
            cell->kept.covered &= (uint8_t)~footprint.bits[cell->slot];
}

/* Laying a start-up */

static void neutralize_scales_that_are_off(procamp_base *base) {
    FOREACH_SCALE(control) {
        const struct control_row *row = row_of(base, control);
        uint8_t enables = base->cell_at[row->enable.reg]->kept.value;

        if (base_covered(base, row->field).mask && (enables & row->enable.mask) != row->enable.value)
            cover_with_neutral(base, control);
    }
}

void procamp_base_reset(procamp_base *base) {
    base_guard_scales(base);
    FOREACH_CELL(cell, base) {
        cell->kept.value = blend(cell->kept.value, cell->reset_mask, cell->reset_value);
        cell->kept.has_cold &= (uint8_t)~cell->reset_mask;
        cell->kept.started = cell->withdrawn = 0;
    }
    neutralize_scales_that_are_off(base);
}

static void lay_bits(procamp_base *base, uint16_t reg, uint8_t mask, uint8_t value) {
    Cell *cell = cell_find_or_add(base, base->laying_page, reg);

    if (!cell)
        return;
    cell->kept.value = blend(cell->kept.value, mask, value);
    cell->untouched |= mask & ~cell->kept.started;
    cell->withdrawn &= (uint8_t)~mask;
    cell->kept.started |= mask;
}

void procamp_base_lay(procamp_base *base, uint16_t reg, uint8_t mask, uint8_t value) {
    const procamp_chip *chip = base->image->chip;

    if (procamp_chip_write_resets(chip, reg, value & mask)) {
        procamp_base_reset(base);
        base->laying_page = 0;
        base->start_up_resets = true;
    } else if (reg == procamp_chip_page_register(chip))
        base->laying_page = value & mask;
    else if (base->laying_page == 0 || reg >= FIRST_PAGED_REGISTER)
        lay_bits(base, reg, mask, value);
}

/* What the new start-up does not write again is to be as if the old one had never run. */
static void withdraw_start_up(Cell *cell) {
    struct procamp_cell *kept = &cell->kept;

    kept->value = blend(kept->value, kept->started & cell->reset_mask, cell->reset_value);
    kept->value = blend(kept->value, kept->started & kept->has_cold, kept->cold);
    cell->withdrawn = kept->started;
    kept->stuck = cell->misses = 0;
}

uint8_t procamp_base_withdrawn(const procamp_base *base, size_t index) {
    return base->cells[index].withdrawn;
}

int procamp_base_begin_laying(procamp_base *base, bool with_built_in, unsigned wiring) {
    procamp_image *neutral;

    if (procamp_image_new(base->image->chip, &neutral) < 0)
        return -ENOMEM;
    FOREACH_CELL(cell, base)
        withdraw_start_up(cell);
    base->start_up_resets = false;
    base->laying_page = 0;
    if (with_built_in)
        procamp_image_plan_start(neutral, wiring);
    for (size_t i = 0; i < neutral->n_plan; i++)
        procamp_base_lay(base, neutral->plan[i].reg, neutral->plan[i].mask, neutral->plan[i].value);
    procamp_image_free(neutral);
    return 0;
}

void procamp_base_end_laying(procamp_base *base) {
    Footprint chosen = {0};

    /* The built-in start-up writes the wanted choices, in place of those that were laid. */
    FOREACH_CONTROL(control)
        footprint_add_choice(&chosen, choice_wanted(base->image, control));
    FOREACH_CELL(cell, base) {
        if (cell->controlled)
            cell->kept.covered |= chosen.bits[cell->slot];
        cell->written = cell->kept.value;
        cell->touched = cell->kept.covered;
    }
    neutralize_scales_that_are_off(base);
}
