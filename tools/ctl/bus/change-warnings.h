/* SPDX-License-Identifier: MIT */
/* Tells of the device's warnings that keep a change from having an effect. */
#pragma once

#include "client.h"

/* Call it after changing the chosen settings. It prints to standard error. */
void warn_of_chosen(Client *client);
