/* SPDX-License-Identifier: MIT */
/* Each test program defines add_tests(), and shares main(). */
#pragma once

#include <check.h>
#include <stdint.h>
#include <string.h>

#include "macros.h"

void add_tests(TCase *tests);

#define add_table_test(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)ELEMENTSOF(table))

/* ck_assert() writes to a file on every success, which is too slow for a loop. */
#define require(condition, ...)        \
    do {                               \
        if (!(condition))              \
            ck_abort_msg(__VA_ARGS__); \
    } while (0)
#define assert_contains(text, part) \
    ck_assert_msg(strstr((text), (part)), "\"%s\" lacks \"%s\"", (text), (part))

/* The same numbers on every machine. */
void random_seed(uint64_t seed);
unsigned random_below(unsigned limit);
double random_between(double low, double high);
