/* SPDX-License-Identifier: MIT */
/* Manager.Warnings: what is amiss in the daemon as a whole. */
#pragma once

#include "client.h"

/* Calls `show` for each. A daemon from before that property has none. */
void service_warnings_show(const Client *client, void (*show)(void *userdata, const char *text),
                           void *userdata);
