/* SPDX-License-Identifier: MIT */
/* The transport through /dev/i2c-N. I2C_TIMEOUT and I2C_RETRIES are left alone: they hold for everyone. */
#include <errno.h>
#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "adapter.h"
#include "chip-names.h"
#include "transport.h"

typedef struct I2cDev {
    Transport transport;
    Adapter adapter;
    int fd;
    unsigned long functions;
} I2cDev;

static bool is_wide(const I2cDev *dev) {
    return procamp_chip_subaddress_bytes(dev->transport.config->chip) == 2;
}

static bool can(const I2cDev *dev, unsigned long functions) {
    return (dev->functions & functions) == functions;
}

static bool uses_smbus(const I2cDev *dev, unsigned long function) {
    return !is_wide(dev) && can(dev, function);
}

/* I2C_RDWR never checks for a kernel driver, so this is needed even where only that is used. */
static int claim_address(I2cDev *dev, Error *error) {
    const DeviceConfig *config = dev->transport.config;
    int r;

    if (ioctl(dev->fd, config->force ? I2C_SLAVE_FORCE : I2C_SLAVE, (unsigned long)config->address) >= 0)
        return 0;
    r = -errno;
    if (r != -EBUSY)
        return error_set(error, r, "cannot select 0x%02x on %s (%s).", config->address, dev->adapter.node,
                         strerror(-r));
    if (adapter_check_unbound(&dev->adapter, config->address, error) < 0)
        return r;
    return error_set(error, r,
                     "a kernel driver holds 0x%02x on %s. Find it under /sys/bus/i2c/devices and unbind "
                     "it, or set force = true.",
                     config->address, dev->adapter.node);
}

/* One byte of the node stands for each address. Such locks do not meet those of flock(). */
static int lock_address(I2cDev *dev, Error *error) {
    unsigned address = dev->transport.config->address;
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = address, .l_len = 1};
    int r = fcntl(dev->fd, F_OFD_SETLK, &lock) < 0 ? -errno : 0;

    if (r == -EAGAIN || r == -EACCES)
        return error_set(error, -EBUSY,
                         "another procampd, or another device of this one, already drives 0x%02x on %s. "
                         "Stop it, or correct the configuration.",
                         address, dev->adapter.node);
    if (r < 0)
        return error_set(error, r, "cannot lock 0x%02x on %s (%s).", address, dev->adapter.node,
                         strerror(-r));
    return 0;
}

static int learn_functions(I2cDev *dev, Error *error) {
    if (ioctl(dev->fd, I2C_FUNCS, &dev->functions) < 0)
        return adapter_explain_open(&dev->adapter, -errno, error);
    if (is_wide(dev) && !can(dev, I2C_FUNC_I2C))
        return error_set(error, -EOPNOTSUPP,
                         "%s can do SMBus only, but an %s has 16-bit register addresses and needs "
                         "plain I2C. Use another adapter.",
                         dev->adapter.node, chip_label(dev->transport.config->chip).text);
    if (!can(dev, I2C_FUNC_I2C) && !can(dev, I2C_FUNC_SMBUS_BYTE_DATA))
        return error_set(error, -EOPNOTSUPP,
                         "%s can do neither plain I2C nor SMBus byte data. Use another adapter.",
                         dev->adapter.node);

    dev->transport.reads_runs = can(dev, I2C_FUNC_I2C) || can(dev, I2C_FUNC_SMBUS_READ_I2C_BLOCK);
    dev->transport.writes_runs = can(dev, I2C_FUNC_I2C) || can(dev, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK);
    return 0;
}

static void dev_close(Transport *transport) {
    I2cDev *dev = (I2cDev *)transport;

    closep(&dev->fd);
    dev->fd = -1;
}

static int dev_open(Transport *transport, Error *error) {
    I2cDev *dev = (I2cDev *)transport;
    int r = adapter_find(transport->config->bus, &dev->adapter, error);

    if (r < 0)
        return r;
    snprintf(transport->node, sizeof(transport->node), "/dev/i2c-%u", dev->adapter.number);
    dev->fd = open(dev->adapter.node, O_RDWR | O_CLOEXEC);
    if (dev->fd < 0)
        return adapter_explain_open(&dev->adapter, -errno, error);

    r = learn_functions(dev, error);
    if (r >= 0)
        r = lock_address(dev, error);
    return r < 0 ? r : claim_address(dev, error);
}

