/* SPDX-License-Identifier: MIT */
/* The inside of a base: a cell for each register that a control or the start-up uses. */
#pragma once

#include "image.h"

/* A start-up with more registers than fit here has witnesses enough. */
#define CELLS_MAX 320

typedef struct Cell {
    struct procamp_cell kept;
    int16_t slot;       /* or -1 if an image has no place for it */
    uint8_t controlled; /* bits that some control uses */
    uint8_t reset_mask; /* bits whose reset value is known */
    uint8_t reset_value;

    /* Of the start-up that was laid last. */
    uint8_t withdrawn; /* bits that only an earlier one wrote */
    uint8_t untouched; /* bits that no start-up has written yet */

    uint8_t read;    /* what the chip is last known to hold */
    uint8_t written; /* what it held at the last check, with our writes since */
    uint8_t touched; /* bits that we may have written since then */
    uint8_t misses;  /* checks in a row that did not find what was written */
    bool is_seen;
    bool is_fresh; /* read in this check */
} Cell;

struct procamp_base {
    procamp_image *image;
    procamp_image view;
    Cell cells[CELLS_MAX];
    size_t n_cells;
    Cell *cell_at[SLOT_COUNT];
    uint8_t laying_page;
    bool start_up_resets;
};

#define FOREACH_CELL(cell, base)                                                                         \
    for (__typeof__ (&(base)->cells[0])(cell) = (base)->cells; (cell) < (base)->cells + (base)->n_cells; \
         (cell)++)

static inline uint8_t blend(uint8_t byte, uint8_t mask, uint8_t value) {
    return (uint8_t)((byte & ~mask) | (value & mask));
}

/* NULL if there is none. */
Cell *cell_find(procamp_base *base, uint8_t page, uint16_t reg);

/* Likewise NULL for a register that does not read back, or if there is no room. */
Cell *cell_find_or_add(procamp_base *base, uint8_t page, uint16_t reg);

/* Those of the bits that are covered, with the value that they have in the base. */
struct bits base_covered(const procamp_base *base, struct bits bits);

/* Whether a covered bit is one that the last plan did not claim. */
bool base_has_unclaimed(const procamp_base *base);

/* Call before the base follows the chip. */
void base_guard_scales(procamp_base *base);
