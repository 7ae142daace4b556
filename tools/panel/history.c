/* SPDX-License-Identifier: MIT */
#include "history.h"

#include "bus-names.h"
#include "descriptions.h"

#define MERGE_US (2 * G_TIME_SPAN_SECOND)
#define HINT "↑↓ choose   ←→ adjust   Del reset   Shift+Del unset   Ctrl+Z undo   Ctrl+Q quit"

struct History {
    GDBusConnection *bus;
    GtkWidget *bar, *message, *button;
    GList *steps;   /* the newest first */
    GQueue undoing; /* one at a time, because a step may take two calls */
    PaObject *shown;
};

/* A change, from its call until it is undone. */
typedef struct Step {
    History *history;
    char *path, *what, *news;
    Call undo;
    Snapshot *before;
    PaObject *object; /* while it is being undone */
    gboolean merges;
    gboolean was_refused; /* for good, and not because the chip or the daemon is away */
    gint64 made_at;
    void (*done)(GtkWidget *widget);
    GtkWidget *widget;
} Step;

static void step_free(Step *step) {
    g_free(step->path);
    g_free(step->what);
    g_free(step->news);
    g_clear_pointer(&step->undo.arguments, g_variant_unref);
    g_clear_pointer(&step->before, snapshot_free);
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

void history_clear_error(History *history) {
    if (gtk_widget_has_css_class(history->message, "failure"))
        show_news(history, NULL);
}

void history_show_call_error(History *history, GError *error) {
    g_dbus_error_strip_remote_error(error);
    history_show_error(history, error->message);
}

static const char *path_of(PaObject *object) {
    return g_dbus_object_get_object_path(G_DBUS_OBJECT(object));
}

static Step *next_to_undo(const History *history) {
    if (!history->shown)
        return NULL;
    for (const GList *item = history->steps; item; item = item->next) {
        Step *step = item->data;

        if (g_str_equal(step->path, path_of(history->shown)))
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

static void start_call(Step *step, Call call, GAsyncReadyCallback callback) {
    g_dbus_connection_call(step->history->bus, BUS_NAME, step->path, call.interface, call.method,
                           call.arguments, NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, callback, step);
}

static gboolean finish_call(Step *step, GAsyncResult *result) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply = g_dbus_connection_call_finish(step->history->bus, result, &error);
    g_autofree char *name = NULL;

    if (reply)
        return TRUE;
    name = g_dbus_error_get_remote_error(error);
    step->was_refused = g_error_matches(error, G_DBUS_ERROR, G_DBUS_ERROR_INVALID_ARGS) ||
                        g_error_matches(error, G_DBUS_ERROR, G_DBUS_ERROR_NOT_SUPPORTED) ||
                        g_strcmp0(name, ERROR_NO_SUCH_PRESET) == 0;
    history_show_call_error(step->history, error);
    return FALSE;
}

static void on_changed(GObject *bus, GAsyncResult *result, gpointer data) {
    Step *step = data;
    g_autoptr(GtkWidget) widget = g_steal_pointer(&step->widget);
    void (*done)(GtkWidget *) = step->done;

    if (finish_call(step, result)) {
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
        .path = g_strdup(path_of(object)),
        .what = g_strdup(change->what),
        .news = g_strdup(change->news),
        .undo = change->undo,
        .before = change->before,
        .merges = change->merges,
        .made_at = g_get_monotonic_time(),
        .done = change->done,
    };
    if (step->undo.arguments)
        g_variant_ref_sink(step->undo.arguments);
    g_set_object(&step->widget, change->widget);
    start_call(step, change->call, on_changed);
}

static void start_undo(Step *step);

static void end_undo(Step *step) {
    History *history = step->history;
    g_autofree char *news = g_strdup_printf("Undid %s.", step->what);

    show_news(history, news);
    g_queue_pop_head(&history->undoing);
    g_object_unref(step->object);
    step_free(step);
    if (!g_queue_is_empty(&history->undoing))
        start_undo(g_queue_peek_head(&history->undoing));
}

/* A refused step would block the older ones for good, but a Write holds the only copy of a preset. */
static gboolean deserves_another_try(const Step *step) {
    return !step->was_refused || g_strcmp0(step->undo.method, "Write") == 0;
}

/* The steps that were waiting behind it go back into the history. */
static void abandon_undo(Step *failed) {
    History *history = failed->history;
    gboolean keep = deserves_another_try(failed);

    for (Step *step; (step = g_queue_pop_tail(&history->undoing));) {
        g_clear_object(&step->object);
        if (step != failed || keep)
            history->steps = g_list_prepend(history->steps, step);
        else
            step_free(step);
    }
    refresh_button(history);
}

static void on_undone(GObject *bus, GAsyncResult *result, gpointer data) {
    Step *step = data;

    if (finish_call(step, result))
        end_undo(step);
    else
        abandon_undo(step);
}

static void apply_earlier_values(Step *step) {
    GVariant *values = snapshot_values_to_apply(step->before, step->object);

    if (values)
        start_call(step, call_to_apply(values), on_undone);
    else
        end_undo(step);
}

static void on_unset_again(GObject *bus, GAsyncResult *result, gpointer data) {
    Step *step = data;

    if (finish_call(step, result))
        apply_earlier_values(step);
    else
        abandon_undo(step);
}

static void start_undo(Step *step) {
    GVariant *keys;

    if (!step->before) {
        start_call(step, step->undo, on_undone);
        return;
    }
    keys = snapshot_keys_to_unset(step->before);
    if (keys)
        start_call(step, call_to_unset(keys), on_unset_again);
    else
        apply_earlier_values(step);
}

void history_undo(History *history) {
    Step *step = next_to_undo(history);

    if (!step)
        return;
    history->steps = g_list_remove(history->steps, step);
    refresh_button(history);
    step->object = g_object_ref(history->shown);
    g_queue_push_tail(&history->undoing, step);
    if (history->undoing.length == 1)
        start_undo(step);
}

void history_set_device(History *history, PaObject *object) {
    g_set_object(&history->shown, object);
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