static int dev_check(Transport *transport, Error *error) {
    I2cDev *dev = (I2cDev *)transport;
    struct stat opened, present;

    /* The kernel cannot finish removing an adapter until we close it, and transfers may work until then. */
    if (stat(dev->adapter.node, &present) < 0 || fstat(dev->fd, &opened) < 0)
        return adapter_explain_open(&dev->adapter, -errno, error);
    if (opened.st_ino != present.st_ino)
        return adapter_explain_open(&dev->adapter, -ENODEV, error);
    return claim_address(dev, error);
}

/* Writes the register's address and `out`, then reads into `in` after a repeated start. */
static int plain_transfer(I2cDev *dev, uint16_t reg, const uint8_t *out, size_t n_out, uint8_t *in,
                          size_t n_in) {
    uint16_t address = (uint16_t)dev->transport.config->address;
    uint8_t bytes[2 + TRANSFER_MAX] = {(uint8_t)(reg >> 8), (uint8_t)reg};
    size_t skip = is_wide(dev) ? 0 : 1;
    struct i2c_msg messages[] = {
        {.addr = address, .len = (uint16_t)(2 - skip + n_out), .buf = bytes + skip},
        {.addr = address, .len = (uint16_t)n_in, .flags = I2C_M_RD},
    };
    struct i2c_rdwr_ioctl_data transfer = {.msgs = messages, .nmsgs = n_in > 0 ? 2 : 1};
    int r;

    messages[1].buf = in;
    if (n_out > 0)
        memcpy(bytes + 2, out, n_out);
    r = ioctl(dev->fd, I2C_RDWR, &transfer);
    return r < 0 ? -errno : r == (int)transfer.nmsgs ? 0 : -EIO;
}

static int dev_read(Transport *transport, uint16_t reg, uint8_t *data, size_t count) {
    I2cDev *dev = (I2cDev *)transport;
    int r;

    if (count == 1 && uses_smbus(dev, I2C_FUNC_SMBUS_READ_BYTE_DATA)) {
        r = i2c_smbus_read_byte_data(dev->fd, (uint8_t)reg);
        if (r >= 0)
            *data = (uint8_t)r;
        return MIN(r, 0);
    }
    if (uses_smbus(dev, I2C_FUNC_SMBUS_READ_I2C_BLOCK)) {
        r = i2c_smbus_read_i2c_block_data(dev->fd, (uint8_t)reg, (uint8_t)count, data);
        return r < 0 ? r : (size_t)r == count ? 0 : -EIO;
    }
    return plain_transfer(dev, reg, NULL, 0, data, count);
}

static int dev_write(Transport *transport, uint16_t reg, const uint8_t *data, size_t count) {
    I2cDev *dev = (I2cDev *)transport;

    if (count == 0 && uses_smbus(dev, I2C_FUNC_SMBUS_WRITE_BYTE))
        return i2c_smbus_write_byte(dev->fd, (uint8_t)reg);
    if (count == 1 && uses_smbus(dev, I2C_FUNC_SMBUS_WRITE_BYTE_DATA))
        return i2c_smbus_write_byte_data(dev->fd, (uint8_t)reg, *data);
    if (count > 1 && uses_smbus(dev, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
        return i2c_smbus_write_i2c_block_data(dev->fd, (uint8_t)reg, (uint8_t)count, data);
    return can(dev, I2C_FUNC_I2C) ? plain_transfer(dev, reg, data, count, NULL, 0) : -EOPNOTSUPP;
}

static void dev_free(Transport *transport) {
    dev_close(transport);
    free(transport);
}

Transport *i2c_dev_transport_new(const DeviceConfig *config) {
    static const TransportOps ops = {dev_open, dev_check, dev_read, dev_write, dev_close, dev_free};
    I2cDev *dev = calloc(1, sizeof(*dev));

    if (!dev)
        return NULL;
    dev->transport = (Transport){.ops = &ops, .config = config};
    dev->fd = -1;
    return &dev->transport;
}
