/* SPDX-License-Identifier: MIT */
/* io.procamp1.Presets */
#include <errno.h>

#include "interface.h"
#include "manager.h"

static int get_names(GETTER_ARGUMENTS) {
    const Record *record = ((const Device *)userdata)->record;
    int r = sd_bus_message_open_container(reply, 'a', "s");

    for (size_t i = 0; i < record->n_presets && r >= 0; i++)
        r = sd_bus_message_append(reply, "s", record->presets[i].name);
    return r < 0 ? r : sd_bus_message_close_container(reply);
}

static int conclude(Device *device, sd_bus_message *call, bool names_changed) {
    store_changed(device->manager->store);
    if (names_changed)
        sd_bus_emit_properties_changed(device->manager->bus, device->path, PRESETS_INTERFACE, "Names", NULL);
    return sd_bus_reply_method_return(call, NULL);
}

static int method_save(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Device *device = userdata;
    size_t n_before = device->record->n_presets;
    const char *name;
    Settings settings;
    Error failure;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    /* What the chip holds may never have been read. */
    if (!device->status.online)
        return device_refuse_offline(device, error);
    settings_clear(&settings);
    FOREACH_CONTROL(control)
        if (procamp_control_is_picture(control) && control_is_stored(device->config->chip, control))
            settings.value[control] = device->status.goals[control];

    r = record_put_preset(device->record, name, &settings, &failure);
    if (r == -EINVAL || r == -ENOSPC)
        return sd_bus_error_set(
            error, r == -EINVAL ? SD_BUS_ERROR_INVALID_ARGS : SD_BUS_ERROR_LIMITS_EXCEEDED, failure.text);
    return r < 0 ? r : conclude(device, call, device->record->n_presets != n_before);
}

static int read_preset(const Device *device, sd_bus_message *call, Preset **ret_preset, sd_bus_error *error) {
    const char *name;
    Error failure;
    int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    *ret_preset = record_find_preset(device->record, name);
    if (*ret_preset)
        return 0;
    error_format(&failure, "%s has no preset \"%.100s\"", device->config->name, name);
    sd_bus_error_set(error, ERROR_NO_SUCH_PRESET, failure.text);
    return -ENOENT;
}

static int method_load(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Preset *preset;
    int r = read_preset(userdata, call, &preset, error);

    return r < 0 ? r
                 : submit_fade(
                       userdata,
                       &(Request){.kind = REQUEST_SET, .changes = preset->settings, .from_preset = true},
                       call, error);
}

static int method_delete(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    Device *device = userdata;
    Preset *preset;
    int r = read_preset(device, call, &preset, error);

    if (r < 0)
        return r;
    record_remove_preset(device->record, preset);
    return conclude(device, call, true);
}

static const sd_bus_vtable vtable[] = {
    SD_BUS_VTABLE_START(0),
    CHANGING_PROPERTY("Names", "as", get_names),
    SD_BUS_METHOD_WITH_ARGS("Save", SD_BUS_ARGS("s", name), SD_BUS_NO_RESULT, method_save, LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Load", SD_BUS_ARGS("s", name, "u", fade_ms), SD_BUS_NO_RESULT, method_load,
                            LEFT_TO_POLICY),
    SD_BUS_METHOD_WITH_ARGS("Delete", SD_BUS_ARGS("s", name), SD_BUS_NO_RESULT, method_delete,
                            LEFT_TO_POLICY),
    SD_BUS_VTABLE_END,
};

const Interface presets_interface = {.name = PRESETS_INTERFACE, .vtable = vtable};
