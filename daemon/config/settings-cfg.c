#include "settings-cfg.h"

#include <errno.h>

#include "chip-names.h"
#include "names.h"

#define KEY_SIZE 32

#define MODE_KEY "free_run_mode"
#define COLOR_KEY "free_run_color"
#define LEVEL_KEY "auto_level"

typedef struct Reader {
    const Cfg *cfg;
    const procamp_chip *chip;
    Range ranges[SETTING_COUNT];
    Settings settings;
} Reader;

static int keep(Reader *reader, const CfgNode *node, unsigned setting, double value) {
    if (reader->chip && !setting_exists(reader->chip, setting))
        return cfg_fail(reader->cfg, node, "an %s has no %s", chip_label(reader->chip).text,
                        setting < PROCAMP_CONTROL_COUNT ? setting_name(setting) : "automatic level");
    if (!reader->chip && !isfinite(value))
        return cfg_fail(reader->cfg, node, "%s is not a finite number", setting_name(setting));
    if (reader->chip && setting_check(setting, reader->ranges[setting], value, reader->cfg->error) < 0)
        return cfg_locate(reader->cfg, node);
    reader->settings.value[setting] = value;
    return 0;
}

static int read_number(Reader *reader, const CfgNode *node, unsigned setting) {
    double value = 0;
    int r = cfg_read_number(reader->cfg, node, &value);

    return r < 0 || !node ? r : keep(reader, node, setting, value);
}

static int read_byte(Reader *reader, const CfgNode *node, unsigned setting) {
    unsigned value = 0;
    int r = cfg_read_unsigned(reader->cfg, node, UINT8_MAX, &value);

    return r < 0 || !node ? r : keep(reader, node, setting, value);
}

static int read_mode(Reader *reader, const CfgNode *node) {
    const char *name = "";
    double value;
    int r = cfg_read_string(reader->cfg, node, &name);

    if (r < 0 || !node)
        return r;
    if (free_run_mode_from_name(name, &value, reader->cfg->error) < 0)
        return cfg_locate(reader->cfg, node);
    return keep(reader, node, PROCAMP_FREE_RUN_MODE, value);
}

static int read_color(Reader *reader, const CfgNode *node) {
    int r = 0;

    if (node && (config_setting_is_group(node) || config_setting_length(node) != 3))
        return cfg_fail(reader->cfg, node, COLOR_KEY " must be three numbers: [Y, Cb, Cr]");
    for (unsigned i = 0; i < 3 && r >= 0; i++)
        r = read_byte(reader, cfg_member(node, i), PROCAMP_FREE_RUN_Y + i);
    return r;
}

static int read_level(Reader *reader, const CfgNode *group) {
    const CfgNode *enabled_node = cfg_find(group, "enabled");
    bool enabled = false;
    int r;

    if (!group)
        return 0;
    r = cfg_expect_group(reader->cfg, group, (const char *const[]){"enabled", "target", "strength", NULL});
    if (r >= 0)
        r = cfg_read_bool(reader->cfg, enabled_node, &enabled);
    if (r >= 0 && enabled_node)
        r = keep(reader, enabled_node, SETTING_LEVEL_ENABLED, enabled);
    if (r >= 0)
        r = read_byte(reader, cfg_find(group, "target"), SETTING_LEVEL_TARGET);
    if (r >= 0)
        r = read_number(reader, cfg_find(group, "strength"), SETTING_LEVEL_STRENGTH);
    return r;
}

static int check_keys(const Cfg *cfg, const CfgNode *group) {
    char names[PROCAMP_CONTROL_COUNT][KEY_SIZE];
    const char *keys[PROCAMP_CONTROL_COUNT + 4] = {0};
    size_t n = 0;

    if (cfg_find(group, "contrast"))
        return cfg_fail(cfg, cfg_find(group, "contrast"),
                        "unknown key \"contrast\". Did you mean \"luma_scale\"?");
    FOREACH_CONTROL(control)
        if (procamp_control_is_picture(control))
            keys[n++] = name_to_snake_case(procamp_control_name(control), names[control], KEY_SIZE);
    keys[n++] = MODE_KEY;
    keys[n++] = COLOR_KEY;
    keys[n] = LEVEL_KEY;
    return cfg_expect_group(cfg, group, keys);
}

int settings_from_cfg(const Cfg *cfg, const CfgNode *group, const procamp_chip *chip,
                      Settings *ret_settings) {
    Reader reader = {.cfg = cfg, .chip = chip};
    int r = group ? check_keys(cfg, group) : 0;

    settings_clear(&reader.settings);
    if (chip && settings_widest_ranges(chip, reader.ranges) < 0)
        return error_no_memory(cfg->error);

    FOREACH_CONTROL(control)
        if (r >= 0 && procamp_control_is_picture(control))
            r = read_number(&reader, cfg_find(group, procamp_control_name(control)), control);
    if (r >= 0)
        r = read_mode(&reader, cfg_find(group, MODE_KEY));
    if (r >= 0)
        r = read_color(&reader, cfg_find(group, COLOR_KEY));
    if (r >= 0)
        r = read_level(&reader, cfg_find(group, LEVEL_KEY));
    if (r < 0)
        return r;

    if (chip)
        settings_spread_saturation(&reader.settings, chip);
    *ret_settings = reader.settings;
    return 0;
}

static bool write_level(const Settings *settings, CfgNode *parent) {
    bool enabled = settings_has(settings, SETTING_LEVEL_ENABLED),
         target = settings_has(settings, SETTING_LEVEL_TARGET);
    bool strength = settings_has(settings, SETTING_LEVEL_STRENGTH);
    CfgNode *group = enabled || target || strength ? cfg_add(parent, LEVEL_KEY, CONFIG_TYPE_GROUP) : NULL;

    return (!enabled || cfg_add_bool(group, "enabled", settings->value[SETTING_LEVEL_ENABLED] > 0)) &&
           (!target || cfg_add_integer(group, "target", (int)settings->value[SETTING_LEVEL_TARGET])) &&
           (!strength || cfg_add_number(group, "strength", settings->value[SETTING_LEVEL_STRENGTH]));
}

bool settings_to_cfg(const Settings *settings, CfgNode *group) {
    char key[KEY_SIZE];
    bool ok = group != NULL;

    FOREACH_CONTROL(control)
        if (procamp_control_is_picture(control) && settings_has(settings, control))
            ok &= cfg_add_number(group, name_to_snake_case(procamp_control_name(control), key, sizeof(key)),
                                 settings->value[control]);
    if (settings_has(settings, PROCAMP_FREE_RUN_MODE))
        ok &= cfg_add_string(group, MODE_KEY, free_run_modes[(int)settings->value[PROCAMP_FREE_RUN_MODE]]);
    if (settings_has(settings, PROCAMP_FREE_RUN_Y)) {
        CfgNode *color = cfg_add(group, COLOR_KEY, CONFIG_TYPE_ARRAY);

        for (unsigned i = 0; i < 3; i++)
            ok &= cfg_add_integer(color, NULL, (int)settings->value[PROCAMP_FREE_RUN_Y + i]);
    }
    return ok && write_level(settings, group);
}
