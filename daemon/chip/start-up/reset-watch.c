/* SPDX-License-Identifier: MIT */
#include "reset-watch.h"

#include <errno.h>

#include "chip/access/paging.h"

#define LOSSES_NEEDED 2

/* Each of these costs a transfer in every check. */
#define UNKNOWN_WITNESSES_MAX 6

/* The bits that the steps leave in a register of the main map, after their last reset. */
static Witness final_value(const procamp_chip *chip, const Script *steps, uint16_t reg) {
    int page_register = procamp_chip_page_register(chip);
    Witness result = {.reg = reg, .reads_back = true};
    bool on_main_page = true;

    for (const ScriptStep *step = steps->steps; step < steps->steps + steps->n_steps; step++) {
        if (!step->mask || step->address)
            continue;
        if (procamp_chip_write_resets(chip, step->reg, step->value & step->mask)) {
            result.mask = 0;
            on_main_page = true;
        } else if (step->reg == page_register)
            on_main_page = (step->value & step->mask) == 0;
        else if (step->reg == reg && on_main_page) {
            result.mask |= step->mask;
            result.value = (uint8_t)((result.value & ~step->mask) | (step->value & step->mask));
        }
    }
    return result;
}

/* Its mask is empty if the register can tell nothing. */
static Witness witness_for(const procamp_chip *chip, const Script *steps, uint16_t reg) {
    struct procamp_reset_clue clue = procamp_chip_reset_clue(chip, reg);
    Witness witness = final_value(chip, steps, reg);

    if (!clue.known_mask) {
        if (!clue.is_steady)
            witness.mask = 0;
        return witness;
    }
    witness.reset_value_is_known = true;
    witness.reset_value = clue.reset_value;
    witness.mask &= clue.known_mask;
    if (!((witness.value ^ witness.reset_value) & witness.mask))
        witness.mask = 0;
    return witness;
}

static void add_witnesses(ResetWatch *watch, const procamp_chip *chip, const Script *steps, bool known,
                          size_t most) {
    uint8_t seen[(UINT16_MAX + 1) / 8] = {0};

    for (size_t i = 0; i < steps->n_steps && watch->n_witnesses < most; i++) {
        uint16_t reg = steps->steps[i].reg;
        Witness witness;

        if (!steps->steps[i].mask || steps->steps[i].address || seen[reg / 8] & 1U << reg % 8)
            continue;
        seen[reg / 8] |= (uint8_t)(1U << reg % 8);
        witness = witness_for(chip, steps, reg);
        if (witness.mask && witness.reset_value_is_known == known)
            watch->witnesses[watch->n_witnesses++] = witness;
    }
}

void reset_watch_init(ResetWatch *watch, const procamp_chip *chip, const Script *steps) {
    unsigned n_steady = 0;

    *watch = (ResetWatch){0};
    add_witnesses(watch, chip, steps, true, WITNESSES_MAX - UNKNOWN_WITNESSES_MAX);
    /* A change of standard or input can take all the others at once. */
    for (size_t i = 0; i < watch->n_witnesses; i++)
        n_steady += procamp_chip_reset_clue(chip, watch->witnesses[i].reg).is_steady;
    if (n_steady < LOSSES_NEEDED)
        add_witnesses(watch, chip, steps, false, watch->n_witnesses + UNKNOWN_WITNESSES_MAX);
}

int reset_watch_read_back(ResetWatch *watch, Link *link, Error *error) {
    int failed = 0, r = paging_select_main(link, error);

    if (r < 0)
        return r;
    for (size_t i = 0; i < watch->n_witnesses; i++) {
        Witness *witness = &watch->witnesses[i];
        uint8_t byte;

        r = paging_read(link, witness->reg, &byte, 1, error);
        if (r < 0)
            return r;
        witness->reads_back = !((byte ^ witness->value) & witness->mask);
        if (!witness->reads_back)
            failed |= 1 << i;
    }
    return failed;
}

typedef struct Tally {
    unsigned heard;
    unsigned held;
    unsigned lost;
    bool rules_out_reset;
} Tally;

static void hear(Tally *tally, Witness witness, uint8_t byte) {
    bool holds = !((byte ^ witness.value) & witness.mask);

    tally->heard++;
    tally->held += holds;
    if (!witness.reset_value_is_known)
        tally->lost += !holds;
    else if (holds)
        tally->rules_out_reset = true;
    else
        tally->lost += !((byte ^ witness.reset_value) & witness.mask);
}

static bool can_tell(Witness witness) {
    if (!witness.reset_value_is_known)
        return witness.mask != 0;
    return ((witness.value ^ witness.reset_value) & witness.mask) != 0;
}

