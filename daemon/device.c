/* SPDX-License-Identifier: MIT */
#include "device.h"
#include "arith.h"

#include <errno.h>

static bool is_beyond_range(const Device *device, Setting setting) {
    return setting_is_beyond(device->config->chip, setting, device->widest_ranges[setting],
                             device->record->settings.of[setting]);
}

static bool was_forgotten(const RequestQueue *answered, Setting setting) {
    const Request *request;

    STAILQ_FOREACH(request, answered, next) {
        if (request->result < 0)
            continue;
        if (request->kind == REQUEST_UNSET && request->keys[setting])
            return true;
        if (request->kind == REQUEST_RESET && procamp_control_is_picture(setting))
            return true;
    }
    return false;
}

/* The driver would clamp a number that was saved for another chip, so it never sees one. */
static Values settings_for_driver(const Device *device) {
    Values settings = device->record->settings;

    FOREACH_SETTING(setting)
        if (is_beyond_range(device, setting))
            settings.of[setting] = (Value){0};
    return settings;
}

/* Such a number stays saved until a client replaces or forgets it. */
static bool collect(Device *device, RequestQueue *answered) {
    bool stopped = port_collect(device->port, &device->status, answered);
    Values *saved = &device->status.saved;

    FOREACH_SETTING(setting) {
        if (values_have(saved, setting) || !is_beyond_range(device, setting))
            continue;
        if (!was_forgotten(answered, setting))
            saved->of[setting] = device->record->settings.of[setting];
    }
    return stopped;
}

static void flip_lock(Device *device) {
    Status before = device->status;

    device->status.locked = !before.locked;
    device->owner.status_changed(device->owner.userdata, &before);
}

/* The lock may be back by the time of the read, and one status may stand for several. */
static void show_missed_lock_drops(Device *device, const Status *before) {
    uint64_t n_shown = before->locked && !device->status.locked;

    for (; n_shown < device->status.lock_drops - before->lock_drops; n_shown++) {
        flip_lock(device);
        flip_lock(device);
    }
}

static int on_worker_news(sd_event_source *source, int fd, uint32_t events, void *userdata) {
    RequestQueue answered = STAILQ_HEAD_INITIALIZER(answered);
    Device *device = userdata;
    Status before = device->status;
    bool stopped = collect(device, &answered);

    if (!values_equal(&device->record->settings, &device->status.saved)) {
        records_set_settings(store_records(device->owner.store), device->record, &device->status.saved);
        store_changed(device->owner.store);
    }
    device->owner.status_changed(device->owner.userdata, &before);
    show_missed_lock_drops(device, &before);

    for (Request *request; (request = request_queue_pop(&answered));) {
        request->done(request);
        free(request);
        device->n_pending--;
    }
    if (stopped)
        device->owner.stopped(device->owner.userdata);
    return 0;
}

static int connect_driver(Device *device, const Device *neighbour) {
    RequestQueue none = STAILQ_HEAD_INITIALIZER(none);
    Worker *worker = NULL;
    Driver *driver;
    Values settings;
    int r;

    device->record = store_record(device->owner.store, device->config->name, device->config->chip);
    if (!device->record)
        return -ENOMEM;
    r = setting_widest_ranges(device->config->chip, device->widest_ranges);
    if (r < 0)
        return r;
    settings = settings_for_driver(device);
    r = driver_new(device->config, &settings, device->owner.runtime_dir, &driver);
    if (r < 0)
        return r;

    if (neighbour)
        worker = port_worker(neighbour->port);
    r = port_new(worker, driver, &device->port);
    if (r < 0)
        return r;
    collect(device, &none);
    return sd_event_add_io(device->owner.event, &device->source, port_fd(device->port), EPOLLIN,
                           on_worker_news, device);
}

int device_new(const DeviceOwner *owner, DeviceConfig *config, const Device *neighbour, Device **ret_device) {
    Device *device = calloc(1, sizeof(*device));
    int r;

    if (!device)
        return -ENOMEM;
    device->owner = *owner;
    device->config = device_config_ref(config);
    r = connect_driver(device, neighbour);
    if (r < 0) {
        device_free(device);
        return r;
    }
    *ret_device = device;
    return 0;
}

void device_start(Device *device) {
    port_start(device->port);
}

void device_stop(Device *device) {
    device->stopping = true;
    port_stop(device->port);
}

void device_free(Device *device) {
    if (!device)
        return;
    sd_event_source_disable_unref(device->source);
    if (device->port)
        port_free(device->port);
    device_config_unref(device->config);
    free(device);
}

