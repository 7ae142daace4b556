/* SPDX-License-Identifier: MIT */
/* calc prints the register writes for some settings, or for a whole start from reset, without a daemon. */
#include <limits.h>
#include <string.h>

#include "chip-names.h"
#include "ctl/local-chip.h"
#include "ctl/parse.h"
#include "ctl/print/json.h"
#include "ctl/print/writes.h"
#include "names.h"
#include "text.h"
#include "wiring.h"

typedef struct Calc {
    LocalChip chip;
    unsigned wiring;
    Writes writes;
} Calc;

static void calc_done(Calc *calc) {
    writes_done(&calc->writes);
    local_chip_done(&calc->chip);
}

static int read_options(Calc *calc, const Arguments *arguments, Error *error) {
    Writes *writes = &calc->writes;

    writes->chip = calc->chip.type;
    writes->address = procamp_chip_address(calc->chip.type, false);
    if (procamp_image_assume_standard(calc->chip.image, arguments->standard ?: "ntsc") < 0)
        return error_set(error, BAD_USAGE,
                         "unknown standard \"%.60s\". Try ntsc, ntsc-j, pal, pal-m or pal-n.",
                         arguments->standard);
    if (!text_to_unsigned(arguments->bus ?: "1", 10, INT_MAX, &writes->bus))
        return error_set(error, BAD_USAGE, "--bus takes a number, not \"%.60s\".", arguments->bus);
    if (arguments->address && !text_to_unsigned(arguments->address, 0, UINT16_MAX, &writes->address))
        return error_set(error, BAD_USAGE, "--address takes a number such as 0x2a, not \"%.60s\".",
                         arguments->address);
    if (arguments->address &&
        chip_check_address(calc->chip.type, writes->address, !strpbrk(arguments->address, "xX"), error) < 0)
        return BAD_USAGE;
    if (chip_address_is_unusual(calc->chip.type, writes->address, error))
        fprintf(stderr, "procampctl: %s\n", error->text);
    return 0;
}

static int read_wiring(Calc *calc, const Arguments *arguments, Error *error) {
    const WiringWords words = {arguments->pixels,     arguments->sync,           arguments->square_pixels,
                               arguments->pixel_bus,  arguments->composite_dacs, arguments->csi_address,
                               arguments->vpp_address};
    const char *key;

    if (!arguments->bring_up && (words.pixels || words.sync || words.square_pixels || words.pixel_bus))
        return error_set(error, BAD_USAGE,
                         "--pixels, --sync, --square-pixels and --pixel-bus need --bring-up.");
    if (arguments->bring_up && !procamp_chip_has_start(calc->chip.type))
        return error_set(error, BAD_USAGE, "--bring-up cannot start an %s: %s.",
                         chip_label(calc->chip.type).text, procamp_chip_start_problem(calc->chip.type, 0));
    if (wiring_read(calc->chip.type, &words, arguments->bring_up, &calc->wiring, &key, error) < 0)
        return error_set(error, BAD_USAGE, "%s.%s", error->text,
                         strchr(error->text, '_') ? " Here, each key is an option, as in --csi-address 0x44."
                                                  : "");

    procamp_image_set_wiring(calc->chip.image, calc->wiring);
    /* Square pixels rule out some standards, once their bit is in the image. */
    if (arguments->bring_up)
        procamp_image_plan_start(calc->chip.image, calc->wiring);
    return 0;
}

static Property *standard_setting(const LocalChip *chip) {
    if (procamp_chip_has(chip->type, PROCAMP_OUTPUT_STANDARD))
        return properties_get(&chip->settings, setting_name(PROCAMP_OUTPUT_STANDARD));
    return properties_get(&chip->settings, setting_name(PROCAMP_INPUT_STANDARD));
}

/* In a bring-up, --standard is the standard to start in. A chip that autodetects is only assumed to be in it.
 */
static int take_standard_option(Property *standard, const char *option, Error *error) {
    if (!standard->chosen) {
        standard->chosen = true;
        return parse_value(standard, option, error);
    }
    if (text_after(standard->value.choice, "auto") || names_match(standard->value.choice, option))
        return 0;
    return error_set(error, BAD_USAGE, "--standard %s contradicts %s %s. Give only one of them.", option,
                     standard->spec.name, standard->value.choice);
}

