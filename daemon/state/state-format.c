/* SPDX-License-Identifier: MIT */
#include "state-format.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "config/document-write.h"
#include "config/precheck.h"
#include "config/values-group.h"
#include "log.h"
#include "names.h"
#include "text.h"

#define HEADER "# Saved by procampd. Stop it before you edit this file.\n"

/* Found without libconfig, because a newer file may use syntax that ours does not know. */
static unsigned long declared_version(const char *text) {
    for (const char *line = text; *line; line += strspn(line, "\n")) {
        const char *rest = text_after(line, "version");

        if (rest)
            return strtoul(rest + strspn(rest, " \t=:"), NULL, 10);
        line = strchrnul(line, '\n');
    }
    return 0;
}

static int refuse_newer(const char *path, unsigned long version, Error *error) {
    return error_set(error, -EPROTONOSUPPORT,
                     "%s has format version %lu, from a newer procamp; this one knows version %d", path,
                     version, STATE_VERSION);
}

static int read_preset(const Document *doc, const Node *group, Record *record) {
    static const char *const keys[] = {"name", "values", NULL};
    const char *name = "";
    Values settings = {0};
    int r = document_expect_group(doc, group, keys);

    if (r < 0)
        return r;
    r = document_require(doc, group, keys);
    if (r < 0)
        return r;
    r = document_read_string(doc, node_find(group, "name"), &name);
    if (r < 0)
        return r;
    r = values_from_saved_group(doc, node_find(group, "values"), procamp_chip_find(record->chip), &settings);
    if (r < 0)
        return r;

    if (record_find_preset(record, name))
        return document_fail(doc, group, "a second preset is named \"%s\"", name);
    r = record_put_preset(record, name, &settings, doc->error);
    if (r < 0 && r != -ENOMEM)
        return document_locate(doc, group);
    return r;
}

static int read_presets(const Document *doc, const Node *list, Record *record) {
    const Node *group;
    int r = document_expect_list(doc, list);

    if (r < 0)
        return r;
    FOREACH_MEMBER(group, list) {
        r = document_tolerate(doc, read_preset(doc, group, record));
        if (r < 0)
            return r;
    }
    return 0;
}

/* The picture controls that a chip had in format 1. */
static bool was_control_in_format_1(const procamp_chip *chip, Setting setting) {
    if (setting > PROCAMP_CR_OFFSET || (chip && !setting_is_stored(chip, setting)))
        return false;
    /* Of the decoders, the ADV7184/88 have gained none; the others are told by their new filters. */
    if (chip && procamp_chip_has(chip, PROCAMP_PEAKING))
        return setting < PROCAMP_NOISE_REDUCTION;
    return true;
}

/* Format 1 has one flag for Reset(). It must not reach newer controls, or an upgrade would change the
 * picture. */
static int migrate_was_reset(const Document *doc, const Node *node, Record *record) {
    bool was_reset = false;
    int r = document_read_bool(doc, node, &was_reset);

    if (r < 0)
        return r;
    FOREACH_SETTING(setting)
        record->settings.was_reset[setting] =
            was_reset && was_control_in_format_1(procamp_chip_find(record->chip), setting);
    return 0;
}

static int read_neutral_name(const Document *doc, const Node *item, Values *settings) {
    const char *name = "";
    int r = document_read_string(doc, item, &name);

    if (r < 0)
        return r;
    r = setting_find(name);
    if (r < 0)
        return document_fail(doc, item, "there is no setting \"%.60s\"", name);
    settings->was_reset[r] = true;
    return 0;
}

static int read_neutral(const Document *doc, const Node *list, Values *settings) {
    const Node *item;
    int r = document_expect_list(doc, list);

    if (r < 0)
        return r;
    FOREACH_MEMBER(item, list) {
        r = document_tolerate(doc, read_neutral_name(doc, item, settings));
        if (r < 0)
            return r;
    }
    return 0;
}

