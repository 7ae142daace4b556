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

static bool names_end(const Cell *cell) {
    return cell->mark == MARK_END && (cell->is_unknown || cell->value >= MARKS_FROM);
}

/* No chip has a register or an address of all ones, and none has the address 0. */
static bool is_end_mark(const Cell *row, size_t n) {
    if (!names_end(row) && !is_all_ones(row) && (row->value != 0 || n == 2))
        return false;
    for (size_t i = 1; i < n; i++)
        if (!names_end(&row[i]) && !is_all_ones(&row[i]) && row[i].value != 0)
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

static int check_declared_width(const Table *table, unsigned width, Error *error) {
    if (table->declared_width > 0 && table->declared_width != width)
        return error_set(error, -EBADMSG,
                         "the array is declared with rows of %u numbers, but these have %u. Make them agree",
                         table->declared_width, width);
    if (table->first_odd_field > 0 && table->first_odd_field <= width)
        return error_set(
            error, -EBADMSG,
            "the struct's fields are not a register and then its value. Write the rows as {REGISTER, "
            "VALUE}, and delete the struct");
    return 0;
}

static int check_row(const Cell *row, size_t n, Error *error) {
    const Cell *reg = &row[n - 2], *value = &row[n - 1];

    if (row->mark == MARK_WAIT || reg->mark == MARK_WAIT)
        return error_set(error, -EBADMSG,
                         "this row seems to be a delay, in a unit that only the driver knows. Write the list "
                         "as an ADI script, with `delay 10`. If it is a register, write its number");
    if (row->mark == MARK_END || reg->mark == MARK_END)
        return error_set(error, -EBADMSG, MARK_AMONG_ROWS ". If it is a register, write its number");
    if (is_all_ones(row) || value->is_unknown)
        return error_set(error, -EBADMSG, MARK_AMONG_ROWS);
    if (n == 3 && (row->value < 0x08 || row->value > 0xef))
        return error_set(error, -EBADMSG,
                         "0x%02x is no I2C address, so these are not an address, a register and a value. "
                         "Write the rows or calls with only a register and a value",
                         row->value);
    if (reg->value > UINT16_MAX || value->value > UINT8_MAX)
        return error_set(error, -EBADMSG, "the register or the value is too large. Write one byte a row");
    return 0;
}

int table_add_row(const Cell *row, size_t n, ScriptBuilder *builder, Error *error) {
    unsigned reg = row[n - 2].value;
    int r = check_row(row, n, error);

    if (r < 0)
        return r;
    return script_add_register(builder, NO_BUS, n == 3 ? row->value : NO_ADDRESS, reg,
                               reg > UINT8_MAX ? 2 : 1, (uint8_t)row[n - 1].value);
}

static bool is_zeros(const Cell *row, size_t n) {
    return n == 2 && row[0].value == 0 && row[1].value == 0;
}

int table_add_writes(const Table *table, ScriptBuilder *builder, Error *error) {
    int width, r;

    if (table->n_cells == 0)
        return 0;
    width = find_width(table, builder, error);
    if (width < 0)
        return width;
    r = check_declared_width(table, (unsigned)width, error);

    for (size_t i = 0; r >= 0 && i < table->n_cells; i += (size_t)width) {
        const Cell *row = &table->cells[i];
        size_t n = MIN((size_t)width, table->n_cells - i);
        bool is_last = i + n == table->n_cells;

        script_set_line(builder, row->line);
        if (n == 1 || (is_last && is_end_mark(row, n)))
            return script_add_remark(builder, END_MARK);
        if (is_last && is_zeros(row, n))
            return error_set(error, -EBADMSG, LAST_ROW_OF_ZEROS);
        r = table_add_row(row, n, builder, error);
    }
    return r;
}
