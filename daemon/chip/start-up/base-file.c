/* SPDX-License-Identifier: MIT */
/*
 * The file is valid for one boot and one chip, and is named after the place of that chip. A later release has
 * to read it, because an upgrade does not reboot. Numbers are hexadecimal:
 *
 *   BOOT-ID PART
 *   start-up FINGERPRINT BINDING HAS-RUN
 *   set SWITCH IS-ON
 *   cell PAGE REGISTER BASE COLD COVERED STARTED HAS-COLD STUCK
 */
#include "base-file.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <systemd/sd-id128.h>

#include "chip-names.h"
#include "log.h"
#include "text-file.h"
#include "text.h"

#define LINE_SIZE 512

/* A simulated chip without a file ends with the daemon, so it has no place. */
static const char *place(const BaseFile *file, const char *bus) {
    return file->config->simulated ? file->config->simulation_file : bus;
}

static void make_path(const BaseFile *file, const char *bus, const char *ending, char path[PATH_MAX]) {
    snprintf(path, PATH_MAX, "%s/%08" PRIx32 "-%02x.%s", file->dir, text_hash(place(file, bus)),
             file->config->address, ending);
}

void base_file_follow_link(BaseFile *file, const Link *link) {
    snprintf(file->node, sizeof(file->node), "%s", link->transport->node);
    file->binding = link->transport->binding.id;
}

static bool is_kept(const BaseFile *file) {
    return file->dir && place(file, file->node);
}

static uint64_t fingerprint(const DeviceConfig *config) {
    return script_fingerprint(config->script) + (config->bring_up ? 1 + config->wiring : 0);
}

static sd_id128_t boot_id(void) {
    sd_id128_t id = SD_ID128_NULL;

    sd_id128_get_boot(&id);
    return id;
}

static void make_heading(const BaseFile *file, char line[LINE_SIZE]) {
    sd_id128_t boot = boot_id();

    snprintf(line, LINE_SIZE, SD_ID128_FORMAT_STR " %.*s\n", SD_ID128_FORMAT_VAL(boot), CHIP_PART_LENGTH,
             procamp_chip_name(file->config->chip));
}

static bool is_unsaved_switch(Setting setting) {
    return setting_type(setting) == PROCAMP_TYPE_SWITCH &&
           procamp_setting_row(setting)->keeping == PROCAMP_NOT_SAVED;
}

/* Reading */

/* Whether the line has this word and then so many numbers. */
static bool read_numbers(const char *line, const char *word, uint64_t *numbers, size_t count) {
    line = text_after(line, word);
    for (size_t i = 0; line && i < count; i++) {
        char *end;

        numbers[i] = strtoull(line, &end, 16);
        line = end > line ? end : NULL;
    }
    return line != NULL;
}

static void read_cell(BaseFile *file, const char *line, bool is_same_start_up) {
    struct procamp_cell cell;
    uint64_t n[8];

    if (!read_numbers(line, "cell ", n, ELEMENTSOF(n)))
        return;
    cell = (struct procamp_cell){(uint16_t)n[1], (uint8_t)n[0], (uint8_t)n[2], (uint8_t)n[3],
                                 (uint8_t)n[4],  (uint8_t)n[5], (uint8_t)n[6], (uint8_t)n[7]};
    if (!is_same_start_up)
        cell.stuck = 0;
    if (!device_config_has_start_up(file->config))
        cell.started = 0;
    procamp_base_restore(file->base, &cell);
}

static void read_switch(const char *line, Values *unsaved) {
    const char *name = text_after(line, "set ");
    uint64_t on;

    FOREACH_SETTING(setting)
        if (name && is_unsaved_switch(setting) && read_numbers(name, setting_name(setting), &on, 1))
            unsaved->of[setting] = value_of_switch(on);
}

static StartUpRun read_text(BaseFile *file, char *text, Values *unsaved) {
    uint64_t binding = file->binding, start_up[3];
    char heading[LINE_SIZE];
    bool is_same_start_up;

    make_heading(file, heading);
    if (!text_after(text, heading) || !read_numbers(text + strlen(heading), "start-up ", start_up, 3))
        return START_UP_NOT_RUN;
    /* A kernel driver that has been bound since then has started the chip anew. */
    if (binding != 0 && binding != start_up[1])
        return START_UP_NOT_RUN;

    is_same_start_up = start_up[0] == fingerprint(file->config) && start_up[1] == binding;
    for (const char *line; (line = strsep(&text, "\n"));) {
        read_cell(file, line, is_same_start_up);
        read_switch(line, unsaved);
    }
    return is_same_start_up && start_up[2] ? START_UP_RUN : START_UP_NOT_RUN;
}

