/* SPDX-License-Identifier: MIT */
#include "sharing.h"

#include <errno.h>
#include <string.h>

#include "chip/access/paging.h"

/* The driver sends no event for a new standard, and a node that stays open would pin it. So we poll. */
#define POLL_US (100 * MSEC)
/* udev needs a moment to give a new node its permissions. */
#define NODE_GRACE_US (2 * SEC)

void sharing_init(Sharing *sharing, Registers *registers, Picture *picture) {
    const char *driver = link_kernel_driver(registers->link);

    *sharing = (Sharing){.registers = registers, .picture = picture, .due = NEVER, .debug_input = -ENOENT};
    if (driver && strcmp(driver, "adv7180") == 0 && procamp_chip_page_register(registers->link->chip) >= 0)
        sharing->due = 0;
}

static int open_node(Sharing *sharing) {
    Error error;
    int fd = subdev_open(sharing->registers->link->transport->binding.folder, sharing->node, &error);

    sharing->has_node = fd >= 0;
    sharing->warning.text[0] = '\0';
    if (fd >= 0 || fd == -ENOENT)
        sharing->node_failing_since = 0;
    else if (sharing->node_failing_since == 0)
        sharing->node_failing_since = clock_now();
    else if (clock_now() >= sharing->node_failing_since + NODE_GRACE_US)
        sharing->warning = error;
    return fd;
}

static int read_again(Sharing *sharing, const KernelControl *control, Error *error) {
    for (size_t i = 0; i < control->n_registers; i++) {
        int r = registers_read(sharing->registers, control->registers[i], 1, error);

        if (r < 0)
            return r;
    }
    return 0;
}

/* V4L2 must hear too of a setting that is on its way back to the base. */
static Values targets_over_base(const Picture *picture) {
    const procamp_image *base = procamp_base_image(picture->base);
    Values targets = picture_targets(picture);

    FOREACH_SETTING(setting) {
        Value beneath;

        if (values_have(&targets, setting) || picture->requested.claims[setting] == CLAIM_YIELDED)
            continue;
        if (!setting_has_registers(setting) || !setting_is_stored(picture->config->chip, setting))
            continue;
        beneath = setting_read(base, setting);
        if (!value_equal(beneath, setting_read(picture->image, setting)))
            targets.of[setting] = beneath;
    }
    return targets;
}

static bool value_for_picture(const Sharing *sharing, size_t index, int64_t *ret_value) {
    const KernelControl *control = &adv7180_controls[index];
    const Picture *picture = sharing->picture;
    Values targets = targets_over_base(picture);

    /* The driver makes the two scales equal until we part them again. On every field, that would flicker. */
    if (picture_is_fading(picture) &&
        !value_equal(targets.of[PROCAMP_CB_SCALE], targets.of[PROCAMP_CR_SCALE]))
        targets.of[PROCAMP_CB_SCALE] = (Value){0};
    return control->encode(control, picture->image, &targets, sharing->controls[index].seen, ret_value);
}

static int accept_value(Sharing *sharing, size_t index, int64_t value, Error *error) {
    const KernelControl *control = &adv7180_controls[index];
    SharedControl *shared = &sharing->controls[index];
    Values changes = {0};
    /* A driver that has been bound anew shows its defaults, which nobody has asked for. */
    int r = link_check_claim(sharing->registers->link, error);

    if (r < 0)
        return r;
    control->decode(control, sharing->picture->image, value, &changes);
    picture_accept(sharing->picture, &changes);
    shared->seen = value;
    shared->is_agreed = value_for_picture(sharing, index, &shared->agreed);
    return read_again(sharing, control, error);
}

/* Returns 1 if the control is new or has changed. */
static int take_change(Sharing *sharing, int fd, size_t index, Error *error) {
    const KernelControl *control = &adv7180_controls[index];
    SharedControl *shared = &sharing->controls[index];
    int64_t value;
    int r;

    if (!setting_exists(sharing->registers->link->chip, control->setting) ||
        subdev_get(fd, control->id, &value) < 0)
        return 0;
    /* At first sight, our settings win. */
    if (!shared->is_seen) {
        *shared = (SharedControl){.is_seen = true, .seen = value};
        return 1;
    }
    if (value == shared->seen)
        return 0;
    r = accept_value(sharing, index, value, error);
    if (r < 0)
        return r;
    return 1;
}

