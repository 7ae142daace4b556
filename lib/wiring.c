/* SPDX-License-Identifier: MIT */
/* Which wirings a chip can have, and what they need. */
#include <errno.h>

#include "image.h"

#define WIDE_PIXELS (PROCAMP_PIXELS_YCBCR16 | PROCAMP_PIXELS_RGB16)
#define PIXEL_FORMATS 0xffU
#define ADV734X_WIRING (PROCAMP_PIXELS_ON_Y_BUS | PROCAMP_COMPOSITE_ON_DACS_1_3)
#define ADDRESSES (PROCAMP_CSI_AT(0xff) | PROCAMP_VPP_AT(0xff))

bool procamp_chip_has_start(const procamp_chip *chip) {
    return chip->family->start != NULL;
}

bool procamp_chip_has_transmitter(const procamp_chip *chip) {
    return procamp_chip_has_start(chip) && chip->family->start->has_transmitter;
}

bool procamp_chip_offers(const procamp_chip *chip, unsigned wiring, procamp_control control) {
    if (control == PROCAMP_DEINTERLACE && !procamp_wiring_address(wiring, PROCAMP_VPP_MAP))
        return false;
    return procamp_chip_has(chip, control);
}

static bool is_unfit(const procamp_chip *chip, unsigned address) {
    return address != 0 && (address < 0x08 || address > 0x77 || address >> 1 == chip->address >> 1U);
}

static const char *problem_with_addresses(const procamp_chip *chip, unsigned wiring) {
    unsigned csi = procamp_wiring_address(wiring, PROCAMP_CSI_MAP);
    unsigned vpp = procamp_wiring_address(wiring, PROCAMP_VPP_MAP);

    if (csi && !procamp_chip_has_transmitter(chip))
        return "it has no MIPI transmitter";
    if (vpp && !procamp_chip_has(chip, PROCAMP_DEINTERLACE))
        return "it has no deinterlacer";
    if (is_unfit(chip, csi) || is_unfit(chip, vpp))
        return "a further map needs a free 7-bit address from 0x08 to 0x77, and not the chip's own";
    if (!vpp)
        return NULL;
    if (vpp == csi)
        return "its deinterlacer and its MIPI transmitter need two different addresses";
    if (!csi && procamp_chip_has_transmitter(chip))
        return "its deinterlacer needs an address for the MIPI transmitter too";
    return NULL;
}

const char *procamp_chip_wiring_problem(const procamp_chip *chip, unsigned wiring) {
    static const struct start none;
    const struct start *start = chip->family->start ?: &none;
    unsigned pixels = wiring & PIXEL_FORMATS, of_encoder = wiring & ~(ADDRESSES | ADV734X_WIRING);

    if ((wiring & ADV734X_WIRING) && !start->y_bus.mask)
        return "only an ADV734x has a choice of pixel buses and of DACs";
    if (of_encoder && !start->sync_pins.mask)
        return "a decoder can be started only for 8-bit pixels with embedded sync, as in BT.656";
    if (of_encoder & ~(chip->pixels | PROCAMP_SYNC_PINS | PROCAMP_SQUARE_PIXELS) ||
        __builtin_popcount(pixels) > 1)
        return "it has no pins for that pixel format";
    if ((pixels & WIDE_PIXELS) && !(wiring & PROCAMP_SYNC_PINS))
        return "16-bit pixels cannot have embedded sync; they need the sync pins";
    return problem_with_addresses(chip, wiring);
}

const char *procamp_chip_start_problem(const procamp_chip *chip, unsigned wiring) {
    if (!procamp_chip_has_start(chip))
        return "the writes that start it are not known";
    if (procamp_chip_has_transmitter(chip) && !procamp_wiring_address(wiring, PROCAMP_CSI_MAP))
        return "its MIPI transmitter needs a free I2C address";
    return procamp_chip_wiring_problem(chip, wiring);
}

int procamp_image_set_wiring(procamp_image *image, unsigned wiring) {
    if (procamp_chip_wiring_problem(image->chip, wiring))
        return -ENOTSUP;
    image->wiring = wiring;
    if (!procamp_chip_offers(image->chip, wiring, PROCAMP_DEINTERLACE))
        procamp_image_unset(image, PROCAMP_DEINTERLACE);
    return 0;
}

unsigned procamp_image_address_of(const procamp_image *image, uint16_t reg) {
    int slot = chip_slot(image->chip, reg);

    if (slot < 0 || !slot_is_further((unsigned)slot))
        return 0;
    return procamp_wiring_address(image->wiring, reg & 0xff00U);
}
