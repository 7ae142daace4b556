/* SPDX-License-Identifier: MIT */
#include "sim-map.h"

#include <string.h>

#include "macros.h"

/* Known for the ADV739x, and assumed for the ADV734x and the ADV8005. */
static const SimRegister sd_encoder[] = {
    {0x00, 0x12}, {0x02, 0x20}, {0x80, 0x10}, {0x82, 0x0b}, {0x83, 0x04}, {0x86, 0x02},
    {0x8a, 0x08}, {0x8c, 0x1f}, {0x8d, 0x7c}, {0x8e, 0xf0}, {0x8f, 0x21}, {0},
};

static const SimRegister adv739x[] = {
    {0x03, 0x03}, {0x04, 0xf0}, {0x05, 0x4e}, {0x06, 0x0e}, {0x07, 0x24}, {0x08, 0x92}, {0x09, 0x7c},
    {0x33, 0x68}, {0x34, 0x48}, {0x36, 0xa0}, {0x37, 0x80}, {0x38, 0x80}, {0},
};

static const SimRegister adv7320[] = {
    {0x42, 0x08}, {0x4a, 0x08}, {0x4c, 0x1e}, {0x4d, 0x7c}, {0x4e, 0xf0}, {0x4f, 0x21}, {0},
};

static const SimRegister decoder[] = {
    {0x07, 0x7f}, {0x08, 0x80}, {0x0c, 0x36}, {0x0d, 0x7c}, {0xe1, 0x80}, {0xe2, 0x80},
    {0xe3, 0x80}, {0xe4, 0x80}, {0x2c, 0xae}, {0x2d, 0xf4}, {0x2f, 0xf0}, {0},
};

/* Its filters are assumed to start as the ADV7180's. */
static const SimRegister adv7184[] = {{0x19, 0xf1}, {0x31, 0x12}, {0x4d, 0xef},
                                      {0x4e, 0x08}, {0x50, 0x08}, {0}};

/* The deinterlacer and the MIPI transmitter. */
static const SimRegister further_maps[] = {
    {0xc05b, 0x80}, {0xc0a3, 0x70}, {0xe000, 0x80}, {0xe001, 0x18}, {0xe002, 0x18}, {0xe003, 0x30},
    {0xe004, 0x20}, {0xe005, 0x28}, {0xe006, 0x40}, {0xe007, 0x58}, {0xe008, 0x30}, {0},
};

static const SimRegister adv7180_and_later[] = {
    {0x01, 0xc8}, {0x17, 0x01}, {0x18, 0x93}, {0x19, 0xf1},   {0x27, 0x58}, {0x2b, 0xe1}, {0x32, 0x41},
    {0x33, 0x84}, {0x35, 0x02}, {0x38, 0x80}, {0x39, 0xc0},   {0x41, 0x01}, {0x4d, 0xef}, {0x4e, 0x08},
    {0x50, 0x08}, {0x51, 0x24}, {0xb2, 0x1c}, {0xdc, 0xac},   {0xdd, 0x4c}, {0xe5, 0x25}, {0xe6, 0x04},
    {0xe7, 0x63}, {0xe8, 0x65}, {0xe9, 0x14}, {0xea, 0x63},   {0xeb, 0x55}, {0xec, 0x55}, {0xf4, 0x15},
    {0xf9, 0x03}, {0xfb, 0x40}, {0xfc, 0x04}, {0x2040, 0x10}, {0},
};

static const SimRegister adv7180[] = {
    {0x03, 0x0c}, {0x04, 0x45}, {0x14, 0x12}, {0x1d, 0x40}, {0x31, 0x12},
    {0x37, 0x01}, {0x3a, 0x10}, {0x3d, 0xb2}, {0x52, 0x0b}, {0},
};

/* Assumed for the ADV7182. */
static const SimRegister adv728x[] = {
    {0x00, 0x0e},   {0x02, 0x04},
    {0x03, 0x4c},   {0x04, 0x35},
    {0x0f, 0x20},   {0x14, 0x10},
    {0x1d, 0xc0},   {0x31, 0x02},
    {0x37, 0x09},   {0x3d, 0x22},
    {0x60, 0x10},   {0x6b, 0x12},
    {0x4083, 0x0d}, {0x4084, 0x88},
    {0x4085, 0xf8}, {0x40da, 0xff},
    {0x40dc, 0xff}, {0x40dd, 0xcc},
    {0x40de, 0xcc}, {0x40e1, 0x11},
    {0x40e2, 0x88}, {0x40e3, 0x1b},
    {0x40e4, 0xd7}, {0x40e5, 0x23},
    {0x40e6, 0x10}, {0},
};

