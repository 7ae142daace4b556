/* SPDX-License-Identifier: MIT */
/* The editor of a setting that is on or off: a switch. */
#include "keys.h"
#include "row.h"

static void on_switched(GtkSwitch *toggle, GParamSpec *property, Row *row) {
    row_send(row, g_variant_new_boolean(gtk_switch_get_active(toggle)));
}

static GtkWidget *create(Row *row) {
    GtkWidget *toggle = g_object_new(GTK_TYPE_SWITCH, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER,
                                     "margin-start", EDITOR_MARGIN, NULL);

    keys_add_stop(toggle);
    g_signal_connect(toggle, "notify::active", G_CALLBACK(on_switched), row);
    return toggle;
}

static void show(GtkWidget *editor, GVariant *description, GVariant *value) {
    gboolean on = g_variant_get_boolean(value);

    /* A click counts only when its animation ends, and setting even the old state would cancel that. */
    if (on != gtk_switch_get_active(GTK_SWITCH(editor)))
        gtk_switch_set_active(GTK_SWITCH(editor), on);
}

const EditorType switch_editor = {.name = "switch", .create = create, .show = show};
