/* SPDX-License-Identifier: MIT */
/* Works out from a family's rows which registers an image needs, and in which runs to read them. */
#include <errno.h>
#include <math.h>

#include "cells.h"

#define BLOCK_MAX 32 /* what SMBus can carry */

static void need_family(Footprint *needed, const struct family *family) {
    const struct layout *layout = family->layout;

    footprint_add(needed, layout->standard);
    footprint_add(needed, layout->pedestal);
    footprint_add(needed, layout->locked);
    footprint_add(needed, layout->interlaced);
    footprint_add(needed, layout->double_buffering);
    footprint_add(needed, family->autodetect);
    footprint_add(needed, family->input_mode);
    footprint_add_list(needed, family->unstarted);
    FOREACH_CONTROL(control) {
        footprint_add_row(needed, family->rows[control]);
        if (family->rows[control])
            footprint_add(needed, family->rows[control]->use_alternatives);
    }
}

/* A run goes on through registers that nobody needs only where they are known to be readable. */
static unsigned block_length(const Footprint *needed, const struct layout *layout, unsigned first) {
    unsigned length = 1;

    for (unsigned slot = first + 1; slot < first + BLOCK_MAX && slot % MAP_SIZE != 0; slot++) {
        if (needed->bits[slot])
            length = slot - first + 1;
        else if (!runs_have(layout->readable, (int)slot))
            break;
    }
    return length;
}

/* Returns the first slot of a block among those from `from` up to `end`. */
static int find_block(const procamp_chip *chip, unsigned from, unsigned end, size_t index,
                      uint16_t *ret_first, size_t *ret_count) {
    Footprint needed = {0};
    unsigned length;

    need_family(&needed, chip->family);
    for (unsigned slot = from; slot < end; slot += length) {
        length = 1;
        if (!needed.bits[slot])
            continue;
        length = block_length(&needed, chip->family->layout, slot);
        if (index-- > 0)
            continue;
        if (ret_first)
            *ret_first = chip_register(chip, slot);
        if (ret_count)
            *ret_count = length;
        return (int)slot;
    }
    return -ENOENT;
}

int procamp_chip_block(const procamp_chip *chip, size_t index, uint16_t *ret_first, size_t *ret_count) {
    int slot = find_block(chip, 0, MAP_SIZE, index, ret_first, ret_count);

    return slot < 0 ? slot : 0;
}

int procamp_chip_sub_block(const procamp_chip *chip, size_t index, uint8_t *ret_page, uint16_t *ret_first,
                           size_t *ret_count) {
    int slot = find_block(chip, MAP_SIZE, SLOT_COUNT, index, ret_first, ret_count);

    if (slot < 0)
        return slot;
    if (ret_page)
        *ret_page = slot_page((unsigned)slot);
    return 0;
}

bool procamp_image_needs_page(const procamp_image *image, uint8_t page) {
    Footprint needed = {0};

    FOREACH_CONTROL(control)
        if (!isnan(image->wanted[control]))
            footprint_add_row(&needed, image->chip->family->rows[control]);
    for (uint16_t slot = 0; slot < SLOT_COUNT; slot++) {
        if (slot_page(slot) != page)
            continue;
        if (needed.bits[slot] || (image->base && base_covered(image->base, (struct bits){slot, 0xff}).mask))
            return true;
    }
    return false;
}
