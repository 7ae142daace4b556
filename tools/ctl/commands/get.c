/* SPDX-License-Identifier: MIT */
/* get prints settings and read-only values. */
#include <string.h>

#include "ctl/bus/client.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"

static int choose(Properties *properties, const Arguments *arguments, Error *error) {
    if (arguments->all)
        properties_choose(properties, property_is_any);
    else if (arguments->n_words == 0)
        properties_choose(properties, property_is_picture_control);

    for (size_t i = 0; i < arguments->n_words; i++) {
        Property *property;
        int r = properties_find(properties, arguments->words[i], property_is_any, &property, error);

        if (r < 0)
            return r;
        property->chosen = true;
    }
    return 0;
}

/* Online, Problem and the like hold without a chip. The values that come from it would be stale. */
static bool chosen_need_chip(const Properties *properties) {
    FOREACH_LISTED(property, properties)
        if (property->chosen && strcmp(property->interface, DEVICE_INTERFACE) != 0 &&
            strcmp(property->interface, PRESETS_INTERFACE) != 0)
            return true;
    return false;
}

static void print_bare(const Property *property) {
    if (property->texts && !property->texts[0])
        return;
    print_value(NULL, property, 10, "\n");
    putchar('\n');
}

int command_get(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    Properties *properties;
    int r;

    if (arguments->all && arguments->n_words > 0)
        return error_set(error, BAD_USAGE, "get takes names or --all, not both.");
    r = client_fetch_settings(&client, arguments, error);
    if (r < 0)
        return r;
    properties = &client.device->properties;
    r = choose(properties, arguments, error);
    if (r < 0)
        return r;
    if (chosen_need_chip(properties) && require_online(client.device, error) < 0)
        return CHIP_TROUBLE;

    if (arguments->json)
        json_chosen(NULL, properties, property_is_any);
    else if (arguments->n_words != 1)
        print_chosen(properties);
    else
        FOREACH_LISTED(property, properties)
            if (property->chosen)
                print_bare(property);
    return 0;
}
