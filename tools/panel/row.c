/* SPDX-License-Identifier: MIT */
/*
 * One setting: its label, editor, reading and Reset button. A row has one call under way at most, sends the
 * newest value when that returns, and leaves the editor alone while the user has it.
 */
#include "row.h"
#include "panel.h"

#define READING_WIDTH_CHARS 14

struct Row {
    GtkWidget *widget; /* owns the row */
    GtkWidget *editor;
    GtkLabel *reading, *error_label;
    const EditorType *type;
    PaDevice *device;
    GDBusProxy *proxy; /* of the interface that has the property */
    char *name, *property;
    GVariant *unsent; /* the newest value, while it waits for the call under way */
    gboolean held, calling, showing;
};

static const EditorType *const editor_types[] = {&number_editor, &switch_editor, &choice_editor,
                                                 &color_editor};

static Row *row_of(gpointer widget) {
    return g_object_get_data(widget, "row");
}

static void row_free(gpointer data) {
    Row *row = data;

    g_object_unref(row->error_label);
    g_object_unref(row->device);
    g_object_unref(row->proxy);
    g_free(row->name);
    g_free(row->property);
    g_clear_pointer(&row->unsent, g_variant_unref);
    g_free(row);
}

/* Read anew each time, because ranges and defaults change. NULL once the daemon has gone. */
static GVariant *get_description(const Row *row) {
    GVariant *settings = pa_device_get_settings(row->device);

    if (!settings)
        return NULL;
    return g_variant_lookup_value(settings, row->name, G_VARIANT_TYPE_VARDICT);
}

static void refresh(GtkWidget *widget) {
    Row *row = row_of(widget);
    g_autoptr(GVariant) description = get_description(row);
    g_autoptr(GVariant) value = g_dbus_proxy_get_cached_property(row->proxy, row->property);

    if (!description || !value)
        return;

    if (row->type->format) {
        g_autofree char *text = row->type->format(description, value);

        gtk_label_set_text(row->reading, text);
    }
    if (row->held || row->calling)
        return;

    row->showing = TRUE;
    row->type->show(row->editor, description, value);
    row->showing = FALSE;
}

static void on_applied(GObject *device, GAsyncResult *result, gpointer data) {
    g_autoptr(GtkWidget) widget = data;
    Row *row = row_of(widget);
    g_autoptr(GVariant) unsent = g_steal_pointer(&row->unsent);

    call_finish(device, result, row->error_label);
    row->calling = FALSE;
    if (unsent)
        row_send(row, unsent);
    else
        refresh(widget);
}

void row_send(Row *row, GVariant *value) {
    g_autoptr(GVariant) owned = g_variant_ref_sink(value);

    if (row->showing)
        return;
    if (row->calling) {
        g_clear_pointer(&row->unsent, g_variant_unref);
        row->unsent = g_steal_pointer(&owned);
        return;
    }

    row->calling = TRUE;
    pa_device_call_apply(row->device, g_variant_new_parsed("{%s: %v}", row->name, owned), 0, NULL, on_applied,
                         g_object_ref(row->widget));
}

void row_set_held(Row *row, gboolean held) {
    if (row->held == held)
        return;
    row->held = held;
    refresh(row->widget);
}

/* Sends even if the editor shows the default already: a value may be the mean of two that differ. */
static void on_reset(Row *row) {
    g_autoptr(GVariant) description = get_description(row);
    g_autoptr(GVariant) value = NULL;

    if (description && g_variant_lookup(description, "default", "*", &value))
        row_send(row, value);
}

static const char *string_in(GVariant *description, const char *key) {
    const char *text = "";

    g_variant_lookup(description, key, "&s", &text);
    return text;
}

static const EditorType *find_editor_type(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(editor_types); i++)
        if (g_str_equal(editor_types[i]->name, name))
            return editor_types[i];
    return NULL;
}

static void add_widgets(Row *row, const char *text, GtkSizeGroup *labels) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    GtkWidget *reset =
        g_object_new(GTK_TYPE_BUTTON, "label", "Reset", "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);

    row->editor = row->type->create(row);
    row->reading = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "width-chars", READING_WIDTH_CHARS, NULL);
    gtk_widget_set_hexpand(row->editor, TRUE);
    gtk_size_group_add_widget(labels, label);
    gtk_label_set_mnemonic_widget(GTK_LABEL(label), row->editor);
    g_signal_connect_swapped(reset, "clicked", G_CALLBACK(on_reset), row);

    gtk_box_append(GTK_BOX(row->widget), label);
    gtk_box_append(GTK_BOX(row->widget), row->editor);
    gtk_box_append(GTK_BOX(row->widget), GTK_WIDGET(row->reading));
    gtk_box_append(GTK_BOX(row->widget), reset);
}

GtkWidget *row_new(PaObject *object, const char *name, GVariant *description, GtkSizeGroup *labels,
                   GtkLabel *error_label) {
    const EditorType *type = find_editor_type(string_in(description, "type"));
    g_autoptr(GDBusInterface) proxy =
        g_dbus_object_get_interface(G_DBUS_OBJECT(object), string_in(description, "interface"));
    Row *row;

    if (!type || !proxy) {
        g_autofree char *text = g_strdup_printf("%s needs a newer procamp-panel.", name);

        return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    }

    row = g_new(Row, 1);
    *row = (Row){
        .widget = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6),
        .error_label = g_object_ref(error_label),
        .type = type,
        .device = pa_object_get_device(object),
        .proxy = G_DBUS_PROXY(g_steal_pointer(&proxy)),
        .name = g_strdup(name),
        .property = g_strdup(string_in(description, "property")),
    };
    g_object_set_data_full(G_OBJECT(row->widget), "row", row, row_free);
    add_widgets(row, string_in(description, "label"), labels);

    g_signal_connect_object(row->proxy, "g-properties-changed", G_CALLBACK(refresh), row->widget,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(row->device, "notify::settings", G_CALLBACK(refresh), row->widget,
                            G_CONNECT_SWAPPED);
    refresh(row->widget);
    return row->widget;
}
