/* SPDX-License-Identifier: MIT */
/* get, set, adjust and reset */
#include "client.h"
#include "output.h"

int command_get(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_one(&client, arguments, error);

    if (r >= 0)
        r = controls_choose(&client.devices->controls, arguments->words, arguments->n_words, error);
    if (r >= 0)
        r = require_online(client.devices, error);
    if (r < 0)
        return r;

    if (arguments->json || arguments->n_words != 1)
        print_controls(&client.devices->controls, arguments->json);
    else
        FOREACH_LISTED(control, &client.devices->controls)
            if (control->chosen)
                printf("%.10g\n", control->value);
    return 0;
}

static int read_back(Client *client, Control *control, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    int r = client_call(client, PROPERTIES_INTERFACE, "Get", &reply, error, "ss", PICTURE_INTERFACE,
                        control->name);

    if (r < 0)
        return r;
    r = sd_bus_message_read(reply, "v", "d", &control->value);
    return r < 0 ? bad_reply(r, error) : 0;
}

static int adjust(Client *client, Control *control, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    int r =
        client_call(client, PICTURE_INTERFACE, "Adjust", &reply, error, "sd", control->name, control->value);

    if (r < 0)
        return r;
    r = sd_bus_message_read(reply, "d", &control->value);
    return r < 0 ? bad_reply(r, error) : 0;
}

static int update_chosen(Client *client, int (*update)(Client *, Control *, Error *), Error *error) {
    int r = 0;

    FOREACH_LISTED(control, &client->devices->controls)
        if (control->chosen && r >= 0)
            r = update(client, control, error);
    return r;
}

/* Prints the chosen controls, as the chip has them if `afresh`. */
static int report(Client *client, bool afresh, Error *error) {
    int r = afresh ? update_chosen(client, read_back, error) : 0;

    if (r >= 0)
        print_controls(&client->devices->controls, client->arguments->json);
    return r;
}

static size_t count_chosen(const Controls *controls) {
    size_t n = 0;

    FOREACH_LISTED(control, controls)
        n += control->chosen;
    return n;
}

int command_set(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    uint32_t fade_ms = 0;
    int r = fade_parse(arguments, &fade_ms, error);

    if (r >= 0)
        r = client_fetch_one(&client, arguments, error);
    if (r >= 0)
        r = controls_assign(&client.devices->controls, arguments->words, arguments->n_words, false, error);
    if (r >= 0)
        r = client_apply(&client, &client.devices->controls, fade_ms, error);
    /* A fade has only begun, so it is its goal that is of interest. */
    return r < 0 ? r : report(&client, fade_ms == 0, error);
}

int command_adjust(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_one(&client, arguments, error);

    if (r >= 0)
        r = controls_assign(&client.devices->controls, arguments->words, arguments->n_words, true, error);
    if (r >= 0)
        r = update_chosen(&client, adjust, error);
    /* A later step can outdate an earlier answer: a colour scale moves Saturation. */
    return r < 0 ? r : report(&client, count_chosen(&client.devices->controls) > 1, error);
}

int command_reset(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch_one(&client, arguments, error);

    if (r >= 0)
        r = controls_choose(&client.devices->controls, arguments->words, arguments->n_words, error);
    if (r < 0)
        return r;

    FOREACH_LISTED(control, &client.devices->controls)
        control->value = control->preset;
    r = arguments->n_words == 0 ? client_call(&client, PICTURE_INTERFACE, "Reset", NULL, error, "")
                                : client_apply(&client, &client.devices->controls, 0, error);
    return r < 0 ? r : report(&client, true, error);
}
