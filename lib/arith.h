/* SPDX-License-Identifier: MIT */
/* The little that we need of libm. Linking it would add 300 kB to the resident memory of procampd. */
#pragma once

#include <math.h>
#include <stdint.h>

/* Like fmin() and fmax(), these two ignore a NaN. */
static inline double smaller(double a, double b) {
    if (isnan(b) || a < b)
        return a;
    return b;
}

static inline double larger(double a, double b) {
    if (isnan(b) || a > b)
        return a;
    return b;
}

static inline double round_to_zero(double x) {
    /* A double this large has no fraction, and may not fit the integer. */
    if (isnan(x) || fabs(x) >= 0x1p52)
        return x;
    return (double)(int64_t)x;
}

static inline double round_down(double x) {
    double whole = round_to_zero(x);

    return whole > x ? whole - 1 : whole;
}

static inline double round_up(double x) {
    double whole = round_to_zero(x);

    return whole < x ? whole + 1 : whole;
}

/* Halves go away from zero. */
static inline double round_nearest(double x) {
    double whole = round_to_zero(x);

    if (x - whole >= 0.5)
        return whole + 1;
    if (x - whole <= -0.5)
        return whole - 1;
    return whole;
}

static inline long round_to_long(double x) {
    return (long)round_nearest(x);
}

/* For 0 < x <= 1, by the series of 2 artanh(z). */
static inline double fraction_log(double x) {
    double sum = 0, z, term;

    while (x < 0.7) {
        x *= 2;
        sum -= M_LN2;
    }
    z = (x - 1) / (x + 1);
    term = 2 * z;
    for (unsigned n = 1; n < 24; n += 2) {
        sum += term / n;
        term *= z * z;
    }
    return sum;
}

/* For 0 < base <= 1 and a small positive exponent, by the series of exp(). */
static inline double fraction_power(double base, double exponent) {
    double y = -exponent * fraction_log(base), sum = 0, term = 1;

    for (unsigned n = 1; term > sum * 1e-17; n++) {
        sum += term;
        term *= y / n;
    }
    return 1 / sum;
}

/* For an angle of up to a turn either way, in radians, by its series. */
static inline double sine(double x) {
    double sum = 0, term = x;

    for (unsigned n = 2; n < 48; n += 2) {
        sum += term;
        term *= -x * x / (n * (n + 1));
    }
    return sum;
}

static inline double cosine(double x) {
    return sine(M_PI_2 - fabs(x));
}
