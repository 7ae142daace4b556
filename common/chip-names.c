/* SPDX-License-Identifier: MIT */
#include "chip-names.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "names.h"
#include "text.h"

static void list_variants(const char *name, Error *error) {
    char others[200] = "";

    for (size_t i = 0; procamp_chip_at(i); i++) {
        const char *other = procamp_chip_name(procamp_chip_at(i));

        if (strncasecmp(name, other, CHIP_PART_LENGTH) == 0 && strcmp(name, other) != 0)
            text_append(others, sizeof(others), ", ", "%s", other);
    }
    if (others[0])
        error_format(error, "%s Its variants are: %s", error->text, others);
}

int chip_from_name(const char *name, const procamp_chip **ret_chip, Error *error) {
    const procamp_chip *chip = procamp_chip_find(name);
    const char *meant = NULL;
    char known[500] = "";

    if (chip) {
        *ret_chip = chip;
        return 0;
    }
    for (size_t i = 0; procamp_chip_at(i); i++) {
        const char *candidate = procamp_chip_name(procamp_chip_at(i));

        /* Only the same number makes a suggestion: one digit off is another chip. */
        if (!meant && strstr(name, candidate + strlen("adv")))
            meant = candidate;
        if (names_match(name, candidate))
            meant = candidate;
        text_append(known, sizeof(known), ", ", "%s", candidate);
    }
    if (!meant)
        return error_set(error, -EINVAL, "unknown chip \"%.40s\". Known chips: %s", name, known);

    error_format(error, "unknown chip \"%.40s\". Did you mean \"%s\"?", name, meant);
    list_variants(meant, error);
    return -EINVAL;
}

/* A pin of the chip sets the lowest bit. */
static bool is_own_address(const procamp_chip *chip, unsigned long address) {
    return address >> 1 == procamp_chip_address(chip, false) >> 1U;
}

int chip_check_address(const procamp_chip *chip, unsigned long address, bool is_decimal, Error *error) {
    unsigned low = procamp_chip_address(chip, false), high = procamp_chip_address(chip, true);
    unsigned long as_hex = address / 10 * 16 + address % 10;
    bool meant_as_hex = is_own_address(chip, as_hex) || is_own_address(chip, as_hex >> 1);

    if (is_decimal && !is_own_address(chip, address) && meant_as_hex)
        return error_set(error, -EINVAL,
                         "the address %lu is decimal, but looks like hex. An %s is at 0x%02x or 0x%02x",
                         address, chip_label(chip).text, low, high);
    if (address >> 1 == low || address >> 1 == high)
        return error_set(error, -EINVAL,
                         "0x%02lx is the datasheet's 8-bit address. Linux uses 7 bits: write 0x%02lx",
                         address, address >> 1);
    if (address < 0x08 || address > 0x77)
        return error_set(error, -EINVAL, "0x%02lx is not a 7-bit I2C address. An %s is at 0x%02x or 0x%02x",
                         address, chip_label(chip).text, low, high);
    return 0;
}

bool chip_address_is_unusual(const procamp_chip *chip, unsigned long address, Error *ret_warning) {
    unsigned low = procamp_chip_address(chip, false), high = procamp_chip_address(chip, true);

    if (address == low || address == high)
        return false;
    error_format(ret_warning, "0x%02lx is an unusual address. An %s is at 0x%02x or 0x%02x.", address,
                 chip_label(chip).text, low, high);
    return true;
}

ChipLabel chip_label(const procamp_chip *chip) {
    const char *name = procamp_chip_name(chip);
    ChipLabel label = {0};

    for (size_t i = 0; name[i] && i + 1 < sizeof(label.text); i++)
        label.text[i] = (char)toupper((unsigned char)name[i]);
    return label;
}

bool chips_share_kind(const procamp_chip *a, const procamp_chip *b) {
    return procamp_chip_has(a, PROCAMP_INPUT_STANDARD) == procamp_chip_has(b, PROCAMP_INPUT_STANDARD);
}
