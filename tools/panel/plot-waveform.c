/* SPDX-License-Identifier: MIT */
/* Draws the luma of the bars as steps in IRE, in red where it is above white or below black. */
#include <math.h>

#include "plot.h"
#include "procamp-private.h"

#define BOTTOM_IRE (-14.0)
#define TOP_IRE 124.0
#define WHITE_IRE 100

static double y_of(const Plot *plot, double ire) {
    double top = 0.8 * plot->em, bottom = plot->height - 4;

    return round(bottom -
                 (bottom - top) * (CLAMP(ire, BOTTOM_IRE, TOP_IRE) - BOTTOM_IRE) / (TOP_IRE - BOTTOM_IRE));
}

/* The left edge of a bar. */
static double x_of(const Plot *plot, int bar) {
    double left = 2.9 * plot->em;

    return round(left + (plot->width - 6 - left) * bar / PROCAMP_BAR_COUNT);
}

static void draw_graticule(const Plot *plot, double black) {
    double left = x_of(plot, 0), right = x_of(plot, PROCAMP_BAR_COUNT);
    int spacing = plot->height > 9 * plot->em ? 20 : 50;

    for (int ire = 0; ire <= WHITE_IRE; ire += spacing) {
        plot_rule(plot, INK_GRID, left, y_of(plot, ire), right, y_of(plot, ire));
        plot_text(plot, INK_SCALE, left - 5, y_of(plot, ire), 1, "%d", ire);
    }
    plot_rule(plot, ink_faded(INK_ALARM, 0.45), left, y_of(plot, WHITE_IRE), right, y_of(plot, WHITE_IRE));
    plot_rule(plot, ink_faded(INK_ALARM, 0.45), left, y_of(plot, black), right, y_of(plot, black));
}

static void draw_step(const Plot *plot, const struct procamp_scope *scope, int index) {
    const struct procamp_bar *bar = &scope->bars[index];
    double left = x_of(plot, index), right = x_of(plot, index + 1), y = y_of(plot, bar->luma);
    double limit = y_of(plot, CLAMP(bar->luma, scope->black, WHITE_IRE));
    double label_y = y - 0.8 * plot->em;
    Ink ink = bar->clips ? INK_ALARM : INK_TRACE;

    if (index > 0)
        plot_rule(plot, ink_faded(INK_TRACE, 0.4), left, y_of(plot, bar[-1].luma), left, y);
    if (bar->clips) {
        plot_use(plot, ink_faded(INK_ALARM, 0.3));
        cairo_rectangle(plot->cairo, left, y, right - left, limit - y);
        cairo_fill(plot->cairo);
    }
    plot_use(plot, ink);
    cairo_rectangle(plot->cairo, left, y - 1, right - left + 1, 2);
    cairo_fill(plot->cairo);

    if (bar->luma > WHITE_IRE / 2.0)
        label_y = MAX(y, limit) + 0.9 * plot->em;
    else if (bar->clips)
        label_y = limit - 0.8 * plot->em;
    /* Black is set to the half IRE. */
    plot_text(plot, ink, (left + right) / 2, label_y, 0.5, "%.*f", fabs(bar->luma) < 9.95, bar->luma);
}

void waveform_draw(const Plot *plot, const struct procamp_scope *scope) {
    gboolean white_clips = FALSE, black_clips = FALSE;
    double right = x_of(plot, PROCAMP_BAR_COUNT);

    draw_graticule(plot, scope->black);
    for (int i = 0; i < PROCAMP_BAR_COUNT; i++) {
        draw_step(plot, scope, i);
        white_clips |= scope->bars[i].clips && scope->bars[i].luma > WHITE_IRE;
        black_clips |= scope->bars[i].clips && scope->bars[i].luma < WHITE_IRE;
    }

    if (white_clips && black_clips)
        plot_text(plot, INK_ALARM, right, plot->em, 1, "Luma, IRE: white and black clip");
    else if (white_clips)
        plot_text(plot, INK_ALARM, right, plot->em, 1, "Luma, IRE: white clips");
    else if (black_clips)
        plot_text(plot, INK_ALARM, right, plot->em, 1, "Luma, IRE: black clips");
    else
        plot_text(plot, INK_SCALE, right, plot->em, 1, "Luma, IRE");
}
