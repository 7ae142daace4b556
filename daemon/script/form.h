/* SPDX-License-Identifier: MIT */
/* The forms that a file of scripts can have, and how to tell them apart. */
#pragma once

#include "builder.h"

typedef enum Addresses {
    ADDRESSES_7_BIT,
    ADDRESSES_8_BIT,
    ADDRESSES_EITHER
} Addresses;

typedef struct ScriptForm {
    const char *name;
    const char *label;
    ScriptParser *parse;
    Addresses addresses;
} ScriptForm;

/* Also gives the first line on which a comment looks like a write, or 0. */
const ScriptForm *script_find_form(const char *text, unsigned *ret_commented_write);
