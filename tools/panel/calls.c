/* SPDX-License-Identifier: MIT */
#include "panel.h"

gboolean call_finish(GObject *proxy, GAsyncResult *result, GtkLabel *complaint) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply = g_dbus_proxy_call_finish(G_DBUS_PROXY(proxy), result, &error);

    if (error)
        g_dbus_error_strip_remote_error(error);
    gtk_label_set_text(complaint, error ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(complaint), error != NULL);
    return reply != NULL;
}

void on_call_done(GObject *proxy, GAsyncResult *result, gpointer complaint) {
    call_finish(proxy, result, complaint);
    g_object_unref(complaint);
}
