/* SPDX-License-Identifier: MIT */
/* Draws the chroma of the bars as dots, against the boxes where they belong. */
#include <math.h>

#include "plot.h"
#include "procamp-private.h"

/* In IRE of peak chroma. */
#define RIM 66.0
#define TARGET_RADIUS 4.5

typedef struct Face {
    const Plot *plot;
    double x, y; /* of its centre */
    double pixels_per_ire;
} Face;

static const char *const target_names[PROCAMP_BAR_COUNT] = {NULL, "Yl", "Cy", "G", "Mg", "R", "B", NULL};

static double x_of(const Face *face, double u) {
    return face->x + u * face->pixels_per_ire;
}

static double y_of(const Face *face, double v) {
    return face->y - v * face->pixels_per_ire;
}

static void draw_graticule(const Face *face) {
    const Plot *plot = face->plot;

    plot_rule(plot, INK_GRID, x_of(face, -RIM), face->y, x_of(face, RIM), face->y);
    plot_rule(plot, INK_GRID, face->x, y_of(face, -RIM), face->x, y_of(face, RIM));
    cairo_arc(plot->cairo, face->x, face->y, RIM * face->pixels_per_ire, 0, 2 * G_PI);
    for (int degrees = 0; degrees < 360; degrees += 10) {
        double u = RIM * cos(degrees * G_PI / 180), v = RIM * sin(degrees * G_PI / 180);
        double inner = degrees % 30 == 0 ? 0.93 : 0.965;

        cairo_move_to(plot->cairo, x_of(face, u), y_of(face, v));
        cairo_line_to(plot->cairo, x_of(face, u * inner), y_of(face, v * inner));
    }
    plot_use(plot, ink_faded(INK_SCALE, 0.55));
    cairo_stroke(plot->cairo);
}

static void draw_target(const Face *face, const struct procamp_bar *target, const char *name) {
    const Plot *plot = face->plot;
    double half = round(MAX(5, TARGET_RADIUS * face->pixels_per_ire));
    double x = x_of(face, target->u), y = y_of(face, target->v);

    plot_use(plot, INK_SCALE);
    cairo_set_line_width(plot->cairo, 1);
    cairo_rectangle(plot->cairo, floor(x) + 0.5 - half, floor(y) + 0.5 - half, 2 * half, 2 * half);
    cairo_stroke(plot->cairo);

    /* Yellow and blue lie near the level axis, where there is more room above and below than beside. */
    if (fabs(target->u) > 2 * fabs(target->v))
        plot_text(plot, INK_SCALE, x, y - copysign(half + 0.8 * plot->em, target->v), 0.5, "%s", name);
    else
        plot_text(plot, INK_SCALE, x + copysign(half + 3, target->u), y, target->u < 0, "%s", name);
}

/* Less than 1 for a bar that lies beyond the rim, and is drawn on it. */
static double shrinkage(const struct procamp_bar *bar) {
    return RIM / MAX(RIM, hypot(bar->u, bar->v));
}

static void draw_trace(const Face *face, const struct procamp_bar *bars) {
    cairo_t *cairo = face->plot->cairo;

    for (int i = 0; i < PROCAMP_BAR_COUNT; i++)
        cairo_line_to(cairo, x_of(face, bars[i].u * shrinkage(&bars[i])),
                      y_of(face, bars[i].v * shrinkage(&bars[i])));
    plot_use(face->plot, ink_faded(INK_TRACE, 0.4));
    cairo_set_line_width(cairo, 1.2);
    cairo_stroke(cairo);
}

/* It takes the colour of its target, brightened, so that it can be told apart however far it has moved. */
static void draw_dot(const Face *face, const struct procamp_bar *bar, const struct procamp_bar *target) {
    cairo_t *cairo = face->plot->cairo;
    double scale = shrinkage(bar);

    plot_use(face->plot, (Ink){0.3 + target->red, 0.3 + target->green, 0.3 + target->blue, 1});
    cairo_arc(cairo, x_of(face, bar->u * scale), y_of(face, bar->v * scale),
              MAX(3, 2.2 * face->pixels_per_ire), 0, 2 * G_PI);
    if (scale < 1)
        cairo_stroke(cairo);
    else
        cairo_fill(cairo);
}

void vectorscope_draw(const Plot *plot, const struct procamp_scope *scope) {
    double radius = MIN(plot->width, plot->height) / 2 - 5;
    Face face = {plot, floor(plot->width / 2) + 0.5, floor(plot->height / 2) + 0.5, radius / RIM};

    draw_graticule(&face);
    for (int i = 0; i < PROCAMP_BAR_COUNT; i++)
        if (target_names[i])
            draw_target(&face, &scope->targets[i], target_names[i]);
    draw_trace(&face, scope->bars);
    for (int i = 0; i < PROCAMP_BAR_COUNT; i++)
        if (target_names[i])
            draw_dot(&face, &scope->bars[i], &scope->targets[i]);
}
