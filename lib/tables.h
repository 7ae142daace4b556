/* SPDX-License-Identifier: MIT */
/* The shape of the chip tables. Registers in them are relative to the family's base. */
#pragma once

#include "procamp-private.h"

#define ELEMENTSOF(array) (sizeof(array) / sizeof((array)[0]))

/* A slot is a register's place in an image: the main map, a decoder's two sub-maps, and the two further maps
 * that an ADV728x has at I2C addresses of their own. */
#define MAP_SIZE 256
#define SLOT_COUNT (5 * MAP_SIZE)
#define PAGE_40(reg) (MAP_SIZE + (reg))
#define PAGE_80(reg) (2 * MAP_SIZE + (reg))
#define VPP(reg) (3 * MAP_SIZE + (reg))
#define CSI(reg) (4 * MAP_SIZE + (reg))

/* These registers of the main map take the further maps' addresses. */
#define VPP_ADDRESS 0xfd
#define CSI_ADDRESS 0xfe

/* On a sub-map, the registers under this may be those of the main map. */
#define FIRST_PAGED_REGISTER 0x40

/* Some bits of one register, and for a condition the value that they must have. An empty mask is "none". */
struct bits {
    uint16_t reg; /* a slot */
    uint8_t mask;
    uint8_t value;
};

#define BITS(...) ((const struct bits[]){__VA_ARGS__, {0}})
#define FOREACH_BITS(item, list) for (const struct bits *(item) = (list); (item) && (item)->mask; (item)++)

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

struct choice {
    const char *name;
    const struct bits *selects; /* the choice is in effect when all of these hold */
    const struct bits *with;    /* written along with them */
    enum standard_id standard;  /* of a video standard: the one whose limits it has */
    const struct bits *or_else; /* another way for it to be in effect, which is never written */
};

#define CHOICES(...) ((const struct choice[]){__VA_ARGS__, {0}})

#define RUNS(...) ((const struct run[]){__VA_ARGS__, {0}})

struct run {
    uint8_t first;
    uint8_t count;
};

#define CURVE_POINTS 10

struct control_row {
    /* A choice needs only this first part. So does a switch that takes several fields, as "off" and "on". */
    const struct choice *choices;
    const char *default_choice;        /* NULL: the first */
    const struct bits *pulse;          /* written in this order after `selects`, and before `with` */
    struct bits use_alternatives;      /* while this holds, only the choices below can be had */
    unsigned alternative_wiring;       /* or with this wiring */
    const struct choice *alternatives; /* found by name */

    double minimum;
    double maximum;
    double maximum_with_pedestal; /* 0 where the pedestal makes no difference */
    double after_reset;           /* of a filter that is not neutral then */

    /* value = (code - zero) * step */
    double step;
    double step_above_zero; /* where it differs */
    int zero;
    bool is_signed;
    int lowest_code_in_pal;
    struct run forbidden_codes;

    struct bits field;     /* a choice may name one that holds all its bits, to have its codes */
    struct bits low_field; /* the rest of a code that is wider than its field */
    struct bits copy;      /* a second field that takes the same code */

    /* A curve in place of a field: the chip holds two, and uses the one that `field` selects. */
    uint8_t curves[2];

    struct bits enable;    /* the control is neutral unless this holds */
    bool neutral_disables; /* neutral is written by clearing the enable */
    struct bits path;      /* also needed for any effect; left alone for the neutral value */
    struct bits with[2];   /* set along with the control */
    struct bits manual;    /* of a gain: it acts while this holds, and only then reads back */
};

struct standard {
    const char *name;
    double field_rate;
    bool is_ntsc;
    bool has_pedestal;
};

/* What all encoders, or all decoders, have in common. Lists end with an empty entry. */
struct layout {
    const struct run *readable; /* registers that no row needs, but that a read may pass through */
    const struct run *live;     /* does not read back what was written */
    uint8_t harmless[2];        /* registers whose lowest bit can be flipped for a moment, unseen */

    struct bits standard;
    enum standard_id standards[8];
    struct bits pedestal;
    struct bits pal_subcarrier;
    struct bits locked;
    struct bits interlaced;

