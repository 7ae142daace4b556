/* SPDX-License-Identifier: MIT */
#include "write-list.h"

#include <assert.h>

static bool goes_before(const ListedWrite *added, const ListedWrite *old) {
    if (added->stage != old->stage)
        return added->stage < old->stage;
    return added->is_merged && added->bits.reg < old->bits.reg;
}

static void insert(WriteList *writes, ListedWrite added) {
    size_t at = writes->n++;

    assert(writes->n <= PLAN_MAX);
    for (; at > 0 && goes_before(&added, &writes->list[at - 1]); at--)
        writes->list[at] = writes->list[at - 1];
    writes->list[at] = added;
}

void write_list_merge(WriteList *writes, Stage stage, struct bits bits) {
    for (ListedWrite *write = writes->list; write < writes->list + writes->n; write++)
        if (write->is_merged && write->bits.reg == bits.reg) {
            write->bits.mask |= bits.mask;
            write->bits.value = (uint8_t)((write->bits.value & ~bits.mask) | bits.value);
            return;
        }
    insert(writes, (ListedWrite){bits, stage, .is_merged = true});
}

void write_list_append(WriteList *writes, Stage stage, struct bits bits) {
    insert(writes, (ListedWrite){bits, stage});
}

bool write_list_has(const WriteList *writes, unsigned slot) {
    for (size_t i = 0; i < writes->n; i++)
        if (writes->list[i].bits.reg == slot)
            return true;
    return false;
}

uint8_t write_list_result(const WriteList *writes, const procamp_image *image, unsigned slot) {
    uint8_t byte = image->bytes[slot];

    for (const ListedWrite *write = writes->list; write < writes->list + writes->n; write++)
        if (write->bits.reg == slot)
            byte = (uint8_t)((byte & ~write->bits.mask) | write->bits.value);
    return byte;
}

static struct procamp_write *emit(procamp_image *image, struct bits bits) {
    assert(image->n_plan < PLAN_MAX);
    image->plan[image->n_plan] = (struct procamp_write){
        .reg = chip_register(image->chip, bits.reg),
        .page = slot_page(bits.reg),
        .mask = bits.mask,
        .value = (uint8_t)((image->bytes[bits.reg] & ~bits.mask) | bits.value),
        .reads_first = bits.mask != 0xff && !run_has(image->chip->family->layout->from_memory, bits.reg),
    };
    return &image->plan[image->n_plan++];
}

static void select_page(procamp_image *image, int *selected, uint8_t page) {
    struct bits page_register = image->chip->family->layout->main_page;

    if (page_register.mask && *selected != page)
        emit(image, bits_holding(page_register, page));
    *selected = page;
}

void write_list_finish(const WriteList *writes, procamp_image *image) {
    /* Another program may have left a sub-map selected, where the same addresses are tuning registers. */
    int selected = -1;
    bool must_wait = writes->switches_wait, follows_reset = false;

    image->n_plan = 0;
    for (size_t i = 0; i < writes->n; i++) {
        const ListedWrite *listed = &writes->list[i];
        struct procamp_write *write;

        select_page(image, &selected, slot_page(listed->bits.reg));
        write = emit(image, listed->bits);
        if (must_wait && listed->stage == STAGE_SWITCHES) {
            write->after_field = true;
            must_wait = false;
        }
        write->after_reset = follows_reset;
        follows_reset = writes->starts_with_reset && i == 0;
        if (writes->starts_with_reset && image->known[listed->bits.reg]) {
            write->mask = 0xff;
            write->reads_first = false;
        }
    }
    if (writes->n > 0)
        select_page(image, &selected, 0);
}
