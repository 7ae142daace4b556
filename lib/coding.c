/* SPDX-License-Identifier: MIT */
#include "coding.h"
#include "arith.h"

#include <math.h>
#include <string.h>

static unsigned code_count(const struct control_row *row) {
    unsigned count;

    if (row->choices && !row->field.mask)
        return choice_count(row);
    if (row->curves[0])
        return (unsigned)round_to_long(row->maximum / row->step) + 1;
    count = 1U << (bits_width(row->field) + bits_width(row->low_field));
    /* "Off" may stand just past the field's last code. */
    if (row->neutral_disables && row->zero == (int)count)
        count++;
    return count;
}

double row_neutral(const struct control_row *row, procamp_control control) {
    if (row->choices)
        return choice_default(row);
    return procamp_setting_row(control)->neutral;
}

static double step_at(const struct control_row *row, bool above_zero) {
    if (above_zero && row->step_above_zero != 0)
        return row->step_above_zero;
    return row->step;
}

double row_step(const struct control_row *row) {
    if (row->choices)
        return 1;
    return fabs(row->step);
}

double row_maximum(const struct control_row *row, const struct standard *standard) {
    if (row->choices)
        return choice_count(row) - 1;
    if (standard->has_pedestal)
        return larger(row->maximum, row->maximum_with_pedestal);
    return row->maximum;
}

double row_clamp(const struct control_row *row, const struct standard *standard, double value) {
    return smaller(larger(value, row->minimum), row_maximum(row, standard));
}

bool row_fits(const struct control_row *row, unsigned code) {
    return code < code_count(row);
}

unsigned row_encode(const struct control_row *row, const struct standard *standard, double value) {
    long count = (long)code_count(row);
    long lowest = row->is_signed ? -count / 2 : 0, highest = lowest + count - 1;
    long code;

    value = row_clamp(row, standard, value);
    if (row->choices)
        return choice_encode(row, (unsigned)round_to_long(value));

    code = round_to_long(value / step_at(row, value > 0)) + row->zero;
    if (!standard->is_ntsc)
        lowest += row->lowest_code_in_pal;
    if (code < lowest)
        code = lowest;
    if (code > highest)
        code = highest;
    if (code < 0)
        code += count;
    return (unsigned)code;
}

double row_decode(const struct control_row *row, unsigned code) {
    int count = (int)code_count(row), number = (int)code;

    if (row->choices)
        return choice_decode(row, code);
    /* Dividing gives the double nearest to 0.57; multiplying by 0.01 does not. */
    if (row->curves[0])
        return number / round_nearest(1 / row->step);
    if (row->is_signed && number >= count / 2)
        number -= count;
    /* Adding zero turns the -0 of a negative step into 0. */
    return (number - row->zero) * step_at(row, number > row->zero) + 0.0;
}

void curve_encode(const struct control_row *row, unsigned code, uint8_t ret_points[CURVE_POINTS]) {
    static const uint8_t inputs[CURVE_POINTS] = {24, 32, 48, 64, 80, 96, 128, 160, 192, 224};
    double exponent = row_decode(row, code);

    for (size_t i = 0; i < CURVE_POINTS; i++)
        ret_points[i] = (uint8_t)round_to_long(16 + 224 * fraction_power((inputs[i] - 16) / 224.0, exponent));
}

static unsigned area(const uint8_t points[CURVE_POINTS]) {
    unsigned sum = 0;

    for (size_t i = 0; i < CURVE_POINTS; i++)
        sum += points[i];
    return sum;
}

unsigned curve_decode(const struct control_row *row, const uint8_t points[CURVE_POINTS], unsigned preferred) {
    unsigned low = (unsigned)round_to_long(row->minimum / row->step), high = code_count(row) - 1;
    uint8_t candidate[CURVE_POINTS];

    curve_encode(row, preferred, candidate);
    if (memcmp(candidate, points, CURVE_POINTS) == 0)
        return preferred;

    /* No point rises with the exponent, so the area under the curve can be bisected. */
    while (low < high) {
        unsigned middle = (low + high) / 2;

        curve_encode(row, middle, candidate);
        if (area(candidate) > area(points))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
