/* SPDX-License-Identifier: MIT */
#include "keys.h"

typedef struct Binding {
    void (*action)(gpointer data);
    gpointer data;
} Binding;

/* An open list has keys of its own. */
static gboolean focus_is_in_popover(GtkWidget *widget) {
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));

    return focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER);
}

static gboolean on_shortcut(GtkWidget *widget, GVariant *arguments, gpointer data) {
    const Binding *binding = data;

    if (focus_is_in_popover(widget))
        return FALSE;
    binding->action(binding->data);
    return TRUE;
}

static void add_shortcut(GtkWidget *widget, GtkPropagationPhase phase, const char *keys, Binding binding) {
    GtkEventController *controller = gtk_shortcut_controller_new();
    GtkShortcutAction *action =
        gtk_callback_action_new(on_shortcut, g_memdup2(&binding, sizeof(binding)), g_free);

    gtk_event_controller_set_propagation_phase(controller, phase);
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller),
                                         gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), action));
    gtk_widget_add_controller(widget, controller);
}

void keys_bind(GtkWidget *widget, const char *keys, GCallback action, gpointer data) {
    add_shortcut(widget, GTK_PHASE_BUBBLE, keys, (Binding){(void (*)(gpointer))action, data});
}

void keys_capture(GtkWidget *widget, const char *keys, GCallback action, gpointer data) {
    add_shortcut(widget, GTK_PHASE_CAPTURE, keys, (Binding){(void (*)(gpointer))action, data});
}

GtkWidget *keys_line_new(void) {
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);

    gtk_widget_add_css_class(line, "line");
    return line;
}

void keys_add_stop(GtkWidget *widget) {
    gtk_widget_add_css_class(widget, "stop");
}

void keys_remove_stop(GtkWidget *widget) {
    gtk_widget_remove_css_class(widget, "stop");
}

static void collect_stops(GtkWidget *widget, GPtrArray *stops) {
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget))
        return;
    if (gtk_widget_has_css_class(widget, "stop"))
        g_ptr_array_add(stops, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        collect_stops(child, stops);
}

/* The stop nearest to the focus in its line, or -1 if the focus is in no line. */
static int find_current(const GPtrArray *stops, GtkWidget *focus) {
    GtkWidget *line = focus;
    int first_in_line = -1;

    while (line && !gtk_widget_has_css_class(line, "line"))
        line = gtk_widget_get_parent(line);
    if (!line)
        return -1;

    for (int i = 0; i < (int)stops->len; i++) {
        if (stops->pdata[i] == focus)
            return i;
        if (first_in_line < 0 && gtk_widget_is_ancestor(stops->pdata[i], line))
            first_in_line = i;
    }
    return first_in_line;
}

static void walk(GtkWindow *window, int direction) {
    g_autoptr(GPtrArray) stops = g_ptr_array_new();
    int next;

    collect_stops(GTK_WIDGET(window), stops);
    if (stops->len == 0)
        return;
    next = find_current(stops, gtk_window_get_focus(window)) + direction;
    gtk_widget_grab_focus(stops->pdata[CLAMP(next, 0, (int)stops->len - 1)]);
}

static void walk_up(GtkWindow *window) {
    walk(window, -1);
}

static void walk_down(GtkWindow *window) {
    walk(window, 1);
}

void keys_walk_lines(GtkWindow *window) {
    keys_capture(GTK_WIDGET(window), "Up|KP_Up", G_CALLBACK(walk_up), window);
    keys_capture(GTK_WIDGET(window), "Down|KP_Down", G_CALLBACK(walk_down), window);
}
