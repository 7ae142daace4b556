/* SPDX-License-Identifier: MIT */
#include "read-back.h"

int read_cold_value(Registers *registers, size_t *next_cell, Error *error) {
    const struct procamp_cell *cell;
    int byte;

    while ((cell = procamp_base_cell(registers->base, *next_cell)) &&
           !procamp_base_wants_cold_value(registers->base, *next_cell))
        (*next_cell)++;
    if (!cell)
        return READING_IS_OVER;

    byte = registers_read_one(registers, cell->page, cell->reg, error);
    if (byte < 0)
        return byte;
    procamp_base_note_cold_value(registers->base, (*next_cell)++, (uint8_t)byte);
    return READING_GOES_ON;
}

/* The settings' bits are left out, because the check that follows sees to those. */
static uint8_t bits_to_read_back(const struct procamp_cell *cell) {
    return cell->started & ~cell->covered;
}

/* Returns 1 if the register takes its value now. */
static int try_again(Registers *registers, const struct procamp_cell *cell, uint8_t byte, Error *error) {
    uint8_t bits = bits_to_read_back(cell);
    int r = registers_try(registers, cell->page, cell->reg, (uint8_t)((byte & ~bits) | (cell->value & bits)),
                          error);

    if (r < 0)
        return r;
    return !((r ^ cell->value) & bits);
}

int read_back(Registers *registers, size_t *next_cell, bool may_be_lost, Error *error) {
    const struct procamp_cell *cell;
    uint8_t missed;
    int byte, r;

    while ((cell = procamp_base_cell(registers->base, *next_cell)) && !bits_to_read_back(cell))
        (*next_cell)++;
    if (!cell)
        return READING_IS_OVER;

    byte = registers_read_one(registers, cell->page, cell->reg, error);
    if (byte < 0)
        return byte;
    missed = ((uint8_t)byte ^ cell->value) & bits_to_read_back(cell);
    if (missed & procamp_base_withdrawn(registers->base, *next_cell)) {
        r = try_again(registers, cell, (uint8_t)byte, error);
        if (r < 0)
            return r;
        if (r > 0)
            missed = 0;
    }
    if (missed && may_be_lost) {
        r = try_again(registers, cell, (uint8_t)byte, error);
        if (r != 0)
            return r < 0 ? r : READING_FOUND_LOSS;
    }
    if (missed && cell->page != PROCAMP_UNDOCUMENTED_PAGE) {
        r = registers_check_listening(registers, error);
        if (r < 0)
            return r;
    }
    procamp_base_note_stuck(registers->base, (*next_cell)++, missed);
    return READING_GOES_ON;
}
