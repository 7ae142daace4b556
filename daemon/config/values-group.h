/* SPDX-License-Identifier: MIT */
/* Values as a libconfig group: the same form serves `defaults`, saved settings and presets. */
#pragma once

#include "document.h"
#include "model/values.h"

/* A NULL group is empty. A NULL chip is one that we do not know, whose values cannot be checked. */
int values_from_group(const Document *doc, const Node *group, const procamp_chip *chip, Values *ret_values);

/*
 * The same, but keeps what another chip of this kind may take: settings and choices that this one lacks, and
 * numbers in that one's range. Any other number beyond the range is clamped and logged if the chip's
 * registers can hold it.
 */
int values_from_saved_group(const Document *doc, const Node *group, const procamp_chip *chip,
                            Values *ret_values);

bool values_to_group(const Values *values, Node *group);
