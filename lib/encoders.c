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

#define OUTPUT_GAIN \
    .minimum = -7.5, .maximum = 7.5, .step = 7.5 / 64, .is_signed = true, .field = {0x0b, 0xff}

static const struct control_row output_gain = {OUTPUT_GAIN};
static const struct control_row adv734x_output_gain = {OUTPUT_GAIN, .copy = {0x0a, 0xff}};

static const struct control_row progressive = {.maximum = 1, .step = 1, .field = {0x88, 0x02}};
static const struct control_row sleep_mode = {.maximum = 1, .step = 1, .field = {0x00, 0x01}};

/* clang-format off */
#define NTSC_SUBCARRIER        0x21f07c1fU
#define PAL_SUBCARRIER         0x2a098acbU
#define PAL_M_SUBCARRIER       0x21e6efe3U
#define PAL_N_SUBCARRIER       0x21f69446U
#define NTSC_SQUARE_SUBCARRIER 0x25555555U
#define PAL_SQUARE_SUBCARRIER  0x26798c0cU

/* The lowest byte is worth under 2 Hz, and programs round it differently, so it does not tell the standard. */
#define LOW_BYTE(word)    {0x8c, 0xff, (word) & 0xff}
#define UPPER_BYTES(word) {0x8d, 0xff, (word) >> 8 & 0xff}, {0x8e, 0xff, (word) >> 16 & 0xff}, {0x8f, 0xff, (word) >> 24}

