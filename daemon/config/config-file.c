/* SPDX-License-Identifier: MIT */
#include "config-file.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "chip-names.h"
#include "text-file.h"
#include "text.h"
#include "values-group.h"

#define SIMULATED_BUS "simulated"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
#define BUS_LENGTH_MAX 255

static int read_name(const Document *doc, const Node *node, DeviceConfig *device) {
    const char *name = "";
    int r = document_read_string(doc, node, &name);
    size_t length = strlen(name);

    if (r < 0)
        return r;
    if (length == 0 || length > DEVICE_NAME_MAX || name[strspn(name, NAME_CHARACTERS)])
        return document_fail(doc, node, "the name \"%.60s\" must be 1 to %d letters, digits, \"_\" or \"-\"",
                             name, DEVICE_NAME_MAX);
    memcpy(device->name, name, length + 1);
    return 0;
}

static int read_chip(const Document *doc, const Node *node, DeviceConfig *device) {
    const char *name = "";
    int r = document_read_string(doc, node, &name);

    if (r < 0)
        return r;
    return chip_from_name(name, &device->chip, doc->error) < 0 ? document_locate(doc, node) : 0;
}

static int read_bus(const Document *doc, const Node *node, DeviceConfig *device) {
    const size_t prefix = strlen(SIMULATED_BUS);
    const char *bus = "";
    char spelt[32];
    unsigned long number;
    unsigned given = 0;
    int r;

    if (config_setting_is_number(node)) {
        r = document_read_unsigned(doc, node, INT_MAX, &given);
        snprintf(spelt, sizeof(spelt), "%u", given);
        bus = spelt;
    } else
        r = document_read_string(doc, node, &bus);
    if (r < 0)
        return r;
    if (!*bus || strlen(bus) > BUS_LENGTH_MAX || text_has_controls(bus))
        return document_fail(doc, node,
                             "bus must be a number, a path or an adapter's name, of up to %d bytes",
                             BUS_LENGTH_MAX);

    if (text_to_unsigned(text_after(bus, "i2c-") ? bus + strlen("i2c-") : bus, 10, INT_MAX, &number)) {
        snprintf(spelt, sizeof(spelt), "/dev/i2c-%lu", number);
        bus = spelt;
    }
    device->bus = strdup(bus);
    if (!device->bus)
        return error_no_memory(doc->error);
    device->simulated = strncasecmp(bus, SIMULATED_BUS, prefix) == 0 && (!bus[prefix] || bus[prefix] == ':');
    if (device->simulated)
        memcpy(device->bus, SIMULATED_BUS, prefix);
    return 0;
}

static int read_address(const Document *doc, const Node *group, DeviceConfig *device) {
    const Node *node = node_find(group, "address");
    unsigned low = procamp_chip_address(device->chip, false), high = procamp_chip_address(device->chip, true);
    bool is_decimal;
    int r;

    device->address = low;
    if (!node && device->simulated)
        return 0;
    /* A guess could write to an EEPROM. */
    if (!node)
        return document_fail(doc, group, "\"address\" is missing. An %s is at 0x%02x or 0x%02x",
                             chip_label(device->chip).text, low, high);
    r = document_read_unsigned(doc, node, UINT16_MAX, &device->address);
    if (r < 0)
        return r;

    is_decimal = config_setting_type(node) == CONFIG_TYPE_STRING
                     ? !strpbrk(config_setting_get_string(node), "xX")
                     : config_setting_get_format(node) != CONFIG_FORMAT_HEX;
    return chip_check_address(device->chip, device->address, is_decimal, doc->error) < 0
               ? document_locate(doc, node)
               : 0;
}

/* Relative to the configuration file. */
static int read_path(const Document *doc, const Node *node, char **ret_path) {
    const char *path = "", *slash = strrchr(doc->path, '/');
    int r = document_read_string(doc, node, &path);
    char *joined;

    if (r < 0 || !node)
        return r;
    if (asprintf(&joined, "%.*s%s", slash && *path != '/' ? (int)(slash + 1 - doc->path) : 0, doc->path,
                 path) < 0)
        return error_no_memory(doc->error);
    *ret_path = joined;
    return 0;
}

static int read_script(const Document *doc, const Node *group, DeviceConfig *device) {
    const Node *file = node_find(group, "init_script"), *name = node_find(group, "init_script_name");
    const Node *address = node_find(group, "init_script_address");
    ScriptTarget target = {.chip = device->chip, .bus = device->bus, .address = device->address};
    _cleanup_free_ char *path = NULL, *text = NULL;
    int r;

    if (!file)
        return name || address ? document_fail(doc, name ? name : address, "this key needs an init_script")
                               : 0;
    r = read_path(doc, file, &path);
    if (r >= 0)
        r = document_read_string(doc, name, &target.name);
    if (r >= 0)
        r = document_read_unsigned(doc, address, UINT8_MAX, &target.written_address);
    if (r < 0)
        return r;
    if (text_read_file(path, CONFIG_SIZE_MAX, &text, doc->error) < 0)
        return document_locate(doc, file);
    return script_parse(path, text, &target, &device->script, doc->error);
}

