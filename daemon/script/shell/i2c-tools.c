/* SPDX-License-Identifier: MIT */
#include "i2c-tools.h"

#include <limits.h>
#include <string.h>

#include "lexer.h"
#include "text.h"

/* The kernel's limits. */
#define BLOCK_MAX 32
#define MESSAGES_MAX 42
#define MESSAGE_BYTES_MAX 8192

#define BUSYBOX_BUS_MAX 0xfffff

typedef struct Tool {
    const char *name;
    const char *flags, *busybox_flags; /* its options that take no value */
    char valued;                       /* the one that takes a value, or 0 */
    bool busybox_reads_hex;            /* for the address and the register */
} Tool;

static const Tool i2cset = {"i2cset", "afry", "fry", 'm', true};
static const Tool i2cget = {"i2cget", "afy", "fy", 0, true};
static const Tool i2cdump = {"i2cdump", "afy", "fy", 'r', true};
static const Tool i2ctransfer = {"i2ctransfer", "afvy", "afy", 0, false};

typedef struct Arguments {
    const Tool *tool;
    char **operands;
    size_t n;
    const char *value; /* of the tool's option; for i2cset the mask */
    bool any_address;
    bool only_prints; /* its version or its help */
} Arguments;

typedef struct Message {
    bool is_read;
    size_t length;
    unsigned address;
} Message;

static int read_number(I2cTools *tools, const char *word, unsigned long most, const char *what,
                       unsigned long *ret_number) {
    if (!text_to_unsigned(word, 0, most, ret_number))
        return refuse(tools->error, "\"%.40s\" is not %s from 0 to 0x%lx. Write it as in C, such as 0x1c",
                      word, what, most);
    return 0;
}

/* An address or a register. */
static int read_place(I2cTools *tools, const Arguments *arguments, const char *word, unsigned long most,
                      const char *what, unsigned long *ret_number) {
    if (!tools->is_busybox || !arguments->tool->busybox_reads_hex)
        return read_number(tools, word, most, what, ret_number);
    if (!text_to_unsigned(word, 16, most, ret_number))
        return refuse(tools->error,
                      "\"%.40s\" is not %s from 0 to 0x%lx. BusyBox reads it as hex, so write it as in 0x1c",
                      word, what, most);
    return 0;
}

static int read_address(I2cTools *tools, const Arguments *arguments, const char *word,
                        unsigned *ret_address) {
    bool has_option = !tools->is_busybox || strchr(arguments->tool->busybox_flags, 'a');
    unsigned long address;
    int r = read_place(tools, arguments, word, 0x7f, "a 7-bit address", &address);

    if (r < 0)
        return r;
    /* Releases of the tools differ on 0x03 to 0x07. */
    if (!arguments->any_address && (address < 0x03 || address > 0x77))
        return refuse(tools->error, "0x%02lx is a reserved address. Correct it%s", address,
                      has_option ? ", or add the option -a" : "");
    *ret_address = (unsigned)address;
    return 0;
}

/* Adapter names only need telling apart, so they become numbers that no bus has. */
static int read_bus(I2cTools *tools, const char *word, int *ret_bus) {
    unsigned long number;

    if (tools->is_busybox && !text_to_unsigned(word, 10, BUSYBOX_BUS_MAX, &number))
        return refuse(tools->error, "BusyBox takes no bus \"%.40s\". Write its number in decimal", word);
    if (tools->is_busybox || text_to_unsigned(word, 0, INT_MAX, &number))
        *ret_bus = (int)number;
    else
        *ret_bus = NO_BUS - 1 - (int)(text_hash(word) >> 2);
    return 0;
}

/* A plain command may be a link to BusyBox. Gives 0 unless both would take the number, and disagree. */
static unsigned other_reading(const I2cTools *tools, const char *word, int base, unsigned long most) {
    unsigned long plain, other;

    if (tools->is_busybox)
        return 0;
    if (!text_to_unsigned(word, 0, most, &plain) || !text_to_unsigned(word, base, most, &other))
        return 0;
    return other == plain ? 0 : (unsigned)other;
}

