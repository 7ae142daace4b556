/* SPDX-License-Identifier: MIT */
#include "values-group.h"

#include <errno.h>

#include "chip-names.h"
#include "names.h"

#define KEY_SIZE 32

#define MODE_KEY "free_run_mode"
#define COLOR_KEY "free_run_color"
#define LEVEL_KEY "auto_level"

typedef struct Reader {
    const Document *doc;
    const procamp_chip *chip;
    Range ranges[SETTING_COUNT];
    Settings settings;
} Reader;

static int keep(Reader *reader, const Node *node, unsigned setting, double value) {
    if (reader->chip && !setting_exists(reader->chip, setting))
        return document_fail(reader->doc, node, "an %s has no %s", chip_label(reader->chip).text,
                             setting < PROCAMP_CONTROL_COUNT ? setting_name(setting) : "automatic level");
    if (!reader->chip && !isfinite(value))
        return document_fail(reader->doc, node, "%s is not a finite number", setting_name(setting));
    if (reader->chip && setting_check(setting, reader->ranges[setting], value, reader->doc->error) < 0)
        return document_locate(reader->doc, node);
    reader->settings.value[setting] = value;
    return 0;
}

static int read_number(Reader *reader, const Node *node, unsigned setting) {
    double value = 0;
    int r = document_read_number(reader->doc, node, &value);

    return r < 0 || !node ? r : keep(reader, node, setting, value);
}

static int read_byte(Reader *reader, const Node *node, unsigned setting) {
    unsigned value = 0;
    int r = document_read_unsigned(reader->doc, node, UINT8_MAX, &value);

    return r < 0 || !node ? r : keep(reader, node, setting, value);
}

static int read_mode(Reader *reader, const Node *node) {
    const char *name = "";
    double value;
    int r = document_read_string(reader->doc, node, &name);

    if (r < 0 || !node)
        return r;
    if (free_run_mode_from_name(name, &value, reader->doc->error) < 0)
        return document_locate(reader->doc, node);
    return keep(reader, node, PROCAMP_FREE_RUN_MODE, value);
}

static int read_color(Reader *reader, const Node *node) {
    int r = 0;

    if (node && (config_setting_is_group(node) || config_setting_length(node) != 3))
        return document_fail(reader->doc, node, COLOR_KEY " must be three numbers: [Y, Cb, Cr]");
    for (unsigned i = 0; i < 3 && r >= 0; i++)
        r = read_byte(reader, node_member(node, i), PROCAMP_FREE_RUN_Y + i);
    return r;
}

static int read_level(Reader *reader, const Node *group) {
    const Node *enabled_node = node_find(group, "enabled");
    bool enabled = false;
    int r;

    if (!group)
        return 0;
    r = document_expect_group(reader->doc, group,
                              (const char *const[]){"enabled", "target", "strength", NULL});
    if (r >= 0)
        r = document_read_bool(reader->doc, enabled_node, &enabled);
    if (r >= 0 && enabled_node)
        r = keep(reader, enabled_node, SETTING_LEVEL_ENABLED, enabled);
    if (r >= 0)
        r = read_byte(reader, node_find(group, "target"), SETTING_LEVEL_TARGET);
    if (r >= 0)
        r = read_number(reader, node_find(group, "strength"), SETTING_LEVEL_STRENGTH);
    return r;
}

static int check_keys(const Document *doc, const Node *group) {
    char names[PROCAMP_CONTROL_COUNT][KEY_SIZE];
    const char *keys[PROCAMP_CONTROL_COUNT + 4] = {0};
    size_t n = 0;

    if (node_find(group, "contrast"))
        return document_fail(doc, node_find(group, "contrast"),
                             "unknown key \"contrast\". Did you mean \"luma_scale\"?");
    FOREACH_CONTROL(control)
        if (procamp_control_is_picture(control))
            keys[n++] = name_to_snake_case(procamp_control_name(control), names[control], KEY_SIZE);
    keys[n++] = MODE_KEY;
    keys[n++] = COLOR_KEY;
    keys[n] = LEVEL_KEY;
    return document_expect_group(doc, group, keys);
}

int values_from_group(const Document *doc, const Node *group, const procamp_chip *chip,
                      Settings *ret_settings) {
    Reader reader = {.doc = doc, .chip = chip};
    int r = group ? check_keys(doc, group) : 0;

    settings_clear(&reader.settings);
    if (chip && settings_widest_ranges(chip, reader.ranges) < 0)
        return error_no_memory(doc->error);

    FOREACH_CONTROL(control)
        if (r >= 0 && procamp_control_is_picture(control))
            r = read_number(&reader, node_find(group, procamp_control_name(control)), control);
    if (r >= 0)
        r = read_mode(&reader, node_find(group, MODE_KEY));
    if (r >= 0)
        r = read_color(&reader, node_find(group, COLOR_KEY));
    if (r >= 0)
        r = read_level(&reader, node_find(group, LEVEL_KEY));
    if (r < 0)
        return r;

    if (chip)
        settings_spread_saturation(&reader.settings, chip);
    *ret_settings = reader.settings;
    return 0;
}

static bool write_level(const Settings *settings, Node *parent) {
    bool enabled = settings_has(settings, SETTING_LEVEL_ENABLED),
         target = settings_has(settings, SETTING_LEVEL_TARGET);
    bool strength = settings_has(settings, SETTING_LEVEL_STRENGTH);
    Node *group = enabled || target || strength ? node_add(parent, LEVEL_KEY, CONFIG_TYPE_GROUP) : NULL;

    return (!enabled || node_add_bool(group, "enabled", settings->value[SETTING_LEVEL_ENABLED] > 0)) &&
           (!target || node_add_integer(group, "target", (int)settings->value[SETTING_LEVEL_TARGET])) &&
           (!strength || node_add_number(group, "strength", settings->value[SETTING_LEVEL_STRENGTH]));
}

bool values_to_group(const Settings *settings, Node *group) {
    char key[KEY_SIZE];
    bool ok = group != NULL;

    FOREACH_CONTROL(control)
        if (procamp_control_is_picture(control) && settings_has(settings, control))
            ok &= node_add_number(group, name_to_snake_case(procamp_control_name(control), key, sizeof(key)),
                                  settings->value[control]);
    if (settings_has(settings, PROCAMP_FREE_RUN_MODE))
        ok &= node_add_string(group, MODE_KEY, free_run_modes[(int)settings->value[PROCAMP_FREE_RUN_MODE]]);
    if (settings_has(settings, PROCAMP_FREE_RUN_Y)) {
        Node *color = node_add(group, COLOR_KEY, CONFIG_TYPE_ARRAY);

        for (unsigned i = 0; i < 3; i++)
            ok &= node_add_integer(color, NULL, (int)settings->value[PROCAMP_FREE_RUN_Y + i]);
    }
    return ok && write_level(settings, group);
}
