/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The chips' registers. Each chip has a folder, named by its address in hex, whose files cause no transfer:
 *
 *   registers    Reads as the pages 0x00, 0x20, 0x40 and 0x80 in hex. Takes "PAGE REGISTER VALUE" in hex.
 *   writes       Counts the bytes written.
 *   page_writes  Counts those that went to the page register.
 *   resets       Counts the software resets.
 *   sees_pal     Y gives a decoder a PAL signal in place of NTSC.
 */
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "testboard.h"

#define PAGES 4
#define PAGE_REGISTER 0x0e
#define STATUS_FIRST 0x10
#define STATUS_LAST 0x13
#define FIELD_COUNTER 0xbb
#define FIELD_NS 16683333

struct model {
    bool is_decoder;
    u8 reset_register;
    u8 reset_bit;
    u8 common_below; /* the registers below this are the same on every page */
    u8 high_byte;    /* of a 16-bit register address */
    u8 reset_values[PAGES][256];
};

struct chip {
    u16 address;
    const struct model *model;
    u8 registers[PAGES][256];
    u8 pointer;
    u32 writes, page_writes, resets;
    bool sees_pal;
};

/* clang-format off */

/* The status registers say that the decoder has locked to interlaced NTSC. */
#define DECODER_VALUES \
    [0x01] = 0xc8, [0x07] = 0x7f, [0x08] = 0x80, [0x0c] = 0x36, [0x0d] = 0x7c, [0x10] = 0x0d, [0x13] = 0x61, \
    [0x17] = 0x01, [0x18] = 0x93, [0x19] = 0xf1, [0x38] = 0x80, [0x39] = 0xc0, [0x4d] = 0xef, [0x4e] = 0x08, \
    [0x50] = 0x08, [0x52] = 0x0b, [0xe1] = 0x80, [0xe2] = 0x80, [0xe3] = 0x80, [0xe4] = 0x80, [0xe6] = 0x04, \
    [0xfb] = 0x40, [0xfc] = 0x04

#define ENCODER_VALUES \
    [0x00] = 0x12, [0x02] = 0x20, [0x03] = 0x03, [0x04] = 0xf0, [0x05] = 0x4e, [0x06] = 0x0e, [0x07] = 0x24, \
    [0x08] = 0x92, [0x09] = 0x7c, [0x80] = 0x10, [0x82] = 0x0b, [0x83] = 0x04, [0x86] = 0x02, [0x8a] = 0x08, \
    [0x8c] = 0x1f, [0x8d] = 0x7c, [0x8e] = 0xf0, [0x8f] = 0x21

static const struct model adv7180 = {
    .is_decoder = true, .reset_register = 0x0f, .reset_bit = 0x80, .common_below = 0x40,
    .reset_values = {{DECODER_VALUES, [0x03] = 0x0c, [0x04] = 0x45, [0x11] = 0x1c, [0x14] = 0x12, [0x1d] = 0x40,
                      [0x31] = 0x12}},
};

static const struct model adv728x = {
    .is_decoder = true, .reset_register = 0x0f, .reset_bit = 0x80,
    .reset_values = {
        {DECODER_VALUES, [0x00] = 0x0e, [0x02] = 0x04, [0x03] = 0x4c, [0x04] = 0x35, [0x0f] = 0x20, [0x11] = 0x42,
         [0x14] = 0x10, [0x1d] = 0xc0, [0x31] = 0x02, [0x60] = 0x10},
        [2] = {[0x83] = 0x0d, [0x84] = 0x88, [0x85] = 0xf8, [0xe1] = 0x11, [0xe2] = 0x88, [0xe3] = 0x1b,
               [0xe4] = 0xd7, [0xe5] = 0x23, [0xe6] = 0x10},
    },
};

static const struct model encoder = {.reset_register = 0x17, .reset_bit = 0x02, .reset_values = {{ENCODER_VALUES}}};
static const struct model adv8005 = {.high_byte = 0xe4, .reset_values = {{ENCODER_VALUES}}};
static const struct model memory;

static struct chip chips[] = {
    {0x0c, &adv8005}, {0x20, &adv7180}, {0x21, &adv728x}, {0x2a, &encoder}, {0x2b, &encoder},
    /* The ADV728x's deinterlacer and MIPI transmitter. */
    {0x42, &memory}, {0x44, &memory},
};

/* clang-format on */

struct chip *chip_at(u16 address) {
    for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
        if (chips[i].address == address)
            return &chips[i];
    return NULL;
}

