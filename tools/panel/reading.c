/* SPDX-License-Identifier: MIT */
#include "reading.h"

typedef struct Reading {
    GtkEditable *entry;
    ReadingTyped on_typed;
    gpointer data;
    char *value; /* to show whenever the user is not typing */
    gboolean typing;
} Reading;

static void reading_free(gpointer data) {
    Reading *reading = data;

    g_free(reading->value);
    g_free(reading);
}

static void show_value(Reading *reading) {
    if (!g_str_equal(gtk_editable_get_text(reading->entry), reading->value)) {
        gtk_editable_set_text(reading->entry, reading->value);
        /* So that the next key starts a new value. */
        if (gtk_widget_get_focus_child(GTK_WIDGET(reading->entry)))
            gtk_editable_select_region(reading->entry, 0, -1);
    }
    reading->typing = FALSE;
}

static void on_changed(Reading *reading) {
    reading->typing = TRUE;
}

static void finish_typing(Reading *reading) {
    g_autofree char *typed = NULL;

    if (!reading->typing)
        return;
    typed = g_strstrip(g_strdup(gtk_editable_get_text(reading->entry)));
    show_value(reading);
    if (*typed)
        reading->on_typed(reading->data, typed);
}

static void on_focus_left(Reading *reading) {
    finish_typing(reading);
    gtk_editable_select_region(reading->entry, 0, 0);
}

static gboolean on_key(Reading *reading, guint key) {
    if (key != GDK_KEY_Escape || !reading->typing)
        return GDK_EVENT_PROPAGATE;
    show_value(reading);
    return GDK_EVENT_STOP;
}

void reading_show(GtkWidget *widget, const char *text) {
    Reading *reading = g_object_get_data(G_OBJECT(widget), "reading");

    g_free(reading->value);
    reading->value = g_strdup(text);
    if (!reading->typing)
        show_value(reading);
}

GtkWidget *reading_new(int width_chars, ReadingTyped on_typed, gpointer data) {
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "xalign", 1.0, "width-chars", width_chars,
                                    "max-width-chars", width_chars, "valign", GTK_ALIGN_CENTER, NULL);
    GtkEventController *focus = gtk_event_controller_focus_new(), *keys = gtk_event_controller_key_new();
    Reading *reading = g_new(Reading, 1);

    *reading = (Reading){GTK_EDITABLE(entry), on_typed, data, g_strdup("")};
    g_object_set_data_full(G_OBJECT(entry), "reading", reading, reading_free);
    gtk_widget_add_css_class(entry, "reading");
    gtk_widget_add_controller(entry, focus);
    gtk_widget_add_controller(entry, keys);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_changed), reading);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(finish_typing), reading);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_focus_left), reading);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), reading);
    return entry;
}
