/* SPDX-License-Identifier: MIT */
#include "graph.h"

#include <string.h>
#include <sys/ioctl.h>

#include "output.h"

#define ROWS 8
#define CODES_PER_ROW (256 / ROWS)
#define MARGIN 6

void graph_add(Graph *graph, uint8_t luma) {
    memmove(graph->columns, graph->columns + 1, GRAPH_COLUMNS_MAX - 1);
    graph->columns[GRAPH_COLUMNS_MAX - 1] = luma;
    graph->n_columns = MIN(graph->n_columns + 1, GRAPH_COLUMNS_MAX);
}

void graph_erase(Graph *graph) {
    if (graph->shown)
        printf("\033[%dA\r\033[J", ROWS + 1);
    graph->shown = false;
}

void graph_draw(Graph *graph) {
    static const char *const blocks[] = {" ",      "\u2581", "\u2582", "\u2583", "\u2584",
                                         "\u2585", "\u2586", "\u2587", "\u2588"};
    static const char *const ascii[] = {" ", "_", "_", ".", ".", "=", "=", "#", "#"};
    const char *const *cells = output_takes_utf8() ? blocks : ascii;
    struct winsize size = {0};
    size_t width;

    if (graph->n_columns == 0)
        return;
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    width = MIN(graph->n_columns, (size.ws_col > MARGIN ? size.ws_col : 80U) - MARGIN);

    /* Drawing over the old graph, rather than erasing it first, avoids flicker. */
    if (graph->shown)
        printf("\033[%dA", ROWS + 1);
    for (int row = ROWS - 1; row >= 0; row--) {
        printf("\r%3d |", row * CODES_PER_ROW);
        for (size_t i = GRAPH_COLUMNS_MAX - width; i < GRAPH_COLUMNS_MAX; i++) {
            int eighths = (graph->columns[i] - row * CODES_PER_ROW) * 8 / CODES_PER_ROW;

            fputs(cells[MIN(MAX(eighths, 0), 8)], stdout);
        }
        puts("\033[K");
    }
    printf("input luma %u\033[K\n", graph->columns[GRAPH_COLUMNS_MAX - 1]);
    graph->shown = true;
}
