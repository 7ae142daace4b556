/* SPDX-License-Identifier: MIT */
#include "device-object.h"

#include <errno.h>
#include <string.h>

#include "setting-properties.h"

/* It has nothing but settings. */
static const Interface encoder_interface = {.name = ENCODER_INTERFACE, .applies = chip_is_encoder};

static const Interface *const interfaces[] = {
    &device_interface,     &picture_interface, &presets_interface, &detect_interface,
    &auto_level_interface, &encoder_interface, &decoder_interface,
};

/* An interface on one object. Without a slot, the chip does not have it. */
typedef struct Served {
    sd_bus_slot *slot;
    sd_bus_vtable *vtable;
    const char **changed; /* room for the name of each member, then NULL */
} Served;

struct DeviceObject {
    sd_bus *bus;
    Device *device;
    char path[sizeof(DEVICES_PATH "/") + DEVICE_NAME_MAX];
    sd_bus_slot *interceptor;
    Served served[ELEMENTSOF(interfaces)];
};

/* Sees calls before the vtables do, whose setters must reply at once. We reply when the chip has the value.
 */
static int intercept(sd_bus_message *call, void *userdata, sd_bus_error *error) {
    if (sd_bus_message_is_method_call(call, PROPERTIES_INTERFACE, "Set") &&
        sd_bus_message_has_signature(call, "ssv"))
        return setting_take_set(userdata, call, error);
    return picture_take_loose_call(userdata, call, error);
}

static size_t count_members(const Device *device, const Interface *interface) {
    size_t count = 0;

    while (interface->members && interface->members[count].type != _SD_BUS_VTABLE_END)
        count++;
    FOREACH_SETTING(setting)
        count += setting_is_property_of(device, setting, interface->name);
    return count;
}

static void fill_vtable(const Device *device, const Interface *interface, sd_bus_vtable *next) {
    /* Static, because sd-bus needs the unused bytes of each entry to be zero. */
    static const sd_bus_vtable start = SD_BUS_VTABLE_START(0), end = SD_BUS_VTABLE_END;

    *next++ = start;
    FOREACH_SETTING(setting)
        if (setting_is_property_of(device, setting, interface->name))
            *next++ = setting_vtable_entry(setting);
    for (const sd_bus_vtable *member = interface->members; member && member->type != end.type; member++)
        *next++ = *member;
    *next = end;
}

static int serve_interface(DeviceObject *object, const Interface *interface, Served *served) {
    size_t n_members = count_members(object->device, interface);

    if (interface->applies && !interface->applies(object->device->config->chip))
        return 0;
    served->vtable = calloc(n_members + 2, sizeof(*served->vtable));
    served->changed = calloc(n_members + 1, sizeof(*served->changed));
    if (!served->vtable || !served->changed)
        return -ENOMEM;
    fill_vtable(object->device, interface, served->vtable);
    return sd_bus_add_object_vtable(object->bus, &served->slot, object->path, interface->name, served->vtable,
                                    object->device);
}

static int serve(DeviceObject *object) {
    for (size_t i = 0; i < ELEMENTSOF(interfaces); i++) {
        int r = serve_interface(object, interfaces[i], &object->served[i]);

        if (r < 0)
            return r;
    }
    return sd_bus_add_object(object->bus, &object->interceptor, object->path, intercept, object->device);
}

/*
 * Clients learn of the first devices from GetManagedObjects. An InterfacesAdded hard on the heels of the new
 * name would leave GLib's object manager with proxies that have no destination.
 */
static bool may_signal(const DeviceObject *object) {
    return sd_bus_get_event(object->bus) != NULL;
}

int device_object_new(sd_bus *bus, Device *device, DeviceObject **ret_object) {
    DeviceObject *object = calloc(1, sizeof(*object));
    int r;

    if (!object)
        return -ENOMEM;
    object->bus = bus;
    object->device = device;
    snprintf(object->path, sizeof(object->path), DEVICES_PATH "/%s", device->config->name);
    for (char *dash; (dash = strchr(object->path, '-'));)
        *dash = '_';

    r = serve(object);
    if (r < 0) {
        device_object_free(object);
        return r;
    }
    if (may_signal(object))
        sd_bus_emit_object_added(bus, object->path);
    *ret_object = object;
    return 0;
}

void device_object_free(DeviceObject *object) {
    if (!object)
        return;
    if (object->interceptor)
        sd_bus_emit_object_removed(object->bus, object->path);
    sd_bus_slot_unref(object->interceptor);
    for (size_t i = 0; i < ELEMENTSOF(interfaces); i++) {
        sd_bus_slot_unref(object->served[i].slot);
        free(object->served[i].vtable);
        free(object->served[i].changed);
    }
    free(object);
}

static void announce_interface(const DeviceObject *object, const Interface *interface, const Served *served,
                               const Status *before) {
    const Device *device = object->device;
    size_t n = 0;

    FOREACH_SETTING(setting)
        if (!value_equal(device->status.values.of[setting], before->values.of[setting]) &&
            setting_is_property_of(device, setting, interface->name))
            served->changed[n++] = setting_property(setting);
    for (const ChangeTest *test = interface->change_tests; test && test->property; test++)
        if (test->has_changed(device, before))
            served->changed[n++] = test->property;

    served->changed[n] = NULL;
    if (n > 0)
        sd_bus_emit_properties_changed_strv(object->bus, object->path, interface->name,
                                            (char **)served->changed);
}

void device_object_announce(const DeviceObject *object, const Status *before) {
    if (!may_signal(object))
        return;
    for (size_t i = 0; i < ELEMENTSOF(interfaces); i++)
        if (object->served[i].slot)
            announce_interface(object, interfaces[i], &object->served[i], before);
}
