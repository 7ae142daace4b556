/* SPDX-License-Identifier: MIT */
/* The column of instruments. It has the library compute the bars anew whenever a value in the chip changes.
 */
#include "descriptions.h"
#include "panel.h"
#include "plot.h"
#include "procamp-private.h"

/* The shares of the height. */
#define PICTURE_SHARE 7
#define WAVEFORM_SHARE 6
#define GRAPH_SHARE 5

typedef struct Instrument {
    const char *name;
    void (*draw)(const Plot *plot, const struct procamp_scope *scope);
} Instrument;

static const Instrument bars = {"Colour bars", bars_draw};
static const Instrument vectorscope = {"Vectorscope", vectorscope_draw};
static const Instrument waveform = {"Waveform monitor", waveform_draw};

/* Automatic level works on top of the controls, whose properties keep reading as they were set. */
static void read_values(PaObject *object, struct procamp_scope_setup *setup) {
    PaAutoLevel *level = pa_object_peek_auto_level(object);

    FOREACH_CONTROL(control) {
        const char *name = procamp_control_name(control);
        g_autoptr(GVariant) value = description_get_value(object, name);

        if (!value || !procamp_control_is_picture(control))
            continue;
        setup->values[control] = number_of(value);
        if (level && pa_auto_level_get_applied(level))
            g_variant_lookup(pa_auto_level_get_applied(level), name, "d", &setup->values[control]);
    }
}

static gboolean compute(PaObject *object, struct procamp_scope *ret_scope) {
    PaDevice *device = pa_object_peek_device(object);
    g_autoptr(GVariant) connector = description_get_value(object, "Output");
    struct procamp_scope_setup setup;
    const procamp_chip *chip;

    if (!device || !pa_device_get_chip(device))
        return FALSE;
    chip = procamp_chip_find(pa_device_get_chip(device));
    if (!chip)
        return FALSE;

    setup = procamp_scope_neutral(chip, pa_device_get_standard(device), NULL);
    if (!connector)
        connector = description_get_value(object, "Input");
    if (connector)
        setup.connector = g_variant_get_string(connector, NULL);
    read_values(object, &setup);
    procamp_scope_compute(&setup, ret_scope);
    return TRUE;
}

static void draw(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data) {
    const Instrument *instrument = data;
    const struct procamp_scope *scope =
        g_object_get_data(G_OBJECT(gtk_widget_get_parent(GTK_WIDGET(area))), "scope");
    Plot plot = plot_begin(area, cairo, width, height);

    if (scope)
        instrument->draw(&plot, scope);
}

static void refresh(GtkWidget *grid) {
    struct procamp_scope scope;

    if (!compute(g_object_get_data(G_OBJECT(grid), "object"), &scope))
        return;
    g_object_set_data_full(G_OBJECT(grid), "scope", g_memdup2(&scope, sizeof(scope)), g_free);
    for (GtkWidget *area = gtk_widget_get_first_child(grid); area; area = gtk_widget_get_next_sibling(area))
        gtk_widget_queue_draw(area);
}

static GtkWidget *instrument_new(const Instrument *instrument) {
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);

    gtk_accessible_update_property(GTK_ACCESSIBLE(area), GTK_ACCESSIBLE_PROPERTY_LABEL, instrument->name, -1);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, (gpointer)instrument, NULL);
    return area;
}

static void follow(PaObject *object, GtkWidget *grid) {
    g_autolist(GDBusInterface) proxies = g_dbus_object_get_interfaces(G_DBUS_OBJECT(object));

    g_object_set_data_full(G_OBJECT(grid), "object", g_object_ref(object), g_object_unref);
    for (const GList *item = proxies; item; item = item->next)
        if (!PA_IS_DETECT(item->data))
            g_signal_connect_object(item->data, "g-properties-changed", G_CALLBACK(refresh), grid,
                                    G_CONNECT_SWAPPED);
    refresh(grid);
}

GtkWidget *scopes_new(PaObject *object) {
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    GtkWidget *caption =
        g_object_new(GTK_TYPE_LABEL, "label", "75 % bars: computed, not measured", "wrap", TRUE, NULL);
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "column-homogeneous", TRUE,
                                 "row-spacing", 4, "column-spacing", 4, "vexpand", TRUE, NULL);
    PaAutoLevel *level = pa_object_peek_auto_level(object);

    gtk_grid_attach(grid, instrument_new(&bars), 0, 0, 1, PICTURE_SHARE);
    gtk_grid_attach(grid, instrument_new(&vectorscope), 1, 0, 1, PICTURE_SHARE);
    gtk_grid_attach(grid, instrument_new(&waveform), 0, PICTURE_SHARE, 2, WAVEFORM_SHARE);
    if (level)
        gtk_grid_attach(grid, graph_new(pa_object_peek_detect(object), level), 0,
                        PICTURE_SHARE + WAVEFORM_SHARE, 2, GRAPH_SHARE);
    follow(object, GTK_WIDGET(grid));

    gtk_widget_add_css_class(caption, "small");
    gtk_box_append(GTK_BOX(column), caption);
    gtk_box_append(GTK_BOX(column), GTK_WIDGET(grid));
    return column;
}
