/* SPDX-License-Identifier: MIT */
/* What a control is on every chip. */
#include "tables.h"

static const struct {
    const char *name;
    const char *unit;
    double neutral;
    bool is_picture;
} controls[PROCAMP_CONTROL_COUNT] = {
    [PROCAMP_HUE] = {"Hue", "degrees", 0, true},
    [PROCAMP_BRIGHTNESS] = {"Brightness", "IRE", 0, true},
    [PROCAMP_LUMA_SCALE] = {"LumaScale", "factor", 1, true},
    [PROCAMP_SATURATION] = {"Saturation", "factor", 1, true},
    [PROCAMP_CB_SCALE] = {"CbScale", "factor", 1, true},
    [PROCAMP_CR_SCALE] = {"CrScale", "factor", 1, true},
    [PROCAMP_SHARPNESS] = {"Sharpness", "dB", 0, true},
    [PROCAMP_GAMMA] = {"Gamma", "exponent", 1, true},
    [PROCAMP_NOISE_REDUCTION] = {"NoiseReduction", "", 0, true},
    [PROCAMP_CB_OFFSET] = {"CbOffset", "mV", 0, true},
    [PROCAMP_CR_OFFSET] = {"CrOffset", "mV", 0, true},
    [PROCAMP_COLOR_BARS] = {"ColorBars", "", 0, false},
    [PROCAMP_FREE_RUN_MODE] = {"FreeRunMode", "", 1, false},
    [PROCAMP_FREE_RUN_Y] = {"FreeRunY", "", 0x34, false},
    [PROCAMP_FREE_RUN_CB] = {"FreeRunCb", "", 0xc0, false},
    [PROCAMP_FREE_RUN_CR] = {"FreeRunCr", "", 0x70, false},
};

static bool exists(procamp_control control) {
    return (unsigned)control < PROCAMP_CONTROL_COUNT;
}

const char *procamp_control_name(procamp_control control) {
    return exists(control) ? controls[control].name : NULL;
}

const char *procamp_control_unit(procamp_control control) {
    return exists(control) ? controls[control].unit : NULL;
}

bool procamp_control_is_picture(procamp_control control) {
    return exists(control) && controls[control].is_picture;
}

double control_neutral(procamp_control control) {
    return controls[control].neutral;
}
