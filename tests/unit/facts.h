/* SPDX-License-Identifier: MIT */
/* What the datasheets say that each value of a signal setting puts in each part's registers. */
#pragma once

#include "procamp.h"

typedef struct Fact {
    const char *parts; /* without ADI's "a", each with a blank after it */
    procamp_control control;
    const char *value;     /* a choice's name, or a number */
    const char *registers; /* for rig_holds(); an encoder's are at the ADV739x's addresses */
} Fact;

/* These need more than a value to show in the registers. test-boards.c has their facts. */
static inline bool control_has_no_facts(procamp_control control) {
    return control == PROCAMP_DEINTERLACE || control == PROCAMP_LUMA_GAIN || control == PROCAMP_CHROMA_GAIN;
}

/* Walks a chip's facts from index 0; NULL past the last. */
const Fact *fact_at(const char *chip, size_t index);

/* With a NULL `value`, any fact about the control. */
const Fact *fact_find(const char *chip, procamp_control control, const char *value);

#define FOREACH_FACT(fact, chip) for (size_t fact##_i = 0; ((fact) = fact_at((chip), fact##_i)); fact##_i++)

/* Whether the rig's chip, which is a `chip`, has the registers and uses the subcarrier that they hold. */
bool fact_holds(const char *chip, const Fact *fact);
