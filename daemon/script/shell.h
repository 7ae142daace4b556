/* SPDX-License-Identifier: MIT */
/* Reads a shell script. No shell ever sees it. */
#pragma once

#include "builder.h"

int script_parse_shell(ScriptBuilder *builder, char *text, Error *error);
