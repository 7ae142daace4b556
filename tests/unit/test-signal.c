/* SPDX-License-Identifier: MIT */
/* The library's standards, outputs, inputs and filters, used as its header says, on every simulated part. */
#include <errno.h>

#include "facts.h"
#include "rig.h"
#include "unit.h"

#define PAGE_REGISTER 0x0e

static const char *name;
static const procamp_chip *chip;
static procamp_image *image;

static void send(uint16_t reg, uint8_t value) {
    require(sim_chip_write(rig.chip, reg, &value, 1) == 0, "%s: cannot write 0x%02x", name, reg);
    procamp_image_store(image, reg, &value, 1);
}

static void read_run(uint16_t first, size_t count) {
    uint8_t data[32];

    require(count <= sizeof(data) && sim_chip_read(rig.chip, first, data, count) == 0,
            "%s: cannot read 0x%02x", name, first);
    procamp_image_store(image, first, data, count);
}

/* A new image, which knows only what the chip tells it. */
static void read_chip(void) {
    uint16_t first;
    size_t count;
    uint8_t page;

    procamp_image_free(image);
    require(procamp_image_new(chip, &image) == 0, "no image");
    for (size_t i = 0; procamp_chip_block(chip, i, &first, &count) == 0; i++)
        read_run(first, count);
    for (size_t i = 0; procamp_chip_sub_block(chip, i, &page, &first, &count) == 0; i++) {
        send(PAGE_REGISTER, page);
        read_run(first, count);
        send(PAGE_REGISTER, 0);
    }
    rig_writes();
}

static void close_chip(void) {
    procamp_image_free(image);
    sim_chip_free(rig.chip);
    image = NULL;
    rig.chip = NULL;
}

static void open_chip(const char *part, const char *registers) {
    Error error;

    close_chip();
    name = part;
    chip = procamp_chip_find(name);
    require(chip && sim_chip_open(NULL, name, &rig.chip, &error) == 0, "no %s", name);
    rig_poke(registers);
    read_chip();
}

static double number_for(procamp_control control, const char *value) {
    const char *choice;

    if (!procamp_chip_choice(chip, control, 0))
        return strtod(value, NULL);
    for (size_t i = 0; (choice = procamp_chip_choice(chip, control, i)); i++)
        if (strcmp(choice, value) == 0)
            return (double)i;
    require(strcmp(value, "custom") == 0, "%s has no %s", name, value);
    return PROCAMP_CUSTOM;
}

static void set(procamp_control control, const char *value) {
    uint16_t reg;
    uint8_t mask, bits, before;

    require(procamp_image_set(image, control, number_for(control, value)) == 0, "%s refuses %s = %s", name,
            procamp_control_name(control), value);
    procamp_image_plan(image);
    for (size_t i = 0; procamp_image_write(image, i, &reg, &mask, &bits, NULL) == 0; i++) {
        require(sim_chip_read(rig.chip, reg, &before, 1) == 0, "%s: cannot read 0x%02x", name, reg);
        send(reg, (uint8_t)((before & ~mask) | (bits & mask)));
    }
}

static bool reads_as(procamp_control control, const char *value) {
    double number;

    return procamp_image_get(image, control, &number) == 0 &&
           fabs(number - number_for(control, value)) < 1e-6;
}

static void check_change(const Fact *from, const Fact *to) {
    set(from->control, from->value);
    read_chip();
    set(to->control, to->value);
    require(fact_holds(name, to), "%s: from %s to %s gives %s, not %s", name, from->value, to->value,
            rig_writes(), to->registers);
    require(procamp_image_plan(image) == 0, "%s: %s is written twice", name, to->value);
    read_chip();
    require(reads_as(to->control, to->value), "%s: %s = %s does not read back", name,
            procamp_control_name(to->control), to->value);
}

START_TEST(every_value_is_reached_from_every_other_and_reads_back) {
    const Fact *from, *to;

    open_chip(procamp_chip_name(procamp_chip_at((size_t)_i)), "");
    FOREACH_FACT(from, name)
        FOREACH_FACT(to, name)
            if (from->control == to->control)
                check_change(from, to);
    ck_assert_int_eq(knob(SIM_GLITCHES) + knob(SIM_STRAY_WRITES), 0);
}
END_TEST

