/* SPDX-License-Identifier: MIT */
#include "u-boot-i2c.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "text.h"

#define PAUSE_MS 11

/* What i2c mw and i2c md start with. */
typedef struct Place {
    unsigned long address;
    unsigned bytes; /* of the register's number */
    bool inherits_length;
} Place;

static int read_hex(UBootI2c *i2c, const char *word, unsigned long most, const char *what,
                    unsigned long *ret_value) {
    if (strchr(word, '$'))
        return error_set(i2c->error, -EBADMSG, "\"%s\" is a variable of U-Boot. Write its value out", word);
    if (!text_to_unsigned(word, 16, most, ret_value))
        return error_set(i2c->error, -EBADMSG, "\"%s\" is not %s. Write it in hex, from 0 to %lx", word, what,
                         most);
    return 0;
}

static Length *find_length(UBootI2c *i2c, unsigned long address) {
    for (size_t i = 0; i < i2c->n_lengths; i++)
        if (i2c->lengths[i].bus == i2c->bus && i2c->lengths[i].address == address)
            return &i2c->lengths[i];
    return NULL;
}

static unsigned remembered_length(UBootI2c *i2c, unsigned long address) {
    const Length *length = find_length(i2c, address);

    return length ? length->bytes : 1;
}

static int remember_length(UBootI2c *i2c, unsigned long address, unsigned bytes) {
    Length *length = find_length(i2c, address);

    if (!length && bytes == 1)
        return 0;
    if (!length && i2c->n_lengths == LENGTHS_MAX)
        return error_set(i2c->error, -EBADMSG,
                         "more than the limit of %d chips have a length of their own. Split the file",
                         LENGTHS_MAX);
    if (!length)
        length = &i2c->lengths[i2c->n_lengths++];
    *length = (Length){i2c->bus, (unsigned)address, bytes};
    return 0;
}

/* Cuts the suffix off the register. */
static int read_place(UBootI2c *i2c, Command *command, Place *ret_place) {
    char *reg = command->words[3], *dot = strchr(reg, '.');
    unsigned long address;
    unsigned bytes;
    int r = read_hex(i2c, command->words[2], 0x7f, "a 7-bit address", &address);

    if (r < 0)
        return r;
    *ret_place = (Place){address, remembered_length(i2c, address), !dot};
    if (!dot)
        return 0;
    bytes = (unsigned)(dot[1] - '0');
    if (bytes > 3 || dot[2])
        return error_set(i2c->error, -EBADMSG,
                         "\"%s\" is not the length of a register's number. Write .0, .1, .2 or .3", dot);
    if (dot - reg >= 8 && bytes != ret_place->bytes)
        return error_set(
            i2c->error, -EBADMSG,
            "U-Boot does not see a length after eight characters. Remove the 0x or the zeros from \"%s\"",
            reg);
    *dot = '\0';
    ret_place->bytes = bytes;
    return remember_length(i2c, address, bytes);
}

/* A write is taken to succeed, so a chip that is written to is taken to be there. */
static int need_certainty(UBootI2c *i2c, int address) {
    if (i2c->needs_chip != NEEDS_NONE && i2c->needs_chip != address)
        return error_set(i2c->error, -EBADMSG,
                         "this depends on a condition: whether the chip before \"&&\" answers. Keep only the "
                         "commands that apply to this board");
    i2c->needs_chip = NEEDS_NONE;
    return 0;
}

static void note_read(UBootI2c *i2c, unsigned long address) {
    if (i2c->needs_chip == NEEDS_NONE)
        i2c->needs_chip = (int)address;
    if (i2c->needs_chip != (int)address)
        i2c->needs_chip = NEEDS_SEVERAL;
}

static int add_byte(UBootI2c *i2c, const Place *place, unsigned long reg, unsigned long value) {
    ScriptWrite write = {
        .bus = i2c->bus,
        .address = (unsigned)place->address,
        .register_bytes = place->bytes,
        .masks = {0xff, 0xff},
        .inherits_length = place->inherits_length,
        .pause_ms = PAUSE_MS,
    };

    for (unsigned i = place->bytes; i-- > 0;)
        write.bytes[write.n_bytes++] = (uint8_t)(reg >> 8 * i);
    write.bytes[write.n_bytes++] = (uint8_t)value;
    return script_add_write(i2c->builder, &write);
}

