/* SPDX-License-Identifier: MIT */
/* set, adjust, reset, unset, auto and bars change settings. */
#include <string.h>

#include "ctl/bus/change-warnings.h"
#include "ctl/bus/variant.h"
#include "ctl/parse.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"
#include "text.h"

static int read_back(Client *client, Property *setting, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    int r = client_call(client, PROPERTIES_INTERFACE, "Get", &reply, error, "ss", setting->interface,
                        setting->member);

    if (r < 0)
        return r;
    r = variant_read(reply, setting);
    if (r < 0)
        return bad_reply(r, error);
    return 0;
}

static int report(Client *client) {
    warn_of_chosen(client);
    if (client->arguments->quiet)
        return 0;
    if (client->arguments->json)
        json_chosen(NULL, &client->device->properties, property_is_any);
    else
        print_chosen(&client->device->properties);
    return 0;
}

static int read_back_and_report(Client *client, Error *error) {
    FOREACH_LISTED(setting, &client->device->properties) {
        int r;

        if (!setting->chosen || !*setting->interface)
            continue;
        r = read_back(client, setting, error);
        if (r < 0)
            return r;
    }
    return report(client);
}

static int apply_and_report(Client *client, uint32_t fade_ms, Error *error) {
    int r = client_apply_chosen(client, fade_ms, error);

    if (r < 0)
        return r;
    /* A fade has only begun, so its goal is what matters. */
    if (fade_ms > 0)
        return report(client);
    return read_back_and_report(client, error);
}

static int begin(Client *client, const Arguments *arguments, uint32_t *ret_fade_ms, Error *error) {
    int r = parse_fade(arguments, ret_fade_ms, error);

    if (r < 0)
        return r;
    return client_fetch_named(client, arguments, error);
}

/* Numbers are judged by the output standard that comes with them. */
static int read_values(Remote *device, const Arguments *arguments, Error *error) {
    Properties *properties = &device->properties;
    const Property *standard = properties_get(properties, "OutputStandard");
    int r = parse_choices(properties, arguments->words, arguments->n_words, error);

    if (r < 0)
        return r;
    if (standard && standard->chosen) {
        r = properties_follow_chosen_standard(properties, device->standard, error);
        if (r < 0)
            return r;
    }
    properties_choose(properties, property_is_none);
    return parse_values(properties, arguments->words, arguments->n_words, error);
}

int command_set(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    uint32_t fade_ms;
    int r = begin(&client, arguments, &fade_ms, error);

    if (r < 0)
        return r;
    if (client.arguments->n_words == 0)
        return error_set(error, BAD_USAGE, "name a setting and its value, as in: hue -4");
    r = read_values(client.device, client.arguments, error);
    if (r < 0)
        return r;
    return apply_and_report(&client, fade_ms, error);
}

int command_adjust(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    uint32_t fade_ms;
    int r = begin(&client, arguments, &fade_ms, error);

    if (r < 0)
        return r;
    if (client.arguments->n_words == 0)
        return error_set(error, BAD_USAGE, "name a control and an amount, as in: hue +1");
    r = parse_amounts(&client.device->properties, client.arguments->words, client.arguments->n_words, error);
    if (r < 0)
        return r;
    r = client_adjust_chosen(&client, fade_ms, error);
    if (r < 0)
        return r;
    return report(&client);
}

static int choose_defaults(Properties *properties, const Arguments *arguments, Error *error) {
    if (arguments->n_words == 0)
        properties_choose(properties, property_is_picture_control);
    for (size_t i = 0; i < arguments->n_words; i++) {
        Property *setting;
        int r = properties_find_setting(properties, arguments->words[i], &setting, error);

        if (r < 0)
            return r;
        setting->chosen = true;
    }
    FOREACH_LISTED(setting, properties)
        if (setting->chosen)
            setting->value = setting->default_value;
    return 0;
}

int command_reset(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    uint32_t fade_ms;
    int r = begin(&client, arguments, &fade_ms, error);

    if (r < 0)
        return r;
    r = choose_defaults(&client.device->properties, client.arguments, error);
    if (r < 0)
        return r;
    if (client.arguments->n_words > 0 || fade_ms > 0)
        return apply_and_report(&client, fade_ms, error);

    r = client_call(&client, PICTURE_INTERFACE, "Reset", NULL, error, "");
    if (r < 0)
        return r;
    return read_back_and_report(&client, error);
}

static int choose_to_unset(Properties *properties, const Arguments *arguments, Error *error) {
    if (arguments->all && arguments->n_words > 0)
        return error_set(error, BAD_USAGE, "unset takes settings or --all, not both.");
    if (!arguments->all && arguments->n_words == 0)
        return error_set(error, BAD_USAGE, "name the settings to unset, or give --all.");
    if (arguments->all)
        properties_choose(properties, property_is_setting);
    for (size_t i = 0; i < arguments->n_words; i++) {
        Property *setting;
        int r = properties_find(properties, arguments->words[i], property_is_setting, &setting, error);

        if (r < 0)
            return r;
        if (!setting->is_setting)
            return error_set(error, BAD_USAGE, "%s is read-only.", setting->spec.name);
        setting->chosen = true;
    }
    return 0;
}

int command_unset(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_named(&client, arguments, error);

    if (r < 0)
        return r;
    r = remote_add_saved_settings(client.device);
    if (r < 0)
        return error_no_memory(error);
    r = choose_to_unset(&client.device->properties, client.arguments, error);
    if (r < 0)
        return r;
    r = client_unset_chosen(&client, error);
    if (r < 0)
        return r;
    if (client.device->online)
        return read_back_and_report(&client, error);

    /* What a setting returns to may be known only to the chip. */
    FOREACH_LISTED(setting, &client.device->properties)
        setting->value = (Value){0};
    fprintf(stderr, "%s is offline. The chip will follow when it is back.\n", client.device->name);
    return report(&client);
}

/* A short form of set, which prints no value. */
static int set_encoder_switch(const Arguments *arguments, const char *name, Error *error) {
    _cleanup_client_ Client client = {0};
    Property *setting;
    bool toggles = strcasecmp(arguments->words[0], "toggle") == 0, on = false;
    int r;

    if (!toggles && !text_to_bool(arguments->words[0], &on))
        return error_set(error, BAD_USAGE, "expected toggle, on or off, not \"%.60s\".", arguments->words[0]);
    r = client_fetch_with(&client, arguments, name, error);
    if (r < 0)
        return r;
    if (!client.device)
        return error_set(error, BAD_USAGE, "%s is an %s. Only encoders have that.",
                         client.selected.list->name, client.selected.list->chip);
    setting = properties_get(&client.device->properties, name);
    setting->value = value_of_switch(toggles ? !setting->value.on : on);
    setting->chosen = true;
    r = client_apply_chosen(&client, 0, error);
    if (r < 0)
        return r;
    warn_of_chosen(&client);
    return 0;
}

int command_auto(const Arguments *arguments, Error *error) {
    return set_encoder_switch(arguments, "AutoLevel", error);
}

int command_bars(const Arguments *arguments, Error *error) {
    return set_encoder_switch(arguments, "ColorBars", error);
}
