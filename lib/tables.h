/* SPDX-License-Identifier: MIT */
/* The shape of the chip tables. Registers in them are relative to the family's base. */
#pragma once

#include "procamp-private.h"

#define ELEMENTSOF(array) (sizeof(array) / sizeof((array)[0]))

/* An array that ends with an empty entry. */
#define LIST(type, ...) ((type[]){__VA_ARGS__, 0})

/* Some bits of one register, and for a condition the value that they must have. An empty mask is "none". */
struct bits {
    uint8_t reg;
    uint8_t mask;
    uint8_t value;
};

#define BITS(...) ((const struct bits[]){__VA_ARGS__, {0}})
#define FOREACH_BITS(item, list) for (const struct bits *(item) = (list); (item) && (item)->mask; (item)++)

struct choice {
    const char *name;
    const struct bits *selects; /* the choice is in effect when all of these hold */
    const struct bits *with;    /* written along with them */
};

#define CHOICES(...) ((const struct choice[]){__VA_ARGS__, {0}})

struct run {
    uint8_t first;
    uint8_t count;
};

#define SLOT_COUNT 256
#define CURVE_POINTS 10

struct control_row {
    /* A choice needs only these. With a `field`, which then holds all their bits, its codes are that field's.
     */
    const struct choice *choices;
    const char *default_choice; /* NULL: the first */

    double minimum;
    double maximum;
    double maximum_with_pedestal; /* 0 where the pedestal makes no difference */

    /* value = (code - zero) * step */
    double step;
    int zero;
    bool is_signed;
    int lowest_code_in_pal;
    struct run forbidden_codes;

    struct bits field;
    struct bits low_field; /* the rest of a code that is wider than its field */
    struct bits copy;      /* a second field that takes the same code */

    /* A curve in place of a field: the chip holds two, and uses the one that `field` selects. */
    uint8_t curves[2];

    struct bits enable;    /* the control is neutral unless this holds */
    bool neutral_disables; /* neutral is written by clearing the enable */
    struct bits path;      /* also needed for any effect; left alone for the neutral value */
    struct bits with[2];   /* set along with the control */
};

struct standard {
    const char *name;
    double field_rate;
    bool is_ntsc;
    bool has_pedestal;
};

enum standard_id {
    STANDARD_UNKNOWN,
    STANDARD_NTSC,
    STANDARD_NTSC_J,
    STANDARD_NTSC_443,
    STANDARD_PAL,
    STANDARD_PAL_M,
    STANDARD_PAL_N,
    STANDARD_PAL_60,
    STANDARD_SECAM,
    STANDARD_SECAM_525,
};

/* What all encoders, or all decoders, have in common. Lists end with an empty entry. */
struct layout {
    const struct run *readable; /* registers that no row needs, but that a read may pass through */
    const struct run *changing; /* does not read back, or follows the standard or the input */

    struct bits standard;
    enum standard_id standards[8];
    struct bits pedestal;
    struct bits locked;

    uint8_t switches_below; /* registers under this hold modes and enables, the others values */
    struct bits main_page;
    struct bits double_buffering;
    const struct run *buffered;
    struct run scales; /* written as one run, so that they latch together */
    uint8_t luma;
};

struct family {
    const struct layout *layout;
    int base;
    unsigned subaddress_bytes;
    const struct control_row *rows[PROCAMP_CONTROL_COUNT];
    bool hides_colour_scales; /* only Saturation is offered */
    bool has_counter;         /* in the register after the luma */
    struct bits autodetect;
    struct bits reset;
    const struct bits *reset_values;
};

struct procamp_chip {
    const char *name;
    const struct family *family;
    uint8_t address; /* with the address pin low */
};

extern const struct family family_adv739x, family_adv7320, family_adv8005, family_adv7184, family_adv7180,
    family_adv7182;

/* The row behind a control that the chip offers, or NULL. Saturation is coded like the Cb scale. */
const struct control_row *chip_row(const procamp_chip *chip, procamp_control control);

/* A chip's register as an index into the tables, or -1. */
int chip_slot(const procamp_chip *chip, uint16_t reg);

static inline uint16_t chip_register(const procamp_chip *chip, unsigned slot) {
    return (uint16_t)(chip->family->base + (int)slot);
}

bool runs_have(const struct run *runs, int slot);

static inline bool run_has(struct run run, unsigned item) {
    return item >= run.first && item < (unsigned)run.first + run.count;
}

static inline unsigned bits_width(struct bits bits) {
    return (unsigned)__builtin_popcount(bits.mask);
}

static inline unsigned bits_extract(struct bits bits, uint8_t byte) {
    return bits.mask ? (unsigned)(byte & bits.mask) >> __builtin_ctz(bits.mask) : 0;
}

static inline struct bits bits_holding(struct bits bits, unsigned code) {
    bits.value = bits.mask ? (uint8_t)((code << __builtin_ctz(bits.mask)) & bits.mask) : 0;
    return bits;
}
