/* SPDX-License-Identifier: MIT */
#include "form.h"

#include <ctype.h>
#include <string.h>

#include "numbers.h"
#include "shell.h"
#include "text.h"

/* A line of a later form outweighs one of an earlier form, since commands may print or hold bare numbers. */
typedef enum Form {
    FORM_UNKNOWN,
    FORM_ADI,
    FORM_SHELL
} Form;

static const ScriptForm forms[] = {
    [FORM_ADI] = {"adi", "ADI script", script_parse_adi, ADDRESSES_8_BIT},
    [FORM_SHELL] = {"shell", "shell script", script_parse_shell, ADDRESSES_7_BIT},
};

typedef struct Line {
    const char *start, *end;
} Line;

static bool has(Line line, const char *text) {
    return memmem(line.start, (size_t)(line.end - line.start), text, strlen(text));
}

static bool starts_with_three_numbers(const char *at) {
    Number number;

    for (int i = 0; i < 3; i++) {
        if (!hex_read(at, &number))
            return false;
        at += number.length;
        at += strspn(at, " \t");
    }
    return true;
}

static Form form_of_line(Line line) {
    if (starts_with_three_numbers(line.start))
        return FORM_ADI;
    if (*line.start == ':')
        return FORM_UNKNOWN;
    if (has(line, "i2cset") || has(line, "i2ctransfer"))
        return FORM_SHELL;
    return FORM_UNKNOWN;
}

const ScriptForm *script_find_form(const char *text, unsigned *ret_commented_write) {
    Form form = text_after(text, "#!") ? FORM_SHELL : FORM_ADI;

    *ret_commented_write = 0;
    for (unsigned number = 1; *text; number++) {
        Line line = {text + strspn(text, " \t"), strchrnul(text, '\n')};

        text = line.end + (*line.end == '\n');
        if (*line.start != '#' && *line.start != ';' && !text_after(line.start, "//")) {
            Form found = form_of_line(line);

            form = MAX(form, found);
        } else if (*ret_commented_write == 0 && numbers_in_a_row(line.start) >= 2)
            *ret_commented_write = number;
    }
    return &forms[form];
}
