/* SPDX-License-Identifier: MIT */
/* Drivers put rows in their tables that are no writes, but stand for a wait or for the end. */
#pragma once

#include <stddef.h>

/* Such a row's register is from here up, unless its name gives it away. */
#define MARKS_FROM 0xf0

#define MARK_AMONG_ROWS                                                                                      \
    "this row is no write, but may be a delay or end the array early. Delete it, and whatever is not to be " \
    "written"
#define LAST_ROW_OF_ZEROS                                                                                  \
    "a last row of zeros may end the array or write to register 0x00. Delete it if it is the end, or add " \
    "the "                                                                                                 \
    "row 0xff, 0xff after it if it is a write"

typedef enum Mark {
    MARK_NONE,
    MARK_END,
    MARK_WAIT,
} Mark;

/* Whether a name could be a register's all the same. */
typedef enum Doubt {
    DOUBT_NONE,
    DOUBT_KNOWN_REGISTER, /* as DELAY_REG could, if it has the number of such a register */
    DOUBT_ANY_REGISTER,   /* as NTSC_V_BIT_END could */
} Doubt;

/* What a name suggests. */
typedef struct Hint {
    Mark mark;
    Doubt doubt;
} Hint;

Hint hint_of_name(const char *name, size_t length);
Hint hint_stronger(Hint a, Hint b);
Mark hint_with_value(Hint hint, unsigned value);
