/* SPDX-License-Identifier: MIT */
/* The slider of the editors: it stays under the pointer, and leaves the mouse wheel to the window. */
#include "keys.h"
#include "row.h"

/* Raw events, because the scale's own gesture cancels any other. */
static gboolean on_event(Row *row, GdkEvent *event) {
    GdkEventType type = gdk_event_get_event_type(event);

    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
        row_set_held(row, TRUE);
    if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
        type == GDK_GRAB_BROKEN)
        row_set_held(row, FALSE);
    return GDK_EVENT_PROPAGATE;
}

/* A slider that turns grey under the pointer never hears of its release. */
static void on_state_changed(Row *row, GtkStateFlags previous, GtkWidget *slider) {
    if (!gtk_widget_is_sensitive(slider))
        row_set_held(row, FALSE);
}

/* Otherwise scrolling would change each slider that passes under the pointer. GTK has no property for it. */
static void ignore_wheel(GtkWidget *slider) {
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(slider);

    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);

        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller), GTK_PHASE_NONE);
    }
}

GtkWidget *slider_new(Row *row) {
    GtkWidget *slider = g_object_new(GTK_TYPE_SCALE, "hexpand", TRUE, "has-origin", FALSE, "width-request",
                                     90, "valign", GTK_ALIGN_CENTER, NULL);
    GtkEventController *events = gtk_event_controller_legacy_new();

    ignore_wheel(slider);
    keys_add_stop(slider);
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(slider, events);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), row);
    g_signal_connect_swapped(slider, "state-flags-changed", G_CALLBACK(on_state_changed), row);
    return slider;
}
