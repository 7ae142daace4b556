/* SPDX-License-Identifier: MIT */
#include "writes.h"

#include "json.h"
#include "text.h"

#define LINE_SIZE 160

void writes_done(Writes *writes) {
    free(writes->list);
}

int writes_add_plan(Writes *writes, const procamp_image *image, Error *error) {
    Write w;

    for (size_t i = 0; procamp_image_write(image, i, &w.reg, &w.mask, &w.value, &w.wait_us) == 0; i++) {
        Write *list = reallocarray(writes->list, writes->n + 1, sizeof(*list));

        if (!list)
            return error_no_memory(error);
        w.resets = procamp_chip_write_resets(writes->chip, w.reg, w.value & w.mask);
        w.address = procamp_image_address_of(image, w.reg);
        writes->list = list;
        list[writes->n++] = w;
    }
    return 0;
}

static unsigned sent_register(const Write *w) {
    return w->address ? w->reg & 0xffU : w->reg;
}

static void format_command(const Writes *writes, Write w, char *line, size_t size) {
    unsigned high = w.reg >> 8, low = w.reg & 0xff;
    char mask[16] = "";

    /* i2cset can send a 16-bit register address, but cannot read through one to apply a mask. */
    if (procamp_chip_subaddress_bytes(writes->chip) == 2 && w.mask != 0xff)
        snprintf(line, size,
                 "i2cset -y %lu 0x%02lx 0x%02x 0x%02x $(($(i2ctransfer -y %lu w2@0x%02lx 0x%02x 0x%02x r1) & "
                 "0x%02x | 0x%02x)) i",
                 writes->bus, writes->address, high, low, writes->bus, writes->address, high, low,
                 w.mask ^ 0xff, w.value);
    else if (procamp_chip_subaddress_bytes(writes->chip) == 2)
        snprintf(line, size, "i2cset -y %lu 0x%02lx 0x%02x 0x%02x 0x%02x i", writes->bus, writes->address,
                 high, low, w.value);
    else {
        if (w.mask != 0xff)
            snprintf(mask, sizeof(mask), "-m 0x%02x ", w.mask);
        snprintf(line, size, "i2cset -y %s%lu 0x%02lx 0x%02x 0x%02x", mask, writes->bus,
                 w.address ?: writes->address, low, w.value);
    }
    if (w.resets)
        text_append(line, size, " ", "2>/dev/null || true");
}

void writes_print_commands(const Writes *writes) {
    char line[LINE_SIZE];

    FOREACH_LISTED(w, writes) {
        if (w->wait_us)
            printf("sleep %g\n", w->wait_us / 1e6);
        format_command(writes, *w, line, sizeof(line));
        puts(line);
    }
}

void writes_print_table(const Writes *writes) {
    bool follows_reset = false;

    puts("REGISTER  MASK  VALUE");
    FOREACH_LISTED(w, writes) {
        if (w->wait_us)
            printf("wait %g ms, for the %s\n", w->wait_us / 1e3, follows_reset ? "reset" : "next field");
        printf("0x%-6.2x  0x%02x  0x%02x", sent_register(w), w->mask, w->value);
        if (w->address)
            printf("  at the address 0x%02x", w->address);
        puts(w->resets ? "  the reset, which the chip may not acknowledge" : "");
        follows_reset = w->resets;
    }
}

void writes_print_json(const Writes *writes) {
    char line[LINE_SIZE];

    json_open("writes", '[');
    FOREACH_LISTED(w, writes) {
        format_command(writes, *w, line, sizeof(line));
        json_open(NULL, '{');
        json_number("wait_us", w->wait_us);
        json_number("address", (double)(w->address ?: writes->address));
        json_number("register", sent_register(w));
        json_number("mask", w->mask);
        json_number("value", w->value);
        json_string("command", line);
        json_close('}');
    }
    json_close(']');
}
