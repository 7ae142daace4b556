/* SPDX-License-Identifier: MIT */
#include "manager.h"

#include <errno.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "clock.h"
#include "config/conflicts.h"
#include "dbus/device-object.h"
#include "log.h"

/* How long a stuck bus or a slow script may hold up readiness, the answer to Reload(), or the exit. */
#define SETTLE_MAX_US (2 * SEC)

struct Running {
    TAILQ_ENTRY(Running) next;
    Manager *manager;
    Device *device;
    DeviceObject *object; /* NULL once the device is stopping */
};

static void notify_status(const Manager *manager) {
    unsigned n_online = 0;
    const Running *running;

    TAILQ_FOREACH(running, &manager->devices, next)
        n_online += running->device->status.online && !running->device->stopping;
    sd_notifyf(false, "STATUS=%u of %zu devices online", n_online, manager->config.n_devices);
}

static bool record_has_unused_values(const Manager *manager, const Record *record, Error *ret_warning) {
    const Config *config = &manager->config;
    const DeviceConfig *device = NULL;

    for (size_t i = 0; i < config->n_devices; i++)
        if (strcmp(config->devices[i]->name, record->name) == 0)
            device = config->devices[i];
    if (record_is_empty(record))
        return false;
    if (device && record == records_find_for(store_records(manager->store), device->name, device->chip))
        return record_has_misfits(record, ret_warning);
    if (device)
        error_format(
            ret_warning,
            "%s: the saved settings are for an %.40s, not an %s. They are kept, but not applied. Correct "
            "the chip, or stop procampd and delete their entry in state.cfg.",
            device->name, record->chip, procamp_chip_name(device->chip));
    else
        error_format(
            ret_warning,
            "settings are saved for \"%.60s\" (%.40s), but no device has that name. They are kept. Give "
            "a device that name, or stop procampd and rename or delete their entry in state.cfg.",
            record->name, record->chip);
    return true;
}

static bool device_is_missing(const Manager *manager, size_t index, Error *ret_warning) {
    const DeviceConfig *config = manager->config.devices[index];
    const Running *running;

    if (manager->start_results[index] < 0) {
        error_format(ret_warning, "%s: cannot start (%s). Reload to try again.", config->name,
                     strerror(-manager->start_results[index]));
        return true;
    }
    TAILQ_FOREACH(running, &manager->devices, next)
        if (!manager->settling && running->device->stopping &&
            device_configs_collide(running->device->config, config)) {
            error_format(ret_warning,
                         "%s: cannot start until the device that it replaces has stopped. Check "
                         "whether %s is stuck.",
                         config->name, running->device->config->bus);
            return true;
        }
    return false;
}

static void update_warnings(Manager *manager) {
    _cleanup_free_ char *lines = NULL;
    const Record *record;
    Error warning;
    FILE *stream;
    size_t size;

    if (manager->is_closing)
        return;
    stream = open_memstream(&lines, &size);
    if (!stream)
        return;
    store_print_warnings(manager->store, stream);
    if (manager->reload_failure.text[0])
        fprintf(stream, "%s\n", manager->reload_failure.text);
    for (size_t i = 0; i < manager->config.n_devices; i++)
        if (device_is_missing(manager, i, &warning))
            fprintf(stream, "%s\n", warning.text);
    STAILQ_FOREACH(record, store_records(manager->store), next)
        if (record_has_unused_values(manager, record, &warning))
            fprintf(stream, "%s\n", warning.text);
    if (fclose(stream) == 0)
        manager_object_set_warnings(manager->object, TAKE(lines));
}

static void log_unused_records(const Manager *manager) {
    const Record *record;
    Error warning;

    STAILQ_FOREACH(record, store_records(manager->store), next)
        if (record_has_unused_values(manager, record, &warning))
            log_warning("%s", warning.text);
}

static void settled(Manager *manager) {
    manager->settling = false;
    sd_event_source_set_enabled(manager->settle_timer, SD_EVENT_OFF);
    notify_status(manager);
    if (!manager->is_closing)
        log_unused_records(manager);
    update_warnings(manager);
    manager_object_reloaded(manager->object, manager->config_generation);
}

static int on_settle_timeout(sd_event_source *source, uint64_t usec, void *userdata) {
    settled(userdata);
    return 0;
}

static bool any_device_is_settling(const Manager *manager) {
    const Running *running;

    TAILQ_FOREACH(running, &manager->devices, next)
        if (running->device->status.starting || running->device->stopping)
            return true;
    return false;
}

static void review_devices(Manager *manager) {
    /* A notification blocks while its socket is full, so a whole change of configuration gets just one. */
    if (!manager->settling)
        notify_status(manager);
    else if (!any_device_is_settling(manager))
        settled(manager);
}

static void running_free(Running *running) {
    device_object_free(running->object);
    device_free(running->device);
    free(running);
}

