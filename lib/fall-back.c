/* SPDX-License-Identifier: MIT */
/* The part of a plan that takes bits back to the base when no setting claims them any longer. */
#include "cells.h"
#include "planner.h"

/* No choice has more registers. */
#define CHOICE_BITS_MAX 16

/* Those of the bits that have yet to fall back, with their base. */
static struct bits loose(const Planner *p, struct bits bits) {
    bits.mask &= (uint8_t) ~(p->image->claimed.bits[bits.reg] | p->decided.bits[bits.reg]);
    return base_covered(p->image->base, bits);
}

static void collect(Planner *p, const struct bits *list, struct bits collected[CHOICE_BITS_MAX + 1]) {
    size_t n = 0;

    while (collected[n].mask)
        n++;
    FOREACH_BITS(bits, list)
        if (n < CHOICE_BITS_MAX && loose(p, *bits).mask) {
            collected[n] = loose(p, *bits);
            footprint_add(&p->decided, collected[n++]);
        }
}

/* What the base holds is a choice like any other, to be written whole. */
static void fall_back_choice(Planner *p, procamp_control control) {
    const struct control_row *row = p->family->rows[control];
    struct bits selects[CHOICE_BITS_MAX + 1] = {0}, with[CHOICE_BITS_MAX + 1] = {0};
    bool is_wanted = choice_wanted(p->image, control) != NULL;

    for (const struct choice *choice = row->choices; choice->name; choice++) {
        collect(p, choice->selects, selects);
        collect(p, choice->with, with);
    }
    if (selects[0].mask || with[0].mask)
        plan_choice(p, &(struct choice){.selects = selects, .with = with}, is_wanted ? NULL : row->pulse);
}

static bool edits_curve_in_use(const Planner *p, const struct control_row *row) {
    unsigned first = row->curves[bits_extract(row->field, p->image->bytes[row->field.reg]) & 1];

    for (unsigned i = 0; first && i < CURVE_POINTS; i++)
        if (!image_holds(p->image, loose(p, (struct bits){(uint16_t)(first + i), 0xff})))
            return true;
    return false;
}

/* The values beneath an enable that is off may be anything, so it goes off before they come back. */
static void fall_back_enable(Planner *p, const struct control_row *row) {
    struct bits enable = loose(p, row->enable);
    bool ends_on = enable.mask == row->enable.mask && enable.value == row->enable.value;

    if (!enable.mask)
        return;
    p->enables_buffered |= ends_on;
    if (!image_holds(p->image, row->enable) || (ends_on && !edits_curve_in_use(p, row)))
        return;
    write_list_append(&p->writes, STAGE_DISABLE, bits_holding(enable, 0));
    if (enable.value)
        plan_add(p, enable);
    footprint_add(&p->decided, enable);
}

/* A subcarrier takes effect only if it is written while autodetection is off. */
static void autodetect_last(Planner *p) {
    struct bits autodetect = p->family->autodetect;

    if (!autodetect.mask || !write_list_has(&p->writes, p->family->layout->pal_subcarrier.reg))
        return;
    if ((write_list_result(&p->writes, p->image, autodetect.reg) & autodetect.mask) != autodetect.value)
        return;
    plan_add(p, bits_holding(autodetect, 0));
    write_list_append(&p->writes, STAGE_AFTER_PULSE, autodetect);
}

void plan_fall_back(Planner *p) {
    FOREACH_CONTROL(control) {
        const struct control_row *row = p->family->rows[control];

        if (row && row->choices)
            fall_back_choice(p, control);
        else if (row)
            fall_back_enable(p, row);
    }
    FOREACH_CELL(cell, p->image->base)
        if (cell->kept.covered)
            plan_require(p, loose(p, (struct bits){(uint16_t)cell->slot, 0xff}), false);
    autodetect_last(p);
}
