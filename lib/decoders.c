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

/* 0x04 bit 7 acts only while 0x31 bit 4 is clear. Otherwise 0xE6 says where blanking ends, at first as in -3. */
#define BT656_3 "bt656-3", BITS({0x04, 0x80, 0x00}, {0x31, 0x10, 0x00})
#define BT656_4 "bt656-4", BITS({0x04, 0x80, 0x80}, {0x31, 0x10, 0x00})

static const struct control_row timing = {
    .choices = CHOICES({BT656_3, .or_else = BITS({0x31, 0x10, 0x10}, {0xe6, 0xff, 0x04})},
                       {BT656_4},
                       {"bt656-4-linux", BITS({0x31, 0x10, 0x10}, {0xe6, 0xff, 0x4f}), BITS({0x04, 0x80, 0x80})}),
};
static const struct control_row adv7184_timing = {.choices = CHOICES({BT656_3}, {BT656_4})};

#define LUMA_AGC(name, code) {name, BITS({0x2c, 0x70, (code) << 4})}

static const struct control_row luma_agc = {
    .choices = CHOICES(LUMA_AGC("peak-white", 2), LUMA_AGC("sync", 1), LUMA_AGC("manual", 0)),
};

/* The datasheets disagree on its code for "sync". */
static const struct control_row adv7184_luma_agc = {
    .choices = CHOICES(LUMA_AGC("peak-white", 2), LUMA_AGC("manual", 0)),
};

static const struct control_row chroma_agc = {
    .choices = CHOICES({"burst", BITS({0x2c, 0x03, 2})}, {"luma", BITS({0x2c, 0x03, 1})}, {"manual", BITS({0x2c, 0x03, 0})}),
};

#define MANUAL_GAIN(least, reg, mode_mask) {                                                              \
    .minimum = (least), .maximum = 4095.0 / 1024, .step = 1.0 / 1024, .field = {(reg), 0x0f},             \
    .low_field = {(reg) + 1, 0xff}, .with = {{(reg), 0x30, 0x30}}, .manual = {0x2c, (mode_mask), 0x00}}

static const struct control_row luma_gain = MANUAL_GAIN(1, 0x2f, 0x70);
static const struct control_row chroma_gain = MANUAL_GAIN(0, 0x2d, 0x03);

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

static const struct start adv728x_mipi_start = {
    .sequence = BITS({0x0f, 0xff, 0x00}),
    .closing = BITS({0x03, 0xff, 0x4e}, {0x04, 0xff, 0x57}, {0x13, 0xff, 0x00}, {0x1d, 0xff, 0xc0},
                    {0x80, 0xff, 0x51}, {0x81, 0xff, 0x51}, {0x82, 0xff, 0x68}),
    .has_transmitter = true,
};

/* For composite video through one converter, with a crystal of 28.63636 MHz. */
static const struct start adv7184_start = {
    .closing = BITS({0x17, 0xff, 0x41}, {0x1d, 0xff, 0x47}, {0x19, 0xff, 0xfa}, {0x31, 0xff, 0x02},
                    {0x3a, 0xff, 0x17}, {0x3b, 0xff, 0x71}, {0x3d, 0xff, 0xa2}, {0x3e, 0xff, 0x6a},
                    {0x3f, 0xff, 0xa0}, {0xf3, 0xff, 0x01}, {0xf9, 0xff, 0x03},
                    {PAGE_80(0x52), 0xff, 0x46}, {PAGE_80(0x54), 0xff, 0x00}, {PAGE_80(0x7f), 0xff, 0xff},
                    {PAGE_80(0x81), 0xff, 0x30}, {PAGE_80(0x90), 0xff, 0xc9}, {PAGE_80(0x91), 0xff, 0x40},
                    {PAGE_80(0x92), 0xff, 0x3c}, {PAGE_80(0x93), 0xff, 0xca}, {PAGE_80(0x94), 0xff, 0xd5},
                    {PAGE_80(0xb1), 0xff, 0xff}, {PAGE_80(0xb6), 0xff, 0x08}, {PAGE_80(0xc0), 0xff, 0x9a},
                    {PAGE_80(0xcf), 0xff, 0x50}, {PAGE_80(0xd0), 0xff, 0x4e}, {PAGE_80(0xd1), 0xff, 0xb9},
                    {PAGE_80(0xd6), 0xff, 0xdd}, {PAGE_80(0xd7), 0xff, 0xe2}, {PAGE_80(0xe5), 0xff, 0x51}),
};
/* clang-format on */

static const struct layout decoder = {
    .readable = RUNS({0x10, 4}, {0xe1, 4}),
    /* The page and the status. */
    .live = RUNS({0x0e, 1}, {0x10, 4}),
    .gain_modes = 0x2c,
    .gains = {0x2d, 4},
    .harmless = {0xe1, 0xe2},
    .standard = {0x10, 0x70},
    .standards = {STANDARD_NTSC, STANDARD_NTSC_443, STANDARD_PAL_M, STANDARD_PAL_60, STANDARD_PAL,
                  STANDARD_SECAM, STANDARD_PAL_N, STANDARD_SECAM_525},
    .locked = {0x10, 0x01, 0x01},
    .interlaced = {0x13, 0x40, 0x40},
    .main_page = {0x0e, 0xff, 0x00},
};

/* clang-format off */

#define DECODER .layout = &decoder, .subaddress_bytes = 1, .reset = {0x0f, 0x80, 0x80}

/* The timing, the gains and the further maps' addresses. */
#define RARELY_USED {0x04, 1}, {0x2c, 6}, {0xe6, 1}, {VPP_ADDRESS, 2}