/* It writes the one value to COUNT successive registers. */
static int run_mw(UBootI2c *i2c, Command *command) {
    unsigned long reg, value, count = 1, last;
    Place place;
    int r = read_place(i2c, command, &place);

    if (r < 0)
        return r;
    r = need_certainty(i2c, (int)place.address);
    if (r < 0)
        return r;
    last = (1UL << 8 * MAX(place.bytes, 1)) - 1;
    r = read_hex(i2c, command->words[3], last, "a register of this length", &reg);
    if (r < 0)
        return r;
    r = read_hex(i2c, command->words[4], UINT8_MAX, "a byte", &value);
    if (r < 0)
        return r;
    if (command->n_words == 6) {
        r = read_hex(i2c, command->words[5], last - reg + 1, "a count that stays within the registers",
                     &count);
        if (r < 0)
            return r;
    }
    if (count == 0)
        return script_add_remark(i2c->builder, "a count of 0 writes nothing");

    for (unsigned long i = 0; i < count; i++) {
        r = add_byte(i2c, &place, reg + i, value);
        if (r < 0)
            return r;
    }
    return 0;
}

static int run_md(UBootI2c *i2c, Command *command) {
    unsigned long reg;
    Place place;
    int r = read_place(i2c, command, &place);

    if (r < 0)
        return r;
    note_read(i2c, place.address);
    /* A variable might hold a length. */
    return read_hex(i2c, command->words[3], UINT32_MAX, "a register", &reg);
}

static int run_olen(UBootI2c *i2c, Command *command) {
    unsigned long address, bytes;
    int r = read_hex(i2c, command->words[2], 0x7f, "a 7-bit address", &address);

    if (r < 0)
        return r;
    note_read(i2c, address);
    if (command->n_words == 3)
        return 0;
    r = read_hex(i2c, command->words[3], 3, "the length of a register's number", &bytes);
    if (r < 0)
        return r;
    return remember_length(i2c, address, (unsigned)bytes);
}

/* Without an address, it succeeds if any chip answers. */
static int run_probe(UBootI2c *i2c, Command *command) {
    unsigned long address;

    if (command->n_words == 2)
        return 0;
    if (text_to_unsigned(command->words[2], 16, 0x7f, &address))
        note_read(i2c, address);
    else
        i2c->needs_chip = NEEDS_SEVERAL;
    return 0;
}

static int run_dev(UBootI2c *i2c, Command *command) {
    const char *word = command->words[2];
    unsigned long bus;

    if (command->n_words == 2)
        return 0;
    if (!text_to_unsigned(word, strncasecmp(word, "0x", 2) == 0 ? 16 : 10, INT_MAX, &bus))
        return error_set(i2c->error, -EBADMSG, "i2c dev has no plain bus number. Write it as in `i2c dev 1`");
    i2c->bus = (int)bus;
    return need_certainty(i2c, NEEDS_NONE);
}

int u_boot_i2c_run(UBootI2c *i2c, Command *command) {
    static const struct {
        const char *name, *usage;
        size_t least, most; /* of the words after its name */
        int (*run)(UBootI2c *, Command *);
    } verbs[] = {
        {"bus", " [BUS]", 0, 1},
        {"dev", " [BUS]", 0, 1, run_dev},
        {"md", " ADDRESS REGISTER [COUNT]", 2, 3, run_md},
        {"mw", " ADDRESS REGISTER VALUE [COUNT]", 3, 4, run_mw},
        {"olen", " ADDRESS [LENGTH]", 1, 2, run_olen},
        {"probe", " [ADDRESS]", 0, 1, run_probe},
        {"reset", "", 0, 0},
        {"speed", " [HZ]", 0, 1},
    };
    const char *name = command->n_words > 1 ? command->words[1] : "";

    for (size_t i = 0; i < ELEMENTSOF(verbs); i++) {
        const char *rest = text_after(name, verbs[i].name);

        if (!rest || (*rest && strcmp(rest, ".b") != 0))
            continue;
        if (command->n_words - 2 < verbs[i].least || command->n_words - 2 > verbs[i].most)
            return error_set(i2c->error, -EBADMSG, "i2c %s has the wrong number of words. Write i2c %s%s",
                             name, name, verbs[i].usage);
        return verbs[i].run ? verbs[i].run(i2c, command) : 0;
    }
    return error_set(i2c->error, -EBADMSG, "\"i2c %s\" is not supported. Write the registers with i2c mw",
                     name);
}
