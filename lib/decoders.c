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
#define OFFSET(reg, span)                                                                                    \
    {                                                                                                        \
        .minimum = -(span), .maximum = (span), .step = (span) / 128.0, .zero = 0x80, .field = {(reg), 0xff } \
    }
#define TOP_BITS(reg, mask, weight)                                 \
    {                                                               \
        .maximum = 255, .step = (weight), .field = {(reg), (mask) } \
    }

static const struct control_row adv7184_hue = SIGNED(0x0b, 90);
static const struct control_row adv7184_brightness = SIGNED(0x0a, 28.56); /* 204 mV at 140 IRE a volt */
static const struct control_row adv7184_cb_offset = OFFSET(0xe1, 568);
static const struct control_row adv7184_cr_offset = OFFSET(0xe2, 568);

static const struct control_row adv7180_hue = SIGNED(0x0b, -90);
static const struct control_row adv7180_brightness = SIGNED(0x0a, 30);
static const struct control_row adv7180_cb_offset = OFFSET(0xe1, 312);
static const struct control_row adv7180_cr_offset = OFFSET(0xe2, 312);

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

static const struct control_row noise_reduction = {
    .maximum = 1,
    .step = 1.0 / 255,
    .after_reset = 8.0 / 255,
    .field = {0x50, 0xff},
    .enable = {0x4d, 0x20, 0x20},
    .neutral_disables = true,
};

/* The blend's codes run from 3, the smoothest, to 0. Off stands where a code 4 would. */
static const struct control_row chroma_sharpening = {
    .maximum = 1,
    .step = -0.25,
    .zero = 4,
    .after_reset = 0.25,
    .field = {0x4d, 0x0c},
    .enable = {0x4d, 0x01, 0x01},
    .neutral_disables = true,
    .with = {{0x4d, 0x02, 0x02}},
};

static const struct control_row peaking = {
    .minimum = -1,
    .maximum = 1,
    .step = 1.0 / 0x40,
    .step_above_zero = 1.0 / (0xff - 0x40),
    .zero = 0x40,
    .field = {0xfb, 0xff},
};

static const struct control_row adaptive_contrast = {
    .maximum = 1,
    .step = 1.0 / 31,
    .field = {PAGE_40(0x83), 0x1f},
    .enable = {PAGE_40(0x80), 0x80, 0x80},
    .neutral_disables = true,
};

/* clang-format off */

/* 0x38 serves NTSC and 0x39 the rest. A fixed comb, which a script may choose, reads as on. */
static const struct control_row comb_filter = {
    .choices = CHOICES({"off", BITS({0x38, 0x3f, 0x24}, {0x39, 0x3f, 0x24})},
                       {"on", .with = BITS({0x38, 0x3f, 0x00}, {0x39, 0x3f, 0x00})}),
    .default_choice = "on",
};

/* Bit 2 puts the power-down bit before the pin. */
static const struct control_row sleep_mode = {
    .choices = CHOICES({"off", BITS({0x0f, 0x20, 0x00}), BITS({0x0f, 0x04, 0x04})},
                       {"on",  BITS({0x0f, 0x20, 0x20}), BITS({0x0f, 0x04, 0x04})}),
};

/* The ramp takes its chroma from the free-run colour, which must then be grey. */
static const struct control_row free_run_pattern = {
    .choices = CHOICES({"color", BITS({0x14, 0x07, 0})},
                       {"bars",  BITS({0x14, 0x07, 1})},
                       {"ramp",  BITS({0x14, 0x07, 2}), BITS({0x0d, 0xff, 0x88})},
                       {"box",   BITS({0x14, 0x07, 5})}),
};

#define INPUT_STANDARDS(reg, with) {                                     \
    .choices = CHOICES({"auto",          BITS({reg, 0xf0, 0x00}), with}, \
                       {"auto-pedestal", BITS({reg, 0xf0, 0x10}), with}, \
                       {"ntsc",          BITS({reg, 0xf0, 0x50}), with}, \
                       {"ntsc-j",        BITS({reg, 0xf0, 0x40}), with}, \
                       {"ntsc-4.43",     BITS({reg, 0xf0, 0x70}), with}, \
                       {"pal",           BITS({reg, 0xf0, 0x80}), with}, \
                       {"pal-60",        BITS({reg, 0xf0, 0x60}), with}, \
                       {"pal-m",         BITS({reg, 0xf0, 0xa0}), with}, \
                       {"pal-n",         BITS({reg, 0xf0, 0xc0}), with}, \
                       {"secam",         BITS({reg, 0xf0, 0xe0}), with})}

/* These reserved bits must stay 4, or the picture gets noisy. */
static const struct bits adv7182_reserved[] = {{0x02, 0x0f, 0x04}, {0}};

static const struct control_row adv7180_input_standard = INPUT_STANDARDS(0x00, NULL);
static const struct control_row adv7182_input_standard = INPUT_STANDARDS(0x02, adv7182_reserved);

/* Each powers the chip up, and turns on 8-bit output as in BT.656. */
static const struct start adv7180_start = {
    .sequence = BITS({0x0f, 0xff, 0x04}, {0x04, 0xff, 0xc5}, {0xe6, 0xff, 0x4f}),
};
static const struct start adv7182_start = {
    .sequence = BITS({0x0f, 0xff, 0x04},
                     {0x04, 0xff, 0x07}, {0x03, 0xff, 0x0c}, {0x1d, 0xff, 0x40}, {0x13, 0xff, 0x00}),
};
static const struct start adv728x_start = {
    .sequence = BITS({0x0f, 0xff, 0x04}, {0x80, 0xff, 0x51}, {0x81, 0xff, 0x51}, {0x82, 0xff, 0x68},
                     {0x04, 0xff, 0x17}, {0x03, 0xff, 0x0c}, {0x1d, 0xff, 0x40}, {0x13, 0xff, 0x00}),
};
/* clang-format on */

