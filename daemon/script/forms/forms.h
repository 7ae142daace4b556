/* SPDX-License-Identifier: MIT */
/* The readers of every form but the shell's. */
#pragma once

#include "script/builder.h"

ScriptParser script_parse_adi, script_parse_pairs, script_parse_c_array, script_parse_c_calls,
    script_parse_python_calls, script_parse_u_boot;

/* Whether a line starts with a register and a value. */
bool script_line_is_pair(const char *line);
