/* SPDX-License-Identifier: MIT */
/* Works out from a family's rows which registers an image needs, and in which runs to read them. */
#include <assert.h>
#include <errno.h>
#include <math.h>

#include "cells.h"

#define BLOCK_MAX 32 /* what SMBus can carry */

static void need_row(Footprint *needed, const struct control_row *row) {
    if (!row)
        return;
    footprint_add_row(needed, row);
    footprint_add(needed, row->use_alternatives);
    for (const struct choice *choice = row->choices; choice && choice->name; choice++)
        footprint_add_list(needed, choice->or_else);
}

/* A further map can be read only once it is known to have its address. */
static void need_addresses(Footprint *needed) {
    if (needed->bits[VPP(0x55)] || needed->bits[CSI(0x00)])
        needed->bits[VPP_ADDRESS] = needed->bits[CSI_ADDRESS] = 0xff;
}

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
    FOREACH_CONTROL(control)
        need_row(needed, family->rows[control]);
    need_addresses(needed);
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
    int slot = find_block(chip, MAP_SIZE, VPP(0), index, ret_first, ret_count);

    if (slot < 0)
        return slot;
    if (ret_page)
        *ret_page = slot_page((unsigned)slot);
    return 0;
}

static void find_demand(const procamp_image *image, Footprint *demand) {
    FOREACH_CONTROL(control)
        if (!isnan(image->wanted[control]))
            need_row(demand, image->chip->family->rows[control]);
    if (image->base)
        FOREACH_CELL(cell, image->base)
            if (cell->kept.covered)
                demand->bits[cell->slot] = 0xff;
    need_addresses(demand);
}

bool slot_is_routine(const procamp_chip *chip, unsigned slot) {
    return slot < MAP_SIZE && !runs_have(chip->family->on_demand, (int)slot);
}

static bool is_in_demand(const Footprint *demand, unsigned first, unsigned length) {
    for (unsigned slot = first; slot < first + length; slot++)
        if (demand->bits[slot])
            return true;
    return false;
}

size_t procamp_image_blocks(const procamp_image *image, bool all,
                            struct procamp_block ret_blocks[PROCAMP_BLOCKS_MAX]) {
    const procamp_chip *chip = image->chip;
    unsigned length,
        end = procamp_chip_offers(chip, image->wiring, PROCAMP_DEINTERLACE) ? SLOT_COUNT : VPP(0);
    Footprint needed = {0}, demand = {0};
    size_t n = 0;

    need_family(&needed, chip->family);
    find_demand(image, &demand);
    for (unsigned slot = 0; slot < end; slot += length) {
        length = 1;
        if (!needed.bits[slot])
            continue;
        length = block_length(&needed, chip->family->layout, slot);
        if (!all && !slot_is_routine(chip, slot) && !is_in_demand(&demand, slot, length))
            continue;
        assert(n < PROCAMP_BLOCKS_MAX);
        ret_blocks[n++] = (struct procamp_block){slot_page(slot), chip_register(chip, slot), length};
    }
    return n;
}
