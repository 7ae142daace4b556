/* SPDX-License-Identifier: MIT */
#include "snapshot.h"

#include "descriptions.h"
#include "trim.h"

typedef struct Entry {
    char *name;
    GVariant *value;
    gboolean was_unsaved;
} Entry;

struct Snapshot {
    GArray *entries;
};

static void entry_clear(gpointer data) {
    Entry *entry = data;

    g_free(entry->name);
    g_variant_unref(entry->value);
}

static Snapshot *snapshot_new(void) {
    Snapshot *snapshot = g_new(Snapshot, 1);

    snapshot->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(snapshot->entries, entry_clear);
    return snapshot;
}

void snapshot_free(Snapshot *snapshot) {
    g_array_unref(snapshot->entries);
    g_free(snapshot);
}

static void add(Snapshot *snapshot, PaObject *object, const char *name) {
    Entry entry = {.value = description_get_value(object, name)};

    if (!entry.value)
        return;
    entry.name = g_strdup(name);
    entry.was_unsaved = description_saving(object, name) == SAVING_UNSAVED;
    g_array_append_val(snapshot->entries, entry);
}

Snapshot *snapshot_of_setting(PaObject *object, const char *name) {
    Snapshot *snapshot = snapshot_new();

    /* The scales may differ, and only one of them may be saved. */
    if (trim_applies_to(object, name)) {
        add(snapshot, object, "CbScale");
        add(snapshot, object, "CrScale");
    } else {
        add(snapshot, object, name);
    }
    return snapshot;
}

Snapshot *snapshot_of_interfaces(PaObject *object, const char *const *interfaces) {
    g_auto(GStrv) names = description_list(object, interfaces);
    Snapshot *snapshot = snapshot_new();

    for (char **name = names; *name; name++)
        if (!trim_applies_to(object, *name))
            add(snapshot, object, *name);
    return snapshot;
}

static GVariant *unless_empty(GVariant *array) {
    if (g_variant_n_children(array) > 0)
        return array;
    g_variant_unref(array);
    return NULL;
}

GVariant *snapshot_keys_to_unset(const Snapshot *snapshot) {
    g_auto(GVariantBuilder) keys = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);

    for (guint i = 0; i < snapshot->entries->len; i++) {
        const Entry *entry = &g_array_index(snapshot->entries, Entry, i);

        if (entry->was_unsaved)
            g_variant_builder_add(&keys, "s", entry->name);
    }
    return unless_empty(g_variant_builder_end(&keys));
}

/* Unset misses a value that was held without being saved: ColorBars, or neutral after Reset(). */
static gboolean is_back(const Entry *entry, PaObject *object) {
    g_autoptr(GVariant) value = description_get_value(object, entry->name);

    return entry->was_unsaved && value && g_variant_equal(value, entry->value);
}

GVariant *snapshot_values_to_apply(const Snapshot *snapshot, PaObject *object) {
    g_auto(GVariantBuilder) values = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);

    for (guint i = 0; i < snapshot->entries->len; i++) {
        const Entry *entry = &g_array_index(snapshot->entries, Entry, i);

        if (!is_back(entry, object))
            g_variant_builder_add(&values, "{sv}", entry->name, entry->value);
    }
    return unless_empty(g_variant_builder_end(&values));
}
