/* SPDX-License-Identifier: MIT */
#include "registers.h"

#include "paging.h"

/* A bus that is too crowded to hit the quiet part of a field must not hold a write back for ever. */
#define POSTPONE_MAX 3

/* A program that writes all the time must not hold a check up for ever. */
#define PASSES_MAX 3

/* A double-buffered register may show its old value until the next field. */
static bool may_read_stale(const Registers *registers, uint16_t reg, uint64_t now) {
    uint64_t written_at = registers->each_written_at[(uint8_t)reg];

    return written_at > registers->dropped_at && now < written_at + READ_BACK_US &&
           procamp_chip_is_buffered(registers->link->chip, reg);
}

/* Returns 1 if it has read. */
static int read_run(Registers *registers, uint8_t page, uint16_t first, size_t count, Depth depth,
                    Error *error) {
    uint8_t data[TRANSFER_MAX];
    uint64_t begin = clock_now();
    int r;

    if (procamp_image_stand_in(registers->image, first, count, data))
        r = 1;
    else if (depth == DEPTH_GLANCE)
        r = paging_glance(registers->link, first, data, count, error);
    else
        r = paging_read(registers->link, first, data, count, error);
    if (r < 0 || (r == 0 && depth == DEPTH_GLANCE))
        return r;

    for (size_t i = 0; i < count; i++) {
        uint16_t reg = (uint16_t)(first + i);

        if (page == 0 && reg == procamp_chip_status_register(registers->link->chip))
            lock_latch_note_read(&registers->lock_latch, data[i]);
        if (may_read_stale(registers, reg, begin) || procamp_base_hides(registers->base, reg))
            continue;
        procamp_image_store(registers->image, reg, &data[i], 1);
        registers->has_read_news |= procamp_base_note_read(registers->base, page, reg, data[i]);
    }
    return 1;
}

int registers_read(Registers *registers, uint16_t first, size_t count, Error *error) {
    int r = read_run(registers, 0, first, count, DEPTH_WANTED, error);

    if (r < 0)
        return r;
    return 0;
}

int registers_read_status(Registers *registers, Error *error) {
    static const uint8_t no_lock[TRANSFER_MAX];
    uint16_t first = (uint16_t)procamp_chip_status_register(registers->link->chip);
    size_t count = procamp_chip_status_length(registers->link->chip);
    int r = read_run(registers, 0, first, count, DEPTH_GLANCE, error);

    if (r < 0)
        return r;
    registers->status_is_hidden = r == 0;
    if (registers->status_is_hidden)
        procamp_image_store(registers->image, first, no_lock, count);
    return 0;
}

static void note_page(Registers *registers, uint8_t page) {
    int reg = procamp_chip_page_register(registers->link->chip);

    if (reg >= 0)
        procamp_image_store(registers->image, (uint16_t)reg, &page, 1);
}

static int switch_page(Registers *registers, uint8_t page, Error *error) {
    int r = paging_write(registers->link, (uint16_t)procamp_chip_page_register(registers->link->chip), &page,
                         1, error);

    if (r < 0)
        return r;
    note_page(registers, page);
    return 0;
}

/* What a further map holds is unknown while a kernel driver has it, or while it has an address that is not
 * ours. */
static int read_block(Registers *registers, const struct procamp_block *block, Depth depth, Error *error) {
    uint16_t reg = block->first;
    bool is_within_reach = link_route(registers->link, &reg) != NULL;
    int r = 0;

    if (is_within_reach)
        r = read_run(registers, block->page, block->first, block->count, depth, error);
    if (!is_within_reach || procamp_image_map_is_elsewhere(registers->image, block->first))
        procamp_image_forget(registers->image, block->first, block->count);
    return r;
}

/* Other programs expect the main map, so it is selected again at the end. */
static int read_all(Registers *registers, Depth depth, Error *error) {
    struct procamp_block blocks[PROCAMP_BLOCKS_MAX];
    size_t n = procamp_image_blocks(registers->image, depth == DEPTH_ALL, blocks);
    uint8_t selected = 0;
    int r = paging_select_main(registers->link, error);

    if (r < 0)
        return r;
    note_page(registers, 0);
    for (const struct procamp_block *block = blocks; block < blocks + n; block++) {
        if (block->page != selected)
            r = switch_page(registers, block->page, error);
        selected = block->page;
        if (r >= 0)
            r = read_block(registers, block, depth, error);
        if (r < 0)
            return r;
    }
    if (selected == 0)
        return 0;
    return switch_page(registers, 0, error);
}

