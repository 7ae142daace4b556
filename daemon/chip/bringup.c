/* SPDX-License-Identifier: MIT */
/*
 * Running the script blanks the picture, so it runs once in each boot, and after that only if the chip was
 * reset. The evidence for a reset is taken from registers that the script set and that no control touches.
 */
#include "bringup.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <systemd/sd-id128.h>

#include "clock.h"
#include "log.h"
#include "text-file.h"
#include "text.h"

#define RESET_WAIT_US (10 * MSEC)
#define ATTEMPTS 3

/* The bits that the script leaves in a register of the main map, after its last reset. */
static Witness final_value(const DeviceConfig *config, uint16_t reg) {
    int page_register = procamp_chip_page_register(config->chip);
    Witness result = {.reg = reg};
    bool on_main_page = true;

    for (size_t i = 0; i < config->script->n_steps; i++) {
        const ScriptStep *step = &config->script->steps[i];

        if (!step->mask)
            continue;
        if (procamp_chip_write_resets(config->chip, step->reg, step->value & step->mask)) {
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

static void choose_witnesses(Bringup *bringup) {
    const DeviceConfig *config = bringup->config;
    uint8_t seen[(UINT16_MAX + 1) / 8] = {0};

    for (size_t i = 0; i < config->script->n_steps && bringup->n_witnesses < WITNESSES_MAX; i++) {
        uint16_t reg = config->script->steps[i].reg;
        struct procamp_reset_clue clue;
        Witness set;
        uint8_t mask;

        if (!config->script->steps[i].mask || seen[reg / 8] & 1U << reg % 8)
            continue;
        seen[reg / 8] |= (uint8_t)(1U << reg % 8);
        clue = procamp_chip_reset_clue(config->chip, reg);
        mask = bringup->knows_reset_values ? clue.known_mask : clue.steady_mask;
        if (!mask)
            continue;

        set = final_value(config, reg);
        mask &= set.mask;
        if (!mask)
            continue;
        if (bringup->knows_reset_values && (set.value & mask) == (clue.reset_value & mask))
            continue;
        bringup->witnesses[bringup->n_witnesses++] =
            (Witness){reg, mask, set.value & mask, clue.reset_value & mask};
        bringup->has_steady_witness |= (mask & clue.steady_mask) != 0;
    }
}

/* A marker from another boot, script or chip has another beginning. */
static void marker_beginning(const Bringup *bringup, char *text, size_t size) {
    const DeviceConfig *config = bringup->config;
    sd_id128_t boot = SD_ID128_NULL;

    sd_id128_get_boot(&boot);
    snprintf(text, size, SD_ID128_FORMAT_STR " %016" PRIx64 " %s %s %02x ", SD_ID128_FORMAT_VAL(boot),
             script_fingerprint(config->script), procamp_chip_name(config->chip), config->bus,
             config->address);
}

static void read_marker(Bringup *bringup) {
    _cleanup_free_ char *text = NULL;
    unsigned long reliable;
    char beginning[384];
    const char *rest;
    Error ignored;

    if (text_read_file(bringup->marker_path, MIB, &text, &ignored) < 0)
        return;
    marker_beginning(bringup, beginning, sizeof(beginning));
    rest = text_after(text_trim(text), beginning);
    if (rest && text_to_unsigned(rest, 16, UINT16_MAX, &reliable)) {
        bringup->reliable = (unsigned)reliable;
        bringup->done = true;
    }
}

static void write_marker(const Bringup *bringup) {
    _cleanup_close_ int fd = -1;
    char beginning[384];

    marker_beginning(bringup, beginning, sizeof(beginning));
    fd = open(bringup->marker_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
    if (fd < 0 || dprintf(fd, "%s%x\n", beginning, bringup->reliable) < 0)
        log_warning("%s: cannot write %s (%s), so a restart will run the start-up script again.",
                    bringup->config->name, bringup->marker_path, strerror(errno));
}

/* From where the chip is, so that renaming a device does not blank its picture. */
static uint32_t location_hash(const DeviceConfig *config) {
    if (!config->simulated)
        return text_hash(config->bus);
    if (config->simulation_file)
        return text_hash(config->simulation_file);
    return text_hash(config->name);
}

int bringup_init(Bringup *bringup, const DeviceConfig *config, const char *marker_dir) {
    char *path;
    int r;

    *bringup = (Bringup){.config = config, .knows_reset_values = true};
    if (!config->script)
        return 0;
    r = asprintf(&path, "%s/%08" PRIx32 "-%02x.started", marker_dir, location_hash(config), config->address);
    if (r < 0)
        return -ENOMEM;
    bringup->marker_path = path;

    choose_witnesses(bringup);
    if (bringup->n_witnesses == 0) {
        bringup->knows_reset_values = false;
        choose_witnesses(bringup);
    }
    read_marker(bringup);
    return 0;
}

void bringup_release(Bringup *bringup) {
    free(bringup->marker_path);
}

/* Returns the witness's bits. */
static int read_witness(const Witness *witness, Link *link, Error *error) {
    uint8_t byte;
    int r = link_read(link, witness->reg, &byte, 1, error);

    if (r < 0)
        return r;
    return byte & witness->mask;
}

int bringup_is_needed(Bringup *bringup, Link *link, bool may_have_been_reset, Error *error) {
    if (!bringup->config->script)
        return 0;
    if (!bringup->done)
        return 1;
    if (bringup->reliable == 0)
        return may_have_been_reset;

    /* A reset takes every witness that is known to differ from its reset value; another program takes few. */
    for (size_t i = 0; i < bringup->n_witnesses; i++) {
        const Witness *witness = &bringup->witnesses[i];
        bool lost;
        int bits;

        if (!(bringup->reliable & 1U << i))
            continue;
        bits = read_witness(witness, link, error);
        if (bits < 0)
            return bits;
        lost = bringup->has_steady_witness ? bits != witness->value : bits == witness->reset_value;
        if (lost != bringup->knows_reset_values)
            return lost;
    }
    return bringup->knows_reset_values;
}

void bringup_begin(Bringup *bringup) {
    unlink(bringup->marker_path);
    bringup->done = false;
    bringup->next_step = 0;
    bringup->attempts = 1;
}

static int find_reliable_witnesses(Bringup *bringup, Link *link, Error *error) {
    int r;

    bringup->reliable = 0;
    r = link_select_main_page(link, error);
    if (r < 0)
        return r;
    for (size_t i = 0; i < bringup->n_witnesses; i++) {
        int bits = read_witness(&bringup->witnesses[i], link, error);

        if (bits < 0)
            return bits;
        if (bits == bringup->witnesses[i].value)
            bringup->reliable |= 1U << i;
    }
    return 0;
}

static int finish(Bringup *bringup, Link *link, Error *error) {
    unsigned all = (1U << bringup->n_witnesses) - 1, before = bringup->reliable;
    int r = find_reliable_witnesses(bringup, link, error);

    if (r < 0)
        return r;

    /* Either a register does not read back, or the chip was reset meanwhile. Only the first happens twice. */
    if (bringup->reliable != all && (bringup->attempts == 1 || bringup->reliable != before)) {
        bringup->next_step = 0;
        bringup->attempts++;
        if (bringup->attempts > ATTEMPTS)
            return link_report_deaf(link, error);
        return 0;
    }
    if (bringup->reliable == 0 && (bringup->knows_reset_values || bringup->n_witnesses > 1))
        return link_report_deaf(link, error);

    write_marker(bringup);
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
    const Script *script = bringup->config->script;
    const ScriptStep *step;
    int r;

    if (bringup->next_step == script->n_steps)
        return finish(bringup, link, error);

    step = &script->steps[bringup->next_step++];
    r = write_step(step, link, error);
    if (r < 0)
        return error_set(error, r, "line %u of the start-up script: %s", step->line, error->text);

    *ret_resume_at = clock_now() + (r > 0 ? RESET_WAIT_US : step->delay_us);
    return 0;
}
