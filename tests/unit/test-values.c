/* SPDX-License-Identifier: MIT */
/* Units and codes, through the public header alone. Expected codes are the datasheets'. */
#include <errno.h>
#include <math.h>

#include "images.h"
#include "unit.h"

#define PAL "80=11 82=c3"

static const struct {
    const char *chip;
    const char *registers;
    double value;
    procamp_control control;
    unsigned code;
} examples[] = {
    {"adv7393", "", 4, PROCAMP_HUE, 0x97},
    {"adv7393", "", -4, PROCAMP_HUE, 0x69},
    {"adv7393", "", 0, PROCAMP_HUE, 0x80},
    {"adv7393", "", 22.5, PROCAMP_HUE, 0xff},
    {"adv7393", "", -22.5, PROCAMP_HUE, 0x00},
    {"adv7393", PAL, -22.5, PROCAMP_HUE, 0x01},
    {"adv7393", "87=20", -22.5, PROCAMP_HUE, 0x01},
    {"adv7320", "", 4, PROCAMP_HUE, 0x97},
    {"adv8005", "e480=11", -22.5, PROCAMP_HUE, 0x01},
    {"adv7344", "", 20, PROCAMP_BRIGHTNESS, 0x28},
    {"adv7344", "", -7, PROCAMP_BRIGHTNESS, 0x72},
    {"adv7344", PAL, 15, PROCAMP_BRIGHTNESS, 0x1e},
    {"adv7344", PAL, 7.5, PROCAMP_BRIGHTNESS, 0x0f},
    {"adv7344", PAL, 0, PROCAMP_BRIGHTNESS, 0x00},
    {"adv7344", PAL, -7.5, PROCAMP_BRIGHTNESS, 0x71},
    {"adv7393", "", 1.3, PROCAMP_LUMA_SCALE, 666},
    {"adv7393", "", 1.5, PROCAMP_LUMA_SCALE, 768},
    {"adv7393", "", 2, PROCAMP_CB_SCALE, 1023},
    {"adv7393", "", -4, PROCAMP_SHARPNESS, 0},
    {"adv7393", "", 0, PROCAMP_SHARPNESS, 6},
    {"adv7393", "", 4, PROCAMP_SHARPNESS, 12},
    {"adv7393", "", 1, PROCAMP_NOISE_REDUCTION, 8},
    {"adv7184", "", 90, PROCAMP_HUE, 0x7f},
    {"adv7184", "", -90, PROCAMP_HUE, 0x80},
    {"adv7184", "", 28.56, PROCAMP_BRIGHTNESS, 0x7f},
    {"adv7184", "", -28.56, PROCAMP_BRIGHTNESS, 0x80},
    {"adv7184", "", 0, PROCAMP_LUMA_SCALE, 0x00},
    {"adv7184", "", 1, PROCAMP_LUMA_SCALE, 0x80},
    {"adv7184", "", 2, PROCAMP_LUMA_SCALE, 0xff},
    {"adv7188", "", -568, PROCAMP_CB_OFFSET, 0x00},
    {"adv7188", "", 0, PROCAMP_CB_OFFSET, 0x80},
    {"adv7188", "", 568, PROCAMP_CR_OFFSET, 0xff},
    {"adv7180", "", -90, PROCAMP_HUE, 0x7f},
    {"adv7182", "", 90, PROCAMP_HUE, 0x80},
    {"adv7280", "", 30, PROCAMP_BRIGHTNESS, 0x7f},
    {"adv7282", "", -15, PROCAMP_BRIGHTNESS, 0xc0},
};

START_TEST(worked_example) {
    unsigned code = 0;

    ck_assert_int_eq(procamp_image_encode(image_of(examples[_i].chip, examples[_i].registers),
                                          examples[_i].control, examples[_i].value, &code),
                     0);
    ck_assert_uint_eq(code, examples[_i].code);
}
END_TEST

