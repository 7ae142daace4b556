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
