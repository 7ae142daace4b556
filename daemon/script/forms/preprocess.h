/* SPDX-License-Identifier: MIT */
/* Blanks out comments and the branches of #if 0, so that a reader sees only what counts. Lines keep their
 * numbers. */
#pragma once

#include "script/builder.h"

typedef enum Syntax {
    SYNTAX_C,      /* its other directives stay */
    SYNTAX_LIST,   /* C's comments, and "#" */
    SYNTAX_PYTHON, /* "#" */
    SYNTAX_PLAIN,  /* the reader deals with its comments, of which "#" is one */
} Syntax;

int preprocess(ScriptBuilder *builder, char *text, Syntax syntax, Error *error);