/* The standard comes first, wherever it stands among the words, because the ranges depend on it. */
static int want_standard(LocalChip *chip, const Arguments *arguments, Error *error) {
    Property *standard;
    int r = local_chip_list_settings(chip, error);

    if (r < 0)
        return r;
    r = parse_choices(&chip->settings, arguments->words, arguments->n_words, error);
    if (r < 0)
        return r;
    standard = standard_setting(chip);
    if (!standard)
        return 0;
    if (arguments->bring_up && arguments->standard) {
        r = take_standard_option(standard, arguments->standard, error);
        if (r < 0)
            return r;
    }
    if (!standard->chosen)
        return 0;
    setting_want(chip->image, local_setting(standard), standard->value);
    /* For the heading. It fails for "auto", which leaves --standard in force. */
    procamp_image_assume_standard(chip->image, standard->value.choice);
    return 0;
}

/* Leaves in each chosen setting the value that the registers really give. */
static int want_chosen(LocalChip *chip, Error *error) {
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
    return 0;
}

static int want_settings(LocalChip *chip, const Arguments *arguments, Error *error) {
    int r = want_standard(chip, arguments, error);

    if (r < 0)
        return r;
    r = local_chip_list_settings(chip, error);
    if (r < 0)
        return r;
    r = parse_values(&chip->settings, arguments->words, arguments->n_words, error);
    if (r < 0)
        return r;
    return want_chosen(chip, error);
}

/* A start decides these, whether they were given or not. */
static void choose_signal_path(LocalChip *chip) {
    static const Setting path[] = {PROCAMP_OUTPUT_STANDARD, PROCAMP_OUTPUT, PROCAMP_INPUT,
                                   PROCAMP_INPUT_STANDARD};

    for (size_t i = 0; i < ELEMENTSOF(path); i++) {
        Property *property = properties_get(&chip->settings, setting_name(path[i]));

        if (!property)
            continue;
        property->chosen = true;
        property->value = setting_read(chip->image, path[i]);
    }
}

static int plan_start(Calc *calc, Error *error) {
    int r;

    procamp_image_plan_start(calc->chip.image, calc->wiring);
    r = writes_add_plan(&calc->writes, calc->chip.image, error);
    if (r < 0)
        return r;
    FOREACH_LISTED(w, &calc->writes)
        procamp_image_store(calc->chip.image, w->reg, &w->value, 1);
    choose_signal_path(&calc->chip);
    return 0;
}

static int plan(Calc *calc, const Arguments *arguments, Error *error) {
    if (arguments->bring_up) {
        int r = plan_start(calc, error);

        if (r < 0)
            return r;
    }
    procamp_image_plan(calc->chip.image);
    return writes_add_plan(&calc->writes, calc->chip.image, error);
}

static void print_report(const Calc *calc) {
    local_chip_print(&calc->chip);
    putchar('\n');
    writes_print_table(&calc->writes);
    printf("\n# For bus %lu and address 0x%02lx; --bus and --address change them.\n", calc->writes.bus,
           calc->writes.address);
    writes_print_commands(&calc->writes);
}

static void print_json(const Calc *calc) {
    json_open(NULL, '{');
    local_chip_print_json(&calc->chip);
    writes_print_json(&calc->writes);
    json_close('}');
}

int command_calc(const Arguments *arguments, Error *error) {
    _cleanup_(calc_done) Calc calc = {0};
    int r;

    if (arguments->n_words == 0 && !arguments->bring_up)
        return error_set(error, BAD_USAGE, "usage: procampctl calc SETTING VALUE..., or calc --bring-up");
    r = local_chip_open(&calc.chip, arguments, error);
    if (r < 0)
        return r;
    r = read_options(&calc, arguments, error);
    if (r < 0)
        return r;
    r = read_wiring(&calc, arguments, error);
    if (r < 0)
        return r;
    r = want_settings(&calc.chip, arguments, error);
    if (r < 0)
        return r;
    r = plan(&calc, arguments, error);
    if (r < 0)
        return r;

    if (arguments->json)
        print_json(&calc);
    else if (arguments->i2cset)
        writes_print_commands(&calc.writes);
    else
        print_report(&calc);
    return 0;
}
