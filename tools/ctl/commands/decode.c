/* SPDX-License-Identifier: MIT */
/* decode reads a chip's settings from the output of i2cdump, without a daemon. */
#include <string.h>

#include "chip-names.h"
#include "ctl/i2cdump.h"
#include "ctl/input.h"
#include "ctl/local-chip.h"
#include "ctl/print/json.h"
#include "procamp-private.h"

static int read_dump(const char *path, int registers[DUMP_SIZE], Error *error) {
    _cleanup_free_ char *text = NULL;
    int r = input_read(path, "the output of i2cdump", &text, error);

    if (r < 0)
        return r;
    return i2cdump_parse(input_name(path), text, registers, error);
}

/* A bus with nobody on it fails, or reads as all ones. */
static bool chip_answered(const int registers[DUMP_SIZE]) {
    for (size_t i = 0; i < DUMP_SIZE; i++)
        if (registers[i] != DUMP_UNKNOWN && registers[i] != UINT8_MAX)
            return true;
    return false;
}

/* Any addresses will do to have Deinterlace listed, which the main map shows only while it cannot be on. */
static void assume_addresses(const LocalChip *chip) {
    unsigned csi = procamp_chip_has_transmitter(chip->type) ? 0x44 : 0;

    procamp_image_set_wiring(chip->image, PROCAMP_VPP_AT(0x42) | PROCAMP_CSI_AT(csi));
}

int command_decode(const Arguments *arguments, Error *error) {
    _cleanup_(local_chip_done) LocalChip chip = {0};
    int registers[DUMP_SIZE] = {0}, page, r = local_chip_open(&chip, arguments, error);

    if (r < 0)
        return r;
    if (procamp_chip_subaddress_bytes(chip.type) != 1)
        return error_set(error, BAD_USAGE, "i2cdump cannot read an %s, which has 16-bit register addresses.",
                         chip_label(chip.type).text);
    r = read_dump(arguments->n_words > 0 ? arguments->words[0] : "-", registers, error);
    if (r < 0)
        return r;
    if (!chip_answered(registers))
        return error_set(error, BAD_USAGE,
                         "no chip answered in this dump. Check its power, reset and address.");
    page = procamp_chip_page_register(chip.type);
    if (page >= 0 && registers[page] > 0)
        return error_set(error, BAD_USAGE,
                         "this is a dump of the sub-map 0x%02x. Write 0 to register 0x%02x, and dump again.",
                         registers[page], page);

    for (uint16_t reg = 0; reg < DUMP_SIZE; reg++)
        if (registers[reg] != DUMP_UNKNOWN)
            procamp_image_store(chip.image, reg, &(uint8_t){(uint8_t)registers[reg]}, 1);
    assume_addresses(&chip);
    r = local_chip_list_settings(&chip, error);
    if (r < 0)
        return r;
    properties_choose(&chip.settings, local_setting_has_registers);

    if (arguments->json) {
        json_open(NULL, '{');
        local_chip_print_json(&chip);
        json_close('}');
    } else
        local_chip_print(&chip);
    return 0;
}
