/* SPDX-License-Identifier: MIT */
/* The inputs of each decoder, named by the part's own AIN pins, with the registers that belong to each kind.
 */
#include "tables.h"

/* clang-format off */

const struct control_row inputs_adv7184 = {
    .choices = CHOICES({"cvbs-1", BITS({0x00, 0x0f, 0})},
                       {"cvbs-2", BITS({0x00, 0x0f, 1})},
                       {"cvbs-3", BITS({0x00, 0x0f, 2})}),
};

/* The code has no effect on the pins while 0xC4 bit 7 has them chosen by hand. */
#define SELECTS(mask, code) BITS({0x00, (mask), (code)}, {0xc4, 0x80, 0x00})

/* ADV7180: the bias of the input stage, and the bit that Y/C needs. */
static const struct bits adv7180_cvbs[] =    {{0x52, 0xff, 0x0d}, {0x58, 0x04, 0x00}, {0}};
static const struct bits adv7180_s_video[] = {{0x52, 0xff, 0x0b}, {0x58, 0x04, 0x04}, {0}};
static const struct bits adv7180_ypbpr[] =   {{0x52, 0xff, 0x0b}, {0x58, 0x04, 0x00}, {0}};

#define CVBS_7180(pins, code)    {"cvbs-" pins,    SELECTS(0x0f, code), adv7180_cvbs}
#define S_VIDEO_7180(pins, code) {"s-video-" pins, SELECTS(0x0f, code), adv7180_s_video}
#define YPBPR_7180(pins, code)   {"ypbpr-" pins,   SELECTS(0x0f, code), adv7180_ypbpr}

/* Also the 32-lead package. */
const struct control_row inputs_adv7180_40 = {
    .choices = CHOICES(
        CVBS_7180("1", 0x00), CVBS_7180("2", 0x03), CVBS_7180("3", 0x04),
        S_VIDEO_7180("1-2", 0x06),
        YPBPR_7180("1-2-3", 0x09)),
};

/* Also the 48-lead package. */
const struct control_row inputs_adv7180_64 = {
    .choices = CHOICES(
        CVBS_7180("1", 0x00), CVBS_7180("2", 0x01), CVBS_7180("3", 0x02), CVBS_7180("4", 0x03),
        CVBS_7180("5", 0x04), CVBS_7180("6", 0x05),
        S_VIDEO_7180("1-4", 0x06), S_VIDEO_7180("2-5", 0x07), S_VIDEO_7180("3-6", 0x08),
        YPBPR_7180("1-4-5", 0x09), YPBPR_7180("2-3-6", 0x0a)),
};

/* ADV7182 and ADV728x: the clamps are reset, and then the shaping filter, bias and clamp currents follow. */
static const struct bits clamp_reset[] = {{PAGE_80(0x9c), 0xff, 0x00}, {PAGE_80(0x9c), 0xff, 0xff}, {0}};

#define FRONT_END(r17, r52, r53, r54, r5a, r5f, r60, rb6, rc0) {                                  \
    {0x17, 0xff, r17}, {0x52, 0xff, r52}, {0x53, 0xff, r53}, {0x54, 0xff, r54}, {0x5a, 0xff, r5a}, \
    {0x5f, 0xff, r5f}, {0x60, 0xff, r60}, {PAGE_80(0xb6), 0xff, rb6}, {PAGE_80(0xc0), 0xff, rc0}, {0}}

/*                                                  0x17  0x52  0x53  0x54  0x5A  0x5F  0x60  0xB6  0xC0 */
static const struct bits adv7182_cvbs[] = FRONT_END(0x41, 0xcb, 0x4e, 0x80, 0xd0, 0xf0, 0x10, 0x9c, 0x00);
static const struct bits cvbs[] =         FRONT_END(0x41, 0xcd, 0x4e, 0x80, 0xd0, 0xf0, 0x10, 0x9c, 0x00);
static const struct bits differential[] = FRONT_END(0x41, 0xc0, 0x4e, 0x80, 0x90, 0xa8, 0xb0, 0x08, 0xa0);
static const struct bits s_video[] =      FRONT_END(0x01, 0x0b, 0xce, 0x80, 0xd0, 0xf0, 0x10, 0x9c, 0x00);
static const struct bits ypbpr[] =        FRONT_END(0x01, 0x0b, 0x4e, 0xc0, 0xd0, 0xf0, 0x10, 0x9c, 0x00);

