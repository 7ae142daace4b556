/* SPDX-License-Identifier: MIT */
/* All that the window shows of one device: its state, a row for each setting, its presets and the graph. */
#include "panel.h"

typedef struct Page {
    PaObject *object;
    GtkLabel *summary, *problem, *error_label;
    GtkWidget *controls;
    gboolean read_only;
} Page;

static Page *page_of(gpointer widget) {
    return g_object_get_data(widget, "page");
}

static void page_free(gpointer data) {
    Page *page = data;

    g_object_unref(page->object);
    g_free(page);
}

static void show_summary(const Page *page, PaDevice *device) {
    PaDecoder *decoder = pa_object_peek_decoder(page->object);
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "%s at 0x%02x on %s, standard %s", pa_device_get_chip(device),
                    pa_device_get_address(device), pa_device_get_bus(device), pa_device_get_standard(device));
    if (decoder && !pa_decoder_get_locked(decoder))
        g_string_append(text, ", no signal");
    if (page->read_only)
        g_string_append(text, "\nRead-only. Join the group procamp to change things.");
    gtk_label_set_text(page->summary, text->str);
}

static void refresh(GtkWidget *widget) {
    Page *page = page_of(widget);
    PaDevice *device = pa_object_peek_device(page->object);

    /* The proxies empty when the daemon goes. */
    if (!device || !pa_device_get_chip(device))
        return;

    show_summary(page, device);
    gtk_label_set_text(page->problem, pa_device_get_problem(device));
    gtk_widget_set_visible(GTK_WIDGET(page->problem), !pa_device_get_online(device));
    gtk_widget_set_sensitive(page->controls, pa_device_get_online(device) && !page->read_only);
}

static void on_permission_known(GObject *picture, GAsyncResult *result, gpointer data) {
    g_autoptr(GtkWidget) widget = data;
    g_autoptr(GError) error = NULL;

    pa_picture_call_apply_finish(PA_PICTURE(picture), result, &error);
    page_of(widget)->read_only = g_error_matches(error, G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED);
    refresh(widget);
}

/* The bus cannot be asked what it allows, but an Apply of nothing is harmless. */
static void ask_permission(GtkWidget *widget) {
    pa_picture_call_apply(pa_object_peek_picture(page_of(widget)->object), g_variant_new("a{sd}", NULL), 0,
                          NULL, on_permission_known, g_object_ref(widget));
}

static GtkLabel *add_label(GtkWidget *box, const char *style) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "max-width-chars", 60,
                                    "hexpand", TRUE, NULL);

    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(box), label);
    return GTK_LABEL(label);
}

static gboolean is_picture_control(GVariant *description) {
    const char *interface;

    return g_variant_lookup(description, "interface", "&s", &interface) &&
           g_str_equal(interface, PICTURE_INTERFACE);
}

static void add_rows(const Page *page, GtkWidget *picture, GtkWidget *others) {
    GVariant *settings = pa_device_get_settings(pa_object_peek_device(page->object));
    g_autoptr(GtkSizeGroup) labels = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    GVariant *description;
    GVariantIter iter;
    const char *name;

    if (!settings) {
        gtk_label_set_text(add_label(picture, "error"), "procampd is too old. Upgrade and restart it.");
        return;
    }

    g_variant_iter_init(&iter, settings);
    while (g_variant_iter_loop(&iter, "{&s@a{sv}}", &name, &description)) {
        GtkWidget *row = row_new(page->object, name, description, labels, page->error_label);

        if (is_picture_control(description))
            gtk_box_append(GTK_BOX(picture), row);
        else
            gtk_box_append(GTK_BOX(others), row);
    }
}

static GtkWidget *controls_new(const Page *page) {
    GtkWidget *controls = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    GtkWidget *picture = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    GtkWidget *others = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);

    add_rows(page, picture, others);
    gtk_box_append(GTK_BOX(controls), picture);
    gtk_box_append(GTK_BOX(controls), presets_new(pa_object_peek_presets(page->object), page->error_label));
    gtk_box_append(GTK_BOX(controls), others);
    return controls;
}

GtkWidget *page_new(PaObject *object) {
    GtkWidget *widget = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    GtkWidget *body = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    PaAutoLevel *level = pa_object_peek_auto_level(object);
    PaDecoder *decoder = pa_object_peek_decoder(object);
    Page *page = g_new0(Page, 1);

    g_object_set_data_full(G_OBJECT(widget), "page", page, page_free);
    page->object = g_object_ref(object);
    page->summary = add_label(widget, "dim-label");
    page->problem = add_label(widget, "error");
    gtk_box_append(GTK_BOX(widget), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", body, "vexpand", TRUE,
                                                 "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
    /* Below the part that scrolls, so that it is in sight and never pushes a slider from the pointer. */
    page->error_label = add_label(widget, "error");
    gtk_widget_set_visible(GTK_WIDGET(page->error_label), FALSE);

    page->controls = controls_new(page);
    gtk_box_append(GTK_BOX(body), page->controls);
    if (level)
        gtk_box_append(GTK_BOX(body), graph_new(pa_object_peek_detect(object), level));

    g_signal_connect_object(pa_object_peek_device(object), "g-properties-changed", G_CALLBACK(refresh),
                            widget, G_CONNECT_SWAPPED);
    if (decoder)
        g_signal_connect_object(decoder, "notify::locked", G_CALLBACK(refresh), widget, G_CONNECT_SWAPPED);
    refresh(widget);
    ask_permission(widget);
    return widget;
}
