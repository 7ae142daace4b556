/* SPDX-License-Identifier: MIT */
/* The names of scripts, spelt so that they can be typed. */
#pragma once

/* A printable UTF-8 copy in which dashes, quotes and blanks are ASCII, or NULL if memory is short. */
char *script_name_new(const char *name);
