/* SPDX-License-Identifier: MIT */
/* The /dev/v4l-subdev node of a chip's kernel driver. */
#pragma once

#include <stdint.h>

#include "error.h"

/* In place of a control's id: the video standard, which has ioctls of its own. */
#define SUBDEV_STANDARD 0

/*
 * `folder` is that of the I2C client in sysfs. Returns a descriptor, or -ENOENT while there is no node. An
 * open node keeps the driver from being unloaded, so close it soon.
 */
int subdev_open(const char *folder, Error *error);

int subdev_get(int fd, uint32_t id, int64_t *ret_value);
int subdev_set(int fd, uint32_t id, int64_t value);