#define NTSC(name, limits, pedestal, word, ...)                                                 \
    {name, BITS({0x80, 0x03, 0}, {0x82, 0x08, pedestal}, UPPER_BYTES(word), ##__VA_ARGS__), \
     BITS(LOW_BYTE(word)), limits}
#define PAL(name, limits, code, word, ...)                                                      \
    {name, BITS({0x80, 0x03, code}, UPPER_BYTES(word), ##__VA_ARGS__),                          \
     BITS({0x82, 0x08, 0}, LOW_BYTE(word)), limits}

/* The arguments are further bits for each: autodetection must be off while the subcarrier is written. */
#define FIXED_STANDARDS(...)                                                  \
    NTSC("ntsc",      STANDARD_NTSC,   0x08, NTSC_SUBCARRIER,  ##__VA_ARGS__), \
    NTSC("ntsc-j",    STANDARD_NTSC_J, 0x00, NTSC_SUBCARRIER,  ##__VA_ARGS__), \
    NTSC("ntsc-4.43", STANDARD_NTSC,   0x08, PAL_SUBCARRIER,   ##__VA_ARGS__), \
    PAL("pal",        STANDARD_PAL,    1,    PAL_SUBCARRIER,   ##__VA_ARGS__), \
    PAL("pal-60",     STANDARD_PAL_M,  2,    PAL_SUBCARRIER,   ##__VA_ARGS__), \
    PAL("pal-m",      STANDARD_PAL_M,  2,    PAL_M_SUBCARRIER, ##__VA_ARGS__), \
    PAL("pal-n",      STANDARD_PAL_N,  3,    PAL_N_SUBCARRIER, ##__VA_ARGS__)
#define SQUARE_STANDARDS(...)                                                       \
    NTSC("ntsc",      STANDARD_NTSC,   0x08, NTSC_SQUARE_SUBCARRIER, ##__VA_ARGS__), \
    NTSC("ntsc-j",    STANDARD_NTSC_J, 0x00, NTSC_SQUARE_SUBCARRIER, ##__VA_ARGS__), \
    PAL("pal",        STANDARD_PAL,    1,    PAL_SQUARE_SUBCARRIER,  ##__VA_ARGS__)

#define SQUARE_PIXELS {0x82, 0x10, 0x10}

static const struct control_row output_standard = {
    .choices = CHOICES({"auto", BITS({0x87, 0x20, 0x20})}, FIXED_STANDARDS({0x87, 0x20, 0})),
    .default_choice = "ntsc",
    .use_alternatives = SQUARE_PIXELS,
    .alternatives = CHOICES(SQUARE_STANDARDS({0x87, 0x20, 0})),
};

/* It is not known whether it can autodetect. */
static const struct control_row adv7320_output_standard = {
    .choices = CHOICES(FIXED_STANDARDS()),
    .use_alternatives = SQUARE_PIXELS,
    .alternatives = CHOICES(SQUARE_STANDARDS()),
};

/* S-Video keeps 0x84 bit 7, which swaps Y and C to suit the board. */
static const struct control_row adv739x_output = {
    .choices = CHOICES(
        /*                     DACs                not RGB             composite           not swapped */
        {"cvbs",         BITS({0x00, 0x1c, 0x10}, {0x02, 0x20, 0x20}, {0x82, 0x02, 0x02}), BITS({0x02, 0x10, 0})},
        {"s-video",      BITS({0x00, 0x1c, 0x0c}, {0x02, 0x20, 0x20}, {0x82, 0x02, 0x02}), BITS({0x02, 0x10, 0})},
        {"cvbs+s-video", BITS({0x00, 0x1c, 0x1c}, {0x02, 0x20, 0x20}, {0x82, 0x02, 0x02}), BITS({0x02, 0x10, 0})},
        {"ypbpr",        BITS({0x00, 0x1c, 0x1c}, {0x02, 0x20, 0x20}, {0x82, 0x02, 0x00}, {0x84, 0x80, 0}),
                         BITS({0x02, 0x10, 0})},
        {"rgb",          BITS({0x00, 0x1c, 0x1c}, {0x02, 0x20, 0x00}, {0x82, 0x02, 0x00}, {0x84, 0x80, 0}),
                         BITS({0x02, 0x10, 0x10})}), /* with sync on all three */
};

/* This routing has YPbPr on DACs 1 to 3, CVBS on 4, and Y/C on 5 and 6. */
static const struct control_row adv734x_output = {
    .choices = CHOICES(
        {"cvbs",         BITS({0x00, 0xfc, 0x80}, {0x82, 0x06, 0})},
        {"s-video",      BITS({0x00, 0xfc, 0x60}, {0x82, 0x06, 0})},
        {"cvbs+s-video", BITS({0x00, 0xfc, 0xe0}, {0x82, 0x06, 0})},
        {"ypbpr",        BITS({0x00, 0xfc, 0x1c}, {0x82, 0x06, 0}, {0x02, 0x20, 0x20})}),
    /* The other has CVBS on DAC 1, Y/C on 2 and 3, and YPbPr on 4 to 6. */
    .alternative_wiring = PROCAMP_COMPOSITE_ON_DACS_1_3,
    .alternatives = CHOICES(
        {"cvbs",         BITS({0x00, 0xfc, 0x10}, {0x82, 0x06, 0x02}, {0x02, 0x20, 0x20})},
        {"s-video",      BITS({0x00, 0xfc, 0x0c}, {0x82, 0x06, 0x02}, {0x02, 0x20, 0x20})},
        {"cvbs+s-video", BITS({0x00, 0xfc, 0x1c}, {0x82, 0x06, 0x02}, {0x02, 0x20, 0x20})},
        {"ypbpr",        BITS({0x00, 0xfc, 0xe0}, {0x82, 0x06, 0x02}, {0x02, 0x20, 0x20})}),
};

/* The codes include their parity bit. 0xA1 bit 7 would blank the signal. */
static const struct control_row aspect = {
    .choices = CHOICES(
        {"off",  BITS({0x99, 0x80, 0x00})},
        {"4:3",  BITS({0x99, 0x80, 0x80}, {0x9b, 0x0f, 0x08}), BITS({0xa1, 0x80, 0})},
        {"16:9", BITS({0x99, 0x80, 0x80}, {0x9b, 0x0f, 0x07}), BITS({0xa1, 0x80, 0})}),
};

#define START                                                                                    \
    .modes = BITS({0x00, 0x02, 0x00},  /* PLL on */                                              \
                  {0x01, 0x70, 0x00},  /* SD input */                                            \
                  {0x80, 0xfc, 0x10},  /* SSAF luma filter, 1.3 MHz chroma filter */             \
                  {0x82, 0xc1, 0xc1}), /* edge control, pixel data valid, PrPb SSAF */           \
    .ycbcr_width = {0x88, 0x18}, .rgb_pixels = {0x87, 0x80}, .sync_pins = {0x8a, 0x04}, .square_pixels = SQUARE_PIXELS

static const struct start adv739x_start = {START};
static const struct start adv734x_start = {START, .y_bus = {0x01, 0x80}};
/* clang-format on */

static const struct layout encoder = {
    /* 0x81 and 0x85 are in no register list, so reads stop short of them. */
    .readable = RUNS({0x00, 3}, {0x82, 3}, {0x86, 52}),
    .live = RUNS({0x17, 1}, {0xba, 2}),
    .harmless = {0xa0, 0xa4},
    .standard = {0x80, 0x03},
    .standards = {STANDARD_NTSC, STANDARD_PAL, STANDARD_PAL_M, STANDARD_PAL_N},
    .pedestal = {0x82, 0x08, 0x08},
    .pal_subcarrier = {0x8f, 0xff, PAL_SUBCARRIER >> 24},
    .switches_below = 0x9b,
    .from_memory = {0x9c, 30},
    .double_buffering = {0x88, 0x04, 0x04},
    .buffered = RUNS({0x9c, 4}, {0xa1, 1}, {0xa6, 20}),
    .scales = {0x9c, 4},
    .luma = 0xba,
};

#define ENCODER_ROWS(luma, cb, cr)                                                            \
    [PROCAMP_HUE] = &hue, [PROCAMP_BRIGHTNESS] = &brightness, [PROCAMP_LUMA_SCALE] = &(luma), \
    [PROCAMP_CB_SCALE] = &(cb), [PROCAMP_CR_SCALE] = &(cr), [PROCAMP_SHARPNESS] = &sharpness, \
    [PROCAMP_GAMMA] = &gamma_curve, [PROCAMP_NOISE_REDUCTION] = &noise_reduction,             \
    [PROCAMP_COLOR_BARS] = &color_bars, [PROCAMP_ASPECT] = &aspect

#define ADV739X_AND_734X_ROWS                                                                   \
    ENCODER_ROWS(luma_scale, cb_scale, cr_scale), [PROCAMP_OUTPUT_STANDARD] = &output_standard, \
                                                  [PROCAMP_PROGRESSIVE] = &progressive,         \
                                                  [PROCAMP_SLEEP] = &sleep_mode

/* A chip that nothing has started has its PLL off, and does not take its pixel data for valid. */
#define ADV739X_AND_734X                                                                                  \
    .layout = &encoder, .subaddress_bytes = 1, .counter = {0xbb, 0x07}, .autodetect = {0x87, 0x20, 0x20}, \
    .input_mode = {0x01, 0x70}, .reset = {0x17, 0x02, 0x02},                                              \
    .unstarted = BITS({0x00, 0x02, 0x02}, {0x82, 0x40, 0x00})

const struct family family_adv739x = {
    ADV739X_AND_734X,
    .rows = {ADV739X_AND_734X_ROWS, [PROCAMP_OUTPUT] = &adv739x_output, [PROCAMP_OUTPUT_GAIN] = &output_gain},
    .sd_input_modes = 1 << 0,
    .reset_values = reset_adv739x,
    .start = &adv739x_start,
};

const struct family family_adv734x = {
    ADV739X_AND_734X,
    .rows = {ADV739X_AND_734X_ROWS, [PROCAMP_OUTPUT] = &adv734x_output,
             [PROCAMP_OUTPUT_GAIN] = &adv734x_output_gain},
    .sd_input_modes = 1 << 0 | 1 << 3 | 1 << 4,
    .reset_values = reset_adv734x,
    .start = &adv734x_start,
};

const struct family family_adv7320 = {
    .layout = &encoder,
    .base = -0x40,
    .subaddress_bytes = 1,
    .rows =
        {ENCODER_ROWS(adv7320_luma_scale, adv7320_cb_scale, adv7320_cr_scale), [PROCAMP_OUTPUT_STANDARD] =
                                                                                   &adv7320_output_standard},
    .hides_colour_scales = true, /* which register is U and which V is not confirmed */
    .counter = {0xbb, 0x07},
    /* Those of the standard are left out: another program may select NTSC. */
    .reset_values = BITS({0x87, 0xff, 0x00}, {0x88, 0xff, 0x00}, {0x8a, 0xff, 0x08}, {0x8b, 0xff, 0x00}),
    .unstarted = BITS({0x82, 0x40, 0x00}, {0x8a, 0xff, 0x08}),
};

const struct family family_adv8005 = {
    .layout = &encoder,
    .base = 0xe400,
    .subaddress_bytes = 2,
    .rows = {ENCODER_ROWS(luma_scale, cb_scale, cr_scale), [PROCAMP_OUTPUT_STANDARD] = &output_standard},
    .autodetect = {0x87, 0x20, 0x20},
    .reset_values = BITS({0x00, 0x02, 0x02}, {0x87, 0x0f, 0x00}),
};
