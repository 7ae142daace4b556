/* SPDX-License-Identifier: MIT */
#include "warnings.h"

#include <errno.h>

#include "chip-names.h"
#include "kernel/cures.h"
#include "kernel/ownership.h"

static bool is_decoder(const Picture *picture) {
    return procamp_chip_has(picture->config->chip, PROCAMP_INPUT_STANDARD);
}

static bool could_bring_up(const DeviceConfig *config) {
    return !config->bring_up && procamp_chip_has_start(config->chip);
}

static const char *cure_for_unstarted(const Picture *picture) {
    const DeviceConfig *config = picture->config;

    if (picture->kernel_driver)
        return "Bind its kernel driver again, which starts it.";
    if (config->script)
        return "Its init_script leaves the pixel data off; check that script.";
    if (config->bring_up)
        return "Check its power and its reset pin.";
    if (could_bring_up(config))
        return "Add bring_up = true to its configuration.";
    return "Give it an init_script.";
}

/* A kernel driver decides the outputs, so they are not read beside one. */
static bool decoder_is_unstarted(const Picture *picture) {
    if (!is_decoder(picture) || picture->kernel_driver)
        return false;
    return procamp_image_is_unstarted(picture->image);
}

static void warn_of_outputs(const DeviceConfig *config, Status *status) {
    status_warn(status, "The decoder's outputs are off%s, so there is no picture.",
                config->script ? " after its init_script" : "");
    if (!config->bring_up)
        status_warn_further(status, "Add bring_up = true%s to its configuration.",
                            procamp_chip_has_transmitter(config->chip) ? " and a csi_address" : "");
    else
        status_warn_further(status, "Check its power and its reset pin, and then run: procampctl restart");
}

static void warn_of_sleep(const Picture *picture, Status *status) {
    if (kernel_owns(picture->kernel_driver, picture->config->chip, PROCAMP_SLEEP))
        return;
    if (!status->applied.of[PROCAMP_SLEEP].on || picture_goal(picture, PROCAMP_SLEEP).on)
        return;
    status_warn(status,
                "The chip is powered down, so there is no picture. Wake it with: procampctl set sleep off");
    if (could_bring_up(picture->config) && !picture->config->script && !picture->kernel_driver)
        text_append(status->warnings, sizeof(status->warnings), ". ",
                    "If nothing else starts it, add bring_up = true%s to its configuration.",
                    procamp_chip_has_transmitter(picture->config->chip) ? " and a csi_address" : "");
}

static void warn_of_unused_values(const Picture *picture, Status *status) {
    FOREACH_SETTING(setting) {
        Value saved = picture->requested.values.of[setting];

        if (!value_is_set(saved) || setting_takes(picture->image, setting, saved))
            continue;
        if (setting_exists(picture->config->chip, setting) && !device_config_offers(picture->config, setting))
            status_warn(status, "The saved %s is kept but not applied%s.", setting_name(setting),
                        setting_absence_hint(picture->config->chip, setting));
        else if (saved.type == PROCAMP_TYPE_CHOICE && setting_exists(picture->config->chip, setting))
            status_warn(status,
                        "The saved %s, %s, is not possible on this chip as it is set up. Set another.",
                        setting_name(setting), saved.choice);
        else
            status_warn(
                status,
                "The saved %s is kept but not applied, because an %s has none. Check the chip's name.",
                setting_name(setting), chip_label(picture->config->chip).text);
    }
}

static int stuck_register(const Picture *picture, Setting setting) {
    procamp_control first = procamp_setting_row(setting)->first_part;
    int reg = -ENOENT;

    if (!setting_has_registers(setting) || !setting_is_stored(picture->config->chip, setting))
        return -ENOENT;
    if (setting_type(setting) != PROCAMP_TYPE_COLOR)
        return procamp_base_stuck_in_control(picture->base, setting);
    for (unsigned i = 0; i < COLOR_PARTS && reg < 0; i++)
        reg = procamp_base_stuck_in_control(picture->base, first + i);
    return reg;
}

static void warn_of_stuck_registers(const Picture *picture, Status *status) {
    Values targets;
    int reg;

    if (!procamp_base_has_stuck(picture->base))
        return;
    targets = picture_targets(picture);
    FOREACH_SETTING(setting) {
        bool is_set = values_have(&targets, setting);

        reg = stuck_register(picture, setting);
        if (reg < 0)
            continue;
        status_warn(status,
                    "%s is %s, because register 0x%02x does not keep its value. Check that the chip is an %s "
                    "and that no other program writes to it.",
                    setting_name(setting), is_set ? "not in force" : "wrong", reg,
                    chip_label(picture->config->chip).text);
        if (is_set)
            status_warn_further(status, "Or unset %s.", setting_name(setting));
    }
    reg = procamp_base_stuck_in_start_up(picture->base);
    if (reg >= 0)
        status_warn(status,
                    "Register 0x%02x does not keep the value that the start-up gave it. Check that the chip "
                    "is an %s, "
                    "and then run: procampctl restart",
                    reg, chip_label(picture->config->chip).text);
}

void warnings_describe(const Picture *picture, const Bringup *bringup, const Sharing *sharing,
                       Status *status) {
    if (bringup_is_backing_off(bringup))
        status_warn(
            status,
            "The chip is reset again and again, so procamp waits longer each time before it starts it. "
            "Check its power and its reset pin, and that no other program resets it.");
    if (bringup->skipped.text[0])
        status_warn(status, "%s", bringup->skipped.text);
    kernel_warn_of_limits(sharing, status);
    if (procamp_image_is_not_sd(picture->image))
        status_warn(
            status,
            "The encoder is in an ED or HD mode, where procamp's settings have no effect. For SD, write 0 "
            "to bits 6:4 of register 0x01 in whatever starts the chip.");
    else if (!is_decoder(picture) && procamp_image_is_unstarted(picture->image))
        status_warn(status, "The encoder is still at its reset values, so there is no picture. %s",
                    cure_for_unstarted(picture));
    warn_of_stuck_registers(picture, status);
    if (decoder_is_unstarted(picture))
        warn_of_outputs(picture->config, status);
    else
        warn_of_sleep(picture, status);
    warn_of_unused_values(picture, status);
}
