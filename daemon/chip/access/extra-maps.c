/* SPDX-License-Identifier: MIT */
#include "extra-maps.h"

#include <errno.h>

#include "text.h"

int extra_map_open(const Link *chip, const DeviceConfig *config, unsigned address, Link *ret_link,
                   Error *error) {
    if (config->taken_addresses[address])
        return error_set(error, -EBUSY, "another configured device has 0x%02x.", address);
    return link_open_sibling(chip, address, ret_link, error);
}

static size_t drop_steps(Script *steps, unsigned address) {
    size_t before = steps->n_steps;

    steps->n_steps = 0;
    for (size_t i = 0; i < before; i++)
        if (steps->steps[i].address != address && steps->steps[i].assigns != address)
            steps->steps[steps->n_steps++] = steps->steps[i];
    return before - steps->n_steps;
}

static bool assigns(const Script *steps, unsigned address) {
    for (size_t i = 0; i < steps->n_steps; i++)
        if (steps->steps[i].assigns == address)
            return true;
    return false;
}

/* The link holds the configured maps open, and the base has a place for their registers. */
static void route_to_configured_maps(const Link *chip, Script *steps) {
    static const uint16_t maps[ELEMENTSOF(chip->further_maps)] = {PROCAMP_VPP_MAP, PROCAMP_CSI_MAP};

    for (size_t i = 0; i < ELEMENTSOF(maps); i++)
        for (ScriptStep *step = steps->steps; chip->further_maps[i] && step < steps->steps + steps->n_steps;
             step++) {
            if (step->assigns == chip->further_maps[i]->address)
                step->assigns = 0;
            if (step->address != chip->further_maps[i]->address)
                continue;
            step->address = 0;
            step->reg |= maps[i];
        }
}

int extra_maps_drop_taken(const Link *chip, const DeviceConfig *config, Script *steps, Error *ret_warning,
                          Error *error) {
    char dropped[200] = "";

    route_to_configured_maps(chip, steps);
    for (unsigned address = 1; address < I2C_ADDRESSES; address++) {
        Link link;
        int r;

        if (!assigns(steps, address))
            continue;
        r = extra_map_open(chip, config, address, &link, error);
        if (r == -EBUSY)
            text_append(dropped, sizeof(dropped), ", ", "%zu for 0x%02x", drop_steps(steps, address),
                        address);
        else if (r < 0)
            return r;
        else
            link_release(&link);
    }

    ret_warning->text[0] = '\0';
    if (dropped[0])
        error_format(
            ret_warning,
            "Writes of the start-up script are skipped (%s), because a kernel driver or another device has "
            "that address. Have the script put a free one in register 0xFD or 0xFE.",
            dropped);
    return 0;
}
