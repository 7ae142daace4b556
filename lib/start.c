/* SPDX-License-Identifier: MIT */
/* Plans a start from reset. */
#include <errno.h>
#include <string.h>

#include "planner.h"

static void assume_reset(procamp_image *image) {
    memset(image->known, 0, sizeof(image->known));
    memset(image->bytes, 0, sizeof(image->bytes));
    FOREACH_BITS(bits, image->chip->family->reset_values) {
        image->bytes[bits->reg] = bits->value;
        image->known[bits->reg] = bits->mask == 0xff;
    }
}

static void plan_wiring(Planner *p, const struct start *start, unsigned wiring) {
    struct bits square = bits_holding(start->square_pixels, (wiring & PROCAMP_SQUARE_PIXELS) != 0);
    unsigned width = 0;

    if (wiring & PROCAMP_PIXELS_YCBCR16)
        width = 1;
    if (wiring & (PROCAMP_PIXELS_YCBCR10 | PROCAMP_PIXELS_RGB16))
        width = 2;
    plan_require(p, bits_holding(start->ycbcr_width, width), true);
    plan_require(p, bits_holding(start->rgb_pixels, (wiring & PROCAMP_PIXELS_RGB16) != 0), true);
    plan_require(p, bits_holding(start->sync_pins, (wiring & PROCAMP_SYNC_PINS) != 0), true);
    plan_require(p, bits_holding(start->y_bus, (wiring & PROCAMP_PIXELS_ON_Y_BUS) != 0), true);
    plan_require(p, square, true);
    /* This bit decides which subcarrier the standard gets. */
    p->image->bytes[square.reg] |= square.value;
}

int procamp_image_plan_start(procamp_image *image, unsigned wiring) {
    static const procamp_control signal_path[] = {PROCAMP_OUTPUT_STANDARD, PROCAMP_OUTPUT, PROCAMP_INPUT,
                                                  PROCAMP_INPUT_STANDARD};
    const struct family *family = image->chip->family;
    Planner p = {.image = image, .family = family, .everything = true, .writes.starts_with_reset = true};

    if (procamp_chip_start_problem(image->chip, wiring))
        return -ENOTSUP;
    procamp_image_set_wiring(image, wiring);
    assume_reset(image);
    write_list_append(&p.writes, STAGE_START, (struct bits){family->reset.reg, 0xff, family->reset.value});
    FOREACH_BITS(bits, family->start->sequence)
        write_list_append(&p.writes, STAGE_START, *bits);
    FOREACH_BITS(bits, family->start->modes)
        plan_add(&p, *bits);
    plan_wiring(&p, family->start, wiring);

    for (size_t i = 0; i < ELEMENTSOF(signal_path); i++) {
        const struct control_row *row = family->rows[signal_path[i]];
        const struct choice *choice = choice_wanted(image, signal_path[i]);

        if (!row)
            continue;
        if (!choice)
            choice = choice_at(image, row, choice_default(row));
        plan_choice(&p, choice, row->pulse);
    }
    FOREACH_BITS(bits, family->start->closing)
        write_list_append(&p.writes, STAGE_LAST, *bits);
    if (choice_wanted(image, PROCAMP_DEINTERLACE))
        plan_choice(&p, choice_wanted(image, PROCAMP_DEINTERLACE), NULL);
    plan_further_maps_at_start(&p);
    write_list_finish(&p.writes, image);
    return (int)image->n_plan;
}