/* `to_write` may be NULL. */
static int visit(Registers *registers, uint8_t page, uint16_t reg, const uint8_t *to_write, Error *error) {
    uint8_t byte = 0;
    int r = 0;

    if (page != 0)
        r = switch_page(registers, page, error);
    if (r >= 0 && to_write)
        r = paging_write(registers->link, reg, to_write, 1, error);
    if (r >= 0)
        r = paging_read(registers->link, reg, &byte, 1, error);
    if (r >= 0 && page != 0)
        r = switch_page(registers, 0, error);
    if (r < 0)
        return r;
    return byte;
}

int registers_read_one(Registers *registers, uint8_t page, uint16_t reg, Error *error) {
    int byte = visit(registers, page, reg, NULL, error);

    if (byte >= 0)
        registers->has_read_news |= procamp_base_note_read(registers->base, page, reg, (uint8_t)byte);
    return byte;
}

static int read_witnesses(Registers *registers, Error *error) {
    const struct procamp_cell *witness;

    while ((witness = procamp_base_next_witness(registers->base))) {
        int r = registers_read_one(registers, witness->page, witness->reg, error);

        if (r < 0)
            return r;
    }
    return 0;
}

/* A reset or a wake-up is news. So an idle chip needs these reads only while it is awake with no picture. */
static bool outputs_may_change(const Registers *registers) {
    double sleep = 0;

    procamp_image_get(registers->image, PROCAMP_SLEEP, &sleep);
    return registers->has_read_news || (sleep == 0 && procamp_image_is_unstarted(registers->image));
}

static int read_outputs(Registers *registers, Depth depth, Error *error) {
    int reg;

    if (depth != DEPTH_ALL && !outputs_may_change(registers))
        return 0;
    for (size_t i = 0; (reg = procamp_chip_output_register(registers->link->chip, i)) >= 0; i++) {
        int byte = visit(registers, 0, (uint16_t)reg, NULL, error);

        if (byte < 0)
            return byte;
        procamp_image_store(registers->image, (uint16_t)reg, &(uint8_t){(uint8_t)byte}, 1);
    }
    return 0;
}

static int read_pass(Registers *registers, Depth depth, Error *error) {
    int r = read_all(registers, depth, error);

    if (r < 0 || link_kernel_driver(registers->link))
        return r;
    r = read_witnesses(registers, error);
    if (r < 0)
        return r;
    return read_outputs(registers, depth, error);
}

/* After a reset in the middle of a pass, half of what it read is out of date. So news is read a second time.
 */
int registers_refresh(Registers *registers, Depth depth, Error *error) {
    for (unsigned pass = 1;; pass++) {
        int r;

        procamp_base_begin_check(registers->base);
        registers->has_read_news = false;
        r = read_pass(registers, depth, error);
        if (r < 0 || !registers->has_read_news || pass == PASSES_MAX)
            return r;
    }
}

int registers_try(Registers *registers, uint8_t page, uint16_t reg, uint8_t byte, Error *error) {
    return visit(registers, page, reg, &byte, error);
}

/* Returns 1 if the register took a change, which is undone at once. */
static int flip_lowest_bit(Registers *registers, uint16_t reg, Error *error) {
    int before = visit(registers, 0, reg, NULL, error), flipped, r;

    if (before < 0)
        return before;
    flipped = registers_try(registers, 0, reg, (uint8_t)before ^ 1, error);
    if (flipped != before)
        procamp_base_note_write(registers->base, 0, reg, 0x01, (uint8_t)before);
    if (flipped < 0)
        return flipped;
    r = registers_try(registers, 0, reg, (uint8_t)before, error);
    if (r < 0)
        return r;
    return flipped != before;
}

