/* SPDX-License-Identifier: MIT */
/*
 * libprocamp: picture controls of Analog Devices SD video chips, as register maths.
 *
 * The library does no I/O. To change a picture with your own I2C code:
 *
 *   1. procamp_image_new() for your chip.
 *   2. Read each procamp_chip_block() from the chip and procamp_image_store() it.
 *   3. procamp_image_set() the controls that you want.
 *   4. procamp_image_plan(), then send each procamp_image_write() in order and store what you sent.
 *
 * Step 2 is optional: without it the plan is complete, and you apply each write's mask yourself.
 *
 * Functions that return int give a negative errno on failure and leave their ret_ arguments untouched.
 * Any ret_ argument may be NULL. Chips and strings are static. An image belongs to one thread at a time.
 */
#ifndef PROCAMP_H
#define PROCAMP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Later releases append to this list. To walk it, count from 0 until procamp_control_name() is NULL. */
typedef enum procamp_control {
    PROCAMP_HUE,             /* degrees */
    PROCAMP_BRIGHTNESS,      /* IRE added */
    PROCAMP_LUMA_SCALE,      /* factor; contrast */
    PROCAMP_SATURATION,      /* factor; sets both colour scales and reads as their mean */
    PROCAMP_CB_SCALE,        /* factor */
    PROCAMP_CR_SCALE,        /* factor */
    PROCAMP_SHARPNESS,       /* dB */
    PROCAMP_GAMMA,           /* exponent; below 1 brightens */
    PROCAMP_NOISE_REDUCTION, /* 0 (off) to 1 */
    PROCAMP_CB_OFFSET,       /* mV */
    PROCAMP_CR_OFFSET,       /* mV */
    PROCAMP_COLOR_BARS,      /* 0 or 1 */
    PROCAMP_FREE_RUN_MODE,   /* a decoder's flat colour: 0 never, 1 without a signal, 2 always */
    PROCAMP_FREE_RUN_Y,      /* that colour, each 0 to 255 */
    PROCAMP_FREE_RUN_CB,
    PROCAMP_FREE_RUN_CR,
    PROCAMP_OUTPUT_GAIN,       /* percent; of an encoder's DACs, sync included */
    PROCAMP_PEAKING,           /* -1 to 1; 0 is flat */
    PROCAMP_CHROMA_SHARPENING, /* 0 (off) to 1 */
    PROCAMP_ADAPTIVE_CONTRAST, /* 0 (off) to 1 */
    PROCAMP_OUTPUT_STANDARD,   /* a choice */
    PROCAMP_OUTPUT,            /* a choice */
    PROCAMP_PROGRESSIVE,       /* 0 or 1 */
    PROCAMP_ASPECT,            /* a choice */
    PROCAMP_INPUT,             /* a choice */
    PROCAMP_INPUT_STANDARD,    /* a choice */
    PROCAMP_COMB_FILTER,       /* 0 or 1 */
    PROCAMP_FREE_RUN_PATTERN,  /* a choice */
    PROCAMP_SLEEP,             /* 0 or 1 */
    PROCAMP_TIMING,            /* a choice */
    PROCAMP_DEINTERLACE,       /* 0 or 1; needs PROCAMP_VPP_AT() */
    PROCAMP_LUMA_AGC,          /* a choice */
    PROCAMP_CHROMA_AGC,        /* a choice */
    PROCAMP_LUMA_GAIN,         /* code / 1024, for the choice "manual"; the chip reads as the gain in use */
    PROCAMP_CHROMA_GAIN,
#ifdef PROCAMP_INTERNAL
    PROCAMP_CONTROL_COUNT,
#endif
} procamp_control;

/* "Hue", "LumaScale" and so on, or NULL for a control that does not exist. */
const char *procamp_control_name(procamp_control control);

/* "degrees", "IRE" and so on; empty without a unit, NULL for a control that does not exist. */
const char *procamp_control_unit(procamp_control control);

/* True for the adjustments that make up a picture, false for the set-up of the signal. */
bool procamp_control_is_picture(procamp_control control);

/* A type of chip. */
typedef struct procamp_chip procamp_chip;

/* The chip called "adv7393" and so on, in any letter case, or NULL. */
const procamp_chip *procamp_chip_find(const char *name);

/* Walks all chips from index 0; NULL past the last. */
const procamp_chip *procamp_chip_at(size_t index);

const char *procamp_chip_name(const procamp_chip *chip);

bool procamp_chip_has(const procamp_chip *chip, procamp_control control);

/*
 * Some controls are choices, whose value is an index into a list of names. The list differs from chip to
 * chip. This walks it from index 0, and gives NULL past the last, or for a control that is no choice.
 */
const char *procamp_chip_choice(const procamp_chip *chip, procamp_control control, size_t index);

/* What a choice reads as when the registers match none of its names. It cannot be set. */
#define PROCAMP_CUSTOM (-1)

/* The 7-bit I2C address for the given level of the address pin. */
unsigned procamp_chip_address(const procamp_chip *chip, bool pin_high);

/* How many bytes a register address takes on the wire: 1, or 2 with the high byte first. */
unsigned procamp_chip_subaddress_bytes(const procamp_chip *chip);

/* The register with the mean input luma of the last field, or -ENOTSUP. */
int procamp_chip_luma_register(const procamp_chip *chip);

/* Walks the runs of registers, 32 at most in each, that an image needs. -ENOENT past the last. */
int procamp_chip_block(const procamp_chip *chip, size_t index, uint16_t *ret_first, size_t *ret_count);

