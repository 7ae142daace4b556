/* SPDX-License-Identifier: MIT */
/*
 * I2C adapters for programs that run under umockdev's preload library, with simulated chips on them.
 * Prints the value for UMOCKDEV_DIR, then answers each line of standard input with one line:
 *
 *   add NUMBER KIND NAME                remove NUMBER
 *   mux NUMBER PARENT CHANNEL           jam NUMBER 1|0
 *   chip NUMBER ADDRESS CHIP FILE       bind NUMBER ADDRESS DRIVER      unbind NUMBER ADDRESS
 *   count NUMBER COUNTER
 *
 * `mux` adds a channel of a multiplexer at 0x70, and `jam` holds SCL low. See kinds[] and counter_names[].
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

#define PAGE_REGISTER 0x0e

#define BYTES (I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA)
#define SMBUS (BYTES | I2C_FUNC_SMBUS_I2C_BLOCK)
#define PLAIN (SMBUS | I2C_FUNC_I2C)

/* Which lists of messages an adapter takes as one transfer. */
typedef enum Joining {
    JOINS_ANY,
    JOINS_UP_TO_READ, /* a read must be the last message */
    JOINS_WRITE_READ, /* only one write and then one read */
    JOINS_NONE,
} Joining;

typedef struct Kind {
    const char *name;
    unsigned long functions;
    Joining joining;
    bool skips_block_reads; /* an SMBus block read succeeds, and leaves the buffer as it was */
    bool fails_runs;
    int no_acknowledge; /* in place of the chip's errno */
    int stuck;          /* in place of ETIMEDOUT */
} Kind;

/* Those with the name of a chip behave as its driver in Linux does. */
static const Kind kinds[] = {
    {"i2c", PLAIN},
    {"smbus", SMBUS},
    {"bytes", BYTES},
    {"bad-i2c-runs", PLAIN, .fails_runs = true},
    {"bad-smbus-runs", SMBUS, .fails_runs = true},
    {"bcm2835", PLAIN, JOINS_UP_TO_READ},
    {"mcp2221", PLAIN, JOINS_WRITE_READ, .skips_block_reads = true},
    {"cp2112", PLAIN, JOINS_WRITE_READ, .no_acknowledge = ETIMEDOUT},
    {"cp2112-rev1", PLAIN, JOINS_NONE, .no_acknowledge = ETIMEDOUT},
    {"omap", PLAIN, .stuck = EBUSY},
    {"stm32f7", PLAIN, .stuck = EBUSY},
};

enum {
    SMBUS_CALLS,
    BLOCK_CALLS,
    PLAIN_CALLS,
    OTHER_CALLS,
    REFUSALS,
    RUNS,
    LONE_WRITES,
    COUNTERS
};

static const char *const counter_names[COUNTERS] = {
    [SMBUS_CALLS] = "smbus",
    [BLOCK_CALLS] = "block",
    [PLAIN_CALLS] = "plain",
    [OTHER_CALLS] = "other",
    [REFUSALS] = "refused",        /* lists of messages that the adapter cannot join */
    [RUNS] = "runs",               /* reads and writes of several registers */
    [LONE_WRITES] = "lone-writes", /* transfers of nothing but a write, other than to a page register */
};

