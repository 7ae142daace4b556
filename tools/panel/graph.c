/* SPDX-License-Identifier: MIT */
/* The last ten seconds of input luma, and of the luma gain in the chip. */
#include "panel.h"

#define POINTS 600
#define POLL_MS 100
#define LUMA_AT_TOP 255.0
#define GAIN_AT_TOP 2.0

typedef struct Graph {
    PaDetect *detect;
    PaAutoLevel *level;
    guint timer;
    gboolean calling;
    guint64 last_field;
    guint n_points;    /* ever added */
    guint n_with_gain; /* the gain is known only since we began to ask */
    gint64 replied_at;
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
    guchar luma;

    g_variant_iter_init(&iter, fields);
    while (g_variant_iter_next(&iter, "(tty)", &graph->last_field, NULL, &luma)) {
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

static void draw_line(cairo_t *cairo, const Graph *graph, const double *ring, guint length, int width,
                      int height) {
    cairo_new_path(cairo);
    for (guint age = 0; age < MIN(length, POINTS); age++)
        cairo_line_to(cairo, width * (1 - (double)age / (POINTS - 1)),
                      height * (1 - ring[(graph->n_points - 1 - age) % POINTS]));
    cairo_stroke(cairo);
}

static void draw(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data) {
    const Graph *graph = data;
    gboolean is_reading =
        graph->n_points > 0 && g_strcmp0(pa_detect_get_field_lock(graph->detect), "off") != 0;
    guint newest = (graph->n_points + POINTS - 1) % POINTS;
    g_autofree char *luma = g_strdup_printf("input luma %.0f", graph->luma[newest] * LUMA_AT_TOP);
    g_autofree char *gain = g_strdup_printf("applied gain %.2f", graph->gain[newest] * GAIN_AT_TOP);

    cairo_set_source_rgb(cairo, 0.11, 0.12, 0.14);
    cairo_paint(cairo);
    cairo_set_font_size(cairo, 13);

    cairo_set_source_rgb(cairo, 0.45, 0.75, 1);
    cairo_move_to(cairo, 8, 18);
    cairo_show_text(cairo, is_reading ? luma : "no fields are being read");
    draw_line(cairo, graph, graph->luma, graph->n_points, width, height);

    cairo_set_source_rgb(cairo, 1, 0.7, 0.25);
    cairo_move_to(cairo, 130, 18);
    if (is_reading)
        cairo_show_text(cairo, gain);
    draw_line(cairo, graph, graph->gain, graph->n_with_gain, width, height);
}

GtkWidget *graph_new(PaDetect *detect, PaAutoLevel *level) {
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", 130, "vexpand", TRUE, NULL);
    Graph *graph = g_new0(Graph, 1);

    graph->detect = g_object_ref(detect);
    graph->level = g_object_ref(level);
    graph->timer = g_timeout_add(POLL_MS, on_timer, area);
    g_object_set_data_full(G_OBJECT(area), "graph", graph, graph_free);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, graph, NULL);
    return area;
}
