/* SPDX-License-Identifier: MIT */
#include "images.h"

#include "unit.h"

void image_poke(procamp_image *image, const char *registers) {
    for (char *end; *registers; registers = end) {
        uint16_t reg = (uint16_t)strtoul(registers, &end, 16);
        uint8_t value = (uint8_t)strtoul(end + 1, &end, 16);

        procamp_image_store(image, reg, &value, 1);
    }
}

procamp_image *image_of(const char *chip, const char *registers) {
    static const uint8_t zeros[256];
    static procamp_image *image;

    procamp_image_free(image);
    ck_assert_int_eq(procamp_image_new(procamp_chip_find(chip), &image), 0);
    if (!registers)
        return image;

    procamp_image_store(image, strcmp(chip, "adv8005") == 0 ? 0xe400 : 0, zeros, sizeof(zeros));
    if (strcmp(chip, "adv8005") == 0)
        image_poke(image, "e480=10 e482=0b");
    else if (strncmp(chip, "adv732", 6) == 0)
        image_poke(image, "42=08");
    else if (strncmp(chip, "adv73", 5) == 0)
        image_poke(image, "80=10 82=0b");
    else
        image_poke(image, "08=80 0c=36 0d=7c e1=80 e2=80 e3=80 e4=80");
    image_poke(image, registers);
    return image;
}

const char *carry_out(procamp_image *image) {
    static char text[512];
    char *end = text;
    uint16_t reg;
    uint8_t mask, value;
    unsigned wait_us;

    procamp_image_plan(image);
    for (size_t i = 0; procamp_image_write(image, i, &reg, &mask, &value, &wait_us) == 0; i++) {
        end += sprintf(end, "%s%s%02x", i > 0 ? " " : "", wait_us >= 20000 ? "wait " : "", reg);
        if (mask != 0xff)
            end += sprintf(end, "/%02x", mask);
        end += sprintf(end, "=%02x", value);
        procamp_image_store(image, reg, &value, 1);
    }
    *end = '\0';
    return text;
}

double value_of(const procamp_image *image, procamp_control control) {
    double value = 0;

    require(procamp_image_get(image, control, &value) == 0, "cannot read %s", procamp_control_name(control));
    return value;
}