/* procamp 1.1 kept a marker instead, named after the bus as the configuration spells it. */
static bool has_old_marker(const BaseFile *file) {
    const DeviceConfig *config = file->config;
    _cleanup_free_ char *text = NULL;
    char path[PATH_MAX], beginning[LINE_SIZE];
    sd_id128_t boot = boot_id();
    Error ignored;

    make_path(file, config->bus, "started", path);
    snprintf(beginning, sizeof(beginning), SD_ID128_FORMAT_STR " %016" PRIx64 " %.*s %s %02x ",
             SD_ID128_FORMAT_VAL(boot), fingerprint(config) + (file->binding << 16), CHIP_PART_LENGTH,
             procamp_chip_name(config->chip), config->bus, config->address);
    return text_read_file(path, MIB, &text, &ignored) >= 0 && text_after(text, beginning);
}

static void remove_old_files(const BaseFile *file) {
    char path[PATH_MAX];

    make_path(file, file->config->bus, "started", path);
    unlink(path);
    make_path(file, file->config->bus, "level", path);
    unlink(path);
}

StartUpRun base_file_read(BaseFile *file, Values *ret_unsaved) {
    _cleanup_free_ char *text = NULL;
    char path[PATH_MAX];
    Error ignored;

    *ret_unsaved = (Values){0};
    if (!is_kept(file))
        return START_UP_NOT_RUN;
    /* A marker is removed once there is a base. If there are both, the marker is the newer. */
    if (has_old_marker(file))
        return START_UP_RUN_WITHOUT_BASE;
    make_path(file, file->node, "base", path);
    if (text_read_file(path, MIB, &text, &ignored) < 0)
        return START_UP_NOT_RUN;
    return read_text(file, text, ret_unsaved);
}

/* Writing */

static uint64_t make_digest(const BaseFile *file, bool is_started, const Values *requested) {
    uint64_t rest = (text_hash(file->node) + file->binding) * 2 + is_started;

    FOREACH_SETTING(setting)
        if (is_unsaved_switch(setting))
            rest = rest * 3 + values_have(requested, setting) + requested->of[setting].on;
    return procamp_base_digest(file->base, rest);
}

static int write_text(const BaseFile *file, const char *path, bool is_started, const Values *requested) {
    FILE *stream = fopen(path, "we");
    const struct procamp_cell *cell;
    char heading[LINE_SIZE];

    if (!stream)
        return -errno;
    make_heading(file, heading);
    fprintf(stream, "%sstart-up %" PRIx64 " %" PRIx64 " %d\n", heading, fingerprint(file->config),
            file->binding, is_started);
    FOREACH_SETTING(setting)
        if (values_have(requested, setting) && is_unsaved_switch(setting))
            fprintf(stream, "set %s %d\n", setting_name(setting), requested->of[setting].on);
    for (size_t i = 0; (cell = procamp_base_cell(file->base, i)); i++)
        if (cell->covered || cell->started)
            fprintf(stream, "cell %02x %02x %02x %02x %02x %02x %02x %02x\n", cell->page, cell->reg,
                    cell->value, cell->cold, cell->covered, cell->started, cell->has_cold, cell->stuck);
    return fclose(stream) == 0 ? 0 : -errno;
}

void base_file_update(BaseFile *file, bool is_started, const Values *requested) {
    char path[PATH_MAX], temporary[PATH_MAX];
    uint64_t digest;

    if (!file->was_read || !is_kept(file))
        return;
    digest = make_digest(file, is_started, requested);
    if (digest == file->digest)
        return;
    file->digest = digest;

    make_path(file, file->node, "base", path);
    make_path(file, file->node, "new", temporary);
    if (write_text(file, temporary, is_started, requested) < 0 || rename(temporary, path) < 0) {
        if (!file->has_warned)
            log_warning("%s: cannot write %s (%s), so a restart of procampd may change the picture.",
                        file->config->name, path, strerror(errno));
        file->has_warned = true;
        unlink(path);
    }
    remove_old_files(file);
}
