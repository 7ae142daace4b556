/* SPDX-License-Identifier: MIT */
/* Reads Device.Settings, whose entries are called descriptions here, and the values that they point to. */
#pragma once

#include "history.h"

/* Empty, or 0, if the description lacks the key. */
const char *description_string(GVariant *description, const char *key);
double description_number(GVariant *description, const char *key);

gboolean description_is_on(GVariant *description, const char *interface);

/* Each gives a new reference, or NULL if the device lacks the setting or the daemon has gone. */
GVariant *description_find(PaObject *object, const char *name);
GVariant *description_get_value(PaObject *object, const char *name);

/* The names of the settings on these interfaces, which NULL ends. */
GStrv description_list(PaObject *object, const char *const *interfaces);

typedef enum Saving {
    SAVING_UNKNOWN, /* the daemon has gone, or is from before Device.Saved */
    SAVING_UNSAVED,
    SAVING_SAVED,
} Saving;

Saving description_saving(PaObject *object, const char *name);

/* The value of a number, be it a double or a byte. */
double number_of(GVariant *value);

/* A call of Device.Apply with a dictionary of settings. */
Call call_to_apply(GVariant *values);

/* A call of Device.Unset with an array of keys. */
Call call_to_unset(GVariant *keys);
