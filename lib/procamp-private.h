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
int procamp_chip_page_register(const procamp_chip *chip);
int procamp_chip_status_register(const procamp_chip *chip);

/* How many registers, from 0, are the same on a decoder's interrupt page as on its main map. */
unsigned procamp_chip_unpaged_registers(const procamp_chip *chip);

/* How many registers the status takes. */
size_t procamp_chip_status_length(const procamp_chip *chip);

/* The first of the two registers of PROCAMP_LUMA_GAIN or PROCAMP_CHROMA_GAIN. */
uint16_t procamp_chip_gain_register(const procamp_chip *chip, procamp_control gain);

/* The INSEL code of one of a decoder's inputs, or -ENOENT. */
int procamp_chip_input_code(const procamp_chip *chip, const char *input);

/* The bits that count fields in the register after the luma, or 0. */
uint8_t procamp_chip_counter_mask(const procamp_chip *chip);

/* ADI's start-up scripts use this sub-map of the decoders, but no manual describes it. */
#define PROCAMP_UNDOCUMENTED_PAGE 0x80

bool procamp_chip_write_resets(const procamp_chip *chip, uint16_t reg, uint8_t value);
bool procamp_chip_write_is_forbidden(const procamp_chip *chip, uint16_t reg, uint8_t value);

/* Whether a register of the main map takes the 8-bit I2C address of a further map: 0xFD and 0xFE of an
 * ADV728x. */
bool procamp_chip_assigns_address(const procamp_chip *chip, uint16_t reg);

/* Where the registers of those maps are numbered from. */
#define PROCAMP_VPP_MAP 0xc000
#define PROCAMP_CSI_MAP 0xe000

/* The 7-bit address that the wiring gives one of the two, or 0. */
static inline unsigned procamp_wiring_address(unsigned wiring, unsigned map) {
    return wiring >> (map == PROCAMP_CSI_MAP ? 16 : 24) & 0xff;
}

/* The part of a wiring that counts without a start too. */
#define PROCAMP_LASTING_WIRING (PROCAMP_COMPOSITE_ON_DACS_1_3 | PROCAMP_CSI_AT(0xff) | PROCAMP_VPP_AT(0xff))

/* NULL, or why the chip cannot be wired so. */
const char *procamp_chip_wiring_problem(const procamp_chip *chip, unsigned wiring);

bool procamp_chip_has_start(const procamp_chip *chip);
bool procamp_chip_has_transmitter(const procamp_chip *chip);

/* Whether the chip has a control, and the wiring all that it needs. */
bool procamp_chip_offers(const procamp_chip *chip, unsigned wiring, procamp_control control);

bool procamp_chip_is_buffered(const procamp_chip *chip, uint16_t reg);

/* Registers whose lowest bit can be flipped for a moment, to see whether the chip listens. -ENOENT past the
 * last. */
int procamp_chip_harmless_register(const procamp_chip *chip, size_t index);

struct procamp_write {
    uint16_t reg;
    uint8_t page; /* that the plan has selected by then */
    uint8_t mask;
    uint8_t value;
    bool reads_first; /* its other bits belong to others, so they are to be read afresh */
    bool after_field; /* must wait until a field has begun since the write before it */
    bool after_reset; /* must wait PROCAMP_RESET_US */
};

#define PROCAMP_RESET_US 10000

/* One field of the slower standards, and a little more. */
#define PROCAMP_LATCH_US 21000

const procamp_chip *procamp_image_chip(const procamp_image *image);
unsigned procamp_image_wiring(const procamp_image *image);

/* Like procamp_image_plan(), but includes the writes that the image says are not needed. */
size_t procamp_image_plan_all(procamp_image *image);
const struct procamp_write *procamp_image_writes(const procamp_image *image);

/* Says how the last plan ended. A choice may read back right without having latched, so a cut one is redone.
 */
void procamp_image_plan_was_cut_short(procamp_image *image);
void procamp_image_plan_was_written(procamp_image *image);

struct procamp_block {
    uint8_t page;
    uint16_t first;
    size_t count;
};

#define PROCAMP_BLOCKS_MAX 48

/*
 * The runs that a check reads, map by map. Unless it is for `all`, the sub-maps and some rarely used
 * registers are among them only for a wanted control, or one on its way back to the base. Returns how many
 * there are.
 */
size_t procamp_image_blocks(const procamp_image *image, bool all,
                            struct procamp_block ret_blocks[PROCAMP_BLOCKS_MAX]);

/* Until a further map has our address, this gives its reset values and returns true. */
bool procamp_image_stand_in(const procamp_image *image, uint16_t first, size_t count, uint8_t *ret_data);

/* Whether someone else has given a register's map an address, and so may have written to it. */
bool procamp_image_map_is_elsewhere(const procamp_image *image, uint16_t reg);
void procamp_image_forget(procamp_image *image, uint16_t first, size_t count);

/* A bit for each of a control's choices that the chip cannot take as it is wired. */
uint32_t procamp_image_excluded_choices(const procamp_image *image, procamp_control control);

/* A decoder's lock on its input. */
bool procamp_image_is_locked(const procamp_image *image);
bool procamp_image_is_interlaced(const procamp_image *image);

/* Whether nothing has set the chip up since its reset. */
bool procamp_image_is_unstarted(const procamp_image *image);

/* The registers that show that of a decoder, then -ENOENT. No block has them. */
int procamp_chip_output_register(const procamp_chip *chip, size_t index);

/* Whether an encoder is in an ED or HD mode. */
bool procamp_image_is_not_sd(const procamp_image *image);

/* Fields a second in the selected standard, which a chip that autodetects may not be using. */
double procamp_image_field_rate(const procamp_image *image);
bool procamp_image_autodetects(const procamp_image *image);

/* Brings a value into the range of the present standard. */
double procamp_image_clamp(const procamp_image *image, procamp_control control, double value);

/* What a value would read back as. */
double procamp_image_quantize(const procamp_image *image, procamp_control control, double value);

#include "auto-level.h"
#include "base.h"
#include "fade.h"
#include "field-clock.h"
#include "scope.h"
#include "settings.h"

#pragma GCC visibility pop
