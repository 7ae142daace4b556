/* SPDX-License-Identifier: MIT */
#include "bringup.h"

#include <errno.h>
#include <string.h>

#define ATTEMPTS 3

static void image_freep(procamp_image **image) {
    procamp_image_free(*image);
}

/* They depend on the settings, so that the chip starts in the standard that it is to have. */
static int collect_steps(Bringup *bringup) {
    _cleanup_(image_freep) procamp_image *image = NULL;
    const DeviceConfig *config = bringup->picture->config;
    size_t n_own = 0, n_script = config->script ? config->script->n_steps : 0;
    ScriptStep *steps;

    if (config->bring_up) {
        if (procamp_image_new(config->chip, &image) < 0)
            return -ENOMEM;
        picture_want_goals(bringup->picture, image);
        n_own = (size_t)procamp_image_plan_start(image, config->wiring);
    }
    if (n_own + n_script == 0)
        return 0;
    steps = calloc(n_own + n_script, sizeof(*steps));
    if (!steps)
        return -ENOMEM;

    for (size_t i = 0; i < n_own; i++)
        procamp_image_write(image, i, &steps[i].reg, &steps[i].mask, &steps[i].value, NULL);
    if (n_script > 0)
        memcpy(steps + n_own, config->script->steps, n_script * sizeof(*steps));
    free(bringup->steps.steps);
    bringup->steps = (Script){.steps = steps, .n_steps = n_own + n_script};
    reset_watch_init(&bringup->watch, config->chip, &bringup->steps);
    bringup->watch.has_built_in_start = config->bring_up;
    return 0;
}

int bringup_init(Bringup *bringup, const Picture *picture, const char *marker_dir) {
    int r;

    *bringup = (Bringup){.picture = picture};
    r = collect_steps(bringup);
    if (r < 0 || bringup->steps.n_steps == 0)
        return r;
    r = marker_init(&bringup->marker, picture->config, marker_dir);
    if (r < 0)
        return r;
    bringup->done = marker_read(&bringup->marker, &bringup->watch);
    return 0;
}

void bringup_release(Bringup *bringup) {
    free(bringup->steps.steps);
    marker_release(&bringup->marker);
}

int bringup_is_needed(Bringup *bringup, Registers *registers, bool was_offline, Error *error) {
    if (bringup->steps.n_steps == 0)
        return 0;
    if (!bringup->done)
        return 1;
    return reset_watch_check(&bringup->watch, registers, was_offline, error);
}

int bringup_begin(Bringup *bringup, Error *error) {
    marker_remove(&bringup->marker);
    bringup->done = false;
    bringup->next_step = 0;
    bringup->attempts = 1;
    bringup->failed_witnesses = 0;
    if (collect_steps(bringup) < 0)
        return error_no_memory(error);
    return 0;
}

/* A lone witness whose reset value is unknown may be a register that never reads back. */
static bool kept_nothing(const ResetWatch *watch, int failed_witnesses) {
    if (watch->n_witnesses == 0 || failed_witnesses != (1 << watch->n_witnesses) - 1)
        return false;
    return watch->n_witnesses > 1 || watch->witnesses[0].reset_value_is_known;
}

/* The registers of the built-in start-up are known to read back. */
static bool missed_built_in_start(const ResetWatch *watch, const procamp_chip *chip) {
    for (size_t i = 0; watch->has_built_in_start && i < watch->n_witnesses; i++)
        if (!watch->witnesses[i].reads_back && procamp_chip_start_mask(chip, watch->witnesses[i].reg))
            return true;
    return false;
}

static int finish(Bringup *bringup, Link *link, Error *error) {
    int failed = reset_watch_read_back(&bringup->watch, link, error);

    if (failed < 0)
        return failed;
    /* Either a register does not read back, or the chip was reset meanwhile. Only the first happens twice. */
    if (failed != 0 && failed != bringup->failed_witnesses) {
        bringup->failed_witnesses = failed;
        bringup->next_step = 0;
        bringup->attempts++;
        if (bringup->attempts > ATTEMPTS)
            return link_report_deaf(link, error);
        return 0;
    }
    if (kept_nothing(&bringup->watch, failed) || missed_built_in_start(&bringup->watch, link->chip))
        return link_report_deaf(link, error);

    marker_write(&bringup->marker, &bringup->watch);
    bringup->done = true;
    return 0;
}

/* Returns 1 if the write resets the chip. */
static int write_step(const ScriptStep *step, Link *link, Error *error) {
    uint8_t byte = 0;

    if (!step->mask)
        return 0;
    if (step->mask != 0xff) {
        int r = link_read(link, step->reg, &byte, 1, error);

        if (r < 0)
            return r;
    }
    byte = (uint8_t)((byte & ~step->mask) | (step->value & step->mask));

    if (procamp_chip_write_resets(link->chip, step->reg, byte)) {
        link_write_unchecked(link, step->reg, byte);
        return 1;
    }
    return link_write(link, step->reg, &byte, 1, error);
}

int bringup_step(Bringup *bringup, Link *link, uint64_t *ret_resume_at, Error *error) {
    const ScriptStep *step;
    int r;

    if (bringup->next_step == bringup->steps.n_steps)
        return finish(bringup, link, error);

    step = &bringup->steps.steps[bringup->next_step++];
    r = write_step(step, link, error);
    if (r < 0 && step->line == 0)
        return error_set(error, r, "while starting the chip: %s", error->text);
    if (r < 0)
        return error_set(error, r, "line %u of the start-up script: %s", step->line, error->text);

    *ret_resume_at = clock_now() + (r > 0 ? PROCAMP_RESET_US : step->delay_us);
    return 0;
}
