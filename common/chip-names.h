#pragma once

#include "error.h"
#include "procamp.h"

/* Like procamp_chip_find(), and says what else there is. */
int chip_from_name(const char *name, const procamp_chip **ret_chip, Error *error);

/* Refuses what is no 7-bit address, and the 8-bit forms of the chip's own. */
int chip_check_address(const procamp_chip *chip, unsigned long address, Error *error);

/* "ADV7393", for messages. */
typedef struct ChipLabel {
    char text[16];
} ChipLabel;

ChipLabel chip_label(const procamp_chip *chip);
