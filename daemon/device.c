/* SPDX-License-Identifier: MIT */
#include "device.h"

#include <errno.h>
#include <string.h>

#include "dbus/device-object.h"
#include "manager.h"

static const char *error_name(int result) {
    return result == -ERANGE ? SD_BUS_ERROR_INVALID_ARGS : result == -ENODEV ? ERROR_OFFLINE : ERROR_IO;
}

static void answer(Device *device, Request *request) {
    sd_bus_message *call = request->caller;

    /* A reply that cannot be sent has nobody left to hear of it. */
    if (request->result < 0)
        sd_bus_reply_method_errorf(call, error_name(request->result), "%s", request->error.text);
    else if (request->kind == REQUEST_ADJUST)
        sd_bus_reply_method_return(call, "d", request->amount);
    else
        sd_bus_reply_method_return(call, NULL);

    sd_bus_message_unref(call);
    free(request);
    device->n_pending--;
}

static int on_news(sd_event_source *source, int fd, uint32_t events, void *userdata) {
    RequestQueue answered = STAILQ_HEAD_INITIALIZER(answered);
    Device *device = userdata;
    Status before = device->status;
    bool stopped = port_collect(device->port, &device->status, &answered);

    if (!settings_equal(&device->record->settings, &device->status.settings)) {
        device->record->settings = device->status.settings;
        store_changed(device->manager->store);
    }
    /* Signals first, so that a client's cache is up to date when its call returns. */
    if (!device->stopping)
        device_object_announce(device, &before);
    for (Request *request; (request = request_queue_pop(&answered));)
        answer(device, request);

    if (stopped)
        manager_device_stopped(device->manager, device);
    else if (before.starting != device->status.starting || before.online != device->status.online)
        manager_device_changed(device->manager);
    return 0;
}

int device_new(Manager *manager, DeviceConfig *config, const Device *neighbour, Device **ret_device) {
    RequestQueue none = STAILQ_HEAD_INITIALIZER(none);
    Device *device = calloc(1, sizeof(*device));
    Driver *driver;
    int r;

    if (!device)
        return -ENOMEM;
    device->manager = manager;
    device->config = device_config_ref(config);
    device->record = store_record(manager->store, config->name, config->chip);

    r = device->record ? driver_new(config, &device->record->settings, manager->options->runtime_dir, &driver)
                       : -ENOMEM;
    if (r >= 0)
        r = port_new(neighbour ? port_worker(neighbour->port) : NULL, driver, &device->port);
    if (r >= 0)
        r = sd_event_add_io(manager->event, &device->source, port_fd(device->port), EPOLLIN, on_news, device);
    if (r >= 0)
        r = device_object_add(device);
    if (r < 0) {
        device_free(device);
        return r;
    }

    port_collect(device->port, &device->status, &none);
    device_object_show(device);
    port_start(device->port);
    *ret_device = device;
    return 0;
}

void device_stop(Device *device) {
    if (device->stopping)
        return;
    device->stopping = true;
    device_object_hide(device);
    device_object_remove(device);
    port_stop(device->port);
}

void device_free(Device *device) {
    device_object_remove(device);
    sd_event_source_disable_unref(device->source);
    if (device->port)
        port_free(device->port);
    device_config_unref(device->config);
    free(device);
}

int device_refuse_offline(const Device *device, sd_bus_error *error) {
    return sd_bus_error_setf(error, ERROR_OFFLINE, "%s: %s", device->config->name,
                             device->status.problem.text);
}

int device_submit(Device *device, const Request *request, sd_bus_message *call, sd_bus_error *error) {
    Request *copy;

    if (!device->status.online && !device->status.starting)
        return device_refuse_offline(device, error);
    if (device->n_pending == PENDING_MAX)
        return sd_bus_error_setf(error, ERROR_BUSY,
                                 "%s: %d calls are already waiting for the chip. Try again shortly.",
                                 device->config->name, PENDING_MAX);
    copy = malloc(sizeof(*copy));
    if (!copy)
        return -ENOMEM;

    *copy = *request;
    copy->caller = sd_bus_message_ref(call);
    device->n_pending++;
    port_submit(device->port, copy);
    return 1;
}
