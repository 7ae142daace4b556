/* SPDX-License-Identifier: MIT */
#include "changes.h"

#include <poll.h>
#include <string.h>

#include "clock.h"
#include "variant.h"

#define WAIT_MAX_US (60 * SEC)

static Remote *find_present(const Remotes *remotes, const char *path) {
    FOREACH_LISTED(device, remotes)
        if (strcmp(device->path, path) == 0 && remote_value(device, PRESENT).on)
            return device;
    return NULL;
}

int changes_follow_only(Changes *changes, const Remote *device, Error *error) {
    free(changes->only);
    changes->only = strdup(device->name);
    if (!changes->only)
        return error_no_memory(error);
    return 0;
}

bool changes_follow(const Changes *changes, const Remote *device) {
    return !changes->only || strcmp(changes->only, device->name) == 0;
}

static void tell(const Changes *changes, const Remote *device, const Property *property) {
    if (changes_follow(changes, device))
        changes->handler(device, property, changes->userdata);
}

static void tell_properties(const Changes *changes, const Remote *device) {
    FOREACH_LISTED(property, &device->properties)
        tell(changes, device, property);
}

void changes_tell_all(const Changes *changes) {
    FOREACH_LISTED(device, &changes->client.all)
        tell_properties(changes, device);
}

static void mark_gone(const Changes *changes, const Remote *device) {
    Property *present = properties_get(&device->properties, PRESENT);

    if (!present || !present->value.on)
        return;
    present->value.on = false;
    tell(changes, device, present);
}

static int fetch(Changes *changes, Error *error) {
    int r = client_fetch(&changes->client, &changes->arguments, error);

    if (r < 0)
        return r;
    FOREACH_LISTED(device, &changes->client.all) {
        Property *present = properties_add(&device->properties, PRESENT);

        if (!present)
            return error_no_memory(error);
        present->value = value_of_switch(true);
    }
    return 0;
}

/* A device that is new may have any values, so all of them count as changes. */
static void fetch_again(Changes *changes) {
    /* The strings in `before` point into this reply, so it must outlive the next fetch. */
    __attribute__((unused)) _cleanup_message_ sd_bus_message *old_reply = TAKE(changes->client.description);
    _cleanup_(remotes_done) Remotes before = changes->client.all;
    Error ignored;

    /* A failure leaves no devices, which is the truth if the daemon has just gone. */
    changes->client.all = (Remotes){0};
    fetch(changes, &ignored);
    FOREACH_LISTED(device, &before)
        if (!find_present(&changes->client.all, device->path))
            mark_gone(changes, device);
    FOREACH_LISTED(device, &changes->client.all)
        if (!find_present(&before, device->path))
            tell_properties(changes, device);
}

/* The ranges depend on the standard, whose signal comes before that of the controls. */
static void follow_standard(Remote *device, const char *standard) {
    Error ignored;

    snprintf(device->standard, sizeof(device->standard), "%s", standard);
    properties_follow_chosen_standard(&device->properties, standard, &ignored);
}

static int read_change(const Changes *changes, Remote *device, const char *interface,
                       sd_bus_message *message) {
    _cleanup_(property_done) Property changed = {.interface = interface};
    int r = sd_bus_message_read(message, "s", &changed.member);

    if (r < 0)
        return r;
    changed.spec.name = changed.member;
    FOREACH_LISTED(known, &device->properties)
        if (strcmp(known->interface, interface) == 0 && strcmp(known->member, changed.member) == 0) {
            changed.spec = known->spec;
            changed.is_setting = known->is_setting;
            changed.default_value = known->default_value;
        }
    r = variant_read(message, &changed);
    if (r < 0)
        return r;
    if (changed.text && strcmp(changed.member, "Standard") == 0)
        follow_standard(device, changed.text);
    tell(changes, device, &changed);
    return sd_bus_message_exit_container(message);
}

static void read_changes(const Changes *changes, sd_bus_message *message) {
    Remote *device = find_present(&changes->client.all, sd_bus_message_get_path(message));
    const char *interface;

    if (!device || sd_bus_message_read(message, "s", &interface) < 0 ||
        sd_bus_message_enter_container(message, 'a', "{sv}") < 0)
        return;
    while (sd_bus_message_enter_container(message, 'e', "sv") > 0)
        if (read_change(changes, device, interface, message) < 0)
            return;
}

static void read_removal(const Changes *changes, sd_bus_message *message) {
    const char *path;

    if (sd_bus_message_read(message, "o", &path) <= 0)
        return;
    FOREACH_LISTED(device, &changes->client.all)
        if (strcmp(device->path, path) == 0)
            mark_gone(changes, device);
}

static int on_signal(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    if (sd_bus_message_is_signal(message, PROPERTIES_INTERFACE, "PropertiesChanged"))
        read_changes(userdata, message);
    else if (sd_bus_message_is_signal(message, NULL, "InterfacesRemoved"))
        read_removal(userdata, message);
    else if (sd_bus_message_is_signal(message, NULL, "InterfacesAdded"))
        fetch_again(userdata);
    return 0;
}

static int on_owner_changed(sd_bus_message *message, void *userdata, sd_bus_error *error) {
    Changes *changes = userdata;
    const char *name, *old_owner, *new_owner;

    if (sd_bus_message_read(message, "sss", &name, &old_owner, &new_owner) <= 0)
        return 0;
    FOREACH_LISTED(device, &changes->client.all)
        mark_gone(changes, device);
    if (*new_owner)
        fetch_again(changes);
    return 0;
}

static int subscribe(Changes *changes) {
    int r = sd_bus_match_signal(changes->client.bus, NULL, BUS_NAME, NULL, NULL, NULL, on_signal, changes);

    if (r < 0)
        return r;
    return sd_bus_add_match(changes->client.bus, NULL,
                            "sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" BUS_NAME "'",
                            on_owner_changed, changes);
}

int changes_open(Changes *changes, const Arguments *arguments, Error *error) {
    int r = client_fetch(&changes->client, arguments, error);

    if (r < 0)
        return r;
    if (arguments->device) {
        r = changes_follow_only(changes, changes->client.selected.list, error);
        if (r < 0)
            return r;
    }
    r = subscribe(changes);
    if (r < 0)
        return error_set(error, FAILED, "cannot listen for changes (%s).", strerror(-r));

    /* Fetching after subscribing leaves no gap. From here on, a stopped daemon is left stopped. */
    changes->arguments = *arguments;
    changes->arguments.device = NULL;
    changes->arguments.no_start = "";
    return fetch(changes, error);
}

void changes_done(Changes *changes) {
    client_done(&changes->client);
    free(changes->only);
}

int changes_step(Changes *changes, uint64_t deadline, Error *error) {
    sd_bus *bus = changes->client.bus;
    int r = sd_bus_process(bus, NULL);
    uint64_t now = clock_now(), wait = MIN(deadline - MIN(now, deadline), WAIT_MAX_US);
    struct pollfd fds[] = {{sd_bus_get_fd(bus), (short)sd_bus_get_events(bus)}, {STDOUT_FILENO}};

    if (r < 0)
        return error_set(error, NO_DAEMON, "the connection to D-Bus was lost.");
    if (r > 0)
        return 1;
    poll(fds, ELEMENTSOF(fds), (int)((wait + MSEC - 1) / MSEC));
    return fds[1].revents == 0;
}