static const struct layout decoder = {
    .readable = RUNS({0x10, 4}, {0xe1, 4}),
    /* The page, the status and the gains in use. */
    .live = RUNS({0x0e, 1}, {0x10, 4}, {0x2d, 4}),
    .harmless = {0xe1, 0xe2},
    .standard = {0x10, 0x70},
    .standards = {STANDARD_NTSC, STANDARD_NTSC_443, STANDARD_PAL_M, STANDARD_PAL_60, STANDARD_PAL,
                  STANDARD_SECAM, STANDARD_PAL_N, STANDARD_SECAM_525},
    .locked = {0x10, 0x01, 0x01},
    .interlaced = {0x13, 0x40, 0x40},
    .main_page = {0x0e, 0xff, 0x00},
};

#define DECODER .layout = &decoder, .subaddress_bytes = 1, .reset = {0x0f, 0x80, 0x80}

#define DECODER_ROWS                                                                                  \
    [PROCAMP_LUMA_SCALE] = &contrast, [PROCAMP_CB_SCALE] = &cb_scale, [PROCAMP_CR_SCALE] = &cr_scale, \
    [PROCAMP_FREE_RUN_MODE] = &free_run_mode, [PROCAMP_FREE_RUN_Y] = &free_run_y,                     \
    [PROCAMP_FREE_RUN_CB] = &free_run_cb, [PROCAMP_FREE_RUN_CR] = &free_run_cr,                       \
    [PROCAMP_SLEEP] = &sleep_mode

const struct family family_adv7184 = {
    DECODER,
    .rows =
        {
            DECODER_ROWS,
            [PROCAMP_HUE] = &adv7184_hue,
            [PROCAMP_BRIGHTNESS] = &adv7184_brightness,
            [PROCAMP_CB_OFFSET] = &adv7184_cb_offset,
            [PROCAMP_CR_OFFSET] = &adv7184_cr_offset,
            [PROCAMP_INPUT] = &inputs_adv7184,
            [PROCAMP_INPUT_STANDARD] = &adv7180_input_standard,
        },
    .reset_values = reset_adv7184,
};

#define ADV7180_AND_LATER_ROWS                                                                        \
    DECODER_ROWS, [PROCAMP_HUE] = &adv7180_hue, [PROCAMP_BRIGHTNESS] = &adv7180_brightness,           \
                  [PROCAMP_CB_OFFSET] = &adv7180_cb_offset, [PROCAMP_CR_OFFSET] = &adv7180_cr_offset, \
                  [PROCAMP_NOISE_REDUCTION] = &noise_reduction,                                       \
                  [PROCAMP_CHROMA_SHARPENING] = &chroma_sharpening, [PROCAMP_PEAKING] = &peaking,     \
                  [PROCAMP_COMB_FILTER] = &comb_filter

#define ADV7180(inputs)                                                                             \
    {                                                                                               \
        DECODER, .reset_values = reset_adv7180, .start = &adv7180_start, .unpaged_registers = 0x40, \
                 .rows = {                                                                          \
                     ADV7180_AND_LATER_ROWS,                                                        \
                     [PROCAMP_INPUT] = (inputs),                                                    \
                     [PROCAMP_INPUT_STANDARD] = &adv7180_input_standard                             \
                 }                                                                                  \
    }

/* The inputs depend on the package, which no register tells. */
const struct family family_adv7180 = ADV7180(NULL);
const struct family family_adv7180_40 = ADV7180(&inputs_adv7180_40);
const struct family family_adv7180_64 = ADV7180(&inputs_adv7180_64);

#define ADV7182_AND_LATER_ROWS(inputs)                                                                      \
    ADV7180_AND_LATER_ROWS, [PROCAMP_INPUT] = (inputs), [PROCAMP_INPUT_STANDARD] = &adv7182_input_standard, \
                            [PROCAMP_ADAPTIVE_CONTRAST] = &adaptive_contrast

const struct family family_adv7182 = {
    DECODER,
    .rows = {ADV7182_AND_LATER_ROWS(&inputs_adv7182)},
    .reset_values = reset_adv7182,
    .start = &adv7182_start,
};

#define ADV728X(inputs)                                                                                  \
    {                                                                                                    \
        DECODER, .reset_values = reset_adv728x, .start = &adv728x_start, .address_registers = {0xfd, 2}, \
                 .rows = {                                                                               \
                     ADV7182_AND_LATER_ROWS(inputs),                                                     \
                     [PROCAMP_FREE_RUN_PATTERN] = &free_run_pattern                                      \
                 }                                                                                       \
    }

const struct family family_adv7280 = ADV728X(&inputs_adv7280);
const struct family family_adv7280_m = ADV728X(&inputs_adv7280_m);
const struct family family_adv7281 = ADV728X(&inputs_adv7281);
const struct family family_adv7281_m = ADV728X(&inputs_adv7281_m);
const struct family family_adv7281_ma = ADV728X(&inputs_adv7281_ma);
