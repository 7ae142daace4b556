/* SPDX-License-Identifier: MIT */
/* Numbers with units, as people type them: "-4°", "130%", "7,5 IRE", "500ms". */
#pragma once

#include <stdbool.h>

#include "error.h"

/* The most bytes that a typed quantity may take, with its end. */
#define QUANTITY_SIZE 64

/* Whether a value in `unit` may be typed with this suffix. */
bool quantity_takes_suffix(const char *unit, const char *suffix);

/* Converts to `unit`, which may be empty. `what` names the value in a message. */
int quantity_parse(const char *what, const char *typed, const char *unit, double *ret_value, Error *error);