/* Moves the operands to the front of `words`. */
static int read_options(I2cTools *tools, const Tool *tool, char **words, size_t n, Arguments *arguments) {
    const char *flags = tools->is_busybox ? tool->busybox_flags : tool->flags;
    bool ended = false;

    *arguments = (Arguments){.tool = tool, .operands = words};
    for (size_t i = 0; i < n; i++) {
        char *word = words[i];
        const char *rest;

        if (!*word)
            return refuse(tools->error, "an argument of %s is empty. Give it a value", tool->name);
        if (ended || *word != '-') {
            words[i] = words[arguments->n];
            words[arguments->n++] = word;
            continue;
        }
        ended = strcmp(word, "--") == 0;
        rest = word + 1 + strspn(word + 1, flags);
        arguments->any_address |= memchr(word, 'a', (size_t)(rest - word)) != NULL;
        if (ended || !*rest)
            continue;
        if (!tools->is_busybox && strchr("Vh", *rest))
            arguments->only_prints = true;
        else if (*rest == tool->valued && (rest[1] || i + 1 < n))
            arguments->value = rest[1] ? rest + 1 : words[++i];
        else
            return refuse(tools->error, "%s%s has no option \"%.40s\", or its value is missing. Correct it",
                          tools->is_busybox ? "BusyBox's " : "", tool->name, word);
    }
    return 0;
}

int i2c_tools_flush(I2cTools *tools) {
    if (tools->held_line == 0)
        return 0;
    script_set_line(tools->builder, tools->held_line);
    tools->held_line = 0;
    return script_add_write(tools->builder, &tools->held);
}

static void notice_read(I2cTools *tools, int bus, unsigned address) {
    if (tools->held.bus != bus || tools->held.address != address)
        return;
    /* The checksum follows the register, as a value would. */
    if (tools->held.has_checksum)
        return;
    tools->held.precedes_read = true;
    /* On no chip is that more than a register. */
    if (tools->held.n_bytes == 1)
        tools->held_line = 0;
}

static int add_write(I2cTools *tools, const ScriptWrite *write, const uint8_t *bytes) {
    int r = i2c_tools_flush(tools);

    if (r < 0)
        return r;
    tools->held = *write;
    tools->held_line = tools->line;
    memcpy(tools->held.bytes, bytes, MIN(write->n_bytes, SCRIPT_BYTES_MAX));
    tools->n_bytes += write->n_bytes;
    return 0;
}

/* Takes the mode off the operands, and checks that it goes with the rest. */
static int read_mode(I2cTools *tools, Arguments *arguments, const char **ret_mode) {
    const char *mode = arguments->n == 3 ? "c" : "b";
    size_t least = 4, most = 4;

    if (arguments->n > 3 && shell_name_length(arguments->operands[arguments->n - 1]) > 0 &&
        (arguments->n > 4 || shell_word_in(arguments->operands[3], "c cp")))
        mode = arguments->operands[--arguments->n];
    if (!shell_word_in(mode, "b bp c cp i s sp w wp"))
        return refuse(tools->error, "i2cset has no mode \"%.40s\". Use b, w, i, s or c", mode);
    if (*mode == 'c')
        least = most = 3;
    if ((*mode == 'i' || *mode == 's') && !arguments->value)
        most = 3 + BLOCK_MAX;
    if (arguments->n < least || arguments->n > most || (arguments->value && strchr("is", *mode)))
        return refuse(tools->error, "expected i2cset [-m MASK] BUS ADDRESS REGISTER VALUE [b|w], or with no "
                                    "mask up to 32 values and i or s");
    *ret_mode = mode;
    return 0;
}

static int read_mask(I2cTools *tools, const char *word, bool is_word, ScriptWrite *write) {
    unsigned long mask = is_word ? UINT16_MAX : UINT8_MAX;

    if (word) {
        int r = read_number(tools, word, mask, "a mask", &mask);

        if (r < 0)
            return r;
    }
    if (mask == 0)
        return refuse(tools->error, "a mask of 0 writes nothing. Correct it, or remove the command");
    write->masks[0] = (uint8_t)mask;
    write->masks[1] = (uint8_t)(is_word ? mask >> 8 : mask);
    return 0;
}

