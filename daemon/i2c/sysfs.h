/* SPDX-License-Identifier: MIT */
/* What /sys says about adapters: their names, their places, and how multiplexers join them. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

#define ADAPTER_CLASS_DIR "/sys/class/i2c-dev"
#define ADAPTERS_MAX 1024

typedef struct AdapterList {
    unsigned numbers[ADAPTERS_MAX]; /* in rising order */
    size_t n;
} AdapterList;

typedef struct AdapterName {
    char text[64];
} AdapterName;

typedef struct SysfsPath {
    char text[PATH_MAX];
} SysfsPath;

AdapterList sysfs_list_adapters(void);
AdapterName sysfs_adapter_name(unsigned number);

/* What the board declares at that address, whether or not a driver is bound. Empty if nothing. */
AdapterName sysfs_client_name(unsigned number, unsigned address);

/* Those that `path` means: the nearest at or below it. A path with wildcards is that of a controller or
 * channel. */
AdapterList sysfs_adapters_at(const char *path);

/* A path that means this adapter alone, whatever its number. Empty if there is none. */
SysfsPath sysfs_lasting_path(unsigned number);

/* Whether `channel` is reached from `parent` through one or more multiplexers. */
bool sysfs_is_channel_of(unsigned channel, unsigned parent);