#define DECODER_ROWS                                  \
    [PROCAMP_LUMA_SCALE] = &contrast,                 \
    [PROCAMP_CB_SCALE] = &cb_scale,                   \
    [PROCAMP_CR_SCALE] = &cr_scale,                   \
    [PROCAMP_NOISE_REDUCTION] = &noise_reduction,     \
    [PROCAMP_CHROMA_SHARPENING] = &chroma_sharpening, \
    [PROCAMP_FREE_RUN_MODE] = &free_run_mode,         \
    [PROCAMP_FREE_RUN_Y] = &free_run_y,               \
    [PROCAMP_FREE_RUN_CB] = &free_run_cb,             \
    [PROCAMP_FREE_RUN_CR] = &free_run_cr,             \
    [PROCAMP_CHROMA_AGC] = &chroma_agc,               \
    [PROCAMP_LUMA_GAIN] = &luma_gain,                 \
    [PROCAMP_CHROMA_GAIN] = &chroma_gain,             \
    [PROCAMP_SLEEP] = &sleep_mode

const struct family family_adv7184 = {
    DECODER,
    .rows = {
        DECODER_ROWS,
        [PROCAMP_HUE] = &adv7184_hue,
        [PROCAMP_BRIGHTNESS] = &adv7184_brightness,
        [PROCAMP_CB_OFFSET] = &adv7184_cb_offset,
        [PROCAMP_CR_OFFSET] = &adv7184_cr_offset,
        [PROCAMP_INPUT] = &inputs_adv7184,
        [PROCAMP_INPUT_STANDARD] = &adv7180_input_standard,
        [PROCAMP_TIMING] = &adv7184_timing,
        [PROCAMP_LUMA_AGC] = &adv7184_luma_agc,
    },
    .on_demand = RUNS(RARELY_USED, {0x4d, 4}),
    .reset_values = reset_adv7184,
    .start = &adv7184_start,
};

#define ADV7180_AND_LATER DECODER, .on_demand = RUNS(RARELY_USED)

#define ADV7180_AND_LATER_ROWS                  \
    DECODER_ROWS,                               \
    [PROCAMP_HUE] = &adv7180_hue,               \
    [PROCAMP_BRIGHTNESS] = &adv7180_brightness, \
    [PROCAMP_CB_OFFSET] = &adv7180_cb_offset,   \
    [PROCAMP_CR_OFFSET] = &adv7180_cr_offset,   \
    [PROCAMP_PEAKING] = &peaking,               \
    [PROCAMP_COMB_FILTER] = &comb_filter,       \
    [PROCAMP_TIMING] = &timing,                 \
    [PROCAMP_LUMA_AGC] = &luma_agc

#define ADV7180(inputs) {                                                                                        \
    ADV7180_AND_LATER, .reset_values = reset_adv7180, .start = &adv7180_start, .unpaged_registers = 0x40,        \
    .rows = {ADV7180_AND_LATER_ROWS, [PROCAMP_INPUT] = (inputs), [PROCAMP_INPUT_STANDARD] = &adv7180_input_standard}}

/* The inputs depend on the package, which no register tells. */
const struct family family_adv7180 = ADV7180(NULL);
const struct family family_adv7180_40 = ADV7180(&inputs_adv7180_40);
const struct family family_adv7180_64 = ADV7180(&inputs_adv7180_64);

#define ADV7182_AND_LATER_ROWS(inputs)                  \
    ADV7180_AND_LATER_ROWS,                             \
    [PROCAMP_INPUT] = (inputs),                         \
    [PROCAMP_INPUT_STANDARD] = &adv7182_input_standard, \
    [PROCAMP_ADAPTIVE_CONTRAST] = &adaptive_contrast

/* The pixel pins and the clock pin. A MIPI part leaves both off, so only the reset value tells there. */
static const struct bits parallel_off[] = {{0x03, 0x40, 0x40}, {0x1d, 0x80, 0x80}, {0}};
static const struct bits mipi_off[] = {{0x03, 0xff, 0x4c}, {0}};

const struct family family_adv7182 = {
    ADV7180_AND_LATER,
    .rows = {ADV7182_AND_LATER_ROWS(&inputs_adv7182)},
    .reset_values = reset_adv7182,
    .outputs_off = parallel_off,
    .start = &adv7182_start,
};

#define PARALLEL .start = &adv728x_start, .outputs_off = parallel_off
#define MIPI .start = &adv728x_mipi_start, .outputs_off = mipi_off

#define ADV728X(inputs, output, deinterlace) {                                                          \
    ADV7180_AND_LATER, .reset_values = reset_adv728x, output, .has_further_maps = true,                 \
    .rows = {ADV7182_AND_LATER_ROWS(inputs), [PROCAMP_FREE_RUN_PATTERN] = &free_run_pattern,            \
             [PROCAMP_DEINTERLACE] = (deinterlace)}}

const struct family family_adv7280    = ADV728X(&inputs_adv7280,    PARALLEL, &deinterlace_parallel);
const struct family family_adv7281    = ADV728X(&inputs_adv7281,    PARALLEL, NULL);
const struct family family_adv7282    = ADV728X(&inputs_adv7281,    PARALLEL, &deinterlace_parallel);
const struct family family_adv7283    = ADV728X(&inputs_adv7281_m,  PARALLEL, &deinterlace_parallel);
const struct family family_adv7280_m  = ADV728X(&inputs_adv7280_m,  MIPI,     &deinterlace_mipi);
const struct family family_adv7281_m  = ADV728X(&inputs_adv7281_m,  MIPI,     NULL);
const struct family family_adv7281_ma = ADV728X(&inputs_adv7281_ma, MIPI,     NULL);
const struct family family_adv7282_m  = ADV728X(&inputs_adv7281_m,  MIPI,     &deinterlace_mipi);

/* clang-format on */
