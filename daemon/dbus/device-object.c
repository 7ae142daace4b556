/* SPDX-License-Identifier: MIT */
#include "device-object.h"

#include <errno.h>
#include <string.h>

#include "interface.h"
#include "manager.h"

static const Interface *const interfaces[] = {
    &device_interface,     &picture_interface, &presets_interface, &detect_interface,
    &auto_level_interface, &encoder_interface, &decoder_interface,
};

_Static_assert(ELEMENTSOF(interfaces) <= INTERFACES_MAX, "a device needs a slot for each interface");

static bool has(const Device *device, const Interface *interface) {
    return !interface->applies || interface->applies(device->config->chip);
}

static int take_set(Device *device, sd_bus_message *call, sd_bus_error *error) {
    const char *name, *property;
    int r = sd_bus_message_read(call, "ss", &name, &property);

    for (size_t i = 0; i < ELEMENTSOF(interfaces) && r >= 0; i++) {
        const Interface *interface = interfaces[i];

        if (interface->read_set && has(device, interface) && strcmp(interface->name, name) == 0) {
            Request request = {.kind = REQUEST_SET};

            settings_clear(&request.changes);
            r = interface->read_set(device, property, call, &request.changes, error);
            return r <= 0 ? r : device_submit(device, &request, call, error);
        }
    }
    return MIN(r, 0);
}

/* Sees calls before the vtables do, whose setters must reply at once. We reply when the chip has it. */
static int intercept(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    if (sd_bus_message_is_method_call(call, PROPERTIES_INTERFACE, "Set") &&
        sd_bus_message_has_signature(call, "ssv"))
        return take_set(userdata, call, error);
    return picture_take_loose_call(userdata, call, error);
}

int device_object_add(Device *device) {
    sd_bus *bus = device->manager->bus;
    int r;

    snprintf(device->path, sizeof(device->path), DEVICES_PATH "/%s", device->config->name);
    for (char *dash; (dash = strchr(device->path, '-'));)
        *dash = '_';

    r = sd_bus_add_object(bus, &device->slots[INTERFACES_MAX], device->path, intercept, device);
    for (size_t i = 0; i < ELEMENTSOF(interfaces) && r >= 0; i++) {
        const Interface *interface = interfaces[i];
        const sd_bus_vtable *vtable;

        if (!has(device, interface))
            continue;
        vtable = interface->vtable ? interface->vtable : interface->build_vtable(device);
        r = vtable ? sd_bus_add_object_vtable(bus, &device->slots[i], device->path, interface->name, vtable,
                                              device)
                   : -ENOMEM;
    }
    return r;
}

void device_object_remove(Device *device) {
    for (size_t i = 0; i < ELEMENTSOF(device->slots); i++)
        device->slots[i] = sd_bus_slot_unref(device->slots[i]);
    free(TAKE(device->picture_vtable));
}

/*
 * Clients learn of the first devices from GetManagedObjects. An InterfacesAdded hard on the heels of the new
 * name would leave GLib's object manager with proxies that have no destination.
 */
static bool is_serving(const Device *device) {
    return sd_bus_get_event(device->manager->bus) != NULL;
}

void device_object_show(const Device *device) {
    if (is_serving(device))
        sd_bus_emit_object_added(device->manager->bus, device->path);
}

void device_object_hide(const Device *device) {
    sd_bus_emit_object_removed(device->manager->bus, device->path);
}

void device_object_announce(const Device *device, const Status *before) {
    for (size_t i = 0; i < ELEMENTSOF(interfaces) && is_serving(device); i++) {
        const Interface *interface = interfaces[i];
        Changes changes = {0};

        if (interface->list_changes && has(device, interface))
            interface->list_changes(device, before, &changes);
        if (changes.n > 0)
            sd_bus_emit_properties_changed_strv(device->manager->bus, device->path, interface->name,
                                                (char **)changes.names);
    }
}
