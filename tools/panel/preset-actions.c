/* SPDX-License-Identifier: MIT */
#include "preset-actions.h"

#include "bus-names.h"
#include "descriptions.h"

#define FADE_MS 500

/* `values` is what the preset holds, or NULL if there is none of that name. */
typedef void (*Action)(PresetOwner *owner, const char *name, GVariant *values);

typedef struct Request {
    PresetOwner *owner;
    char *name;
    Action action;
} Request;

/* `noun` and `verb` are as in "the saving of" and "Saved". */
static void make_change(PresetOwner *owner, const char *name, const char *noun, const char *verb,
                        Change change) {
    g_autofree char *what = g_strdup_printf("the %s of “%s”", noun, name);
    g_autofree char *news = g_strdup_printf("%s “%s”.", verb, name);

    change.what = what;
    change.news = news;
    history_make_change(owner->history, owner->object, &change);
}

static Call call_with_name(const char *method, const char *name) {
    return (Call){PRESETS_INTERFACE, method, g_variant_new("(s)", name)};
}

static Call call_to_write(const char *name, GVariant *values) {
    return (Call){PRESETS_INTERFACE, "Write", g_variant_new("(s@a{sv})", name, values)};
}

static void save_if_new(PresetOwner *owner, const char *name, GVariant *values) {
    if (values)
        owner->on_name_taken(owner->widget, name);
    else
        make_change(owner, name, "saving", "Saved",
                    (Change){call_with_name("Save", name), call_with_name("Delete", name)});
}

static void save_over(PresetOwner *owner, const char *name, GVariant *values) {
    if (values)
        make_change(owner, name, "replacement", "Replaced",
                    (Change){call_with_name("Save", name), call_to_write(name, values), .merges = TRUE});
    else
        save_if_new(owner, name, NULL);
}

static void delete_if_there(PresetOwner *owner, const char *name, GVariant *values) {
    if (values)
        make_change(owner, name, "deletion", "Deleted",
                    (Change){call_with_name("Delete", name), call_to_write(name, values)});
}

static gboolean is_no_such_preset(const GError *error) {
    g_autofree char *name = g_dbus_error_get_remote_error(error);

    return g_strcmp0(name, ERROR_NO_SUCH_PRESET) == 0;
}

static void on_read(GObject *proxy, GAsyncResult *result, gpointer data) {
    g_autofree Request *request = data;
    g_autofree char *name = request->name;
    g_autoptr(GVariant) values = NULL;
    g_autoptr(GError) error = NULL;
    PresetOwner *owner = request->owner;

    g_hash_table_remove(owner->busy, name);
    if (pa_presets_call_read_finish(PA_PRESETS(proxy), &values, result, &error) || is_no_such_preset(error))
        request->action(owner, name, values);
    else
        history_show_call_error(owner->history, error);
    g_object_unref(owner->widget);
}

static void read_then(PresetOwner *owner, const char *name, Action action) {
    PaPresets *proxy = pa_object_peek_presets(owner->object);
    Request *request;

    if (!proxy || g_hash_table_contains(owner->busy, name))
        return;

    request = g_new(Request, 1);
    *request = (Request){owner, g_strdup(name), action};
    g_hash_table_add(owner->busy, request->name);
    g_object_ref(owner->widget);
    pa_presets_call_read(proxy, name, NULL, on_read, request);
}

void preset_load(PresetOwner *owner, const char *name) {
    Call load = {PRESETS_INTERFACE, "Load", g_variant_new("(su)", name, FADE_MS)};
    Snapshot *before = snapshot_of_interfaces(owner->object, (const char *[]){PICTURE_INTERFACE, NULL});

    make_change(owner, name, "loading", "Loaded", (Change){load, .before = before, .merges = TRUE});
}

void preset_save(PresetOwner *owner, const char *name) {
    read_then(owner, name, save_if_new);
}

void preset_replace(PresetOwner *owner, const char *name) {
    read_then(owner, name, save_over);
}

void preset_delete(PresetOwner *owner, const char *name) {
    read_then(owner, name, delete_if_there);
}
