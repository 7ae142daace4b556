/* SPDX-License-Identifier: MIT */
/* The order and the masks of planned writes. */
#include "images.h"
#include "unit.h"

#define CURVE_A_HALF "a6=3a a7=4c a8=65 a9=78 aa=88 ab=96 ac=ae ad=c4 ae=d7 af=e8"
#define CURVE_B_1_8 "b0=11 b1=12 b2=17 b3=1e b4=27 b5=33 b6=50 b7=75 b8=a1 b9=d4"

static const struct {
    const char *chip;
    const char *registers;
    procamp_control control;
    double value;
    const char *writes;
} plans[] = {
    /* The value, then its enable, then double buffering. */
    {"adv7393", "", PROCAMP_HUE, -4, "a0=69 87/04=04 88/04=04"},
    {"adv7343", "", PROCAMP_HUE, 4, "a0=97 87/04=04 88/04=04"},
    {"adv7321", "", PROCAMP_HUE, 4, "60=97 47/04=04 48/04=04"},
    {"adv8005", "", PROCAMP_HUE, 4, "e4a0=97 e487/04=04 e488/04=04"},
    {"adv7393", "87=04 88=04", PROCAMP_HUE, 4, "a0=97"},
    {"adv7393", "87=04 88=04 a0=97", PROCAMP_HUE, 4, ""},

    /* Other people's bits stay. */
    {"adv7393", "a1=80 87=80 88=10", PROCAMP_BRIGHTNESS, 20, "a1/7f=a8 87/08=88 88/04=14"},
    {"adv7393", "87=08 88=04", PROCAMP_BRIGHTNESS, -7, "a1/7f=72"},
    {"adv7393", "9c=c0 87=03 88=04", PROCAMP_LUMA_SCALE, 1.3, "9c/03=c2 9d=a6"},

    /* One bit enables three scales: those that nobody set become 1, unless they are already in use. */
    {"adv7393", "", PROCAMP_LUMA_SCALE, 1.3, "9c/3f=02 9d=a6 9e=80 9f=80 87/03=03 88/04=04"},
    {"adv7393", "9d=70 87=01 88=04", PROCAMP_SATURATION, 1.3, "9c/3c=28 9d=70 9e=a6 9f=a6 87/02=03"},
    {"adv7320", "47=01", PROCAMP_SATURATION, 1.3, "5c/3f=28 5d=80 5e=a6 5f=a6 47/03=03 48/04=04"},

    /* With double buffering on, an enable would show the old value for the rest of the field. */
    {"adv7393", "88=04", PROCAMP_CR_SCALE, 2, "9c/3f=30 9d=80 9e=80 9f=ff wait 87/03=03"},
    {"adv7393", NULL, PROCAMP_BRIGHTNESS, -7, "a1/7f=72 wait 87/08=08 88/04=04"},

    {"adv7393", "80=45", PROCAMP_SHARPNESS, 4, "a2/0f=0c 80/1c=51 87/10=10 88/04=04"},
    {"adv7393", "80=45", PROCAMP_SHARPNESS, 0, "a2/0f=06 87/10=10 88/04=04"},
    {"adv7393", "", PROCAMP_GAMMA, 0.5, CURVE_A_HALF " 88/c4=44"},
    {"adv7393", CURVE_A_HALF " 88=44", PROCAMP_GAMMA, 1.8, CURVE_B_1_8 " wait 88/80=c4"},
    {"adv7393", CURVE_B_1_8 " 88=c4", PROCAMP_GAMMA, 0.5, CURVE_A_HALF " wait 88/80=44"},
    {"adv7393", CURVE_B_1_8 " 88=c4", PROCAMP_GAMMA, 1, "88/40=84"},
    {"adv7393", "a4=c0 a5=38", PROCAMP_NOISE_REDUCTION, 0.5, "a3=44 a4/3f=d0 a5/0f=34 88/24=24"},
    {"adv7393", "88=24", PROCAMP_NOISE_REDUCTION, 0, "88/20=04"},
    {"adv7393", "84=06", PROCAMP_COLOR_BARS, 1, "84/40=46"},

    /* A decoder is put on its main map first. */
    {"adv7184", "", PROCAMP_SATURATION, 0.5, "0e=00 e3=40 e4=40"},
    {"adv7184", "", PROCAMP_HUE, 0, ""},
    {"adv7184", "", PROCAMP_FREE_RUN_MODE, 2, "0e=00 0c/03=37"},
    {"adv7184", "", PROCAMP_FREE_RUN_MODE, 0, "0e=00 0c/03=34"},
    {"adv7184", "", PROCAMP_FREE_RUN_Y, 0x10, "0e=00 0c/fc=12"},
    {"adv7184", "", PROCAMP_FREE_RUN_CR, 0x80, "0e=00 0d/f0=8c"},
};

