/* SPDX-License-Identifier: MIT */
/* The command line of procampd. */
#pragma once

#include <stdbool.h>

typedef struct Options {
    const char *config_path;
    bool config_is_default; /* and so may be missing */
    const char *state_dir;  /* NULL: save nothing */
    const char *runtime_dir;
    const char *simulate;
    bool user_bus;
    bool check_config;
    bool verbose;
} Options;

/* Returns -1 to go on, or else the exit status. */
int options_parse(int argc, char **argv, Options *ret_options);
