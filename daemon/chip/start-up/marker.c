/* SPDX-License-Identifier: MIT */
#include "marker.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <systemd/sd-id128.h>

#include "chip-names.h"
#include "log.h"
#include "text-file.h"
#include "text.h"

#define TEXT_SIZE 512
#define NO_READ_BACK "!%04x"

/* From where the chip is, so that renaming a device does not blank its picture. */
static uint32_t location_hash(const DeviceConfig *config) {
    if (!config->simulated)
        return text_hash(config->bus);
    if (config->simulation_file)
        return text_hash(config->simulation_file);
    return text_hash(config->name);
}

char *marker_path(const DeviceConfig *config, const char *dir, const char *ending) {
    char *path;

    if (asprintf(&path, "%s/%08" PRIx32 "-%02x.%s", dir, location_hash(config), config->address, ending) < 0)
        return NULL;
    return path;
}

int marker_init(Marker *marker, const DeviceConfig *config, const char *dir) {
    *marker = (Marker){.config = config};
    if (!dir)
        return 0;
    marker->path = marker_path(config, dir, "started");
    if (!marker->path)
        return -ENOMEM;
    return 0;
}

void marker_release(Marker *marker) {
    free(marker->path);
}

/* A marker from another boot, start-up, chip or binding has another beginning. */
static void format_beginning(const Marker *marker, char text[TEXT_SIZE]) {
    const DeviceConfig *config = marker->config;
    uint64_t fingerprint = script_fingerprint(config->script) + (marker->binding_id << 16);
    sd_id128_t boot = SD_ID128_NULL;

    if (config->bring_up)
        fingerprint += 1 + config->wiring;
    sd_id128_get_boot(&boot);
    snprintf(text, TEXT_SIZE, SD_ID128_FORMAT_STR " %016" PRIx64 " %.*s %s %02x ", SD_ID128_FORMAT_VAL(boot),
             fingerprint, CHIP_PART_LENGTH, procamp_chip_name(config->chip), config->bus, config->address);
}

bool marker_read(const Marker *marker, ResetWatch *watch) {
    _cleanup_free_ char *text = NULL;
    char beginning[TEXT_SIZE];
    const char *rest;
    Error ignored;

    if (!marker->path || text_read_file(marker->path, MIB, &text, &ignored) < 0)
        return false;
    format_beginning(marker, beginning);
    rest = text_after(text, beginning);
    if (!rest)
        return false;

    for (size_t i = 0; i < watch->n_witnesses; i++) {
        char word[8];

        snprintf(word, sizeof(word), NO_READ_BACK, watch->witnesses[i].reg);
        watch->witnesses[i].reads_back = !strstr(rest, word);
    }
    return true;
}

void marker_write(const Marker *marker, const ResetWatch *watch) {
    _cleanup_close_ int fd = -1;
    char text[TEXT_SIZE];

    if (!marker->path)
        return;
    format_beginning(marker, text);
    for (size_t i = 0; i < watch->n_witnesses; i++)
        if (!watch->witnesses[i].reads_back)
            text_append(text, sizeof(text), "", NO_READ_BACK, watch->witnesses[i].reg);

    fd = open(marker->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
    if (fd < 0 || dprintf(fd, "%s\n", text) < 0)
        log_warning("%s: cannot write %s (%s), so a restart will run the start-up script again.",
                    marker->config->name, marker->path, strerror(errno));
}

void marker_remove(const Marker *marker) {
    if (marker->path)
        unlink(marker->path);
}
