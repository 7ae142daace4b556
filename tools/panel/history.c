/* SPDX-License-Identifier: MIT */
#include "history.h"

#include "bus-names.h"

#define MERGE_US (2 * G_TIME_SPAN_SECOND)
#define HINT "↑↓ choose    ←→ adjust    Del reset    Ctrl+Z undo    Esc close"

struct History {
    GDBusConnection *bus;
    GtkWidget *bar, *message, *button;
    GList *steps; /* the newest first */
    char *path;   /* of the device on show */
};

/* A change, from its call until it is undone. */
typedef struct Step {
    History *history;
    char *path, *what, *news;
    Call undo;
    gboolean merges;
    gint64 made_at;
    void (*done)(GtkWidget *widget);
    GtkWidget *widget;
} Step;

static void step_free(Step *step) {
    g_free(step->path);
    g_free(step->what);
    g_free(step->news);
    g_variant_unref(step->undo.arguments);
    g_free(step);
}

static void show_message(History *history, const char *text, const char *style) {
    gtk_label_set_text(GTK_LABEL(history->message), text);
    gtk_widget_set_css_classes(history->message, (const char *[]){style, NULL});
}

static void show_news(History *history, const char *news) {
    if (news)
        show_message(history, news, "news");
    else
        show_message(history, HINT, "dim-label");
}

void history_show_error(History *history, const char *message) {
    show_message(history, message, "failure");
}

void history_show_call_error(History *history, GError *error) {
    g_dbus_error_strip_remote_error(error);
    history_show_error(history, error->message);
}

static Step *next_to_undo(const History *history) {
    for (const GList *item = history->steps; item; item = item->next) {
        Step *step = item->data;

        if (g_strcmp0(step->path, history->path) == 0)
            return step;
    }
    return NULL;
}

static void refresh_button(History *history) {
    const Step *step = next_to_undo(history);
    g_autofree char *tip = NULL;

    if (step)
        tip = g_strdup_printf("Undo %s", step->what);
    gtk_widget_set_tooltip_text(history->button, tip);
    gtk_widget_set_sensitive(history->button, step != NULL);
}

static gboolean continues(const Step *step, const Step *before) {
    return step->merges && g_str_equal(step->what, before->what) && g_str_equal(step->path, before->path) &&
           step->made_at - before->made_at < MERGE_US;
}

/* Takes the step. */
static void remember(History *history, Step *step) {
    Step *newest = g_list_nth_data(history->steps, 0);

    if (newest && continues(step, newest)) {
        newest->made_at = step->made_at;
        step_free(step);
        return;
    }
    history->steps = g_list_prepend(history->steps, step);
    refresh_button(history);
}

static void start_call(Step *step, const Call *call, GAsyncReadyCallback callback) {
    g_dbus_connection_call(step->history->bus, BUS_NAME, step->path, call->interface, call->method,
                           call->arguments, NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, callback, step);
}

static gboolean finish_call(History *history, GAsyncResult *result) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply = g_dbus_connection_call_finish(history->bus, result, &error);

    if (!reply)
        history_show_call_error(history, error);
    return reply != NULL;
}

static void on_changed(GObject *bus, GAsyncResult *result, gpointer data) {
    Step *step = data;
    g_autoptr(GtkWidget) widget = g_steal_pointer(&step->widget);
    void (*done)(GtkWidget *) = step->done;

    if (finish_call(step->history, result)) {
        show_news(step->history, step->news);
        remember(step->history, step);
    } else {
        step_free(step);
    }
    if (done)
        done(widget);
}

void history_make_change(History *history, PaObject *object, const Change *change) {
    Step *step = g_new(Step, 1);

    *step = (Step){
        .history = history,
        .path = g_strdup(g_dbus_object_get_object_path(G_DBUS_OBJECT(object))),
        .what = g_strdup(change->what),
        .news = g_strdup(change->news),
        .undo = change->undo,
        .merges = change->merges,
        .made_at = g_get_monotonic_time(),
        .done = change->done,
    };
    g_variant_ref_sink(step->undo.arguments);
    g_set_object(&step->widget, change->widget);
    start_call(step, &change->call, on_changed);
}

static void on_undone(GObject *bus, GAsyncResult *result, gpointer data) {
    Step *step = data;
    g_autofree char *news = g_strdup_printf("Undid %s.", step->what);

    if (finish_call(step->history, result)) {
        show_news(step->history, news);
    } else if (g_str_equal(step->undo.method, "Write")) {
        /* The step holds the only copy of a preset, so it stays for another try. */
        step->merges = FALSE;
        remember(step->history, step);
        return;
    }
    step_free(step);
}

void history_undo(History *history) {
    Step *step = next_to_undo(history);

    if (!step)
        return;
    history->steps = g_list_remove(history->steps, step);
    refresh_button(history);
    start_call(step, &step->undo, on_undone);
}

void history_set_device(History *history, PaObject *object) {
    g_clear_pointer(&history->path, g_free);
    if (object)
        history->path = g_strdup(g_dbus_object_get_object_path(G_DBUS_OBJECT(object)));
    show_news(history, NULL);
    refresh_button(history);
}

GtkWidget *history_get_bar(const History *history) {
    return history->bar;
}

History *history_new(GDBusConnection *bus) {
    History *history = g_new(History, 1);

    *history = (History){
        .bus = g_object_ref(bus),
        .bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8),
        .message = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE, "wrap-mode",
                                PANGO_WRAP_WORD_CHAR, "lines", 3, "ellipsize", PANGO_ELLIPSIZE_END, NULL),
        .button = g_object_new(GTK_TYPE_BUTTON, "label", "_Undo", "use-underline", TRUE, "valign",
                               GTK_ALIGN_END, "focus-on-click", FALSE, NULL),
    };
    gtk_box_append(GTK_BOX(history->bar), history->message);
    gtk_box_append(GTK_BOX(history->bar), history->button);
    g_signal_connect_swapped(history->button, "clicked", G_CALLBACK(history_undo), history);
    history_set_device(history, NULL);
    return history;
}
