/* SPDX-License-Identifier: MIT */
#include "ownership.h"

#include <errno.h>

#include "log.h"

/* A decoder's driver powers the chip up and down as capture starts and stops, and holds its further maps. */
bool kernel_owns(const char *kernel_driver, const procamp_chip *chip, Setting setting) {
    if (!kernel_driver || !setting_exists(chip, PROCAMP_INPUT_STANDARD))
        return false;
    return setting == PROCAMP_SLEEP || setting == PROCAMP_DEINTERLACE;
}

int kernel_check_request(const char *kernel_driver, const DeviceConfig *config, Request *request) {
    if (kernel_driver && request->kind == REQUEST_RESTART)
        return error_set(&request->error, -ENOTSUP,
                         "%s: the kernel driver %s starts this chip. To restart it, bind that driver again.",
                         config->name, kernel_driver);
    FOREACH_SETTING(setting)
        if (values_have(&request->changes, setting) && kernel_owns(kernel_driver, config->chip, setting))
            return error_set(&request->error, -ENOTSUP,
                             "%s: %s cannot be set while the kernel driver %s is bound, because that driver "
                             "decides it.",
                             config->name, setting_name(setting), kernel_driver);
    return 0;
}

bool kernel_leaves_start_up(const char *kernel_driver, const DeviceConfig *config) {
    if (kernel_driver)
        return config->script && config->force;
    return device_config_has_start_up(config);
}

bool kernel_forbids_step(const char *kernel_driver, const procamp_chip *chip, const ScriptStep *step) {
    return kernel_driver && script_step_resets(step, chip);
}

void kernel_log_binding(const char *kernel_driver, const DeviceConfig *config) {
    if (!kernel_driver) {
        log_info("%s: the kernel driver has let go of the chip.", config->name);
        return;
    }
    log_info("%s: sharing the chip with the kernel driver %s.", config->name, kernel_driver);
    if (config->bring_up)
        log_info("%s: bring_up is skipped, because that driver starts the chip.", config->name);
}
