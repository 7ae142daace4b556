/* SPDX-License-Identifier: MIT */
#include "plot.h"

#include <math.h>

#define CORNER 6

Plot plot_begin(GtkDrawingArea *area, cairo_t *cairo, int width, int height) {
    double window_height = gtk_widget_get_height(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(area))));

    cairo_arc(cairo, width - CORNER, height - CORNER, CORNER, 0, G_PI_2);
    cairo_arc(cairo, CORNER, height - CORNER, CORNER, G_PI_2, G_PI);
    cairo_arc(cairo, CORNER, CORNER, CORNER, G_PI, 3 * G_PI_2);
    cairo_arc(cairo, width - CORNER, CORNER, CORNER, 3 * G_PI_2, 2 * G_PI);
    cairo_clip(cairo);
    cairo_set_source_rgb(cairo, 0.07, 0.08, 0.1);
    cairo_paint(cairo);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    return (Plot){GTK_WIDGET(area), cairo, width, height, round(CLAMP(window_height / 58, 10, 15))};
}

void plot_use(const Plot *plot, Ink ink) {
    cairo_set_source_rgba(plot->cairo, ink.red, ink.green, ink.blue, ink.alpha);
}

Ink ink_faded(Ink ink, double alpha) {
    ink.alpha *= alpha;
    return ink;
}

void plot_rule(const Plot *plot, Ink ink, double x1, double y1, double x2, double y2) {
    plot_use(plot, ink);
    cairo_set_line_width(plot->cairo, 1);
    cairo_move_to(plot->cairo, floor(x1) + 0.5, floor(y1) + 0.5);
    cairo_line_to(plot->cairo, floor(x2) + 0.5, floor(y2) + 0.5);
    cairo_stroke(plot->cairo);
}

void plot_text(const Plot *plot, Ink ink, double x, double y, double align, const char *format, ...) {
    g_autoptr(PangoLayout) layout = NULL;
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    g_autofree char *text = NULL;
    int width, height;
    va_list arguments;

    va_start(arguments, format);
    text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    layout = gtk_widget_create_pango_layout(plot->widget, text);
    pango_attr_list_insert(attributes, pango_attr_size_new_absolute((int)plot->em * PANGO_SCALE));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_get_pixel_size(layout, &width, &height);

    plot_use(plot, ink);
    cairo_move_to(plot->cairo, round(x - align * width), round(y - height / 2.0));
    pango_cairo_show_layout(plot->cairo, layout);
    cairo_new_path(plot->cairo);
}
