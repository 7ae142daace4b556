/* SPDX-License-Identifier: MIT */
#include "i2cdump.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "text.h"

#define COLUMNS 16
#define CELL_WIDTH 3

/* Two hex digits or XX, and then the end of the word. */
static bool read_cell(const char *at, int *ret_value) {
    bool is_hex = isxdigit((unsigned char)at[0]) && isxdigit((unsigned char)at[1]);

    if ((!is_hex && strncasecmp(at, "XX", 2) != 0) || (at[2] && !isspace((unsigned char)at[2])))
        return false;
    *ret_value = DUMP_UNKNOWN;
    if (is_hex)
        *ret_value = (int)strtol(at, NULL, 16);
    return true;
}

/* Blank cells are told by their place. Returns the number of columns, or -1 if they are out of place. */
static int read_by_place(const char *at, int cells[COLUMNS]) {
    int n = 0;

    for (; n < COLUMNS && *at; n++, at += CELL_WIDTH)
        if (strncmp(at, "   ", CELL_WIDTH) != 0 && (*at != ' ' || !read_cell(at + 1, &cells[n])))
            return -1;
    /* Only the column of characters may follow, after its gap. */
    if (*at && strncmp(at, "   ", CELL_WIDTH) != 0)
        return -1;
    return n;
}

/* For text whose spacing was lost. Only a full row leaves no doubt. */
static int read_by_word(const char *at, int cells[COLUMNS]) {
    for (int n = 0; n < COLUMNS; n++, at += 2) {
        at += strspn(at, " \t");
        if (!read_cell(at, &cells[n]))
            return -1;
    }
    return COLUMNS;
}

static int read_row(const char *at, int *row, Error *error) {
    int cells[COLUMNS], n;

    for (int i = 0; i < COLUMNS; i++)
        cells[i] = DUMP_UNKNOWN;
    n = read_by_word(at, cells);
    if (n < 0) {
        for (int i = 0; i < COLUMNS; i++)
            cells[i] = DUMP_UNKNOWN;
        n = read_by_place(at, cells);
    }
    if (n < 0)
        return error_set(
            error, -EBADMSG,
            "cannot tell which column is which. Paste i2cdump's byte mode with its spacing intact");

    for (int i = 0; i < n; i++) {
        if (cells[i] == DUMP_UNKNOWN)
            continue;
        if (row[i] != DUMP_UNKNOWN && row[i] != cells[i])
            return error_set(error, -EBADMSG,
                             "this row differs from an earlier one. Give one dump at a time");
        row[i] = cells[i];
    }
    return n;
}

int i2cdump_parse(const char *name, char *text, int ret_registers[DUMP_SIZE], Error *error) {
    unsigned number = 0, short_row = 0, n_rows = 0;

    for (size_t i = 0; i < DUMP_SIZE; i++)
        ret_registers[i] = DUMP_UNKNOWN;
    text_replace_lookalikes(text);

    for (char *line; (line = strsep(&text, "\n"));) {
        int r;

        number++;
        /* A serial log's time stamp. */
        if (*line == '[' && strchr(line, ']'))
            line = strchr(line, ']') + 1;
        line = text_trim(line + strspn(line, " \t>|"));
        /* Prompts, warnings and the header are no rows. */
        if (!isxdigit((unsigned char)line[0]) || line[1] != '0' || line[2] != ':' ||
            (line[3] && !isspace((unsigned char)line[3])))
            continue;
        /* A range's first row whose blank cells were squeezed out only looks cut short. */
        if (short_row)
            return error_set(error, -EBADMSG,
                             "%s:%u: this row lacks columns. Paste it with its spacing intact", name,
                             short_row);
        r = read_row(line + 3, ret_registers + strtol(line, NULL, 16), error);
        if (r < 0)
            return error_set(error, r, "%s:%u: %s", name, number, error->text);
        short_row = r > 0 && r < COLUMNS ? number : 0;
        n_rows++;
    }
    if (n_rows == 0)
        return error_set(
            error, -EBADMSG,
            "%s: no rows such as \"a0: 80 00 06 ...\". Give the output of: i2cdump -y BUS ADDRESS b", name);
    return 0;
}
