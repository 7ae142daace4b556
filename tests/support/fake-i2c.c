/* SPDX-License-Identifier: MIT */
/*
 * I2C adapters for programs that run under umockdev's preload library, with simulated chips on them.
 * Prints the value for UMOCKDEV_DIR, then answers each line of standard input with one line:
 *
 *   add NUMBER i2c|smbus|bytes NAME     remove NUMBER
 *   chip NUMBER ADDRESS CHIP FILE       bind NUMBER ADDRESS DRIVER      unbind NUMBER ADDRESS
 *   count NUMBER smbus|block|plain|other
 */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdbool.h>
#include <string.h>
#include <umockdev.h>

/* GLib has its own. */
#undef MIN
#undef MAX

#include "sim/sim-chip.h"

#define ADAPTERS 16
#define ADDRESSES 128

typedef struct Adapter {
    UMockdevIoctlBase *handler;
    char *sysfs;
    unsigned long functions;
    SimChip *chips[ADDRESSES];
    bool bound[ADDRESSES];
    unsigned smbus, block, plain, other;
} Adapter;

static Adapter adapters[ADAPTERS];
static GMutex lock;

static UMockdevIoctlData *follow(UMockdevIoctlData *data, size_t offset, size_t size) {
    return umockdev_ioctl_data_resolve(data, offset, size, NULL);
}

/* Whoever answers at an address: a chip, or a further map of one. */
typedef struct Target {
    SimChip *chip;
    unsigned map_address; /* 0 for the chip itself */
} Target;

static Target find_target(const Adapter *adapter, unsigned address) {
    if (adapter->chips[address])
        return (Target){adapter->chips[address]};
    for (size_t i = 0; i < ADDRESSES; i++)
        if (adapter->chips[i] && sim_chip_answers_at(adapter->chips[i], address))
            return (Target){adapter->chips[i], address};
    return (Target){0};
}

/* As on the wire: a chip takes the first one or two bytes for the register, whatever the sender meant. */
static int take_register(const SimChip *chip, const uint8_t *sent, size_t n_sent) {
    if (!chip || n_sent < sim_chip_subaddress_bytes(chip))
        return -ENXIO;
    if (sim_chip_subaddress_bytes(chip) == 2)
        return sent[0] << 8 | sent[1];
    return sent[0];
}

static int wire_write(Target target, const uint8_t *sent, size_t n_sent) {
    int reg = take_register(target.chip, sent, n_sent);
    size_t width;

    if (reg < 0)
        return reg;
    width = sim_chip_subaddress_bytes(target.chip);
    if (target.map_address)
        return sim_chip_write_at(target.chip, target.map_address, (uint8_t)reg, sent + width, n_sent - width);
    return sim_chip_write(target.chip, (uint16_t)reg, sent + width, n_sent - width);
}

static int wire_read(Target target, const uint8_t *sent, size_t n_sent, uint8_t *data, size_t count) {
    int reg = take_register(target.chip, sent, n_sent);

    if (reg < 0)
        return reg;
    /* An address that is too long for the chip ends up in its registers. */
    if (n_sent > sim_chip_subaddress_bytes(target.chip)) {
        int r = wire_write(target, sent, n_sent);

        if (r < 0)
            return r;
    }
    if (target.map_address)
        return sim_chip_read_at(target.chip, target.map_address, (uint8_t)reg, data, count);
    return sim_chip_read(target.chip, (uint16_t)reg, data, count);
}

static int do_smbus(Adapter *adapter, Target chip, UMockdevIoctlData *argument) {
    g_autoptr(UMockdevIoctlData) outer = follow(argument, 0, sizeof(struct i2c_smbus_ioctl_data));
    g_autoptr(UMockdevIoctlData) inner = NULL;
    struct i2c_smbus_ioctl_data call = *(struct i2c_smbus_ioctl_data *)outer->data;
    bool is_block = call.size == I2C_SMBUS_I2C_BLOCK_DATA || call.size == I2C_SMBUS_I2C_BLOCK_BROKEN;
    uint8_t out[1 + I2C_SMBUS_BLOCK_MAX] = {call.command}, *data;
    size_t count;

    adapter->smbus++;
    adapter->block += is_block;
    if (call.size == I2C_SMBUS_BYTE && call.read_write == I2C_SMBUS_WRITE)
        return wire_write(chip, out, 1);
    if (is_block && !(adapter->functions & I2C_FUNC_SMBUS_I2C_BLOCK))
        return -EOPNOTSUPP;
    if (!is_block && call.size != I2C_SMBUS_BYTE_DATA)
        return -EOPNOTSUPP;

    inner = follow(outer, offsetof(struct i2c_smbus_ioctl_data, data),
                   is_block ? sizeof(union i2c_smbus_data) : 1);
    count = is_block ? inner->data[0] : 1;
    data = inner->data + is_block;
    if (count > I2C_SMBUS_BLOCK_MAX)
        return -EINVAL;
    if (call.read_write == I2C_SMBUS_READ)
        return wire_read(chip, out, 1, data, count);
    memcpy(out + 1, data, count);
    return wire_write(chip, out, 1 + count);
}

