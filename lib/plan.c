/* SPDX-License-Identifier: MIT */
/*
 * From wanted values to ordered, masked writes. Value registers reset to black and -22.5 degrees, so a plan
 * loads all values before it touches any enable bit.
 */
#include <errno.h>
#include <math.h>

#include "arith.h"
#include "cells.h"
#include "planner.h"

void plan_add(Planner *p, struct bits bits) {
    const struct layout *layout = p->family->layout;
    bool is_switch =
        bits.reg < layout->switches_below || (layout->gain_modes && bits.reg == layout->gain_modes);

    if (slot_is_further(bits.reg))
        write_list_merge(&p->further, STAGE_VALUES, bits);
    else
        write_list_merge(&p->writes, is_switch ? STAGE_SWITCHES : STAGE_VALUES, bits);
}

void plan_require(Planner *p, struct bits bits, bool regardless) {
    bits.mask &= (uint8_t)~p->decided.bits[bits.reg];
    bits.value &= bits.mask;
    if (bits.mask && (regardless || p->everything || !image_holds(p->image, bits)))
        plan_add(p, bits);
}

static bool holds_curve(const procamp_image *image, unsigned first, const uint8_t points[CURVE_POINTS]) {
    for (unsigned i = 0; i < CURVE_POINTS; i++)
        if (!image_holds(image, (struct bits){(uint16_t)(first + i), 0xff, points[i]}))
            return false;
    return true;
}

/* The curve in use is never edited: a half-written one would show. */
static void plan_curve(Planner *p, const struct control_row *row, unsigned code, bool enabled) {
    unsigned curve = bits_extract(row->field, p->image->bytes[row->field.reg]);
    uint8_t points[CURVE_POINTS];

    curve_encode(row, code, points);
    if (enabled) {
        if (!p->everything && holds_curve(p->image, row->curves[curve], points))
            return;
        curve = !curve;
    }
    for (unsigned i = 0; i < CURVE_POINTS; i++)
        plan_add(p, (struct bits){(uint16_t)(row->curves[curve] + i), 0xff, points[i]});
    plan_add(p, bits_holding(row->field, curve));
    p->enables_buffered = true;
}

static bool holds_documented(const procamp_image *image, const struct bits *list) {
    FOREACH_BITS(bits, list)
        if (slot_page(bits->reg) != PROCAMP_UNDOCUMENTED_PAGE && !image_holds(image, *bits))
            return false;
    return true;
}

/* A choice is written whole or not at all, since some of its registers take effect only together. */
void plan_choice(Planner *p, const struct choice *choice, const struct bits *pulse) {
    procamp_image *image = p->image;

    footprint_add_choice(&p->decided, choice);
    if (!p->everything && !image->choices_are_in_doubt && image_holds_all(image, choice->selects) &&
        holds_documented(image, choice->with)) {
        /* These may never read back, which must not cost the picture a clamp reset each time. */
        FOREACH_BITS(bits, choice->with)
            if (!image_holds(image, *bits))
                plan_add(p, *bits);
        return;
    }

    image->plan_changes_choice = true;
    FOREACH_BITS(bits, choice->selects)
        plan_add(p, *bits);
    FOREACH_BITS(bits, pulse)
        write_list_append(&p->writes, STAGE_PULSE, *bits);
    FOREACH_BITS(bits, choice->with)
        if (pulse)
            write_list_merge(&p->writes, STAGE_AFTER_PULSE, *bits);
        else
            plan_add(p, *bits);
}

/* A control that is off keeps its registers too: they then have no effect, and may still be in use for a
 * moment. */
static void claim_number(Planner *p, const struct control_row *row, bool neutral) {
    Footprint *claimed = &p->image->claimed;
    uint8_t before = claimed->bits[row->path.reg];

    footprint_add_row(claimed, row);
    if (neutral && row->neutral_disables)
        return;
    if (neutral)
        claimed->bits[row->path.reg] = blend(claimed->bits[row->path.reg], row->path.mask, before);
    if (row->enable.mask)
        footprint_add(claimed, p->family->layout->double_buffering);
}

