/* SPDX-License-Identifier: MIT */
/* A chip on paper, for the commands that need no daemon. */
#pragma once

#include "model/setting.h"
#include "properties.h"

typedef struct LocalChip {
    const procamp_chip *type;
    procamp_image *image;
    Properties settings;
} LocalChip;

int local_chip_open(LocalChip *chip, const Arguments *arguments, Error *error);
void local_chip_done(LocalChip *chip);

/* Lists the settings afresh, with the ranges and values that the image has now. */
int local_chip_list_settings(LocalChip *chip, Error *error);

/* For one of the listed settings. */
Setting local_setting(const Property *property);
PropertyFilter local_setting_has_registers;

/* Each prints the chip, its standard and the chosen settings. The JSON goes into an open object. */
void local_chip_print(const LocalChip *chip);
void local_chip_print_json(const LocalChip *chip);
