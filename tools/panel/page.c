/* SPDX-License-Identifier: MIT */
/* All that the window shows of one device: its settings in three groups, the scopes, and what is amiss. */
#include "descriptions.h"
#include "panel.h"

/* The shares of the width. */
#define CONTROLS_SHARE 4
#define SCOPES_SHARE 3

#define NOTICES_MAX_HEIGHT 84

enum {
    GROUP_PICTURE,
    GROUP_SIGNAL,
    GROUP_PRESETS,
    GROUP_COUNT
};

static const char *const titles[GROUP_COUNT] = {"_Picture", "_Signal", "P_resets"};

typedef struct Page {
    PaObject *object;
    History *history;
    GtkStack *stack;
    GtkWidget *groups[GROUP_COUNT], *reset;
    GtkWidget *notices, *problem, *warnings;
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

static gboolean show_notice(GtkWidget *label, const char *text) {
    gtk_label_set_text(GTK_LABEL(label), text);
    gtk_widget_set_visible(label, *text != '\0');
    return *text != '\0';
}

static char *list_warnings(const Page *page, PaDevice *device) {
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    /* During g-properties-changed, the generated getter of a list still gives the old, freed one. */
    g_autoptr(GVariant) warnings = g_dbus_proxy_get_cached_property(G_DBUS_PROXY(device), "Warnings");
    g_auto(GStrv) lines = NULL;

    if (!pa_device_get_settings(device))
        g_strv_builder_add(builder, "procampd is too old. Upgrade and restart it.");
    if (page->read_only)
        g_strv_builder_add(builder, "Read-only. Join the group procamp to change things.");
    if (warnings) {
        g_autofree const char **texts = g_variant_get_strv(warnings, NULL);

        g_strv_builder_addv(builder, texts);
    }
    lines = g_strv_builder_end(builder);
    return g_strjoinv("\n", lines);
}

static void refresh(GtkWidget *widget) {
    Page *page = page_of(widget);
    PaDevice *device = pa_object_peek_device(page->object);
    g_autofree char *warnings = NULL;
    gboolean has_problem, has_warnings, can_change;

    /* The proxies empty when the daemon goes. */
    if (!device || !pa_device_get_chip(device))
        return;

    warnings = list_warnings(page, device);
    has_problem = show_notice(page->problem, pa_device_get_problem(device));
    has_warnings = show_notice(page->warnings, warnings);
    gtk_widget_set_visible(page->notices, has_problem || has_warnings);

    can_change = pa_device_get_online(device) && !page->read_only;
    /* The rows see to being offline themselves, because they can still unset. */
    gtk_widget_set_sensitive(page->groups[GROUP_PICTURE], !page->read_only);
    gtk_widget_set_sensitive(page->groups[GROUP_SIGNAL], !page->read_only);
    gtk_widget_set_sensitive(page->groups[GROUP_PRESETS], can_change);
    gtk_widget_set_sensitive(page->reset, can_change);
}

static void on_online_changed(GtkWidget *widget, GParamSpec *property, PaDevice *device) {
    if (pa_device_get_online(device))
        history_clear_error(page_of(widget)->history);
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

static void reset_with(const Page *page, Call call) {
    static const char *const interfaces[] = {PICTURE_INTERFACE, AUTO_LEVEL_INTERFACE, NULL};

    history_make_change(page->history, page->object,
                        &(Change){call, .what = "the reset of the picture",
                                  .before = snapshot_of_interfaces(page->object, interfaces),
                                  .news = "Reset the picture.", .merges = TRUE});
}

/* Leaves the signal alone: its defaults may be ones that the monitor cannot show. */
static void on_reset_all(const Page *page) {
    g_auto(GStrv) level = description_list(page->object, (const char *[]){AUTO_LEVEL_INTERFACE, NULL});

    reset_with(page, (Call){PICTURE_INTERFACE, "Reset"});
    if (level[0])
        reset_with(page, call_to_unset(g_variant_new_strv((const char *const *)level, -1)));
}

static void add_row(const Page *page, int group, const char *name, GtkSizeGroup *labels) {
    g_autoptr(GVariant) description = description_find(page->object, name);

    if (description)
        gtk_box_append(GTK_BOX(page->groups[group]),
                       row_new(page->object, name, description, labels, page->history));
}

static void add_rows(const Page *page) {
    /* The daemon lists settings by their age. These come first under Signal, and any others follow. */
    static const char *const leading[] = {
        "OutputStandard", "Output",         "Input",        "InputStandard", "CombFilter",
        "FreeRunMode",    "FreeRunPattern", "FreeRunColor", "Timing",        "Deinterlace",
        "LumaAgc",        "LumaGain",       "ChromaAgc",    "ChromaGain",    NULL};
    GVariant *settings = pa_device_get_settings(pa_object_peek_device(page->object)), *description;
    g_autoptr(GtkSizeGroup) picture_labels = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    g_autoptr(GtkSizeGroup) signal_labels = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    GVariantIter iter;
    const char *name;

    if (!settings)
        return;

    for (size_t i = 0; leading[i]; i++)
        add_row(page, GROUP_SIGNAL, leading[i], signal_labels);
    g_variant_iter_init(&iter, settings);
    while (g_variant_iter_loop(&iter, "{&s@a{sv}}", &name, &description)) {
        if (description_is_on(description, PICTURE_INTERFACE) ||
            description_is_on(description, AUTO_LEVEL_INTERFACE))
            add_row(page, GROUP_PICTURE, name, picture_labels);
        else if (!g_strv_contains(leading, name))
            add_row(page, GROUP_SIGNAL, name, signal_labels);
    }
}

static void on_group_shown(GtkWidget *reset, GParamSpec *property, GtkStack *stack) {
    gtk_widget_set_visible(reset,
                           g_strcmp0(gtk_stack_get_visible_child_name(stack), titles[GROUP_PICTURE]) == 0);
}

static GtkWidget *scroller_new(GtkWidget *child) {
    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "child", child, "scroll-to-focus", TRUE, NULL);

    /* A scroll bar that stays in sight says that there is more. */
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy", GTK_POLICY_NEVER,
                        "overlay-scrolling", FALSE, NULL);
}

