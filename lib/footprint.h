/* SPDX-License-Identifier: MIT */
/* Sets of register bits, such as all those that a control may write. */
#pragma once

#include "tables.h"

/* All zero is empty. */
typedef struct Footprint {
    uint8_t bits[SLOT_COUNT];
} Footprint;

static inline void footprint_add(Footprint *footprint, struct bits bits) {
    footprint->bits[bits.reg] |= bits.mask;
}

/* Each takes NULL for nothing. */
void footprint_add_list(Footprint *footprint, const struct bits *list);
void footprint_add_choice(Footprint *footprint, const struct choice *choice);
void footprint_add_curves(Footprint *footprint, const struct control_row *row);
void footprint_add_row(Footprint *footprint, const struct control_row *row);

uint8_t row_bits_in(const struct control_row *row, unsigned slot);
