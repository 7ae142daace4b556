/* SPDX-License-Identifier: MIT */
/* Register writes, printed as a table, as JSON or as shell lines for i2c-tools. */
#pragma once

#include "ctl/ctl.h"
#include "procamp.h"

typedef struct Write {
    unsigned address; /* of a further map, or 0 */
    uint16_t reg;
    uint8_t mask, value;
    unsigned wait_us; /* before it */
    bool resets;      /* so the chip may not acknowledge it */
} Write;

typedef struct Writes {
    const procamp_chip *chip;
    unsigned long bus, address;
    Write *list;
    size_t n;
} Writes;

void writes_done(Writes *writes);

/* Appends the image's last plan. */
int writes_add_plan(Writes *writes, const procamp_image *image, Error *error);

void writes_print_commands(const Writes *writes);
void writes_print_table(const Writes *writes);

/* Into an open object. */
void writes_print_json(const Writes *writes);
