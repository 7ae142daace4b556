/* SPDX-License-Identifier: MIT */
#include "client.h"

#include <string.h>

#include "model/setting.h"
#include "names.h"
#include "text.h"
#include "variant.h"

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
    if (sd_bus_error_has_names(failure, SD_BUS_ERROR_INVALID_ARGS, SD_BUS_ERROR_NOT_SUPPORTED,
                               ERROR_BAD_CONFIGURATION))
        return error_set(error, BAD_USAGE, "%s", message);
    if (sd_bus_error_has_names(failure, SD_BUS_ERROR_SERVICE_UNKNOWN, SD_BUS_ERROR_NAME_HAS_NO_OWNER))
        return no_daemon(client->arguments, "it is not running", error);
    if (client->description && sd_bus_error_has_name(failure, SD_BUS_ERROR_UNKNOWN_METHOD))
        return error_set(error, FAILED,
                         "procampd is older than this procampctl. Upgrade and restart it. (%s)", message);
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
    if (arguments->host)
        r = sd_bus_open_system_remote(&client->bus, arguments->host);
    else if (arguments->user)
        r = sd_bus_open_user(&client->bus);
    else
        r = sd_bus_open_system(&client->bus);
    if (r == -ENOMEDIUM || r == -ENOENT)
        return no_daemon(arguments, "there is no such bus", error);
    if (r < 0)
        return no_daemon(arguments, strerror(-r), error);
    return 0;
}

static void list_names(const Client *client, char *names, size_t size) {
    FOREACH_LISTED(device, &client->all)
        text_append(names, size, ", ", "%s", device->name);
}

/* The exact name, or else the only one that differs from it in letter case. */
static Remote *find_device(const Client *client, const char *name) {
    Remote *similar = NULL;
    size_t n_similar = 0;

    FOREACH_LISTED(device, &client->all) {
        if (strcmp(device->name, name) == 0)
            return device;
        if (strcasecmp(device->name, name) == 0) {
            similar = device;
            n_similar++;
        }
    }
    return n_similar == 1 ? similar : NULL;
}

static int select_device(Client *client, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    Remote *found = find_device(client, name);
    char names[400] = "";

    if (found) {
        client->selected = (Remotes){found, 1};
        return 0;
    }
    FOREACH_LISTED(device, &client->all)
        suggestion_offer(&suggestion, device->name);
    if (suggestion.best)
        return error_set(error, NOT_FOUND, "no device \"%.60s\". Did you mean \"%s\"?", name,
                         suggestion.best);
    list_names(client, names, sizeof(names));
    return error_set(error, NOT_FOUND, "no device \"%.60s\". There are: %s.", name,
                     names[0] ? names : "none");
}

static void forget_devices(Client *client) {
    remotes_done(&client->all);
    client->selected = (Remotes){0};
    client->device = NULL;
    client->description = sd_bus_message_unref(client->description);
}

static int cannot_build_call(const Client *client, int r, Error *error) {
    return explain(client, r, &SD_BUS_ERROR_NULL, error);
}

/* Only the first call may start the daemon. */
static int send_call(Client *client, sd_bus_message *call, sd_bus_message **ret_reply, Error *error) {
    _cleanup_(sd_bus_error_free) sd_bus_error failure = SD_BUS_ERROR_NULL;
    int r = sd_bus_message_set_auto_start(call, !client->description && !client->arguments->no_start);

    if (r < 0)
        return cannot_build_call(client, r, error);
    r = sd_bus_call(client->bus, call, client->timeout_us, &failure, ret_reply);
    if (r < 0)
        return explain(client, r, &failure, error);
    return 0;
}

int client_fetch(Client *client, const Arguments *arguments, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r;

    forget_devices(client);
    client->arguments = arguments;
    r = connect_bus(client, error);
    if (r < 0)
        return r;
    r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, ROOT_PATH,
                                       "org.freedesktop.DBus.ObjectManager", "GetManagedObjects");
    if (r < 0)
        return cannot_build_call(client, r, error);
    r = send_call(client, call, &client->description, error);
    if (r < 0)
        return r;
    r = remotes_read(client->description, &client->all);
    if (r < 0)
        return bad_reply(r, error);

    if (arguments->device)
        return select_device(client, arguments->device, error);
    client->selected = client->all;
    return 0;
}

