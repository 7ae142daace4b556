/* SPDX-License-Identifier: MIT */
/*
 * From wanted values to ordered, masked writes. Value registers reset to black and -22.5 degrees, so a plan
 * loads all values before it touches any enable bit.
 */
#include <assert.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#include "arith.h"
#include "image.h"

typedef struct Planner {
    procamp_image *image;
    const struct family *family;
    bool everything;
    bool enables_buffered; /* a switch in this plan exposes a double-buffered value */
} Planner;

static unsigned rank(const struct procamp_write *write) {
    return (write->is_switch ? 1U << 16 : 0) | write->reg;
}

/* Keeps the plan sorted, with one write for each register. */
static void add(Planner *p, struct bits bits) {
    procamp_image *image = p->image;
    struct procamp_write write = {
        .reg = chip_register(image->chip, bits.reg),
        .value = image->bytes[bits.reg],
        .is_switch = bits.reg < p->family->layout->switches_below,
    };
    struct procamp_write *at = image->plan, *end = at + image->n_plan;

    while (at < end && rank(at) < rank(&write))
        at++;
    if (at == end || rank(at) != rank(&write)) {
        assert(image->n_plan < PLAN_MAX);
        memmove(at + 1, at, (size_t)(end - at) * sizeof(*at));
        *at = write;
        image->n_plan++;
    }
    at->mask |= bits.mask;
    at->value = (uint8_t)((at->value & ~bits.mask) | bits.value);
}

static void require(Planner *p, struct bits bits, bool regardless) {
    if (bits.mask && (regardless || p->everything || !image_holds(p->image, bits)))
        add(p, bits);
}

static bool holds_curve(const procamp_image *image, unsigned first, const uint8_t points[CURVE_POINTS]) {
    for (unsigned i = 0; i < CURVE_POINTS; i++)
        if (!image_holds(image, (struct bits){(uint8_t)(first + i), 0xff, points[i]}))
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
        add(p, (struct bits){(uint8_t)(row->curves[curve] + i), 0xff, points[i]});
    add(p, bits_holding(row->field, curve));
    p->enables_buffered = true;
}

/* A change of choice writes all its registers, since some take effect only as a whole. */
static void plan_choice(Planner *p, const struct choice *choice) {
    bool changes = !choice_is_selected(p->image, choice);

    FOREACH_BITS(bits, choice->selects)
        require(p, *bits, changes);
    FOREACH_BITS(bits, choice->with)
        require(p, *bits, changes);
}

static void plan_number(Planner *p, procamp_control control, double value) {
    const struct control_row *row = p->family->rows[control];
    const struct standard *standard = image_standard(p->image);
    unsigned code = row_encode(row, standard, value);
    bool neutral = code == row_encode(row, standard, row_neutral(row, control));
    bool enabled = image_holds(p->image, row->enable);

    if (neutral && row->neutral_disables) {
        require(p, bits_holding(row->enable, 0), false);
        return;
    }

    if (row->curves[0])
        plan_curve(p, row, code, enabled);
    else {
        /* An enable that is off may mean a reset, after which the image's values are not to be trusted. */
        require(p, bits_holding(row->field, code >> bits_width(row->low_field)), !enabled);
        require(p, bits_holding(row->low_field, code), !enabled);
        require(p, bits_holding(row->copy, code), !enabled);
        if (!enabled &&
            procamp_chip_is_buffered(p->image->chip, chip_register(p->image->chip, row->field.reg)))
            p->enables_buffered = true;
    }

    if (!neutral)
        require(p, row->path, false);
    for (size_t i = 0; i < ELEMENTSOF(row->with); i++)
        require(p, row->with[i], false);
    require(p, row->enable, false);
    if (row->enable.mask)
        require(p, p->family->layout->double_buffering, false);
}

bool procamp_image_needs_neutral(const procamp_image *image, procamp_control control) {
    const struct control_row *const *rows = image->chip->family->rows;
    struct bits enable;

    if (control == PROCAMP_SATURATION)
        control = PROCAMP_CB_SCALE;
    enable = rows[control]->enable;
    if (!isnan(image->wanted[control]) || image_holds(image, enable))
        return false;
    FOREACH_CONTROL(other)
        if (rows[other] && !isnan(image->wanted[other]) && rows[other]->enable.reg == enable.reg &&
            rows[other]->enable.mask == enable.mask)
            return true;
    return false;
}

/* Rewrites the unchanged registers between two changed scale registers, so that one transfer does. */
static void join_scales(Planner *p) {
    const procamp_image *image = p->image;
    unsigned first = UINT8_MAX, last = 0;
    uint32_t planned = 0;

    for (size_t i = 0; i < image->n_plan; i++) {
        unsigned slot = (unsigned)chip_slot(image->chip, image->plan[i].reg);

        if (!run_has(p->family->layout->scales, slot))
            continue;
        first = slot < first ? slot : first;
        last = slot;
        planned |= 1U << (slot - first);
    }
    for (unsigned slot = first; slot < last; slot++)
        if (!(planned & 1U << (slot - first)) && image->known[slot])
            add(p, (struct bits){(uint8_t)slot, 0xff, image->bytes[slot]});
}

/* Enable bits act at once, while buffered values wait for the next field. */
static void wait_before_switches(procamp_image *image) {
    for (size_t i = 0; i < image->n_plan; i++)
        if (image->plan[i].is_switch) {
            image->plan[i].after_field = true;
            return;
        }
}

/* On another page, the same addresses are tuning registers. */
static void select_page_first(procamp_image *image, struct bits page) {
    assert(image->n_plan < PLAN_MAX);
    memmove(image->plan + 1, image->plan, image->n_plan++ * sizeof(image->plan[0]));
    image->plan[0] = (struct procamp_write){
        .reg = chip_register(image->chip, page.reg), .mask = page.mask, .value = page.value};
}

static size_t plan(procamp_image *image, bool everything) {
    Planner p = {.image = image, .family = image->chip->family, .everything = everything};
    const struct layout *layout = p.family->layout;

    image->n_plan = 0;
    FOREACH_CONTROL(control) {
        const struct control_row *row = p.family->rows[control];
        double value = image->wanted[control];

        if (row && procamp_image_needs_neutral(image, control))
            value = row_neutral(row, control);
        if (!row || isnan(value))
            continue;
        if (row->choices)
            plan_choice(&p, &row->choices[round_to_long(value)]);
        else
            plan_number(&p, control, value);
    }

    join_scales(&p);
    if (p.enables_buffered && !image_denies(image, layout->double_buffering))
        wait_before_switches(image);
    if (image->n_plan > 0 && layout->main_page.mask)
        select_page_first(image, layout->main_page);
    return image->n_plan;
}

size_t procamp_image_plan(procamp_image *image) {
    return plan(image, false);
}

size_t procamp_image_plan_all(procamp_image *image) {
    return plan(image, true);
}

const struct procamp_write *procamp_image_writes(const procamp_image *image) {
    return image->plan;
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
        *ret_wait_us = image->plan[index].after_field ? PROCAMP_LATCH_US : 0;
    return 0;
}
