/* SPDX-License-Identifier: MIT */
/* Finds the address and the bus by which a script means our chip. */
#pragma once

#include "transcript.h"

typedef struct Route {
    unsigned address; /* as written */
    unsigned shift;   /* 1 if the file's addresses have 8 bits, or 0 */
    int bus;
} Route;

/* Without a chip, only the shift is found. */
int route_find(const Transcript *transcript, const Section *section, const ScriptTarget *target,
               Route *ret_route, Error *error);

/* Whether the chip can be strapped to this 7-bit address. */
bool route_is_address_of(const procamp_chip *chip, unsigned address);

/* Whether the file writes to this 7-bit address, in a spelling that its form allows. */
bool route_exists(const Transcript *transcript, unsigned address);
