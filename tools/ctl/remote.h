/* SPDX-License-Identifier: MIT */
/* A device as the daemon described it. Its strings live in the message that it was read from. */
#pragma once

#include <systemd/sd-bus.h>

#include "controls.h"

#define STATISTICS_MAX 16

typedef struct Remote {
    const char *path, *name, *chip, *bus, *problem, *standard;
    uint16_t address;
    int simulated, online;
    struct {
        const char *name;
        uint64_t count;
    } statistics[STATISTICS_MAX];
    size_t n_statistics;

    Controls controls;

    bool has_detect, has_auto_level, has_encoder, has_decoder;
    const char *field_lock, *free_run_mode;
    double field_rate, strength;
    uint8_t luma, target, free_run_color[3];
    int auto_level, color_bars, locked;
} Remote;

/* Reads the reply to GetManagedObjects. The devices come sorted by name. */
int remotes_read(sd_bus_message *reply, Remote **ret_remotes, size_t *ret_n);