START_TEST(reads_what_the_code_gives) {
    ck_assert_double_eq(value_of(image_of("adv7393", "a0=97 87=04"), PROCAMP_HUE), 4.04296875);
    ck_assert_double_eq_tol(value_of(image_of("adv7393", "a1=f2 87=08"), PROCAMP_BRIGHTNESS), -14 / 2.015631,
                            1e-9);
    ck_assert_double_eq(value_of(image_of("adv7393", "9e=80 9f=40 87=01"), PROCAMP_SATURATION), 0.75);
    ck_assert(!signbit(value_of(image_of("adv7180", ""), PROCAMP_HUE)));
}
END_TEST

START_TEST(is_neutral_until_enabled) {
    const procamp_image *image = image_of("adv7393", "a0=97 a2=0c 87=10 80=00");

    ck_assert_double_eq(value_of(image, PROCAMP_HUE), 0);
    ck_assert_double_eq(value_of(image, PROCAMP_LUMA_SCALE), 1);
    ck_assert_double_eq(value_of(image, PROCAMP_GAMMA), 1);
    ck_assert_double_eq(value_of(image, PROCAMP_SHARPNESS), 0);
}
END_TEST

START_TEST(free_run_colour_resets_to_blue) {
    const procamp_image *image = image_of("adv7184", "");

    ck_assert_double_eq(value_of(image, PROCAMP_FREE_RUN_Y), 0x34);
    ck_assert_double_eq(value_of(image, PROCAMP_FREE_RUN_CB), 0xc0);
    ck_assert_double_eq(value_of(image, PROCAMP_FREE_RUN_CR), 0x70);
    ck_assert_double_eq(value_of(image, PROCAMP_FREE_RUN_MODE), 1);
    ck_assert_double_eq(value_of(image_of("adv7184", "0c=35"), PROCAMP_FREE_RUN_MODE), 2);
}
END_TEST

START_TEST(refuses_rather_than_clamps) {
    procamp_image *image = image_of("adv7393", PAL);
    unsigned code = 77;

    ck_assert_int_eq(procamp_image_set(image, PROCAMP_HUE, 22.51), -ERANGE);
    ck_assert_int_eq(procamp_image_set(image, PROCAMP_HUE, NAN), -ERANGE);
    ck_assert_int_eq(procamp_image_set(image, PROCAMP_HUE, -INFINITY), -ERANGE);
    ck_assert_int_eq(procamp_image_encode(image, PROCAMP_BRIGHTNESS, 20, &code), -ERANGE);
    ck_assert_int_eq(procamp_image_set(image, PROCAMP_CB_OFFSET, 0), -ENOTSUP);
    ck_assert_int_eq(procamp_image_set(image, (procamp_control)999, 0), -ENOTSUP);
    ck_assert_int_eq(procamp_image_decode(image, PROCAMP_BRIGHTNESS, 0x80, NULL), -ERANGE);
    ck_assert_uint_eq(code, 77);
    ck_assert_str_eq(carry_out(image), "");
    ck_assert_int_eq(procamp_image_set(image_of("adv7320", ""), PROCAMP_CB_SCALE, 1), -ENOTSUP);
    ck_assert_int_eq(procamp_image_get(image_of("adv7393", NULL), PROCAMP_HUE, NULL), -ENODATA);
}
END_TEST

static const struct {
    const char *chip, *registers, *standard;
    double most_brightness;
} standards[] = {
    {"adv7393", "", "ntsc", 22.5},          {"adv7393", "82=c3", "ntsc-j", 15},
    {"adv7393", "80=11", "pal", 15},        {"adv7393", "80=12", "pal-m", 15},
    {"adv7393", "80=13", "pal-n", 15},      {"adv7393", "87=20", "unknown", 15},
    {"adv7321", "40=01", "pal", 15},        {"adv7184", "10=41", "pal", 28.56},
    {"adv7184", "10=40", "unknown", 28.56}, {"adv7180", "10=51", "secam", 30},
};

START_TEST(standard_is_read_from_the_chip) {
    const procamp_image *image = image_of(standards[_i].chip, standards[_i].registers);
    double maximum = 0;

    ck_assert_str_eq(procamp_image_standard(image), standards[_i].standard);
    procamp_image_range(image, PROCAMP_BRIGHTNESS, NULL, &maximum, NULL, NULL);
    ck_assert_double_eq(maximum, standards[_i].most_brightness);
}
END_TEST