#define CVBS_7182(pins, code)    {"cvbs-" pins,         SELECTS(0x1f, code), adv7182_cvbs}
#define CVBS(pins, code)         {"cvbs-" pins,         SELECTS(0x1f, code), cvbs}
#define S_VIDEO(pins, code)      {"s-video-" pins,      SELECTS(0x1f, code), s_video}
#define YPBPR(pins, code)        {"ypbpr-" pins,        SELECTS(0x1f, code), ypbpr}
#define DIFFERENTIAL(pins, code) {"differential-" pins, SELECTS(0x1f, code), differential}

const struct control_row inputs_adv7182 = {
    .choices = CHOICES(
        CVBS_7182("1", 0x00), CVBS_7182("2", 0x01), CVBS_7182("3", 0x02), CVBS_7182("4", 0x03),
        S_VIDEO("1-2", 0x08), S_VIDEO("3-4", 0x09),
        YPBPR("1-2-3", 0x0c),
        DIFFERENTIAL("1-2", 0x0e), DIFFERENTIAL("3-4", 0x0f)),
    .pulse = clamp_reset,
};

const struct control_row inputs_adv7280 = {
    .choices = CHOICES(
        CVBS("1", 0x00), CVBS("2", 0x01), CVBS("3", 0x02), CVBS("4", 0x03),
        S_VIDEO("1-2", 0x08), S_VIDEO("3-4", 0x09),
        YPBPR("1-2-3", 0x0c)),
    .pulse = clamp_reset,
};

const struct control_row inputs_adv7280_m = {
    .choices = CHOICES(
        CVBS("1", 0x00), CVBS("2", 0x01), CVBS("3", 0x02), CVBS("4", 0x03),
        CVBS("5", 0x04), CVBS("6", 0x05), CVBS("7", 0x06), CVBS("8", 0x07),
        S_VIDEO("1-2", 0x08), S_VIDEO("3-4", 0x09), S_VIDEO("5-6", 0x0a), S_VIDEO("7-8", 0x0b),
        YPBPR("1-2-3", 0x0c), YPBPR("4-5-6", 0x0d)),
    .pulse = clamp_reset,
};

/* Also the ADV7282. No code gives their YPbPr pins, so those are chosen by hand. */
const struct control_row inputs_adv7281 = {
    .choices = CHOICES(
        CVBS("1", 0x00), CVBS("2", 0x01), CVBS("3", 0x06), CVBS("4", 0x07),
        S_VIDEO("1-2", 0x08), S_VIDEO("3-4", 0x0b),
        DIFFERENTIAL("1-2", 0x0e), DIFFERENTIAL("3-4", 0x11),
        {"ypbpr-3-4-2", BITS({0x00, 0x1f, 0x0c}, {0xc3, 0xff, 0x87}, {0xc4, 0xff, 0x82}), ypbpr}),
    .pulse = clamp_reset,
};

/* Also the ADV7282-M and ADV7283. */
const struct control_row inputs_adv7281_m = {
    .choices = CHOICES(
        CVBS("1", 0x00), CVBS("2", 0x01), CVBS("3", 0x02), CVBS("4", 0x03),
        CVBS("5", 0x06), CVBS("6", 0x07),
        S_VIDEO("1-2", 0x08), S_VIDEO("3-4", 0x09), S_VIDEO("5-6", 0x0b),
        YPBPR("1-2-3", 0x0c),
        DIFFERENTIAL("1-2", 0x0e), DIFFERENTIAL("3-4", 0x0f), DIFFERENTIAL("5-6", 0x11)),
    .pulse = clamp_reset,
};

const struct control_row inputs_adv7281_ma = {
    .choices = CHOICES(
        CVBS("1", 0x00), CVBS("2", 0x01), CVBS("3", 0x02), CVBS("4", 0x03),
        CVBS("5", 0x04), CVBS("6", 0x05), CVBS("7", 0x06), CVBS("8", 0x07),
        S_VIDEO("1-2", 0x08), S_VIDEO("3-4", 0x09), S_VIDEO("5-6", 0x0a), S_VIDEO("7-8", 0x0b),
        YPBPR("1-2-3", 0x0c), YPBPR("4-5-6", 0x0d),
        DIFFERENTIAL("1-2", 0x0e), DIFFERENTIAL("3-4", 0x0f), DIFFERENTIAL("5-6", 0x10), DIFFERENTIAL("7-8", 0x11)),
    .pulse = clamp_reset,
};
