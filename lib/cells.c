/* SPDX-License-Identifier: MIT */
/* Makes a base's cells, finds them, and notes in them what goes over the bus. */
#include "cells.h"

#include <errno.h>
#include <stdlib.h>

static int slot_of(const procamp_chip *chip, uint8_t page, uint16_t reg) {
    for (int slot = chip_slot(chip, reg); slot >= 0 && slot < SLOT_COUNT; slot += MAP_SIZE)
        if (slot_page((unsigned)slot) == page)
            return slot;
    return -1;
}

Cell *cell_find(procamp_base *base, uint8_t page, uint16_t reg) {
    int slot = slot_of(base->image->chip, page, reg);

    if (slot >= 0)
        return base->cell_at[slot];
    FOREACH_CELL(cell, base)
        if (cell->kept.page == page && cell->kept.reg == reg)
            return cell;
    return NULL;
}

Cell *cell_find_or_add(procamp_base *base, uint8_t page, uint16_t reg) {
    const struct family *family = base->image->chip->family;
    int slot = slot_of(base->image->chip, page, reg);
    Cell *cell = cell_find(base, page, reg);

    if (cell)
        return cell;
    if (base->n_cells == CELLS_MAX || runs_have(family->layout->live, slot))
        return NULL;

    cell = &base->cells[base->n_cells++];
    *cell = (Cell){.kept = {.reg = reg, .page = page}, .slot = (int16_t)slot};
    if (slot >= 0)
        base->cell_at[slot] = cell;
    FOREACH_BITS(known, family->reset_values)
        if (known->reg == slot) {
            cell->reset_mask = known->mask;
            cell->reset_value = known->value;
        }
    return cell;
}

int procamp_base_new(procamp_image *image, procamp_base **ret_base) {
    procamp_base *base = calloc(1, sizeof(*base));
    Footprint controlled = {0};

    if (!base)
        return -ENOMEM;
    base->image = image;
    FOREACH_CONTROL(control)
        footprint_add_row(&controlled, image->chip->family->rows[control]);
    footprint_add(&controlled, image->chip->family->layout->double_buffering);
    for (unsigned slot = 0; slot < SLOT_COUNT; slot++)
        if (controlled.bits[slot])
            cell_find_or_add(base, slot_page(slot), chip_register(image->chip, slot))->controlled =
                controlled.bits[slot];

    base->view.chip = image->chip;
    FOREACH_CONTROL(control)
        base->view.wanted[control] = image->wanted[control];
    image->base = base;
    *ret_base = base;
    return 0;
}

void procamp_base_free(procamp_base *base) {
    if (base)
        base->image->base = NULL;
    free(base);
}

void procamp_base_forget(procamp_base *base) {
    FOREACH_CELL(cell, base) {
        cell->kept = (struct procamp_cell){cell->kept.reg, cell->kept.page, cell->read};
        cell->touched = cell->misses = 0;
    }
}

const struct procamp_cell *procamp_base_cell(const procamp_base *base, size_t index) {
    return index < base->n_cells ? &base->cells[index].kept : NULL;
}

void procamp_base_restore(procamp_base *base, const struct procamp_cell *kept) {
    Cell *cell = cell_find_or_add(base, kept->page, kept->reg);
    uint8_t found;

    if (!cell)
        return;
    found = cell->kept.value;
    cell->kept = *kept;
    cell->kept.value = blend(found, kept->covered | kept->started, kept->value);
    cell->kept.covered &= cell->controlled;
    cell->kept.stuck &= (uint8_t)~cell->kept.covered;
    cell->written = cell->kept.value;
    /* The last daemon may have written these after a reset that it did not live to see. */
    cell->touched = cell->kept.covered;
}

uint64_t procamp_base_digest(const procamp_base *base, uint64_t digest) {
    FOREACH_CELL(cell, base) {
        const struct procamp_cell *kept = &cell->kept;
        uint8_t parts[] = {kept->value & (kept->covered | kept->started),
                           kept->covered,
                           kept->started,
                           kept->cold,
                           kept->has_cold,
                           kept->stuck & (uint8_t)~kept->covered};

        /* FNV-1a */
        for (size_t i = 0; i < sizeof(parts); i++)
            digest = (digest ^ parts[i]) * UINT64_C(0x100000001b3);
    }
    return digest;
}

bool procamp_base_note_read(procamp_base *base, uint8_t page, uint16_t reg, uint8_t byte) {
    Cell *cell = cell_find(base, page, reg);
    bool is_news;

    if (!cell)
        return false;
    if (!cell->is_seen)
        cell->kept.value = blend(byte, cell->kept.covered | cell->kept.started, cell->kept.value);
    is_news = !cell->is_seen || byte != cell->read;
    cell->read = byte;
    cell->is_seen = cell->is_fresh = true;
    return is_news;
}

void procamp_base_note_write(procamp_base *base, uint8_t page, uint16_t reg, uint8_t mask, uint8_t byte) {
    Cell *cell = cell_find(base, page, reg);

    if (!cell)
        return;
    cell->read = blend(cell->read, mask, byte);
    cell->written = blend(cell->written, mask, byte);
    cell->touched |= mask;
    cell->is_fresh = false;
}
