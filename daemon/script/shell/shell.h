/* SPDX-License-Identifier: MIT */
/* Works out the writes that a shell script would make on a working board. No shell ever sees it. */
#pragma once

#include "script/builder.h"

/* Takes the whole text, and may change it. */
int script_parse_shell(ScriptBuilder *builder, char *text, Error *error);
