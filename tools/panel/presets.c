/* SPDX-License-Identifier: MIT */
/* A row to load, delete and save presets. */
#include "panel.h"

#define FADE_MS 500

typedef struct Presets {
    PaPresets *proxy;
    GtkLabel *error_label;
    GtkDropDown *names;
    GtkEditable *entry;
    GtkWidget *saved; /* the list with Load and Delete */
    char *just_saved; /* to be chosen once the daemon lists it */
} Presets;

static void presets_free(gpointer data) {
    Presets *presets = data;

    g_object_unref(presets->proxy);
    g_object_unref(presets->error_label);
    g_free(presets->just_saved);
    g_free(presets);
}

static const char *chosen_name(const Presets *presets) {
    GtkStringObject *item = gtk_drop_down_get_selected_item(presets->names);

    if (!item)
        return "";
    return gtk_string_object_get_string(item);
}

static void on_load(Presets *presets) {
    pa_presets_call_load(presets->proxy, chosen_name(presets), FADE_MS, NULL, on_call_done,
                         g_object_ref(presets->error_label));
}

static void on_delete(Presets *presets) {
    pa_presets_call_delete(presets->proxy, chosen_name(presets), NULL, on_call_done,
                           g_object_ref(presets->error_label));
}

static void choose(Presets *presets, const char *name) {
    const char *const *names = pa_presets_get_names(presets->proxy);

    for (guint i = 0; names && names[i]; i++)
        if (g_str_equal(names[i], name))
            gtk_drop_down_set_selected(presets->names, i);
}

static void on_save(Presets *presets) {
    g_free(presets->just_saved);
    presets->just_saved = g_strdup(gtk_editable_get_text(presets->entry));
    pa_presets_call_save(presets->proxy, presets->just_saved, NULL, on_call_done,
                         g_object_ref(presets->error_label));
    choose(presets, presets->just_saved);
    gtk_editable_set_text(presets->entry, "");
}

static void refresh(GtkWidget *row) {
    Presets *presets = g_object_get_data(G_OBJECT(row), "presets");
    const char *const *names = pa_presets_get_names(presets->proxy);
    g_autoptr(GtkStringList) list = gtk_string_list_new(names);
    g_autofree char *wanted = g_steal_pointer(&presets->just_saved);

    if (!wanted)
        wanted = g_strdup(chosen_name(presets));
    gtk_drop_down_set_model(presets->names, G_LIST_MODEL(list));
    choose(presets, wanted);
    gtk_widget_set_sensitive(presets->saved, names && names[0]);
}

static void add_button(GtkWidget *box, const char *label, void (*action)(Presets *), Presets *presets) {
    GtkWidget *button = gtk_button_new_with_label(label);

    g_signal_connect_swapped(button, "clicked", G_CALLBACK(action), presets);
    gtk_box_append(GTK_BOX(box), button);
}

GtkWidget *presets_new(PaPresets *proxy, GtkLabel *error_label) {
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *saved = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    Presets *presets = g_new(Presets, 1);

    *presets = (Presets){
        .proxy = g_object_ref(proxy),
        .error_label = g_object_ref(error_label),
        .saved = saved,
        .names = g_object_new(GTK_TYPE_DROP_DOWN, "hexpand", TRUE, NULL),
        .entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "Name of a preset", NULL),
    };
    g_object_set_data_full(G_OBJECT(row), "presets", presets, presets_free);
    gtk_box_append(GTK_BOX(saved), GTK_WIDGET(presets->names));
    add_button(saved, "Load", on_load, presets);
    add_button(saved, "Delete", on_delete, presets);
    gtk_box_append(GTK_BOX(row), saved);
    gtk_box_append(GTK_BOX(row), GTK_WIDGET(presets->entry));
    add_button(row, "Save", on_save, presets);

    g_signal_connect_swapped(presets->entry, "activate", G_CALLBACK(on_save), presets);
    g_signal_connect_object(proxy, "notify::names", G_CALLBACK(refresh), row, G_CONNECT_SWAPPED);
    refresh(row);
    return row;
}
