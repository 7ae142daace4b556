/* SPDX-License-Identifier: MIT */
/* I2C_TIMEOUT and I2C_RETRIES are left alone: they hold for everyone. */
#include "i2c-dev.h"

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
#include "macros.h"

typedef struct I2cDev {
    Transport transport;
    const char *bus;
    unsigned address;
    const procamp_chip *chip;
    bool force;
    bool is_sibling;

    Adapter adapter;
    int fd;
    unsigned long functions;

    /* Limits that I2C_FUNCS does not show. They are remembered because drivers log each refusal. */
    bool refuses_plain;
    bool refuses_together;
} I2cDev;

static bool has_16_bit_registers(const I2cDev *dev) {
    return procamp_chip_subaddress_bytes(dev->chip) == 2;
}

static bool can(const I2cDev *dev, unsigned long functions) {
    return (dev->functions & functions) == functions;
}

static int select_address(const I2cDev *dev, unsigned short request, Error *error) {
    int r;

    if (ioctl(dev->fd, request, (unsigned long)dev->address) >= 0)
        return 0;
    r = -errno;
    return error_set(error, r, "cannot select 0x%02x on %s (%s).", dev->address, dev->adapter.node,
                     strerror(-r));
}

/* I2C_RDWR never checks for a kernel driver, so this is needed even where only that is used. */
static int find_binding(const I2cDev *dev, Binding *ret_binding, Error *error) {
    int r = select_address(dev, I2C_SLAVE, error);

    *ret_binding = (Binding){0};
    if (r != -EBUSY)
        return r;
    *ret_binding = adapter_binding(&dev->adapter, dev->address);
    /* sysfs does not show it, perhaps because it is still probing. */
    if (!ret_binding->driver[0])
        *ret_binding = (Binding){.driver = "unknown", .id = 1};
    return 0;
}

static int claim_address(I2cDev *dev, Error *error) {
    Binding *binding = &dev->transport.binding;
    int r = find_binding(dev, binding, error);

    if (r < 0 || !binding->driver[0])
        return r;
    if (dev->is_sibling || (!dev->force && !binding_is_shareable(binding, dev->chip)))
        return adapter_refuse_binding(&dev->adapter, dev->address, binding, error);
    return select_address(dev, I2C_SLAVE_FORCE, error);
}

/* One byte of the node stands for each address. Such locks do not meet those of flock(). */
static int lock_address(I2cDev *dev, Error *error) {
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = dev->address, .l_len = 1};
    int r;

    if (fcntl(dev->fd, F_OFD_SETLK, &lock) >= 0)
        return 0;
    r = -errno;
    if (r == -EAGAIN || r == -EACCES)
        return error_set(error, -EBUSY,
                         "another procampd, or another device of this one, already drives 0x%02x on %s. "
                         "Stop it, or correct the configuration.",
                         dev->address, dev->adapter.node);
    return error_set(error, r, "cannot lock 0x%02x on %s (%s).", dev->address, dev->adapter.node,
                     strerror(-r));
}

static int learn_functions(I2cDev *dev, Error *error) {
    if (ioctl(dev->fd, I2C_FUNCS, &dev->functions) < 0)
        return adapter_explain_open(&dev->adapter, -errno, error);
    if (has_16_bit_registers(dev) && !can(dev, I2C_FUNC_I2C))
        return error_set(error, -EOPNOTSUPP,
                         "%s can do SMBus only, but an %s has 16-bit register addresses and needs "
                         "plain I2C. Use another adapter.",
                         dev->adapter.node, chip_label(dev->chip).text);
    if (!can(dev, I2C_FUNC_I2C) && !can(dev, I2C_FUNC_SMBUS_BYTE_DATA))
        return error_set(error, -EOPNOTSUPP,
                         "%s can do neither plain I2C nor SMBus byte data. Use another adapter.",
                         dev->adapter.node);

    dev->refuses_plain = dev->refuses_together = !can(dev, I2C_FUNC_I2C);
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
    int r = adapter_find(dev->bus, &dev->adapter, error);

    transport->binding = (Binding){0};
    if (r < 0)
        return r;
    snprintf(transport->node, sizeof(transport->node), "/dev/i2c-%u", dev->adapter.number);
    dev->fd = open(dev->adapter.node, O_RDWR | O_CLOEXEC);
    if (dev->fd < 0)
        return adapter_explain_open(&dev->adapter, -errno, error);

    r = learn_functions(dev, error);
    if (r < 0)
        return r;
    r = lock_address(dev, error);
    if (r < 0)
        return r;
    return claim_address(dev, error);
}

static int dev_check_claim(Transport *transport, Binding *ret_binding, Error *error) {
    I2cDev *dev = (I2cDev *)transport;
    struct stat opened, present;

    /* The kernel cannot finish removing an adapter until we close it, and transfers may work until then. */
    if (stat(dev->adapter.node, &present) < 0 || fstat(dev->fd, &opened) < 0)
        return adapter_explain_open(&dev->adapter, -errno, error);
    if (opened.st_ino != present.st_ino)
        return adapter_explain_open(&dev->adapter, -ENODEV, error);
    return find_binding(dev, ret_binding, error);
}

/* Returns the number of bytes. */
static size_t put_register_address(const I2cDev *dev, uint16_t reg, uint8_t *bytes) {
    size_t n = 0;

    if (has_16_bit_registers(dev))
        bytes[n++] = (uint8_t)(reg >> 8);
    bytes[n++] = (uint8_t)reg;
    return n;
}

