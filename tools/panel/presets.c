/* SPDX-License-Identifier: MIT */
/*
 * The list of presets, under a field to save a new one. A deleted preset keeps its line, struck through,
 * until the list is next shown. Otherwise the next one would move under the second half of a double click.
 */
#include "keys.h"
#include "panel.h"
#include "preset-actions.h"

typedef struct Presets {
    PresetOwner owner;
    GtkWidget *entry, *list, *none;
    GtkWidget *question, *question_label, *replace; /* whether to replace the preset named in the entry */
} Presets;

static Presets *presets_of(gpointer widget) {
    return g_object_get_data(widget, "presets");
}

static void presets_free(gpointer data) {
    Presets *presets = data;

    g_object_unref(presets->owner.object);
    g_hash_table_unref(presets->owner.busy);
    g_free(presets);
}

static const char *name_of_line(GtkWidget *line) {
    return gtk_label_get_text(GTK_LABEL(gtk_widget_get_first_child(line)));
}

static const char *name_beside(GtkWidget *button) {
    return name_of_line(gtk_widget_get_parent(button));
}

static void on_load(Presets *presets, GtkWidget *button) {
    preset_load(&presets->owner, name_beside(button));
}

static void on_replace(Presets *presets, GtkWidget *button) {
    preset_replace(&presets->owner, name_beside(button));
}

static void on_delete(Presets *presets, GtkWidget *button) {
    preset_delete(&presets->owner, name_beside(button));
}

static char *typed_name(const Presets *presets) {
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(presets->entry))));
}

static void on_save(Presets *presets) {
    g_autofree char *name = typed_name(presets);

    gtk_widget_grab_focus(presets->entry);
    if (*name)
        preset_save(&presets->owner, name);
    else
        history_show_error(presets->owner.history, "Type a name for the preset first.");
}

static void ask_to_replace(GtkWidget *widget, const char *name) {
    Presets *presets = presets_of(widget);
    g_autofree char *typed = typed_name(presets);
    g_autofree char *text = g_strdup_printf("“%s” exists already.", name);

    if (!g_str_equal(typed, name))
        return;
    gtk_label_set_text(GTK_LABEL(presets->question_label), text);
    gtk_widget_set_visible(presets->question, TRUE);
    gtk_widget_grab_focus(presets->replace);
}

static void drop_question(Presets *presets) {
    if (!gtk_widget_get_visible(presets->question))
        return;
    gtk_entry_grab_focus_without_selecting(GTK_ENTRY(presets->entry));
    gtk_widget_set_visible(presets->question, FALSE);
}

static void on_replace_typed(Presets *presets) {
    g_autofree char *name = typed_name(presets);

    preset_replace(&presets->owner, name);
    gtk_editable_set_text(GTK_EDITABLE(presets->entry), "");
}

static GtkWidget *add_button(GtkWidget *line, const char *label, GCallback action, Presets *presets) {
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "valign", GTK_ALIGN_CENTER, NULL);

    g_signal_connect_swapped(button, "clicked", action, presets);
    gtk_box_append(GTK_BOX(line), button);
    return button;
}

static GtkWidget *add_label(GtkWidget *line, const char *text) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE,
                                    "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);

    gtk_box_append(GTK_BOX(line), label);
    return label;
}

/* Lines are never made anew, so that the focus stays where it is. */
static void add_line_if_missing(Presets *presets, const char *name) {
    GtkWidget *line, *before = NULL;

    for (line = gtk_widget_get_first_child(presets->list); line; line = gtk_widget_get_next_sibling(line)) {
        if (g_str_equal(name_of_line(line), name))
            return;
        if (g_utf8_collate(name_of_line(line), name) < 0)
            before = line;
    }

    line = keys_line_new();
    add_label(line, name);
    keys_add_stop(add_button(line, "Load", G_CALLBACK(on_load), presets));
    add_button(line, "Replace", G_CALLBACK(on_replace), presets);
    add_button(line, "Delete", G_CALLBACK(on_delete), presets);
    gtk_box_insert_child_after(GTK_BOX(presets->list), line, before);
}

