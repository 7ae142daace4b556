/* SPDX-License-Identifier: MIT */
/* Chips and their addresses as people write them. */
#pragma once

#include "error.h"
#include "procamp.h"

/* Like procamp_chip_find(), and says what else there is. */
int chip_from_name(const char *name, const procamp_chip **ret_chip, Error *error);

/* Refuses what is no 7-bit address, the 8-bit forms of the chip's own, and either with its 0x left out. */
int chip_check_address(const procamp_chip *chip, unsigned long address, bool is_decimal, Error *error);

/* Such an address is not refused, because the board may have an address translator. */
bool chip_address_is_unusual(const procamp_chip *chip, unsigned long address, Error *ret_warning);

/* "ADV7393", for messages. */
typedef struct ChipLabel {
    char text[16];
} ChipLabel;

ChipLabel chip_label(const procamp_chip *chip);

/* Whether both are encoders, or both decoders. */
bool chips_share_kind(const procamp_chip *a, const procamp_chip *b);

/* "adv7280" is the part; what follows names its package or revision. */
#define CHIP_PART_LENGTH 7