static int plain_transfer(const I2cDev *dev, const Access *accesses, size_t n) {
    uint8_t sent[ACCESSES_MAX][2 + TRANSFER_MAX];
    struct i2c_msg messages[2 * ACCESSES_MAX];
    struct i2c_rdwr_ioctl_data transfer = {.msgs = messages};
    uint16_t address = (uint16_t)dev->address;
    int n_sent;

    for (size_t i = 0; i < n; i++) {
        const Access *access = &accesses[i];
        size_t length = put_register_address(dev, access->reg, sent[i]);

        if (access->to_write) {
            memcpy(sent[i] + length, access->to_write, access->count);
            length += access->count;
        }
        messages[transfer.nmsgs++] =
            (struct i2c_msg){.addr = address, .len = (uint16_t)length, .buf = sent[i]};
        if (access->to_read)
            messages[transfer.nmsgs++] = (struct i2c_msg){
                .addr = address, .len = (uint16_t)access->count, .buf = access->to_read, .flags = I2C_M_RD};
    }

    n_sent = ioctl(dev->fd, I2C_RDWR, &transfer);
    if (n_sent < 0)
        return -errno;
    if ((unsigned)n_sent != transfer.nmsgs)
        return -EIO;
    return 0;
}

static int smbus_read_byte(const I2cDev *dev, uint16_t reg, uint8_t *ret_byte) {
    int byte = i2c_smbus_read_byte_data(dev->fd, (uint8_t)reg);

    if (byte < 0)
        return byte;
    *ret_byte = (uint8_t)byte;
    return 0;
}

static int smbus_read_block(const I2cDev *dev, uint16_t reg, uint8_t *data, size_t count) {
    int n_read = i2c_smbus_read_i2c_block_data(dev->fd, (uint8_t)reg, (uint8_t)count, data);

    if (n_read < 0)
        return n_read;
    if ((size_t)n_read != count)
        return -EIO;
    return 0;
}

static int smbus_transfer(const I2cDev *dev, const Access *access) {
    uint8_t reg = (uint8_t)access->reg;

    if (access->to_read && access->count == 1)
        return smbus_read_byte(dev, reg, access->to_read);
    if (access->to_read && can(dev, I2C_FUNC_SMBUS_READ_I2C_BLOCK))
        return smbus_read_block(dev, reg, access->to_read, access->count);
    if (!access->to_read && !access->to_write)
        return i2c_smbus_write_byte(dev->fd, reg);
    if (access->to_write && access->count == 1)
        return i2c_smbus_write_byte_data(dev->fd, reg, *access->to_write);
    if (access->to_write && can(dev, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
        return i2c_smbus_write_i2c_block_data(dev->fd, reg, (uint8_t)access->count, access->to_write);
    return -EOPNOTSUPP;
}

/*
 * Plain I2C comes first, because hid-mcp2221 offers SMBus block reads and does not carry them out. The first
 * revision of the CP2112 is the other way round: it offers plain I2C, but reads a register only by SMBus.
 */
static int transfer_one(I2cDev *dev, const Access *access) {
    if (has_16_bit_registers(dev) || !can(dev, I2C_FUNC_SMBUS_BYTE_DATA))
        return plain_transfer(dev, access, 1);
    if (!dev->refuses_plain) {
        int r = plain_transfer(dev, access, 1);

        if (r != -EOPNOTSUPP)
            return r;
        dev->refuses_plain = true;
    }
    return smbus_transfer(dev, access);
}

static int dev_read(Transport *transport, uint16_t reg, uint8_t *data, size_t count) {
    return transfer_one((I2cDev *)transport, &(Access){.reg = reg, .to_read = data, .count = count});
}

static int dev_write(Transport *transport, uint16_t reg, const uint8_t *data, size_t count) {
    return transfer_one((I2cDev *)transport, &(Access){.reg = reg, .to_write = data, .count = count});
}

static int dev_access_together(Transport *transport, const Access *accesses, size_t n) {
    I2cDev *dev = (I2cDev *)transport;
    int r;

    if (dev->refuses_together)
        return -EOPNOTSUPP;
    r = plain_transfer(dev, accesses, n);
    dev->refuses_together = r == -EOPNOTSUPP;
    return r;
}

static Transport *dev_new_sibling(Transport *transport, unsigned address) {
    const I2cDev *dev = (I2cDev *)transport;
    Transport *sibling = i2c_dev_transport_new(dev->adapter.node, address, dev->chip, /* force= */ false);

    if (sibling)
        ((I2cDev *)sibling)->is_sibling = true;
    return sibling;
}

static void dev_free(Transport *transport) {
    dev_close(transport);
    free(transport);
}

Transport *i2c_dev_transport_new(const char *bus, unsigned address, const procamp_chip *chip, bool force) {
    static const TransportOps ops = {
        dev_open,        dev_check_claim, dev_read, dev_write, dev_access_together,
        dev_new_sibling, dev_close,       dev_free};
    I2cDev *dev = calloc(1, sizeof(*dev));

    if (!dev)
        return NULL;
    *dev = (I2cDev){
        .transport.ops = &ops,
        .bus = bus,
        .address = address,
        .chip = chip,
        .force = force,
        .fd = -1,
    };
    return &dev->transport;
}
