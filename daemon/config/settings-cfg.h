/* Settings as a libconfig group: the same form serves `defaults`, saved settings and presets. */
#pragma once

#include "config/cfg.h"
#include "settings.h"

/* A NULL group is empty. A NULL chip is one that we do not know, whose values cannot be checked. */
int settings_from_cfg(const Cfg *cfg, const CfgNode *group, const procamp_chip *chip, Settings *ret_settings);

bool settings_to_cfg(const Settings *settings, CfgNode *group);
