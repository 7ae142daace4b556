/* SPDX-License-Identifier: MIT */
/* calc prints the register writes for some settings, without a daemon. */
#include <limits.h>
#include <string.h>

#include "chip-names.h"
#include "json.h"
#include "local-chip.h"
#include "parse.h"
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

    local_chip_print(&calc->chip);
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
    local_chip_print_json(&calc->chip);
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

/* Leaves in each chosen setting the value that the registers really give. */
static int plan(LocalChip *chip, Error *error) {
    Property *saturation = properties_get(&chip->settings, setting_name(PROCAMP_SATURATION));

    FOREACH_LISTED(property, &chip->settings) {
        Setting setting = local_setting(property);

        if (!property->chosen)
            continue;
        if (!setting_has_registers(setting))
            return error_set(error, BAD_USAGE, "%s has no registers: it is procampd's own. Use set.",
                             property->spec.name);
        setting_want(chip->image, setting, property->value);
        property->value = setting_quantize(chip->image, setting, property->value);

        /* With one colour scale given apart, it is no longer the saturation. */
        if (saturation && (setting == PROCAMP_CB_SCALE || setting == PROCAMP_CR_SCALE))
            saturation->chosen = false;
    }
    procamp_image_plan(chip->image);
    return 0;
}

static void calc_done(Calc *calc) {
    local_chip_done(&calc->chip);
}

int command_calc(const Arguments *arguments, Error *error) {
    _cleanup_(calc_done) Calc calc = {0};
    int r = local_chip_open(&calc.chip, arguments, error);

    if (r < 0)
        return r;
    r = read_options(&calc, arguments, error);
    if (r < 0)
        return r;
    r = local_chip_list_settings(&calc.chip, error);
    if (r < 0)
        return r;
    r = parse_values(&calc.chip.settings, arguments->words, arguments->n_words, error);
    if (r < 0)
        return r;
    r = plan(&calc.chip, error);
    if (r < 0)
        return r;

    if (arguments->json)
        print_json(&calc);
    else if (arguments->i2cset)
        print_commands(&calc);
    else
        print_table(&calc);
    return 0;
}
