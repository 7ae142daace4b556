/* SPDX-License-Identifier: MIT */
#include "local-chip.h"

#include "chip-names.h"
#include "print/json.h"
#include "print/output.h"

int local_chip_open(LocalChip *chip, const Arguments *arguments, Error *error) {
    int r;

    if (!arguments->chip)
        return error_set(error, BAD_USAGE, "name the chip, as in --chip adv7393.");
    r = chip_from_name(arguments->chip, &chip->type, error);
    if (r < 0)
        return r;
    if (procamp_image_new(chip->type, &chip->image) < 0)
        return error_no_memory(error);
    return 0;
}

void local_chip_done(LocalChip *chip) {
    properties_done(&chip->settings);
    procamp_image_free(chip->image);
}

int local_chip_list_settings(LocalChip *chip, Error *error) {
    properties_done(&chip->settings);
    chip->settings.chip = chip->type;
    FOREACH_SETTING(setting) {
        Property *property;

        if (!setting_is_offered(chip->type, procamp_image_wiring(chip->image), setting))
            continue;
        property = properties_add(&chip->settings, setting_name(setting));
        if (!property)
            return error_no_memory(error);
        property->spec = setting_spec(chip->type, setting, setting_range(chip->image, setting));
        property->label = procamp_setting_row(setting)->label;
        property->default_value = setting_neutral(chip->type, setting);
        property->is_setting = true;
        property->is_picture_control = procamp_control_is_picture(setting);
        if (setting_has_registers(setting))
            property->value = setting_read(chip->image, setting);
    }
    return 0;
}

Setting local_setting(const Property *property) {
    return (Setting)setting_find(property->spec.name);
}

bool local_setting_has_registers(const Property *property) {
    return setting_has_registers(local_setting(property));
}

void local_chip_print(const LocalChip *chip) {
    printf("%s, standard %s\n\n", chip_label(chip->type).text, procamp_image_standard(chip->image));
    print_chosen(&chip->settings);
}

static bool is_other_setting(const Property *property) {
    return !property->is_picture_control;
}

void local_chip_print_json(const LocalChip *chip) {
    json_string("chip", procamp_chip_name(chip->type));
    json_string("standard", procamp_image_standard(chip->image));
    json_chosen("values", &chip->settings, property_is_picture_control);
    json_chosen("settings", &chip->settings, is_other_setting);
}
