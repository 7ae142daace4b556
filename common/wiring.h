/* SPDX-License-Identifier: MIT */
/* How a board is wired, in the words of the configuration and of procampctl calc. */
#pragma once

#include "error.h"
#include "procamp-private.h"

/* Each is the text of the key with its name, or NULL for the default. */
typedef struct WiringWords {
    const char *pixels, *sync, *square_pixels, *pixel_bus, *composite_dacs, *csi_address, *vpp_address;
} WiringWords;

/* Makes a set of enum procamp_wiring. On failure, gives the name of the key that is to blame, or "bring_up".
 */
int wiring_read(const procamp_chip *chip, const WiringWords *words, bool bring_up, unsigned *ret_wiring,
                const char **ret_key, Error *error);
