/* SPDX-License-Identifier: MIT */
/* set, adjust, reset, auto and bars change settings. */
#include "client.h"
#include "json.h"
#include "output.h"
#include "parse.h"
#include "text.h"
#include "variant.h"

typedef int Step(Client *client, Property *setting, Error *error);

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

/* Replaces the amount with the value that it led to. */
static int add_amount(Client *client, Property *setting, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    int r = client_call(client, PICTURE_INTERFACE, "Adjust", &reply, error, "sd", setting->member,
                        setting->value.number);

    if (r < 0)
        return r;
    r = sd_bus_message_read(reply, "d", &setting->value.number);
    if (r < 0)
        return bad_reply(r, error);
    return 0;
}

static int for_each_chosen(Client *client, Step *step, Error *error) {
    FOREACH_LISTED(setting, &client->device->properties) {
        int r;

        if (!setting->chosen)
            continue;
        r = step(client, setting, error);
        if (r < 0)
            return r;
    }
    return 0;
}

static int report(const Client *client) {
    if (client->arguments->json)
        json_chosen(NULL, &client->device->properties, property_is_any);
    else
        print_chosen(&client->device->properties);
    return 0;
}

static int read_back_and_report(Client *client, Error *error) {
    int r = for_each_chosen(client, read_back, error);

    if (r < 0)
        return r;
    return report(client);
}

int command_set(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    uint32_t fade_ms;
    int r = parse_fade(arguments, &fade_ms, error);

    if (r < 0)
        return r;
    r = client_fetch_settings(&client, arguments, error);
    if (r < 0)
        return r;
    r = parse_values(&client.device->properties, arguments->words, arguments->n_words, error);
    if (r < 0)
        return r;
    r = client_apply_chosen(&client, fade_ms, error);
    if (r < 0)
        return r;

    /* A fade has only begun, so its goal is what matters. */
    if (fade_ms > 0)
        return report(&client);
    return read_back_and_report(&client, error);
}

int command_adjust(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_settings(&client, arguments, error);

    if (r < 0)
        return r;
    r = parse_amounts(&client.device->properties, arguments->words, arguments->n_words, error);
    if (r < 0)
        return r;
    r = for_each_chosen(&client, add_amount, error);
    if (r < 0)
        return r;

    /* A later step can outdate an earlier answer: a colour scale moves Saturation. */
    if (properties_count_chosen(&client.device->properties) > 1)
        return read_back_and_report(&client, error);
    return report(&client);
}

static int reset_picture(Client *client, Error *error) {
    properties_choose(&client->device->properties, property_is_picture_control);
    return client_call(client, PICTURE_INTERFACE, "Reset", NULL, error, "");
}

static int reset_named(Client *client, Error *error) {
    const Arguments *arguments = client->arguments;

    for (size_t i = 0; i < arguments->n_words; i++) {
        Property *setting;
        int r = properties_find_setting(&client->device->properties, arguments->words[i], &setting, error);

        if (r < 0)
            return r;
        setting->value = setting->default_value;
        setting->chosen = true;
    }
    return client_apply_chosen(client, 0, error);
}

int command_reset(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_settings(&client, arguments, error);

    if (r < 0)
        return r;
    if (arguments->n_words == 0)
        r = reset_picture(&client, error);
    else
        r = reset_named(&client, error);
    if (r < 0)
        return r;
    return read_back_and_report(&client, error);
}

/* A short form of set, which prints nothing. */
static int set_encoder_switch(const Arguments *arguments, const char *name, Error *error) {
    _cleanup_client_ Client client = {0};
    Property *setting;
    bool on;
    int r;

    if (!text_to_bool(arguments->words[0], &on))
        return error_set(error, BAD_USAGE, "expected on or off, not \"%.60s\".", arguments->words[0]);
    r = client_fetch_settings(&client, arguments, error);
    if (r < 0)
        return r;
    setting = properties_get(&client.device->properties, name);
    if (!setting)
        return error_set(error, BAD_USAGE, "%s is an %s. Only encoders have that.", client.device->name,
                         client.device->chip);
    setting->value = value_of_switch(on);
    setting->chosen = true;
    return client_apply_chosen(&client, 0, error);
}

int command_auto(const Arguments *arguments, Error *error) {
    return set_encoder_switch(arguments, "AutoLevel", error);
}

int command_bars(const Arguments *arguments, Error *error) {
    return set_encoder_switch(arguments, "ColorBars", error);
}
