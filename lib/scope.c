/* SPDX-License-Identifier: MIT */
#include <string.h>

#include "arith.h"
#include "procamp-private.h"

/* The weights of BT.601. */
#define RED_WEIGHT 0.299
#define GREEN_WEIGHT 0.587
#define BLUE_WEIGHT 0.114

/* U and V are B - Y and R - Y, reduced so that composite video stays in its range. */
#define U_REDUCTION 0.492111
#define V_REDUCTION 0.877283

#define WHITE_IRE 100.0
#define PEDESTAL_IRE 7.5
#define WHITE_MV (100 / 0.14)

/* About one 8-bit code, which a chip's rounding may add. */
#define CLIP_TOLERANCE_IRE 0.5

/* In fractions of the range from black to white. */
struct color {
    double y, u, v;
};

static const double bar_rgb[PROCAMP_BAR_COUNT][3] = {
    {1, 1, 1},       {0.75, 0.75, 0}, {0, 0.75, 0.75}, {0, 0.75, 0},
    {0.75, 0, 0.75}, {0.75, 0, 0},    {0, 0, 0.75},    {0, 0, 0},
};

static bool starts_with(const char *text, const char *prefix) {
    return text && strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_encoder(const struct procamp_scope_setup *setup) {
    return procamp_chip_luma_register(setup->chip) >= 0;
}

static bool is_component(const struct procamp_scope_setup *setup) {
    return starts_with(setup->connector, "ypbpr") || starts_with(setup->connector, "rgb");
}

/* A decoder's output is digital, and has no pedestal whatever its input has. */
static double black_level(const struct procamp_scope_setup *setup) {
    if (!is_encoder(setup) || is_component(setup))
        return 0;
    if (strcmp(setup->standard, "ntsc") == 0 || strcmp(setup->standard, "ntsc-4.43") == 0)
        return PEDESTAL_IRE;
    return 0;
}

static struct color color_from_rgb(const double rgb[3]) {
    double y = RED_WEIGHT * rgb[0] + GREEN_WEIGHT * rgb[1] + BLUE_WEIGHT * rgb[2];

    return (struct color){y, U_REDUCTION * (rgb[2] - y), V_REDUCTION * (rgb[0] - y)};
}

/* The chip's curve ends at the code 240, a little above white. */
static double apply_gamma(double y, double exponent) {
    const double white = 219.0 / 224;

    if (y <= 0)
        return y;
    return fraction_power(y * white, exponent) / white;
}

/* Hue is the phase of a subcarrier. Component video has none, and SECAM's carries no phase. */
static void apply_hue(const struct procamp_scope_setup *setup, struct color *color) {
    double angle = setup->values[PROCAMP_HUE] * M_PI / 180, u = color->u, v = color->v;

    if (is_component(setup) || starts_with(setup->standard, "secam"))
        return;
    color->u = u * cosine(angle) - v * sine(angle);
    color->v = u * sine(angle) + v * cosine(angle);
}

static void apply_color_scales(const struct procamp_scope_setup *setup, struct color *color) {
    if (procamp_chip_has(setup->chip, PROCAMP_CB_SCALE)) {
        color->u *= setup->values[PROCAMP_CB_SCALE];
        color->v *= setup->values[PROCAMP_CR_SCALE];
    } else {
        color->u *= setup->values[PROCAMP_SATURATION];
        color->v *= setup->values[PROCAMP_SATURATION];
    }
}

/* Cb and Cr each span as many millivolts as luma does. */
static void apply_color_offsets(const struct procamp_scope_setup *setup, struct color *color) {
    color->u += setup->values[PROCAMP_CB_OFFSET] / WHITE_MV * 2 * (1 - BLUE_WEIGHT) * U_REDUCTION;
    color->v += setup->values[PROCAMP_CR_OFFSET] / WHITE_MV * 2 * (1 - RED_WEIGHT) * V_REDUCTION;
}

/* An encoder scales Cb and Cr before it modulates them, and a decoder after it has demodulated them. */
static struct color apply_controls(const struct procamp_scope_setup *setup, struct color color) {
    if (is_encoder(setup)) {
        color.y = apply_gamma(color.y, setup->values[PROCAMP_GAMMA]);
        apply_color_scales(setup, &color);
        apply_hue(setup, &color);
    } else {
        apply_hue(setup, &color);
        apply_color_scales(setup, &color);
        apply_color_offsets(setup, &color);
    }
    color.y *= setup->values[PROCAMP_LUMA_SCALE];
    return color;
}

static double clamp_to_unit(double x) {
    return smaller(larger(x, 0), 1);
}

static void show_on_monitor(struct procamp_bar *bar, double black) {
    double span = WHITE_IRE - black, y = (bar->luma - black) / span;
    double red = y + bar->v / span / V_REDUCTION, blue = y + bar->u / span / U_REDUCTION;

    bar->red = clamp_to_unit(red);
    bar->green = clamp_to_unit((y - RED_WEIGHT * red - BLUE_WEIGHT * blue) / GREEN_WEIGHT);
    bar->blue = clamp_to_unit(blue);
    bar->clips = bar->luma > WHITE_IRE + CLIP_TOLERANCE_IRE || bar->luma < black - CLIP_TOLERANCE_IRE;
}

static struct procamp_bar compute_bar(const struct procamp_scope_setup *setup, const double rgb[3]) {
    struct color color = apply_controls(setup, color_from_rgb(rgb));
    double black = black_level(setup), span = WHITE_IRE - black;
    double gain = 1 + setup->values[PROCAMP_OUTPUT_GAIN] / 100;
    struct procamp_bar bar = {
        .luma = gain * (black + span * color.y + setup->values[PROCAMP_BRIGHTNESS]),
        .u = gain * span * color.u,
        .v = gain * span * color.v,
    };

    show_on_monitor(&bar, black);
    return bar;
}

struct procamp_scope_setup procamp_scope_neutral(const procamp_chip *chip, const char *standard,
                                                 const char *connector) {
    struct procamp_scope_setup setup = {chip, standard, connector};

    FOREACH_CONTROL(control)
        setup.values[control] = procamp_setting_row(control)->neutral;
    return setup;
}

void procamp_scope_compute(const struct procamp_scope_setup *setup, struct procamp_scope *ret_scope) {
    struct procamp_scope_setup neutral =
        procamp_scope_neutral(setup->chip, setup->standard, setup->connector);

    ret_scope->black = black_level(setup);
    for (size_t i = 0; i < PROCAMP_BAR_COUNT; i++) {
        ret_scope->bars[i] = compute_bar(setup, bar_rgb[i]);
        ret_scope->targets[i] = compute_bar(&neutral, bar_rgb[i]);
    }
}
