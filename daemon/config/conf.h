/* procampd.conf, checked and with its scripts read. */
#pragma once

#include "config/script.h"
#include "settings.h"

#define CONFIG_SIZE_MAX (4 * MIB)
#define DEVICES_MAX 256
#define DEVICE_NAME_MAX 32

/* Never changes once read. Only the main thread takes or drops references. */
typedef struct DeviceConfig {
    unsigned references;
    char name[DEVICE_NAME_MAX + 1];
    const procamp_chip *chip;
    char *bus; /* a number is spelt /dev/i2c-N */
    unsigned address;
    bool simulated;
    char *simulation_file; /* may be NULL */
    bool force;
    bool single_bytes;
    bool poll;
    unsigned luma_black;
    unsigned luma_white;
    Settings defaults;
    Script *script; /* may be NULL */
} DeviceConfig;

typedef struct Config {
    DeviceConfig *devices[DEVICES_MAX];
    size_t n_devices;
} Config;

int conf_load(const char *path, Config *ret_config, Error *error);

/* The text may be changed. */
int conf_parse(const char *path, char *text, Config *ret_config, Error *error);

/* One simulated chip, named "demo". */
int conf_simulate(const char *chip_name, Config *ret_config, Error *error);

void conf_done(Config *config);

DeviceConfig *device_config_ref(DeviceConfig *device);
void device_config_unref(DeviceConfig *device);
bool device_config_equal(const DeviceConfig *a, const DeviceConfig *b);

/* Whether it has something that is allowed but may be a mistake. */
bool device_config_is_doubtful(const DeviceConfig *device, Error *ret_warning);

/* Whether the two would share an object path or a chip. */
bool device_configs_collide(const DeviceConfig *a, const DeviceConfig *b);
