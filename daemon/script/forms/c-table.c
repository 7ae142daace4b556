/* SPDX-License-Identifier: MIT */
#include "c-table.h"

#include <errno.h>

#define END_MARK "the mark that ends the array"

static bool is_all_ones(const Cell *cell) {
    return cell->value == UINT8_MAX || cell->value == UINT16_MAX;
}

static size_t row_length(const Table *table, size_t first) {
    size_t n = 1;

    while (first + n < table->n_cells && !table->cells[first + n].starts_row)
        n++;
    return n;
}

/* No chip has a register or an address of all ones, and none has the address 0. */
static bool is_end_mark(const Cell *row, size_t n) {
    if (!row->names_end && !is_all_ones(row) && (row->value != 0 || n == 2))
        return false;
    for (size_t i = 1; i < n; i++)
        if (!row[i].names_end && !is_all_ones(&row[i]) && row[i].value != 0)
            return false;
    return true;
}

/* Triples for one chip, laid out so that they would also pass for pairs. */
static bool could_be_triples(const Table *table) {
    if (table->n_cells < 6 || table->n_cells % 3 != 0)
        return false;
    for (size_t i = 3; i < table->n_cells; i += 3)
        if (table->cells[i].value != table->cells[0].value && !is_end_mark(&table->cells[i], 3))
            return false;
    return true;
}

/* Returns how many cells a write takes. In a flat array only the layout tells. */
static int find_width(const Table *table, ScriptBuilder *builder, Error *error) {
    size_t width = row_length(table, 0);
    bool is_long_line = table->is_flat && width > 3;

    script_set_line(builder, table->cells[0].line);
    if (is_long_line && could_be_triples(table))
        return error_set(
            error, -EBADMSG,
            "these numbers could be pairs, or triples with an address. Put each write in braces");
    if (table->is_flat && width != 3)
        width = 2;
    for (size_t i = 0, n; i < table->n_cells; i += n) {
        bool ends_in_mark;

        n = row_length(table, i);
        ends_in_mark = i + n == table->n_cells && is_end_mark(&table->cells[i + n - 1], 1);
        if (table->is_flat && (n % width == 0 || (n % width == 1 && ends_in_mark)))
            continue;
        if ((n == width && n >= 2 && n <= 3) || (n == 1 && ends_in_mark))
            continue;
        script_set_line(builder, table->cells[i].line);
        return error_set(error, -EBADMSG,
                         "a row of %zu numbers does not fit here. Write every row as {REGISTER, VALUE}, or "
                         "every row as {ADDRESS, REGISTER, VALUE}",
                         n);
    }
    return (int)width;
}

static int check_row(const Cell *row, size_t n, bool is_last, Error *error) {
    const Cell *reg = &row[n - 2], *value = &row[n - 1];

    if (is_all_ones(row) || row->names_end || reg->names_end || value->names_end)
        return error_set(error, -EBADMSG,
                         "this row is no write, but may be a delay or end the array early. Delete it, and "
                         "whatever is not to be written");
    if (is_last && n == 2 && reg->value == 0 && value->value == 0)
        return error_set(error, -EBADMSG,
                         "a last row of zeros may end the array or write to register 0x00. Delete it if it "
                         "is the end, or add the row {0xff, 0xff} after it if it is a write");
    if (n == 3 && (row->value < 0x08 || row->value > 0xef))
        return error_set(error, -EBADMSG,
                         "0x%02x is no I2C address, so the columns are not address, register and value. "
                         "Write the rows as {REGISTER, VALUE}",
                         row->value);
    if (reg->value > UINT16_MAX || value->value > UINT8_MAX)
        return error_set(error, -EBADMSG, "the register or the value is too large. Write one byte a row");
    return 0;
}

int table_add_writes(const Table *table, ScriptBuilder *builder, Error *error) {
    int width;

    if (table->n_cells == 0)
        return 0;
    width = find_width(table, builder, error);
    if (width < 0)
        return width;

    for (size_t i = 0; i < table->n_cells; i += (size_t)width) {
        const Cell *row = &table->cells[i];
        size_t n = MIN((size_t)width, table->n_cells - i);
        bool is_last = i + n == table->n_cells;
        unsigned reg;
        int r;

        script_set_line(builder, row->line);
        if (n == 1 || (is_last && is_end_mark(row, n)))
            return script_add_remark(builder, END_MARK);
        r = check_row(row, n, is_last, error);
        if (r < 0)
            return r;
        reg = row[n - 2].value;
        r = script_add_register(builder, NO_BUS, n == 3 ? row->value : NO_ADDRESS, reg,
                                reg > UINT8_MAX ? 2 : 1, (uint8_t)row[n - 1].value);
        if (r < 0)
            return r;
    }
    return 0;
}
