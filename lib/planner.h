/* SPDX-License-Identifier: MIT */
/* A plan in the making. */
#pragma once

#include "write-list.h"

typedef struct Planner {
    procamp_image *image;
    const struct family *family;
    WriteList writes;
    WriteList further; /* what the further maps are to get, before it is put in order */
    Footprint decided; /* bits that a choice sets, and that no number may then change */
    bool everything;
    bool enables_buffered; /* a switch in this plan exposes a double-buffered value */
} Planner;

void plan_add(Planner *p, struct bits bits);

/* Adds the bits unless they are decided, or the chip has them. */
void plan_require(Planner *p, struct bits bits, bool regardless);

/* `pulse` may be NULL. */
void plan_choice(Planner *p, const struct choice *choice, const struct bits *pulse);

/* Call after the choices. */
void plan_gains(Planner *p);

/* Call one of these at the very end. */
void plan_further_maps(Planner *p);
void plan_further_maps_at_start(Planner *p);

/* Call after all that claims bits. Puts back the base of the covered bits that nothing has claimed. */
void plan_fall_back(Planner *p);
