/* SPDX-License-Identifier: MIT */
/*
 * The one table of settings. A setting's D-Bus property, change signal, configuration key, saved form and
 * place in the clients all follow from its row. Its registers are a row in encoders.c or decoders.c.
 */
#include <string.h>

#include "tables.h"

#define NUMBER PROCAMP_TYPE_NUMBER
#define SWITCH PROCAMP_TYPE_SWITCH
#define CHOICE PROCAMP_TYPE_CHOICE
#define COLOR PROCAMP_TYPE_COLOR

#define NOT_SAVED PROCAMP_NOT_SAVED
#define SAVED PROCAMP_SAVED
#define PRESETS PROCAMP_SAVED_AND_IN_PRESETS

#define EITHER PROCAMP_ENCODER_OR_DECODER
#define ALIASES(...) .aliases = ((const char *const[]){__VA_ARGS__, NULL})

/* clang-format off */
static const struct procamp_setting settings[PROCAMP_SETTING_COUNT] = {
    /*                               name                 label                 interface    type    keeping */
    [PROCAMP_HUE]                 = {"Hue",               "Hue",                "Picture",   NUMBER, PRESETS,
                                     .unit = "degrees", ALIASES("tint")},
    [PROCAMP_BRIGHTNESS]          = {"Brightness",        "Brightness",         "Picture",   NUMBER, PRESETS,
                                     .unit = "IRE"},
    [PROCAMP_LUMA_SCALE]          = {"LumaScale",         "Contrast",           "Picture",   NUMBER, PRESETS,
                                     .unit = "factor", .neutral = 1, ALIASES("contrast", "y-scale")},
    [PROCAMP_SATURATION]          = {"Saturation",        "Saturation",         "Picture",   NUMBER, PRESETS,
                                     .unit = "factor", .neutral = 1, ALIASES("colour", "color")},
    [PROCAMP_CB_SCALE]            = {"CbScale",           "Cb scale",           "Picture",   NUMBER, PRESETS,
                                     .unit = "factor", .neutral = 1},
    [PROCAMP_CR_SCALE]            = {"CrScale",           "Cr scale",           "Picture",   NUMBER, PRESETS,
                                     .unit = "factor", .neutral = 1},
    [PROCAMP_SHARPNESS]           = {"Sharpness",         "Sharpness",          "Picture",   NUMBER, PRESETS,
                                     .unit = "dB"},
    [PROCAMP_GAMMA]               = {"Gamma",             "Gamma",              "Picture",   NUMBER, PRESETS,
                                     .unit = "exponent", .neutral = 1},
    [PROCAMP_NOISE_REDUCTION]     = {"NoiseReduction",    "Noise reduction",    "Picture",   NUMBER, PRESETS,
                                     ALIASES("dnr")},
    [PROCAMP_CB_OFFSET]           = {"CbOffset",          "Cb offset",          "Picture",   NUMBER, PRESETS,
                                     .unit = "mV"},
    [PROCAMP_CR_OFFSET]           = {"CrOffset",          "Cr offset",          "Picture",   NUMBER, PRESETS,
                                     .unit = "mV"},
    [PROCAMP_OUTPUT_GAIN]         = {"OutputGain",        "Output gain",        "Picture",   NUMBER, PRESETS,
                                     .unit = "percent"},
    [PROCAMP_PEAKING]             = {"Peaking",           "Peaking",            "Picture",   NUMBER, PRESETS},
    [PROCAMP_CHROMA_SHARPENING]   = {"ChromaSharpening",  "Chroma sharpening",  "Picture",   NUMBER, PRESETS,
                                     ALIASES("cti")},
    [PROCAMP_ADAPTIVE_CONTRAST]   = {"AdaptiveContrast",  "Adaptive contrast",  "Picture",   NUMBER, PRESETS,
                                     ALIASES("ace")},

    [PROCAMP_OUTPUT_STANDARD]     = {"OutputStandard",    "Output standard",    "Encoder",   CHOICE, SAVED},
    [PROCAMP_OUTPUT]              = {"Output",            "Output",             "Encoder",   CHOICE, SAVED},
    [PROCAMP_PROGRESSIVE]         = {"Progressive",       "Progressive",        "Encoder",   SWITCH, SAVED},
    [PROCAMP_ASPECT]              = {"Aspect",            "Aspect signal",      "Encoder",   CHOICE, SAVED,
                                     ALIASES("wss")},
    [PROCAMP_COLOR_BARS]          = {"ColorBars",         "Colour bars",        "Encoder",   SWITCH, NOT_SAVED,
                                     ALIASES("colour-bars")},

    [PROCAMP_INPUT]               = {"Input",             "Input",              "Decoder",   CHOICE, SAVED},
    [PROCAMP_INPUT_STANDARD]      = {"InputStandard",     "Input standard",     "Decoder",   CHOICE, SAVED},
    [PROCAMP_TIMING]              = {"Timing",            "Timing",             "Decoder",   CHOICE, SAVED},
    [PROCAMP_DEINTERLACE]         = {"Deinterlace",       "Deinterlace",        "Decoder",   SWITCH, SAVED,
                                     ALIASES("i2p")},
    [PROCAMP_LUMA_AGC]            = {"LumaAgc",           "Luma AGC",           "Decoder",   CHOICE, SAVED},
    [PROCAMP_CHROMA_AGC]          = {"ChromaAgc",         "Chroma AGC",         "Decoder",   CHOICE, SAVED},
    [PROCAMP_LUMA_GAIN]           = {"LumaGain",          "Luma gain",          "Decoder",   NUMBER, SAVED,
                                     .unit = "factor", .neutral = 1},
    [PROCAMP_CHROMA_GAIN]         = {"ChromaGain",        "Chroma gain",        "Decoder",   NUMBER, SAVED,
                                     .unit = "factor", .neutral = 1},
    [PROCAMP_COMB_FILTER]         = {"CombFilter",        "Comb filter",        "Decoder",   SWITCH, SAVED,
                                     .neutral = 1},
    [PROCAMP_FREE_RUN_PATTERN]    = {"FreeRunPattern",    "Free-run pattern",   "Decoder",   CHOICE, SAVED},
    [PROCAMP_FREE_RUN_MODE]       = {"FreeRunMode",       "Free run",           "Decoder",   CHOICE, SAVED},
    [PROCAMP_FREE_RUN_COLOR]      = {"FreeRunColor",      "Free-run colour",    "Decoder",   COLOR,  SAVED,
                                     .first_part = PROCAMP_FREE_RUN_Y, ALIASES("free-run-colour")},
    [PROCAMP_FREE_RUN_Y]          = {"FreeRunY",  .neutral = 0x34},
    [PROCAMP_FREE_RUN_CB]         = {"FreeRunCb", .neutral = 0xc0},
    [PROCAMP_FREE_RUN_CR]         = {"FreeRunCr", .neutral = 0x70},

    [PROCAMP_SLEEP]               = {"Sleep",             "Sleep",              EITHER,      SWITCH, NOT_SAVED},

    [PROCAMP_AUTO_LEVEL]          = {"AutoLevel",         "Automatic level",    "AutoLevel", SWITCH, SAVED,
                                     .property = "Enabled"},
    [PROCAMP_AUTO_LEVEL_TARGET]   = {"AutoLevelTarget",   "Level target",       "AutoLevel", NUMBER, SAVED,
                                     .property = "Target", .neutral = 100, .maximum = 255, .is_byte = true},
    [PROCAMP_AUTO_LEVEL_STRENGTH] = {"AutoLevelStrength", "Level strength",     "AutoLevel", NUMBER, SAVED,
                                     .property = "Strength", .neutral = 0.75, .maximum = 1},
};
/* clang-format on */

const struct procamp_setting *procamp_setting_row(unsigned setting) {
    return &settings[setting];
}

static bool is_control(procamp_control control) {
    return (unsigned)control < PROCAMP_CONTROL_COUNT;
}

const char *procamp_control_name(procamp_control control) {
    return is_control(control) ? settings[control].name : NULL;
}

const char *procamp_control_unit(procamp_control control) {
    if (!is_control(control))
        return NULL;
    return settings[control].unit ?: "";
}

bool procamp_control_is_picture(procamp_control control) {
    return is_control(control) && settings[control].interface &&
           strcmp(settings[control].interface, "Picture") == 0;
}
