/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A plain I2C adapter. With Y in the file one_read it has the Raspberry Pi's limit: one read in a transfer,
 * as the last message.
 */
#include <linux/module.h>

#include "testboard.h"

static bool one_read;

static int transfer_message(struct i2c_msg *message) {
    struct chip *chip = chip_at(message->addr);

    if (!chip)
        return -EREMOTEIO;
    if (!(message->flags & I2C_M_RD))
        return chip_write(chip, message->buf, message->len);
    chip_read(chip, message->buf, message->len);
    return 0;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count) {
    for (int i = 0; one_read && i < count - 1; i++)
        if (messages[i].flags & I2C_M_RD)
            return -EOPNOTSUPP;

    for (int i = 0; i < count; i++) {
        int r = transfer_message(&messages[i]);

        if (r < 0)
            return r;
    }
    return count;
}

static u32 functionality(struct i2c_adapter *adapter) {
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {.master_xfer = transfer, .functionality = functionality};

struct i2c_adapter board_adapter = {.owner = THIS_MODULE, .name = "test board", .nr = 9, .algo = &algorithm};

int adapter_init(struct dentry *folder) {
    debugfs_create_bool("one_read", 0600, folder, &one_read);
    return i2c_add_numbered_adapter(&board_adapter);
}
