/* SPDX-License-Identifier: MIT */
/* What a chip's kernel driver offers: its /dev/v4l-subdev node, and a parameter. */
#pragma once

#include <stdint.h>

#include "error.h"

/* In place of a control's id: the video standard, which has ioctls of its own. */
#define SUBDEV_STANDARD 0

#define SUBDEV_NODE_SIZE 32

/*
 * `folder` is that of the I2C client in sysfs. Returns a descriptor, or -ENOENT while there is no node. An
 * open node keeps the driver from being unloaded, so close it soon.
 */
int subdev_open(const char *folder, char ret_node[SUBDEV_NODE_SIZE], Error *error);

int subdev_get(int fd, uint32_t id, int64_t *ret_value);
int subdev_set(int fd, uint32_t id, int64_t value);

/* The Raspberry Pi's adv7180 driver selects this input code of its own accord. Negative for other drivers. */
#define SUBDEV_DEBUG_INPUT "/sys/module/adv7180/parameters/dbg_input"
int subdev_debug_input(void);