typedef struct Adapter {
    UMockdevIoctlBase *handler;
    const Kind *kind;
    const struct Adapter *parent; /* of a multiplexer's channel */
    char *folder;                 /* below /sys; NULL while the adapter is absent */
    bool is_jammed;
    SimChip *chips[ADDRESSES];
    bool bound[ADDRESSES];
    unsigned counts[COUNTERS];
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

static int begin_run(Adapter *adapter, size_t count) {
    if (count <= 1)
        return 0;
    adapter->counts[RUNS]++;
    return adapter->kind->fails_runs ? -EIO : 0;
}

static int adapter_read(Adapter *adapter, Target target, const uint8_t *sent, size_t n_sent, uint8_t *data,
                        size_t count) {
    int r = begin_run(adapter, count);

    if (r < 0)
        return r;
    return wire_read(target, sent, n_sent, data, count);
}

static int adapter_write(Adapter *adapter, Target target, const uint8_t *sent, size_t n_sent, bool is_alone) {
    int reg = take_register(target.chip, sent, n_sent), r;
    size_t count;

    if (reg < 0)
        return reg;
    count = n_sent - sim_chip_subaddress_bytes(target.chip);
    adapter->counts[LONE_WRITES] += is_alone && count > 0 && reg != PAGE_REGISTER;
    r = begin_run(adapter, count);
    if (r < 0)
        return r;
    return wire_write(target, sent, n_sent);
}

static int do_smbus(Adapter *adapter, Target chip, UMockdevIoctlData *argument) {
    g_autoptr(UMockdevIoctlData) outer = follow(argument, 0, sizeof(struct i2c_smbus_ioctl_data));
    g_autoptr(UMockdevIoctlData) inner = NULL;
    struct i2c_smbus_ioctl_data call = *(struct i2c_smbus_ioctl_data *)outer->data;
    bool is_block = call.size == I2C_SMBUS_I2C_BLOCK_DATA || call.size == I2C_SMBUS_I2C_BLOCK_BROKEN;
    uint8_t out[1 + I2C_SMBUS_BLOCK_MAX] = {call.command}, *data;
    size_t count;

    adapter->counts[SMBUS_CALLS]++;
    adapter->counts[BLOCK_CALLS] += is_block;
    if (call.size == I2C_SMBUS_BYTE && call.read_write == I2C_SMBUS_WRITE)
        return wire_write(chip, out, 1);
    if (is_block && !(adapter->kind->functions & I2C_FUNC_SMBUS_I2C_BLOCK))
        return -EOPNOTSUPP;
    if (!is_block && call.size != I2C_SMBUS_BYTE_DATA)
        return -EOPNOTSUPP;

    inner = follow(outer, offsetof(struct i2c_smbus_ioctl_data, data),
                   is_block ? sizeof(union i2c_smbus_data) : 1);
    count = is_block ? inner->data[0] : 1;
    data = inner->data + is_block;
    if (count > I2C_SMBUS_BLOCK_MAX)
        return -EINVAL;
    if (call.read_write == I2C_SMBUS_READ && is_block && adapter->kind->skips_block_reads)
        return wire_write(chip, out, 1);
    if (call.read_write == I2C_SMBUS_READ)
        return adapter_read(adapter, chip, out, 1, data, count);
    memcpy(out + 1, data, count);
    return adapter_write(adapter, chip, out, 1 + count, true);
}

static bool is_read(const struct i2c_msg *message) {
    return message->flags & I2C_M_RD;
}

static bool can_join(Joining joining, const struct i2c_msg *messages, size_t n) {
    if (n == 1 || joining == JOINS_ANY)
        return true;
    for (size_t i = 0; i < n - 1; i++)
        if (is_read(&messages[i]))
            return false;
    if (joining == JOINS_WRITE_READ)
        return n == 2 && is_read(&messages[1]);
    return joining == JOINS_UP_TO_READ;
}

static UMockdevIoctlData *follow_message(UMockdevIoctlData *list, size_t index) {
    const struct i2c_msg *messages = (const struct i2c_msg *)list->data;

    return follow(list, index * sizeof(*messages) + offsetof(struct i2c_msg, buf), messages[index].len);
}

/* A write, or a write and the read after it. Returns how many messages that is. */
static int do_access(Adapter *adapter, UMockdevIoctlData *list, size_t index, size_t n) {
    const struct i2c_msg *message = (const struct i2c_msg *)list->data + index;
    Target chip = find_target(adapter, message->addr % ADDRESSES);
    g_autoptr(UMockdevIoctlData) out = NULL;
    g_autoptr(UMockdevIoctlData) in = NULL;
    int r;

    /* The simulated chips do not remember a register's address. */
    if (message->flags != 0)
        return -EOPNOTSUPP;
    out = follow_message(list, index);
    if (index + 1 == n || !is_read(&message[1])) {
        r = adapter_write(adapter, chip, out->data, message->len, n == 1);
        return r < 0 ? r : 1;
    }
    if (message[1].flags != I2C_M_RD || message[1].addr != message->addr)
        return -EOPNOTSUPP;
    in = follow_message(list, index + 1);
    r = adapter_read(adapter, chip, out->data, message->len, in->data, message[1].len);
    return r < 0 ? r : 2;
}

static int do_plain(Adapter *adapter, UMockdevIoctlData *argument) {
    g_autoptr(UMockdevIoctlData) outer = follow(argument, 0, sizeof(struct i2c_rdwr_ioctl_data));
    g_autoptr(UMockdevIoctlData) list = NULL;
    size_t n = ((struct i2c_rdwr_ioctl_data *)outer->data)->nmsgs;

    adapter->counts[PLAIN_CALLS]++;
    if (!(adapter->kind->functions & I2C_FUNC_I2C))
        return -EOPNOTSUPP;
    if (n < 1 || n > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    list = follow(outer, offsetof(struct i2c_rdwr_ioctl_data, msgs), n * sizeof(struct i2c_msg));
    if (!can_join(adapter->kind->joining, (const struct i2c_msg *)list->data, n)) {
        adapter->counts[REFUSALS]++;
        return -EOPNOTSUPP;
    }
    for (size_t i = 0; i < n;) {
        int r = do_access(adapter, list, i, n);

        if (r < 0)
            return r;
        i += (size_t)r;
    }
    return (int)n;
}

static int do_transfer(Adapter *adapter, UMockdevIoctlClient *client) {
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(client);
    unsigned address = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(client), "address"));
    int r;

    if (adapter->is_jammed)
        return -(adapter->kind->stuck ?: ETIMEDOUT);
    if (umockdev_ioctl_client_get_request(client) == I2C_RDWR)
        r = do_plain(adapter, argument);
    else
        r = do_smbus(adapter, find_target(adapter, address), argument);
    if ((r == -ENXIO || r == -EREMOTEIO) && adapter->kind->no_acknowledge)
        return -adapter->kind->no_acknowledge;
    return r;
}