static int read_contents(const Document *doc, const Node *group, Record *record) {
    int r = values_from_saved_group(doc, node_find(group, "settings"), procamp_chip_find(record->chip),
                                    &record->settings);

    if (document_tolerate(doc, r) < 0)
        return r;
    r = migrate_was_reset(doc, node_find(group, "was_reset"), record);
    if (document_tolerate(doc, r) < 0)
        return r;
    r = read_neutral(doc, node_find(group, "neutral"), &record->settings);
    if (document_tolerate(doc, r) < 0)
        return r;
    return read_presets(doc, node_find(group, "presets"), record);
}

static int read_record(const Document *doc, const Node *group, Records *records) {
    static const char *const keys[] = {"name", "chip", "settings", "was_reset", "neutral", "presets", NULL};
    const char *name = "", *chip = "";
    Record *record;
    int r = document_expect_group(doc, group, keys);

    if (r < 0)
        return r;
    r = document_require(doc, group, (const char *const[]){"name", "chip", NULL});
    if (r < 0)
        return r;
    r = document_read_string(doc, node_find(group, "name"), &name);
    if (r < 0)
        return r;
    r = document_read_string(doc, node_find(group, "chip"), &chip);
    if (r < 0)
        return r;

    if (records_find(records, name, chip))
        return document_fail(doc, group, "a second entry for \"%s\"", name);
    record = records_add(records, name, chip);
    if (!record)
        return error_no_memory(doc->error);
    return read_contents(doc, group, record);
}

static int check_version(const Document *doc, const Node *node) {
    unsigned version = STATE_VERSION;
    int r = document_read_unsigned(doc, node, INT_MAX, &version);

    if (r < 0)
        return r;
    if (version > STATE_VERSION)
        return refuse_newer(doc->path, version, doc->error);
    if (version == 0)
        return document_fail(doc, node, "there is no format version 0");
    return 0;
}

static int read_records(const Document *doc, Records *records) {
    /* Both are required, so a file that was cut short never passes for an empty one. */
    static const char *const keys[] = {"version", "devices", NULL};
    const Node *root = config_root_setting(&doc->tree), *devices = node_find(root, "devices"), *device;
    int r = check_version(doc, node_find(root, "version"));

    if (r < 0)
        return r;
    r = document_expect_group(doc, root, keys);
    if (r < 0)
        return r;
    r = document_require(doc, root, keys);
    if (r < 0)
        return r;
    r = document_expect_list(doc, devices);
    if (r < 0)
        return r;

    FOREACH_MEMBER(device, devices) {
        r = document_tolerate(doc, read_record(doc, device, records));
        if (r < 0)
            return r;
    }
    return 0;
}

static int parse_records(const char *path, char *text, Records *records, Flaws *flaws, Error *error) {
    _cleanup_(document_done) Document doc;
    int r = document_salvage(&doc, path, text, flaws, error);

    if (r < 0)
        return r;
    return read_records(&doc, records);
}

int state_parse(const char *path, char *text, Records *records, Error *error) {
    unsigned long version = declared_version(text);
    Flaws flaws = {0};
    int r;

    if (version > STATE_VERSION)
        return refuse_newer(path, version, error);
    r = parse_records(path, text, records, &flaws, error);
    /* Later mistakes often follow from the first. */
    if (flaws.n > 0 && (r >= 0 || r == -EBADMSG))
        *error = flaws.first;
    if (r < 0) {
        records_clear(records);
        return r;
    }
    if (flaws.n > 1)
        error_format(error, "%s (and %u more)", error->text, flaws.n - 1);
    return (int)flaws.n;
}

static bool is_meaningful(Setting setting, Value value) {
    if (value.type != setting_type(setting))
        return false;
    if (value.type == PROCAMP_TYPE_CHOICE)
        return text_is_utf8(value.choice);
    return value.type != PROCAMP_TYPE_NUMBER || isfinite(value.number);
}

