/* SPDX-License-Identifier: MIT */
/* Draws the colour bars as a monitor would show them, over a strip of the bars at neutral. */
#include <math.h>

#include "plot.h"
#include "procamp-private.h"

static void draw_strip(const Plot *plot, const struct procamp_bar *bars, double top, double bottom) {
    for (int i = 0; i < PROCAMP_BAR_COUNT; i++) {
        double left = round(plot->width * i / PROCAMP_BAR_COUNT);

        plot_use(plot, (Ink){bars[i].red, bars[i].green, bars[i].blue, 1});
        cairo_rectangle(plot->cairo, left, top, plot->width - left, bottom - top);
        cairo_fill(plot->cairo);
    }
}

void bars_draw(const Plot *plot, const struct procamp_scope *scope) {
    double caption = plot->height - round(1.7 * plot->em), split = round(caption * 0.82);

    draw_strip(plot, scope->bars, 0, split);
    draw_strip(plot, scope->targets, split, caption);
    plot_text(plot, INK_SCALE, plot->width / 2, (caption + plot->height) / 2, 0.5, "Lower strip: neutral");
}
