/* SPDX-License-Identifier: MIT */
/* list and status */
#include <inttypes.h>
#include <string.h>

#include "client.h"
#include "output.h"

static void json_identity(const Remote *device) {
    json_string("name", device->name);
    json_string("chip", device->chip);
    json_string("bus", device->bus);
    json_number("address", device->address);
    json_bool("simulated", device->simulated);
    json_bool("online", device->online);
    json_string("problem", device->problem);
    json_string("standard", device->standard);
}

static void json_details(const Remote *device) {
    json_open("controls", '{');
    FOREACH_LISTED(control, &device->controls) {
        json_open(control->name, '{');
        json_number("value", control->value);
        json_number("minimum", control->minimum);
        json_number("maximum", control->maximum);
        json_number("step", control->step);
        json_number("default", control->preset);
        json_string("unit", control->unit);
        json_close('}');
    }
    json_close('}');

    if (device->has_detect) {
        json_number("input_luma", device->luma);
        json_number("field_rate", device->field_rate);
        json_string("field_lock", device->field_lock);
    }
    if (device->has_auto_level) {
        json_open("auto_level", '{');
        json_bool("enabled", device->auto_level);
        json_number("target", device->target);
        json_number("strength", device->strength);
        json_close('}');
    }
    if (device->has_encoder)
        json_bool("color_bars", device->color_bars);
    if (device->has_decoder) {
        json_bool("locked", device->locked);
        json_string("free_run_mode", device->free_run_mode);
        json_open("free_run_color", '[');
        for (size_t i = 0; i < ELEMENTSOF(device->free_run_color); i++)
            json_number(NULL, device->free_run_color[i]);
        json_close(']');
    }

    json_open("statistics", '{');
    for (size_t i = 0; i < device->n_statistics; i++)
        json_number(device->statistics[i].name, (double)device->statistics[i].count);
    json_close('}');
}

static void print_json(const Client *client, bool with_details) {
    json_open(NULL, '[');
    for (size_t i = 0; i < client->n_devices; i++) {
        json_open(NULL, '{');
        json_identity(&client->devices[i]);
        if (with_details)
            json_details(&client->devices[i]);
        json_close('}');
    }
    json_close(']');
}

static void print_state(const Remote *device) {
    print_text(device->online ? GREEN : RED, device->online ? "online" : "offline");
    putchar('\n');
}

static void print_list(const Client *client) {
    int name_width = (int)strlen("NAME"), bus_width = (int)strlen("BUS");

    for (size_t i = 0; i < client->n_devices; i++) {
        name_width = MAX(name_width, (int)strlen(client->devices[i].name));
        bus_width = MAX(bus_width, (int)strlen(client->devices[i].bus));
    }
    printf("%-*s  CHIP     %-*s  ADDRESS  STANDARD   STATE\n", name_width, "NAME", bus_width, "BUS");
    for (const Remote *device = client->devices; device < client->devices + client->n_devices; device++) {
        printf("%-*s  %-7s  %-*s  0x%02x     %-9s  ", name_width, device->name, device->chip, bus_width,
               device->bus, device->address, device->standard);
        print_state(device);
    }
}

static void print_status(const Remote *device) {
    print_text(BOLD, device->name);
    printf(": %s at 0x%02x on %s, standard %s, ", device->chip, device->address, device->bus,
           device->standard);
    print_state(device);
    if (*device->problem) {
        fputs("  Problem: ", stdout);
        print_text(RED, device->problem);
        putchar('\n');
    }

    fputs("\n  ", stdout);
    print_text(DIM, "CONTROL            VALUE  UNIT       DEFAULT  RANGE");
    putchar('\n');
    FOREACH_LISTED(control, &device->controls)
        printf("  %-15s %8.4g  %-9s %8.4g  %g to %g\n", control->name, control->value, control->unit,
               control->preset, control->minimum, control->maximum);
    putchar('\n');

    if (device->has_detect && strcmp(device->field_lock, "off") == 0)
        puts("  Input luma       not being read");
    else if (device->has_detect)
        printf("  Input luma       %u, read %.4g times a second by the %s\n", device->luma,
               device->field_rate, device->field_lock);
    if (device->has_auto_level)
        printf("  Automatic level  %s, target %u, strength %g\n", device->auto_level ? "on" : "off",
               device->target, device->strength);
    if (device->has_encoder)
        printf("  Colour bars      %s\n", device->color_bars ? "on" : "off");
    if (device->has_decoder)
        printf("  Input            %s\n  Free run         %s, Y %u, Cb %u, Cr %u\n",
               device->locked ? "locked" : "no signal", device->free_run_mode, device->free_run_color[0],
               device->free_run_color[1], device->free_run_color[2]);
    fputs("  Statistics      ", stdout);
    for (size_t i = 0; i < device->n_statistics; i++)
        printf("%s %s %" PRIu64, i > 0 ? "," : "", device->statistics[i].name, device->statistics[i].count);
    putchar('\n');
}

static int show(const Arguments *arguments, bool with_details, Error *error) {
    _cleanup_client_ Client client = {0};
    int r = client_fetch(&client, arguments, error);

    if (r >= 0 && !arguments->json)
        r = client_require_devices(&client, error);
    if (r < 0)
        return r;

    if (arguments->json)
        print_json(&client, with_details);
    else if (!with_details)
        print_list(&client);
    else
        for (size_t i = 0; i < client.n_devices; i++) {
            fputs(i > 0 ? "\n" : "", stdout);
            print_status(&client.devices[i]);
        }
    return 0;
}

int command_list(const Arguments *arguments, Error *error) {
    return show(arguments, false, error);
}

int command_status(const Arguments *arguments, Error *error) {
    return show(arguments, true, error);
}
