/* SPDX-License-Identifier: MIT */
/*
 * A decoder's manual gains. Their registers read as the gain in use, so a read cannot tell what they were
 * given, and they act only when both bytes are written, the high one first.
 */
#include <math.h>

#include "cells.h"
#include "planner.h"

#define FOREACH_GAIN(control) \
    for (procamp_control control = PROCAMP_LUMA_GAIN; (control) <= PROCAMP_CHROMA_GAIN; (control)++)

uint16_t procamp_chip_gain_register(const procamp_chip *chip, procamp_control gain) {
    return chip_row(chip, gain)->field.reg;
}

static unsigned code_in(const struct control_row *row, uint8_t high, uint8_t low) {
    return bits_extract(row->field, high) << 8 | low;
}

static const Cell *covered_cell(const procamp_image *image, const struct control_row *row) {
    const Cell *cell = image->base ? image->base->cell_at[row->field.reg] : NULL;

    return cell && cell->kept.covered ? cell : NULL;
}

/* What the gain is with no setting. Only under manual gain does the chip show one that somebody gave it. */
static unsigned code_beneath(const procamp_image *image, procamp_control control) {
    const struct control_row *row = image->chip->family->rows[control];
    const Cell *high = covered_cell(image, row);

    if (high)
        return code_in(row, high->kept.value, image->base->cell_at[row->low_field.reg]->kept.value);
    if (image->known[row->field.reg] && (!image->base || image_holds(image, row->manual)))
        return code_in(row, image->bytes[row->field.reg], image->bytes[row->low_field.reg]);
    return row_encode(row, image_standard(image), row_neutral(row, control));
}

static bool is_loaded(const procamp_image *image, const struct control_row *row, unsigned code) {
    const Cell *high = covered_cell(image, row);

    if (image->base && !(high && high->is_seen))
        return false;
    return image_holds(image, bits_holding(row->field, code >> 8)) &&
           image_holds(image, bits_holding(row->low_field, code));
}

static void plan_gain(Planner *p, procamp_control control) {
    procamp_image *image = p->image;
    const struct control_row *row = p->family->rows[control];
    bool is_wanted = !isnan(image->wanted[control]);
    bool mode_is_wanted = image->claimed.bits[row->manual.reg] & row->manual.mask;
    bool ends_manual =
        (write_list_result(&p->writes, image, row->manual.reg) & row->manual.mask) == row->manual.value;
    bool turns_manual = mode_is_wanted && ends_manual && !image_holds(image, row->manual);
    unsigned code = code_beneath(image, control);

    footprint_add_row(&p->decided, row);
    if (is_wanted || mode_is_wanted)
        footprint_add_row(&image->claimed, row);
    if (is_wanted)
        code = row_encode(row, image_standard(image), image->wanted[control]);
    else if (mode_is_wanted ? !ends_manual : !covered_cell(image, row))
        return;

    if (!p->everything && !turns_manual && is_loaded(image, row, code))
        return;
    plan_add(p, bits_holding(row->field, code >> 8));
    plan_add(p, row->with[0]);
    plan_add(p, bits_holding(row->low_field, code));
}

void plan_gains(Planner *p) {
    FOREACH_GAIN(control)
        if (p->family->rows[control])
            plan_gain(p, control);
}

void base_note_gains_beneath(procamp_base *base) {
    FOREACH_GAIN(control) {
        const struct control_row *row = base->image->chip->family->rows[control];
        Cell *high, *low;
        unsigned code;

        if (!row || covered_cell(base->image, row))
            continue;
        code = code_beneath(base->image, control);
        high = base->cell_at[row->field.reg];
        low = base->cell_at[row->low_field.reg];
        high->kept.value = bits_holding(row->field, code >> 8).value | row->with[0].value;
        low->kept.value = (uint8_t)code;
        high->is_seen = low->is_seen = false;
    }
}

/* Manual gain reads as itself. That is believed once after each change of mode, so that a check cannot fight
 * it. */
bool procamp_base_hides(const procamp_base *base, uint16_t reg) {
    const Cell *cell = reg < MAP_SIZE ? base->cell_at[reg] : NULL;

    if (!cell || !cell->is_gain)
        return false;
    FOREACH_GAIN(control) {
        const struct control_row *row = base->image->chip->family->rows[control];

        if (reg == row->field.reg || reg == row->low_field.reg)
            if (cell->awaits_proof && image_holds(base->image, row->manual))
                return false;
    }
    return cell->kept.covered && cell->is_seen;
}
