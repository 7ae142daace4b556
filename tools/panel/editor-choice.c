/* SPDX-License-Identifier: MIT */
/* The editor of a choice: a drop-down list. */
#include "keys.h"
#include "pretty.h"
#include "row.h"

static const char *const *names_in(GtkDropDown *list) {
    return g_object_get_data(G_OBJECT(list), "names");
}

static void on_chosen(GtkDropDown *list, GParamSpec *property, Row *row) {
    guint index = gtk_drop_down_get_selected(list);

    if (index != GTK_INVALID_LIST_POSITION)
        row_send(row, g_variant_new_string(names_in(list)[index]));
}

/* GTK opens a list with the focus on its first item, where a second Enter would choose that. */
static void focus_selected(GtkWidget *widget) {
    if (gtk_widget_get_state_flags(widget) & GTK_STATE_FLAG_SELECTED) {
        gtk_widget_grab_focus(widget);
        return;
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        focus_selected(child);
}

static GtkWidget *create(Row *row) {
    GtkWidget *list =
        g_object_new(GTK_TYPE_DROP_DOWN, "margin-start", EDITOR_MARGIN, "margin-end", EDITOR_MARGIN, NULL);

    for (GtkWidget *child = gtk_widget_get_first_child(list); child;
         child = gtk_widget_get_next_sibling(child))
        if (GTK_IS_POPOVER(child))
            g_signal_connect_after(child, "show", G_CALLBACK(focus_selected), NULL);
    keys_add_stop(list);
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
    const char *const *listed = names_in(list);
    g_autoptr(GtkStringList) model = NULL;

    if (listed && g_strv_equal(listed, names))
        return;

    model = gtk_string_list_new(NULL);
    for (guint i = 0; names[i]; i++)
        gtk_string_list_append(model, pretty_choice(names[i], PRETTY_WINDOW).text);
    g_object_set_data_full(G_OBJECT(list), "names", g_strdupv((GStrv)names), (GDestroyNotify)g_strfreev);
    gtk_drop_down_set_model(list, G_LIST_MODEL(model));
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