START_TEST(no_value_disturbs_another_setting) {
    const Fact *first, *second;

    open_chip(procamp_chip_name(procamp_chip_at((size_t)_i)), "");
    FOREACH_FACT(first, name) {
        set(first->control, first->value);
        procamp_image_unset(image, first->control);
        FOREACH_FACT(second, name) {
            if (second->control == first->control)
                continue;
            set(second->control, second->value);
            procamp_image_unset(image, second->control);
            require(fact_holds(name, first), "%s: %s undoes %s", name, second->registers, first->registers);
        }
    }
}
END_TEST

START_TEST(a_part_offers_only_what_its_datasheet_has) {
    open_chip(procamp_chip_name(procamp_chip_at((size_t)_i)), "");
    for (procamp_control control = PROCAMP_OUTPUT_GAIN; procamp_control_name(control); control++) {
        const char *choice;
        size_t n = 0;

        if (control_has_no_facts(control))
            continue;
        if (!fact_find(name, control, NULL)) {
            ck_assert_msg(!procamp_chip_has(chip, control), "%s has %s", name, procamp_control_name(control));
            ck_assert_int_eq(procamp_image_set(image, control, 0), -ENOTSUP);
            continue;
        }
        for (; (choice = procamp_chip_choice(chip, control, n)); n++)
            ck_assert_msg(fact_find(name, control, choice), "%s has %s", name, choice);
        if (n == 0)
            continue;
        ck_assert_int_eq(procamp_image_set(image, control, (double)n), -ERANGE);
        ck_assert_int_eq(procamp_image_set(image, control, PROCAMP_CUSTOM), -ERANGE);
    }
}
END_TEST

/* Bits that are reserved or that belong to the board, none of them at its reset value. */
static const struct {
    const char *chip, *foreign;
} boards[] = {
    {"adv7393", "00/e2=e0 02/cf=cf 80/fc=6c 82/e5=e4 87/c0=c0 88/19=19 99/7f=7f 9a/c0=c0"},
    {"adv7343", "00/02=00 02/cf=cf 80/fc=6c 82/e1=e0 87/c0=c0 88/19=19 99/7f=7f 9a/c0=c0"},
    {"adv7184", "0f/5b=5b"},
    {"adv7180-64", "0f/5b=5b 38/c0=40 39/c0=40 4d/d0=10 58/fb=fb"},
    {"adv7281a-ma", "00/e0=e0 0f/5b=5b 14/f8=e8 38/c0=40 39/c0=40 4d/d0=10 4080/7f=7f 4083/e0=e0"},
};

START_TEST(other_bits_are_kept) {
    const Fact *fact;

    open_chip(boards[_i].chip, boards[_i].foreign);
    FOREACH_FACT(fact, name) {
        set(fact->control, fact->value);
        require(rig_holds_at(0, boards[_i].foreign), "%s = %s writes %s", procamp_control_name(fact->control),
                fact->value, rig_writes());
        rig_writes();
    }
}
END_TEST

