/* SPDX-License-Identifier: MIT */
#include "bringup.h"

#include <errno.h>
#include <string.h>

#include "chip/access/extra-maps.h"
#include "chip/access/paging.h"
#include "chip/kernel/ownership.h"
#include "read-back.h"

#define ATTEMPTS 3

/* A start-up that is lost again this soon has not cured anything. */
#define RELAPSE_US (5 * SEC)
#define RELAPSES_BEFORE_BACK_OFF 5
#define BACK_OFF_MIN_US (2 * SEC)
#define BACK_OFF_MAX_US (60 * SEC)

static void image_freep(procamp_image **image) {
    procamp_image_free(*image);
}

/* They depend on the settings, so that the chip starts in the standard that it is to have. */
static int collect_steps(Bringup *bringup, Error *error) {
    _cleanup_(image_freep) procamp_image *image = NULL;
    const DeviceConfig *config = bringup->picture->config;
    const Link *link = bringup->registers->link;
    size_t n_own = 0, n_script = config->script ? config->script->n_steps : 0;
    ScriptStep *steps;

    if (config->bring_up && !link_kernel_driver(link)) {
        if (procamp_image_new(config->chip, &image) < 0)
            return error_no_memory(error);
        picture_want_goals(bringup->picture, image);
        n_own = (size_t)procamp_image_plan_start(image, config->wiring);
    }
    steps = calloc(MAX(n_own + n_script, 1), sizeof(*steps));
    if (!steps)
        return error_no_memory(error);

    for (size_t i = 0; i < n_own; i++)
        procamp_image_write(image, i, &steps[i].reg, &steps[i].mask, &steps[i].value, NULL);
    for (size_t i = 0; i < n_script; i++) {
        steps[n_own + i] = config->script->steps[i];
        if (kernel_forbids_step(link_kernel_driver(link), config->chip, &steps[n_own + i]))
            steps[n_own + i].mask = 0;
    }
    free(bringup->steps.steps);
    bringup->steps = (Script){.steps = steps, .n_steps = n_own + n_script};
    bringup->n_built_in = n_own;
    return extra_maps_drop_taken(link, config, &bringup->steps, &bringup->skipped, error);
}

static int lay_steps(const Bringup *bringup, Error *error) {
    const Registers *registers = bringup->registers;
    const Script *steps = &bringup->steps;

    if (procamp_base_begin_laying(registers->base, bringup->n_built_in > 0,
                                  bringup->picture->config->wiring) < 0)
        return error_no_memory(error);
    for (const ScriptStep *step = steps->steps + bringup->n_built_in; step < steps->steps + steps->n_steps;
         step++)
        if (step->mask && !step->address)
            procamp_base_lay(registers->base, step->reg, step->mask, step->value);
    picture_want_goals(bringup->picture, registers->image);
    procamp_base_end_laying(registers->base);
    return 0;
}

void bringup_release(Bringup *bringup) {
    free(bringup->steps.steps);
}

static bool is_ours_to_run(const Bringup *bringup) {
    return kernel_leaves_start_up(bringup->picture->kernel_driver, bringup->picture->config);
}

void bringup_follow_binding(Bringup *bringup) {
    bringup->done = false;
    bringup->relapses = 0;
    bringup->held_until = 0;
    bringup->skipped.text[0] = '\0';
}

/* That daemon has written the goals, so what the chip holds in their bits is not the base. */
static int lay_beneath_goals(const Bringup *bringup, Error *error) {
    Registers *registers = bringup->registers;
    int r = registers_refresh(registers, DEPTH_ALL, error);

    if (r < 0)
        return r;
    picture_want_goals(bringup->picture, registers->image);
    procamp_image_plan(registers->image);
    procamp_base_cover(registers->base);
    r = lay_steps(bringup, error);
    procamp_base_doubt_unknown(registers->base);
    return r;
}

int bringup_take_over(Bringup *bringup, bool lay, Error *error) {
    int r;

    if (!is_ours_to_run(bringup))
        return 0;
    r = collect_steps(bringup, error);
    if (r >= 0 && lay)
        r = lay_beneath_goals(bringup, error);
    bringup->done = r >= 0;
    return r;
}

bool bringup_is_pending(const Bringup *bringup) {
    return is_ours_to_run(bringup) && !bringup->done;
}

bool bringup_is_due(const Bringup *bringup) {
    return bringup_is_pending(bringup) && clock_now() >= bringup->held_until;
}

void bringup_note_reset(Bringup *bringup) {
    uint64_t now = clock_now(), wait_us = BACK_OFF_MIN_US;

    bringup->done = false;
    procamp_base_reset(bringup->registers->base);
    if (bringup->finished_at > 0 && now < bringup->finished_at + RELAPSE_US)
        bringup->relapses++;
    else
        bringup->relapses = 0;
    if (bringup->relapses < RELAPSES_BEFORE_BACK_OFF)
        return;

    for (unsigned i = RELAPSES_BEFORE_BACK_OFF; i < bringup->relapses; i++)
        wait_us = MIN(2 * wait_us, BACK_OFF_MAX_US);
    bringup->held_until = now + wait_us;
}

bool bringup_is_backing_off(const Bringup *bringup) {
    return bringup->relapses >= RELAPSES_BEFORE_BACK_OFF &&
           (!bringup->done || clock_now() < bringup->finished_at + RELAPSE_US);
}

