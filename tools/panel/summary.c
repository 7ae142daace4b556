/* SPDX-License-Identifier: MIT */
/* The line at the top of the window that says what the chip is and what signal it has. */
#include "panel.h"
#include "pretty.h"

static void append_signal(GString *text, PaObject *object) {
    PaDevice *device = pa_object_peek_device(object);
    PaDecoder *decoder = pa_object_peek_decoder(object);
    PrettyText standard = pretty_choice(pa_device_get_standard(device), PRETTY_WINDOW);

    if (!pa_device_get_online(device))
        g_string_append(text, "offline");
    else if (decoder && pa_decoder_get_lock_hidden(decoder))
        g_string_append(text, "lock out of sight");
    else if (decoder && !pa_decoder_get_locked(decoder))
        g_string_append(text, "no signal");
    else if (g_str_equal(pa_device_get_standard(device), "unknown"))
        g_string_append(text, "unknown standard");
    else
        g_string_append(text, standard.text);
}

static void refresh(GtkLabel *label) {
    PaObject *object = g_object_get_data(G_OBJECT(label), "object");
    PaDevice *device = pa_object_peek_device(object);
    g_autoptr(GString) text = NULL;
    const char *driver;

    /* The proxies empty when the daemon goes. */
    if (!device || !pa_device_get_chip(device))
        return;

    text = g_string_ascii_up(g_string_new(pa_device_get_chip(device)));
    g_string_append(text, "  ·  ");
    append_signal(text, object);
    if (pa_device_get_simulated(device))
        g_string_append(text, "  ·  simulated");
    else
        g_string_append_printf(text, "  ·  0x%02x on %s", pa_device_get_address(device),
                               pa_device_get_bus(device));
    driver = pa_device_get_kernel_driver(device);
    if (driver && *driver)
        g_string_append_printf(text, "  ·  kernel driver %s", driver);
    gtk_label_set_text(label, text->str);
}

GtkWidget *summary_new(PaObject *object) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    PaDecoder *decoder = pa_object_peek_decoder(object);

    g_object_set_data_full(G_OBJECT(label), "object", g_object_ref(object), g_object_unref);
    g_signal_connect_object(pa_object_peek_device(object), "g-properties-changed", G_CALLBACK(refresh), label,
                            G_CONNECT_SWAPPED);
    if (decoder)
        g_signal_connect_object(decoder, "g-properties-changed", G_CALLBACK(refresh), label,
                                G_CONNECT_SWAPPED);
    refresh(GTK_LABEL(label));
    return label;
}
