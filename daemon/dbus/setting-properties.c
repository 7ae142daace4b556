/* SPDX-License-Identifier: MIT */
#include "setting-properties.h"

#include <errno.h>
#include <string.h>

#include "calls.h"
#include "text.h"
#include "value-message.h"

bool setting_is_property_of(const Device *device, Setting setting, const char *interface) {
    const char *short_name = text_after(interface, BUS_NAME ".");

    return short_name && device_config_offers(device->config, setting) &&
           strcmp(setting_interface(device->config->chip, setting), short_name) == 0;
}

static int find_setting(const Device *device, const char *interface, const char *property) {
    FOREACH_SETTING(setting)
        if (strcmp(setting_property(setting), property) == 0 &&
            setting_is_property_of(device, setting, interface))
            return (int)setting;
    return -ENOENT;
}

static int get_setting(GETTER_ARGUMENTS) {
    int setting = find_setting(userdata, interface, property);

    if (setting < 0)
        return setting;
    return value_append(reply, (Setting)setting, status_of(userdata)->values.of[setting]);
}

/* Only marks the property as writable: setting_take_set() has the call first, so that its reply can wait. */
static int never_called(GETTER_ARGUMENTS) {
    return -EOPNOTSUPP;
}

sd_bus_vtable setting_vtable_entry(Setting setting) {
    return (sd_bus_vtable)SD_BUS_WRITABLE_PROPERTY(setting_property(setting), setting_signature(setting),
                                                   get_setting, never_called, 0,
                                                   SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE | LEFT_TO_POLICY);
}

int setting_take_set(Device *device, sd_bus_message *call, sd_bus_error *error) {
    Request request = {.kind = REQUEST_SET};
    const char *interface, *property;
    int setting, r = sd_bus_message_read(call, "ss", &interface, &property);

    if (r < 0)
        return r;
    setting = find_setting(device, interface, property);
    if (setting < 0)
        return 0;
    r = value_read(call, property, (Setting)setting, &request.changes.of[setting], error);
    if (r < 0)
        return r;
    return call_submit(device, &request, call, error);
}

/* Leaves the entry's variant open for its value. */
static int open_entry(sd_bus_message *reply, const char *key, const char *signature) {
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_DICT_ENTRY, "sv");

    if (r < 0)
        return r;
    r = sd_bus_message_append(reply, "s", key);
    if (r < 0)
        return r;
    return sd_bus_message_open_container(reply, SD_BUS_TYPE_VARIANT, signature);
}

static int close_two_containers(sd_bus_message *reply) {
    int r = sd_bus_message_close_container(reply);

    if (r < 0)
        return r;
    return sd_bus_message_close_container(reply);
}

static int append_value_entry(sd_bus_message *reply, const char *key, Setting setting, Value value) {
    int r = open_entry(reply, key, setting_signature(setting));

    if (r < 0)
        return r;
    r = value_append(reply, setting, value);
    if (r < 0)
        return r;
    return close_two_containers(reply);
}

static int append_choices(sd_bus_message *reply, const ValueSpec *spec) {
    int r = open_entry(reply, "choices", "as");

    if (r < 0)
        return r;
    r = sd_bus_message_append_strv(reply, (char **)spec->choices);
    if (r < 0)
        return r;
    return close_two_containers(reply);
}

static int append_range(sd_bus_message *reply, const ValueSpec *spec) {
    int r = sd_bus_message_append(reply, "{sv}{sv}{sv}", "minimum", "d", spec->range.minimum, "maximum", "d",
                                  spec->range.maximum, "step", "d", spec->range.step);

    if (r < 0 || !*spec->unit)
        return r;
    return sd_bus_message_append(reply, "{sv}", "unit", "s", spec->unit);
}

static int append_details(sd_bus_message *reply, const Device *device, Setting setting) {
    const struct procamp_setting *row = procamp_setting_row(setting);
    ValueSpec spec = setting_spec(device->config->chip, setting, device->status.ranges[setting]);
    char interface[64];
    int r;

    snprintf(interface, sizeof(interface), BUS_NAME ".%s", setting_interface(device->config->chip, setting));
    r = sd_bus_message_append(reply, "{sv}{sv}{sv}{sv}", "interface", "s", interface, "property", "s",
                              setting_property(setting), "label", "s", row->label, "type", "s",
                              value_type_name(row->type));
    if (r < 0)
        return r;
    r = append_value_entry(reply, "default", setting, device_default(device, setting));
    if (r < 0)
        return r;

    if (row->type == PROCAMP_TYPE_NUMBER)
        return append_range(reply, &spec);
    if (row->type == PROCAMP_TYPE_CHOICE)
        return append_choices(reply, &spec);
    return 0;
}

static int append_description(sd_bus_message *reply, const Device *device, Setting setting) {
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_DICT_ENTRY, "sa{sv}");

    if (r < 0)
        return r;
    r = sd_bus_message_append(reply, "s", setting_name(setting));
    if (r < 0)
        return r;
    r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sv}");
    if (r < 0)
        return r;
    r = append_details(reply, device, setting);
    if (r < 0)
        return r;
    return close_two_containers(reply);
}

int setting_get_descriptions(GETTER_ARGUMENTS) {
    int r = sd_bus_message_open_container(reply, SD_BUS_TYPE_ARRAY, "{sa{sv}}");

    if (r < 0)
        return r;
    FOREACH_SETTING(setting) {
        if (!device_config_offers(config_of(userdata), setting))
            continue;
        r = append_description(reply, userdata, setting);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(reply);
}

bool setting_ranges_changed(const Device *device, const Status *before) {
    FOREACH_SETTING(setting) {
        Range now = device->status.ranges[setting], then = before->ranges[setting];

        if (now.minimum != then.minimum || now.maximum != then.maximum ||
            now.excluded_choices != then.excluded_choices)
            return true;
    }
    return false;
}
