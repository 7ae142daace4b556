/* SPDX-License-Identifier: MIT */
/* The encoders share one map, given here at the ADV739x's addresses. docs/chips.md marks what is assumed. */
#include "tables.h"

static const struct control_row hue = {
    .minimum = -22.5,
    .maximum = 22.5,
    .step = 0.17578125,
    .zero = 0x80,
    .lowest_code_in_pal = 0x01,
    .field = {0xa0, 0xff},
    .enable = {0x87, 0x04, 0x04},
};

static const struct control_row brightness = {
    .minimum = -7.5,
    .maximum = 15,
    .maximum_with_pedestal = 22.5,
    .step = 1 / 2.015631,
    .is_signed = true,
    .forbidden_codes = {0x3f, 6},
    /* Bit 7 blanks WSS; a sign-extended negative brightness would set it. */
    .field = {0xa1, 0x7f},
    .enable = {0x87, 0x08, 0x08},
};

/* Bit 1 of 0x87 is the luma limiter, which the datasheets advise with any scaling. */
#define SCALE(most, reg, low_mask, enable_mask)                                                        \
    {                                                                                                  \
        .maximum = (most), .step = 1.0 / 512, .field = {(reg), 0xff}, .low_field = {0x9c, (low_mask)}, \
        .enable = {0x87, (enable_mask), (enable_mask)}, .with = {{0x87, 0x02, 0x02}},                  \
    }

static const struct control_row luma_scale = SCALE(1.5, 0x9d, 0x03, 0x01);
static const struct control_row cb_scale = SCALE(2, 0x9e, 0x0c, 0x01);
static const struct control_row cr_scale = SCALE(2, 0x9f, 0x30, 0x01);

/* On the ADV7320 the two bits may be separate enables for colour and luma. Needing both suits either. */
static const struct control_row adv7320_luma_scale = SCALE(1.5, 0x9d, 0x03, 0x03);
static const struct control_row adv7320_cb_scale = SCALE(2, 0x9e, 0x0c, 0x03);
static const struct control_row adv7320_cr_scale = SCALE(2, 0x9f, 0x30, 0x03);

static const struct control_row sharpness = {
    .minimum = -4,
    .maximum = 4,
    .step = 4.0 / 6,
    .zero = 6,
    .field = {0xa2, 0x0f},
    .enable = {0x87, 0x10, 0x10},
    .path = {0x80, 0x1c, 0x10}, /* the gain shapes the SSAF luma filter only */
};

static const struct control_row gamma_curve = {
    .minimum = 0.3,
    .maximum = 3,
    .step = 0.01,
    .curves = {0xa6, 0xb0},
    .field = {0x88, 0x80},
    .enable = {0x88, 0x40, 0x40},
    .neutral_disables = true,
};

static const struct control_row noise_reduction = {
    .maximum = 1,
    .step = 1.0 / 8,
    /* The same gain inside blocks and at their borders. */
    .field = {0xa3, 0xf0},
    .copy = {0xa3, 0x0f},
    .enable = {0x88, 0x20, 0x20},
    .neutral_disables = true,
    .path = {0xa5, 0x08, 0x00}, /* the other mode sharpens */
    /* Both reset to codes that do nothing: take a quarter of the threshold's range, and filter D. */
    .with = {{0xa4, 0x3f, 0x10}, {0xa5, 0x07, 0x04}},
};

static const struct control_row color_bars = {
    .maximum = 1,
    .step = 1,
    .field = {0x84, 0x40},
};

static const struct layout encoder = {
    /* 0x81 and 0x85 are in no register list, so reads stop short of them. */
    .readable = (const struct run[]){{0x82, 3}, {0x86, 52}, {0}},
    .changing = (const struct run[]){{0x17, 1}, {0x80, 3}, {0x8c, 16}, {0xba, 2}, {0}},
    .standard = {0x80, 0x03},
    .standards = {STANDARD_NTSC, STANDARD_PAL, STANDARD_PAL_M, STANDARD_PAL_N},
    .pedestal = {0x82, 0x08, 0x08},
    .switches_below = 0x9c,
    .double_buffering = {0x88, 0x04, 0x04},
    .buffered = (const struct run[]){{0x9c, 4}, {0xa1, 1}, {0xa6, 20}, {0}},
    .scales = {0x9c, 4},
    .luma = 0xba,
};

#define ENCODER_ROWS(luma, cb, cr)                                                                \
    {                                                                                             \
        [PROCAMP_HUE] = &hue, [PROCAMP_BRIGHTNESS] = &brightness, [PROCAMP_LUMA_SCALE] = &(luma), \
        [PROCAMP_CB_SCALE] = &(cb), [PROCAMP_CR_SCALE] = &(cr), [PROCAMP_SHARPNESS] = &sharpness, \
        [PROCAMP_GAMMA] = &gamma_curve, [PROCAMP_NOISE_REDUCTION] = &noise_reduction,             \
        [PROCAMP_COLOR_BARS] = &color_bars,                                                       \
    }

/* Also the ADV734x: no difference is known in these registers. */
const struct family family_adv739x = {
    .layout = &encoder,
    .subaddress_bytes = 1,
    .rows = ENCODER_ROWS(luma_scale, cb_scale, cr_scale),
    .has_counter = true,
    .autodetect = {0x87, 0x20, 0x20},
    .reset = {0x17, 0x02, 0x02},
    .reset_values = (const struct bits[]){{0x00, 0xff, 0x12},
                                          {0x01, 0xff, 0x00},
                                          {0x02, 0xff, 0x20},
                                          {0x80, 0xff, 0x10},
                                          {0x82, 0xff, 0x0b},
                                          {0x83, 0xff, 0x04},
                                          {0x88, 0xff, 0x00},
                                          {0x8a, 0xff, 0x08},
                                          {0x8f, 0xff, 0x21},
                                          {0}},
};

const struct family family_adv7320 = {
    .layout = &encoder,
    .base = -0x40,
    .subaddress_bytes = 1,
    .rows = ENCODER_ROWS(adv7320_luma_scale, adv7320_cb_scale, adv7320_cr_scale),
    .hides_colour_scales = true, /* which register is U and which V is not confirmed */
    .has_counter = true,
    /* Its known reset values are those of NTSC, which another program may select: they prove no reset. */
    .reset_values = (const struct bits[]){{0x8a, 0xff, 0x08}, {0x8b, 0xff, 0x00}, {0}},
};

const struct family family_adv8005 = {
    .layout = &encoder,
    .base = 0xe400,
    .subaddress_bytes = 2,
    .rows = ENCODER_ROWS(luma_scale, cb_scale, cr_scale),
    .autodetect = {0x87, 0x20, 0x20},
    .reset_values = (const struct bits[]){{0x00, 0x02, 0x02}, {0}},
};