/* The settings count as one witness, because another program may well overwrite several. */
static void hear_settings(const ResetWatch *watch, const Registers *registers, size_t n_writes,
                          Tally *tally) {
    const struct procamp_write *writes = procamp_image_writes(registers->image);
    Tally settings = {0};

    for (const struct procamp_write *write = writes; write < writes + n_writes; write++) {
        struct procamp_reset_clue clue = procamp_chip_reset_clue(registers->link->chip, write->reg);
        Witness witness = {write->reg, write->mask & clue.known_mask, write->value, clue.reset_value, true};
        int byte = procamp_image_peek(registers->image, write->reg);

        /* What we wrote since the last check may have come after the reset. */
        if (write->page == 0 && byte >= 0 && can_tell(witness) &&
            !registers_may_be_written_since(registers, write->reg, watch->intact_at))
            hear(&settings, witness, (uint8_t)byte);
    }
    tally->rules_out_reset = settings.rules_out_reset;
    tally->heard = settings.heard > 0;
    tally->held = settings.held > 0;
    tally->lost = settings.heard > 0 && settings.lost == settings.heard;
}

/* Leaves out the bits that settings have taken over from the start-up. */
static Witness without_settings(Witness witness, const procamp_image *image, size_t n_writes) {
    const struct procamp_write *writes = procamp_image_writes(image);

    for (size_t i = 0; i < n_writes; i++)
        if (writes[i].page == 0 && writes[i].reg == witness.reg)
            witness.mask &= (uint8_t)~writes[i].mask;
    return witness;
}

static int peek_or_read(Registers *registers, uint16_t reg, Error *error) {
    int r = procamp_image_peek(registers->image, reg);
    uint8_t byte;

    if (r >= 0)
        return r;
    r = paging_read(registers->link, reg, &byte, 1, error);
    if (r < 0)
        return r;
    return byte;
}

/* Hears those that are in the image, or else those that need a read. Stops as soon as it can. */
static int hear_start_up(const ResetWatch *watch, Registers *registers, size_t n_writes, bool in_image,
                         Tally *tally, Error *error) {
    for (size_t i = 0; i < watch->n_witnesses && !tally->rules_out_reset; i++) {
        Witness witness = without_settings(watch->witnesses[i], registers->image, n_writes);
        bool is_known = procamp_image_peek(registers->image, witness.reg) >= 0;
        int byte;

        if (!witness.reads_back || !can_tell(witness) || in_image != is_known)
            continue;
        byte = peek_or_read(registers, witness.reg, error);
        if (byte < 0)
            return byte;
        hear(tally, witness, (uint8_t)byte);
    }
    return 0;
}

static int lost_built_in_start(const ResetWatch *watch, Registers *registers, Error *error) {
    bool lost_some = false;

    for (size_t i = 0; watch->has_built_in_start && i < watch->n_witnesses; i++) {
        Witness witness = watch->witnesses[i];
        Tally tally = {0};
        int byte;

        witness.mask &= procamp_chip_start_mask(registers->link->chip, witness.reg);
        if (!can_tell(witness))
            continue;
        byte = peek_or_read(registers, witness.reg, error);
        if (byte < 0)
            return byte;
        hear(&tally, witness, (uint8_t)byte);
        /* If we wrote the register lately, its other bits may be a copy that we read before the reset. */
        if (tally.lost > 0)
            lost_some = true;
        else if (!registers_may_be_written_since(registers, witness.reg, watch->intact_at))
            return 0;
    }
    return lost_some;
}

int reset_watch_check(ResetWatch *watch, Registers *registers, bool was_offline, Error *error) {
    size_t n_writes = procamp_image_plan_all(registers->image);
    Tally tally = {0};
    int r;

    r = lost_built_in_start(watch, registers, error);
    watch->saw_reset = r > 0;
    if (r != 0)
        return r;

    if (watch->intact_at > 0)
        hear_settings(watch, registers, n_writes, &tally);
    r = hear_start_up(watch, registers, n_writes, /* in_image= */ true, &tally, error);
    if (r < 0)
        return r;
    r = hear_start_up(watch, registers, n_writes, /* in_image= */ false, &tally, error);
    if (r < 0)
        return r;

    /* A chip that comes back with nothing of ours needs its start-up, even if it lacks its reset values. */
    if (tally.heard == 0 || (was_offline && tally.held == 0))
        watch->saw_reset = was_offline;
    else
        watch->saw_reset = !tally.rules_out_reset && tally.lost >= MIN(tally.heard, LOSSES_NEEDED);
    if (!watch->saw_reset)
        watch->intact_at = clock_now();
    return watch->saw_reset;
}