int sharing_take_changes(Sharing *sharing, Error *error) {
    bool had_node = sharing->has_node, had_warning = sharing->warning.text[0], changed;
    _cleanup_close_ int fd = -1;

    if (sharing->due == NEVER)
        return 0;
    sharing->due = clock_now() + POLL_US;
    sharing->debug_input = subdev_debug_input();
    fd = open_node(sharing);
    if (fd < 0)
        return had_warning != (sharing->warning.text[0] != '\0');

    changed = !had_node;
    /* Nothing tells whether a change in V4L2 came before or after our sets of the meantime. */
    if (!had_node) {
        memset(sharing->controls, 0, sizeof(sharing->controls));
        picture_reclaim(sharing->picture);
    }
    for (size_t i = 0; i < KERNEL_CONTROL_COUNT; i++) {
        int r = take_change(sharing, fd, i, error);

        if (r < 0)
            return r;
        changed |= r > 0;
    }
    return changed;
}

static int put_back_kept_bits(Link *link, const KernelControl *control, uint8_t before, Error *error) {
    uint8_t byte;
    int r;

    if (!control->kept_bits)
        return 0;
    r = paging_read(link, control->registers[0], &byte, 1, error);
    if (r < 0)
        return r;
    if (!((byte ^ before) & control->kept_bits))
        return 0;
    byte = (uint8_t)((byte & ~control->kept_bits) | (before & control->kept_bits));
    return paging_write(link, control->registers[0], &byte, 1, error);
}

static int set_control(Sharing *sharing, int fd, size_t index, int64_t value, Error *error) {
    const KernelControl *control = &adv7180_controls[index];
    SharedControl *shared = &sharing->controls[index];
    Link *link = sharing->registers->link;
    uint8_t before = 0;
    int r;

    if (control->kept_bits) {
        r = paging_read(link, control->registers[0], &before, 1, error);
        if (r < 0)
            return r;
    }

    r = subdev_set(fd, control->id, value);
    /* The node is read-only, or the control is in use. The plan still writes the registers. */
    if (r == -EPERM || r == -EBUSY) {
        shared->was_refused = true;
        return 0;
    }
    if (r < 0) {
        /* The driver may show the value all the same, which must not pass for an application's. */
        subdev_get(fd, control->id, &shared->seen);
        shared->is_agreed = false;
        return error_set(error, r, "the kernel driver %s could not set %s (%s). Check the kernel's log.",
                         link_kernel_driver(link), setting_name(control->setting), strerror(-r));
    }
    shared->seen = value;
    shared->was_refused = false;

    r = put_back_kept_bits(link, control, before, error);
    if (r < 0)
        return r;
    return read_again(sharing, control, error);
}

static int give_change(Sharing *sharing, int fd, size_t index, Error *error) {
    SharedControl *shared = &sharing->controls[index];
    int64_t value;

    if (!shared->is_seen || !value_for_picture(sharing, index, &value))
        return 0;
    if (value != shared->seen && !(shared->is_agreed && value == shared->agreed)) {
        int r = set_control(sharing, fd, index, value, error);

        if (r < 0)
            return r;
    } else
        shared->was_refused = false;
    shared->is_agreed = !shared->was_refused;
    shared->agreed = value;
    return 0;
}

int sharing_give_changes(Sharing *sharing, Error *error) {
    _cleanup_close_ int fd = -1;

    if (!sharing->has_node)
        return 0;
    /* The driver's writes are ours in all but name, so the base must not follow them. */
    picture_plan(sharing->picture, procamp_image_plan);
    fd = open_node(sharing);
    for (size_t i = 0; fd >= 0 && i < KERNEL_CONTROL_COUNT; i++) {
        int r = give_change(sharing, fd, i, error);

        if (r < 0)
            return r;
    }
    return 0;
}
