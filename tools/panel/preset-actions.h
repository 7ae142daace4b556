/* SPDX-License-Identifier: MIT */
/* Loads, saves and deletes presets so that each can be undone: it reads a preset before it destroys it. */
#pragma once

#include "history.h"

/* The device whose presets these are. */
typedef struct PresetOwner {
    PaObject *object;
    History *history;
    GtkWidget *widget; /* holds this struct, and is kept alive while a call is under way */
    GHashTable *busy;  /* the names with a call under way, for which further requests are ignored */
    void (*on_name_taken)(GtkWidget *widget, const char *name);
} PresetOwner;

void preset_load(PresetOwner *owner, const char *name);

/* If the name is taken, changes nothing and calls on_name_taken(). */
void preset_save(PresetOwner *owner, const char *name);

void preset_replace(PresetOwner *owner, const char *name);
void preset_delete(PresetOwner *owner, const char *name);