int registers_check_listening(Registers *registers, Error *error) {
    int reg;

    for (size_t i = 0; (reg = procamp_chip_harmless_register(registers->link->chip, i)) >= 0; i++) {
        int r = flip_lowest_bit(registers, (uint16_t)reg, error);

        if (r != 0)
            return MIN(r, 0);
    }
    return link_report_deaf(registers->link, error);
}

int registers_follow(Registers *registers, Error *error) {
    if (!procamp_base_follow(registers->base))
        return 0;
    return registers_check_listening(registers, error);
}

void registers_drop_plan(Registers *registers) {
    if (registers_busy(registers))
        procamp_image_plan_was_cut_short(registers->image);
    registers->dropped_at = clock_now();
    registers_begin(registers, 0);
}

void registers_begin(Registers *registers, size_t n_writes) {
    registers->n_writes = n_writes;
    registers->n_written = 0;
    registers->postponed = 0;
}

static size_t run_length(const Registers *registers, const struct procamp_write *writes, size_t n) {
    int page_register = procamp_chip_page_register(registers->link->chip);
    size_t count = 1;

    if (writes->reg == page_register)
        return 1;
    while (count < n && count < TRANSFER_MAX && writes[count].reg == writes[0].reg + count &&
           !writes[count].after_field && writes[count].reg != page_register)
        count++;
    return count;
}

static bool needs_fresh_read(const struct procamp_write *writes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (writes[i].reads_first)
            return true;
    return false;
}

static void note_written(Registers *registers, const struct procamp_write *writes, size_t count) {
    registers->written_at = clock_now();
    for (const struct procamp_write *write = writes; write < writes + count; write++) {
        registers->each_written_at[(uint8_t)write->reg] = registers->written_at;
        procamp_base_note_write(registers->base, write->page, write->reg, write->mask, write->value);
    }
}

static int write_run(Registers *registers, const struct procamp_write *writes, size_t count, Error *error) {
    uint8_t data[TRANSFER_MAX] = {0};
    int r;

    if (needs_fresh_read(writes, count)) {
        r = paging_read(registers->link, writes->reg, data, count, error);
        if (r < 0)
            return r;
    }
    for (size_t i = 0; i < count; i++) {
        uint8_t others = writes[i].reads_first ? data[i] : writes[i].value;

        data[i] = (uint8_t)((others & ~writes[i].mask) | (writes[i].value & writes[i].mask));
    }

    r = paging_write(registers->link, writes->reg, data, count, error);
    /* A write that fails may have arrived in part. */
    note_written(registers, writes, count);
    if (r < 0)
        return r;
    procamp_image_store(registers->image, writes->reg, data, count);
    return 0;
}

static bool has_buffered(const Registers *registers, const struct procamp_write *writes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (procamp_chip_is_buffered(registers->link->chip, writes[i].reg))
            return true;
    return false;
}

/* When the run may start. */
static uint64_t earliest_start(Registers *registers, const struct procamp_field_clock *clock,
                               const struct procamp_write *writes, size_t count, uint64_t now) {
    uint64_t quiet_at;

    if (writes->after_field) {
        if (procamp_field_clock_saw_edge_after(clock, registers->written_at))
            return now;
        return registers->written_at + PROCAMP_LATCH_US;
    }
    if (count == 1 || !has_buffered(registers, writes, count) || registers->postponed == POSTPONE_MAX)
        return now;

    /* A field edge in the middle of the run would latch half of it. */
    quiet_at = procamp_field_clock_quiet_at(clock, now, count * registers->link->byte_us);
    if (quiet_at > now && now >= registers->resume_at)
        registers->postponed++;
    return quiet_at;
}

int registers_write(Registers *registers, const struct procamp_field_clock *clock, Error *error) {
    while (registers_busy(registers)) {
        const struct procamp_write *writes = procamp_image_writes(registers->image) + registers->n_written;
        size_t count = run_length(registers, writes, registers->n_writes - registers->n_written);
        uint64_t now = clock_now();
        int r;

        registers->resume_at = earliest_start(registers, clock, writes, count, now);
        if (registers->resume_at > now)
            return 0;
        r = write_run(registers, writes, count, error);
        if (r < 0)
            return r;
        registers->n_written += count;
    }
    procamp_image_plan_was_written(registers->image);
    return 0;
}
