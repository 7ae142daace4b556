/* SPDX-License-Identifier: MIT */
/* A file which notes that a chip has been started in this boot, so that a restart does not blank its picture.
 */
#pragma once

#include "reset-watch.h"

typedef struct Marker {
    const DeviceConfig *config;
    uint64_t binding_id; /* of the kernel driver, or 0 */
    char *path;          /* NULL: nothing is noted */
} Marker;

/* Names a file in `dir` after the place of the chip. NULL without memory. */
char *marker_path(const DeviceConfig *config, const char *dir, const char *ending);

/* `dir` may be NULL. */
int marker_init(Marker *marker, const DeviceConfig *config, const char *dir);
void marker_release(Marker *marker);

/* Whether this start-up has run on this chip in this boot. Tells the watch which witnesses did not read back.
 */
bool marker_read(const Marker *marker, ResetWatch *watch);

void marker_write(const Marker *marker, const ResetWatch *watch);
void marker_remove(const Marker *marker);
