/* SPDX-License-Identifier: MIT */
/* Records to and from the text of state.cfg. */
#pragma once

#include "records.h"
#include "text-file.h"

/* Raise it with any new key, and keep reading the old forms: an unknown key counts as damage. */
#define STATE_VERSION 2

#define STATE_SIZE_MAX (64 * MIB)

/*
 * Fills empty records, or fails and leaves them empty: -EPROTONOSUPPORT for a newer version. Wrong keys,
 * presets and devices are left out. Then it returns their number, and `error` tells of the first. Changes the
 * text.
 */
int state_parse(const char *path, char *text, Records *records, Error *error);

/*
 * Gives only text that state_parse() reads whole. Clamps numbers that no chip of the kind takes, leaves out
 * values that mean nothing, and logs both. -EFBIG for more devices or bytes than a file may have.
 */
int state_format(const Records *records, char **ret_text);
