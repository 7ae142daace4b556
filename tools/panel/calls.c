/* SPDX-License-Identifier: MIT */
/* Shows the user why a call to the daemon failed. */
#include "panel.h"

void call_finish(GObject *proxy, GAsyncResult *result, GtkLabel *error_label) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply = g_dbus_proxy_call_finish(G_DBUS_PROXY(proxy), result, &error);

    gtk_widget_set_visible(GTK_WIDGET(error_label), !reply);
    if (reply)
        return;

    g_dbus_error_strip_remote_error(error);
    gtk_label_set_text(error_label, error->message);
}

void on_call_done(GObject *proxy, GAsyncResult *result, gpointer error_label) {
    call_finish(proxy, result, error_label);
    g_object_unref(error_label);
}