static Value stored_default(const Device *device, Setting setting) {
    Value value = device->config->defaults.of[setting];

    if (!value_is_set(value))
        return setting_neutral(device->config->chip, setting);
    if (value.type == PROCAMP_TYPE_NUMBER)
        value.number = smaller(value.number, device->status.ranges[setting].maximum);
    return value;
}

Value device_default(const Device *device, Setting setting) {
    if (setting_is_stored(device->config->chip, setting))
        return stored_default(device, setting);
    return value_of_number(
        (stored_default(device, PROCAMP_CB_SCALE).number + stored_default(device, PROCAMP_CR_SCALE).number) /
        2);
}

static int refuse_offline(const Device *device, Error *error) {
    return error_set(error, -ENODEV, "%s: %s", device->config->name, device->status.problem.text);
}

/* The driver judges the values. Without it, a bad value is still the first thing to tell. */
static int refuse_request_offline(const Device *device, Request request, Error *error) {
    if (request.kind == REQUEST_SET && !request.from_preset &&
        values_check(&request.changes, device->config->chip, device->status.ranges, error) < 0)
        return -ERANGE;
    return refuse_offline(device, error);
}

int device_submit(Device *device, const Request *request, Error *error) {
    const char *name = device->config->name;
    Request *copy;

    if (request->changes.of[PROCAMP_AUTO_LEVEL].on && !device->config->poll)
        return error_set(error, -ENOTSUP,
                         "%s: automatic level needs the luma of each field. Remove poll = false from the "
                         "configuration.",
                         name);
    if (request->kind == REQUEST_RESTART && !device_config_has_start_up(device->config))
        return error_set(
            error, -ENOTSUP,
            "%s: procamp does not start this chip, so it cannot restart it. Give it bring_up = true "
            "or an init_script.",
            name);
    if (!device->status.online && !device->status.starting && request->kind != REQUEST_UNSET)
        return refuse_request_offline(device, *request, error);
    if (device->n_pending == PENDING_MAX)
        return error_set(error, -EBUSY, "%s: %d calls are already waiting for the chip. Try again shortly.",
                         name, PENDING_MAX);

    copy = malloc(sizeof(*copy));
    if (!copy)
        return error_no_memory(error);
    *copy = *request;
    device->n_pending++;
    port_submit(device->port, copy);
    return 0;
}

static int put_preset(Device *device, const char *name, const Values *values, Error *error) {
    int r = records_put_preset(store_records(device->owner.store), device->record, name, values, error);

    if (r < 0)
        return r;
    store_changed(device->owner.store);
    return 0;
}

int device_save_preset(Device *device, const char *name, Error *error) {
    Values values = device->status.goals;

    /* What the chip holds may never have been read. */
    if (!device->status.online)
        return refuse_offline(device, error);
    values_keep(&values, PROCAMP_SAVED_AND_IN_PRESETS);
    return put_preset(device, name, &values, error);
}

int device_write_preset(Device *device, const char *name, Values values, Error *error) {
    /* It may be loaded in another standard than the present one. */
    int r = values_check(&values, device->config->chip, device->widest_ranges, error);

    if (r < 0)
        return r;
    values_spread_saturation(&values, device->config->chip);
    return put_preset(device, name, &values, error);
}

static int refuse_preset(const Device *device, const char *name, Error *error) {
    return error_set(error, -ENOENT, "%s has no preset \"%.100s\"", device->config->name, name);
}

int device_find_preset(const Device *device, const char *name, Values *ret_values, Error *error) {
    const Preset *preset = record_find_preset(device->record, name);

    if (!preset)
        return refuse_preset(device, name, error);
    *ret_values = preset->settings;
    FOREACH_SETTING(setting)
        if (setting_is_misfit(device->config->chip, setting, device->widest_ranges[setting],
                              ret_values->of[setting]))
            ret_values->of[setting] = (Value){0};
    return 0;
}

int device_rename_preset(Device *device, const char *name, const char *new_name, Error *error) {
    Preset *preset = record_find_preset(device->record, name);
    int r;

    if (!preset)
        return refuse_preset(device, name, error);
    r = record_rename_preset(device->record, preset, new_name, error);
    if (r < 0)
        return error_set(error, r, "%s: %s.", device->config->name, error->text);
    /* Otherwise it would come back from the record of an earlier chip. */
    records_remove_preset(store_records(device->owner.store), device->record, name);
    store_changed(device->owner.store);
    return 0;
}

int device_delete_preset(Device *device, const char *name, Error *error) {
    if (!record_find_preset(device->record, name))
        return refuse_preset(device, name, error);
    records_remove_preset(store_records(device->owner.store), device->record, name);
    store_changed(device->owner.store);
    return 0;
}
