/* SPDX-License-Identifier: MIT */
/* What the scopes and the graph draw with. Like the instruments, they are dark in any theme. */
#pragma once

#include <gtk/gtk.h>

typedef struct Ink {
    double red, green, blue, alpha;
} Ink;

#define INK_GRID ((Ink){1, 1, 1, 0.14})
#define INK_SCALE ((Ink){0.66, 0.69, 0.73, 1})
#define INK_TRACE ((Ink){0.45, 0.95, 0.6, 1})
#define INK_ALARM ((Ink){1, 0.36, 0.33, 1})

typedef struct Plot {
    GtkWidget *widget;
    cairo_t *cairo;
    double width, height;
    double em; /* the size of its text */
} Plot;

/* Paints the background, and clips to it. */
Plot plot_begin(GtkDrawingArea *area, cairo_t *cairo, int width, int height);

void plot_use(const Plot *plot, Ink ink);
Ink ink_faded(Ink ink, double alpha);

/* A line one pixel thick, on whole pixels so that it is sharp. */
void plot_rule(const Plot *plot, Ink ink, double x1, double y1, double x2, double y2);

/* Centred on y. `align` is 0 to begin at x, 0.5 to centre on it, and 1 to end there. */
G_GNUC_PRINTF(6, 7)
void plot_text(const Plot *plot, Ink ink, double x, double y, double align, const char *format, ...);

struct procamp_scope;

void bars_draw(const Plot *plot, const struct procamp_scope *scope);
void vectorscope_draw(const Plot *plot, const struct procamp_scope *scope);
void waveform_draw(const Plot *plot, const struct procamp_scope *scope);
