/* SPDX-License-Identifier: MIT */
/*
 * How a record follows its device from one chip's name to another of the same kind, encoder or decoder. It
 * keeps all its values, whether or not the present chip can take them.
 *
 * Earlier releases began a new record for each name. Such siblings stay, each for its own name, and every
 * change reaches them all, so that none goes stale. The one that was used last stands last.
 */
#pragma once

#include "records.h"

/* The record under this chip's name, or else the last of its kind. NULL if there is none. */
Record *records_find_for(const Records *records, const char *name, const procamp_chip *chip);

/* Makes the record this chip's. Returns 1 if it has overtaken a sibling, which must be saved. */
int record_claim(Records *records, Record *record, const procamp_chip *chip);

/* These three are for a claimed record, and change its siblings too. */
void records_set_settings(Records *records, Record *record, const Values *settings);
int records_put_preset(Records *records, Record *record, const char *name, const Values *values,
                       Error *error);
void records_remove_preset(Records *records, const Record *record, const char *name);

/* Whether its chip cannot take a saved number, or a value in a preset. The device warns of all else. */
bool record_has_misfits(const Record *record, Error *ret_warning);
