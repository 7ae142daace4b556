/* SPDX-License-Identifier: MIT */
/* The editor of a choice: a drop-down list. */
#include "row.h"

static void on_chosen(GtkDropDown *list, GParamSpec *property, Row *row) {
    GtkStringObject *item = gtk_drop_down_get_selected_item(list);

    if (item)
        row_send(row, g_variant_new_string(gtk_string_object_get_string(item)));
}

static GtkWidget *create(Row *row) {
    GtkWidget *list =
        g_object_new(GTK_TYPE_DROP_DOWN, "margin-start", EDITOR_MARGIN, "margin-end", EDITOR_MARGIN, NULL);

    g_signal_connect(list, "notify::selected", G_CALLBACK(on_chosen), row);
    return list;
}

/* A value that cannot be set, such as "custom", is listed only for as long as the chip has it. */
static GStrv list_names(GVariant *description, const char *current) {
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autofree const char **choices = NULL;

    if (g_variant_lookup(description, "choices", "^a&s", &choices))
        g_strv_builder_addv(names, choices);
    if (!choices || !g_strv_contains(choices, current))
        g_strv_builder_add(names, current);
    return g_strv_builder_end(names);
}

/* Keeps a list that is right already, because the user may have it open. */
static void set_names(GtkDropDown *list, const char *const *names) {
    const char *const *listed = g_object_get_data(G_OBJECT(list), "names");
    g_autoptr(GtkStringList) model = NULL;

    if (listed && g_strv_equal(listed, names))
        return;

    model = gtk_string_list_new(names);
    gtk_drop_down_set_model(list, G_LIST_MODEL(model));
    g_object_set_data_full(G_OBJECT(list), "names", g_strdupv((GStrv)names), (GDestroyNotify)g_strfreev);
}

static void show(GtkWidget *editor, GVariant *description, GVariant *value) {
    const char *current = g_variant_get_string(value, NULL);
    g_auto(GStrv) names = list_names(description, current);

    set_names(GTK_DROP_DOWN(editor), (const char *const *)names);
    for (guint i = 0; names[i]; i++)
        if (g_str_equal(names[i], current))
            gtk_drop_down_set_selected(GTK_DROP_DOWN(editor), i);
}

const EditorType choice_editor = {.name = "choice", .create = create, .show = show};