static void log_new_warnings(const Device *device, const Status *before) {
    for (const char *line = device->status.warnings; *line;) {
        size_t length = strcspn(line, "\n");

        if (!memmem(before->warnings, strlen(before->warnings), line, length))
            log_warning("%s: %.*s", device->config->name, (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static void on_status_changed(void *userdata, const Status *before) {
    Running *running = userdata;
    const Status *now = &running->device->status;

    log_new_warnings(running->device, before);
    if (running->object)
        device_object_announce(running->object, before);
    if (before->starting != now->starting || before->online != now->online)
        review_devices(running->manager);
}

static void start_device(Manager *manager, size_t index);

static void on_stopped(void *userdata) {
    Running *running = userdata;
    Manager *manager = running->manager;
    DeviceConfig *old = device_config_ref(running->device->config);

    TAILQ_REMOVE(&manager->devices, running, next);
    running_free(running);
    for (size_t i = 0; i < manager->config.n_devices; i++)
        if (device_configs_collide(old, manager->config.devices[i]))
            start_device(manager, i);
    device_config_unref(old);
    if (!manager->settling)
        update_warnings(manager);
    review_devices(manager);
}

static int add_device(Manager *manager, DeviceConfig *config, const Device *neighbour) {
    Running *running = calloc(1, sizeof(*running));
    DeviceOwner owner = {
        .status_changed = on_status_changed,
        .stopped = on_stopped,
        .userdata = running,
        .event = manager->event,
        .store = manager->store,
        .runtime_dir = manager->options->runtime_dir,
    };
    int r;

    if (!running)
        return -ENOMEM;
    running->manager = manager;
    r = device_new(&owner, config, neighbour, &running->device);
    if (r < 0) {
        running_free(running);
        return r;
    }
    r = device_object_new(manager->bus, running->device, &running->object);
    if (r < 0) {
        running_free(running);
        return r;
    }
    TAILQ_INSERT_TAIL(&manager->devices, running, next);
    device_start(running->device);
    return 0;
}

/* Does nothing if the device runs, or while an old one that it replaces still holds its name or chip. */
static void start_device(Manager *manager, size_t index) {
    DeviceConfig *config = manager->config.devices[index];
    const Device *neighbour = NULL;
    const Running *running;
    Error warning;

    TAILQ_FOREACH(running, &manager->devices, next) {
        if (device_configs_collide(running->device->config, config))
            return;
        if (strcmp(running->device->config->bus, config->bus) == 0)
            neighbour = running->device;
    }
    manager->start_results[index] = add_device(manager, config, neighbour);
    if (device_is_missing(manager, index, &warning))
        log_error("%s", warning.text);
}

static void stop_device(Running *running) {
    device_object_free(TAKE(running->object));
    device_stop(running->device);
}

static bool is_configured(const Config *config, const DeviceConfig *device) {
    for (size_t i = 0; i < config->n_devices; i++)
        if (device_config_equal(config->devices[i], device))
            return true;
    return false;
}

void manager_use_config(Manager *manager, Config *config) {
    Running *running;

    config_file_done(&manager->config);
    manager->config = *config;
    config->n_devices = 0;
    memset(manager->start_results, 0, sizeof(manager->start_results));
    manager->reload_failure = (Error){0};

    sd_event_source_disable_unref(TAKE(manager->settle_timer));
    manager->settling = true;
    TAILQ_FOREACH(running, &manager->devices, next)
        if (!running->device->stopping && !is_configured(&manager->config, running->device->config))
            stop_device(running);
    if (sd_event_add_time(manager->event, &manager->settle_timer, CLOCK_MONOTONIC,
                          clock_now() + SETTLE_MAX_US, MSEC, on_settle_timeout, manager) < 0)
        settled(manager);
    for (size_t i = 0; i < manager->config.n_devices; i++)
        start_device(manager, i);
    review_devices(manager);
}

static void on_config_read(void *userdata, uint64_t generation, Config *config, const Error *failure) {
    Manager *manager = userdata;

    if (manager->is_closing)
        return;
    if (failure) {
        error_format(&manager->reload_failure, "not reloaded, and running as before: %s", failure->text);
        log_error("%s", manager->reload_failure.text);
        update_warnings(manager);
        manager_object_reload_failed(manager->object, manager->config_generation, generation, failure);
        return;
    }
    log_info("reloaded the configuration.");
    manager->config_generation = generation;
    manager_use_config(manager, config);
}

uint64_t manager_reload(Manager *manager) {
    return reloader_request(manager->reloader, /* may_be_missing= */ manager->config.n_devices == 0);
}

static uint64_t on_reload_call(void *userdata) {
    return manager_reload(userdata);
}

static uint64_t on_sync_call(void *userdata) {
    return store_flush(((Manager *)userdata)->store);
}

int manager_add_object(Manager *manager) {
    int r = reloader_new(manager->event, manager->options, on_config_read, manager, &manager->reloader);

    if (r < 0)
        return r;
    return manager_object_new(manager->bus, &(ManagerActions){on_reload_call, on_sync_call, manager},
                              &manager->object);
}

static void on_saved(void *userdata, uint64_t generation, const Error *failure) {
    Manager *manager = userdata;

    update_warnings(manager);
    manager_object_saved(manager->object, generation, failure);
}

int manager_open_store(Manager *manager, Error *error) {
    return store_new(manager->event, manager->options->state_dir, on_saved, manager, &manager->store, error);
}

void manager_close(Manager *manager) {
    Error failure;

    manager->is_closing = true;
    manager_object_close(manager->object);
    error_format(&failure, "procampd is stopping.");
    manager_object_reload_failed(manager->object, manager->config_generation, UINT64_MAX, &failure);
    /* At once, because a stuck bus may use up the time that we are given. */
    store_flush(manager->store);
    manager_use_config(manager, &(Config){0});
}
