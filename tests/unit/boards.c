/* SPDX-License-Identifier: MIT */
#include "boards.h"

#include "text.h"
#include "unit.h"

#define BRING_UP "bring_up = true; "

/* Fields take most of a test's time, so only some of the encoders follow them. */
#define QUIET "poll = false; "

const Board all_boards[] = {
    {"adv7393", ""},
    {"adv7393", BRING_UP},
    {"adv7391", BRING_UP QUIET "single_bytes = true;"},
    {"adv7393", BRING_UP QUIET, "8a=0d 84=80"},
    {"adv7393", QUIET, "17=02 00=1c 82=cb a1=80"},
    {"adv7393", QUIET, "00=1c 80=08 82=cb 9c=40"},
    {"adv7393", QUIET, "00=1c 82=cb 9c=00 9d=80 9e=a6 9f=a6 87=03"},
    {"adv7393", QUIET, "9c=00 9d=70 9e=a6 9f=a6 a0=90 87=07"},
    {"adv7393", QUIET, "a6=20 a7=30 a8=40 a9=50 aa=60 ab=70 ac=90 ad=b0 ae=c8 af=e0 88=44"},
    {"adv7393", QUIET, "80=11 82=c3 8c=cb 8d=8a 8e=09 8f=2a 87=20"},
    {"adv7343", QUIET},
    {"adv7343", BRING_UP QUIET},
    {"adv7344", QUIET, "00=fc 01=00 80=10 82=c9"},
    {"adv7344", QUIET, "84=06 86=42"},
    {"adv7320", QUIET},
    {"adv7321", QUIET, "00=80 40=10 42=40 44=00 4a=08"},
    {"adv7321", QUIET, "60=90 61=05 47=0c"},
    {"adv8005", QUIET},
    {"adv8005", QUIET, "e400=1c e480=10 e482=cb"},
    {"adv8005", QUIET, "1a07=86 1a08=01"},
    {"adv7184", ""},
    {"adv7184", "", "03=0c 17=41"},
    {"adv7184", "", "00=00 07=7f 52=0d"},
    {"adv7188", "", "0e=80 52=18 0e=00"},
    {"adv7180", ""},
    {"adv7180-40", BRING_UP},
    {"adv7180-64", "", "00=04 17=41 31=02 3d=a2 0e=80 55=81 0e=00"},
    {"adv7180-40", "", "08=90 0b=10"},
    {"adv7182", ""},
    {"adv7182", BRING_UP},
    {"adv7182", "", "0f=00 03=0c 1d=40"},
    {"adv7280", ""},
    {"adv7282", BRING_UP},
    {"adv7280", "", "0f=00 17=53 0d=5a"},
    {"adv7280-m", "", "0f=80 0f=00 00=01 0e=80 9c=00 9c=ff 0e=40 80=80 0e=00 03=4e 13=00 1d=c0"},
};
const size_t n_boards = ELEMENTSOF(all_boards);

static bool is_decoder(const char *chip) {
    return procamp_chip_luma_register(procamp_chip_find(chip)) < 0;
}

/* A write to a read-only register shows in the log that a script has begun, and can tell the daemon nothing.
 */
static unsigned mark(const char *chip) {
    return is_decoder(chip) ? 0x11 : (unsigned)procamp_chip_luma_register(procamp_chip_find(chip));
}

void board_up(const Board *board) {
    const procamp_chip *chip = procamp_chip_find(board->chip);
    unsigned address = 2 * procamp_chip_address(chip, false);
    int digits = 2 * (int)procamp_chip_subaddress_bytes(chip);
    char script[1024] = "";

    text_append(script, sizeof(script), "", "%02X %0*X 00\n", address, digits, mark(board->chip));
    for (const char *write = board->script; write && *write;) {
        char *end;
        unsigned long reg = strtoul(write, &end, 16), value = strtoul(end + 1, &end, 16);

        text_append(script, sizeof(script), "", "%02X %0*lX %02lX\n", address, digits, reg, value);
        write = end;
    }
    rig_up(board->chip, board->keys, board->script ? script : NULL);
}

void board_start(const char *chip, const char *keys, const char *script) {
    board_up(&(Board){chip, keys, script});
    rig_run(2 * SEC);
}

