/* SPDX-License-Identifier: MIT */
#include "config-file.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "bring-up-keys.h"
#include "chip-names.h"
#include "conflicts.h"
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
    if (chip_from_name(name, &device->chip, doc->error) < 0)
        return document_locate(doc, node);
    return 0;
}

static bool is_simulated_bus(const char *bus) {
    size_t length = strlen(SIMULATED_BUS);

    return strncasecmp(bus, SIMULATED_BUS, length) == 0 && (bus[length] == '\0' || bus[length] == ':');
}

/* Takes "1" and "i2c-1". */
static bool parse_bus_number(const char *bus, unsigned long *ret_number) {
    const char *digits = text_after(bus, "i2c-");

    return text_to_unsigned(digits ? digits : bus, 10, INT_MAX, ret_number);
}

static int set_bus(DeviceConfig *device, const char *bus, Error *error) {
    device->bus = strdup(bus);
    if (!device->bus)
        return error_no_memory(error);
    device->simulated = is_simulated_bus(bus);
    /* Buses are compared as text, so the word gets one spelling. */
    if (device->simulated)
        memcpy(device->bus, SIMULATED_BUS, sizeof(SIMULATED_BUS) - 1);
    return 0;
}

static int set_numbered_bus(DeviceConfig *device, unsigned long number, Error *error) {
    char path[32];

    snprintf(path, sizeof(path), "/dev/i2c-%lu", number);
    return set_bus(device, path, error);
}

static int read_bus_number(const Document *doc, const Node *node, DeviceConfig *device) {
    unsigned number = 0;
    int r = document_read_unsigned(doc, node, INT_MAX, &number);

    if (r < 0)
        return r;
    return set_numbered_bus(device, number, doc->error);
}

static int read_bus(const Document *doc, const Node *node, DeviceConfig *device) {
    const char *bus = "";
    unsigned long number;
    int r;

    if (config_setting_is_number(node))
        return read_bus_number(doc, node, device);
    r = document_read_string(doc, node, &bus);
    if (r < 0)
        return r;
    if (!*bus || strlen(bus) > BUS_LENGTH_MAX || text_has_controls(bus))
        return document_fail(doc, node,
                             "bus must be a number, a path or an adapter's name, of up to %d bytes",
                             BUS_LENGTH_MAX);
    if (parse_bus_number(bus, &number))
        return set_numbered_bus(device, number, doc->error);
    return set_bus(device, bus, doc->error);
}

static bool is_written_in_decimal(const Node *node) {
    if (config_setting_type(node) == CONFIG_TYPE_STRING)
        return !strpbrk(config_setting_get_string(node), "xX");
    return config_setting_get_format(node) != CONFIG_FORMAT_HEX;
}

static int read_address(const Document *doc, const Node *group, DeviceConfig *device) {
    const Node *node = node_find(group, "address");
    unsigned low = procamp_chip_address(device->chip, false), high = procamp_chip_address(device->chip, true);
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
    if (chip_check_address(device->chip, device->address, is_written_in_decimal(node), doc->error) < 0)
        return document_locate(doc, node);
    return 0;
}

/* Relative to the configuration file. */
static int read_path(const Document *doc, const Node *node, char **ret_path) {
    const char *path = "", *slash = strrchr(doc->path, '/');
    int folder_length = 0;
    char *joined;
    int r = document_read_string(doc, node, &path);

    if (r < 0)
        return r;
    if (slash && *path != '/')
        folder_length = (int)(slash + 1 - doc->path);
    if (asprintf(&joined, "%.*s%s", folder_length, doc->path, path) < 0)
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

    if (!file && (name || address))
        return document_fail(doc, name ? name : address, "this key needs an init_script");
    if (!file)
        return 0;

    r = read_path(doc, file, &path);
    if (r < 0)
        return r;
    r = document_read_string(doc, name, &target.name);
    if (r < 0)
        return r;
    r = document_read_unsigned(doc, address, UINT8_MAX, &target.written_address);
    if (r < 0)
        return r;
    if (text_read_file(path, CONFIG_SIZE_MAX, &text, doc->error) < 0)
        return document_locate(doc, file);
    return script_parse(path, text, &target, &device->script, doc->error);
}

static int read_switches(const Document *doc, const Node *group, DeviceConfig *device) {
    int r = document_read_bool(doc, node_find(group, "force"), &device->force);

    if (r < 0)
        return r;
    r = document_read_bool(doc, node_find(group, "single_bytes"), &device->single_bytes);
    if (r < 0)
        return r;
    return document_read_bool(doc, node_find(group, "poll"), &device->poll);
}

static int read_luma_range(const Document *doc, const Node *group, DeviceConfig *device) {
    int r = document_read_unsigned(doc, node_find(group, "luma_black"), UINT8_MAX, &device->luma_black);

    if (r < 0)
        return r;
    r = document_read_unsigned(doc, node_find(group, "luma_white"), UINT8_MAX, &device->luma_white);
    if (r < 0)
        return r;
    if (device->luma_white <= device->luma_black)
        return document_fail(doc, group, "luma_white (%u) must be above luma_black (%u)", device->luma_white,
                             device->luma_black);
    return 0;
}

static int read_simulation_file(const Document *doc, const Node *node, DeviceConfig *device) {
    if (!node)
        return 0;
    if (!device->simulated)
        return document_fail(doc, node, "simulation_file needs bus = \"" SIMULATED_BUS "\"");
    return read_path(doc, node, &device->simulation_file);
}