/* The register and the values, as SMBus sends them. */
static int read_set_bytes(I2cTools *tools, const Arguments *arguments, char mode, uint8_t *bytes, size_t *n) {
    unsigned long number;
    int r = read_place(tools, arguments, arguments->operands[2], UINT8_MAX, "a register", &number);

    if (r < 0)
        return r;
    bytes[(*n)++] = (uint8_t)number;
    if (mode == 's')
        bytes[(*n)++] = (uint8_t)(arguments->n - 3);
    for (size_t i = 3; i < arguments->n; i++) {
        r = read_number(tools, arguments->operands[i], mode == 'w' ? UINT16_MAX : UINT8_MAX, "a value",
                        &number);
        if (r < 0)
            return r;
        bytes[(*n)++] = (uint8_t)number;
        if (mode == 'w')
            bytes[(*n)++] = (uint8_t)(number >> 8);
    }
    return 0;
}

int i2c_tools_set(I2cTools *tools, char **words, size_t n) {
    uint8_t bytes[2 + BLOCK_MAX];
    ScriptWrite write = {0};
    Arguments arguments;
    const char *mode;
    int r = read_options(tools, &i2cset, words, n, &arguments);

    if (r < 0 || arguments.only_prints)
        return r;
    r = read_mode(tools, &arguments, &mode);
    if (r < 0)
        return r;
    r = read_bus(tools, arguments.operands[0], &write.bus);
    if (r < 0)
        return r;
    write.busybox = (OtherReading){
        .bus = other_reading(tools, arguments.operands[0], 10, BUSYBOX_BUS_MAX),
        .address = (uint8_t)other_reading(tools, arguments.operands[1], 16, 0x77),
        .reg = (uint8_t)other_reading(tools, arguments.operands[2], 16, UINT8_MAX),
    };
    write.has_checksum = mode[1] == 'p';
    r = read_address(tools, &arguments, arguments.operands[1], &write.address);
    if (r < 0)
        return r;
    r = read_set_bytes(tools, &arguments, *mode, bytes, &write.n_bytes);
    if (r < 0)
        return r;
    r = read_mask(tools, arguments.value, *mode == 'w', &write);
    if (r < 0)
        return r;
    tools->aim = (Aim){write.bus, write.address};
    return add_write(tools, &write, bytes);
}

/* Such as w3@0x2a, r1 or r?. Without an address, `message` keeps the one that it has. */
static int read_message(I2cTools *tools, const Arguments *arguments, char *word, bool is_first,
                        Message *message) {
    char *address = word;
    const char *head = strsep(&address, "@");
    bool is_block_read = !tools->is_busybox && strcmp(head, "r?") == 0;
    unsigned long length = 0;

    if ((*head != 'r' && *head != 'w') || (is_first && !address) ||
        (!is_block_read && !text_to_unsigned(head + 1, 0, MESSAGE_BYTES_MAX, &length)))
        return refuse(tools->error,
                      "\"%.40s\" does not start a message. Write wLENGTH@ADDRESS and that many bytes, or "
                      "rLENGTH@ADDRESS, with a length of up to %d",
                      head, MESSAGE_BYTES_MAX);
    message->is_read = *head == 'r';
    message->length = length;
    if (!address)
        return 0;
    return read_address(tools, arguments, address, &message->address);
}

/* The byte that follows, in a message that a suffix fills up. */
static uint8_t next_byte(uint8_t byte, char suffix) {
    uint8_t mixed = (uint8_t)((byte ^ 27) + 13);

    if (suffix == 'p')
        return (uint8_t)(mixed << 1 | mixed >> 7);
    return (uint8_t)(byte + (suffix == '+') - (suffix == '-'));
}

static int read_message_bytes(I2cTools *tools, const Arguments *arguments, size_t *next, uint8_t *bytes,
                              size_t length) {
    char suffix = 0;

    for (size_t i = 0; i < length; i++) {
        unsigned long number;
        char *word, *last;
        int r;

        if (suffix) {
            bytes[i] = next_byte(bytes[i - 1], suffix);
            continue;
        }
        if (*next == arguments->n)
            return refuse(tools->error,
                          "the message has %zu of its %zu bytes. Add the rest, or correct its length", i,
                          length);
        word = arguments->operands[(*next)++];
        last = word + strlen(word) - 1;
        if (last > word && strchr("=+-p", *last)) {
            suffix = *last;
            *last = '\0';
        }
        r = read_number(tools, word, UINT8_MAX, "a byte", &number);
        if (r < 0)
            return r;
        bytes[i] = (uint8_t)number;
    }
    return 0;
}