START_TEST(addresses) {
    ck_assert_uint_eq(procamp_chip_address(procamp_chip_find("ADV7393"), false), 0x2a);
    ck_assert_uint_eq(procamp_chip_address(procamp_chip_find("adv7392"), true), 0x6b);
    ck_assert_uint_eq(procamp_chip_address(procamp_chip_find("adv8005"), true), 0x0d);
    ck_assert_uint_eq(procamp_chip_address(procamp_chip_find("adv7184"), true), 0x21);
    ck_assert_int_eq(procamp_chip_luma_register(procamp_chip_find("adv7343")), 0xba);
    ck_assert_int_eq(procamp_chip_luma_register(procamp_chip_find("adv7320")), 0x7a);
    ck_assert_int_eq(procamp_chip_luma_register(procamp_chip_find("adv8005")), 0xe4ba);
    ck_assert_int_eq(procamp_chip_luma_register(procamp_chip_find("adv7184")), -ENOTSUP);
    ck_assert_ptr_null(procamp_chip_find("adv7399"));
}
END_TEST

/* Quarter steps from end to end reach every code, and the ties between them. */
static void sweep(procamp_image *image, procamp_control control, bool is_encoder) {
    const char *name = procamp_control_name(control);
    double minimum, maximum, step, previous = -INFINITY;

    procamp_image_range(image, control, &minimum, &maximum, &step, NULL);
    for (int i = 0; minimum + (i - 1) * step / 4 < maximum; i++) {
        double asked = fmin(minimum + i * step / 4, maximum), got, decoded = NAN;
        bool at_an_end = asked < minimum + step || asked > maximum - step;
        unsigned code = 0, again = 0;

        require(procamp_image_set(image, control, asked) == 0, "%s %g is refused", name, asked);
        carry_out(image);
        got = value_of(image, control);
        require(fabs(got - asked) <= (at_an_end ? step : step / 2) + 1e-9, "%s %g reads %g", name, asked,
                got);
        require(got >= previous, "%s falls at %g", name, asked);
        previous = got;

        procamp_image_encode(image, control, asked, &code);
        procamp_image_decode(image, control, code, &decoded);
        require(procamp_image_encode(image, control, got, &again) == 0 && again == code && decoded == got,
                "%s code %u does not come back", name, code);
        require(!is_encoder || control != PROCAMP_BRIGHTNESS || code < 0x3f || code > 0x44,
                "forbidden code %u", code);
        require(control != PROCAMP_SHARPNESS || code <= 12, "undefined code %u", code);
        procamp_image_set(image, control, got);
        require(!*carry_out(image), "setting %s to what it reads, %g, writes", name, got);
    }
}

START_TEST(every_code_of_every_control) {
    unsigned swept = 0;

    for (size_t i = 0; procamp_chip_at(i); i++)
        for (procamp_control control = 0; procamp_control_name(control); control++) {
            const procamp_chip *chip = procamp_chip_at(i);

            if (procamp_chip_has(chip, control) && control != PROCAMP_DEINTERLACE) {
                sweep(image_of(procamp_chip_name(chip), _i ? "40=01 80=11 e480=11" : ""), control,
                      procamp_chip_luma_register(chip) >= 0);
                swept++;
            }
        }
    ck_assert_uint_gt(swept, 150);
}
END_TEST

void add_tests(TCase *tests) {
    add_table_test(tests, worked_example, examples);
    tcase_add_test(tests, reads_what_the_code_gives);
    tcase_add_test(tests, is_neutral_until_enabled);
    tcase_add_test(tests, free_run_colour_resets_to_blue);
    tcase_add_test(tests, refuses_rather_than_clamps);
    add_table_test(tests, standard_is_read_from_the_chip, standards);
    tcase_add_test(tests, addresses);
    tcase_add_loop_test(tests, every_code_of_every_control, 0, 2);
}
