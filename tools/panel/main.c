/* SPDX-License-Identifier: MIT */
/* procamp-panel: its options and its main loop. */
#include <locale.h>

#include "panel.h"

static gboolean on_close(gboolean *closed) {
    *closed = TRUE;
    return GDK_EVENT_STOP;
}

static int fail(const char *message) {
    g_printerr("procamp-panel: %s\n", message);
    return EXIT_FAILURE;
}

int main(int argc, char **argv) {
    gboolean user = FALSE, fullscreen = FALSE, closed = FALSE;
    g_autofree char *device = NULL;
    const GOptionEntry entries[] = {
        {"user", 0, 0, G_OPTION_ARG_NONE, &user, "Use the session bus", NULL},
        {"device", 'd', 0, G_OPTION_ARG_STRING, &device, "Show this device first", "NAME"},
        {"fullscreen", 'f', 0, G_OPTION_ARG_NONE, &fullscreen, "Fill the screen", NULL},
        {0},
    };
    g_autoptr(GOptionContext) options = g_option_context_new("- adjust the picture of procampd's devices");
    g_autoptr(GError) error = NULL;
    GDBusObjectManager *manager;
    GtkWindow *window;

    g_option_context_add_main_entries(options, entries, NULL);
    if (!g_option_context_parse(options, &argc, &argv, &error))
        return fail(error->message);
    if (argc > 1)
        return fail("it takes only options. To name a device, use --device.");

    manager = pa_object_manager_client_new_for_bus_sync(user ? G_BUS_TYPE_SESSION : G_BUS_TYPE_SYSTEM,
                                                        G_DBUS_OBJECT_MANAGER_CLIENT_FLAGS_NONE, BUS_NAME,
                                                        ROOT_PATH, NULL, &error);
    if (!manager)
        return fail(error->message);
    if (!gtk_init_check())
        return fail("cannot open a display.");
    /* The parser of typed values takes a comma as well as a point, but needs strtod() to expect a point. */
    setlocale(LC_NUMERIC, "C");

    style_install();
    window = window_new(manager, device, fullscreen);
    g_signal_connect_swapped(window, "close-request", G_CALLBACK(on_close), &closed);
    gtk_window_present(window);
    while (!closed)
        g_main_context_iteration(NULL, TRUE);

    /* The last change may not have left yet. */
    g_dbus_connection_flush_sync(
        g_dbus_object_manager_client_get_connection(G_DBUS_OBJECT_MANAGER_CLIENT(manager)), NULL, NULL);
    return EXIT_SUCCESS;
}