static void reset(struct chip *chip) {
    memcpy(chip->registers, chip->model->reset_values, sizeof(chip->registers));
}

/* 0x20, 0x40 and 0x80 give 1, 2 and 3. */
static unsigned index_of_page(u8 page) {
    return fls(page >> 5);
}

static unsigned page_of(const struct chip *chip, u8 reg) {
    if (!chip->model->is_decoder || reg == PAGE_REGISTER || reg < chip->model->common_below)
        return 0;
    return index_of_page(chip->registers[0][PAGE_REGISTER]);
}

static int write_byte(struct chip *chip, u8 reg, u8 value) {
    const struct model *model = chip->model;
    unsigned page = page_of(chip, reg);

    chip->writes++;
    if (page == 0 && reg == model->reset_register && value & model->reset_bit) {
        chip->resets++;
        reset(chip);
        /* A decoder resets before it can acknowledge. */
        return model->is_decoder ? -EREMOTEIO : 0;
    }
    if (model->is_decoder && page == 0 && reg >= STATUS_FIRST && reg <= STATUS_LAST)
        return 0;
    if (model->is_decoder && reg == PAGE_REGISTER)
        chip->page_writes++;
    chip->registers[page][reg] = value;
    return 0;
}

int chip_write(struct chip *chip, const u8 *bytes, size_t count) {
    const u8 *end = bytes + count;

    if (chip->model->high_byte && bytes < end && *bytes++ != chip->model->high_byte)
        return -EREMOTEIO;
    if (bytes < end)
        chip->pointer = *bytes++;
    while (bytes < end) {
        int r = write_byte(chip, chip->pointer++, *bytes++);

        if (r < 0)
            return r;
    }
    return 0;
}

static void show_signal(struct chip *chip) {
    chip->registers[0][STATUS_FIRST] = chip->sees_pal ? 0x4d : 0x0d;
    chip->registers[0][STATUS_LAST] = chip->sees_pal ? 0x65 : 0x61;
}

void chip_read(struct chip *chip, u8 *bytes, size_t count) {
    if (chip->model->is_decoder)
        show_signal(chip);
    if (chip->model == &encoder)
        chip->registers[0][FIELD_COUNTER] = div_u64(ktime_get_ns(), FIELD_NS) & 7;
    for (size_t i = 0; i < count; i++, chip->pointer++)
        bytes[i] = chip->registers[page_of(chip, chip->pointer)][chip->pointer];
}

static int registers_show(struct seq_file *file, void *unused) {
    const struct chip *chip = file->private;

    i2c_lock_bus(&board_adapter, I2C_LOCK_SEGMENT);
    for (size_t page = 0; page < PAGES; page++)
        for (size_t reg = 0; reg < 256; reg += 64)
            seq_printf(file, "%64phN", &chip->registers[page][reg]);
    i2c_unlock_bus(&board_adapter, I2C_LOCK_SEGMENT);
    seq_putc(file, '\n');
    return 0;
}

static int registers_open(struct inode *inode, struct file *file) {
    return single_open(file, registers_show, inode->i_private);
}

static ssize_t registers_write(struct file *file, const char __user *input, size_t size, loff_t *offset) {
    struct chip *chip = file_inode(file)->i_private;
    char line[16] = "";
    u8 page, reg, value;

    if (size >= sizeof(line) || copy_from_user(line, input, size))
        return -EINVAL;
    if (sscanf(line, "%hhx %hhx %hhx", &page, &reg, &value) != 3)
        return -EINVAL;
    chip->registers[index_of_page(page)][reg] = value;
    return size;
}

static const struct file_operations registers_operations = {
    .owner = THIS_MODULE,
    .open = registers_open,
    .read = seq_read,
    .write = registers_write,
    .llseek = seq_lseek,
    .release = single_release,
};

void chips_init(struct dentry *folder) {
    for (struct chip *chip = chips; chip < chips + ARRAY_SIZE(chips); chip++) {
        struct dentry *own;
        char name[8];

        reset(chip);
        snprintf(name, sizeof(name), "%02x", chip->address);
        own = debugfs_create_dir(name, folder);
        debugfs_create_file("registers", 0600, own, chip, &registers_operations);
        debugfs_create_u32("writes", 0600, own, &chip->writes);
        debugfs_create_u32("page_writes", 0600, own, &chip->page_writes);
        debugfs_create_u32("resets", 0600, own, &chip->resets);
        debugfs_create_bool("sees_pal", 0600, own, &chip->sees_pal);
    }
}