START_TEST(plan) {
    procamp_image *image = image_of(plans[_i].chip, plans[_i].registers);

    ck_assert_int_eq(procamp_image_set(image, plans[_i].control, plans[_i].value), 0);
    ck_assert_str_eq(carry_out(image), plans[_i].writes);
}
END_TEST

START_TEST(the_datasheets_scale_example) {
    procamp_image *image = image_of("adv7393", "");

    procamp_image_set(image, PROCAMP_LUMA_SCALE, 1.3);
    procamp_image_set(image, PROCAMP_SATURATION, 1.3);
    ck_assert_str_eq(carry_out(image), "9c/3f=2a 9d=a6 9e=a6 9f=a6 87/03=03 88/04=04");
}
END_TEST

/* The luma scale at 0x9d is in use, and lies between the registers that change. A 0 there is black. */
START_TEST(a_scale_that_was_never_read_is_not_written) {
    procamp_image *image = image_of("adv7393", NULL);

    image_poke(image, "80=10 82=0b 87=03 88=04");
    procamp_image_set(image, PROCAMP_SATURATION, 1.3);
    ck_assert_str_eq(carry_out(image), "9c/3c=28 9e=a6 9f=a6");
}
END_TEST

START_TEST(follows_a_change_of_standard) {
    procamp_image *image = image_of("adv7393", "");

    procamp_image_set(image, PROCAMP_BRIGHTNESS, 20);
    carry_out(image);
    image_poke(image, "80=11");
    ck_assert_str_eq(carry_out(image), "a1/7f=1e");
    image_poke(image, "80=10");
    ck_assert_str_eq(carry_out(image), "a1/7f=28");
    procamp_image_unset(image, PROCAMP_BRIGHTNESS);
    image_poke(image, "a1=05");
    ck_assert_str_eq(carry_out(image), "");
}
END_TEST

START_TEST(reads_a_curve_that_it_did_not_write) {
    ck_assert_double_eq(value_of(image_of("adv7393", CURVE_B_1_8 " 88=c0"), PROCAMP_GAMMA), 1.8);
    /* As ADI prints it, one low at two points. */
    ck_assert_double_eq_tol(value_of(image_of("adv7393", CURVE_A_HALF " ad=c3 ae=d6 88=40"), PROCAMP_GAMMA),
                            0.5, 0.011);
}
END_TEST

START_TEST(everything_at_once_puts_all_values_first) {
    procamp_image *image = image_of("adv7393", NULL);
    const char *writes;
    double maximum;

    for (procamp_control control = 0; control <= PROCAMP_COLOR_BARS; control++)
        if (procamp_image_range(image, control, NULL, &maximum, NULL, NULL) == 0)
            procamp_image_set(image, control, maximum);
    writes = carry_out(image);
    ck_assert_str_eq(strstr(writes, "wait"), "wait 80/1c=10 84/40=40 87/1f=1f 88/e4=64");
}
END_TEST

void add_tests(TCase *tests) {
    add_table_test(tests, plan, plans);
    tcase_add_test(tests, the_datasheets_scale_example);
    tcase_add_test(tests, a_scale_that_was_never_read_is_not_written);
    tcase_add_test(tests, follows_a_change_of_standard);
    tcase_add_test(tests, reads_a_curve_that_it_did_not_write);
    tcase_add_test(tests, everything_at_once_puts_all_values_first);
}
