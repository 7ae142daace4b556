/* SPDX-License-Identifier: MIT */
/* What is saved, in memory. A record outlives its device's place in the configuration. */
#pragma once

#include "model/values.h"
#include "queue.h"
#include "unknown.h"

#define PRESETS_MAX 64
#define PRESET_NAME_MAX 64

typedef struct Preset {
    char name[PRESET_NAME_MAX + 1];
    Values settings;
    Unknown *unknown;
} Preset;

/* Keyed by name and chip. See renaming.h for a device whose chip changes. */
typedef struct Record {
    STAILQ_ENTRY(Record) next;
    char *name;
    char *chip;
    Values settings;
    Preset *presets; /* sorted by name */
    size_t n_presets;
    Unknown *unknown;
} Record;

/* The head of a STAILQ, with what the file holds beside its devices. */
typedef struct Records {
    Record *first;
    Record **end;
    Unknown *unknown;
} Records;

/* Any chip if `chip` is NULL. */
Record *records_find(const Records *records, const char *name, const char *chip);

/* For a name and a chip in UTF-8 that no record has yet. NULL without memory. */
Record *records_add(Records *records, const char *name, const char *chip);
void records_clear(Records *records);

/* Copies the devices, settings, presets and unknown keys that `records` lacks. */
int records_fill_gaps(Records *records, const Records *from);

bool record_is_empty(const Record *record);

Preset *record_find_preset(const Record *record, const char *name);

/* Adds or replaces, unknown keys and all. -EINVAL for a bad name, -ENOSPC past the limit. */
int record_put_preset(Record *record, const char *name, const Values *settings, Error *error);

/* -EINVAL for a name that is bad or taken. The presets move. */
int record_rename_preset(Record *record, Preset *preset, const char *name, Error *error);
void record_remove_preset(Record *record, Preset *preset);
