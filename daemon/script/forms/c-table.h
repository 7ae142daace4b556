/* SPDX-License-Identifier: MIT */
/* Makes writes of the numbers in one C array: finds its rows, and tells an end mark from a write. */
#pragma once

#include "script/builder.h"

typedef struct Cell {
    unsigned value;
    unsigned line;
    bool starts_row; /* it is the first within its braces, or in a flat array on its line */
    bool names_end;  /* a name such as LIST_END, whose value need not be known */
} Cell;

typedef struct Table {
    Cell *cells;
    size_t n_cells;
    bool is_flat; /* its rows have no braces */
} Table;

int table_add_writes(const Table *table, ScriptBuilder *builder, Error *error);
