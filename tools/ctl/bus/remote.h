/* SPDX-License-Identifier: MIT */
/* The devices as the daemon described them. Their strings live in the message that they were read from. */
#pragma once

#include <systemd/sd-bus.h>

#include "ctl/properties.h"

typedef struct Remote {
    const char *path;
    Properties properties; /* the settings in the daemon's order, then the read-only ones */
    Properties statistics;
    Properties saved_values;
    bool has_settings; /* false for a daemon from before Device.Settings */

    /* Copies of the properties that most commands need. */
    const char *name, *chip, *bus, *problem, *kernel_driver;
    char standard[CHOICE_SIZE];                            /* a copy, so that a signal can change it */
    char *const *warnings, *const *presets, *const *saved; /* each ends with NULL */
    unsigned address;
    bool online;
    const char *field_lock; /* NULL if the chip does not measure its fields */
} Remote;

typedef struct Remotes {
    Remote *list;
    size_t n;
} Remotes;

/* Reads the reply to GetManagedObjects into an empty list, sorted by name. Free it even after a failure. */
int remotes_read(sd_bus_message *reply, Remotes *remotes);
void remotes_done(Remotes *remotes);

/* Reads the reply to Presets.Read into the picture controls, and chooses those that it holds. */
int remote_read_preset(sd_bus_message *reply, Remote *remote);

/* Reads the reply to Device.Adjust into the picture controls. */
int remote_read_sums(sd_bus_message *reply, Remote *remote);

/* Adds the settings that are saved although the chip lacks them. They have no interface and no value. */
int remote_add_saved_settings(Remote *remote);

/* No value if the device lacks the property. */
Value remote_value(const Remote *remote, const char *name);

/* No value if none is saved. Two equal colour scales count as a Saturation too. */
Value remote_saved_value(const Remote *remote, const char *name);

/* A kernel driver decides the deinterlacer. It can then be neither set nor read. */
bool remote_leaves_to_kernel(const Remote *remote, const Property *setting);

typedef struct StatisticsText {
    char text[400];
} StatisticsText;

/* "fields 120, errors 0, ..." */
StatisticsText remote_format_statistics(const Remote *remote);
