/* SPDX-License-Identifier: MIT */
/* Choosing manual gain with no gain set takes the gain in use, so that the picture does not jump. */
#pragma once

#include "access/registers.h"
#include "backlog.h"

/* Call before the waiting requests are taken. Adds the gain to those that need one. */
int manual_gain_complete(Backlog *backlog, const Picture *picture, Registers *registers, Error *error);