/* `chip` is NULL for one that we do not know. */
static Value readable_value(const char *owner, const procamp_chip *chip, Setting setting, Range range,
                            Value value) {
    if (chip && setting_is_beyond(chip, setting, range, value) &&
        !setting_fits_kind(chip, setting, value.number)) {
        double nearest = range_clamp(range, value.number);

        log_info("%s: %s %g is outside the range, and is saved as %g.", owner, setting_name(setting),
                 value.number, nearest);
        value.number = nearest;
    }
    if (is_meaningful(setting, value))
        return value;
    log_warning("%s: %s has no valid value, and is not saved. Set it again.", owner, setting_name(setting));
    return (Value){0};
}

/* Every value passes here, so that no mistake elsewhere can damage the file. */
static bool write_values(const char *owner, const procamp_chip *chip, Values values, Node *group) {
    Range ranges[SETTING_COUNT] = {0};

    if (chip && setting_widest_ranges(chip, ranges) < 0)
        return false;
    FOREACH_SETTING(setting)
        if (values_have(&values, setting))
            values.of[setting] = readable_value(owner, chip, setting, ranges[setting], values.of[setting]);
    return values_to_group(&values, group);
}

static bool write_preset(const Record *record, const Preset *preset, Node *group) {
    char owner[160];

    snprintf(owner, sizeof(owner), "%.60s, preset \"%s\"", record->name, preset->name);
    return node_add_string(group, "name", preset->name) &&
           write_values(owner, procamp_chip_find(record->chip), preset->settings,
                        node_add(group, "values", CONFIG_TYPE_GROUP));
}

static bool write_neutral(const Values *settings, Node *group) {
    Node *names = NULL;
    char key[32];

    FOREACH_SETTING(setting) {
        if (!settings->was_reset[setting] || setting_type(setting) == PROCAMP_TYPE_NONE)
            continue;
        if (!names)
            names = node_add(group, "neutral", CONFIG_TYPE_ARRAY);
        if (!node_add_string(names, NULL, name_to_snake_case(setting_name(setting), key, sizeof(key))))
            return false;
    }
    return true;
}

static bool write_record(const Record *record, Node *group) {
    Node *presets;

    if (!node_add_string(group, "name", record->name) || !node_add_string(group, "chip", record->chip))
        return false;
    if (!write_neutral(&record->settings, group))
        return false;
    if (!write_values(record->name, procamp_chip_find(record->chip), record->settings,
                      node_add(group, "settings", CONFIG_TYPE_GROUP)))
        return false;
    if (record->n_presets == 0)
        return true;

    presets = node_add(group, "presets", CONFIG_TYPE_LIST);
    for (size_t i = 0; i < record->n_presets; i++)
        if (!write_preset(record, &record->presets[i], node_add(presets, NULL, CONFIG_TYPE_GROUP)))
            return false;
    return true;
}

static bool write_records(const Records *records, Node *root) {
    const Record *record;
    Node *devices;

    if (!node_add_integer(root, "version", STATE_VERSION))
        return false;
    devices = node_add(root, "devices", CONFIG_TYPE_LIST);
    if (!devices)
        return false;
    STAILQ_FOREACH(record, records, next)
        if (!record_is_empty(record) && !write_record(record, node_add(devices, NULL, CONFIG_TYPE_GROUP)))
            return false;
    return true;
}

static size_t count_saved(const Records *records) {
    const Record *record;
    size_t n = 0;

    STAILQ_FOREACH(record, records, next)
        n += !record_is_empty(record);
    return n;
}

int state_format(const Records *records, char **ret_text) {
    _cleanup_free_ char *text = NULL;
    config_t tree;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    bool ok;

    if (!stream)
        return -ENOMEM;
    config_init(&tree);
    ok = write_records(records, config_root_setting(&tree));
    fputs(HEADER, stream);
    document_write(config_root_setting(&tree), stream);
    config_destroy(&tree);

    ok = ok && !ferror(stream);
    if (fclose(stream) != 0 || !ok)
        return -ENOMEM;
    if (size > STATE_SIZE_MAX || count_saved(records) > LIST_ITEMS_MAX)
        return -EFBIG;
    *ret_text = TAKE(text);
    return 0;
}
