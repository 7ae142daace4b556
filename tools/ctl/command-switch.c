/* SPDX-License-Identifier: MIT */
/* auto and bars */
#include "client.h"
#include "text.h"

static int set_switch(const Arguments *arguments, const char *interface, const char *property, Error *error) {
    _cleanup_client_ Client client = {0};
    bool on;
    int r;

    if (!text_to_bool(arguments->words[0], &on))
        return error_set(error, BAD_USAGE, "expected on or off, not \"%.60s\".", arguments->words[0]);
    r = client_fetch_one(&client, arguments, error);
    if (r < 0)
        return r;
    if (!client.devices->has_encoder)
        return error_set(error, BAD_USAGE, "%s is an %s. Only encoders have that.", client.devices->name,
                         client.devices->chip);
    return client_call(&client, PROPERTIES_INTERFACE, "Set", NULL, error, "ssv", interface, property, "b",
                       on);
}

int command_auto(const Arguments *arguments, Error *error) {
    return set_switch(arguments, AUTO_LEVEL_INTERFACE, "Enabled", error);
}

int command_bars(const Arguments *arguments, Error *error) {
    return set_switch(arguments, ENCODER_INTERFACE, "ColorBars", error);
}
