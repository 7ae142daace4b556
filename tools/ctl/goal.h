/* SPDX-License-Identifier: MIT */
/* Judges whether a property has the value that somebody waits for. */
#pragma once

#include "ctl/bus/remote.h"

/* 1 if it has, 0 if it has not, and an error if this device's property cannot have the typed value. */
int goal_is_met(const Remote *device, const Property *property, const char *typed, Error *error);
