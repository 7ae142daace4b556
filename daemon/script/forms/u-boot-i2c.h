/* SPDX-License-Identifier: MIT */
/* Follows U-Boot's i2c command, and what it remembers from one use to the next. */
#pragma once

#include "script/builder.h"

#define WORDS_MAX 8
#define LENGTHS_MAX 256

enum {
    NEEDS_NONE = -1,
    NEEDS_SEVERAL = -2
};

typedef struct Command {
    char words[WORDS_MAX][48];
    size_t n_words; /* may be more than were kept */
} Command;

/* How many bytes a chip's register numbers have, where that has not always been 1. */
typedef struct Length {
    int bus;
    unsigned address;
    unsigned bytes;
} Length;

typedef struct UBootI2c {
    ScriptBuilder *builder;
    Error *error;
    int bus;
    int needs_chip; /* the address that must answer for a chain of && to go on, or one of NEEDS_ */
    Length lengths[LENGTHS_MAX];
    size_t n_lengths;
} UBootI2c;

/* It may change the words. */
int u_boot_i2c_run(UBootI2c *i2c, Command *command);
