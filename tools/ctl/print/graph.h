/* SPDX-License-Identifier: MIT */
/* A graph of luma that stays at the bottom of the terminal while other lines scroll past above it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define GRAPH_COLUMNS_MAX 400

typedef struct Graph {
    uint8_t columns[GRAPH_COLUMNS_MAX]; /* newest last */
    size_t n_columns;
    bool shown;
} Graph;

void graph_add(Graph *graph, uint8_t luma);
void graph_draw(Graph *graph);

/* Makes way for a line of other output. */
void graph_erase(Graph *graph);
