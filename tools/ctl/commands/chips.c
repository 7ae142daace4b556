/* SPDX-License-Identifier: MIT */
/* chips lists the chips that this procampctl knows. */
#include "ctl/print/json.h"
#include "model/setting.h"

static const char *kind_of(const procamp_chip *chip) {
    return procamp_chip_luma_register(chip) >= 0 ? "encoder" : "decoder";
}

static void json_chip(const procamp_chip *chip) {
    json_open(NULL, '{');
    json_string("name", procamp_chip_name(chip));
    json_string("kind", kind_of(chip));
    json_open("addresses", '[');
    json_number(NULL, procamp_chip_address(chip, false));
    json_number(NULL, procamp_chip_address(chip, true));
    json_close(']');
    json_bool("bring_up", procamp_chip_has_start(chip));
    json_open("settings", '[');
    FOREACH_SETTING(setting)
        if (setting_exists(chip, setting))
            json_string(NULL, setting_name(setting));
    json_close(']');
    json_close('}');
}

int command_chips(const Arguments *arguments, Error *error) {
    const procamp_chip *chip;

    if (arguments->json) {
        json_open(NULL, '[');
        for (size_t i = 0; (chip = procamp_chip_at(i)); i++)
            json_chip(chip);
        json_close(']');
        return 0;
    }
    puts("CHIP         KIND     ADDRESSES   BRING-UP");
    for (size_t i = 0; (chip = procamp_chip_at(i)); i++)
        printf("%-11s  %s  0x%02x, 0x%02x  %s\n", procamp_chip_name(chip), kind_of(chip),
               procamp_chip_address(chip, false), procamp_chip_address(chip, true),
               procamp_chip_has_start(chip) ? "yes" : "no");
    return 0;
}
