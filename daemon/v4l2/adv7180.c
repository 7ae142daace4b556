/* SPDX-License-Identifier: MIT */
#include "adv7180.h"

#include <linux/videodev2.h>
#include <string.h>

#include "macros.h"
#include "subdev.h"

/* Numbers. V4L2 has the register's code, so both sides round alike. */

static bool code_of(const procamp_image *image, const Values *targets, Setting setting, unsigned *ret_code) {
    return values_have(targets, setting) &&
           procamp_image_encode(image, setting, targets->of[setting].number, ret_code) >= 0;
}

static void add_code(const procamp_image *image, Setting setting, uint8_t code, Values *changes) {
    double number;

    if (procamp_image_decode(image, setting, code, &number) >= 0)
        changes->of[setting] = value_of_number(number);
}

static bool encode_number(const KernelControl *control, const procamp_image *image, const Values *targets,
                          int64_t present, int64_t *ret_value) {
    unsigned code;

    if (!code_of(image, targets, control->setting, &code))
        return false;
    *ret_value = code;
    if (control->id != V4L2_CID_CONTRAST && code >= 128)
        *ret_value -= 256;
    if (control->id == V4L2_CID_HUE)
        *ret_value = -*ret_value;
    return true;
}

static void decode_number(const KernelControl *control, const procamp_image *image, int64_t value,
                          Values *changes) {
    if (control->id == V4L2_CID_HUE)
        value = -value;
    add_code(image, control->setting, (uint8_t)value, changes);
}

/* V4L2 has one value for both colour scales. */
static bool encode_saturation(const KernelControl *control, const procamp_image *image, const Values *targets,
                              int64_t present, int64_t *ret_value) {
    unsigned cb, cr;

    if (!code_of(image, targets, PROCAMP_CB_SCALE, &cb) || !code_of(image, targets, PROCAMP_CR_SCALE, &cr))
        return false;
    *ret_value = (cb + cr + 1) / 2;
    return true;
}

static void decode_saturation(const KernelControl *control, const procamp_image *image, int64_t value,
                              Values *changes) {
    add_code(image, PROCAMP_CB_SCALE, (uint8_t)value, changes);
    add_code(image, PROCAMP_CR_SCALE, (uint8_t)value, changes);
}

/* The test pattern is a free-run pattern that is forced on. */

static const char *const patterns[] = {"color", "bars", "ramp", "box"};
#define PATTERN_OFF ((int64_t)ELEMENTSOF(patterns))

static bool encode_pattern(const KernelControl *control, const procamp_image *image, const Values *targets,
                           int64_t present, int64_t *ret_value) {
    Value mode = targets->of[PROCAMP_FREE_RUN_MODE], pattern = targets->of[PROCAMP_FREE_RUN_PATTERN];

    if (!value_is_set(mode) && present == PATTERN_OFF)
        return false;
    if (value_is_set(mode) && !value_is_choice(mode, "force")) {
        *ret_value = PATTERN_OFF;
        return true;
    }

    if (!value_is_set(pattern))
        pattern = setting_read(image, PROCAMP_FREE_RUN_PATTERN);
    for (int64_t i = 0; i < PATTERN_OFF; i++)
        if (value_is_choice(pattern, patterns[i])) {
            *ret_value = i;
            return true;
        }
    return false;
}

static void decode_pattern(const KernelControl *control, const procamp_image *image, int64_t value,
                           Values *changes) {
    bool is_on = value >= 0 && value < PATTERN_OFF;

    changes->of[PROCAMP_FREE_RUN_MODE] = value_of_choice(is_on ? "force" : "auto");
    changes->of[PROCAMP_FREE_RUN_PATTERN] = value_of_choice(patterns[is_on ? value : 0]);
}

/* The standard */

/* The driver takes a set of standards, and picks from it in this order. */
static const KernelStandard standards[] = {
    {"pal-60", "pal-60", V4L2_STD_PAL_60},
    {"ntsc-4.43", "0x4000", V4L2_STD_NTSC_443},
    {"custom", "pal-N", V4L2_STD_PAL_N},
    {"pal-m", "pal-M", V4L2_STD_PAL_M},
    {"pal-n", "pal-Nc", V4L2_STD_PAL_Nc},
    {"pal", "pal", V4L2_STD_PAL, .is_family = true},
    {"ntsc-j", "ntsc-J", V4L2_STD_NTSC_M_JP},
    {"ntsc", "ntsc", V4L2_STD_NTSC, .is_family = true},
    {"secam", "secam", V4L2_STD_SECAM, .is_family = true},
};

const KernelStandard *adv7180_standard(const char *name) {
    for (size_t i = 0; i < ELEMENTSOF(standards); i++)
        if (strcmp(name, standards[i].name) == 0)
            return &standards[i];
    return NULL;
}

unsigned adv7180_lines(uint64_t id) {
    return id & V4L2_STD_525_60 ? 525 : 625;
}

static bool encode_standard(const KernelControl *control, const procamp_image *image, const Values *targets,
                            int64_t present, int64_t *ret_value) {
    Value standard = targets->of[control->setting];
    const KernelStandard *fixed;

    if (!value_is_set(standard) || value_is_choice(standard, "custom"))
        return false;
    fixed = adv7180_standard(standard.choice);
    if (fixed) {
        *ret_value = (int64_t)fixed->id;
        return true;
    }

    /*
     * V4L2 cannot select autodetection. All the standards of one frame size stand for it: capture keeps its
     * size, and whichever standard an application then sets shows as a change.
     */
    *ret_value = adv7180_lines((uint64_t)present) == 525 ? V4L2_STD_525_60 : V4L2_STD_625_50;
    return true;
}

static void decode_standard(const KernelControl *control, const procamp_image *image, int64_t value,
                            Values *changes) {
    v4l2_std_id id = (v4l2_std_id)value;

    for (size_t i = 0; i < ELEMENTSOF(standards); i++)
        if (id == standards[i].id || (standards[i].is_family && (id & standards[i].id))) {
            changes->of[control->setting] = value_of_choice(standards[i].name);
            return;
        }
}

/* clang-format off */
const KernelControl adv7180_controls[KERNEL_CONTROL_COUNT] = {
    {V4L2_CID_BRIGHTNESS,   PROCAMP_BRIGHTNESS,       {0x0a},       1, 0,    encode_number,     decode_number},
    {V4L2_CID_CONTRAST,     PROCAMP_LUMA_SCALE,       {0x08},       1, 0,    encode_number,     decode_number},
    {V4L2_CID_HUE,          PROCAMP_HUE,              {0x0b},       1, 0,    encode_number,     decode_number},
    {V4L2_CID_SATURATION,   PROCAMP_CB_SCALE,         {0xe3, 0xe4}, 2, 0,    encode_saturation, decode_saturation},
    {V4L2_CID_TEST_PATTERN, PROCAMP_FREE_RUN_PATTERN, {0x14, 0x0c}, 2, 0xff, encode_pattern,    decode_pattern},
    {SUBDEV_STANDARD,       PROCAMP_INPUT_STANDARD,   {0x00, 0x02}, 2, 0x0f, encode_standard,   decode_standard},
};
/* clang-format on */
