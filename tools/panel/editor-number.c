/* SPDX-License-Identifier: MIT */
/* The editor of a number: a slider with a mark at neutral. */

/* First, because GLib replaces our MIN() and MAX() in silence, but not the other way round. */
#include "quantity.h"

#include "descriptions.h"
#include "pretty.h"
#include "row.h"

/* How many presses of Page Up cross the range. */
#define PAGES 20

static gboolean is_whole(GVariant *description) {
    return g_variant_lookup(description, "default", "y", NULL);
}

static const char *unit_of(GVariant *description) {
    if (is_whole(description))
        return "code";
    return description_string(description, "unit");
}

static void on_moved(GtkRange *slider, Row *row) {
    row_slide(row, gtk_range_get_value(slider));
}

/* GTK moves only the knob when the range changes. */
static void move_mark(GtkWidget *slider) {
    for (GtkWidget *child = gtk_widget_get_first_child(slider); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_widget_queue_allocate(child);
}

static GtkWidget *create(Row *row) {
    GtkWidget *slider = slider_new(row);

    gtk_scale_add_mark(GTK_SCALE(slider), row_get_neutral(row), GTK_POS_BOTTOM, NULL);
    g_signal_connect(slider, "value-changed", G_CALLBACK(on_moved), row);
    g_signal_connect_object(gtk_range_get_adjustment(GTK_RANGE(slider)), "changed", G_CALLBACK(move_mark),
                            slider, G_CONNECT_SWAPPED);
    return slider;
}

static void show(GtkWidget *editor, GVariant *description, GVariant *value) {
    GtkRange *slider = GTK_RANGE(editor);
    double minimum = description_number(description, "minimum");
    double maximum = description_number(description, "maximum");
    /* Each press of a key must change both the chip and the reading. */
    double step = MAX(description_number(description, "step"), pretty_resolution(unit_of(description)));

    if (is_whole(description))
        gtk_range_set_round_digits(slider, 0);
    gtk_range_set_range(slider, minimum, maximum);
    gtk_range_set_increments(slider, step, MAX(step, (maximum - minimum) / PAGES));
    gtk_range_set_value(slider, number_of(value));
}

static char *format(GVariant *description, GVariant *value) {
    return g_strdup(pretty_number(number_of(value), unit_of(description), PRETTY_WINDOW).text);
}

static GVariant *parse(GVariant *description, const char *typed, char **ret_message) {
    const char *label = description_string(description, "label"), *unit = unit_of(description);
    double minimum = description_number(description, "minimum");
    double maximum = description_number(description, "maximum");
    double rounding = pretty_resolution(unit) / 2, number;
    Error error;

    if (quantity_parse(label, typed, unit, &number, &error) < 0) {
        *ret_message = g_strdup(error.text);
        return NULL;
    }
    /* A bare number is in the unit that is shown. */
    if (strchr("0123456789.,", typed[strlen(typed) - 1]))
        number /= pretty_factor(unit);

    /* The ends of the range can be typed as they are shown, rounded. */
    if (number < minimum - rounding || number > maximum + rounding) {
        *ret_message =
            g_strdup_printf("%s goes from %s to %s.", label, pretty_number(minimum, unit, PRETTY_WINDOW).text,
                            pretty_number(maximum, unit, PRETTY_WINDOW).text);
        return NULL;
    }
    return g_variant_new_double(CLAMP(number, minimum, maximum));
}

const EditorType number_editor = {
    .name = "number", .create = create, .show = show, .format = format, .parse = parse, .width_chars = 8};
