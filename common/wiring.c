/* SPDX-License-Identifier: MIT */
#include "wiring.h"

#include <errno.h>

#include "chip-names.h"
#include "names.h"
#include "text.h"

#define WIDE_PIXELS (PROCAMP_PIXELS_YCBCR16 | PROCAMP_PIXELS_RGB16)

typedef struct Option {
    const char *name;
    unsigned wiring;
} Option;

static const Option formats[] = {{"ycbcr8", 0},
                                 {"ycbcr10", PROCAMP_PIXELS_YCBCR10},
                                 {"ycbcr16", PROCAMP_PIXELS_YCBCR16},
                                 {"rgb16", PROCAMP_PIXELS_RGB16},
                                 {0}};
static const Option syncs[] = {{"embedded", 0}, {"pins", PROCAMP_SYNC_PINS}, {0}};
static const Option shapes[] = {{"", PROCAMP_SQUARE_PIXELS}, {0}};
static const Option buses[] = {{"s", 0}, {"y", PROCAMP_PIXELS_ON_Y_BUS}, {0}};
static const Option dacs[] = {{"4-6", 0}, {"1-3", PROCAMP_COMPOSITE_ON_DACS_1_3}, {0}};

typedef struct Reader {
    const procamp_chip *chip;
    bool bring_up;
    unsigned wiring;
    const char *key; /* that was read last */
    Error *error;
} Reader;

static int refuse(const Reader *r, const char *problem) {
    return error_set(r->error, -EINVAL, "%s does not fit an %s: %s", r->key, chip_label(r->chip).text,
                     problem);
}

static int add(Reader *r, unsigned wiring) {
    r->wiring |= wiring;
    if (!r->bring_up && (wiring & ~PROCAMP_LASTING_WIRING))
        return error_set(r->error, -EINVAL, "%s has no effect without bring_up = true", r->key);
    return 0;
}

static int add_option(Reader *r, const char *key, const char *name, const Option *options) {
    char known[64] = "";

    if (!name)
        return 0;
    r->key = key;
    for (const Option *option = options; option->name; option++) {
        if (names_match(option->name, name))
            return add(r, option->wiring);
        text_append(known, sizeof(known), option[1].name ? ", " : " and ", "%s", option->name);
    }
    return error_set(r->error, -EINVAL, "%s \"%.40s\" is none of %s", key, name, known);
}

static int explain_pixels(const Reader *r, const char *problem) {
    char possible[64] = "";

    error_format(r->error, "cannot start an %s like this: %s", chip_label(r->chip).text, problem);
    for (const Option *format = formats; format->name; format++)
        if (!procamp_chip_wiring_problem(r->chip, format->wiring | PROCAMP_SYNC_PINS))
            text_append(possible, sizeof(possible), ", ", "%s", format->name);
    if (possible[0])
        error_format(r->error, "%s. Its pixel formats are: %s", r->error->text, possible);
    return -EINVAL;
}

static int read_pixels(Reader *r, const WiringWords *words) {
    const char *problem;

    if (add_option(r, "square_pixels", words->square_pixels, shapes) < 0 ||
        add_option(r, "sync", words->sync, syncs) < 0 || add_option(r, "pixels", words->pixels, formats) < 0)
        return -EINVAL;
    /* The chips take 16-bit pixels in no other way. */
    if (!words->sync && (r->wiring & WIDE_PIXELS))
        r->wiring |= PROCAMP_SYNC_PINS;
    problem = procamp_chip_wiring_problem(r->chip, r->wiring);
    return problem ? explain_pixels(r, problem) : 0;
}

/* Even its default is refused on another chip. */
static int read_adv734x_key(Reader *r, const char *key, const char *name, const Option *options) {
    const char *problem = procamp_chip_wiring_problem(r->chip, options[1].wiring);

    if (!name || !problem)
        return add_option(r, key, name, options);
    r->key = key;
    return refuse(r, problem);
}

static int read_address(Reader *r, const char *key, const char *text, unsigned unit) {
    unsigned long address;
    const char *problem;

    if (!text)
        return 0;
    r->key = key;
    if (!text_to_unsigned(text, 0, UINT8_MAX, &address) || address == 0)
        return error_set(r->error, -EINVAL, "%s takes a 7-bit address such as 0x44, not %.40s", key, text);
    if (address > 0x7f)
        return error_set(r->error, -EINVAL,
                         "%s 0x%02lx is an 8-bit address. Linux uses 7 bits: write 0x%02lx", key, address,
                         address >> 1);
    r->wiring |= (unsigned)address * unit;
    problem = procamp_chip_wiring_problem(r->chip, r->wiring);
    return problem ? refuse(r, problem) : 0;
}

/* procamp never picks an address, because other chips live at ADI's. */
static int ask_for_csi_address(const Reader *r) {
    return error_set(
        r->error, -EINVAL,
        "an %s needs a free I2C address for its MIPI transmitter. Add csi_address = 0x44, which ADI uses, "
        "if nothing else on the bus has that address",
        chip_label(r->chip).text);
}

static int read_addresses(Reader *r, const WiringWords *words) {
    bool needs_transmitter =
        r->bring_up || (words->vpp_address && procamp_chip_has(r->chip, PROCAMP_DEINTERLACE));

    r->key = r->bring_up ? "bring_up" : "vpp_address";
    if (needs_transmitter && procamp_chip_has_transmitter(r->chip) && !words->csi_address)
        return ask_for_csi_address(r);
    if (read_address(r, "csi_address", words->csi_address, PROCAMP_CSI_AT(1)) < 0 ||
        read_address(r, "vpp_address", words->vpp_address, PROCAMP_VPP_AT(1)) < 0)
        return -EINVAL;
    if (words->csi_address && !needs_transmitter)
        return error_set(r->error, -EINVAL,
                         "csi_address has no effect without bring_up = true or a vpp_address");
    return 0;
}

static int read_all(Reader *r, const WiringWords *words) {
    if (r->bring_up && !procamp_chip_has_start(r->chip))
        return error_set(r->error, -EINVAL, "bring_up cannot start an %s: %s. Give it an init_script instead",
                         chip_label(r->chip).text, procamp_chip_start_problem(r->chip, 0));
    if (read_pixels(r, words) < 0 || read_adv734x_key(r, "pixel_bus", words->pixel_bus, buses) < 0 ||
        read_adv734x_key(r, "composite_dacs", words->composite_dacs, dacs) < 0)
        return -EINVAL;
    return read_addresses(r, words);
}

int wiring_read(const procamp_chip *chip, const WiringWords *words, bool bring_up, unsigned *ret_wiring,
                const char **ret_key, Error *error) {
    Reader reader = {.chip = chip, .bring_up = bring_up, .key = "bring_up", .error = error};
    int r = read_all(&reader, words);

    if (r < 0) {
        *ret_key = reader.key;
        return r;
    }
    *ret_wiring = reader.wiring;
    return 0;
}
