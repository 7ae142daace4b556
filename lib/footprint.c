/* SPDX-License-Identifier: MIT */
#include "footprint.h"

void footprint_add_list(Footprint *footprint, const struct bits *list) {
    FOREACH_BITS(bits, list)
        footprint_add(footprint, *bits);
}

void footprint_add_choice(Footprint *footprint, const struct choice *choice) {
    if (!choice)
        return;
    footprint_add_list(footprint, choice->selects);
    footprint_add_list(footprint, choice->with);
}

void footprint_add_curves(Footprint *footprint, const struct control_row *row) {
    for (unsigned i = 0; row && row->curves[0] && i < CURVE_POINTS; i++)
        footprint->bits[row->curves[0] + i] = footprint->bits[row->curves[1] + i] = 0xff;
}

void footprint_add_row(Footprint *footprint, const struct control_row *row) {
    if (!row)
        return;
    footprint_add(footprint, row->field);
    footprint_add(footprint, row->low_field);
    footprint_add(footprint, row->copy);
    footprint_add(footprint, row->enable);
    footprint_add(footprint, row->path);
    for (size_t i = 0; i < ELEMENTSOF(row->with); i++)
        footprint_add(footprint, row->with[i]);
    footprint_add_curves(footprint, row);
    for (const struct choice *choice = row->choices; choice && choice->name; choice++)
        footprint_add_choice(footprint, choice);
}

uint8_t row_bits_in(const struct control_row *row, unsigned slot) {
    Footprint footprint = {0};

    footprint_add_row(&footprint, row);
    return footprint.bits[slot];
}
