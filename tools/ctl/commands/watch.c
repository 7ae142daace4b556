/* SPDX-License-Identifier: MIT */
/* watch follows the input luma and the changes to a device. */
#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "clock.h"
#include "ctl/bus/changes.h"
#include "ctl/keyboard.h"
#include "ctl/print/graph.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"
#include "text.h"

#define POLL_US (100 * MSEC)
#define FIELDS_PER_COLUMN 6 /* about one poll */

typedef struct Watch {
    Client *client;
    bool for_people;
    bool started;
    bool is_offline;
    Error problem;
    uint64_t last_field;
    unsigned long fields_left;
    Graph graph;
} Watch;

static bool is_worth_a_line(const Property *property) {
    /* The graph shows the first, and tell_state() the others. */
    static const char *const shown_otherwise[] = {"InputLuma", "Online", "Problem", PRESENT};

    for (size_t i = 0; i < ELEMENTSOF(shown_otherwise); i++)
        if (strcmp(property->member, shown_otherwise[i]) == 0)
            return false;
    if (property->texts)
        return property->texts[0];
    if (property->text)
        return *property->text;
    return value_is_set(property->value);
}

static void print_change(Watch *watch, const Property *property) {
    const char *interface = property->interface;
    time_t now = time(NULL);
    char stamp[16];

    strftime(stamp, sizeof(stamp), "%T", localtime(&now));
    graph_erase(&watch->graph);
    print_text(DIM, stamp);
    printf("  %s.%s ", text_after(interface, BUS_NAME ".") ?: interface, property->member);
    print_value(BOLD, property, TABLE_DIGITS, ", ");
    putchar('\n');
}

/* The problem is empty while the chip is well. */
static void tell_state(Watch *watch, const char *problem) {
    const char *name = watch->client->device->name;

    if (!*problem && !watch->is_offline)
        return;
    watch->is_offline = *problem;
    error_format(&watch->problem, "%s is offline: %s", name, problem);
    /* A counted watch ends with the problem as its error. */
    if (watch->client->arguments->count)
        return;
    graph_erase(&watch->graph);
    fflush(stdout);
    if (watch->is_offline)
        fprintf(stderr, "%s\n", watch->problem.text);
    else
        fprintf(stderr, "%s is online again.\n", name);
}

static void on_change(const Remote *device, const Property *property, void *userdata) {
    Watch *watch = userdata;

    if (strcmp(property->member, "Problem") == 0 && property->text)
        tell_state(watch, property->text);
    /* A device that is started anew counts its fields from 1 again. */
    if (strcmp(property->member, PRESENT) == 0)
        watch->last_field = 0;
    if (strcmp(property->member, PRESENT) == 0 && !property->value.on)
        tell_state(watch, "procampd has stopped, or a reload is replacing the device.");
    if (watch->for_people && is_worth_a_line(property))
        print_change(watch, property);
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

/* Returns 0 if nobody reads our output any more. */
static int listen_until(Changes *changes, uint64_t until, Error *error) {
    while (clock_now() < until) {
        int r = changes_step(changes, until, error);

        if (r <= 0)
            return r;
    }
    return 1;
}

static int begin(Watch *watch, Error *error) {
    const Client *client = watch->client;
    const Remote *device = client->device;

    if (!watch->for_people && !device->field_lock)
        return error_set(error, BAD_USAGE, "%s is an %s, which does not measure its fields.", device->name,
                         device->chip);
    if (!watch->for_people && device->online && strcmp(device->field_lock, "off") == 0)
        return error_set(error, BAD_USAGE,
                         "%s has poll = false in its configuration, so it has no fields to show.",
                         device->name);

    if (client->arguments->count && require_online(device, error) < 0)
        return CHIP_TROUBLE;

    if (watch->for_people)
        printf("Watching %s. Stop with %s.\n", device->name, keyboard_open() ? "q" : "Ctrl-C");
    else if (!client->arguments->json)
        puts("field,time_us,luma");
    tell_state(watch, device->problem);
    return 0;
}

static int follow(Watch *watch, Changes *changes, Error *error) {
    while (watch->fields_left > 0 && fflush(stdout) == 0 && !keyboard_wants_to_quit()) {
        int r;

        if (watch->started) {
            r = listen_until(changes, clock_now() + POLL_US, error);
            if (r <= 0)
                return r;
        }
        if (watch->client->device->field_lock) {
            r = read_fields(watch, error);
            if (r < 0)
                return r;
        }
        if (watch->is_offline && watch->client->arguments->count && watch->fields_left > 0)
            return error_set(error, CHIP_TROUBLE, "%s", watch->problem.text);
        watch->started = true;
        if (watch->for_people && !watch->is_offline)
            graph_draw(&watch->graph);
    }
    return 0;
}

int command_watch(const Arguments *arguments, Error *error) {
    _cleanup_client_ Client client = {0};
    Watch watch = {.client = &client,
                   .for_people = output_is_terminal() && !arguments->json && !arguments->count};
    _cleanup_(changes_done) Changes changes = {on_change, &watch};
    int r;

    if (!text_to_unsigned(arguments->count ?: "1", 10, ULONG_MAX, &watch.fields_left))
        return error_set(error, BAD_USAGE, "--count takes a whole number, not \"%.60s\".", arguments->count);
    r = changes_open(&changes, arguments, error);
    if (r < 0)
        return r;
    /* The same connection, so that --host logs in once. This client's view of the device outlasts a restart.
     */
    client.bus = sd_bus_ref(changes.client.bus);
    r = client_fetch_one(&client, arguments, error);
    if (r < 0)
        return r;
    r = changes_follow_only(&changes, client.device, error);
    if (r < 0)
        return r;
    r = begin(&watch, error);
    if (r < 0)
        return r;
    return follow(&watch, &changes, error);
}