static void show_existence(Presets *presets, GtkWidget *line, gboolean exists) {
    GtkWidget *label = gtk_widget_get_first_child(line);

    if (!exists && gtk_widget_get_focus_child(line))
        gtk_widget_grab_focus(presets->entry);
    gtk_widget_set_sensitive(line, exists);
    if (exists)
        gtk_widget_remove_css_class(label, "deleted");
    else
        gtk_widget_add_css_class(label, "deleted");
}

static void refresh(GtkWidget *widget) {
    Presets *presets = presets_of(widget);
    PaPresets *proxy = pa_object_peek_presets(presets->owner.object);
    g_autofree char *typed = typed_name(presets);
    const char *const *names;

    if (!proxy || !pa_presets_get_names(proxy))
        return;

    names = pa_presets_get_names(proxy);
    for (guint i = 0; names[i]; i++)
        add_line_if_missing(presets, names[i]);
    for (GtkWidget *line = gtk_widget_get_first_child(presets->list); line;
         line = gtk_widget_get_next_sibling(line))
        show_existence(presets, line, g_strv_contains(names, name_of_line(line)));
    gtk_widget_set_visible(presets->none, !gtk_widget_get_first_child(presets->list));

    /* A name stays in the entry until it has been saved, so that one that was refused can be mended. */
    if (g_strv_contains(names, typed))
        gtk_editable_set_text(GTK_EDITABLE(presets->entry), "");
}

static void on_shown(GtkWidget *widget) {
    Presets *presets = presets_of(widget);
    GtkWidget *next;

    for (GtkWidget *line = gtk_widget_get_first_child(presets->list); line; line = next) {
        next = gtk_widget_get_next_sibling(line);
        if (!gtk_widget_get_sensitive(line))
            gtk_box_remove(GTK_BOX(presets->list), line);
    }
    gtk_widget_set_visible(presets->none, !gtk_widget_get_first_child(presets->list));
}

static GtkWidget *saver_new(Presets *presets) {
    GtkWidget *line = keys_line_new();

    presets->entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "Name for the present picture",
                                  "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    keys_add_stop(presets->entry);
    g_signal_connect_swapped(presets->entry, "activate", G_CALLBACK(on_save), presets);
    g_signal_connect_swapped(presets->entry, "changed", G_CALLBACK(drop_question), presets);
    gtk_box_append(GTK_BOX(line), presets->entry);
    add_button(line, "Save", G_CALLBACK(on_save), presets);
    return line;
}

static GtkWidget *question_new(Presets *presets) {
    GtkWidget *line = keys_line_new();

    presets->question = line;
    presets->question_label = add_label(line, NULL);
    presets->replace = add_button(line, "Replace", G_CALLBACK(on_replace_typed), presets);
    add_button(line, "Cancel", G_CALLBACK(drop_question), presets);
    gtk_widget_add_css_class(presets->replace, "destructive-action");
    keys_add_stop(presets->replace);
    keys_bind(line, "Escape", G_CALLBACK(drop_question), presets);
    gtk_widget_set_visible(line, FALSE);
    return line;
}

GtkWidget *presets_new(PaObject *object, History *history) {
    GtkWidget *widget = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    Presets *presets = g_new(Presets, 1);

    *presets = (Presets){
        .owner = {g_object_ref(object), history, widget, g_hash_table_new(g_str_hash, g_str_equal),
                  ask_to_replace},
        .list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2),
        .none = gtk_label_new("No presets have been saved."),
    };
    g_object_set_data_full(G_OBJECT(widget), "presets", presets, presets_free);
    gtk_widget_add_css_class(presets->none, "dim-label");
    gtk_box_append(GTK_BOX(widget), saver_new(presets));
    gtk_box_append(GTK_BOX(widget), question_new(presets));
    gtk_box_append(GTK_BOX(widget), presets->list);
    gtk_box_append(GTK_BOX(widget), presets->none);

    g_signal_connect(widget, "map", G_CALLBACK(on_shown), NULL);
    g_signal_connect_object(pa_object_peek_presets(object), "notify::names", G_CALLBACK(refresh), widget,
                            G_CONNECT_SWAPPED);
    refresh(widget);
    return widget;
}
