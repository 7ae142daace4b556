/* SPDX-License-Identifier: MIT */
#include "local-chip.h"

#include <math.h>

#include "chip-names.h"

int local_chip_open(LocalChip *chip, const Arguments *arguments, Error *error) {
    int r;

    if (!arguments->chip)
        return error_set(error, BAD_USAGE, "name the chip, as in --chip adv7393.");
    r = chip_from_name(arguments->chip, &chip->type, error);
    if (r < 0)
        return r;
    return procamp_image_new(chip->type, &chip->image) < 0 ? error_no_memory(error) : 0;
}

void local_chip_done(LocalChip *chip) {
    procamp_image_free(chip->image);
}

void local_chip_describe(LocalChip *chip) {
    chip->controls.n = 0;
    for (procamp_control id = 0; procamp_control_name(id); id++) {
        Control control = {.name = procamp_control_name(id), .unit = procamp_control_unit(id), .value = NAN};

        if (!procamp_control_is_picture(id) ||
            procamp_image_range(chip->image, id, &control.minimum, &control.maximum, &control.step,
                                &control.preset) < 0)
            continue;
        procamp_image_get(chip->image, id, &control.value);
        chip->ids[chip->controls.n] = id;
        chip->controls.list[chip->controls.n++] = control;
    }
}
