/* SPDX-License-Identifier: MIT */
#include "renaming.h"

#include <errno.h>
#include <string.h>

#include "chip-names.h"
#include "text.h"

static bool record_is_for_kind(const Record *record, const char *name, const procamp_chip *chip) {
    const procamp_chip *own;

    if (strcmp(record->name, name) != 0)
        return false;
    own = procamp_chip_find(record->chip);
    return own && chips_share_kind(own, chip);
}

static Record *last_of_kind(const Records *records, const char *name, const procamp_chip *chip) {
    Record *record, *last = NULL;

    STAILQ_FOREACH(record, records, next)
        if (record_is_for_kind(record, name, chip))
            last = record;
    return last;
}

Record *records_find_for(const Records *records, const char *name, const procamp_chip *chip) {
    return records_find(records, name, procamp_chip_name(chip)) ?: last_of_kind(records, name, chip);
}

static bool has_saturation(const Values *values) {
    return values_have(values, PROCAMP_SATURATION) || values->was_reset[PROCAMP_SATURATION];
}

/* Scales that differ are no Saturation, and wait for a chip that has them. */
static void join_scales(Values *values) {
    if (has_saturation(values) || !value_equal(values->of[PROCAMP_CB_SCALE], values->of[PROCAMP_CR_SCALE]))
        return;
    values->of[PROCAMP_SATURATION] = values->of[PROCAMP_CB_SCALE];
    values->was_reset[PROCAMP_SATURATION] =
        values->was_reset[PROCAMP_CB_SCALE] && values->was_reset[PROCAMP_CR_SCALE];
    values->of[PROCAMP_CB_SCALE] = values->of[PROCAMP_CR_SCALE] = (Value){0};
}

/* A Saturation is newer than any scales that wait beside it. */
static void split_saturation(Values *values) {
    if (!has_saturation(values))
        return;
    for (Setting scale = PROCAMP_CB_SCALE; scale <= PROCAMP_CR_SCALE; scale++) {
        values->of[scale] = values->of[PROCAMP_SATURATION];
        values->was_reset[scale] |= values->was_reset[PROCAMP_SATURATION];
    }
    values->of[PROCAMP_SATURATION] = (Value){0};
    values->was_reset[PROCAMP_SATURATION] = false;
}

static Values converted(Values values, const procamp_chip *chip) {
    if (setting_is_stored(chip, PROCAMP_SATURATION))
        join_scales(&values);
    else
        split_saturation(&values);
    return values;
}

static int rename_chip(Record *record, const procamp_chip *chip) {
    char *name;

    if (procamp_chip_find(record->chip) == chip)
        return 0;
    name = strdup(procamp_chip_name(chip));
    if (!name)
        return -ENOMEM;
    free(record->chip);
    record->chip = name;
    record->settings = converted(record->settings, chip);
    for (size_t i = 0; i < record->n_presets; i++)
        record->presets[i].settings = converted(record->presets[i].settings, chip);
    return 0;
}

static void move_to_end(Records *records, Record *record) {
    Record *other = STAILQ_FIRST(records);

    STAILQ_INIT(records);
    for (Record *following; other; other = following) {
        following = STAILQ_NEXT(other, next);
        if (other != record)
            STAILQ_INSERT_TAIL(records, other, next);
    }
    STAILQ_INSERT_TAIL(records, record, next);
}

int record_claim(Records *records, Record *record, const procamp_chip *chip) {
    int r = rename_chip(record, chip);

    if (r < 0)
        return r;
    if (record == last_of_kind(records, record->name, chip))
        return 0;
    move_to_end(records, record);
    return 1;
}

static bool are_siblings(const Record *record, const Record *other) {
    return other != record && record_is_for_kind(other, record->name, procamp_chip_find(record->chip));
}

static void copy_changes(const Record *record, const Values *settings, Record *sibling) {
    Values values = converted(sibling->settings, procamp_chip_find(record->chip));

    FOREACH_SETTING(setting) {
        if (value_equal(settings->of[setting], record->settings.of[setting]) &&
            settings->was_reset[setting] == record->settings.was_reset[setting])
            continue;
        values.of[setting] = settings->of[setting];
        values.was_reset[setting] = settings->was_reset[setting];
    }
    sibling->settings = converted(values, procamp_chip_find(sibling->chip));
}

void records_set_settings(Records *records, Record *record, const Values *settings) {
    Record *other;

    STAILQ_FOREACH(other, records, next)
        if (are_siblings(record, other))
            copy_changes(record, settings, other);
    record->settings = *settings;
}

int records_put_preset(Records *records, Record *record, const char *name, const Values *values,
                       Error *error) {
    Record *other;
    int r = record_put_preset(record, name, values, error);

    if (r < 0)
        return r;
    STAILQ_FOREACH(other, records, next) {
        Values copy;

        if (!are_siblings(record, other))
            continue;
        copy = converted(*values, procamp_chip_find(other->chip));
        /* Only adding can fail, which leaves nothing stale. */
        record_put_preset(other, name, &copy, &(Error){0});
    }
    return 0;
}

void records_remove_preset(Records *records, const Record *record, const char *name) {
    Record *other;

    STAILQ_FOREACH(other, records, next) {
        Preset *preset = record_find_preset(other, name);

        if (preset && (other == record || are_siblings(record, other)))
            record_remove_preset(other, preset);
    }
}

static void list_misfits(const Record *record, const Range ranges[SETTING_COUNT], char *list, size_t size) {
    const procamp_chip *chip = procamp_chip_find(record->chip);

    FOREACH_SETTING(setting) {
        Value saved = record->settings.of[setting];
        const char *first = NULL;
        size_t n = 0;

        if (setting_is_beyond(chip, setting, ranges[setting], saved))
            text_append(list, size, ", ", "the saved %s of %g", setting_name(setting), saved.number);
        for (size_t i = 0; i < record->n_presets; i++) {
            if (!setting_is_misfit(chip, setting, ranges[setting], record->presets[i].settings.of[setting]))
                continue;
            first = first ?: record->presets[i].name;
            n++;
        }
        if (n > 0)
            text_append(list, size, ", ", "%s in the preset \"%s\"", setting_name(setting), first);
        if (n > 1)
            text_append(list, size, " ", "and %zu more", n - 1);
    }
}

bool record_has_misfits(const Record *record, Error *ret_warning) {
    const procamp_chip *chip = procamp_chip_find(record->chip);
    Range ranges[SETTING_COUNT];
    char list[500] = "";

    if (setting_widest_ranges(chip, ranges) < 0)
        return false;
    list_misfits(record, ranges, list, sizeof(list));
    if (!list[0])
        return false;
    error_format(ret_warning,
                 "%s: an %s cannot take these values, so they are kept but not applied: %s. Check the chip's "
                 "name. To drop them, unset the setting, or load the preset and save it again.",
                 record->name, chip_label(chip).text, list);
    return true;
}
