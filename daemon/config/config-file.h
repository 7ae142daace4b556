/* SPDX-License-Identifier: MIT */
/* procampd.conf, checked and with its scripts read. */
#pragma once

#include "chip/device-config.h"

#define CONFIG_SIZE_MAX (4 * MIB)
#define DEVICES_MAX 256

typedef struct Config {
    DeviceConfig *devices[DEVICES_MAX];
    size_t n_devices;
} Config;

int config_file_load(const char *path, Config *ret_config, Error *error);

/* The text may be changed. */
int config_file_parse(const char *path, char *text, Config *ret_config, Error *error);

/* One simulated chip, named "demo". */
int config_file_simulate(const char *chip_name, Config *ret_config, Error *error);

void config_file_done(Config *config);
