/* SPDX-License-Identifier: MIT */
/*
 * libprocamp with your own I2C code. Here an array stands in for the chip.
 *
 *   cc plan-writes.c $(pkg-config --cflags --libs libprocamp)
 */
#include <procamp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static uint8_t registers[256] = {[0x80] = 0x10, [0x82] = 0xcb};

static uint8_t my_i2c_read(uint16_t reg) {
    return registers[reg];
}

static void my_i2c_write(uint16_t reg, uint8_t value) {
    registers[reg] = value;
    printf("0x%02x = 0x%02x\n", reg, value);
}

int main(void) {
    const procamp_chip *chip = procamp_chip_find("adv7393");
    procamp_image *image;
    uint16_t reg;
    uint8_t value;
    unsigned wait_us;
    size_t count;
    double hue;

    if (procamp_image_new(chip, &image) < 0)
        return EXIT_FAILURE;

    for (size_t block = 0; procamp_chip_block(chip, block, &reg, &count) == 0; block++)
        for (; count > 0; count--, reg++) {
            value = my_i2c_read(reg);
            procamp_image_store(image, reg, &value, 1);
        }

    if (procamp_image_set(image, PROCAMP_HUE, 4) < 0 || procamp_image_set(image, PROCAMP_LUMA_SCALE, 1.3) < 0)
        fputs("out of range\n", stderr);

    procamp_image_plan(image);
    for (size_t i = 0; procamp_image_write(image, i, &reg, NULL, &value, &wait_us) == 0; i++) {
        usleep(wait_us);
        my_i2c_write(reg, value);
        procamp_image_store(image, reg, &value, 1);
    }

    if (procamp_image_get(image, PROCAMP_HUE, &hue) == 0)
        printf("Hue is %.3f degrees in %s\n", hue, procamp_image_standard(image));
    procamp_image_free(image);
    return EXIT_SUCCESS;
}
