#include "conf.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "chip-names.h"
#include "settings-cfg.h"
#include "text-file.h"
#include "text.h"

#define SIMULATED_BUS "simulated"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
#define BUS_LENGTH_MAX 255

static DeviceConfig *device_config_new(void) {
    DeviceConfig *device = malloc(sizeof(*device));

    if (device) {
        *device = (DeviceConfig){.references = 1, .poll = true, .luma_black = 16, .luma_white = 235};
        settings_clear(&device->defaults);
    }
    return device;
}

DeviceConfig *device_config_ref(DeviceConfig *device) {
    device->references++;
    return device;
}

void device_config_unref(DeviceConfig *device) {
    if (!device || --device->references > 0)
        return;
    script_free(device->script);
    free(device->simulation_file);
    free(device->bus);
    free(device);
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

bool device_config_equal(const DeviceConfig *a, const DeviceConfig *b) {
    return same_text(a->name, b->name) && a->chip == b->chip && same_text(a->bus, b->bus) &&
           a->address == b->address && same_text(a->simulation_file, b->simulation_file) &&
           a->force == b->force && a->single_bytes == b->single_bytes && a->poll == b->poll &&
           a->luma_black == b->luma_black && a->luma_white == b->luma_white &&
           settings_equal(&a->defaults, &b->defaults) &&
           script_fingerprint(a->script) == script_fingerprint(b->script);
}

static bool same_object_path(const char *a, const char *b) {
    while (*a && (*a == *b || (*b && strchr("-_", *a) && strchr("-_", *b))))
        a++, b++;
    return *a == *b;
}

bool device_configs_collide(const DeviceConfig *a, const DeviceConfig *b) {
    return same_object_path(a->name, b->name) ||
           (!a->simulated && a->address == b->address && same_text(a->bus, b->bus));
}

static int read_name(const Cfg *cfg, const CfgNode *node, DeviceConfig *device) {
    const char *name = "";
    int r = cfg_read_string(cfg, node, &name);
    size_t length = strlen(name);

    if (r < 0)
        return r;
    if (length == 0 || length > DEVICE_NAME_MAX || name[strspn(name, NAME_CHARACTERS)])
        return cfg_fail(cfg, node, "the name \"%.60s\" must be 1 to %d letters, digits, \"_\" or \"-\"", name,
                        DEVICE_NAME_MAX);
    memcpy(device->name, name, length + 1);
    return 0;
}

static int read_chip(const Cfg *cfg, const CfgNode *node, DeviceConfig *device) {
    const char *name = "";
    int r = cfg_read_string(cfg, node, &name);

    if (r < 0)
        return r;
    return chip_from_name(name, &device->chip, cfg->error) < 0 ? cfg_locate(cfg, node) : 0;
}

static int read_bus(const Cfg *cfg, const CfgNode *node, DeviceConfig *device) {
    const size_t prefix = strlen(SIMULATED_BUS);
    const char *bus = "";
    char spelt[32];
    unsigned long number;
    unsigned given = 0;
    int r;

    if (config_setting_is_number(node)) {
        r = cfg_read_unsigned(cfg, node, INT_MAX, &given);
        snprintf(spelt, sizeof(spelt), "%u", given);
        bus = spelt;
    } else
        r = cfg_read_string(cfg, node, &bus);
    if (r < 0)
        return r;
    if (!*bus || strlen(bus) > BUS_LENGTH_MAX || text_has_controls(bus))
        return cfg_fail(cfg, node, "bus must be a number, a path or an adapter's name, of up to %d bytes",
                        BUS_LENGTH_MAX);

    if (text_to_unsigned(text_after(bus, "i2c-") ? bus + strlen("i2c-") : bus, 10, INT_MAX, &number)) {
        snprintf(spelt, sizeof(spelt), "/dev/i2c-%lu", number);
        bus = spelt;
    }
    device->bus = strdup(bus);
    if (!device->bus)
        return error_no_memory(cfg->error);
    device->simulated = strncasecmp(bus, SIMULATED_BUS, prefix) == 0 && (!bus[prefix] || bus[prefix] == ':');
    if (device->simulated)
        memcpy(device->bus, SIMULATED_BUS, prefix);
    return 0;
}

static int read_address(const Cfg *cfg, const CfgNode *group, DeviceConfig *device) {
    const CfgNode *node = cfg_find(group, "address");
    unsigned low = procamp_chip_address(device->chip, false), high = procamp_chip_address(device->chip, true);
    bool is_decimal;
    int r;

    device->address = low;
    if (!node && device->simulated)
        return 0;
    /* A guess could write to an EEPROM. */
    if (!node)
        return cfg_fail(cfg, group, "\"address\" is missing. An %s is at 0x%02x or 0x%02x",
                        chip_label(device->chip).text, low, high);
    r = cfg_read_unsigned(cfg, node, UINT16_MAX, &device->address);
    if (r < 0)
        return r;

    is_decimal = config_setting_type(node) == CONFIG_TYPE_STRING
                     ? !strpbrk(config_setting_get_string(node), "xX")
                     : config_setting_get_format(node) != CONFIG_FORMAT_HEX;
    return chip_check_address(device->chip, device->address, is_decimal, cfg->error) < 0
               ? cfg_locate(cfg, node)
               : 0;
}

/* Relative to the configuration file. */
static int read_path(const Cfg *cfg, const CfgNode *node, char **ret_path) {
    const char *path = "", *slash = strrchr(cfg->path, '/');
    int r = cfg_read_string(cfg, node, &path);
    char *joined;

    if (r < 0 || !node)
        return r;
    if (asprintf(&joined, "%.*s%s", slash && *path != '/' ? (int)(slash + 1 - cfg->path) : 0, cfg->path,
                 path) < 0)
        return error_no_memory(cfg->error);
    *ret_path = joined;
    return 0;
}

static int read_script(const Cfg *cfg, const CfgNode *group, DeviceConfig *device) {
    const CfgNode *file = cfg_find(group, "init_script"), *name = cfg_find(group, "init_script_name");
    const CfgNode *address = cfg_find(group, "init_script_address");
    ScriptTarget target = {.chip = device->chip, .bus = device->bus, .address = device->address};
    _cleanup_free_ char *path = NULL, *text = NULL;
    int r;

    if (!file)
        return name || address ? cfg_fail(cfg, name ? name : address, "this key needs an init_script") : 0;
    r = read_path(cfg, file, &path);
    if (r >= 0)
        r = cfg_read_string(cfg, name, &target.name);
    if (r >= 0)
        r = cfg_read_unsigned(cfg, address, UINT8_MAX, &target.written_address);
    if (r < 0)
        return r;
    if (text_read_file(path, CONFIG_SIZE_MAX, &text, cfg->error) < 0)
        return cfg_locate(cfg, file);
    return script_parse(path, text, &target, &device->script, cfg->error);
}

static int read_options(const Cfg *cfg, const CfgNode *group, DeviceConfig *device) {
    const CfgNode *simulation = cfg_find(group, "simulation_file");
    int r = cfg_read_bool(cfg, cfg_find(group, "force"), &device->force);

    if (r >= 0)
        r = cfg_read_bool(cfg, cfg_find(group, "single_bytes"), &device->single_bytes);
    if (r >= 0)
        r = cfg_read_bool(cfg, cfg_find(group, "poll"), &device->poll);
    if (r >= 0)
        r = cfg_read_unsigned(cfg, cfg_find(group, "luma_black"), UINT8_MAX, &device->luma_black);
    if (r >= 0)
        r = cfg_read_unsigned(cfg, cfg_find(group, "luma_white"), UINT8_MAX, &device->luma_white);
    if (r < 0)
        return r;
    if (device->luma_white <= device->luma_black)
        return cfg_fail(cfg, group, "luma_white (%u) must be above luma_black (%u)", device->luma_white,
                        device->luma_black);
    if (simulation && !device->simulated)
        return cfg_fail(cfg, simulation, "simulation_file needs bus = \"" SIMULATED_BUS "\"");
    return read_path(cfg, simulation, &device->simulation_file);
}

static int read_device(const Cfg *cfg, const CfgNode *group, DeviceConfig *device) {
    static const char *const keys[] = {"name",
                                       "chip",
                                       "bus",
                                       "address",
                                       "defaults",
                                       "init_script",
                                       "init_script_name",
                                       "init_script_address",
                                       "force",
                                       "single_bytes",
                                       "poll",
                                       "luma_black",
                                       "luma_white",
                                       "simulation_file",
                                       NULL};
    int r;

    FOREACH_CONTROL(control)
        if (cfg_find(group, procamp_control_name(control)))
            return cfg_fail(cfg, cfg_find(group, procamp_control_name(control)),
                            "a control's value goes in a group: defaults = { hue = 0; };");
    r = cfg_expect_group(cfg, group, keys);
    if (r >= 0)
        r = cfg_require(cfg, group, (const char *const[]){"name", "chip", "bus", NULL});
    if (r >= 0)
        r = read_name(cfg, cfg_find(group, "name"), device);
    if (r >= 0)
        r = read_chip(cfg, cfg_find(group, "chip"), device);
    if (r >= 0)
        r = read_bus(cfg, cfg_find(group, "bus"), device);
    if (r >= 0)
        r = read_address(cfg, group, device);
    if (r >= 0)
        r = read_options(cfg, group, device);
    if (r >= 0)
        r = settings_from_cfg(cfg, cfg_find(group, "defaults"), device->chip, &device->defaults);
    if (r >= 0 && !device->poll && device->defaults.value[SETTING_LEVEL_ENABLED] > 0)
        return cfg_fail(cfg, cfg_find(group, "poll"),
                        "automatic level, which the defaults enable, needs poll = true");
    return r < 0 ? r : read_script(cfg, group, device);
}

static int read_devices(const Cfg *cfg, Config *config) {
    const CfgNode *root = config_root_setting(&cfg->tree), *list = cfg_find(root, "devices"), *group;
    int r = cfg_expect_group(cfg, root, (const char *const[]){"devices", NULL});

    if (r >= 0)
        r = cfg_expect_list(cfg, list);
    if (r < 0)
        return r;
    if (cfg_member(list, DEVICES_MAX))
        return cfg_fail(cfg, cfg_member(list, DEVICES_MAX), "more than the limit of %d devices", DEVICES_MAX);

    FOREACH_MEMBER(group, list) {
        DeviceConfig *device = device_config_new();

        if (!device)
            return error_no_memory(cfg->error);
        config->devices[config->n_devices++] = device;
        r = read_device(cfg, group, device);
        if (r < 0)
            return r;

        for (unsigned i = 0; config->devices[i] != device; i++)
            if (device_configs_collide(config->devices[i], device))
                return cfg_fail(cfg, group, "\"%s\" has the same %s as \"%s\" on line %u", device->name,
                                same_object_path(config->devices[i]->name, device->name) ? "name"
                                                                                         : "bus and address",
                                config->devices[i]->name, config_setting_source_line(cfg_member(list, i)));
    }
    return 0;
}

int conf_parse(const char *path, char *text, Config *ret_config, Error *error) {
    Config config = {0};
    Cfg cfg;
    int r = cfg_parse(&cfg, path, text, error);

    if (r >= 0)
        r = read_devices(&cfg, &config);
    cfg_done(&cfg);
    if (r < 0)
        conf_done(&config);
    else
        *ret_config = config;
    return r;
}

int conf_load(const char *path, Config *ret_config, Error *error) {
    _cleanup_free_ char *text = NULL;
    int r = text_read_file(path, CONFIG_SIZE_MAX, &text, error);

    return r < 0 ? r : conf_parse(path, text, ret_config, error);
}

int conf_simulate(const char *chip_name, Config *ret_config, Error *error) {
    const procamp_chip *chip;
    char text[128];
    int r = chip_from_name(chip_name, &chip, error);

    if (r < 0)
        return r;
    snprintf(text, sizeof(text),
             "devices = ({ name = \"demo\"; chip = \"%s\"; bus = \"" SIMULATED_BUS "\"; });",
             procamp_chip_name(chip));
    return conf_parse("--simulate", text, ret_config, error);
}

bool device_config_is_doubtful(const DeviceConfig *device, Error *ret_warning) {
    Error warning = {0};

    chip_address_is_unusual(device->chip, device->address, &warning);
    if (device->script && device->script->skipped[0])
        text_append(warning.text, sizeof(warning.text), " ",
                    "The start-up script's writes to other chips are skipped: %s.", device->script->skipped);
    if (warning.text[0])
        *ret_warning = warning;
    return warning.text[0];
}

void conf_done(Config *config) {
    while (config->n_devices > 0)
        device_config_unref(config->devices[--config->n_devices]);
}
