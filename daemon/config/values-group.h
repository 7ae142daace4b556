/* SPDX-License-Identifier: MIT */
/* Settings as a libconfig group: the same form serves `defaults`, saved settings and presets. */
#pragma once

#include "config/document.h"
#include "model/settings.h"

/* A NULL group is empty. A NULL chip is one that we do not know, whose values cannot be checked. */
int values_from_group(const Document *doc, const Node *group, const procamp_chip *chip,
                      Settings *ret_settings);

bool values_to_group(const Settings *settings, Node *group);