static const struct {
    const char *chip, *registers;
    procamp_control control;
    const char *value;
} readings[] = {
    {"adv7393", "", PROCAMP_OUTPUT_STANDARD, "ntsc"},
    {"adv7320", "", PROCAMP_OUTPUT_STANDARD, "ntsc"},
    /* Linux's words differ from the datasheet's in the lowest byte. */
    {"adv7393", "8c=1e", PROCAMP_OUTPUT_STANDARD, "ntsc"},
    {"adv7393", "80=12 82=c3 8c=56 8d=ef 8e=e6", PROCAMP_OUTPUT_STANDARD, "pal-m"},
    {"adv7393", "80=11 82=c3", PROCAMP_OUTPUT_STANDARD, "custom"},
    {"adv7393", "8e=00", PROCAMP_OUTPUT_STANDARD, "custom"},
    {"adv7393", "00=08", PROCAMP_OUTPUT, "custom"},
    {"adv7393", "00=10 82=09", PROCAMP_OUTPUT, "custom"},
    {"adv7393", "99=80 9b=0b", PROCAMP_ASPECT, "custom"},
    {"adv7393", "9b=07", PROCAMP_ASPECT, "off"},
    {"adv7180-40", "00=01", PROCAMP_INPUT, "custom"},
    {"adv7180-64", "00=01", PROCAMP_INPUT, "cvbs-2"},
    {"adv7180-64", "c4=80", PROCAMP_INPUT, "custom"},
    {"adv7184", "00=05", PROCAMP_INPUT, "custom"},
    {"adv7280", "", PROCAMP_INPUT, "custom"},
    {"adv7282", "", PROCAMP_INPUT, "differential-1-2"},
    {"adv7282", "00=0c", PROCAMP_INPUT, "custom"},
    {"adv7282", "02=94", PROCAMP_INPUT_STANDARD, "custom"},
    {"adv7282", "14=13", PROCAMP_FREE_RUN_PATTERN, "custom"},
    {"adv7282", "", PROCAMP_SLEEP, "1"},
};

START_TEST(reads_what_others_have_written) {
    open_chip(readings[_i].chip, readings[_i].registers);
    ck_assert(reads_as(readings[_i].control, readings[_i].value));
}
END_TEST

START_TEST(a_filters_default_is_its_value_after_a_reset) {
    static const procamp_control filters[] = {
        PROCAMP_OUTPUT_GAIN,       PROCAMP_PEAKING,         PROCAMP_CHROMA_SHARPENING,
        PROCAMP_ADAPTIVE_CONTRAST, PROCAMP_NOISE_REDUCTION, PROCAMP_CB_OFFSET,
        PROCAMP_CR_OFFSET,         PROCAMP_COMB_FILTER,     PROCAMP_PROGRESSIVE,
    };

    open_chip(procamp_chip_name(procamp_chip_at((size_t)_i)), "");
    for (size_t i = 0; i < ELEMENTSOF(filters); i++) {
        double minimum, maximum, neutral, value;

        if (procamp_image_range(image, filters[i], &minimum, &maximum, NULL, &neutral) == -ENOTSUP)
            continue;
        ck_assert_int_eq(procamp_image_get(image, filters[i], &value), 0);
        ck_assert_double_eq_tol(value, neutral, 1e-9);
        ck_assert_int_eq(procamp_image_set(image, filters[i], maximum * 1.1), -ERANGE);
        ck_assert_int_eq(procamp_image_set(image, filters[i], minimum - maximum / 10), -ERANGE);
    }
}
END_TEST

START_TEST(the_clamp_is_reset_between_an_input_and_its_tuning) {
    static const char *const order[] = {"00=0b", "809c=00 809c=ff", "52=0b 53=ce 54=80"};
    const char *writes;

    open_chip("adv7282", "");
    set(PROCAMP_INPUT, "s-video-3-4");
    writes = rig_writes();
    for (size_t i = 0; i < ELEMENTSOF(order); i++) {
        assert_contains(writes, order[i]);
        writes = strstr(writes, order[i]);
    }
    assert_registers("0e=00");
}
END_TEST

void add_tests(TCase *tests) {
    int n_chips = 0;

    while (procamp_chip_at((size_t)n_chips))
        n_chips++;
    tcase_add_checked_fixture(tests, NULL, close_chip);
    tcase_add_loop_test(tests, every_value_is_reached_from_every_other_and_reads_back, 0, n_chips);
    tcase_add_loop_test(tests, no_value_disturbs_another_setting, 0, n_chips);
    tcase_add_loop_test(tests, a_part_offers_only_what_its_datasheet_has, 0, n_chips);
    add_table_test(tests, other_bits_are_kept, boards);
    add_table_test(tests, reads_what_others_have_written, readings);
    tcase_add_loop_test(tests, a_filters_default_is_its_value_after_a_reset, 0, n_chips);
    tcase_add_test(tests, the_clamp_is_reset_between_an_input_and_its_tuning);
}
