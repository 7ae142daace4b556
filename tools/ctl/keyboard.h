/* SPDX-License-Identifier: MIT */
/* Single key presses from the terminal, which gets its modes back however the program ends. */
#pragma once

#include <stdbool.h>

/* False if standard input is no terminal, or belongs to another job. */
bool keyboard_open(void);

/* Does not wait. */
bool keyboard_wants_to_quit(void);
