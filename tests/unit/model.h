/* SPDX-License-Identifier: MIT */
/* What the model tests do to the rig. PROCAMP_MODEL_STEPS and PROCAMP_MODEL_SEED choose other runs. */
#pragma once

#include "rig.h"

/* Seeds the random numbers for one variant of a test, and returns how many steps it is to take. */
unsigned model_begin(int variant);

/* A random fault, which may be a reset in the middle of whatever the driver does next. */
void model_inject_fault(bool may_reset);

/* Takes all faults away, and gives the driver time to recover. */
void model_heal(void);

/* What the driver would save, after a trip through the text of state.cfg. */
Values model_saved_settings(const char *chip);
