/* SPDX-License-Identifier: MIT */
/*
 * Judges the text around a list's numbers. It is only prose if it cannot be an operator, another write, a
 * wait, a condition, a map or a unit. Each function gives NULL for prose, and otherwise a cause and a cure to
 * follow the line.
 */
#pragma once

#include <stdbool.h>

#define ONE_WRITE_A_LINE \
    "Give each write a line of its own, as in `0x80 0x11`, and put \"#\" before any other text"

#define VALUE_WORDS "value val data dat setting"
#define REGISTER_WORDS "register reg subaddress subaddr sub-address address addr adr offset"

/* What is known of the row that a description belongs to. */
typedef struct RowFacts {
    bool is_in_table; /* bars separate its cells */
    bool is_assignment;
    bool value_is_bare; /* it has neither 0x nor h */
    bool value_is_1;
    bool had_standard; /* an earlier row for its register names a video standard */
    bool concerns_map; /* its register selects a map, or gives one an address */
    bool follows_page_change;
} RowFacts;

/* For all that follows a row's value. */
const char *prose_problem_after_value(const char *text, const RowFacts *row);

/* For a further line of a description. */
const char *prose_problem_in_description(const char *text, const RowFacts *row);

const char *prose_problem_in_heading(const char *text);

/* A comment is free, unless it says that the numbers mean something else. */
const char *prose_problem_in_comment(const char *text);

/* Such as "CSI map:". */
bool prose_is_title_of_own_map(const char *text);

bool prose_names_standard(const char *text);