static void choose_stage(Bringup *bringup) {
    bringup->next_cell = 0;
    if (bringup->next_step == bringup->cold_at)
        bringup->stage = BRINGUP_READING_COLD;
    else if (bringup->next_step == bringup->steps.n_steps)
        bringup->stage = BRINGUP_READING_BACK;
    else
        bringup->stage = BRINGUP_WRITING;
}

int bringup_begin(Bringup *bringup, Error *error) {
    int r;

    bringup->done = false;
    bringup->held_until = 0;
    r = collect_steps(bringup, error);
    if (r < 0)
        return r;

    bringup->cold_at = 0;
    for (size_t i = 0; i < bringup->steps.n_steps; i++)
        if (script_step_resets(&bringup->steps.steps[i], bringup->picture->config->chip))
            bringup->cold_at = i + 1;
    bringup->next_step = 0;
    bringup->attempts = 1;
    choose_stage(bringup);
    return lay_steps(bringup, error);
}

/* Returns 1 if the write resets the chip. */
static int write_step(const ScriptStep *step, Link *link, Error *error) {
    uint8_t byte = 0;

    if (!step->mask)
        return 0;
    if (step->mask != 0xff) {
        int r = paging_read(link, step->reg, &byte, 1, error);

        if (r < 0)
            return r;
    }
    byte = (uint8_t)((byte & ~step->mask) | (step->value & step->mask));

    if (script_step_resets(step, link->chip)) {
        link_write_unchecked(link, step->reg, byte);
        return 1;
    }
    return paging_write(link, step->reg, &byte, 1, error);
}

/* A script may be for a part with more maps, and the rest of it can still give a picture. */
static int skip_silent_map(Bringup *bringup, unsigned address, Link *link, Error *error) {
    uint8_t byte;
    int r = paging_read(link, 0, &byte, 1, error);

    if (r < 0)
        return r;
    for (size_t i = 0; i < bringup->steps.n_steps; i++)
        if (bringup->steps.steps[i].address == address)
            bringup->steps.steps[i].mask = 0;
    error_format(
        &bringup->skipped,
        "Writes of the start-up script are skipped, because the chip does not answer at 0x%02x, which "
        "the script gives it through register 0xFD or 0xFE. Check that the script is for this part.",
        address);
    return 0;
}

static int run_step(Bringup *bringup, const ScriptStep *step, Link *link, Error *error) {
    Link map;
    int r;

    if (!step->address)
        return write_step(step, link, error);
    r = extra_map_open(link, bringup->picture->config, step->address, &map, error);
    if (r < 0)
        return r;
    r = write_step(step, &map, error);
    link_release(&map);
    if (r == -ENXIO || r == -EREMOTEIO || r == -EIO)
        return skip_silent_map(bringup, step->address, link, error);
    return r;
}

static int write_next(Bringup *bringup, uint64_t *ret_resume_at, Error *error) {
    const ScriptStep *step = &bringup->steps.steps[bringup->next_step++];
    Link *link = bringup->registers->link;
    int r = run_step(bringup, step, link, error);

    if (r < 0 && step->line == 0)
        return error_set(error, r, "while starting the chip: %s", error->text);
    if (r < 0)
        return error_set(error, r, "line %u of the start-up script: %s", step->line, error->text);

    *ret_resume_at = clock_now() + (r > 0 ? PROCAMP_RESET_US : step->delay_us);
    if (step->mask && procamp_chip_is_buffered(link->chip, step->reg))
        bringup->readable_at = clock_now() + READ_BACK_US;
    choose_stage(bringup);
    if (bringup->stage == BRINGUP_READING_BACK)
        *ret_resume_at = MAX(*ret_resume_at, bringup->readable_at);
    return 0;
}

static int read_next_cold(Bringup *bringup, Error *error) {
    int r = read_cold_value(bringup->registers, &bringup->next_cell, error);

    if (r != READING_IS_OVER)
        return r;
    bringup->cold_at = SIZE_MAX;
    choose_stage(bringup);
    return 0;
}

static int read_next_back(Bringup *bringup, Error *error) {
    int r = 0;

    /* A script may end on a sub-map. */
    if (bringup->next_cell == 0)
        r = paging_select_main(bringup->registers->link, error);
    if (r < 0)
        return r;
    r = read_back(bringup->registers, &bringup->next_cell, bringup->attempts < ATTEMPTS, error);
    if (r == READING_FOUND_LOSS) {
        bringup->attempts++;
        bringup->next_step = 0;
        choose_stage(bringup);
    }
    if (r == READING_IS_OVER) {
        bringup->done = true;
        bringup->finished_at = clock_now();
    }
    return MIN(r, 0);
}

int bringup_step(Bringup *bringup, uint64_t *ret_resume_at, Error *error) {
    int r = link_check_claim(bringup->registers->link, error);

    if (r < 0)
        return r;
    switch (bringup->stage) {
    case BRINGUP_WRITING:
        return write_next(bringup, ret_resume_at, error);
    case BRINGUP_READING_COLD:
        return read_next_cold(bringup, error);
    case BRINGUP_READING_BACK:
        return read_next_back(bringup, error);
    }
    return 0;
}