/* Page 0x80 is undocumented: its registers are those that published drivers write. */
#define INTERRUPT_REGISTERS 0x2040, 0x2043, 0x2044, 0x2047, 0x2048, 0x204b, 0x204c, 0x204f, 0x2050
static const uint16_t adv7184_sub_registers[] = {
    0x8052, 0x8054, 0x807f, 0x8081, 0x8090, 0x8091, 0x8092, 0x8093, 0x8094, 0x80b1,
    0x80b6, 0x80c0, 0x80cf, 0x80d0, 0x80d1, 0x80d6, 0x80d7, 0x80e5, 0,
};
static const uint16_t adv7180_sub_registers[] = {INTERRUPT_REGISTERS, 0x40e0, 0x8055, 0x80d9, 0};
static const uint16_t adv728x_sub_registers[] = {
    INTERRUPT_REGISTERS,
    0x4080,
    0x4083,
    0x4084,
    0x4085,
    0x40e0,
    0x40e1,
    0x40e2,
    0x40e3,
    0x40e4,
    0x40e5,
    0x40e6,
    0x809c,
    0x80b6,
    0x80c0,
    0x80d9,
    0,
};

#define ADV739X_PICTURE                                                                      \
    .standard = 0x80, .autodetect = 0x87, .modes = 0x88, .subcarrier = 0x8c, .scales = 0x9c, \
    .brightness = 0xa1, .gamma = 0xa6, .luma = 0xba, .gaps = {0x81, 0x85},                   \
    .enables = {{0x87, 0, 0x9c, 4}, {0x87, 2, 0xa0, 1}, {0x87, 3, 0xa1, 1}, {0x87, 4, 0xa2, 1}}
#define DECODER .is_decoder = true, .software_reset = {0x0f, 0x80}
#define ADV7180                                                                                             \
    DECODER, .reset_values = {decoder, adv7180_and_later, adv7180}, .sub_registers = adv7180_sub_registers, \
             .common_registers = 0x40
#define ADV728X                                                                   \
    DECODER, .reset_values = {decoder, adv7180_and_later, adv728x, further_maps}, \
             .sub_registers = adv728x_sub_registers, .video_selection = 0x02

static const SimMap maps[] = {
    {
        .chips = "adv7390 adv7391 adv7392 adv7393 ",
        .reset_values = {sd_encoder, adv739x},
        .software_reset = {0x17, 0x02},
        .can_sleep = true,
        .counter = 0xbb,
        ADV739X_PICTURE,
    },
    {
        .chips = "adv7340 adv7341 adv7342 adv7343 adv7344 ",
        .reset_values = {sd_encoder},
        .software_reset = {0x17, 0x02},
        .can_sleep = true,
        .counter = 0xbb,
        ADV739X_PICTURE,
    },
    {
        .chips = "adv8005 ",
        .high_byte = 0xe4,
        .reset_values = {sd_encoder},
        ADV739X_PICTURE,
    },
    {
        .chips = "adv7320 adv7321 ",
        .reset_values = {adv7320},
        .standard = 0x40,
        .modes = 0x48,
        .subcarrier = 0x4c,
        .scales = 0x5c,
        .brightness = 0x61,
        .gamma = 0x66,
        .luma = 0x7a,
        .counter = 0x7b,
        .gaps = {0x41, 0x45},
        .enables = {{0x47, 0, 0x5c, 4},
                    {0x47, 1, 0x5c, 4},
                    {0x47, 2, 0x60, 1},
                    {0x47, 3, 0x61, 1},
                    {0x47, 4, 0x62, 1}},
    },
    {
        .chips = "adv7184 adv7188 ",
        .reset_values = {decoder, adv7184},
        .sub_registers = adv7184_sub_registers,
        .common_registers = 0x40,
        DECODER,
    },
    {.chips = "adv7180 adv7180-40 adv7180-64 ", .ident = 0x1c, ADV7180},
    {.chips = "adv7180-32 adv7180-48 ", .ident = 0x1e, ADV7180},
    {.chips = "adv7182 adv7182a ", .ident = 0x41, ADV728X},
    {
        .chips = "adv7280 adv7280-m adv7281 adv7281-m adv7281-ma adv7282 adv7282-m adv7283 ",
        .ident = 0x42,
        ADV728X,
    },
    {
        .chips = "adv7280a adv7280a-m adv7281a adv7281a-m adv7281a-ma adv7282a adv7282a-m adv7283a ",
        .ident = 0x43,
        ADV728X,
    },
};

const SimMap *sim_map_find(const char *chip) {
    size_t length = strlen(chip);

    for (size_t i = 0; i < ELEMENTSOF(maps); i++)
        for (const char *name = maps[i].chips; *name; name = strchr(name, ' ') + 1)
            if (strncmp(name, chip, length) == 0 && name[length] == ' ')
                return &maps[i];
    return NULL;
}

/* A name is a part number, then perhaps an "a", then perhaps a dash and a model. */
bool sim_name_covers(const char *name, const char *exact_name) {
    size_t length = strcspn(name, "-");

    if (strncmp(name, exact_name, length) != 0)
        return false;
    return !name[length] || strcmp(name + length, strchrnul(exact_name, '-')) == 0;
}
