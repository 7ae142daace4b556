/* SPDX-License-Identifier: MIT */
/* Follows a tree of commands as a shell would run it, and refuses what hangs on an unknown exit status. */
#pragma once

#include "state.h"

int shell_run(Shell *shell, const Node *commands);