unsigned board_starts(const Board *board) {
    uint16_t reset = is_decoder(board->chip) ? 0x0f : 0x17;
    unsigned count = 0;

    for (SimWrite write; sim_chip_take_write(rig.chip, &write);)
        if (board->script)
            count += write.reg == mark(board->chip);
        else
            count += write.reg == reset && write.value == (reset == 0x0f ? 0x80 : 0x02);
    return count;
}

static void clear_unless(bool is_on, uint8_t *registers, size_t count, uint8_t bits) {
    for (size_t i = 0; !is_on && i < count; i++)
        registers[i] &= (uint8_t)~bits;
}

/* `r` has the ADV739x's addresses. */
static void hide_idle_encoder_bits(uint8_t *r) {
    clear_unless(r[0x87] & 0x01, &r[0x9c], 1, 0x3f);
    clear_unless(r[0x87] & 0x01, &r[0x9d], 3, 0xff);
    clear_unless(r[0x87] & 0x04, &r[0xa0], 1, 0xff);
    clear_unless(r[0x87] & 0x08, &r[0xa1], 1, 0x7f);
    clear_unless(r[0x87] & 0x10, &r[0xa2], 1, 0x0f);
    clear_unless(r[0x88] & 0x20, &r[0xa3], 3, 0xff);
    /* Either of the two curves will do. */
    if (r[0x88] & 0x80)
        memcpy(&r[0xa6], &r[0xb0], 10);
    r[0x88] &= 0x7f;
    clear_unless(r[0x88] & 0x40, &r[0xa6], 10, 0xff);
    clear_unless(false, &r[0xb0], 12, 0xff);
}

static void hide_idle_decoder_bits(Look *look) {
    uint8_t *r = look->main;

    clear_unless(false, &r[0x10], 4, 0xff);
    clear_unless(r[0x4d] & 0x20, &r[0x50], 1, 0xff);
    clear_unless(r[0x4d] & 0x01, &r[0x4d], 1, 0x0e);
    clear_unless(r[0xc4] & 0x80, &r[0xc3], 1, 0xff);
    clear_unless(look->sub_maps[1][0x80] & 0x80, &look->sub_maps[1][0x83], 1, 0x1f);
    /* Only a pulse on it counts. */
    look->sub_maps[2][0x9c] = 0;
}

Look look_at_chip(const char *chip) {
    unsigned offset = strncmp(chip, "adv732", 6) == 0 ? 0x40 : 0;
    Look look = {.subcarrier = knob(SIM_SUBCARRIER)};

    for (unsigned reg = 0; reg < 256; reg++)
        look.main[(reg + offset) % 256] = peek((uint16_t)reg);
    if (!is_decoder(chip)) {
        look.sub_maps[0][7] = peek(0x1a07);
        hide_idle_encoder_bits(look.main);
        /* Autodetection has subcarriers of its own. */
        if (look.main[0x87] & 0x20)
            look.subcarrier = 0;
        return look;
    }
    for (unsigned page = 0; page < 3; page++)
        for (unsigned reg = 0x40; reg < 0xe8; reg++)
            look.sub_maps[page][reg] = peek((uint16_t)(0x2000 << page | reg));
    hide_idle_decoder_bits(&look);
    return look;
}

const char *looks_differ(const Look *found, const Look *expected) {
    static char text[100];

    text[0] = '\0';
    for (unsigned reg = 0; reg < 256; reg++) {
        if (found->main[reg] != expected->main[reg])
            text_append(text, sizeof(text), ", ", "%02x=%02x for %02x", reg, found->main[reg],
                        expected->main[reg]);
        for (unsigned page = 0; page < 3; page++)
            if (found->sub_maps[page][reg] != expected->sub_maps[page][reg])
                text_append(text, sizeof(text), ", ", "%02x%02x=%02x for %02x", 0x20 << page, reg,
                            found->sub_maps[page][reg], expected->sub_maps[page][reg]);
    }
    if (found->subcarrier != expected->subcarrier)
        text_append(text, sizeof(text), ", ", "another subcarrier");
    return text[0] ? text : NULL;
}

Look look_of_cold_chip(const Board *board, const Values *values) {
    Rig warm = rig;
    Look look;

    board_up(board);
    rig_restart(values);
    rig_run(3 * SEC);
    require(rig.status.online, "%s", rig.status.problem.text);
    look = look_at_chip(board->chip);
    rig_down();
    rig = warm;
    return look;
}
