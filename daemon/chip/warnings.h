/* SPDX-License-Identifier: MIT */
/* Says what is amiss with a chip that answers, and how to cure it. */
#pragma once

#include "kernel/sharing.h"
#include "start-up/bringup.h"

/* Appends a line for each to the status's warnings. */
void warnings_describe(const Picture *picture, const Bringup *bringup, const Sharing *sharing,
                       Status *status);
