/* SPDX-License-Identifier: MIT */
#include "records.h"

#include <errno.h>
#include <string.h>

#include "text.h"

Record *records_find(const Records *records, const char *name, const char *chip) {
    Record *record;

    STAILQ_FOREACH(record, records, next)
        if (strcmp(record->name, name) == 0 && (!chip || strcasecmp(record->chip, chip) == 0))
            return record;
    return NULL;
}

static void record_free(Record *record) {
    for (size_t i = 0; i < record->n_presets; i++)
        unknown_free(record->presets[i].unknown);
    unknown_free(record->unknown);
    free(record->presets);
    free(record->chip);
    free(record->name);
    free(record);
}

Record *records_add(Records *records, const char *name, const char *chip) {
    Record *record = calloc(1, sizeof(*record));

    if (!record)
        return NULL;
    record->name = strdup(name);
    record->chip = strdup(chip);
    if (!record->name || !record->chip) {
        record_free(record);
        return NULL;
    }
    STAILQ_INSERT_TAIL(records, record, next);
    return record;
}

void records_clear(Records *records) {
    for (Record *record = STAILQ_FIRST(records), *following; record; record = following) {
        following = STAILQ_NEXT(record, next);
        record_free(record);
    }
    STAILQ_INIT(records);
    unknown_free(TAKE(records->unknown));
}

bool record_is_empty(const Record *record) {
    Values none = {0};

    return record->n_presets == 0 && !record->unknown && values_equal(&record->settings, &none);
}

Preset *record_find_preset(const Record *record, const char *name) {
    for (size_t i = 0; i < record->n_presets; i++)
        if (strcmp(record->presets[i].name, name) == 0)
            return &record->presets[i];
    return NULL;
}

/* Keeps the presets sorted. The name must fit. NULL without memory. */
static Preset *insert_preset(Record *record, const char *name) {
    Preset *presets = reallocarray(record->presets, record->n_presets + 1, sizeof(*presets));
    size_t at = record->n_presets;

    if (!presets)
        return NULL;
    record->presets = presets;
    record->n_presets++;
    for (; at > 0 && strcmp(presets[at - 1].name, name) > 0; at--)
        presets[at] = presets[at - 1];
    presets[at] = (Preset){0};
    memcpy(presets[at].name, name, strlen(name) + 1);
    return &presets[at];
}

static int check_preset_name(const char *name, Error *error) {
    size_t length = strlen(name);

    if (length == 0 || length > PRESET_NAME_MAX)
        return error_set(error, -EINVAL, "a preset's name takes 1 to %d bytes, not %zu", PRESET_NAME_MAX,
                         length);
    if (!text_is_utf8(name))
        return error_set(error, -EINVAL, "a preset's name must be UTF-8 text");
    return 0;
}

int record_put_preset(Record *record, const char *name, const Values *settings, Error *error) {
    Preset *preset = record_find_preset(record, name);
    int r = check_preset_name(name, error);

    if (r < 0)
        return r;
    if (!preset && record->n_presets == PRESETS_MAX)
        return error_set(error, -ENOSPC, "a device holds at most %d presets. Delete one first", PRESETS_MAX);

    if (!preset)
        preset = insert_preset(record, name);
    if (!preset)
        return error_no_memory(error);
    preset->settings = *settings;
    unknown_free(TAKE(preset->unknown));
    return 0;
}

static int compare_presets(const void *a, const void *b) {
    return strcmp(((const Preset *)a)->name, ((const Preset *)b)->name);
}

int record_rename_preset(Record *record, Preset *preset, const char *name, Error *error) {
    int r = check_preset_name(name, error);

    if (r < 0)
        return r;
    if (record_find_preset(record, name))
        return error_set(error, -EINVAL,
                         "there is already a preset \"%s\". Choose another name, or delete that one first",
                         name);
    memcpy(preset->name, name, strlen(name) + 1);
    qsort(record->presets, record->n_presets, sizeof(*preset), compare_presets);
    return 0;
}

void record_remove_preset(Record *record, Preset *preset) {
    const Preset *end = record->presets + --record->n_presets;

    unknown_free(preset->unknown);
    memmove(preset, preset + 1, (size_t)(end - preset) * sizeof(*preset));
}

static void fill_values(Values *values, const Values *from) {
    FOREACH_SETTING(setting) {
        if (!values_have(values, setting))
            values->of[setting] = from->of[setting];
        values->was_reset[setting] |= from->was_reset[setting];
    }
}

static bool fill_preset(Record *record, const Preset *from) {
    Preset *preset = record_find_preset(record, from->name);

    if (!preset && record->n_presets == PRESETS_MAX)
        return true;
    if (!preset)
        preset = insert_preset(record, from->name);
    if (!preset)
        return false;
    fill_values(&preset->settings, &from->settings);
    return unknown_fill_gaps(&preset->unknown, from->unknown);
}

static bool fill_record(Record *record, const Record *from) {
    fill_values(&record->settings, &from->settings);
    for (size_t i = 0; i < from->n_presets; i++)
        if (!fill_preset(record, &from->presets[i]))
            return false;
    return unknown_fill_gaps(&record->unknown, from->unknown);
}

int records_fill_gaps(Records *records, const Records *from) {
    const Record *wanted;

    STAILQ_FOREACH(wanted, from, next) {
        Record *record = records_find(records, wanted->name, wanted->chip);

        if (!record)
            record = records_add(records, wanted->name, wanted->chip);
        if (!record || !fill_record(record, wanted))
            return -ENOMEM;
    }
    if (!unknown_fill_gaps(&records->unknown, from->unknown))
        return -ENOMEM;
    return 0;
}