    uint8_t switches_below; /* registers under this hold modes and enables, the others values */
    uint8_t gain_modes;     /* is written after the values too */
    struct run gains;
    struct run from_memory; /* written without a fresh read, so that a set takes one transfer */
    struct bits main_page;
    struct bits double_buffering;
    const struct run *buffered;
    struct run scales; /* written as one run, so that they latch together */
    uint8_t luma;
};

/* What takes a chip from reset to a picture, beside its standard and its output or input. */
struct start {
    const struct bits *sequence; /* first, and in this order */
    const struct bits *modes;
    const struct bits *closing; /* after the input, and in this order */
    bool has_transmitter;       /* for MIPI */
    struct bits ycbcr_width;    /* 0, 1 or 2 for 8, 16 or 10 bits; 2 also serves RGB */
    struct bits rgb_pixels;
    struct bits sync_pins;
    struct bits square_pixels;
    struct bits y_bus;
};

struct family {
    const struct layout *layout;
    int base;
    unsigned subaddress_bytes;
    const struct control_row *rows[PROCAMP_CONTROL_COUNT];
    bool hides_colour_scales; /* only Saturation is offered */
    struct bits counter;      /* in the register after the luma */
    struct bits autodetect;
    struct bits input_mode;
    uint8_t sd_input_modes; /* a bit for each mode in which the SD registers drive the picture */
    struct bits reset;
    uint8_t unpaged_registers; /* so many, from 0, are the same on the interrupt page */
    bool has_further_maps;
    const struct run *on_demand; /* the check reads these only for a setting, like the sub-maps */
    const struct bits *reset_values;
    const struct bits *unstarted;   /* all of these hold until something has set an encoder up */
    const struct bits *outputs_off; /* any of these keeps a decoder's picture in, as after its reset */
    const struct start *start;      /* NULL if it is not known */
};

struct procamp_chip {
    const char *name;
    const struct family *family;
    uint8_t address; /* with the address pin low */
    unsigned pixels; /* the PROCAMP_PIXELS_ formats that it has pins for */
};

extern const struct family family_adv739x, family_adv734x, family_adv7320, family_adv8005;
extern const struct family family_adv7184, family_adv7180, family_adv7180_40, family_adv7180_64,
    family_adv7182, family_adv7280, family_adv7280_m, family_adv7281, family_adv7281_m, family_adv7281_ma,
    family_adv7282, family_adv7282_m, family_adv7283;

/* In inputs.c. */
extern const struct control_row inputs_adv7184, inputs_adv7180_40, inputs_adv7180_64, inputs_adv7182,
    inputs_adv7280, inputs_adv7280_m, inputs_adv7281, inputs_adv7281_m, inputs_adv7281_ma;

/* In further-maps.c. */
extern const struct control_row deinterlace_parallel, deinterlace_mipi;

/* In reset-values.c. */
extern const struct bits reset_adv739x[], reset_adv734x[], reset_adv7184[], reset_adv7180[], reset_adv7182[],
    reset_adv728x[];

/* The row behind a control that the chip offers, or NULL. Saturation is coded like the Cb scale. */
const struct control_row *chip_row(const procamp_chip *chip, procamp_control control);

/* The slot of a register on the main map or a further map, or -1. */
int chip_slot(const procamp_chip *chip, uint16_t reg);

static inline bool slot_is_further(unsigned slot) {
    return slot >= VPP(0);
}

static inline uint16_t chip_register(const procamp_chip *chip, unsigned slot) {
    if (slot_is_further(slot))
        return (uint16_t)((slot < CSI(0) ? PROCAMP_VPP_MAP : PROCAMP_CSI_MAP) + slot % MAP_SIZE);
    return (uint16_t)(chip->family->base + (int)(slot % MAP_SIZE));
}

static inline uint8_t slot_page(unsigned slot) {
    return slot_is_further(slot) ? 0 : (uint8_t)(slot / MAP_SIZE * 0x40);
}

/* Whether every check reads it, if a control uses it. */
bool slot_is_routine(const procamp_chip *chip, unsigned slot);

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