int client_require_devices(const Client *client, Error *error) {
    if (client->selected.n == 0)
        return error_set(error, NOT_FOUND,
                         "no device is configured. Add one to " CONFIG_FILE ", and run: procampctl reload");
    return 0;
}

static int require_one(Client *client, Error *error) {
    char names[400] = "";

    if (client->selected.n > 1) {
        list_names(client, names, sizeof(names));
        return error_set(error, BAD_USAGE, "there are several devices. Choose one with --device: %s.", names);
    }
    client->device = client->selected.list;
    return client_require_devices(client, error);
}

int client_fetch_one(Client *client, const Arguments *arguments, Error *error) {
    int r = client_fetch(client, arguments, error);

    if (r < 0)
        return r;
    return require_one(client, error);
}

int client_require_settings(const Client *client, Error *error) {
    FOREACH_LISTED(device, &client->selected)
        if (!device->has_settings)
            return error_set(error, FAILED,
                             "procampd on %s is older than this procampctl, and does not list its settings. "
                             "Upgrade and restart it, or use the procampctl that came with it.",
                             client->arguments->host ?: "this machine");
    return 0;
}

int client_fetch_settings(Client *client, const Arguments *arguments, Error *error) {
    int r = client_fetch_one(client, arguments, error);

    if (r < 0)
        return r;
    return client_require_settings(client, error);
}

static bool is_property(const Client *client, const char *word) {
    Property *property;
    Error ignored;

    FOREACH_LISTED(device, &client->all)
        if (properties_find(&device->properties, word, property_is_none, &property, &ignored) == 0)
            return true;
    return setting_find(word) >= 0;
}

/* A property wins over a device of the same name, so that naming a device never changes what a script does.
 */
static int take_device_word(Client *client, Error *error) {
    Arguments *rest = &client->rest;
    Remote *named;

    if (rest->n_words == 0 || is_property(client, rest->words[0]))
        return 0;
    named = find_device(client, rest->words[0]);
    if (!named)
        return 0;
    if (rest->device && named != client->selected.list)
        return error_set(error, BAD_USAGE,
                         "the device is given twice, as \"%s\" and as \"%s\". Give only one.", rest->device,
                         named->name);
    client->selected = (Remotes){named, 1};
    rest->words++;
    rest->n_words--;
    return 0;
}

int client_fetch_named(Client *client, const Arguments *arguments, Error *error) {
    int r;

    client->rest = *arguments;
    r = client_fetch(client, &client->rest, error);
    if (r < 0)
        return r;
    r = take_device_word(client, error);
    if (r < 0)
        return r;
    r = require_one(client, error);
    if (r < 0)
        return r;
    return client_require_settings(client, error);
}

int client_fetch_with(Client *client, const Arguments *arguments, const char *setting, Error *error) {
    char names[400] = "";
    size_t n = 0;
    int r = client_fetch(client, arguments, error);

    if (r < 0)
        return r;
    r = client_require_devices(client, error);
    if (r < 0)
        return r;
    r = client_require_settings(client, error);
    if (r < 0)
        return r;
    FOREACH_LISTED(device, &client->selected)
        if (properties_get(&device->properties, setting)) {
            text_append(names, sizeof(names), ", ", "%s", device->name);
            client->device = device;
            n++;
        }
    if (n > 1)
        return error_set(error, BAD_USAGE, "several devices have %s. Choose one with --device: %s.", setting,
                         names);
    return 0;
}

int require_online(const Remote *device, Error *error) {
    if (!device->online)
        return error_set(error, CHIP_TROUBLE, "%s: %s", device->name, device->problem);
    return 0;
}

void client_done(Client *client) {
    forget_devices(client);
    sd_bus_flush_close_unref(client->bus);
}

int client_call(Client *client, const char *interface, const char *method, sd_bus_message **ret_reply,
                Error *error, const char *types, ...) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r =
        sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, client->device->path, interface, method);
    va_list args;

    if (r < 0)
        return cannot_build_call(client, r, error);
    va_start(args, types);
    r = sd_bus_message_appendv(call, types, args);
    va_end(args);
    if (r < 0)
        return cannot_build_call(client, r, error);
    return send_call(client, call, ret_reply, error);
}