static int do_plain(Adapter *adapter, UMockdevIoctlData *argument) {
    g_autoptr(UMockdevIoctlData) outer = follow(argument, 0, sizeof(struct i2c_rdwr_ioctl_data));
    g_autoptr(UMockdevIoctlData) list = NULL;
    g_autoptr(UMockdevIoctlData) out = NULL;
    g_autoptr(UMockdevIoctlData) in = NULL;
    size_t n = ((struct i2c_rdwr_ioctl_data *)outer->data)->nmsgs;
    const struct i2c_msg *messages;
    Target chip;
    int r;

    adapter->plain++;
    if (!(adapter->functions & I2C_FUNC_I2C) || n < 1 || n > 2)
        return -EOPNOTSUPP;
    list = follow(outer, offsetof(struct i2c_rdwr_ioctl_data, msgs), n * sizeof(*messages));
    messages = (const struct i2c_msg *)list->data;
    if (messages[0].flags != 0 ||
        (n == 2 && (messages[1].flags != I2C_M_RD || messages[1].addr != messages[0].addr)))
        return -EOPNOTSUPP;

    out = follow(list, offsetof(struct i2c_msg, buf), messages[0].len);
    chip = find_target(adapter, messages[0].addr % ADDRESSES);
    if (n == 2) {
        in = follow(list, sizeof(*messages) + offsetof(struct i2c_msg, buf), messages[1].len);
        r = wire_read(chip, out->data, messages[0].len, in->data, messages[1].len);
    } else
        r = wire_write(chip, out->data, messages[0].len);
    if (r < 0)
        return r;
    return (int)n;
}

static int do_ioctl(Adapter *adapter, UMockdevIoctlClient *client) {
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(client);
    unsigned long request = umockdev_ioctl_client_get_request(client), address;
    g_autoptr(UMockdevIoctlData) result = NULL;

    if (!adapter->sysfs)
        return -ENODEV;
    switch (request) {
    case I2C_FUNCS:
        result = follow(argument, 0, sizeof(adapter->functions));
        memcpy(result->data, &adapter->functions, sizeof(adapter->functions));
        return 0;
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        memcpy(&address, argument->data, sizeof(address));
        if (address >= ADDRESSES)
            return -EINVAL;
        if (request == I2C_SLAVE && adapter->bound[address])
            return -EBUSY;
        g_object_set_data(G_OBJECT(client), "address",
                          GUINT_TO_POINTER(address)); /* NOLINT(performance-no-int-to-ptr) */
        return 0;
    case I2C_SMBUS:
        address = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(client), "address"));
        return do_smbus(adapter, find_target(adapter, (unsigned)address), argument);
    case I2C_RDWR:
        return do_plain(adapter, argument);
    default:
        adapter->other++;
        return -ENOTTY;
    }
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer adapter) {
    int r;

    g_mutex_lock(&lock);
    r = do_ioctl(adapter, client);
    g_mutex_unlock(&lock);
    umockdev_ioctl_client_complete(client, MAX(r, -1), MAX(-r, 0));
    return TRUE;
}

