/* SPDX-License-Identifier: MIT */
/* The last ten seconds of input luma, and of the luma gain in the chip. */
#include "panel.h"
#include "plot.h"

#define SECONDS 10
#define POINTS (SECONDS * 60 + 1)
#define POLL_MS 100
#define LUMA_AT_TOP 255.0
#define GAIN_AT_TOP 2.0
#define INK_LUMA ((Ink){0.45, 0.75, 1, 1})
#define INK_GAIN ((Ink){1, 0.7, 0.25, 1})

typedef struct Graph {
    PaDetect *detect;
    PaAutoLevel *level;
    guint timer;
    gboolean calling;
    guint64 last_field;
    guint n_points;    /* ever added */
    guint n_with_gain; /* the gain is known only since we began to ask */
    gint64 replied_at;
    guint64 time[POINTS];              /* a ring, in microseconds */
    double luma[POINTS], gain[POINTS]; /* rings, as fractions of the height */
} Graph;

static Graph *graph_of(gpointer area) {
    return g_object_get_data(area, "graph");
}

static void graph_free(gpointer data) {
    Graph *graph = data;

    g_source_remove(graph->timer);
    g_object_unref(graph->detect);
    g_object_unref(graph->level);
    g_free(graph);
}

static void add_fields(Graph *graph, GVariant *fields, double gain) {
    GVariantIter iter;
    guint64 time;
    guchar luma;

    g_variant_iter_init(&iter, fields);
    while (g_variant_iter_next(&iter, "(tty)", &graph->last_field, &time, &luma)) {
        graph->time[graph->n_points % POINTS] = time;
        graph->luma[graph->n_points % POINTS] = luma / LUMA_AT_TOP;
        graph->gain[graph->n_points % POINTS] = gain / GAIN_AT_TOP;
        graph->n_points++;
        graph->n_with_gain++;
    }
}

static void on_fields(GObject *detect, GAsyncResult *result, gpointer data) {
    g_autoptr(GtkWidget) area = data;
    g_autoptr(GVariant) fields = NULL;
    Graph *graph = graph_of(area);
    GVariant *applied = pa_auto_level_get_applied(graph->level);
    gint64 now = g_get_monotonic_time();
    gboolean after_pause = now - graph->replied_at >= G_USEC_PER_SEC;
    double gain = 1;

    graph->calling = FALSE;
    graph->replied_at = now;
    if (!applied || !pa_detect_call_read_fields_finish(PA_DETECT(detect), &fields, result, NULL))
        return;

    g_variant_lookup(applied, "LumaScale", "d", &gain);
    add_fields(graph, fields, gain);
    if (after_pause)
        graph->n_with_gain = MIN(graph->n_with_gain, 1);
    gtk_widget_queue_draw(area);
}

static gboolean on_timer(gpointer area) {
    Graph *graph = graph_of(area);

    if (graph->calling || !gtk_widget_get_mapped(area))
        return G_SOURCE_CONTINUE;

    graph->calling = TRUE;
    pa_detect_call_read_fields(graph->detect, graph->last_field, NULL, on_fields, g_object_ref(area));
    return G_SOURCE_CONTINUE;
}

/* `age` is in seconds. */
static double x_of(const Plot *plot, double age) {
    double left = 2.9 * plot->em, right = plot->width - 4 * plot->em;

    return right - (right - left) * age / SECONDS;
}

static double y_of(const Plot *plot, double fraction) {
    double top = 2.3 * plot->em, bottom = plot->height - 1.7 * plot->em;

    return bottom - (bottom - top) * fraction;
}

static void draw_axes(const Plot *plot) {
    double left = x_of(plot, SECONDS), right = x_of(plot, 0), caption_y = plot->height - 0.8 * plot->em;

    for (int half = 0; half <= 2; half++) {
        double fraction = half / 2.0, y = y_of(plot, fraction), x = x_of(plot, SECONDS * fraction);

        plot_rule(plot, INK_GRID, left, y, right, y);
        plot_rule(plot, INK_GRID, x, y_of(plot, 0), x, y_of(plot, 1));
        plot_text(plot, INK_LUMA, left - 5, y, 1, "%.0f", LUMA_AT_TOP * fraction);
        plot_text(plot, INK_GAIN, right + 5, y, 0, "%.0f %%", 100 * GAIN_AT_TOP * fraction);
    }
    plot_text(plot, INK_SCALE, left, caption_y, 0, "-%d s", SECONDS);
    plot_text(plot, INK_SCALE, (left + right) / 2, caption_y, 0.5, "-%d s", SECONDS / 2);
    plot_text(plot, INK_SCALE, right, caption_y, 1, "now");
}

static void draw_line(const Plot *plot, Ink ink, const Graph *graph, const double *ring, guint length) {
    guint newest = graph->n_points - 1;

    for (guint i = 0; i < MIN(length, POINTS); i++) {
        guint point = (newest - i) % POINTS;
        double age = (double)(graph->time[newest % POINTS] - graph->time[point]) / G_USEC_PER_SEC;

        if (age > SECONDS)
            break;
        cairo_line_to(plot->cairo, x_of(plot, age), y_of(plot, ring[point]));
    }
    plot_use(plot, ink);
    cairo_set_line_width(plot->cairo, 1.5);
    cairo_stroke(plot->cairo);
}

static void draw(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data) {
    const Graph *graph = data;
    Plot plot = plot_begin(area, cairo, width, height);
    guint newest = (graph->n_points + POINTS - 1) % POINTS;

    draw_axes(&plot);
    if (graph->n_points == 0 || g_strcmp0(pa_detect_get_field_lock(graph->detect), "off") == 0) {
        plot_text(&plot, INK_SCALE, x_of(&plot, SECONDS), plot.em, 0, "No fields are being read");
        return;
    }
    plot_text(&plot, INK_LUMA, x_of(&plot, SECONDS), plot.em, 0, "Input luma %.0f",
              graph->luma[newest] * LUMA_AT_TOP);
    plot_text(&plot, INK_GAIN, x_of(&plot, 0), plot.em, 1, "Gain %.0f %%",
              100 * graph->gain[newest] * GAIN_AT_TOP);
    draw_line(&plot, INK_LUMA, graph, graph->luma, graph->n_points);
    draw_line(&plot, INK_GAIN, graph, graph->gain, graph->n_with_gain);
}

GtkWidget *graph_new(PaDetect *detect, PaAutoLevel *level) {
    GtkWidget *area = gtk_drawing_area_new();
    Graph *graph = g_new0(Graph, 1);

    graph->detect = g_object_ref(detect);
    graph->level = g_object_ref(level);
    graph->timer = g_timeout_add(POLL_MS, on_timer, area);
    g_object_set_data_full(G_OBJECT(area), "graph", graph, graph_free);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, graph, NULL);
    return area;
}
