/* SPDX-License-Identifier: MIT */
/* Warns of what procamp cannot do beside a kernel driver, each time with the cure. */
#pragma once

#include "sharing.h"

/* The status must have its values and its standard already. */
void kernel_warn_of_limits(const Sharing *sharing, Status *status);
