/* SPDX-License-Identifier: MIT */
#include "registers.h"

#include <string.h>

/* A bus that is too crowded to hit the quiet part of a field must not hold a write back for ever. */
#define POSTPONE_MAX 3

static int read_run(Registers *registers, uint16_t first, size_t count, Error *error) {
    uint8_t data[TRANSFER_MAX];
    uint64_t begin = clock_now();
    int r = link_read(registers->link, first, data, count, error);

    if (r < 0)
        return r;
    for (size_t i = 0; i < count; i++)
        if (begin >= registers->reads_back_at[(uint8_t)(first + i)])
            procamp_image_store(registers->image, (uint16_t)(first + i), &data[i], 1);
    return 0;
}

int registers_read(Registers *registers, uint16_t reg, Error *error) {
    return read_run(registers, reg, 1, error);
}

int registers_refresh(Registers *registers, Error *error) {
    uint16_t first;
    size_t count;

    for (size_t i = 0; procamp_chip_block(registers->link->chip, i, &first, &count) >= 0; i++) {
        int r = read_run(registers, first, count, error);

        if (r < 0)
            return r;
    }
    return 0;
}

void registers_forget(Registers *registers) {
    memset(registers->reads_back_at, 0, sizeof(registers->reads_back_at));
    registers_begin(registers, 0);
}

void registers_begin(Registers *registers, size_t n_writes) {
    registers->n_writes = n_writes;
    registers->n_written = 0;
    registers->postponed = 0;
}

static size_t run_length(const struct procamp_write *writes, size_t n) {
    size_t count = 1;

    while (count < n && count < TRANSFER_MAX && writes[count].reg == writes[0].reg + count &&
           !writes[count].after_field)
        count++;
    return count;
}

static int write_run(Registers *registers, const struct procamp_write *writes, size_t count, Error *error) {
    uint8_t data[TRANSFER_MAX];
    int r;

    for (size_t i = 0; i < count; i++)
        data[i] = writes[i].value;
    /* Mode registers hold the board's wiring, so they are read afresh. Values must take one transfer. */
    if (writes->is_switch) {
        r = link_read(registers->link, writes->reg, data, count, error);
        if (r < 0)
            return r;
    }
    for (size_t i = 0; i < count; i++)
        data[i] = (uint8_t)((data[i] & ~writes[i].mask) | (writes[i].value & writes[i].mask));
    r = link_write(registers->link, writes->reg, data, count, error);
    if (r < 0)
        return r;

    procamp_image_store(registers->image, writes->reg, data, count);
    registers->written_at = clock_now();
    for (size_t i = 0; i < count; i++)
        if (procamp_chip_is_buffered(registers->link->chip, writes[i].reg))
            registers->reads_back_at[(uint8_t)writes[i].reg] = registers->written_at + READ_BACK_US;
    return 0;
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
    if (count == 1 || !procamp_chip_is_buffered(registers->link->chip, writes->reg) ||
        registers->postponed == POSTPONE_MAX)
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
        size_t count = run_length(writes, registers->n_writes - registers->n_written);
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
    return 0;
}