static int read_options(const Document *doc, const Node *group, DeviceConfig *device) {
    const Node *simulation = node_find(group, "simulation_file");
    int r = document_read_bool(doc, node_find(group, "force"), &device->force);

    if (r >= 0)
        r = document_read_bool(doc, node_find(group, "single_bytes"), &device->single_bytes);
    if (r >= 0)
        r = document_read_bool(doc, node_find(group, "poll"), &device->poll);
    if (r >= 0)
        r = document_read_unsigned(doc, node_find(group, "luma_black"), UINT8_MAX, &device->luma_black);
    if (r >= 0)
        r = document_read_unsigned(doc, node_find(group, "luma_white"), UINT8_MAX, &device->luma_white);
    if (r < 0)
        return r;
    if (device->luma_white <= device->luma_black)
        return document_fail(doc, group, "luma_white (%u) must be above luma_black (%u)", device->luma_white,
                             device->luma_black);
    if (simulation && !device->simulated)
        return document_fail(doc, simulation, "simulation_file needs bus = \"" SIMULATED_BUS "\"");
    return read_path(doc, simulation, &device->simulation_file);
}

static int read_device(const Document *doc, const Node *group, DeviceConfig *device) {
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
        if (node_find(group, procamp_control_name(control)))
            return document_fail(doc, node_find(group, procamp_control_name(control)),
                                 "a control's value goes in a group: defaults = { hue = 0; };");
    r = document_expect_group(doc, group, keys);
    if (r >= 0)
        r = document_require(doc, group, (const char *const[]){"name", "chip", "bus", NULL});
    if (r >= 0)
        r = read_name(doc, node_find(group, "name"), device);
    if (r >= 0)
        r = read_chip(doc, node_find(group, "chip"), device);
    if (r >= 0)
        r = read_bus(doc, node_find(group, "bus"), device);
    if (r >= 0)
        r = read_address(doc, group, device);
    if (r >= 0)
        r = read_options(doc, group, device);
    if (r >= 0)
        r = values_from_group(doc, node_find(group, "defaults"), device->chip, &device->defaults);
    if (r >= 0 && !device->poll && device->defaults.value[SETTING_LEVEL_ENABLED] > 0)
        return document_fail(doc, node_find(group, "poll"),
                             "automatic level, which the defaults enable, needs poll = true");
    return r < 0 ? r : read_script(doc, group, device);
}

static int read_devices(const Document *doc, Config *config) {
    const Node *root = config_root_setting(&doc->tree), *list = node_find(root, "devices"), *group;
    int r = document_expect_group(doc, root, (const char *const[]){"devices", NULL});

    if (r >= 0)
        r = document_expect_list(doc, list);
    if (r < 0)
        return r;
    if (node_member(list, DEVICES_MAX))
        return document_fail(doc, node_member(list, DEVICES_MAX), "more than the limit of %d devices",
                             DEVICES_MAX);

    FOREACH_MEMBER(group, list) {
        DeviceConfig *device = device_config_new();

        if (!device)
            return error_no_memory(doc->error);
        config->devices[config->n_devices++] = device;
        r = read_device(doc, group, device);
        if (r < 0)
            return r;

        for (unsigned i = 0; config->devices[i] != device; i++)
            if (device_configs_collide(config->devices[i], device))
                return document_fail(
                    doc, group, "\"%s\" has the same %s as \"%s\" on line %u", device->name,
                    device_names_collide(config->devices[i]->name, device->name) ? "name" : "bus and address",
                    config->devices[i]->name, config_setting_source_line(node_member(list, i)));
    }
    return 0;
}

int config_file_parse(const char *path, char *text, Config *ret_config, Error *error) {
    Config config = {0};
    Document doc;
    int r = document_parse(&doc, path, text, error);

    if (r >= 0)
        r = read_devices(&doc, &config);
    document_done(&doc);
    if (r < 0)
        config_file_done(&config);
    else
        *ret_config = config;
    return r;
}

int config_file_load(const char *path, Config *ret_config, Error *error) {
    _cleanup_free_ char *text = NULL;
    int r = text_read_file(path, CONFIG_SIZE_MAX, &text, error);

    return r < 0 ? r : config_file_parse(path, text, ret_config, error);
}

int config_file_simulate(const char *chip_name, Config *ret_config, Error *error) {
    const procamp_chip *chip;
    char text[128];
    int r = chip_from_name(chip_name, &chip, error);

    if (r < 0)
        return r;
    snprintf(text, sizeof(text),
             "devices = ({ name = \"demo\"; chip = \"%s\"; bus = \"" SIMULATED_BUS "\"; });",
             procamp_chip_name(chip));
    return config_file_parse("--simulate", text, ret_config, error);
}

void config_file_done(Config *config) {
    while (config->n_devices > 0)
        device_config_unref(config->devices[--config->n_devices]);
}
