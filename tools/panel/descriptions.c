/* SPDX-License-Identifier: MIT */
#include "descriptions.h"

#include "bus-names.h"

const char *description_string(GVariant *description, const char *key) {
    const char *text = "";

    g_variant_lookup(description, key, "&s", &text);
    return text;
}

double description_number(GVariant *description, const char *key) {
    g_autoptr(GVariant) value = g_variant_lookup_value(description, key, NULL);

    if (!value)
        return 0;
    return number_of(value);
}

gboolean description_is_on(GVariant *description, const char *interface) {
    return g_str_equal(description_string(description, "interface"), interface);
}

static GVariant *all_descriptions(PaObject *object) {
    PaDevice *device = pa_object_peek_device(object);

    if (!device)
        return NULL;
    return pa_device_get_settings(device);
}

GVariant *description_find(PaObject *object, const char *name) {
    GVariant *settings = all_descriptions(object);

    if (!settings)
        return NULL;
    return g_variant_lookup_value(settings, name, G_VARIANT_TYPE_VARDICT);
}

GVariant *description_get_value(PaObject *object, const char *name) {
    g_autoptr(GVariant) description = description_find(object, name);
    g_autoptr(GDBusInterface) proxy = NULL;

    if (!description)
        return NULL;
    proxy = g_dbus_object_get_interface(G_DBUS_OBJECT(object), description_string(description, "interface"));
    if (!proxy)
        return NULL;
    return g_dbus_proxy_get_cached_property(G_DBUS_PROXY(proxy), description_string(description, "property"));
}

GStrv description_list(PaObject *object, const char *const *interfaces) {
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    GVariant *settings = all_descriptions(object), *description;
    GVariantIter iter;
    const char *name;

    if (!settings)
        return g_strv_builder_end(names);

    g_variant_iter_init(&iter, settings);
    while (g_variant_iter_loop(&iter, "{&s@a{sv}}", &name, &description))
        if (g_strv_contains(interfaces, description_string(description, "interface")))
            g_strv_builder_add(names, name);
    return g_strv_builder_end(names);
}

Saving description_saving(PaObject *object, const char *name) {
    PaDevice *device = pa_object_peek_device(object);
    g_autoptr(GVariant) saved = NULL;
    g_autofree const char **keys = NULL;

    /* During g-properties-changed, the generated getter of a list still gives the old, freed one. */
    if (device)
        saved = g_dbus_proxy_get_cached_property(G_DBUS_PROXY(device), "Saved");
    if (!saved)
        return SAVING_UNKNOWN;
    keys = g_variant_get_strv(saved, NULL);
    return g_strv_contains(keys, name) ? SAVING_SAVED : SAVING_UNSAVED;
}

double number_of(GVariant *value) {
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_BYTE))
        return g_variant_get_byte(value);
    return g_variant_get_double(value);
}

Call call_to_apply(GVariant *values) {
    return (Call){DEVICE_INTERFACE, "Apply", g_variant_new("(@a{sv}u)", values, 0)};
}

Call call_to_unset(GVariant *keys) {
    return (Call){DEVICE_INTERFACE, "Unset", g_variant_new("(@as)", keys)};
}
