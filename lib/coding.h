/* SPDX-License-Identifier: MIT */
/* Units to codes and back. */
#pragma once

#include "tables.h"

double row_neutral(const struct control_row *row, procamp_control control);
double row_step(const struct control_row *row);
double row_maximum(const struct control_row *row, const struct standard *standard);
double row_clamp(const struct control_row *row, const struct standard *standard, double value);
bool row_fits(const struct control_row *row, unsigned code);

/* A value outside the range gives the code of the nearest limit. */
unsigned row_encode(const struct control_row *row, const struct standard *standard, double value);
double row_decode(const struct control_row *row, unsigned code);

unsigned choice_count(const struct control_row *row);
unsigned choice_default(const struct control_row *row);
unsigned choice_encode(const struct control_row *row, unsigned index);
double choice_decode(const struct control_row *row, unsigned code);

void curve_encode(const struct control_row *row, unsigned code, uint8_t ret_points[CURVE_POINTS]);

/* The code of the nearest curve. Several codes can give one curve; of those, `preferred` wins. */
unsigned curve_decode(const struct control_row *row, const uint8_t points[CURVE_POINTS], unsigned preferred);
