/* SPDX-License-Identifier: MIT */
/* The output of i2cdump, as pasted from a terminal or a mail. */
#pragma once

#include "error.h"

#define DUMP_SIZE 256
#define DUMP_UNKNOWN (-1)

/* The text may be changed. `name` is for messages. */
int i2cdump_parse(const char *name, char *text, int ret_registers[DUMP_SIZE], Error *error);