static int read_defaults(const Document *doc, const Node *group, DeviceConfig *device) {
    int r = values_from_group(doc, node_find(group, "defaults"), device->chip, &device->defaults);

    if (r < 0)
        return r;
    if (!device->poll && device->defaults.of[PROCAMP_AUTO_LEVEL].on)
        return document_fail(doc, node_find(group, "poll"),
                             "automatic level, which the defaults enable, needs poll = true");
    return 0;
}

static int check_device_keys(const Document *doc, const Node *group) {
    static const char *const keys[] = {"name",
                                       "chip",
                                       "bus",
                                       "address",
                                       "defaults",
                                       "bring_up",
                                       "pixels",
                                       "sync",
                                       "square_pixels",
                                       "init_script",
                                       "init_script_name",
                                       "init_script_address",
                                       "force",
                                       "single_bytes",
                                       "poll",
                                       "luma_black",
                                       "luma_white",
                                       "simulation_file",
                                       "pixel_bus",
                                       "composite_dacs",
                                       "csi_address",
                                       "vpp_address",
                                       NULL};
    int r;

    FOREACH_SETTING(setting) {
        const Node *misplaced = node_find(group, setting_name(setting));

        if (misplaced)
            return document_fail(doc, misplaced,
                                 "a setting's value goes in a group: defaults = { hue = 0; };");
    }
    r = document_expect_group(doc, group, keys);
    if (r < 0)
        return r;
    return document_require(doc, group, (const char *const[]){"name", "chip", "bus", NULL});
}

/* Which chip it is, and where. The other keys are checked against these. */
static int read_identity(const Document *doc, const Node *group, DeviceConfig *device) {
    int r = read_name(doc, node_find(group, "name"), device);

    if (r < 0)
        return r;
    r = read_chip(doc, node_find(group, "chip"), device);
    if (r < 0)
        return r;
    r = read_bus(doc, node_find(group, "bus"), device);
    if (r < 0)
        return r;
    return read_address(doc, group, device);
}

static int read_device(const Document *doc, const Node *group, DeviceConfig *device) {
    int r = check_device_keys(doc, group);

    if (r < 0)
        return r;
    r = read_identity(doc, group, device);
    if (r < 0)
        return r;
    r = read_switches(doc, group, device);
    if (r < 0)
        return r;
    r = read_luma_range(doc, group, device);
    if (r < 0)
        return r;
    r = read_simulation_file(doc, node_find(group, "simulation_file"), device);
    if (r < 0)
        return r;
    r = read_defaults(doc, group, device);
    if (r < 0)
        return r;
    r = bring_up_keys_read(doc, group, device);
    if (r < 0)
        return r;
    r = read_script(doc, group, device);
    if (r < 0)
        return r;
    if (device_config_contradicts_script(device, doc->error))
        return document_locate(doc, node_find(group, "init_script"));
    return 0;
}

/* Compares the device that was read last with those before it. */
static int check_unique(const Document *doc, const Node *list, const Config *config) {
    unsigned last = (unsigned)config->n_devices - 1;
    const DeviceConfig *device = config->devices[last];

    for (unsigned i = 0; i < last; i++) {
        const DeviceConfig *earlier = config->devices[i];
        bool same_name;

        if (device_configs_share_map_address(earlier, device, doc->error))
            return document_locate(doc, node_member(list, last));
        if (!device_configs_collide(earlier, device))
            continue;
        same_name = device_names_collide(earlier->name, device->name);
        return document_fail(doc, node_member(list, last), "\"%s\" has the same %s as \"%s\" on line %u",
                             device->name, same_name ? "name" : "bus and address", earlier->name,
                             config_setting_source_line(node_member(list, i)));
    }
    return 0;
}

static int read_devices(const Document *doc, const Node *list, Config *config) {
    const Node *group;
    int r = document_expect_list(doc, list);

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
        r = check_unique(doc, list, config);
        if (r < 0)
            return r;
    }
    device_configs_share_out_addresses(config->devices, config->n_devices);
    return 0;
}

static int read_config(const char *path, char *text, Config *config, Error *error) {
    _cleanup_(document_done) Document doc;
    const Node *root;
    int r = document_parse(&doc, path, text, error);

    if (r < 0)
        return r;
    root = config_root_setting(&doc.tree);
    r = document_expect_group(&doc, root, (const char *const[]){"devices", NULL});
    if (r < 0)
        return r;
    return read_devices(&doc, node_find(root, "devices"), config);
}

int config_file_parse(const char *path, char *text, Config *ret_config, Error *error) {
    Config config = {0};
    int r = read_config(path, text, &config, error);

    if (r < 0) {
        config_file_done(&config);
        return r;
    }
    *ret_config = config;
    return 0;
}

int config_file_load(const char *path, Config *ret_config, Error *error) {
    _cleanup_free_ char *text = NULL;
    int r = text_read_file(path, CONFIG_SIZE_MAX, &text, error);

    if (r < 0)
        return r;
    return config_file_parse(path, text, ret_config, error);
}

int config_file_simulate(const char *chip_name, Config *ret_config, Error *error) {
    const procamp_chip *chip;
    char text[200];
    int r = chip_from_name(chip_name, &chip, error);

    if (r < 0)
        return r;
    snprintf(text, sizeof(text),
             "devices = ({ name = \"demo\"; chip = \"%s\"; bus = \"" SIMULATED_BUS
             "\"; bring_up = %d; %s %s });",
             procamp_chip_name(chip), procamp_chip_has_start(chip),
             procamp_chip_has_transmitter(chip) ? "csi_address = 0x44;" : "",
             procamp_chip_has(chip, PROCAMP_DEINTERLACE) ? "vpp_address = 0x42;" : "");
    return config_file_parse("--simulate", text, ret_config, error);
}

void config_file_done(Config *config) {
    while (config->n_devices > 0)
        device_config_unref(config->devices[--config->n_devices]);
}