static bool is_at_or_below(const Adapter *adapter, const Adapter *top) {
    while (adapter && adapter != top)
        adapter = adapter->parent;
    return adapter;
}

static bool is_taken(const Adapter *adapter, unsigned long address) {
    for (const Adapter *other = adapters; other < adapters + ADAPTERS; other++)
        if (other->bound[address] && (is_at_or_below(adapter, other) || is_at_or_below(other, adapter)))
            return true;
    return false;
}

static int do_ioctl(Adapter *adapter, UMockdevIoctlClient *client) {
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(client);
    unsigned long request = umockdev_ioctl_client_get_request(client), address;
    g_autoptr(UMockdevIoctlData) result = NULL;

    if (!adapter->folder)
        return -ENODEV;
    switch (request) {
    case I2C_FUNCS:
        result = follow(argument, 0, sizeof(adapter->kind->functions));
        memcpy(result->data, &adapter->kind->functions, sizeof(adapter->kind->functions));
        return 0;
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        memcpy(&address, argument->data, sizeof(address));
        if (address >= ADDRESSES)
            return -EINVAL;
        if (request == I2C_SLAVE && is_taken(adapter, address))
            return -EBUSY;
        g_object_set_data(G_OBJECT(client), "address",
                          GUINT_TO_POINTER(address)); /* NOLINT(performance-no-int-to-ptr) */
        return 0;
    case I2C_SMBUS:
    case I2C_RDWR:
        return do_transfer(adapter, client);
    default:
        adapter->counts[OTHER_CALLS]++;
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

static const Kind *find_kind(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (strcmp(kinds[i].name, name) == 0)
            return &kinds[i];
    g_error("no kind of adapter is called %s", name);
}

static void add(UMockdevTestbed *testbed, unsigned number, const Kind *kind, const char *name,
                const char *within) {
    Adapter *adapter = &adapters[number];
    g_autofree char *node = g_strdup_printf("/dev/i2c-%u", number);
    g_autofree char *description =
        g_strdup_printf("P: %s/i2c-%u/i2c-dev/i2c-%u\nN: i2c-%u=00\nE: SUBSYSTEM=i2c-dev\nE: DEVNAME=%s\nA: "
                        "dev=89:%u\nA: name=%s\\n\n",
                        within, number, number, number, node, number, name);

    adapter->kind = kind;
    adapter->folder = g_strdup_printf("%s/i2c-%u", within, number);
    if (!adapter->handler) {
        adapter->handler = umockdev_ioctl_base_new();
        g_signal_connect(adapter->handler, "handle-ioctl", G_CALLBACK(on_ioctl), adapter);
        if (!umockdev_testbed_attach_ioctl(testbed, node, adapter->handler, NULL))
            g_error("cannot attach to %s", node);
    }
    if (!umockdev_testbed_add_from_string(testbed, description, NULL))
        g_error("cannot add %s", node);
}

static void add_controller(UMockdevTestbed *testbed, unsigned number, const char *kind, const char *name) {
    g_autofree char *controller = g_strdup_printf("/devices/platform/controller%u", number);

    add(testbed, number, find_kind(kind), name, controller);
}

static void make_link(const char *target, const char *link) {
    g_autofree char *folder = g_path_get_dirname(link);

    if (g_mkdir_with_parents(folder, 0755) < 0 || symlink(target, link) < 0)
        g_error("cannot make %s", link);
}

static void add_channel(UMockdevTestbed *testbed, const char *root, unsigned number, unsigned parent,
                        unsigned channel) {
    const char *within = adapters[parent].folder;
    g_autofree char *name = g_strdup_printf("i2c-%u-mux (chan_id %u)", parent, channel);
    g_autofree char *to_mux = g_strdup_printf("../%u-0070", parent);
    g_autofree char *to_channel = g_strdup_printf("../i2c-%u", number);
    g_autofree char *in_mux = g_strdup_printf("%s/sys%s/%u-0070/channel-%u", root, within, parent, channel);
    g_autofree char *in_channel = g_strdup_printf("%s/sys%s/i2c-%u/mux_device", root, within, number);

    adapters[number].parent = &adapters[parent];
    make_link(to_channel, in_mux);
    make_link(to_mux, in_channel);
    add(testbed, number, adapters[parent].kind, name, within);
}

static void remove_adapter(UMockdevTestbed *testbed, unsigned number) {
    g_autofree char *folder = g_steal_pointer(&adapters[number].folder);
    g_autofree char *path = g_strdup_printf("/sys%s/i2c-dev/i2c-%u", folder, number);

    umockdev_testbed_remove_device(testbed, path);
}

static char *driver_link(const char *root, unsigned number, unsigned address) {
    return g_strdup_printf("%s/sys/bus/i2c/devices/%u-%04x/driver", root, number, address);
}

static void bind_driver(const char *root, unsigned number, unsigned address, const char *driver) {
    g_autofree char *link = driver_link(root, number, address);
    g_autofree char *target = g_strconcat("../../drivers/", driver, NULL);

    adapters[number].bound[address] = true;
    make_link(target, link);
}

static void unbind_driver(const char *root, unsigned number, unsigned address) {
    g_autofree char *link = driver_link(root, number, address);

    adapters[number].bound[address] = false;
    if (unlink(link) < 0)
        g_error("cannot remove %s", link);
}

static unsigned read_counter(const Adapter *adapter, const char *name) {
    for (size_t i = 0; i < COUNTERS; i++)
        if (strcmp(counter_names[i], name) == 0)
            return adapter->counts[i];
    g_error("no counter is called %s", name);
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
        add_controller(testbed, number, words[2], words[3]);
    else if (n == 4 && strcmp(words[0], "mux") == 0)
        add_channel(testbed, root, number, number_at(words, 2) % ADAPTERS, number_at(words, 3));
    else if (n == 2 && strcmp(words[0], "remove") == 0)
        remove_adapter(testbed, number);
    else if (n == 3 && strcmp(words[0], "jam") == 0)
        adapter->is_jammed = number_at(words, 2);
    else if (n == 5 && strcmp(words[0], "chip") == 0) {
        if (sim_chip_open(words[4], words[3], &adapter->chips[address], &error) < 0)
            g_error("%s", error.text);
    } else if (n == 4 && strcmp(words[0], "bind") == 0)
        bind_driver(root, number, address, words[3]);
    else if (n == 3 && strcmp(words[0], "unbind") == 0)
        unbind_driver(root, number, address);
    else if (n == 3 && strcmp(words[0], "count") == 0)
        return read_counter(adapter, words[2]);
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
