/* SPDX-License-Identifier: MIT */
/* One control. It has one call under way at most, and does not listen to the daemon while the user has it. */
#include "panel.h"

typedef struct Slider {
    GtkRange *range;
    GtkLabel *reading;
    GtkLabel *complaint;
    GDBusProxy *picture;
    char *control;
    double preset;
    gboolean held, calling, moved, following;
} Slider;

static Slider *slider_of(gpointer row) {
    return g_object_get_data(row, "slider");
}

static void slider_free(gpointer data) {
    Slider *slider = data;

    g_object_unref(slider->picture);
    g_object_unref(slider->complaint);
    g_free(slider->control);
    g_free(slider);
}

static void follow(GtkWidget *row) {
    Slider *slider = slider_of(row);
    g_autoptr(GVariant) controls = g_dbus_proxy_get_cached_property(slider->picture, "Controls");
    g_autoptr(GVariant) value = g_dbus_proxy_get_cached_property(slider->picture, slider->control);
    g_autofree char *reading = NULL;
    double minimum, maximum, step;
    const char *unit;

    if (!controls || !value ||
        !g_variant_lookup(controls, slider->control, "(dddd&s)", &minimum, &maximum, &step, &slider->preset,
                          &unit))
        return;
    reading = g_strdup_printf("%.2f %s", g_variant_get_double(value), unit);
    gtk_label_set_text(slider->reading, reading);
    if (slider->held || slider->calling)
        return;

    slider->following = TRUE;
    gtk_range_set_range(slider->range, minimum, maximum);
    gtk_range_set_increments(slider->range, step, MAX(step, (maximum - minimum) / 20));
    gtk_range_set_value(slider->range, g_variant_get_double(value));
    slider->following = FALSE;
}

static void on_moved(GtkWidget *row);

static void on_set_done(GObject *picture, GAsyncResult *result, gpointer row) {
    Slider *slider = slider_of(row);

    call_finish(picture, result, slider->complaint);
    slider->calling = FALSE;
    if (slider->moved)
        on_moved(row);
    else
        follow(row);
    g_object_unref(row);
}

static void on_moved(GtkWidget *row) {
    Slider *slider = slider_of(row);

    if (slider->following)
        return;
    slider->moved = slider->calling;
    if (slider->calling)
        return;
    slider->calling = TRUE;
    g_dbus_proxy_call(slider->picture, PROPERTIES_INTERFACE ".Set",
                      g_variant_new("(ssv)", PICTURE_INTERFACE, slider->control,
                                    g_variant_new_double(gtk_range_get_value(slider->range))),
                      G_DBUS_CALL_FLAGS_NONE, -1, NULL, on_set_done, g_object_ref(row));
}

/* Raw events, because the scale's own gesture cancels any other. */
static gboolean on_event(GtkWidget *row, GdkEvent *event) {
    GdkEventType type = gdk_event_get_event_type(event);

    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
        slider_of(row)->held = TRUE;
    else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
             type == GDK_GRAB_BROKEN) {
        slider_of(row)->held = FALSE;
        follow(row);
    }
    return GDK_EVENT_PROPAGATE;
}

/* A slider that turns grey under the pointer never hears of its release. */
static void on_state_changed(GtkWidget *row) {
    if (slider_of(row)->held && !gtk_widget_is_sensitive(row)) {
        slider_of(row)->held = FALSE;
        follow(row);
    }
}

/* Sends even if the knob is there already: Saturation may be the mean of two scales that differ. */
static void on_reset(GtkWidget *row) {
    gtk_range_set_value(slider_of(row)->range, slider_of(row)->preset);
    on_moved(row);
}

static GtkWidget *label_new(const char *text, int width) {
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "width-chars", width, NULL);
}

GtkWidget *slider_new(PaPicture *picture, const char *control, GtkLabel *complaint) {
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6), *name = label_new(control, 14);
    GtkWidget *reset = g_object_new(GTK_TYPE_BUTTON, "label", "Reset", "has-frame", FALSE, NULL);
    GtkEventController *events = gtk_event_controller_legacy_new();
    Slider *slider = g_new(Slider, 1);

    *slider = (Slider){
        .range =
            g_object_new(GTK_TYPE_SCALE, "hexpand", TRUE, "has-origin", FALSE, "width-request", 200, NULL),
        .reading = GTK_LABEL(label_new("", 14)),
        .complaint = g_object_ref(complaint),
        .picture = g_object_ref(G_DBUS_PROXY(picture)),
        .control = g_strdup(control),
    };
    g_object_set_data_full(G_OBJECT(row), "slider", slider, slider_free);
    gtk_label_set_mnemonic_widget(GTK_LABEL(name), GTK_WIDGET(slider->range));
    gtk_box_append(GTK_BOX(row), name);
    gtk_box_append(GTK_BOX(row), GTK_WIDGET(slider->range));
    gtk_box_append(GTK_BOX(row), GTK_WIDGET(slider->reading));
    gtk_box_append(GTK_BOX(row), reset);
    follow(row);

    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(slider->range), events);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), row);
    g_signal_connect_swapped(slider->range, "value-changed", G_CALLBACK(on_moved), row);
    g_signal_connect(row, "state-flags-changed", G_CALLBACK(on_state_changed), NULL);
    g_signal_connect_swapped(reset, "clicked", G_CALLBACK(on_reset), row);
    g_signal_connect_object(picture, "g-properties-changed", G_CALLBACK(follow), row, G_CONNECT_SWAPPED);
    return row;
}
