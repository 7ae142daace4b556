/* SPDX-License-Identifier: MIT */
/* The whole-number arithmetic of $((...)), without assignments and comparisons. */
#pragma once

#include "state.h"

int shell_calculate(Shell *shell, const char *expression, int64_t *ret_value);
