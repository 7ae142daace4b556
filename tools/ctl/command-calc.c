/* SPDX-License-Identifier: MIT */
#include <limits.h>
#include <string.h>

#include "chip-names.h"
#include "local-chip.h"
#include "output.h"
#include "text.h"

typedef struct Calc {
    LocalChip chip;
    unsigned long bus, address;
} Calc;

typedef struct Write {
    uint16_t reg;
    uint8_t mask, value;
    unsigned wait_us;
} Write;

static bool write_at(const Calc *calc, size_t index, Write *w) {
    return procamp_image_write(calc->chip.image, index, &w->reg, &w->mask, &w->value, &w->wait_us) == 0;
}

static void format_command(const Calc *calc, Write w, char *line, size_t size) {
    unsigned high = w.reg >> 8, low = w.reg & 0xff;
    char mask[16] = "";

    /* i2cset can send a 16-bit register address, but cannot read through one to apply a mask. */
    if (procamp_chip_subaddress_bytes(calc->chip.type) == 2 && w.mask != 0xff)
        snprintf(line, size,
                 "i2cset -y %lu 0x%02lx 0x%02x 0x%02x $(($(i2ctransfer -y %lu w2@0x%02lx 0x%02x 0x%02x r1) & "
                 "0x%02x | 0x%02x)) i",
                 calc->bus, calc->address, high, low, calc->bus, calc->address, high, low, w.mask ^ 0xff,
                 w.value);
    else if (procamp_chip_subaddress_bytes(calc->chip.type) == 2)
        snprintf(line, size, "i2cset -y %lu 0x%02lx 0x%02x 0x%02x 0x%02x i", calc->bus, calc->address, high,
                 low, w.value);
    else {
        if (w.mask != 0xff)
            snprintf(mask, sizeof(mask), "-m 0x%02x ", w.mask);
        snprintf(line, size, "i2cset -y %s%lu 0x%02lx 0x%02x 0x%02x", mask, calc->bus, calc->address, low,
                 w.value);
    }
}

static void print_commands(const Calc *calc) {
    char line[160];
    Write w;

    for (size_t i = 0; write_at(calc, i, &w); i++) {
        if (w.wait_us)
            printf("sleep %g\n", w.wait_us / 1e6);
        format_command(calc, w, line, sizeof(line));
        puts(line);
    }
}

static void print_table(const Calc *calc) {
    Write w;

    printf("%s, standard %s\n\n", chip_label(calc->chip.type).text, procamp_image_standard(calc->chip.image));
    print_controls(&calc->chip.controls, false);
    puts("\nREGISTER  MASK  VALUE");
    for (size_t i = 0; write_at(calc, i, &w); i++) {
        if (w.wait_us)
            printf("wait %g ms, for the next field\n", w.wait_us / 1e3);
        printf("0x%-6.2x  0x%02x  0x%02x\n", w.reg, w.mask, w.value);
    }
    printf("\n# For bus %lu and address 0x%02lx; --bus and --address change them.\n", calc->bus,
           calc->address);
    print_commands(calc);
}

static void print_json(const Calc *calc) {
    char line[160];
    Write w;

    json_open(NULL, '{');
    json_string("chip", procamp_chip_name(calc->chip.type));
    json_string("standard", procamp_image_standard(calc->chip.image));
    json_controls("values", &calc->chip.controls);
    json_open("writes", '[');
    for (size_t i = 0; write_at(calc, i, &w); i++) {
        format_command(calc, w, line, sizeof(line));
        json_open(NULL, '{');
        json_number("wait_us", w.wait_us);
        json_number("register", w.reg);
        json_number("mask", w.mask);
        json_number("value", w.value);
        json_string("command", line);
        json_close('}');
    }
    json_close(']');
    json_close('}');
}

static int read_options(Calc *calc, const Arguments *arguments, Error *error) {
    calc->address = procamp_chip_address(calc->chip.type, false);
    if (procamp_image_assume_standard(calc->chip.image, arguments->standard ?: "ntsc") < 0)
        return error_set(error, BAD_USAGE,
                         "unknown standard \"%.60s\". Try ntsc, ntsc-j, pal, pal-m or pal-n.",
                         arguments->standard);
    if (!text_to_unsigned(arguments->bus ?: "1", 10, INT_MAX, &calc->bus))
        return error_set(error, BAD_USAGE, "--bus takes a number, not \"%.60s\".", arguments->bus);
    if (arguments->address && !text_to_unsigned(arguments->address, 0, UINT16_MAX, &calc->address))
        return error_set(error, BAD_USAGE, "--address takes a number such as 0x2a, not \"%.60s\".",
                         arguments->address);
    if (arguments->address &&
        chip_check_address(calc->chip.type, calc->address, !strpbrk(arguments->address, "xX"), error) < 0)
        return BAD_USAGE;
    if (chip_address_is_unusual(calc->chip.type, calc->address, error))
        fprintf(stderr, "procampctl: %s\n", error->text);
    return 0;
}

/* Leaves in each chosen control the value that its code really gives. */
static void plan(LocalChip *chip) {
    Control *saturation = NULL;

    for (size_t i = 0; i < chip->controls.n; i++) {
        Control *control = &chip->controls.list[i];
        unsigned code;

        if (control->chosen && procamp_image_encode(chip->image, chip->ids[i], control->value, &code) == 0) {
            procamp_image_set(chip->image, chip->ids[i], control->value);
            procamp_image_decode(chip->image, chip->ids[i], code, &control->value);
        }
        /* With one colour scale given apart, it is no longer the saturation. */
        if (chip->ids[i] == PROCAMP_SATURATION)
            saturation = control;
        else if (saturation && control->chosen &&
                 (chip->ids[i] == PROCAMP_CB_SCALE || chip->ids[i] == PROCAMP_CR_SCALE))
            saturation->chosen = false;
    }
    procamp_image_plan(chip->image);
}

int command_calc(const Arguments *arguments, Error *error) {
    Calc calc = {0};
    int r = local_chip_open(&calc.chip, arguments, error);

    if (r >= 0)
        r = read_options(&calc, arguments, error);
    if (r >= 0) {
        local_chip_describe(&calc.chip);
        r = controls_assign(&calc.chip.controls, arguments->words, arguments->n_words, false, error);
    }
    if (r >= 0) {
        plan(&calc.chip);
        (arguments->json ? print_json : arguments->i2cset ? print_commands : print_table)(&calc);
    }
    local_chip_done(&calc.chip);
    return r;
}
