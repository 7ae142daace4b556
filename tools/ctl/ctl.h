/* SPDX-License-Identifier: MIT */
/* procampctl's command line, and its commands. */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "error.h"

typedef struct Arguments {
    char **words; /* after the command */
    size_t n_words;

    /* Each is NULL unless given. A switch is given as "". */
    const char *user, *host, *no_start, *device, *json, *fade, *timeout, *count, *chip, *standard, *bus,
        *address, *i2cset, *bring_up, *pixels, *sync, *square_pixels, *pixel_bus, *composite_dacs,
        *csi_address, *vpp_address, *name, *script_address, *adi, *config, *all, *defaults, *partial,
        *dry_run, *initial, *until, *quiet, *no_pager, *help, *version;
} Arguments;

/* A command's negative errno chooses the exit status. */
#define BAD_USAGE (-EINVAL)
#define NO_DAEMON (-ECONNREFUSED)
#define NO_PERMISSION (-EACCES)
#define CHIP_TROUBLE (-ENODEV)
#define NOT_FOUND (-ENOENT)
#define FAILED (-EIO)

typedef int Command(const Arguments *arguments, Error *error);

Command command_list, command_status, command_get, command_set, command_adjust, command_reset, command_preset,
    command_auto, command_bars, command_wait, command_watch, command_calc, command_decode, command_script,
    command_doctor, command_complete, command_export, command_import, command_monitor, command_sync,
    command_reload, command_chips, command_help, command_unset, command_restart;