static void add(UMockdevTestbed *testbed, unsigned number, const char *kind, const char *name) {
    Adapter *adapter = &adapters[number];
    g_autofree char *node = g_strdup_printf("/dev/i2c-%u", number);
    g_autofree char *path =
        g_strdup_printf("/devices/platform/controller%u/i2c-%u/i2c-dev/i2c-%u", number, number, number);
    g_autofree char *description = g_strdup_printf(
        "P: %s\nN: i2c-%u=00\nE: SUBSYSTEM=i2c-dev\nE: DEVNAME=%s\nA: dev=89:%u\nA: name=%s\\n\n", path,
        number, node, number, name);

    adapter->functions = I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA;
    if (strcmp(kind, "bytes") != 0)
        adapter->functions |= I2C_FUNC_SMBUS_I2C_BLOCK;
    if (strcmp(kind, "i2c") == 0)
        adapter->functions |= I2C_FUNC_I2C;
    adapter->sysfs = g_strconcat("/sys", path, NULL);
    if (!adapter->handler) {
        adapter->handler = umockdev_ioctl_base_new();
        g_signal_connect(adapter->handler, "handle-ioctl", G_CALLBACK(on_ioctl), adapter);
        if (!umockdev_testbed_attach_ioctl(testbed, node, adapter->handler, NULL))
            g_error("cannot attach to %s", node);
    }
    if (!umockdev_testbed_add_from_string(testbed, description, NULL))
        g_error("cannot add %s", node);
}

static char *driver_link(const char *root, unsigned number, unsigned address) {
    return g_strdup_printf("%s/sys/bus/i2c/devices/%u-%04x/driver", root, number, address);
}

static void bind_driver(const char *root, unsigned number, unsigned address, const char *driver) {
    g_autofree char *link = driver_link(root, number, address);
    g_autofree char *folder = g_path_get_dirname(link);
    g_autofree char *target = g_strconcat("../../drivers/", driver, NULL);

    adapters[number].bound[address] = true;
    if (g_mkdir_with_parents(folder, 0755) < 0 || symlink(target, link) < 0)
        g_error("cannot make %s", link);
}

static void unbind_driver(const char *root, unsigned number, unsigned address) {
    g_autofree char *link = driver_link(root, number, address);

    adapters[number].bound[address] = false;
    if (unlink(link) < 0)
        g_error("cannot remove %s", link);
}

static unsigned count_calls(const Adapter *adapter, const char *kind) {
    if (strcmp(kind, "smbus") == 0)
        return adapter->smbus;
    if (strcmp(kind, "block") == 0)
        return adapter->block;
    if (strcmp(kind, "plain") == 0)
        return adapter->plain;
    return adapter->other;
}

/* 0 if there is no such word. */
static unsigned number_at(char **words, unsigned index) {
    if (index >= g_strv_length(words))
        return 0;
    return (unsigned)strtoul(words[index], NULL, 0);
}

static unsigned run(UMockdevTestbed *testbed, const char *root, char *line) {
    /* The last word, an adapter's name or a file, may hold blanks. */
    bool is_add = g_str_has_prefix(line, "add");
    g_auto(GStrv) words = g_strsplit(g_strstrip(line), " ", is_add ? 4 : 5);
    unsigned n = g_strv_length(words);
    unsigned number = number_at(words, 1) % ADAPTERS;
    unsigned address = number_at(words, 2) % ADDRESSES;
    Adapter *adapter = &adapters[number];
    Error error;

    if (n == 4 && strcmp(words[0], "add") == 0)
        add(testbed, number, words[2], words[3]);
    else if (n == 2 && strcmp(words[0], "remove") == 0) {
        umockdev_testbed_remove_device(testbed, adapter->sysfs);
        g_free(g_steal_pointer(&adapter->sysfs));
    } else if (n == 5 && strcmp(words[0], "chip") == 0) {
        if (sim_chip_open(words[4], words[3], &adapter->chips[address], &error) < 0)
            g_error("%s", error.text);
    } else if (n == 4 && strcmp(words[0], "bind") == 0)
        bind_driver(root, number, address, words[3]);
    else if (n == 3 && strcmp(words[0], "unbind") == 0)
        unbind_driver(root, number, address);
    else if (n == 3 && strcmp(words[0], "count") == 0)
        return count_calls(adapter, words[2]);
    else
        g_error("bad command: %s", line);
    return 0;
}

int main(void) {
    g_autoptr(UMockdevTestbed) testbed = umockdev_testbed_new();
    g_autofree char *root = umockdev_testbed_get_root_dir(testbed);
    char line[4096];

    setvbuf(stdout, NULL, _IOLBF, 0);
    puts(root);
    while (fgets(line, sizeof(line), stdin)) {
        g_mutex_lock(&lock);
        printf("%u\n", run(testbed, root, line));
        g_mutex_unlock(&lock);
    }
    return EXIT_SUCCESS;
}
