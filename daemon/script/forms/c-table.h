/* SPDX-License-Identifier: MIT */
/* Makes writes of the numbers in one C array: finds its rows, and tells an end mark from a write. */
#pragma once

#include "marks.h"
#include "script/builder.h"

typedef struct Cell {
    unsigned value;
    unsigned line;
    bool starts_row; /* it is the first within its braces, or in a flat array on its line */
    bool is_unknown; /* a name such as LIST_END, with no value */
    Mark mark;
} Cell;

typedef struct Table {
    Cell *cells;
    size_t n_cells;
    bool is_flat; /* its rows have no braces */

    /* What the declarations say, or 0. */
    unsigned declared_width;
    unsigned first_odd_field; /* counted from 1: the first of a struct that is no address, register or value
                                 in turn */
} Table;

int table_add_writes(const Table *table, ScriptBuilder *builder, Error *error);

/* For a row of two or three cells that has to be a write. */
int table_add_row(const Cell *row, size_t n, ScriptBuilder *builder, Error *error);
