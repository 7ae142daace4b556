/* SPDX-License-Identifier: MIT */
/* procamp-panel: the window and its choice of device. The object manager follows the daemon's restarts. */
#include "panel.h"

typedef struct Panel {
    GDBusObjectManager *manager;
    GPtrArray *objects; /* as the chooser lists them */
    GtkDropDown *chooser;
    GtkBox *box;
    GtkWidget *body; /* the page of `shown`, or a notice */
    PaObject *shown;
    char *wanted; /* the name of the device to show; no other takes its place unasked */
    gboolean filling_chooser, closed;
    guint pending_update; /* the idle source that will list the devices */
} Panel;

static const char *name_of(gpointer object) {
    return pa_device_get_name(pa_object_peek_device(object));
}

static void set_body(Panel *panel, GtkWidget *body) {
    if (panel->body)
        gtk_box_remove(panel->box, panel->body);
    panel->body = body;
    gtk_widget_set_vexpand(body, TRUE);
    gtk_box_append(panel->box, body);
}

static const char *why_no_device(const Panel *panel) {
    g_autofree char *owner =
        g_dbus_object_manager_client_get_name_owner(G_DBUS_OBJECT_MANAGER_CLIENT(panel->manager));

    if (!owner)
        return "Waiting for procampd to start.";
    return "No such device is configured.";
}

static void show_chosen(Panel *panel) {
    guint index = gtk_drop_down_get_selected(panel->chooser);

    if (index >= panel->objects->len) {
        g_clear_object(&panel->shown);
        set_body(panel, gtk_label_new(why_no_device(panel)));
        return;
    }
    if (g_set_object(&panel->shown, panel->objects->pdata[index]))
        set_body(panel, page_new(panel->shown));
}

static void on_chosen(Panel *panel) {
    GtkStringObject *item = gtk_drop_down_get_selected_item(panel->chooser);

    if (panel->filling_chooser || panel->pending_update || !item)
        return;
    g_free(panel->wanted);
    panel->wanted = g_strdup(gtk_string_object_get_string(item));
    show_chosen(panel);
}

static int by_name(gconstpointer a, gconstpointer b) {
    return g_strcmp0(name_of(*(gpointer *)a), name_of(*(gpointer *)b));
}

static void collect_devices(Panel *panel) {
    g_autolist(GDBusObject) objects = g_dbus_object_manager_get_objects(panel->manager);

    g_ptr_array_set_size(panel->objects, 0);
    for (const GList *item = objects; item; item = item->next)
        if (pa_object_peek_device(item->data))
            g_ptr_array_add(panel->objects, g_object_ref(item->data));
    g_ptr_array_sort(panel->objects, by_name);
}

static void fill_chooser(Panel *panel) {
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    guint chosen = GTK_INVALID_LIST_POSITION;

    for (guint i = 0; i < panel->objects->len; i++) {
        const char *name = name_of(panel->objects->pdata[i]);

        gtk_string_list_append(names, name);
        if (g_strcmp0(name, panel->wanted) == 0)
            chosen = i;
    }

    /* A chooser cannot show nothing, so the missing device gets a place at the end. */
    if (panel->wanted && chosen == GTK_INVALID_LIST_POSITION) {
        gtk_string_list_append(names, panel->wanted);
        chosen = panel->objects->len;
    }

    panel->filling_chooser = TRUE;
    gtk_drop_down_set_model(panel->chooser, G_LIST_MODEL(names));
    gtk_drop_down_set_selected(panel->chooser, chosen);
    panel->filling_chooser = FALSE;
}

static gboolean list_devices(gpointer data) {
    Panel *panel = data;

    panel->pending_update = 0;
    collect_devices(panel);
    if (!panel->wanted && panel->objects->len > 0)
        panel->wanted = g_strdup(name_of(panel->objects->pdata[0]));
    fill_chooser(panel);
    show_chosen(panel);
    return G_SOURCE_REMOVE;
}

/* Objects come and go in bursts. */
static void on_objects_changed(Panel *panel) {
    if (!panel->pending_update)
        panel->pending_update = g_idle_add(list_devices, panel);
}

static gboolean on_closed(Panel *panel) {
    panel->closed = TRUE;
    return GDK_EVENT_STOP;
}

static void open_window(Panel *panel) {
    static const char *const changes[] = {"object-added", "object-removed", "notify::name-owner"};
    GtkWidget *box =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, "margin-top", 12,
                     "margin-bottom", 12, "margin-start", 12, "margin-end", 12, NULL);
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "title", "procamp", "default-width", 620,
                                     "default-height", 760, "child", box, NULL);

    panel->objects = g_ptr_array_new_with_free_func(g_object_unref);
    panel->chooser = g_object_new(GTK_TYPE_DROP_DOWN, "tooltip-text", "Device", NULL);
    panel->box = GTK_BOX(box);
    gtk_box_append(panel->box, GTK_WIDGET(panel->chooser));

    g_signal_connect_swapped(panel->chooser, "notify::selected", G_CALLBACK(on_chosen), panel);
    g_signal_connect_swapped(window, "close-request", G_CALLBACK(on_closed), panel);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        g_signal_connect_swapped(panel->manager, changes[i], G_CALLBACK(on_objects_changed), panel);
    list_devices(panel);
    gtk_window_present(window);
}

static int fail(const char *message) {
    g_printerr("procamp-panel: %s\n", message);
    return EXIT_FAILURE;
}

int main(int argc, char **argv) {
    static Panel panel;
    gboolean user = FALSE;
    const GOptionEntry entries[] = {
        {"user", 0, 0, G_OPTION_ARG_NONE, &user, "Use the session bus", NULL},
        {"device", 'd', 0, G_OPTION_ARG_STRING, &panel.wanted, "Show this device first", "NAME"},
        {0},
    };
    g_autoptr(GOptionContext) options = g_option_context_new("- adjust the picture of procampd's devices");
    g_autoptr(GError) error = NULL;

    g_option_context_add_main_entries(options, entries, NULL);
    if (!g_option_context_parse(options, &argc, &argv, &error))
        return fail(error->message);

    panel.manager = pa_object_manager_client_new_for_bus_sync(user ? G_BUS_TYPE_SESSION : G_BUS_TYPE_SYSTEM,
                                                              G_DBUS_OBJECT_MANAGER_CLIENT_FLAGS_NONE,
                                                              BUS_NAME, ROOT_PATH, NULL, &error);
    if (!panel.manager)
        return fail(error->message);
    if (!gtk_init_check())
        return fail("cannot open a display.");

    open_window(&panel);
    while (!panel.closed)
        g_main_context_iteration(NULL, TRUE);
    return EXIT_SUCCESS;
}
