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

/* The later ones outweigh the earlier. */
typedef enum Mark {
    MARK_NONE,
    MARK_END_OR_REGISTER, /* as in NTSC_V_BIT_END */
    MARK_WAIT_OR_REGISTER,
    MARK_END,
    MARK_WAIT,
} Mark;

Mark mark_of_name(const char *name, size_t length);

/* MARK_NONE, MARK_END or MARK_WAIT. */
Mark mark_with_value(Mark mark, unsigned value);
