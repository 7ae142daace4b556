/* SPDX-License-Identifier: MIT */
/* watch follows the input luma and the changes to a device. */
#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "client.h"
#include "clock.h"
#include "graph.h"
#include "json.h"
#include "output.h"
#include "text.h"
#include "variant.h"

#define POLL_US (100 * MSEC)
#define FIELDS_PER_COLUMN 6 /* about one poll */

typedef struct Watch {
    Client *client;
    bool for_people;
    bool started;
    uint64_t last_field;
    unsigned long fields_left;
    Graph graph;
} Watch;

static bool is_worth_a_line(const Property *property) {
    /* The graph shows that one. */
    if (strcmp(property->member, "InputLuma") == 0)
        return false;
    if (property->texts)
        return property->texts[0];
    if (property->text)
        return *property->text;
    return value_is_set(property->value);
}

/* Reads one entry of PropertiesChanged. */
static int print_change(Watch *watch, const char *interface, sd_bus_message *message) {
    _cleanup_(property_done) Property property = {0};
    time_t now = time(NULL);
    char stamp[16];
    int r = sd_bus_message_read(message, "s", &property.member);

    if (r < 0)
        return r;
    r = variant_read(message, &property);
    if (r < 0)
        return r;
    if (!is_worth_a_line(&property))
        return 0;

    strftime(stamp, sizeof(stamp), "%T", localtime(&now));
    graph_erase(&watch->graph);
    print_text(DIM, stamp);
    printf("  %s.%s ", text_after(interface, BUS_NAME ".") ?: interface, property.member);
    print_value(BOLD, &property, TABLE_DIGITS, ", ");
    putchar('\n');
    return 0;
}

static int on_change(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    const char *interface;

    if (sd_bus_message_read(message, "s", &interface) < 0 ||
        sd_bus_message_enter_container(message, 'a', "{sv}") < 0)
        return 0;
    while (sd_bus_message_enter_container(message, 'e', "sv") > 0)
        if (print_change(userdata, interface, message) < 0 || sd_bus_message_exit_container(message) < 0)
            break;
    return 0;
}

/* A device that was started anew counts its fields from 1 again. */
static int on_added(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    Watch *watch = userdata;
    const char *path;

    if (sd_bus_message_read(message, "o", &path) > 0 && strcmp(path, watch->client->device->path) == 0)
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

static void take_field(Watch *watch, uint64_t time, uint8_t luma) {
    /* The first reply is the past, which only the graph shows. */
    if (!watch->started) {
        if (watch->last_field % FIELDS_PER_COLUMN == 0)
            graph_add(&watch->graph, luma);
        return;
    }
    if (!watch->for_people)
        print_field(watch, watch->last_field, time, luma);
    if (watch->client->arguments->count)
        watch->fields_left--;
}

static int read_fields(Watch *watch, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    uint64_t before = watch->last_field, time;
    uint8_t luma = 0;
    int r = client_call(watch->client, DETECT_INTERFACE, "ReadFields", &reply, error, "t", before);

    /* An endless watch sits out a restart or a reload. */
    if ((r == NO_DAEMON || r == NOT_FOUND) && !watch->client->arguments->count)
        return 0;
    if (r < 0)
        return r;
    r = sd_bus_message_enter_container(reply, 'a', "(tty)");
    if (r < 0)
        return bad_reply(r, error);
    while (watch->fields_left > 0) {
        r = sd_bus_message_read(reply, "(tty)", &watch->last_field, &time, &luma);
        if (r < 0)
            return bad_reply(r, error);
        if (r == 0)
            break;
        take_field(watch, time, luma);
    }
    if (watch->last_field != before)
        graph_add(&watch->graph, luma);
    return 0;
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

static int subscribe(Watch *watch) {
    const Client *client = watch->client;
    int r =
        sd_bus_match_signal(client->bus, NULL, BUS_NAME, ROOT_PATH, NULL, "InterfacesAdded", on_added, watch);

    if (r < 0)
        return r;
    r = sd_bus_add_match(client->bus, NULL,
                         "sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" BUS_NAME "'",
                         on_new_daemon, watch);
    if (r < 0)
        return r;
    if (!watch->for_people)
        return 0;
    return sd_bus_match_signal(client->bus, NULL, BUS_NAME, client->device->path, PROPERTIES_INTERFACE,
                               "PropertiesChanged", on_change, watch);
}

static int begin(Watch *watch, Error *error) {
    const Client *client = watch->client;
    const Remote *device = client->device;
    int r;

    if (!watch->for_people && !device->field_lock)
        return error_set(error, BAD_USAGE, "%s is an %s, which does not measure its fields.", device->name,
                         device->chip);
    if (!watch->for_people && device->online && strcmp(device->field_lock, "off") == 0)
        return error_set(error, BAD_USAGE,
                         "%s has poll = false in its configuration, so it has no fields to show.",
                         device->name);

    if (client->arguments->count && require_online(device, error) < 0)
        return CHIP_TROUBLE;

    r = subscribe(watch);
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
    if (r < 0)
        return r;
    r = begin(&watch, error);
    if (r < 0)
        return r;

    while (watch.fields_left > 0 && fflush(stdout) == 0) {
        if (watch.started && listen_until(client.bus, clock_now() + POLL_US) < 0)
            return error_set(error, NO_DAEMON, "the connection to D-Bus was lost.");
        if (client.device->field_lock) {
            r = read_fields(&watch, error);
            if (r < 0)
                return r;
        }
        watch.started = true;
        if (watch.for_people)
            graph_draw(&watch.graph);
    }
    return 0;
}
