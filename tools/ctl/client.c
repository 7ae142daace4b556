/* SPDX-License-Identifier: MIT */
#include "client.h"

#include <string.h>

#include "names.h"
#include "text.h"

static int no_daemon(const Arguments *arguments, const char *detail, Error *error) {
    if (arguments->user)
        return error_set(error, NO_DAEMON,
                         "cannot reach procampd on the session bus (%s). Start it with --user; "
                         "without a chip: procampd --user --simulate adv7393",
                         detail);
    if (arguments->host)
        return error_set(error, NO_DAEMON,
                         "cannot reach procampd on %s (%s). Check that ssh gets there, and that it "
                         "has systemd-stdio-bridge and procampd.",
                         arguments->host, detail);
    return error_set(error, NO_DAEMON,
                     "cannot reach procampd (%s). Start it with: systemctl start procampd. If it "
                     "runs on the session bus, give --user.",
                     detail);
}

static int explain(const Client *client, int r, const sd_bus_error *failure, Error *error) {
    const char *message = failure->message ?: strerror(-r);

    if (sd_bus_error_has_name(failure, SD_BUS_ERROR_ACCESS_DENIED))
        return error_set(error, NO_PERMISSION,
                         "only root and the group procamp may change things. Use sudo, or join "
                         "the group with: sudo usermod -aG procamp $USER, and log in again.");
    if (sd_bus_error_has_names(failure, ERROR_OFFLINE, ERROR_IO))
        return error_set(error, CHIP_TROUBLE, "%s", message);
    if (sd_bus_error_has_names(failure, ERROR_NO_SUCH_PRESET, SD_BUS_ERROR_UNKNOWN_OBJECT))
        return error_set(error, NOT_FOUND, "%s", message);
    if (sd_bus_error_has_names(failure, SD_BUS_ERROR_INVALID_ARGS, SD_BUS_ERROR_NOT_SUPPORTED))
        return error_set(error, BAD_USAGE, "%s", message);
    if (sd_bus_error_has_names(failure, SD_BUS_ERROR_SERVICE_UNKNOWN, SD_BUS_ERROR_NAME_HAS_NO_OWNER))
        return no_daemon(client->arguments, "it is not running", error);
    /* The first call can fail in many ways while the bus tries to start the daemon. */
    if (!client->description ||
        sd_bus_error_has_names(failure, SD_BUS_ERROR_NO_REPLY, SD_BUS_ERROR_DISCONNECTED))
        return no_daemon(client->arguments, message, error);
    return error_set(error, FAILED, "%s", message);
}

int bad_reply(int r, Error *error) {
    return error_set(error, FAILED, "cannot read the daemon's reply (%s).", strerror(-r));
}

static int connect_bus(Client *client, Error *error) {
    const Arguments *arguments = client->arguments;
    int r;

    if (client->bus && sd_bus_is_open(client->bus) > 0)
        return 0;
    client->bus = sd_bus_close_unref(client->bus);
    r = arguments->host   ? sd_bus_open_system_remote(&client->bus, arguments->host)
        : arguments->user ? sd_bus_open_user(&client->bus)
                          : sd_bus_open_system(&client->bus);
    return r < 0 ? no_daemon(arguments,
                             r == -ENOMEDIUM || r == -ENOENT ? "there is no such bus" : strerror(-r), error)
                 : 0;
}

static void list_names(const Client *client, char *names, size_t size) {
    for (size_t i = 0; i < client->n_devices; i++)
        text_append(names, size, ", ", "%s", client->devices[i].name);
}

static int choose_device(Client *client, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    char names[400] = "";

    for (size_t i = 0; i < client->n_devices; i++) {
        if (strcmp(client->devices[i].name, name) == 0) {
            client->devices += i;
            client->n_devices = 1;
            return 0;
        }
        suggestion_offer(&suggestion, client->devices[i].name);
    }
    if (suggestion.best)
        return error_set(error, NOT_FOUND, "no device \"%.60s\". Did you mean \"%s\"?", name,
                         suggestion.best);
    list_names(client, names, sizeof(names));
    return error_set(error, NOT_FOUND, "no device \"%.60s\". There are: %s.", name,
                     names[0] ? names : "none");
}

static void forget(Client *client) {
    free(TAKE(client->all));
    client->description = sd_bus_message_unref(client->description);
    client->n_devices = 0;
}

/* `r` is the result of building the call. Only the first call may start the daemon. */
static int send_call(Client *client, int r, sd_bus_message *call, sd_bus_message **ret_reply, Error *error) {
    _cleanup_(sd_bus_error_free) sd_bus_error failure = SD_BUS_ERROR_NULL;

    if (r >= 0)
        r = sd_bus_message_set_auto_start(call, !client->description && !client->arguments->no_start);
    if (r >= 0)
        r = sd_bus_call(client->bus, call, client->timeout_us, &failure, ret_reply);
    return r < 0 ? explain(client, r, &failure, error) : 0;
}

int client_fetch(Client *client, const Arguments *arguments, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r;

    forget(client);
    client->arguments = arguments;
    r = connect_bus(client, error);
    if (r < 0)
        return r;
    r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, ROOT_PATH,
                                       "org.freedesktop.DBus.ObjectManager", "GetManagedObjects");
    r = send_call(client, r, call, &client->description, error);
    if (r < 0)
        return r;
    r = remotes_read(client->description, &client->all, &client->n_devices);
    if (r < 0)
        return bad_reply(r, error);
    client->devices = client->all;
    return arguments->device ? choose_device(client, arguments->device, error) : 0;
}

int client_require_devices(const Client *client, Error *error) {
    if (client->n_devices == 0)
        return error_set(error, NOT_FOUND,
                         "no device is configured. Add one to " CONFIG_FILE
                         ", and run: systemctl reload procampd");
    return 0;
}

int client_fetch_one(Client *client, const Arguments *arguments, Error *error) {
    char names[400] = "";
    int r = client_fetch(client, arguments, error);

    if (r < 0 || client->n_devices <= 1)
        return r < 0 ? r : client_require_devices(client, error);
    list_names(client, names, sizeof(names));
    return error_set(error, BAD_USAGE, "there are several devices. Choose one with --device: %s.", names);
}

int require_online(const Remote *device, Error *error) {
    return device->online ? 0 : error_set(error, CHIP_TROUBLE, "%s: %s", device->name, device->problem);
}

void client_done(Client *client) {
    forget(client);
    sd_bus_flush_close_unref(client->bus);
}

int client_call(Client *client, const char *interface, const char *method, sd_bus_message **ret_reply,
                Error *error, const char *types, ...) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, client->devices->path, interface,
                                           method);
    va_list args;

    va_start(args, types);
    if (r >= 0)
        r = sd_bus_message_appendv(call, types, args);
    va_end(args);
    return send_call(client, r, call, ret_reply, error);
}

int client_apply(Client *client, const Controls *controls, uint32_t fade_ms, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, client->devices->path,
                                           PICTURE_INTERFACE, "Apply");

    if (r >= 0)
        r = sd_bus_message_open_container(call, 'a', "{sd}");
    FOREACH_LISTED(control, controls)
        if (r >= 0 && control->chosen)
            r = sd_bus_message_append(call, "{sd}", control->name, control->value);
    if (r >= 0)
        r = sd_bus_message_close_container(call);
    if (r >= 0)
        r = sd_bus_message_append(call, "u", fade_ms);
    return send_call(client, r, call, NULL, error);
}

int fade_parse(const Arguments *arguments, uint32_t *ret_ms, Error *error) {
    return duration_parse("--fade", arguments->fade ?: "0", FADE_MS_MAX, ret_ms, error);
}
