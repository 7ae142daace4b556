/* SPDX-License-Identifier: MIT */
#include "wiring.h"

#include <errno.h>

#include "chip-names.h"
#include "names.h"
#include "text.h"

static const struct {
    const char *name;
    unsigned wiring;
} formats[] = {
    {"ycbcr8", 0},
    {"ycbcr10", PROCAMP_PIXELS_YCBCR10},
    {"ycbcr16", PROCAMP_PIXELS_YCBCR16},
    {"rgb16", PROCAMP_PIXELS_RGB16},
};

int wiring_add_pixels(unsigned *wiring, const char *name, Error *error) {
    if (!name)
        return 0;
    for (size_t i = 0; i < ELEMENTSOF(formats); i++)
        if (names_match(formats[i].name, name)) {
            *wiring |= formats[i].wiring;
            return 0;
        }
    return error_set(error, -EINVAL, "pixels \"%.40s\" is none of ycbcr8, ycbcr10, ycbcr16 and rgb16", name);
}

int wiring_add_sync(unsigned *wiring, const char *name, Error *error) {
    /* The chips take 16-bit pixels in no other way. */
    if (!name && *wiring & (PROCAMP_PIXELS_YCBCR16 | PROCAMP_PIXELS_RGB16))
        name = "pins";
    if (!name || names_match(name, "embedded"))
        return 0;
    if (!names_match(name, "pins"))
        return error_set(error, -EINVAL, "sync \"%.40s\" is neither embedded nor pins", name);
    *wiring |= PROCAMP_SYNC_PINS;
    return 0;
}

int wiring_check(const procamp_chip *chip, unsigned wiring, Error *error) {
    const char *problem = procamp_chip_start_problem(chip, wiring);
    char possible[64] = "";

    if (!problem)
        return 0;
    error_format(error, "cannot start an %s like this: %s", chip_label(chip).text, problem);
    for (size_t i = 0; i < ELEMENTSOF(formats); i++)
        if (!procamp_chip_start_problem(chip, formats[i].wiring | PROCAMP_SYNC_PINS))
            text_append(possible, sizeof(possible), ", ", "%s", formats[i].name);
    if (possible[0])
        error_format(error, "%s. Its pixel formats are: %s", error->text, possible);
    return -EINVAL;
}
