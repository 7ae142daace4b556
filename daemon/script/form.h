/* SPDX-License-Identifier: MIT */
/* The forms that a file of scripts can have, and how to tell them apart. */
#pragma once

#include "builder.h"

typedef enum Addresses {
    ADDRESSES_7_BIT,
    ADDRESSES_8_BIT,
    ADDRESSES_EITHER
} Addresses;

/* It may change the text. */
typedef int ScriptParser(ScriptBuilder *builder, char *text, Error *error);

typedef struct ScriptForm {
    const char *name;
    const char *label;
    ScriptParser *parse;
    Addresses addresses;
} ScriptForm;

ScriptParser script_parse_adi, script_parse_pairs, script_parse_c_array, script_parse_u_boot;

/* Whether a line starts with a register and a value. */
bool script_line_is_pair(const char *line);

/* Also gives the first line on which a comment looks like a write, or 0. */
const ScriptForm *script_find_form(const char *text, unsigned *ret_commented_write);
