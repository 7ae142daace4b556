/* SPDX-License-Identifier: MIT */
/* All that the window shows of one device. */
#include "panel.h"

typedef struct Page {
    PaObject *object;
    GtkLabel *summary, *problem, *complaint;
    GtkWidget *controls;
    GtkSwitch *level;
    gboolean read_only, following;
} Page;

static Page *page_of(gpointer widget) {
    return g_object_get_data(widget, "page");
}

static void page_free(gpointer data) {
    g_object_unref(((Page *)data)->object);
    g_free(data);
}

static void follow(GtkWidget *widget) {
    Page *page = page_of(widget);
    PaDevice *device = pa_object_peek_device(page->object);
    PaAutoLevel *level = pa_object_peek_auto_level(page->object);
    PaDecoder *decoder = pa_object_peek_decoder(page->object);
    g_autofree char *summary = NULL;

    /* The proxies empty when the daemon goes. */
    if (!device || !pa_device_get_chip(device))
        return;
    summary = g_strdup_printf("%s at 0x%02x on %s, standard %s%s%s", pa_device_get_chip(device),
                              pa_device_get_address(device), pa_device_get_bus(device),
                              pa_device_get_standard(device),
                              decoder && !pa_decoder_get_locked(decoder) ? ", no signal" : "",
                              page->read_only ? "\nRead-only. Join the group procamp to change things." : "");
    gtk_label_set_text(page->summary, summary);
    gtk_label_set_text(page->problem, pa_device_get_problem(device));
    gtk_widget_set_visible(GTK_WIDGET(page->problem), !pa_device_get_online(device));
    gtk_widget_set_sensitive(page->controls, pa_device_get_online(device) && !page->read_only);

    page->following = TRUE;
    if (level)
        gtk_switch_set_active(page->level, pa_auto_level_get_enabled(level));
    page->following = FALSE;
}

static void on_permission_known(GObject *picture, GAsyncResult *result, gpointer widget) {
    g_autoptr(GError) error = NULL;

    pa_picture_call_apply_finish(PA_PICTURE(picture), result, &error);
    page_of(widget)->read_only = g_error_matches(error, G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED);
    follow(widget);
    g_object_unref(widget);
}

static void on_switch_done(GObject *level, GAsyncResult *result, gpointer widget) {
    if (!call_finish(level, result, page_of(widget)->complaint))
        follow(widget);
    g_object_unref(widget);
}

/* Not through the proxy's setter, which would keep a refusal to itself. */
static void on_switched(GtkWidget *widget) {
    Page *page = page_of(widget);

    if (!page->following)
        g_dbus_proxy_call(G_DBUS_PROXY(pa_object_peek_auto_level(page->object)), PROPERTIES_INTERFACE ".Set",
                          g_variant_new("(ssv)", AUTO_LEVEL_INTERFACE, "Enabled",
                                        g_variant_new_boolean(gtk_switch_get_active(page->level))),
                          G_DBUS_CALL_FLAGS_NONE, -1, NULL, on_switch_done, g_object_ref(widget));
}

static GtkLabel *add_label(GtkWidget *box, const char *style) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "max-width-chars", 60,
                                    "hexpand", TRUE, NULL);

    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(box), label);
    return GTK_LABEL(label);
}

static void add_level(GtkWidget *widget, Page *page) {
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "margin-top", 6, NULL);
    PaAutoLevel *level = pa_object_peek_auto_level(page->object);

    page->level = GTK_SWITCH(gtk_switch_new());
    gtk_label_set_text(add_label(row, "body"), "Automatic level");
    gtk_box_append(GTK_BOX(row), GTK_WIDGET(page->level));
    gtk_box_append(GTK_BOX(page->controls), row);
    gtk_box_append(GTK_BOX(widget), graph_new(pa_object_peek_detect(page->object), level));
    g_signal_connect_swapped(page->level, "notify::active", G_CALLBACK(on_switched), widget);
    g_signal_connect_object(level, "notify::enabled", G_CALLBACK(follow), widget, G_CONNECT_SWAPPED);
}

GtkWidget *page_new(PaObject *object) {
    GtkWidget *widget = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    PaPicture *picture = pa_object_peek_picture(object);
    Page *page = g_new0(Page, 1);
    GVariantIter iter;

    g_object_set_data_full(G_OBJECT(widget), "page", page, page_free);
    page->object = g_object_ref(object);
    page->summary = add_label(widget, "dim-label");
    page->problem = add_label(widget, "error");
    page->controls = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    gtk_box_append(GTK_BOX(widget), page->controls);
    /* Below the sliders, so that it never pushes one away from the pointer. */
    page->complaint = add_label(widget, "error");
    gtk_widget_set_visible(GTK_WIDGET(page->complaint), FALSE);

    g_variant_iter_init(&iter, pa_picture_get_controls(picture));
    for (const char *control; g_variant_iter_next(&iter, "{&s*}", &control, NULL);)
        gtk_box_append(GTK_BOX(page->controls), slider_new(picture, control, page->complaint));
    gtk_box_append(GTK_BOX(page->controls), presets_new(pa_object_peek_presets(object), page->complaint));
    if (pa_object_peek_auto_level(object))
        add_level(widget, page);

    g_signal_connect_object(pa_object_peek_device(object), "g-properties-changed", G_CALLBACK(follow), widget,
                            G_CONNECT_SWAPPED);
    if (pa_object_peek_decoder(object))
        g_signal_connect_object(pa_object_peek_decoder(object), "notify::locked", G_CALLBACK(follow), widget,
                                G_CONNECT_SWAPPED);
    follow(widget);
    /* The bus cannot be asked what it allows, but an Apply of nothing is harmless. */
    pa_picture_call_apply(picture, g_variant_new("a{sd}", NULL), 0, NULL, on_permission_known,
                          g_object_ref(widget));
    return widget;
}
