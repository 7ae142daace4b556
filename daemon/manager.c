/* SPDX-License-Identifier: MIT */
#include "manager.h"

#include <errno.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "clock.h"
#include "dbus/manager-object.h"
#include "log.h"

/* How long a stuck bus or a slow script may hold up readiness, the answer to Reload(), or the exit. */
#define SETTLE_MAX_US (2 * SEC)

int manager_read_config(const Options *options, bool may_be_missing, Config *ret_config, Error *error) {
    int r;

    if (options->simulate)
        return config_file_simulate(options->simulate, ret_config, error);
    r = config_file_load(options->config_path, ret_config, error);
    if (r == -ENOENT && may_be_missing && options->config_is_default)
        ret_config->n_devices = 0;
    else if (r < 0)
        return r;

    for (size_t i = 0; i < ret_config->n_devices; i++)
        if (device_config_is_doubtful(ret_config->devices[i], error))
            log_warning("%s: %s", ret_config->devices[i]->name, error->text);
    if (ret_config->n_devices == 0)
        log_warning(
            "no device is configured. Add your chip to %s, as procampd.conf(5) shows, and run: systemctl "
            "reload procampd. To try it without a chip: procampd --user --simulate adv7393",
            options->config_path);
    return 0;
}

static void notify_status(const Manager *manager) {
    unsigned n_online = 0;
    const Device *device;

    TAILQ_FOREACH(device, &manager->devices, next)
        n_online += device->status.online && !device->stopping;
    sd_notifyf(false, "STATUS=%u of %zu devices online", n_online, manager->config.n_devices);
}

static void settled(Manager *manager) {
    manager->settling = false;
    sd_event_source_set_enabled(manager->settle_timer, SD_EVENT_OFF);
    notify_status(manager);
    manager_object_settled(manager);
}

static int on_settle_timeout(sd_event_source *source, uint64_t usec, void *userdata) {
    settled(userdata);
    return 0;
}

static bool is_in_motion(const Manager *manager) {
    const Device *device;

    TAILQ_FOREACH(device, &manager->devices, next)
        if (device->status.starting || device->stopping)
            return true;
    return false;
}

void manager_device_changed(Manager *manager) {
    /* A notification blocks while its socket is full, so a whole change of configuration gets just one. */
    if (!manager->settling)
        notify_status(manager);
    else if (!is_in_motion(manager))
        settled(manager);
}

/* Does nothing if the device runs, or while an old one that it replaces still holds its name or chip. */
static void start_device(Manager *manager, DeviceConfig *config) {
    Device *device, *neighbour = NULL;
    int r;

    TAILQ_FOREACH(device, &manager->devices, next) {
        if (device_configs_collide(device->config, config))
            return;
        if (strcmp(device->config->bus, config->bus) == 0)
            neighbour = device;
    }
    r = device_new(manager, config, neighbour, &device);
    if (r < 0)
        log_error("%s: cannot start (%s). Reload to try again.", config->name, strerror(-r));
    else
        TAILQ_INSERT_TAIL(&manager->devices, device, next);
}

void manager_device_stopped(Manager *manager, Device *device) {
    DeviceConfig *old = device_config_ref(device->config);

    TAILQ_REMOVE(&manager->devices, device, next);
    device_free(device);
    for (size_t i = 0; i < manager->config.n_devices; i++)
        if (device_configs_collide(old, manager->config.devices[i]))
            start_device(manager, manager->config.devices[i]);
    device_config_unref(old);
    manager_device_changed(manager);
}

static bool is_configured(const Config *config, const DeviceConfig *device) {
    for (size_t i = 0; i < config->n_devices; i++)
        if (device_config_equal(config->devices[i], device))
            return true;
    return false;
}

void manager_use_config(Manager *manager, Config *config) {
    Device *device;

    config_file_done(&manager->config);
    manager->config = *config;
    config->n_devices = 0;

    sd_event_source_disable_unref(TAKE(manager->settle_timer));
    manager->settling = true;
    TAILQ_FOREACH(device, &manager->devices, next)
        if (!is_configured(&manager->config, device->config))
            device_stop(device);
    if (sd_event_add_time(manager->event, &manager->settle_timer, CLOCK_MONOTONIC,
                          clock_now() + SETTLE_MAX_US, MSEC, on_settle_timeout, manager) < 0)
        settled(manager);
    for (size_t i = 0; i < manager->config.n_devices; i++)
        start_device(manager, manager->config.devices[i]);
    manager_device_changed(manager);
}

int manager_reload(Manager *manager, Error *error) {
    Config config;
    int r = manager_read_config(manager->options, manager->config.n_devices == 0, &config, error);

    if (r < 0) {
        log_error("not reloaded, and running as before: %s", error->text);
        return r;
    }
    log_info("reloaded the configuration.");
    manager_use_config(manager, &config);
    return 0;
}
