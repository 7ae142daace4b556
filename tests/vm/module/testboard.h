/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A board for the virtual machine: simulated chips, an I2C adapter that leads to them, and a V4L2 bridge. */
#pragma once

#include <linux/debugfs.h>
#include <linux/i2c.h>

struct capture;
struct chip;
struct v4l2_subdev;

void chips_init(struct dentry *folder);
struct chip *chip_at(u16 address);
int chip_write(struct chip *chip, const u8 *bytes, size_t count);
void chip_read(struct chip *chip, u8 *bytes, size_t count);

extern struct i2c_adapter board_adapter;
int adapter_init(struct dentry *folder);

int bridge_init(struct dentry *folder);

/* Returns an ERR_PTR on failure. */
struct capture *capture_add(struct v4l2_subdev *decoder);
void capture_remove(struct capture *capture);
