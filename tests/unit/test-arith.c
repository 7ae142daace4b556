/* SPDX-License-Identifier: MIT */
/* Our own arithmetic, against libm's. */
#include <stdbool.h>

#include "arith.h"
#include "unit.h"

static const double edges[] = {
    0, 0.49999999999999994, 0.5, 1, 1.5, 2.5, 0x1p52 - 0.5, 0x1p52, 1e300, INFINITY, NAN};

static bool same(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

START_TEST(rounds_and_compares_as_libm_does) {
    for (int sign = -1; sign <= 1; sign += 2) {
        double x = sign * edges[_i];

        ck_assert(same(round_down(x), floor(x)));
        ck_assert(same(round_up(x), ceil(x)));
        ck_assert(same(round_nearest(x), round(x)));
        for (size_t i = 0; i < ELEMENTSOF(edges); i++) {
            ck_assert(same(smaller(x, edges[i]), fmin(x, edges[i])));
            ck_assert(same(larger(x, edges[i]), fmax(x, edges[i])));
        }
    }
}
END_TEST

START_TEST(powers_agree_with_libm) {
    for (int input = 8; input <= 224; input += 8)
        for (int hundredths = 1; hundredths <= 300; hundredths++) {
            double base = input / 224.0, exponent = hundredths / 100.0;

            require(fabs(fraction_power(base, exponent) / pow(base, exponent) - 1) < 1e-13, "%g to the %g",
                    base, exponent);
        }
}
END_TEST

START_TEST(sines_agree_with_libm) {
    for (int degrees = -360; degrees <= 360; degrees++) {
        double x = degrees * M_PI / 180;

        require(fabs(sine(x) - sin(x)) < 1e-12 && fabs(cosine(x) - cos(x)) < 1e-12, "%d degrees", degrees);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, sines_agree_with_libm);
    add_table_test(tests, rounds_and_compares_as_libm_does, edges);
    tcase_add_test(tests, powers_agree_with_libm);
}