static void plan_number(Planner *p, procamp_control control, double value) {
    const struct control_row *row = p->family->rows[control];
    const struct standard *standard = image_standard(p->image);
    unsigned code = row_encode(row, standard, value);
    bool neutral = code == row_encode(row, standard, row_neutral(row, control));
    bool enabled = image_holds(p->image, row->enable);

    claim_number(p, row, neutral);
    if (neutral && row->neutral_disables) {
        plan_require(p, bits_holding(row->enable, 0), false);
        return;
    }

    if (row->curves[0])
        plan_curve(p, row, code, enabled);
    else {
        /* An enable that is off may mean a reset, after which the image's values are not to be trusted. */
        plan_require(p, bits_holding(row->field, code >> bits_width(row->low_field)), !enabled);
        plan_require(p, bits_holding(row->low_field, code), !enabled);
        plan_require(p, bits_holding(row->copy, code), !enabled);
        if (!enabled &&
            procamp_chip_is_buffered(p->image->chip, chip_register(p->image->chip, row->field.reg)))
            p->enables_buffered = true;
    }

    if (!neutral)
        plan_require(p, row->path, false);
    for (size_t i = 0; i < ELEMENTSOF(row->with); i++)
        plan_require(p, row->with[i], false);
    plan_require(p, row->enable, false);
    if (row->enable.mask)
        plan_require(p, p->family->layout->double_buffering, false);
}

/* For a control that is not wanted: whether one that is wanted is about to turn on the enable that they
 * share. */
static bool needs_neutral(const procamp_image *image, procamp_control control) {
    const struct control_row *const *rows = image->chip->family->rows;
    struct bits enable = rows[control]->enable;

    if (image_holds(image, enable) || (image->base && base_covered(image->base, rows[control]->field).mask))
        return false;
    FOREACH_CONTROL(other)
        if (rows[other] && !isnan(image->wanted[other]) && rows[other]->enable.reg == enable.reg &&
            rows[other]->enable.mask == enable.mask)
            return true;
    return false;
}

/* Rewrites the unchanged registers between two changed scale registers, so that one transfer does. */
static void join_scales(Planner *p) {
    struct run scales = p->family->layout->scales;
    unsigned first = scales.first, end = first + scales.count;

    while (first < end && !write_list_has(&p->writes, first))
        first++;
    while (end > first && !write_list_has(&p->writes, end - 1))
        end--;
    for (unsigned slot = first; slot < end; slot++)
        if (!write_list_has(&p->writes, slot) && p->image->known[slot])
            plan_add(p, (struct bits){(uint16_t)slot, 0xff, p->image->bytes[slot]});
}

static void plan_numbers(Planner *p) {
    FOREACH_CONTROL(control) {
        const struct control_row *row = p->family->rows[control];

        if (!row || row->choices || row->manual.mask)
            continue;
        if (!isnan(p->image->wanted[control]))
            plan_number(p, control, p->image->wanted[control]);
        else if (needs_neutral(p->image, control))
            plan_number(p, control, row_neutral(row, control));
    }
}

static size_t plan(procamp_image *image, bool everything) {
    Planner p = {.image = image, .family = image->chip->family, .everything = everything};

    image->plan_changes_choice = false;
    FOREACH_CONTROL(control) {
        const struct choice *choice = choice_wanted(image, control);

        if (choice)
            plan_choice(&p, choice, p.family->rows[control]->pulse);
    }
    image->claimed = p.decided;
    plan_numbers(&p);
    plan_gains(&p);
    if (image->base && base_has_unclaimed(image->base))
        plan_fall_back(&p);
    join_scales(&p);
    plan_further_maps(&p);

    /* Enable bits act at once, while buffered values wait for the next field. */
    p.writes.switches_wait = p.enables_buffered && !image_denies(image, p.family->layout->double_buffering);
    write_list_finish(&p.writes, image);
    return image->n_plan;
}

size_t procamp_image_plan(procamp_image *image) {
    return plan(image, false);
}

size_t procamp_image_plan_all(procamp_image *image) {
    return plan(image, true);
}

void procamp_image_plan_was_cut_short(procamp_image *image) {
    image->choices_are_in_doubt |= image->plan_changes_choice;
}

void procamp_image_plan_was_written(procamp_image *image) {
    image->choices_are_in_doubt = false;
}

const struct procamp_write *procamp_image_writes(const procamp_image *image) {
    return image->plan;
}

static unsigned wait_before(const struct procamp_write *write) {
    if (write->after_reset)
        return PROCAMP_RESET_US;
    return write->after_field ? PROCAMP_LATCH_US : 0;
}

int procamp_image_write(const procamp_image *image, size_t index, uint16_t *ret_register, uint8_t *ret_mask,
                        uint8_t *ret_value, unsigned *ret_wait_us) {
    if (index >= image->n_plan)
        return -ENOENT;
    if (ret_register)
        *ret_register = image->plan[index].reg;
    if (ret_mask)
        *ret_mask = image->plan[index].mask;
    if (ret_value)
        *ret_value = image->plan[index].value;
    if (ret_wait_us)
        *ret_wait_us = wait_before(&image->plan[index]);
    return 0;
}
