/* SPDX-License-Identifier: MIT */
/* The decoders share their addresses and differ in scales. docs/chips.md marks what is assumed. */
#include "tables.h"

/* A signed byte whose code -128 gives -`span`. A negative span turns the direction round. */
#define SIGNED(reg, span)                                                                   \
    {                                                                                       \
        .minimum = (span) < 0 ? (span) : -(span), .maximum = (span) < 0 ? -(span) : (span), \
        .step = (span) / 128.0, .is_signed = true, .field = {(reg), 0xff},                  \
    }
#define GAIN(reg)                                                \
    {                                                            \
        .maximum = 2, .step = 1.0 / 128, .field = {(reg), 0xff } \
    }
#define OFFSET(reg)                                                                                 \
    {                                                                                               \
        .minimum = -568, .maximum = 568, .step = 568.0 / 128, .zero = 0x80, .field = {(reg), 0xff } \
    }
#define TOP_BITS(reg, mask, weight)                                 \
    {                                                               \
        .maximum = 255, .step = (weight), .field = {(reg), (mask) } \
    }

static const struct control_row adv7184_hue = SIGNED(0x0b, 90);
static const struct control_row adv7184_brightness = SIGNED(0x0a, 28.56); /* 204 mV at 140 IRE a volt */
static const struct control_row adv7184_cb_offset = OFFSET(0xe1);
static const struct control_row adv7184_cr_offset = OFFSET(0xe2);

static const struct control_row adv7180_hue = SIGNED(0x0b, -90);
static const struct control_row adv7180_brightness = SIGNED(0x0a, 30);

static const struct control_row contrast = GAIN(0x08);
static const struct control_row cb_scale = GAIN(0xe3);
static const struct control_row cr_scale = GAIN(0xe4);

static const struct control_row free_run_y = TOP_BITS(0x0c, 0xfc, 4);
static const struct control_row free_run_cb = TOP_BITS(0x0d, 0x0f, 16);
static const struct control_row free_run_cr = TOP_BITS(0x0d, 0xf0, 16);

static const struct control_row free_run_mode = {
    /* Bit 0 forces the colour, whatever the automatic bit 1 says. */
    .choices = CHOICES({"off", BITS({0x0c, 0x03, 0x00})}, {"auto", BITS({0x0c, 0x03, 0x02})},
                       {"force", BITS({0x0c, 0x01, 0x01}), .with = BITS({0x0c, 0x02, 0x02})}),
    .default_choice = "auto",
    .field = {0x0c, 0x03},
};

static const struct layout decoder = {
    .readable = (const struct run[]){{0x10, 4}, {0xe1, 4}, {0}},
    /* Input and standard, paging to status, the live gains, and the bias that follows the input. */
    .changing = (const struct run[]){{0x00, 1}, {0x02, 1}, {0x0e, 6}, {0x2d, 4}, {0x52, 3}, {0}},
    .standard = {0x10, 0x70},
    .standards = {STANDARD_NTSC, STANDARD_NTSC_443, STANDARD_PAL_M, STANDARD_PAL_60, STANDARD_PAL,
                  STANDARD_SECAM, STANDARD_PAL_N, STANDARD_SECAM_525},
    .locked = {0x10, 0x01, 0x01},
    .main_page = {0x0e, 0xff, 0x00},
};

#define DECODER_ROWS                                                                                  \
    [PROCAMP_LUMA_SCALE] = &contrast, [PROCAMP_CB_SCALE] = &cb_scale, [PROCAMP_CR_SCALE] = &cr_scale, \
    [PROCAMP_FREE_RUN_MODE] = &free_run_mode, [PROCAMP_FREE_RUN_Y] = &free_run_y,                     \
    [PROCAMP_FREE_RUN_CB] = &free_run_cb, [PROCAMP_FREE_RUN_CR] = &free_run_cr

const struct family family_adv7184 = {
    .layout = &decoder,
    .subaddress_bytes = 1,
    .rows =
        {
            [PROCAMP_HUE] = &adv7184_hue,
            [PROCAMP_BRIGHTNESS] = &adv7184_brightness,
            [PROCAMP_CB_OFFSET] = &adv7184_cb_offset,
            [PROCAMP_CR_OFFSET] = &adv7184_cr_offset,
            DECODER_ROWS,
        },
    .reset = {0x0f, 0x80, 0x80},
};

/* These have colour offsets too, but their scale is not known. */
#define ADV7180_FAMILY                                                      \
    .layout = &decoder, .subaddress_bytes = 1, .reset = {0x0f, 0x80, 0x80}, \
    .rows = {[PROCAMP_HUE] = &adv7180_hue, [PROCAMP_BRIGHTNESS] = &adv7180_brightness, DECODER_ROWS}

const struct family family_adv7180 = {ADV7180_FAMILY};

/* Also the ADV728x. They leave reset powered down. */
const struct family family_adv7182 = {ADV7180_FAMILY,
                                      .reset_values = (const struct bits[]){{0x0f, 0x20, 0x20}, {0}}};
