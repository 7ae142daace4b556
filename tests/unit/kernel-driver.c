/* SPDX-License-Identifier: MIT */
#include "kernel-driver.h"

#include <errno.h>
#include <fcntl.h>

#include "rig.h"
#include "unit.h"

KernelDriver kernel;

void kernel_write(uint16_t reg, uint8_t value) {
    ck_assert_msg(peek(0x0e) == kernel.page, "the driver's page 0x%02x was moved", kernel.page);
    if (kernel.page != reg >> 8) {
        kernel.page = (uint8_t)(reg >> 8);
        sim_chip_write(rig.chip, 0x0e, &kernel.page, 1);
    }
    sim_chip_write(rig.chip, reg & 0xff, &value, 1);
}

static void write_standard(void) {
    v4l2_std_id id = (v4l2_std_id)kernel.standard;
    uint8_t code = 0xe0;

    if (id == V4L2_STD_PAL_N)
        code = 0x90;
    else if (id & V4L2_STD_PAL)
        code = 0x80;
    else if (id & V4L2_STD_NTSC)
        code = 0x50;
    kernel_write(0x02, code | 0x04);
}

static void start_chip(void) {
    sim_chip_power_cycle(rig.chip);
    kernel.page = 0;
    kernel_write(0x0f, 0x04);
    write_standard();
}

void kernel_bind(void) {
    static int64_t n_bindings;

    kernel = (KernelDriver){
        .contrast = 128, .saturation = 128, .pattern = 4, .standard = V4L2_STD_NTSC, .debug_input = -ENOENT};
    turn(SIM_BINDING, ++n_bindings);
    start_chip();
}

void kernel_unbind(void) {
    turn(SIM_BINDING, 0);
    kernel.node_error = -ENOENT;
}

void kernel_resume(void) {
    virtual_time_suspended += 60 * SEC;
    start_chip();
}

static int64_t *cache_of(uint32_t id) {
    switch (id) {
    case V4L2_CID_BRIGHTNESS:
        return &kernel.brightness;
    case V4L2_CID_CONTRAST:
        return &kernel.contrast;
    case V4L2_CID_HUE:
        return &kernel.hue;
    case V4L2_CID_SATURATION:
        return &kernel.saturation;
    case V4L2_CID_TEST_PATTERN:
        return &kernel.pattern;
    default:
        return &kernel.standard;
    }
}

static void write_pattern(int64_t value) {
    static const uint8_t codes[] = {0, 1, 2, 5, 0};

    kernel_write(0x14, codes[value]);
    kernel_write(0x0c, value == 4 ? peek(0x0c) & 0xfe : peek(0x0c) | 0x03);
}

void kernel_set(uint32_t id, int64_t value) {
    if (*cache_of(id) == value && id != SUBDEV_STANDARD)
        return;
    *cache_of(id) = value;

    if (id == V4L2_CID_BRIGHTNESS)
        kernel_write(0x0a, (uint8_t)value);
    else if (id == V4L2_CID_CONTRAST)
        kernel_write(0x08, (uint8_t)value);
    else if (id == V4L2_CID_HUE)
        kernel_write(0x0b, (uint8_t)-value);
    else if (id == V4L2_CID_SATURATION) {
        kernel_write(0xe3, (uint8_t)value);
        kernel_write(0xe4, (uint8_t)value);
    } else if (id == V4L2_CID_TEST_PATTERN)
        write_pattern(value);
    else if (!kernel.is_newest)
        write_standard();
}

void kernel_start_capture(void) {
    if (kernel.debug_input >= 0) {
        kernel_write(0x00, (uint8_t)kernel.debug_input);
        kernel_write(0x80c0, 0x00);
    }
    if (!kernel.is_newest)
        return;
    write_standard();
    kernel_write(0x0a, (uint8_t)kernel.brightness);
    kernel_write(0x08, (uint8_t)kernel.contrast);
    kernel_write(0x0b, (uint8_t)-kernel.hue);
    kernel_write(0xe3, (uint8_t)kernel.saturation);
    kernel_write(0xe4, (uint8_t)kernel.saturation);
    write_pattern(kernel.pattern);
}

void kernel_query_standard(void) {
    kernel_write(0x02, 0x04);
}

int subdev_debug_input(void) {
    return kernel.debug_input;
}

int subdev_open(const char *folder, char ret_node[SUBDEV_NODE_SIZE], Error *error) {
    snprintf(ret_node, SUBDEV_NODE_SIZE, "/dev/v4l-subdev3");
    if (kernel.node_error)
        return error_set(error, kernel.node_error, "Cannot open the node.");
    return open("/dev/null", O_RDONLY | O_CLOEXEC);
}

int subdev_get(int fd, uint32_t id, int64_t *ret_value) {
    *ret_value = *cache_of(id);
    return 0;
}

int subdev_set(int fd, uint32_t id, int64_t value) {
    if (id == SUBDEV_STANDARD && kernel.node_is_read_only)
        return -EPERM;
    if (kernel.fails_next_set) {
        kernel.fails_next_set = false;
        *cache_of(id) = value;
        return -EREMOTEIO;
    }
    kernel_set(id, value);
    return 0;
}
