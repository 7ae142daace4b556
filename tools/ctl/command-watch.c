/* SPDX-License-Identifier: MIT */
#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "client.h"
#include "clock.h"
#include "graph.h"
#include "output.h"
#include "text.h"

#define POLL_US (100 * MSEC)

typedef struct Watch {
    Client *client;
    bool for_people;
    bool started;
    uint64_t last_field;
    unsigned long fields_left;
    Graph graph;
} Watch;

/* Leaves the text empty for a type that does not fit on a line. */
static int read_as_text(sd_bus_message *message, char *text, size_t size) {
    const char *type = "", *string = "";
    double number = 0;
    uint8_t byte = 0;
    int flag = 0, r = sd_bus_message_peek_type(message, NULL, &type);

    if (r >= 0 && *type == 'd' && (r = sd_bus_message_read(message, "v", type, &number)) >= 0)
        snprintf(text, size, "%.4g", number);
    else if (r >= 0 && *type == 'y' && (r = sd_bus_message_read(message, "v", type, &byte)) >= 0)
        snprintf(text, size, "%u", byte);
    else if (r >= 0 && *type == 'b' && (r = sd_bus_message_read(message, "v", type, &flag)) >= 0)
        snprintf(text, size, "%s", flag ? "true" : "false");
    else if (r >= 0 && *type == 's' && (r = sd_bus_message_read(message, "v", type, &string)) >= 0)
        snprintf(text, size, "%s", string);
    else if (r >= 0)
        r = sd_bus_message_skip(message, "v");
    return r;
}

static int on_change(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    Watch *watch = userdata;
    const char *interface, *property;
    time_t now = time(NULL);
    char stamp[16];

    strftime(stamp, sizeof(stamp), "%T", localtime(&now));
    if (sd_bus_message_read(message, "s", &interface) < 0 ||
        sd_bus_message_enter_container(message, 'a', "{sv}") < 0)
        return 0;
    while (sd_bus_message_enter_container(message, 'e', "sv") > 0) {
        char text[sizeof(Error)] = "";

        if (sd_bus_message_read(message, "s", &property) < 0 ||
            read_as_text(message, text, sizeof(text)) < 0 || sd_bus_message_exit_container(message) < 0)
            break;
        if (!text[0] || strcmp(property, "InputLuma") == 0)
            continue;
        graph_erase(&watch->graph);
        print_text(DIM, stamp);
        printf("  %s.%s ", text_after(interface, BUS_NAME ".") ?: interface, property);
        print_text(BOLD, text);
        putchar('\n');
    }
    return 0;
}

/* A device that was started anew counts its fields from 1 again. */
static int on_added(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    Watch *watch = userdata;
    const char *path;

    if (sd_bus_message_read(message, "o", &path) > 0 && strcmp(path, watch->client->devices->path) == 0)
        watch->last_field = 0;
    return 0;
}

static int on_new_daemon(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    ((Watch *)userdata)->last_field = 0;
    return 0;
}

static void print_field(const Watch *watch, uint64_t field, uint64_t time, uint8_t luma) {
    if (!watch->client->arguments->json) {
        printf("%" PRIu64 ",%" PRIu64 ",%u\n", field, time, luma);
        return;
    }
    json_open(NULL, '{');
    json_number("field", (double)field);
    json_number("time_us", (double)time);
    json_number("luma", luma);
    json_close('}');
}

static int read_fields(Watch *watch, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    uint64_t before = watch->last_field, time;
    uint8_t luma = 0;
    int r = client_call(watch->client, DETECT_INTERFACE, "ReadFields", &reply, error, "t", before);

    /* An endless watch sits out a restart or a reload. */
    if (r < 0)
        return (r == NO_DAEMON || r == NOT_FOUND) && !watch->client->arguments->count ? 0 : r;
    r = sd_bus_message_enter_container(reply, 'a', "(tty)");
    while (r >= 0 && watch->fields_left > 0 &&
           (r = sd_bus_message_read(reply, "(tty)", &watch->last_field, &time, &luma)) > 0) {
        /* The first reply is the past, which only the graph shows. */
        if (!watch->started && watch->last_field % 6 == 0)
            graph_add(&watch->graph, luma);
        if (watch->started && !watch->for_people)
            print_field(watch, watch->last_field, time, luma);
        watch->fields_left -= watch->started && watch->client->arguments->count;
    }
    if (watch->last_field != before)
        graph_add(&watch->graph, luma);
    return r < 0 ? bad_reply(r, error) : 0;
}

static int listen_until(sd_bus *bus, uint64_t until) {
    for (;;) {
        int r = sd_bus_process(bus, NULL);
        uint64_t now = clock_now();

        if (r < 0 || (r == 0 && now >= until))
            return r;
        if (r == 0)
            sd_bus_wait(bus, until - now);
    }
}

static int begin(Watch *watch, Error *error) {
    const Client *client = watch->client;
    const Remote *device = client->devices;
    int r;

    if (!watch->for_people && !device->has_detect)
        return error_set(error, BAD_USAGE, "%s is an %s, which does not measure its fields.", device->name,
                         device->chip);
    if (!watch->for_people && device->online && strcmp(device->field_lock, "off") == 0)
        return error_set(error, BAD_USAGE,
                         "%s has poll = false in its configuration, so it has no fields to show.",
                         device->name);

    if (client->arguments->count && require_online(device, error) < 0)
        return CHIP_TROUBLE;

    r = sd_bus_match_signal(client->bus, NULL, BUS_NAME, ROOT_PATH, NULL, "InterfacesAdded", on_added, watch);
    if (r >= 0)
        r = sd_bus_add_match(client->bus, NULL,
                             "sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" BUS_NAME "'",
                             on_new_daemon, watch);
    if (r >= 0 && watch->for_people)
        r = sd_bus_match_signal(client->bus, NULL, BUS_NAME, device->path, PROPERTIES_INTERFACE,
                                "PropertiesChanged", on_change, watch);
    if (r < 0)
        return error_set(error, FAILED, "cannot listen for changes (%s).", strerror(-r));

    if (watch->for_people)
        printf("Watching %s. Stop with Ctrl-C.\n", device->name);
    else if (!client->arguments->json)
        puts("field,time_us,luma");
    if (!device->online)
        fprintf(stderr, "%s: %s\n", device->name, device->problem);
    return 0;
}

int command_watch(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    Watch watch = {.client = &client,
                   .for_people = output_is_terminal() && !arguments->json && !arguments->count};
    int r;

    if (!text_to_unsigned(arguments->count ?: "1", 10, ULONG_MAX, &watch.fields_left))
        return error_set(error, BAD_USAGE, "--count takes a whole number, not \"%.60s\".", arguments->count);
    r = client_fetch_one(&client, arguments, error);
    if (r >= 0)
        r = begin(&watch, error);

    while (r >= 0 && watch.fields_left > 0 && fflush(stdout) == 0) {
        if (watch.started && listen_until(client.bus, clock_now() + POLL_US) < 0)
            return error_set(error, NO_DAEMON, "the connection to D-Bus was lost.");
        if (client.devices->has_detect)
            r = read_fields(&watch, error);
        watch.started = true;
        if (watch.for_people)
            graph_draw(&watch.graph);
    }
    return r;
}
