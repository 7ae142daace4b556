/* SPDX-License-Identifier: MIT */
/* Start-up scripts of both kinds. */
#include "script/script.h"
#include "text.h"
#include "unit.h"

#define TWO_SCRIPTS \
    "##Composite##\n:PAL out: 625i:\n56 80 11\nEnd\n\n:NTSC: ; note: 525i\n56 80 10\n42 0F 00\nend\n"

static const struct {
    const char *text;
    const char *result; /* the steps, or a part of the error */
    const char *name;
    unsigned written_address;
    const char *chip;
} scripts[] = {
    {"##Composite##\n:PAL out:\n56 17 02 ; reset\ndelay 10\n56\t00 1C;  \n42 0F 00 ; other\nEnd\n",
     "17=02 10000us 00=1c (1 to 0x42)"},
    {"56 00 1c\n56 00 1C\n0x56 0x10 0x10", "00=1c 00=1c 10=10"},
    {TWO_SCRIPTS, "80=11", "pal OUT: 625i"},
    {TWO_SCRIPTS, "80=10 (1 to 0x42)", "NTSC"},
    {"54 00 1C\n56 00 FF\n", "00=1c (1 to 0x56)", .written_address = 0x54},
    {"1A E4A0 80\n", "e4a0=80", .written_address = 0x1a, .chip = "adv8005"},
    {"#!/bin/sh\nset -e\nsudo i2cset -y -f 1 0x2b 0x17 0x02\nsleep 0.01\ni2cset -y 1 0x2B 0x00 0x1c b && "
     "echo \"DACs; on\" # it's $on\n",
     "17=02 10000us 00=1c"},
    {"# decimal and octal\ni2cset -y 7 43 10 010; usleep 50\n", "0a=08 50us"},
    {"/usr/sbin/i2cset -yf -m 0x0c 1 0x2b 0x87 0xff >/dev/null 2>&1 || exit 1\ni2cset -y 1 0x50 0 1\n",
     "87/0c=ff (1 to 0x50)"},
    {"i2cset -y 1 0x2b 0x8c 0x8acb w\ni2cset -y 1 0x2b \\\n  0x8e 0x09 0x2a i\nexit 0\ni2cset -y 1 0x2b 0 "
     "0\n",
     "8c=cb 8d=8a 8e=09 8f=2a"},
    {"i2cset -y 2 0x2b 0 1\ni2cset -y 1 0x2b 0 2\n", "00=02 (1 on another bus)"},
    {"i2cset -y 1 0x2b 0xe4 0xa0 0x80 i\n", "e4a0=80", .chip = "adv8005"},

    {"$ i2ctransfer -y 1 w4@0x2b 0xe4 0xa0 0x80 1 w3 0xe4 0x87 4\n", "e4a0=80 e4a1=01 e487=04",
     .chip = "adv8005"},

    {"i2ctransfer -y 1 w1@0x2b 0x80\n", "s:1: a write to an ADV7393"},
    {"i2ctransfer -y 1 w1@0x2b 0x80 r1\n", "s:1: \"r1\" is not supported"},
    {"i2ctransfer -y 1 w3@0x2b 0x80 1\n", "s:1: \"w3\" is not supported"},
    {TWO_SCRIPTS, "s: holds 2 scripts. Choose one with init_script_name: \"PAL out: 625i\", \"NTSC\""},
    {TWO_SCRIPTS, "no script is named \"SECAM\"", "SECAM"},
    {TWO_SCRIPTS TWO_SCRIPTS, "s:15: a second script is named", "NTSC"},
    {TWO_SCRIPTS ":Broken:\n56 80\n", "s:11: `56 80` is none of", "NTSC"},
    {"54 00 1C\n", "no write goes to 0x56, only 1 to 0x54. Set init_script_address"},
    {"; nothing\n", "no write goes to 0x56"},
    {"56 00 1C\n56 00 1G\n", "s:2: \"1G\" is not a hex byte"},
    {"56 E4A0 80\n", "s:1: a write to an ADV7393 is a register of 2 hex digits"},
    {"56 A1 BF\n", "s:1: the datasheet forbids"},
    {"delay 6000\n56 00 1C\ndelay 4001\n", "s:3: the delays add up to more than the limit of 10 s"},
    {"delay 1.5\n", "whole number of milliseconds"},
    {"BUS=1\ni2cset -y $BUS 0x2b 0 1\n", "s:1: \"BUS=1\" is not supported"},
    {"i2cset -y 1 0x2b 0 1\ni2cset -y 1 0x2b 0 \"$(id)\"\n", "s:2: variables and substitutions"},
    {"i2cset -y 1 0x2b 0 1\nfor r in 1 2; do\n", "s:2: \"for\" is not supported"},
    {"echo 1 > /sys/class/gpio/gpio4/value\ni2cset -y 1 0x2b 0 1\n",
     "s:1: writing to \"/sys/class/gpio/gpio4/value\""},
    {"i2cset -y 1 0x2b 0 1 || i2cset -y 1 0x2b 0 2\n", "only a message or exit"},
    {"i2cset -y 1 0x2b 0 08\n", "\"08\" is not a value"},
    {"i2cset -y 1 0x2b 0 256\n", "\"256\" is not a value"},
    {"i2cset -y 1 0xd4 0 1\n", "not a 7-bit address"},
    {"i2cset -y 1 0x2b 0x17\n", "expected i2cset"},
    {"i2cset -y 1 0x2b 0xff 1 2 i\n", "past the last register"},
    {"i2cset -y 1 0x2b 0 1\nsleep 0,5\n", "s:2: sleep takes one number"},
    {"i2cset -y 2 0x2b 0 1\ni2cset -y 3 0x2b 0 2\n", "s:2: 0x2b is written on a second bus"},
};

static void describe(const Script *script, char *text, size_t size) {
    for (size_t i = 0; i < script->n_steps; i++) {
        const ScriptStep *step = &script->steps[i];

        if (!step->mask)
            text_append(text, size, " ", "%uus", step->delay_us);
        else if (step->mask == 0xff)
            text_append(text, size, " ", "%02x=%02x", step->reg, step->value);
        else
            text_append(text, size, " ", "%02x/%02x=%02x", step->reg, step->mask, step->value);
    }
    if (script->skipped[0])
        text_append(text, size, " ", "(%s)", script->skipped);
}

START_TEST(script) {
    ScriptTarget target = {procamp_chip_find(scripts[_i].chip ?: "adv7393"), "/dev/i2c-1", 0x2b,
                           scripts[_i].written_address, scripts[_i].name};
    _cleanup_free_ char *text = strdup(scripts[_i].text);
    char steps[256] = "";
    Script *parsed;
    Error error;

    if (script_parse("s", text, &target, &parsed, &error) < 0) {
        assert_contains(error.text, scripts[_i].result);
        return;
    }
    describe(parsed, steps, sizeof(steps));
    script_free(parsed);
    ck_assert_str_eq(steps, scripts[_i].result);
}
END_TEST

void add_tests(TCase *tests) {
    add_table_test(tests, script, scripts);
}