/*
 * The same for the runs on a decoder's sub-maps. To read one, write the page to the register 0x0E, and
 * afterwards write 0 there. Store those writes too: they tell the image which map the other bytes belong to.
 */
int procamp_chip_sub_block(const procamp_chip *chip, size_t index, uint8_t *ret_page, uint16_t *ret_first,
                           size_t *ret_count);

/* How a board is wired: at most one PIXELS value, with any of the rest. 0 is 8-bit YCbCr as in BT.656. */
enum procamp_wiring {
    PROCAMP_PIXELS_YCBCR10 = 1,
    PROCAMP_PIXELS_YCBCR16 = 2,
    PROCAMP_PIXELS_RGB16 = 4,
    PROCAMP_SYNC_PINS = 0x100, /* HSYNC and VSYNC, in place of embedded codes */
    PROCAMP_SQUARE_PIXELS = 0x200,
    PROCAMP_PIXELS_ON_Y_BUS = 0x400,       /* of an ADV734x, in place of its S bus */
    PROCAMP_COMPOSITE_ON_DACS_1_3 = 0x800, /* of an ADV734x, in place of 4 to 6 */
};

/* Also wiring: free 7-bit addresses for an ADV728x's MIPI transmitter, and for its deinterlacer. */
#define PROCAMP_CSI_AT(address) ((unsigned)(address) << 16)
#define PROCAMP_VPP_AT(address) ((unsigned)(address) << 24)

/* NULL if procamp_image_plan_start() can start the chip with this wiring. Otherwise, why it cannot. */
const char *procamp_chip_start_problem(const procamp_chip *chip, unsigned wiring);

/* What is known of one chip's registers, and the values wanted in them. */
typedef struct procamp_image procamp_image;

/* Starts with nothing known and nothing wanted. -EINVAL without a chip, -ENOMEM. */
int procamp_image_new(const procamp_chip *chip, procamp_image **ret_image);

/* Accepts NULL. */
void procamp_image_free(procamp_image *image);

/* Tells of the wiring without a start. -ENOTSUP if the chip cannot be wired so. */
int procamp_image_set_wiring(procamp_image *image, unsigned wiring);

/*
 * The registers of the deinterlacer are numbered from 0xC000, and those of the MIPI transmitter from 0xE000.
 * For them this gives the I2C address from the wiring, to which only the low byte is sent. Otherwise it gives
 * 0.
 */
unsigned procamp_image_address_of(const procamp_image *image, uint16_t reg);

/* Records bytes that were read from the chip or written to it. Registers outside its map are ignored. */
void procamp_image_store(procamp_image *image, uint16_t first, const uint8_t *data, size_t count);

/*
 * The video standard that the registers show: "ntsc", "ntsc-j", "pal", "pal-m", "pal-n", "ntsc-4.43",
 * "pal-60", "secam", "secam-525", "not-sd" or "unknown". While it is unknown, ranges are safe for all of
 * them.
 */
const char *procamp_image_standard(const procamp_image *image);

/* Names the standard to use while the registers do not show one. -EINVAL for a name not listed above. */
int procamp_image_assume_standard(procamp_image *image, const char *standard);

/*
 * A control's range in the wanted standard, or else in the present one. The neutral value of a filter is what
 * the chip has after a reset. -ENOTSUP, here and below, if the chip lacks the control.
 */
int procamp_image_range(const procamp_image *image, procamp_control control, double *ret_minimum,
                        double *ret_maximum, double *ret_step, double *ret_neutral);

/*
 * The nearest usable code for a value, as the register field holds it. Gamma fills ten registers; its code
 * is the exponent in hundredths. -ERANGE outside the range and for NaN.
 */
int procamp_image_encode(const procamp_image *image, procamp_control control, double value,
                         unsigned *ret_code);

/* The value that a code gives. -ERANGE if the code does not fit the field. */
int procamp_image_decode(const procamp_image *image, procamp_control control, unsigned code,
                         double *ret_value);

/* The value in effect: neutral while the control is not enabled. -ENODATA if a register is not known. */
int procamp_image_get(const procamp_image *image, procamp_control control, double *ret_value);

/* Wants a value in every later plan. -ERANGE outside the range and for NaN. */
int procamp_image_set(procamp_image *image, procamp_control control, double value);

/* Leaves a control as it is in later plans. */
void procamp_image_unset(procamp_image *image, procamp_control control);

/* Works out the writes that bring the chip to the wanted values, and returns how many there are. */
size_t procamp_image_plan(procamp_image *image);

/*
 * Plans a start from reset instead: the software reset, which the chip may not acknowledge, and the wanted
 * standard, output or input, and deinterlacing. Those that are not wanted get their neutral values. The image
 * then takes the chip to be freshly reset; send and store the writes, and call procamp_image_plan() for the
 * other controls. Returns how many writes there are, or -ENOTSUP.
 */
int procamp_image_plan_start(procamp_image *image, unsigned wiring);

/*
 * One write of the last plan. Only the bits in the mask may change. If the register was known, the value
 * holds its other bits too and can be sent as it is. First wait ret_wait_us, which lets a reset finish, or
 * double-buffered values take effect before they are enabled. Adjacent registers with no wait between them
 * may share a transfer. -ENOENT past the last.
 */
int procamp_image_write(const procamp_image *image, size_t index, uint16_t *ret_register, uint8_t *ret_mask,
                        uint8_t *ret_value, unsigned *ret_wait_us);

#ifdef __cplusplus
}
#endif

#endif