static GtkWidget *controls_new(Page *page) {
    GtkWidget *controls = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkWidget *tabs = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    page->stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    page->groups[GROUP_PICTURE] = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    page->groups[GROUP_SIGNAL] = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    page->groups[GROUP_PRESETS] = presets_new(page->object, page->history);
    add_rows(page);
    for (int group = 0; group < GROUP_COUNT; group++) {
        GtkStackPage *tab = gtk_stack_add_titled(page->stack, scroller_new(page->groups[group]),
                                                 titles[group], titles[group]);

        gtk_stack_page_set_use_underline(tab, TRUE);
    }

    page->reset = g_object_new(GTK_TYPE_BUTTON, "label", "Reset _all", "use-underline", TRUE, "hexpand", TRUE,
                               "halign", GTK_ALIGN_END, NULL);
    g_signal_connect_swapped(page->reset, "clicked", G_CALLBACK(on_reset_all), page);
    g_signal_connect_object(page->stack, "notify::visible-child", G_CALLBACK(on_group_shown), page->reset,
                            G_CONNECT_SWAPPED);

    gtk_box_append(GTK_BOX(tabs),
                   g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", page->stack, "hexpand", FALSE, NULL));
    gtk_box_append(GTK_BOX(tabs), page->reset);
    gtk_box_append(GTK_BOX(controls), tabs);
    gtk_box_append(GTK_BOX(controls), GTK_WIDGET(page->stack));
    return controls;
}

static GtkWidget *add_notice(GtkWidget *box) {
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

    gtk_widget_add_css_class(label, "notice");
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

static GtkWidget *notices_new(Page *page) {
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);

    page->problem = add_notice(box);
    page->warnings = add_notice(box);
    gtk_widget_add_css_class(page->problem, "failure");
    page->notices = scroller_new(box);
    g_object_set(page->notices, "propagate-natural-height", TRUE, "max-content-height", NOTICES_MAX_HEIGHT,
                 "overlay-scrolling", TRUE, NULL);
    return page->notices;
}

GtkWidget *page_new(PaObject *object, History *history) {
    GtkWidget *widget = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkGrid *columns = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 8, NULL);
    Page *page = g_new0(Page, 1);

    g_object_set_data_full(G_OBJECT(widget), "page", page, page_free);
    page->object = g_object_ref(object);
    page->history = history;
    gtk_grid_attach(columns, controls_new(page), 0, 0, CONTROLS_SHARE, 1);
    gtk_grid_attach(columns, scopes_new(object), CONTROLS_SHARE, 0, SCOPES_SHARE, 1);
    gtk_box_append(GTK_BOX(widget), GTK_WIDGET(columns));
    /* Below the rest, so that a notice never pushes a slider from the pointer. */
    gtk_box_append(GTK_BOX(widget), notices_new(page));

    g_signal_connect_object(pa_object_peek_device(object), "g-properties-changed", G_CALLBACK(refresh),
                            widget, G_CONNECT_SWAPPED);
    g_signal_connect_object(pa_object_peek_device(object), "notify::online", G_CALLBACK(on_online_changed),
                            widget, G_CONNECT_SWAPPED);
    refresh(widget);
    ask_permission(widget);
    return widget;
}
