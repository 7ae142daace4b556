/* SPDX-License-Identifier: MIT */
#include "cures.h"

#include "ownership.h"
#include "watch.h"

static void warn_of_script(const Picture *picture, Status *status) {
    if (picture->config->script && !kernel_leaves_start_up(picture->kernel_driver, picture->config))
        status_warn(
            status,
            "The init_script is not run, because the kernel driver %s starts the chip. Remove it, or set "
            "force = true to run it too.",
            picture->kernel_driver);
}

static void warn_of_owned_switches(const Picture *picture, Status *status) {
    FOREACH_SETTING(setting)
        if (kernel_owns(picture->kernel_driver, picture->config->chip, setting) &&
            picture_asked_for(picture, setting).on)
            status_warn(status,
                        "%s is not applied, because the kernel driver %s decides it. Unset it, or remove its "
                        "default.",
                        setting_name(setting), picture->kernel_driver);
}

static void warn_of_yielded_standard(const Picture *picture, Status *status) {
    Setting standard = kernel_standard(picture->config->chip);
    Value asked_for = picture_asked_for(picture, standard), found = status->applied.of[standard];

    if (picture->requested.claims[standard] != CLAIM_YIELDED)
        return;
    if (!value_is_set(asked_for) || value_equal(asked_for, found))
        return;
    status_warn(
        status,
        "%s is not in force: the kernel driver %s has written %s in place of %s, perhaps for an application. "
        "Select the standard through V4L2, or write it again: procampctl -d %s set %s %s",
        setting_name(standard), picture->kernel_driver, found.choice, asked_for.choice, picture->config->name,
        standard == PROCAMP_INPUT_STANDARD ? "input-standard" : "output-standard", asked_for.choice);
}

static void warn_of_frame_size(const Sharing *sharing, Status *status) {
    const SharedControl *shared = &sharing->controls[KERNEL_STANDARD];
    Value goal = picture_goal(sharing->picture, PROCAMP_INPUT_STANDARD);
    const KernelStandard *ours;
    bool autodetects;

    /* It was unset, and V4L2 has not followed it back to the base. */
    if (!value_is_set(goal) && shared->was_refused)
        goal = status->values.of[PROCAMP_INPUT_STANDARD];
    if (!shared->is_seen || !value_is_set(goal))
        return;
    autodetects = !adv7180_standard(goal.choice);
    ours = adv7180_standard(autodetects ? status->standard : goal.choice);
    if (!ours || adv7180_lines(ours->id) == adv7180_lines((uint64_t)shared->seen))
        return;

    status_warn(status, "V4L2 expects %u lines, but InputStandard %s %s %u.",
                adv7180_lines((uint64_t)shared->seen), goal.choice, autodetects ? "has found" : "has",
                adv7180_lines(ours->id));
    if (autodetects)
        status_warn_further(status, "Telling V4L2 will end autodetection.");
    if (shared->was_refused)
        status_warn_further(status,
                            "Run this on the capture device while it is idle: v4l2-ctl --set-standard %s",
                            ours->spelling);
    else
        status_warn_further(status, "Run: v4l2-ctl -d %s --set-standard %s", sharing->node, ours->spelling);
}

static void warn_of_debug_input(const Sharing *sharing, Status *status) {
    Value input = picture_goal(sharing->picture, PROCAMP_INPUT);
    int code;

    if (sharing->debug_input < 0 || !value_is_set(input))
        return;
    code = procamp_chip_input_code(sharing->picture->config->chip, input.choice);
    if (code != sharing->debug_input)
        status_warn(
            status,
            "Input %s is lost for a moment whenever the kernel driver selects its dbg_input, which is %d. "
            "Add \"options adv7180 dbg_input=%d\" to a file in /etc/modprobe.d, and until the next boot run: "
            "echo %d | sudo tee " SUBDEV_DEBUG_INPUT,
            input.choice, sharing->debug_input, code, code);
}

void kernel_warn_of_limits(const Sharing *sharing, Status *status) {
    if (!sharing->picture->kernel_driver)
        return;
    if (sharing->warning.text[0])
        status_warn(status, "%s", sharing->warning.text);
    if (sharing->has_node)
        warn_of_frame_size(sharing, status);
    else
        warn_of_yielded_standard(sharing->picture, status);
    warn_of_debug_input(sharing, status);
    warn_of_script(sharing->picture, status);
    warn_of_owned_switches(sharing->picture, status);
}
