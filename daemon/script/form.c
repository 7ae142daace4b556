/* SPDX-License-Identifier: MIT */
#include "form.h"

#include <string.h>

#include "forms/forms.h"
#include "forms/numbers.h"
#include "forms/words.h"
#include "shell/shell.h"
#include "text.h"

typedef enum Form {
    FORM_UNKNOWN,
    FORM_ADI,
    FORM_PAIRS,
    FORM_PYTHON_CALLS,
    FORM_C_CALLS,
    FORM_C_ARRAY,
    FORM_U_BOOT,
    FORM_SHELL
} Form;

static const ScriptForm forms[] = {
    [FORM_ADI] = {"adi", "ADI script", script_parse_adi, ADDRESSES_8_BIT},
    [FORM_PAIRS] = {"pairs", "register and value pairs", script_parse_pairs, ADDRESSES_7_BIT},
    [FORM_PYTHON_CALLS] = {"python-calls", "Python calls", script_parse_python_calls, ADDRESSES_7_BIT},
    [FORM_C_CALLS] = {"c-calls", "C calls", script_parse_c_calls, ADDRESSES_EITHER},
    [FORM_C_ARRAY] = {"c-array", "C arrays", script_parse_c_array, ADDRESSES_EITHER},
    [FORM_U_BOOT] = {"u-boot", "U-Boot commands", script_parse_u_boot, ADDRESSES_7_BIT},
    [FORM_SHELL] = {"shell", "shell script", script_parse_shell, ADDRESSES_7_BIT},
};

typedef struct Line {
    const char *start, *end;
} Line;

static const char *find(Line line, const char *text) {
    return memmem(line.start, (size_t)(line.end - line.start), text, strlen(text));
}

static bool is_blank(char character) {
    return character == ' ' || character == '\t';
}

/* Where a C comment starts, or the end of the line. In a shell's path or URL, a slash follows some other
 * character. */
static const char *find_c_comment(Line line) {
    for (const char *at = line.start; at < line.end; at++)
        if (at[0] == '/' && (at[1] == '/' || at[1] == '*') && (at == line.start || strchr(" \t,;{}", at[-1])))
            return at;
    return line.end;
}

/* The first part of the line that is outside the comments of any form. */
static Line strip_comments(Line line, bool *in_block) {
    for (;;) {
        const char *comment;

        if (*in_block) {
            comment = find(line, "*/");
            if (!comment)
                return (Line){line.end, line.end};
            line.start = comment + 2;
            *in_block = false;
        }
        line.start += strspn(line.start, " \t");
        if (*line.start == '#' || *line.start == ';')
            return (Line){line.end, line.end};
        comment = find_c_comment(line);
        if (comment == line.end || comment[1] == '/')
            return (Line){line.start, comment};
        if (comment > line.start) {
            *in_block = !find((Line){comment + 2, line.end}, "*/");
            return (Line){line.start, comment};
        }
        *in_block = true;
        line.start += 2;
    }
}

static bool is_adi_write(Line line) {
    const char *at = line.start;
    Number number;

    for (int i = 0; i < 3; i++) {
        if (!hex_read(at, &number))
            return false;
        at += number.length;
        at += strspn(at, " \t");
    }
    return number.value <= UINT8_MAX && (at >= line.end || strchr(";#/", *at));
}

/* Such as "My i2cset lines, as a table:". */
static bool is_heading(Line line) {
    return line.end[-1] == ':' && !find(line, " -") && !find(line, "0x");
}

static bool is_c_array(Line line) {
    return *line.start == '{' || find(line, "= {") || find(line, "={") || find(line, "] =") ||
           find(line, "]=");
}

/* Such as "bus.write(0x21, 0x0f, 0x00)", but not "Setting(hex)". */
static bool is_bare_call(Line line) {
    const char *at = line.start, *comment = find(line, "#") ?: line.end;

    while (is_in_word(*at) || *at == '.')
        at++;
    while (comment > at && is_blank(comment[-1]))
        comment--;
    return at > line.start && *at == '(' && comment[-1] == ')' && find(line, "0x") && find(line, ",");
}

/* Not a spreadsheet's "Register (hex);Value (hex);". */
static bool is_c_call(Line line) {
    const char *open = find(line, "("), *close = memrchr(line.start, ')', (size_t)(line.end - line.start));

    /* It goes on in the next line. */
    if (open && !close && line.end[-1] == ',')
        return open > line.start && is_in_word(open[-1]);
    if (!open || !close || close[1 + strspn(close + 1, " \t")] != ';')
        return false;
    return open + strcspn(open, ",0123456789\n") < close;
}

static Form form_of_code(Line line) {
    if (is_c_array(line))
        return FORM_C_ARRAY;
    if (find(line, ".write_byte_data("))
        return FORM_PYTHON_CALLS;
    if (is_c_call(line))
        return find(line, "time.sleep(") ? FORM_PYTHON_CALLS : FORM_C_CALLS;
    return is_bare_call(line) ? FORM_PYTHON_CALLS : FORM_UNKNOWN;
}

static Form form_of_line(Line line) {
    while (line.end > line.start && is_blank(line.end[-1]))
        line.end--;
    if (line.start == line.end)
        return FORM_UNKNOWN;
    if (*line.start == ':' || is_adi_write(line))
        return FORM_ADI;
    if (is_heading(line))
        return FORM_UNKNOWN;
    if (script_line_is_pair(line.start))
        return FORM_PAIRS;
    if (find(line, "i2cset") || find(line, "i2ctransfer"))
        return FORM_SHELL;
    if (find(line, "i2c mw") || find(line, "i2c dev ") == line.start)
        return FORM_U_BOOT;
    return form_of_code(line);
}

/* Code outweighs a list, since it may hold or print bare numbers. Between the two lists, the first line
 * decides. */
static bool outweighs(Form found, Form so_far) {
    return so_far == FORM_UNKNOWN || (found > FORM_PAIRS && found > so_far);
}

/* How deep the line leaves us inside an #if 0, whose text says nothing of the form. */
static unsigned depth_after(Line line, unsigned depth) {
    const char *hash = line.start + strspn(line.start, " \t"), *word = word_first(hash);

    if (*hash != '#')
        return depth;
    if (depth == 0)
        return word_is(word, "if") && word_is(word_next(word), "0");
    if (word_is(word, "if ifdef ifndef"))
        return depth + 1;
    return depth - (word_is(word, "endif") || (depth == 1 && word_is(word, "else elif")));
}

const ScriptForm *script_find_form(const char *text, unsigned *ret_commented_write) {
    Form form = text_after(text, "#!") ? FORM_SHELL : FORM_UNKNOWN;
    unsigned depth = 0;
    bool in_block = false;

    *ret_commented_write = 0;
    for (unsigned number = 1; *text; number++) {
        Line line = {text, strchrnul(text, '\n')}, code = strip_comments(line, &in_block);
        Form found = form_of_line(code);

        depth = depth_after(line, depth);
        /* To a shell, that is only a comment. */
        if (outweighs(found, form) && (depth == 0 || found == FORM_SHELL))
            form = found;
        if (code.start == code.end && *ret_commented_write == 0 && numbers_in_a_row(line.start) >= 2)
            *ret_commented_write = number;
        text = line.end + (*line.end == '\n');
    }
    return &forms[form == FORM_UNKNOWN ? FORM_ADI : form];
}
