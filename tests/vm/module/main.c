/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Puts the board together, with its controls in /sys/kernel/debug/testboard. It cannot be unloaded. */
#include <linux/module.h>

#include "testboard.h"

static int __init testboard_init(void) {
    struct dentry *folder = debugfs_create_dir("testboard", NULL);
    int r;

    chips_init(folder);
    r = adapter_init(folder);
    if (r < 0)
        return r;
    return bridge_init(folder);
}
module_init(testboard_init);

MODULE_DESCRIPTION("Simulated video chips and a V4L2 bridge, for procamp's tests");
MODULE_LICENSE("Dual MIT/GPL");
