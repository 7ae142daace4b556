/* SPDX-License-Identifier: MIT */
/* The tables of commands and options, from which the command line is read and the help is printed. */
#pragma once

#include <stddef.h>

#include "ctl.h"

typedef struct CommandRow {
    const char *name;
    Command *run;
    size_t least, most;  /* arguments */
    const char *options; /* each followed by a space */
    const char *usage;
    const char *summary;
    const char *details;
} CommandRow;

typedef struct OptionRow {
    const char *name;
    const char *value; /* NULL for a switch */
    size_t offset;     /* in Arguments */
    const char *help;
    char letter;
    bool is_harmless; /* every command accepts it, so that an alias can carry it */
} OptionRow;

/* As a command's usage: its one argument is another way to give --device. */
#define DEVICE_ARGUMENT "[DEVICE]"

/* Each ends with an empty row. */
extern const CommandRow command_rows[];
extern const OptionRow option_rows[];

int command_find(const char *typed, const CommandRow **ret_command, Error *error);
bool command_takes(const CommandRow *command, const char *option);
