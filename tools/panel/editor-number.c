/* SPDX-License-Identifier: MIT */
/* The editor of a number: a slider. */
#include "row.h"

/* How many presses of an arrow key, and of Page Up, cross a range that has no coarser step. */
#define CONTINUOUS_STEPS 100
#define PAGES 20

static gboolean is_whole(GVariant *value) {
    return g_variant_is_of_type(value, G_VARIANT_TYPE_BYTE);
}

static double number_of(GVariant *value) {
    if (is_whole(value))
        return g_variant_get_byte(value);
    return g_variant_get_double(value);
}

static void on_moved(GtkRange *slider, Row *row) {
    row_send(row, g_variant_new_double(gtk_range_get_value(slider)));
}

static GtkWidget *create(Row *row) {
    GtkWidget *slider = slider_new(row);

    g_signal_connect(slider, "value-changed", G_CALLBACK(on_moved), row);
    return slider;
}

static void show(GtkWidget *editor, GVariant *description, GVariant *value) {
    GtkRange *slider = GTK_RANGE(editor);
    double minimum = 0, maximum = 0, step = 0;

    g_variant_lookup(description, "minimum", "d", &minimum);
    g_variant_lookup(description, "maximum", "d", &maximum);
    g_variant_lookup(description, "step", "d", &step);
    if (step == 0)
        step = (maximum - minimum) / CONTINUOUS_STEPS;

    if (is_whole(value))
        gtk_range_set_round_digits(slider, 0);
    gtk_range_set_range(slider, minimum, maximum);
    gtk_range_set_increments(slider, step, MAX(step, (maximum - minimum) / PAGES));
    gtk_range_set_value(slider, number_of(value));
}

static char *format(GVariant *description, GVariant *value) {
    const char *unit = "";
    int decimals = is_whole(value) ? 0 : 2;

    g_variant_lookup(description, "unit", "&s", &unit);
    return g_strdup_printf("%.*f %s", decimals, number_of(value), unit);
}

const EditorType number_editor = {.name = "number", .create = create, .show = show, .format = format};
