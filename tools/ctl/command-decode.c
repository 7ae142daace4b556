/* SPDX-License-Identifier: MIT */
#include <fcntl.h>
#include <string.h>

#include "chip-names.h"
#include "i2cdump.h"
#include "local-chip.h"
#include "output.h"
#include "procamp-private.h"
#include "text-file.h"

static int read_dump(const Arguments *arguments, int registers[DUMP_SIZE], Error *error) {
    bool from_stdin = arguments->n_words == 0 || strcmp(arguments->words[0], "-") == 0;
    const char *name = from_stdin ? "standard input" : arguments->words[0];
    _cleanup_close_ int fd = from_stdin ? -1 : open(name, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    _cleanup_free_ char *text = NULL;
    int r = !from_stdin && fd < 0 ? -errno : 0;

    if (r < 0)
        return error_set(error, r, "cannot read %s: %s", name, strerror(-r));
    if (from_stdin && isatty(STDIN_FILENO))
        fputs("Paste the output of i2cdump, then press Ctrl-D.\n", stderr);
    r = text_read_fd(name, from_stdin ? STDIN_FILENO : fd, MIB, &text, error);
    return r < 0 ? r : i2cdump_parse(name, text, registers, error);
}

/* A bus with nobody on it fails, or reads as all ones. */
static bool chip_answered(const int registers[DUMP_SIZE]) {
    for (size_t i = 0; i < DUMP_SIZE; i++)
        if (registers[i] != DUMP_UNKNOWN && registers[i] != UINT8_MAX)
            return true;
    return false;
}

int command_decode(const Arguments *arguments, Error *error) {
    _cleanup_(local_chip_done) LocalChip chip = {0};
    int registers[DUMP_SIZE], page, r = local_chip_open(&chip, arguments, error);

    if (r < 0)
        return r;
    if (procamp_chip_subaddress_bytes(chip.type) != 1)
        return error_set(error, BAD_USAGE, "i2cdump cannot read an %s, which has 16-bit register addresses.",
                         chip_label(chip.type).text);
    r = read_dump(arguments, registers, error);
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
    local_chip_describe(&chip);
    controls_choose(&chip.controls, NULL, 0, error);

    if (arguments->json) {
        json_open(NULL, '{');
        json_string("chip", procamp_chip_name(chip.type));
        json_string("standard", procamp_image_standard(chip.image));
        json_controls("values", &chip.controls);
        json_close('}');
    } else {
        printf("%s, standard %s\n\n", chip_label(chip.type).text, procamp_image_standard(chip.image));
        print_controls(&chip.controls, false);
    }
    return 0;
}
