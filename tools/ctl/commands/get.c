/* SPDX-License-Identifier: MIT */
/* get prints settings and read-only values. */
#include <string.h>

#include "ctl/bus/client.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"

#define STATISTICS "Statistics"

/* Only for those who name it: a program that reads --all expects no table. */
static int offer_statistics(Remote *device, const char *summary, Error *error) {
    Property *statistics = properties_add(&device->properties, STATISTICS);

    if (!statistics)
        return error_no_memory(error);
    statistics->interface = DEVICE_INTERFACE;
    statistics->text = summary;
    properties_choose(&device->statistics, property_is_any);
    return 0;
}

static int choose(Remote *device, const Arguments *arguments, const char *statistics, Error *error) {
    Properties *properties = &device->properties;

    if (arguments->all && arguments->n_words > 0)
        return error_set(error, BAD_USAGE, "get takes names or --all, not both.");
    if (arguments->n_words == 0) {
        properties_choose(properties, arguments->all ? property_is_any : property_is_picture_control);
        return 0;
    }
    if (offer_statistics(device, statistics, error) < 0)
        return FAILED;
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

static void print_json(const Remote *device) {
    json_open(NULL, '{');
    FOREACH_LISTED(property, &device->properties) {
        if (!property->chosen)
            continue;
        if (strcmp(property->spec.name, STATISTICS) == 0)
            json_chosen(STATISTICS, &device->statistics, property_is_any);
        else
            json_property(property->spec.name, property);
    }
    json_close('}');
}

static void print_bare(const Remote *device, const Property *property) {
    if (strcmp(property->spec.name, STATISTICS) == 0) {
        print_chosen(&device->statistics);
        return;
    }
    if (property->texts && !property->texts[0])
        return;
    print_value(NULL, property, 10, "\n");
    putchar('\n');
}

int command_get(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    StatisticsText statistics;
    Properties *properties;
    int r = client_fetch_named(&client, arguments, error);

    if (r < 0)
        return r;
    properties = &client.device->properties;
    statistics = remote_format_statistics(client.device);
    r = choose(client.device, client.arguments, statistics.text, error);
    if (r < 0)
        return r;
    if (chosen_need_chip(properties) && require_online(client.device, error) < 0)
        return CHIP_TROUBLE;

    if (arguments->json)
        print_json(client.device);
    else if (client.arguments->n_words != 1)
        print_chosen(properties);
    else
        FOREACH_LISTED(property, properties)
            if (property->chosen)
                print_bare(client.device, property);
    return 0;
}