int i2c_tools_transfer(I2cTools *tools, char **words, size_t n) {
    uint8_t bytes[MESSAGE_BYTES_MAX];
    ScriptWrite write = {.masks = {0xff, 0xff}};
    Message message = {0};
    Arguments arguments;
    int r = read_options(tools, &i2ctransfer, words, n, &arguments);

    if (r < 0 || arguments.only_prints)
        return r;
    if (arguments.n < 2)
        return refuse(tools->error, "expected i2ctransfer BUS wLENGTH@ADDRESS BYTE...");
    r = read_bus(tools, arguments.operands[0], &write.bus);
    if (r < 0)
        return r;
    write.busybox.bus = other_reading(tools, arguments.operands[0], 10, BUSYBOX_BUS_MAX);

    for (size_t next = 1, count = 0; next < arguments.n; count++) {
        if (count == MESSAGES_MAX)
            return refuse(tools->error, "i2ctransfer takes up to %d messages. Split the command",
                          MESSAGES_MAX);
        r = read_message(tools, &arguments, arguments.operands[next++], count == 0, &message);
        if (r < 0)
            return r;
        /* A write of no bytes only asks whether the chip is there. */
        if (message.is_read || message.length == 0) {
            tools->has_read = true;
            if (message.is_read)
                notice_read(tools, write.bus, message.address);
            continue;
        }
        r = read_message_bytes(tools, &arguments, &next, bytes, message.length);
        if (r < 0)
            return r;
        write.address = message.address;
        write.n_bytes = message.length;
        r = add_write(tools, &write, bytes);
        if (r < 0)
            return r;
    }
    return 0;
}

static int read_aim(I2cTools *tools, const Tool *tool, char **words, size_t n, Arguments *arguments) {
    Aim aim;
    int r = read_options(tools, tool, words, n, arguments);

    if (r < 0)
        return r;
    if (arguments->n < 2)
        return refuse(tools->error, "%s has too few arguments. Give it a bus and an address", tool->name);
    r = read_bus(tools, arguments->operands[0], &aim.bus);
    if (r < 0)
        return r;
    r = read_address(tools, arguments, arguments->operands[1], &aim.address);
    if (r < 0)
        return r;
    tools->aim = aim;
    return 0;
}

/* A plain read that i2c-tools would refuse may be meant for BusyBox, and makes no write with either. */
static int begin_read(I2cTools *tools, const Tool *tool, char **words, size_t n, Arguments *arguments) {
    int r = read_aim(tools, tool, words, n, arguments);

    tools->has_read = true;
    if (arguments->n > 2 && strcmp(arguments->operands[arguments->n - 1], "cp") == 0)
        return refuse(tools->error,
                      "this %s also writes its checksum to a register. Remove the p from the mode",
                      tool->name);
    return tools->is_busybox ? r : 0;
}

/* Without a register, it reads the one that was last sent. */
int i2c_tools_get(I2cTools *tools, char **words, size_t n) {
    unsigned long reg;
    Arguments arguments;
    int r = begin_read(tools, &i2cget, words, n, &arguments);

    if (r < 0)
        return r;
    if (tools->aim.address == 0)
        return 0;
    if (arguments.n == 2)
        notice_read(tools, tools->aim.bus, tools->aim.address);
    else if (tools->is_busybox)
        return read_place(tools, &arguments, arguments.operands[2], UINT8_MAX, "a register", &reg);
    return 0;
}

int i2c_tools_dump(I2cTools *tools, char **words, size_t n) {
    Arguments arguments;
    int r = begin_read(tools, &i2cdump, words, n, &arguments);

    if (r < 0)
        return r;
    /* After mode s comes a register, and after any other a bank. */
    if (arguments.n > 3 && *arguments.operands[2] != 's')
        return refuse(tools->error,
                      "this i2cdump also writes to a register, to choose a bank. Remove the command");
    return 0;
}
