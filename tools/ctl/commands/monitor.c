/* SPDX-License-Identifier: MIT */
/* monitor prints each change of a property, and can wait for one value. */
#include <limits.h>
#include <string.h>

#include "clock.h"
#include "ctl/bus/changes.h"
#include "ctl/goal.h"
#include "ctl/parse.h"
#include "ctl/print/json.h"
#include "ctl/print/output.h"
#include "text.h"

#define VALUE_DIGITS 10

/* What --until waits for. */
typedef struct Goal {
    char *name;
    const char *text;
    bool is_met;
} Goal;

typedef struct Monitor {
    const Arguments *arguments;
    char **names; /* one for each word, as the daemon spells it */
    Goal goal;
    unsigned long lines_left;
    bool prints, is_done;
} Monitor;

static void monitor_done(Monitor *monitor) {
    for (size_t i = 0; monitor->names && i < monitor->arguments->n_words; i++)
        free(monitor->names[i]);
    free(monitor->names);
    free(monitor->goal.name);
}

static void print_json(const Remote *device, const Property *property, struct timespec now) {
    json_open(NULL, '{');
    json_number("time", (double)now.tv_sec + floor((double)now.tv_nsec / 1e6) / 1e3);
    json_string("device", device->name);
    json_string("name", property->spec.name);
    json_property("value", property);
    json_close('}');
}

static void print_line(const Remote *device, const Property *property, struct timespec now) {
    char stamp[32];

    strftime(stamp, sizeof(stamp), "%FT%T", localtime(&now.tv_sec));
    print_text(DIM, stamp);
    printf(" %s %s ", device->name, property->spec.name);
    if (property->text || property->texts || value_is_set(property->value))
        print_value(BOLD, property, VALUE_DIGITS, ", ");
    else
        fputs("changed", stdout);
    putchar('\n');
}

static bool is_goal_property(const Goal *goal, const Property *property) {
    return goal->name && strcmp(goal->name, property->spec.name) == 0;
}

static bool meets_goal(const Goal *goal, const Remote *device, const Property *property) {
    Error ignored;

    return is_goal_property(goal, property) && goal_is_met(device, property, goal->text, &ignored) > 0;
}

static bool is_shown(const Monitor *monitor, const Property *property) {
    for (size_t i = 0; i < monitor->arguments->n_words; i++)
        if (strcmp(monitor->names[i], property->spec.name) == 0)
            return true;
    if (monitor->goal.name)
        return is_goal_property(&monitor->goal, property);
    return monitor->arguments->n_words == 0;
}

static void on_change(const Remote *device, const Property *property, void *userdata) {
    Monitor *monitor = userdata;
    struct timespec now;

    if (monitor->is_done || !is_shown(monitor, property))
        return;
    monitor->goal.is_met = meets_goal(&monitor->goal, device, property);
    monitor->is_done = monitor->goal.is_met;
    if (!monitor->prints && !monitor->is_done)
        return;
    if (monitor->arguments->count && --monitor->lines_left == 0)
        monitor->is_done = true;
    if (monitor->arguments->quiet)
        return;

    clock_gettime(CLOCK_REALTIME, &now);
    if (monitor->arguments->json)
        print_json(device, property, now);
    else
        print_line(device, property, now);
}

/* On any of the devices that are followed. */
static int find_property(const Changes *changes, const char *typed, Property **ret_property, Error *error) {
    error_format(error, "no device is configured, so none has \"%.60s\".", typed);
    FOREACH_LISTED(device, &changes->client.all)
        if (changes_follow(changes, device) &&
            properties_find(&device->properties, typed, property_is_any, ret_property, error) == 0)
            return 0;
    return BAD_USAGE;
}

static int read_names(Monitor *monitor, const Changes *changes, Error *error) {
    const Arguments *arguments = monitor->arguments;

    monitor->names = calloc(arguments->n_words + 1, sizeof(*monitor->names));
    if (!monitor->names)
        return error_no_memory(error);
    for (size_t i = 0; i < arguments->n_words; i++) {
        Property *property;
        int r = find_property(changes, arguments->words[i], &property, error);

        if (r < 0)
            return r;
        monitor->names[i] = strdup(property->spec.name);
        if (!monitor->names[i])
            return error_no_memory(error);
    }
    return 0;
}

/* It is enough that one of the devices can have the value. */
static int check_goal(const Goal *goal, const Changes *changes, Error *error) {
    FOREACH_LISTED(device, &changes->client.all) {
        const Property *property = properties_get(&device->properties, goal->name);

        if (!property || !changes_follow(changes, device))
            continue;
        if (goal_is_met(device, property, goal->text, error) >= 0)
            return 0;
    }
    return BAD_USAGE;
}

static int read_goal(Goal *goal, const char *typed, const Changes *changes, Error *error) {
    _cleanup_free_ char *name = NULL;
    Property *property;
    int r;

    if (!typed)
        return 0;
    if (!strchr(typed, '='))
        return error_set(error, BAD_USAGE, "--until takes NAME=VALUE, as in locked=false.");
    goal->text = strchr(typed, '=') + 1;
    name = strndup(typed, strcspn(typed, "="));
    if (!name)
        return error_no_memory(error);
    r = find_property(changes, name, &property, error);
    if (r < 0)
        return r;
    goal->name = strdup(property->spec.name);
    if (!goal->name)
        return error_no_memory(error);
    return check_goal(goal, changes, error);
}

static int follow(Monitor *monitor, Changes *changes, uint32_t timeout_ms, Error *error) {
    const Arguments *arguments = monitor->arguments;
    uint64_t deadline = UINT64_MAX;

    if (arguments->timeout)
        deadline = clock_now() + timeout_ms * MSEC;
    monitor->prints = arguments->initial;
    changes_tell_all(changes);
    monitor->prints = true;

    while (!monitor->is_done && fflush(stdout) == 0) {
        int r;

        if (clock_now() >= deadline && (arguments->until || arguments->count))
            return error_set(error, FAILED, "gave up after %g s.", timeout_ms / 1000.0);
        if (clock_now() >= deadline)
            return 0;
        r = changes_step(changes, deadline, error);
        if (r == 0 && arguments->until)
            return error_set(error, FAILED, "the output was closed before %s.", arguments->until);
        if (r <= 0)
            return r;
    }
    if (monitor->is_done && arguments->until && !monitor->goal.is_met)
        return error_set(error, FAILED, "gave up, because --count ran out before %s.", arguments->until);
    return 0;
}

int command_monitor(const Arguments *arguments, Error *error) {
    _cleanup_(monitor_done) Monitor monitor = {.arguments = arguments};
    _cleanup_(changes_done) Changes changes = {on_change, &monitor};
    uint32_t timeout_ms;
    int r = parse_duration("--timeout", arguments->timeout ?: "0", TIMEOUT_MAX_MS, &timeout_ms, error);

    if (r < 0)
        return r;
    if (!text_to_unsigned(arguments->count ?: "1", 10, ULONG_MAX, &monitor.lines_left))
        return error_set(error, BAD_USAGE, "--count takes a whole number, not \"%.60s\".", arguments->count);
    monitor.is_done = monitor.lines_left == 0;
    r = changes_open(&changes, arguments, error);
    if (r < 0)
        return r;
    r = read_names(&monitor, &changes, error);
    if (r < 0)
        return r;
    r = read_goal(&monitor.goal, arguments->until, &changes, error);
    if (r < 0)
        return r;
    return follow(&monitor, &changes, timeout_ms, error);
}