int client_call_manager(Client *client, const char *method, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r =
        sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, ROOT_PATH, MANAGER_INTERFACE, method);

    if (r < 0)
        return cannot_build_call(client, r, error);
    return send_call(client, call, NULL, error);
}

static int append_chosen(sd_bus_message *call, const Properties *properties) {
    int r = sd_bus_message_open_container(call, 'a', "{sv}");

    if (r < 0)
        return r;
    FOREACH_LISTED(setting, properties) {
        if (!setting->chosen)
            continue;
        r = variant_append_entry(call, setting->spec.name, setting->value);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(call);
}

int client_apply_chosen(Client *client, uint32_t fade_ms, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, client->device->path,
                                           DEVICE_INTERFACE, "Apply");

    if (r < 0)
        return cannot_build_call(client, r, error);
    r = append_chosen(call, &client->device->properties);
    if (r < 0)
        return cannot_build_call(client, r, error);
    r = sd_bus_message_append(call, "u", fade_ms);
    if (r < 0)
        return cannot_build_call(client, r, error);
    return send_call(client, call, NULL, error);
}

static int append_amounts(sd_bus_message *call, const Properties *properties) {
    int r = sd_bus_message_open_container(call, 'a', "{sd}");

    if (r < 0)
        return r;
    FOREACH_LISTED(control, properties) {
        if (!control->chosen)
            continue;
        r = sd_bus_message_append(call, "{sd}", control->spec.name, control->amount);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(call);
}

int client_adjust_chosen(Client *client, uint32_t fade_ms, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    _cleanup_message_ sd_bus_message *reply = NULL;
    int r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, client->device->path,
                                           DEVICE_INTERFACE, "Adjust");

    if (r < 0)
        return cannot_build_call(client, r, error);
    r = append_amounts(call, &client->device->properties);
    if (r < 0)
        return cannot_build_call(client, r, error);
    r = sd_bus_message_append(call, "u", fade_ms);
    if (r < 0)
        return cannot_build_call(client, r, error);
    r = send_call(client, call, &reply, error);
    if (r < 0)
        return r;
    r = remote_read_sums(reply, client->device);
    if (r < 0)
        return bad_reply(r, error);
    return 0;
}

static int append_keys(sd_bus_message *call, const Properties *properties) {
    int r = sd_bus_message_open_container(call, 'a', "s");

    if (r < 0)
        return r;
    FOREACH_LISTED(setting, properties) {
        if (!setting->chosen)
            continue;
        r = sd_bus_message_append(call, "s", setting->spec.name);
        if (r < 0)
            return r;
    }
    return sd_bus_message_close_container(call);
}

int client_unset_chosen(Client *client, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, client->device->path,
                                           DEVICE_INTERFACE, "Unset");

    if (r < 0)
        return cannot_build_call(client, r, error);
    r = append_keys(call, &client->device->properties);
    if (r < 0)
        return cannot_build_call(client, r, error);
    return send_call(client, call, NULL, error);
}

int client_read_preset(Client *client, const char *name, Error *error) {
    _cleanup_message_ sd_bus_message *reply = NULL;
    int r = client_call(client, PRESETS_INTERFACE, "Read", &reply, error, "s", name);

    if (r < 0)
        return r;
    r = remote_read_preset(reply, client->device);
    if (r < 0)
        return bad_reply(r, error);
    return 0;
}

int client_write_preset(Client *client, const char *name, Error *error) {
    _cleanup_message_ sd_bus_message *call = NULL;
    int r = sd_bus_message_new_method_call(client->bus, &call, BUS_NAME, client->device->path,
                                           PRESETS_INTERFACE, "Write");

    if (r < 0)
        return cannot_build_call(client, r, error);
    r = sd_bus_message_append(call, "s", name);
    if (r < 0)
        return cannot_build_call(client, r, error);
    r = append_chosen(call, &client->device->properties);
    if (r < 0)
        return cannot_build_call(client, r, error);
    return send_call(client, call, NULL, error);
}
