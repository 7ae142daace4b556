/* SPDX-License-Identifier: MIT */
#include "sim-map.h"

#include <string.h>

#include "macros.h"

#define ADV739X_RESET_VALUES                                                                              \
    {                                                                                                     \
        {0x00, 0x12}, {0x02, 0x20}, {0x80, 0x10}, {0x82, 0x0b}, {0x83, 0x04}, {0x86, 0x02}, {0x8a, 0x08}, \
            {0x8c, 0x1f}, {0x8d, 0x7c}, {0x8e, 0xf0}, {0x8f, 0x21},                                       \
    }
#define ADV739X_PICTURE                                                                                     \
    .standard = 0x80, .autodetect = 0x87, .modes = 0x88, .scales = 0x9c, .brightness = 0xa1, .gamma = 0xa6, \
    .luma = 0xba, .gaps = {0x81, 0x85},                                                                     \
    .enables = {{0x87, 0, 0x9c, 4}, {0x87, 2, 0xa0, 1}, {0x87, 3, 0xa1, 1}, {0x87, 4, 0xa2, 1}}
#define DECODER(...)                                                                       \
    .reset_values = {{0x07, 0x7f}, {0x08, 0x80}, {0x0c, 0x36}, {0x0d, 0x7c}, {0xe1, 0x80}, \
                     {0xe2, 0x80}, {0xe3, 0x80}, {0xe4, 0x80}, __VA_ARGS__},               \
    .software_reset = {0x0f, 0x80}, .page = 0x0e, .status = 0x10

static const SimMap maps[] = {
    {
        .chips = "adv7390 adv7391 adv7392 adv7393 adv7340 adv7341 adv7342 adv7343 adv7344 ",
        .reset_values = ADV739X_RESET_VALUES,
        .software_reset = {0x17, 0x02},
        .counter = 0xbb,
        ADV739X_PICTURE,
    },
    {
        .chips = "adv8005 ",
        .high_byte = 0xe4,
        .reset_values = ADV739X_RESET_VALUES,
        ADV739X_PICTURE,
    },
    {
        .chips = "adv7320 adv7321 ",
        .reset_values = {{0x42, 0x08}, {0x4a, 0x08}, {0x4c, 0x1e}, {0x4d, 0x7c}, {0x4e, 0xf0}, {0x4f, 0x21}},
        .standard = 0x40,
        .modes = 0x48,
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
    {.chips = "adv7184 adv7188 ", DECODER()},
    {.chips = "adv7180 ", DECODER({0x11, 0x1c})},
    {.chips = "adv7182 adv7280 adv7281 adv7282 ", DECODER({0x0f, 0x20}, {0x11, 0x41})},
};

const SimMap *sim_map_find(const char *chip) {
    size_t length = strlen(chip);

    for (size_t i = 0; i < ELEMENTSOF(maps); i++)
        for (const char *name = maps[i].chips; *name; name = strchr(name, ' ') + 1)
            if (strncmp(name, chip, length) == 0 && name[length] == ' ')
                return &maps[i];
    return NULL;
}
