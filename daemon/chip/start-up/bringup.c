/* SPDX-License-Identifier: MIT */
#include "bringup.h"

#include <errno.h>
#include <string.h>

#include "chip/access/extra-maps.h"
#include "chip/access/paging.h"
#include "log.h"

#define ATTEMPTS 3

/* A start-up that is lost again this soon has not cured anything. */
#define RELAPSE_US (5 * SEC)
#define RELAPSES_BEFORE_BACK_OFF 5
#define BACK_OFF_MIN_US (2 * SEC)
#define BACK_OFF_MAX_US (60 * SEC)

static void image_freep(procamp_image **image) {
    procamp_image_free(*image);
}

/* A reset would undo what the kernel driver has set up. */
static void drop_resets(const procamp_chip *chip, Script *steps) {
    for (ScriptStep *step = steps->steps; step < steps->steps + steps->n_steps; step++)
        if (!step->address && procamp_chip_write_resets(chip, step->reg, step->value & step->mask))
            step->mask = 0;
}

/* They depend on the settings, so that the chip starts in the standard that it is to have. */
static int collect_steps(Bringup *bringup, const Link *link, Error *error) {
    _cleanup_(image_freep) procamp_image *image = NULL;
    const DeviceConfig *config = bringup->picture->config;
    size_t n_own = 0, n_script = config->script ? config->script->n_steps : 0;
    bool is_built_in = config->bring_up && !link_kernel_driver(link);
    ScriptStep *steps;
    int r;

    if (is_built_in) {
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
    if (n_script > 0)
        memcpy(steps + n_own, config->script->steps, n_script * sizeof(*steps));
    free(bringup->steps.steps);
    bringup->steps = (Script){.steps = steps, .n_steps = n_own + n_script};
    if (link_kernel_driver(link))
        drop_resets(config->chip, &bringup->steps);
    r = extra_maps_drop_taken(link, config, &bringup->steps, &bringup->skipped, error);
    if (r < 0)
        return r;
    reset_watch_init(&bringup->watch, config->chip, &bringup->steps);
    bringup->watch.has_built_in_start = is_built_in;
    return 0;
}

int bringup_init(Bringup *bringup, const Picture *picture, const char *marker_dir) {
    *bringup = (Bringup){.picture = picture};
    return marker_init(&bringup->marker, picture->config, marker_dir);
}

void bringup_release(Bringup *bringup) {
    free(bringup->steps.steps);
    marker_release(&bringup->marker);
}

void bringup_follow_binding(Bringup *bringup, const Link *link) {
    const DeviceConfig *config = bringup->picture->config;
    const char *driver = link_kernel_driver(link);

    bringup->marker.binding_id = link->transport->binding.id;
    bringup->has_read_marker = bringup->done = false;
    bringup->relapses = 0;
    bringup->held_until = 0;
    bringup->skipped.text[0] = '\0';
    if (!driver)
        return;

    if (config->bring_up)
        log_info("%s: bring_up is skipped, because the kernel driver %s starts the chip.", config->name,
                 driver);
    if (config->script && !config->force)
        error_format(
            &bringup->skipped,
            "The init_script is not run, because the kernel driver %s starts the chip. Remove it, or "
            "set force = true to run it too.",
            driver);
    /* The driver has replaced any start-up of ours. */
    if (!config->script || !config->force)
        marker_remove(&bringup->marker);
}

/* Not part of bringup_init(), which runs on the main thread and has no link yet. */
static int recall_earlier_run(Bringup *bringup, const Link *link, Error *error) {
    int r = collect_steps(bringup, link, error);

    if (r < 0)
        return r;
    bringup->done = marker_read(&bringup->marker, &bringup->watch);
    bringup->has_read_marker = true;
    return 0;
}

static void count_relapse(Bringup *bringup) {
    uint64_t now = clock_now(), wait_us = BACK_OFF_MIN_US;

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
           (bringup->watch.saw_reset || clock_now() < bringup->finished_at + RELAPSE_US);
}

int bringup_is_needed(Bringup *bringup, Registers *registers, bool was_offline, Error *error) {
    const DeviceConfig *config = bringup->picture->config;
    bool is_shared = link_kernel_driver(registers->link);
    int r;

    if (!config->bring_up && !config->script)
        return 0;
    if (is_shared && !(config->script && config->force))
        return 0;
    if (!bringup->has_read_marker) {
        r = recall_earlier_run(bringup, registers->link, error);
        if (r < 0)
            return r;
    }
    if (!bringup->done)
        return 1;
    if (is_shared)
        return 0;

    if (!bringup->watch.saw_reset) {
        r = reset_watch_check(&bringup->watch, registers, was_offline, error);
        if (r <= 0)
            return r;
        /* While we back off, the settings go back in and could hide the reset from a restarted daemon. */
        marker_remove(&bringup->marker);
        count_relapse(bringup);
    }
    return clock_now() >= bringup->held_until;
}

int bringup_begin(Bringup *bringup, const Link *link, Error *error) {
    marker_remove(&bringup->marker);
    bringup->done = false;
    bringup->next_step = 0;
    bringup->attempts = 1;
    bringup->failed_witnesses = 0;
    return collect_steps(bringup, link, error);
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
    bringup->finished_at = clock_now();
    return 0;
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

    if (!step->address && procamp_chip_write_resets(link->chip, step->reg, byte)) {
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

int bringup_step(Bringup *bringup, Link *link, uint64_t *ret_resume_at, Error *error) {
    const ScriptStep *step;
    int r;

    if (bringup->next_step == bringup->steps.n_steps)
        return finish(bringup, link, error);

    r = link_check_claim(link, error);
    if (r < 0)
        return r;
    step = &bringup->steps.steps[bringup->next_step++];
    r = run_step(bringup, step, link, error);
    if (r < 0 && step->line == 0)
        return error_set(error, r, "while starting the chip: %s", error->text);
    if (r < 0)
        return error_set(error, r, "line %u of the start-up script: %s", step->line, error->text);

    *ret_resume_at = clock_now() + (r > 0 ? PROCAMP_RESET_US : step->delay_us);
    return 0;
}
