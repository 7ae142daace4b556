/* SPDX-License-Identifier: MIT */
/* The window and its choice of device. The object manager follows the daemon's restarts. */
#include "keys.h"
#include "panel.h"

#define DESKTOP_WIDTH 1040
#define DESKTOP_HEIGHT 640

typedef struct Panel {
    GDBusObjectManager *manager;
    GPtrArray *objects; /* as the chooser lists them */
    GtkDropDown *chooser;
    GtkBox *header, *frame;
    GtkWidget *summary, *body; /* of `shown`; without one, the body is a notice */
    History *history;
    PaObject *shown;
    char *wanted; /* the name of the device to show; no other takes its place unasked */
    gboolean filling_chooser;
    guint pending_update; /* the idle source that will list the devices */
} Panel;

static const char *name_of(gpointer object) {
    return pa_device_get_name(pa_object_peek_device(object));
}

static void set_body(Panel *panel, GtkWidget *summary, GtkWidget *body) {
    if (panel->body) {
        gtk_box_remove(panel->header, panel->summary);
        gtk_box_remove(panel->frame, panel->body);
    }
    panel->summary = summary;
    panel->body = body;
    gtk_widget_set_hexpand(summary, TRUE);
    gtk_widget_set_vexpand(body, TRUE);
    gtk_box_insert_child_after(panel->header, summary, GTK_WIDGET(panel->chooser));
    gtk_box_insert_child_after(panel->frame, body, GTK_WIDGET(panel->header));
    history_set_device(panel->history, panel->shown);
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
        set_body(panel, gtk_label_new(NULL), gtk_label_new(why_no_device(panel)));
        return;
    }
    if (g_set_object(&panel->shown, panel->objects->pdata[index]))
        set_body(panel, summary_new(panel->shown), page_new(panel->shown, panel->history));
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

static void show_next_device(Panel *panel) {
    if (panel->objects->len > 0)
        gtk_drop_down_set_selected(panel->chooser,
                                   (gtk_drop_down_get_selected(panel->chooser) + 1) % panel->objects->len);
}

static void toggle_fullscreen(GtkWindow *window) {
    GtkWidget *frame = gtk_window_get_child(window);

    if (gtk_widget_has_css_class(frame, "overscan")) {
        gtk_widget_remove_css_class(frame, "overscan");
        gtk_window_unfullscreen(window);
    } else {
        gtk_widget_add_css_class(frame, "overscan");
        gtk_window_fullscreen(window);
    }
}

/* Sets the size as well as the state, because a board may run X without a window manager. */
static void fit_to_screen(GtkWindow *window, gboolean fullscreen) {
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    GdkRectangle screen = {.width = DESKTOP_WIDTH, .height = DESKTOP_HEIGHT};

    if (monitor)
        gdk_monitor_get_geometry(monitor, &screen);
    if (screen.height >= DESKTOP_HEIGHT)
        gtk_widget_add_css_class(GTK_WIDGET(window), "roomy");

    if (fullscreen) {
        gtk_window_set_default_size(window, screen.width, screen.height);
        toggle_fullscreen(window);
        return;
    }
    gtk_window_set_default_size(window, MIN(screen.width, DESKTOP_WIDTH), MIN(screen.height, DESKTOP_HEIGHT));
    if (screen.width < DESKTOP_WIDTH || screen.height < DESKTOP_HEIGHT)
        gtk_window_maximize(window);
}

static void bind_keys(Panel *panel, GtkWindow *window) {
    GtkWidget *widget = GTK_WIDGET(window);

    keys_walk_lines(window);
    keys_bind(widget, "<Control>q|<Control>w", G_CALLBACK(gtk_window_close), window);
    keys_bind(widget, "F11", G_CALLBACK(toggle_fullscreen), window);
    keys_bind(widget, "<Alt>d", G_CALLBACK(show_next_device), panel);
    keys_capture(widget, "<Control>z", G_CALLBACK(history_undo), panel->history);
}

/* Without a title bar, a touch screen has no other way out. */
static GtkWidget *close_button_new(GtkWindow *window) {
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "has-frame",
                                     FALSE, "tooltip-text", "Close", "focusable", FALSE, NULL);

    g_signal_connect_swapped(button, "clicked", G_CALLBACK(gtk_window_close), window);
    return button;
}

GtkWindow *window_new(GDBusObjectManager *manager, const char *device, gboolean fullscreen) {
    static const char *const changes[] = {"object-added", "object-removed", "notify::name-owner"};
    static Panel the_panel;
    Panel *panel = &the_panel;
    GtkWidget *frame = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "title", "procamp", "child", frame, NULL);

    *panel = (Panel){
        .manager = manager,
        .objects = g_ptr_array_new_with_free_func(g_object_unref),
        .chooser = g_object_new(GTK_TYPE_DROP_DOWN, "tooltip-text", "Device (Alt+D)", NULL),
        .header = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10)),
        .frame = GTK_BOX(frame),
        .history =
            history_new(g_dbus_object_manager_client_get_connection(G_DBUS_OBJECT_MANAGER_CLIENT(manager))),
        .wanted = g_strdup(device),
    };
    gtk_widget_add_css_class(frame, "frame-of-panel");
    gtk_box_append(panel->header, GTK_WIDGET(panel->chooser));
    gtk_box_append(panel->header, close_button_new(window));
    gtk_box_append(panel->frame, GTK_WIDGET(panel->header));
    gtk_box_append(panel->frame, history_get_bar(panel->history));

    g_signal_connect_swapped(panel->chooser, "notify::selected", G_CALLBACK(on_chosen), panel);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        g_signal_connect_swapped(manager, changes[i], G_CALLBACK(on_objects_changed), panel);
    bind_keys(panel, window);
    fit_to_screen(window, fullscreen);
    list_devices(panel);
    return window;
}
