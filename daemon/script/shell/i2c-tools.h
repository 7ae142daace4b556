/* SPDX-License-Identifier: MIT */
/* Turns the arguments of the I2C tools, of i2c-tools or of BusyBox, into the writes that they make. */
#pragma once

#include "script/builder.h"

/* The one chip that an i2cget or i2cset is for. The address is 0 for any other command. */
typedef struct Aim {
    int bus;
    unsigned address;
} Aim;

typedef struct I2cTools {
    ScriptBuilder *builder;
    Error *error;
    unsigned line;   /* of the command */
    bool is_busybox; /* the command names BusyBox */

    /* What the command did. The caller clears these. */
    bool has_read;
    size_t n_bytes; /* that it sent */
    Aim aim;

    /* The last write, which may yet turn out to be the register of a read. */
    ScriptWrite held;
    unsigned held_line; /* 0 if there is none */
} I2cTools;

/* Each takes the words after the tool's name, and may change them and their order. */
int i2c_tools_set(I2cTools *tools, char **words, size_t n);
int i2c_tools_transfer(I2cTools *tools, char **words, size_t n);
int i2c_tools_get(I2cTools *tools, char **words, size_t n);
int i2c_tools_dump(I2cTools *tools, char **words, size_t n);

/* Reports the held write. For before a delay, and the end of the script. */
int i2c_tools_flush(I2cTools *tools);
