/* SPDX-License-Identifier: MIT */
/* Works out from a family's rows which registers an image needs, and in which runs to read them. */
#include <errno.h>
#include <math.h>

#include "image.h"

#define BLOCK_MAX 32 /* what SMBus can carry */

typedef struct Needed {
    bool slot[SLOT_COUNT];
} Needed;

static void need(Needed *needed, struct bits bits) {
    if (bits.mask)
        needed->slot[bits.reg] = true;
}

static void need_all(Needed *needed, const struct bits *list) {
    FOREACH_BITS(bits, list)
        need(needed, *bits);
}

static void need_row(Needed *needed, const struct control_row *row) {
    const struct bits single[] = {row->field, row->low_field, row->copy,   row->enable,
                                  row->path,  row->with[0],   row->with[1]};

    for (size_t i = 0; i < ELEMENTSOF(single); i++)
        need(needed, single[i]);
    for (unsigned i = 0; row->curves[0] && i < CURVE_POINTS; i++)
        needed->slot[row->curves[0] + i] = needed->slot[row->curves[1] + i] = true;
    for (const struct choice *choice = row->choices; choice && choice->name; choice++) {
        need_all(needed, choice->selects);
        need_all(needed, choice->with);
    }
    need(needed, row->use_alternatives);
}

static void need_family(Needed *needed, const struct family *family) {
    const struct layout *layout = family->layout;

    need(needed, layout->standard);
    need(needed, layout->pedestal);
    need(needed, layout->locked);
    need(needed, layout->interlaced);
    need(needed, layout->double_buffering);
    need(needed, family->autodetect);
    need(needed, family->input_mode);
    need_all(needed, family->unstarted);
    FOREACH_CONTROL(control)
        if (family->rows[control])
            need_row(needed, family->rows[control]);
}

/* A run goes on through registers that nobody needs only where they are known to be readable. */
static unsigned block_length(const Needed *needed, const struct layout *layout, unsigned first) {
    unsigned length = 1;

    for (unsigned slot = first + 1; slot < first + BLOCK_MAX && slot % MAP_SIZE != 0; slot++) {
        if (needed->slot[slot])
            length = slot - first + 1;
        else if (!runs_have(layout->readable, (int)slot))
            break;
    }
    return length;
}

/* Returns the first slot of a block among those from `from` up to `end`. */
static int find_block(const procamp_chip *chip, unsigned from, unsigned end, size_t index,
                      uint16_t *ret_first, size_t *ret_count) {
    Needed needed = {0};
    unsigned length;

    need_family(&needed, chip->family);
    for (unsigned slot = from; slot < end; slot += length) {
        length = 1;
        if (!needed.slot[slot])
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
    const struct control_row *const *rows = image->chip->family->rows;
    Needed needed = {0};

    FOREACH_CONTROL(control)
        if (rows[control] && !isnan(image->wanted[control]))
            need_row(&needed, rows[control]);
    for (unsigned slot = 0; slot < SLOT_COUNT; slot++)
        if (needed.slot[slot] && slot_page(slot) == page)
            return true;
    return false;
}
