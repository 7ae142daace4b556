/* SPDX-License-Identifier: MIT */
/*
 * The part of libprocamp that only procamp's own programs use. It is not installed, its symbols have the
 * version LIBPROCAMP_PRIVATE, and it may change in any release.
 */
#pragma once

#pragma GCC visibility push(default)

#include "procamp.h"

#define FOREACH_CONTROL(c) for (procamp_control c = 0; (c) < PROCAMP_CONTROL_COUNT; (c)++)

#define PROCAMP_RATE_525 (60000.0 / 1001.0)
#define PROCAMP_RATE_625 50.0

/* For a control that the chip has. */
double procamp_chip_neutral(const procamp_chip *chip, procamp_control control);

/* Each returns a register, or -ENOTSUP. */
int procamp_chip_counter_register(const procamp_chip *chip);
int procamp_chip_page_register(const procamp_chip *chip);
int procamp_chip_status_register(const procamp_chip *chip);

bool procamp_chip_write_resets(const procamp_chip *chip, uint16_t reg, uint8_t value);
bool procamp_chip_write_is_forbidden(const procamp_chip *chip, uint16_t reg, uint8_t value);
bool procamp_chip_is_buffered(const procamp_chip *chip, uint16_t reg);

/* What a register can tell about a reset of the chip. Neither mask has bits that a control changes. */
struct procamp_reset_clue {
    uint8_t known_mask; /* bits whose reset value is known */
    uint8_t reset_value;
    uint8_t steady_mask; /* bits that read back, and that nobody changes in normal use */
};

struct procamp_reset_clue procamp_chip_reset_clue(const procamp_chip *chip, uint16_t reg);

struct procamp_write {
    uint16_t reg;
    uint8_t mask;
    uint8_t value;
    bool is_switch;   /* an enable or mode register, which is mostly other people's bits */
    bool after_field; /* must wait until a field has begun since the write before it */
};

/* One field of the slower standards, and a little more. */
#define PROCAMP_LATCH_US 21000

const procamp_chip *procamp_image_chip(const procamp_image *image);

/* Like procamp_image_plan(), but includes the writes that the image says are not needed. */
size_t procamp_image_plan_all(procamp_image *image);
const struct procamp_write *procamp_image_writes(const procamp_image *image);

/* Whether a control that is not wanted will be loaded with neutral, because one that is shares its enable. */
bool procamp_image_needs_neutral(const procamp_image *image, procamp_control control);

/* A decoder's lock on its input. */
bool procamp_image_is_locked(const procamp_image *image);

/* Fields a second in the selected standard, which a chip that autodetects may not be using. */
double procamp_image_field_rate(const procamp_image *image);
bool procamp_image_autodetects(const procamp_image *image);

/* Brings a value into the range of the present standard. */
double procamp_image_clamp(const procamp_image *image, procamp_control control, double value);

/* What a value would read back as. */
double procamp_image_quantize(const procamp_image *image, procamp_control control, double value);

#include "auto-level.h"
#include "fade.h"
#include "field-clock.h"
#include "settings.h"

#pragma GCC visibility pop
