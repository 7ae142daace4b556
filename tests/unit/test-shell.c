/* SPDX-License-Identifier: MIT */
/* Shell scripts, and the arguments of the I2C tools in them. */
#include "script/script.h"
#include "text.h"
#include "unit.h"

#define W "i2cset -y 1 0x2b "
#define B "busybox i2cset -y "

static const struct {
    const char *text;
    const char *result; /* the steps, or a part of the error */
    const char *chip;
} scripts[] = {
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
    {"i2ctransfer -y 1 w1@0x2b 0x80 r1\ni2cset -y 1 0x2b 0 1\n", "00=01"},
    {"i2ctransfer -y 1 w3@0x2b 0x80 1\n", "s:1: the message has 2 of its 3 bytes"},
    {"BUS=1\ni2cset -y $BUS 0x2b 0 1\n", "00=01"},
    {"i2cset -y 1 0x2b 0 1\ni2cset -y 1 0x2b 0 \"$(id)\"\n", "s:2: the output of a command"},
    {"i2cset -y 1 0x2b 0 1\nfor r in 1 2; do\n", "s:2: the closing \"done\" is missing"},
    {"echo 1 > /sys/class/gpio/gpio4/value\ni2cset -y 1 0x2b 0 1\n",
     "s:1: writing to \"/sys/class/gpio/gpio4/value\""},
    {"i2cset -y 1 0x2b 0 1 || i2cset -y 1 0x2b 0 2\n", "00=01"},
    {"i2cset -y 1 0x2b 0 08\n", "\"08\" is not a value"},
    {"i2cset -y 1 0x2b 0 256\n", "\"256\" is not a value"},
    {"i2cset -y 1 0xd4 0 1\n", "not a 7-bit address"},
    {"i2cset -y 1 0x2b 0x17\n", "s:1: a write to an ADV7393"},
    {"i2cset -y 1 0x2b 0xff 1 2 i\n", "past the last register"},
    {"i2cset -y 1 0x2b 0 1\nsleep 0,5\n", "s:2: sleep takes one number"},
    {"i2cset -y 2 0x2b 0 1\ni2cset -y 3 0x2b 0 2\n", "s:2: 0x2b is written on a second bus"},

    {"PORT=1\nexport TV=0x2b\ni2cset -y \"$PORT\" ${TV} 0x80 0x11", "80=11"},
    {"put() { " W "\"$1\" $2; }\nfunction two {\n put $1 1; put $2 2\n}\ntwo 3 4", "03=01 04=02"},
    {"for p in 00:02 4d:cc; do\n " W "0x${p%:*} 0x${p#*:}\ndone", "00=02 4d=cc"},
    {"p=1:2:3; " W "${p%%:*} ${p##*:}", "01=03"},
    {"f() { " W "${1:-5} $#; }; f; f 6 \"\"", "05=00 06=02"},
    {"f() { for v; do " W "1 $v; done; shift; " W "\"$@\"; }; f 2 3 4", "01=02 01=03 01=04 03=04"},
    {"v=1; f() { local v=2; " W "0 $v; }; f; v=3 f; " W "0 $v", "00=02 00=02 00=01"},
    {"v=1; v=2 " W "0 $v", "00=01"},
    {"r=0x8c; " W "$((r + 1)) $(( (1 << 4 | 3) & ~1 ))", "8d=12"},
    {"for a in 1 2; do for b in 3 4; do " W "$a $b; continue 2; done; done", "01=03 02=03"},
    {"f() { " W "0 1; return 3; " W "0 2; }; f || " W "1 $?", "00=01 01=03"},
    {"set -e; false && :; ! true; " W "0 1; false; " W "0 2", "00=01"},
    {"#!/bin/sh -e\n" W "0 1; false; " W "0 2", "00=01"},
    {W "0 1 ||\n exit 1\n" W "0 2 && echo \"step #2\" || \\\n exit 1\n" W "0 3", "00=01 00=02 00=03"},
    {"i2cget -y 1 0x2b 0 || { echo \"$0: none\" >&2; exit 1; }\n" W "0 1", "00=01"},
    {"die() { local m=\"$*\"; echo $m; exit 1; }\nmodprobe i2c-dev || die no bus\n" W "0 1", "00=01"},
    {"up() { i2cget -y 1 0x2b 0 || return 1; " W "0 1; }\nup || exit 1\n" W "0 2", "00=01 00=02"},
    {"i2cget -y 1 0x2b 0 && " W "0 1 && " W "1 2", "00=01 01=02"},
    {"i2cget -y 1 0x2a 0 && " W "0 1", "s:1: this write depends"},
    {"i2cget -y 1 0x2a 0 && i2cget -y 1 0x2b 0 && " W "0 1", "s:1: this write depends"},
    {"[ -e x ] && { i2cget -y 1 0x2b 0 && " W "0 1; }", "s:1: this write depends"},
    {"has() { i2cget -y 1 0x2a 0 || return 1; }\nhas && exit\n" W "0 2", "s:2: \"exit\" depends"},
    {"modprobe i2c-dev && " W "0 1", "00=01"},
    {"set -euo pipefail; i2cdetect -y 1 &>/dev/null; echo *** up? ***; " W "0 1", "00=01"},
    {"export PATH=$PATH:/usr/sbin; [ -e /x ] && echo x; sudo -n -u root " W "0 1", "00=01"},
    {W "0 1\nexit\nif ( this is never read", "00=01"},
    {"i2cset -y 1 0x70 1; i2cset -y 1 0x70 1 cp; i2ctransfer -y 1 w300@0x50 0p; " W "0 1",
     "00=01 (1 to 0x50, 2 to 0x70)"},
    {"i2ctransfer -v -y 1 w3@0x2b 0x8c 0= w3 0x8c 0xff+ w3 0x8c 0- w4 0x8c 0p",
     "8c=00 8d=00 8c=ff 8d=00 8c=00 8d=ff 8c=00 8d=50 8e=b0"},
    {"i2ctransfer -y 1 w2@0x2b 0x80 0x11 r?", "80=11"},
    {"i2ctransfer -y 1 w2@0x2b 0xe4 0xa0 r1 w3 0xe4 0xa0 1", "e4a0=01", .chip = "adv8005"},
    {W "0x80; i2cget -y 1 0x2b; i2cset -V; i2cset -r -y 1 0x2b 0x8c 7 8 s", "8c=02 8d=07 8e=08"},
    {"root@box:~# " W "0 1\nroot@box:~# i2cget -y 1 0x2b 0\n0x01\nroot@box:~#", "00=01"},
    {"pi@host:~ $ " W "0 1\n[me@host dir]$ " W "0 2\n/ # " W "0 3\n# " W "0 4\n" W "0 5",
     "00=01 00=02 00=03 00=05"},
    {"$ for v in 1 2\n> do " W "0 $v\n> done\n$ echo all set\nall set\n", "00=01 00=02"},
    {"$ i2cget -y 1 0x2a 0\nError: Read failed\n$ " W "0 1", "00=01"},

    {W "0 1\ni2cget -y 1 0x2a 0 >/dev/null 2>&1 && exit 1\n" W "0 2", "s:2: \"exit\" depends on a condition"},
    {W "0 1\ni2ctransfer -y 1 r1@0x2a && exit", "s:2: \"exit\" depends on a condition"},
    {W "0 1\nmodprobe x && exit", "s:2: \"exit\" depends on a condition"},
    {"[ -e /dev/i2c-1 ] || { echo no; exit 1; }\n" W "0 1", "s:1: \"exit\" depends on a condition"},
    {"i2cget -y 1 0x2b 0 || " W "0 1", "s:1: this write depends on a condition"},
    {"a=1; test -e x && a=2; " W "0 $a", "s:1: this assignment depends"},
    {"for a in 1 2; do i2cget -y 1 0x2b 0 || continue; " W "0 1; done", "s:1: \"continue\" depends"},
    {"set -e\n[ -e x ]\n" W "0 1", "s:2: with \"set -e\""},
    {"i2cget -y 1 0x2b 0; " W "0 $?", "s:1: $? is only known"},
    {W "0 1\nif true; then :; fi", "s:2: \"if\" makes the script depend on a condition"},
    {W "0 ${MODE:-1}", "s:1: variables must be set by the script itself, and MODE"},
    {W "0 $1", "s:1: the script gets no arguments"},
    {"f() {\n " W "0 $1\n}\nf 0x1g", "s:2: \"0x1g\" is not a value"},
    {"f() {\n " W "0 $1\n}\nf 0x1g", "(called from line 4)"},
    {"readonly a=1; a=2; " W "0 1", "a is read-only"},
    {"IFS=:; " W "0 1", "IFS has a meaning"},
    {"for r in {1..3}; do " W "$r 0; done", "depends on the files that exist or on the kind of shell"},
    {"for r in *; do " W "$r 0; done", "depends on the files"},
    {W "0 1 <<END\nEND", "s:1: here-documents"},
    {W "0 1 &", "s:1: pipes and background"},
    {W "0 1 &&\n", "a command is missing"},
    {W "0 $((1 / 0))", "divides by zero"},
    {W "0 1; return", "\"return\" outside a function"},
    {W "0 1; shift", "out of range"},
    {"f() { g; }\ng() { f; }\n" W "0 1; f", "s:2: the function f is recursive"},
    {"l=\"1 2 3 4 5 6 7 8\"; l=\"$l $l $l $l $l $l $l $l $l\"\nfor a in $l; do for b in $l; do for c in $l; "
     "do :; done; done; done; " W "0 1",
     "s:2: the script runs more than the limit of 250000 commands"},
    {"a=0123456789; for i in 1 2 3 4 5 6 7 8; do a=$a$a$a$a; done; " W "0 1", "a word grows past the limit"},
    {"gpio write 4 0\n" W "0 1", "s:1: \"gpio\" is not supported"},
    {"pinctrl set 4 op dl\n" W "0 1", "\"systemctl edit procampd\" and add: [Service] ExecStartPre=+"},
    {"echo 1 | sudo tee /sys/class/gpio/gpio4/value\n" W "0 1", "ExecStartPre=+"},
    {W "0 1 bp", "would take the checksum for a value"},
    {W "0 1 2", "expected i2cset"},
    {"i2cset -y 1 0x70 1 2 x", "no mode \"x\""},
    {"i2cset -y 1 0x78 0 1", "a reserved address"},
    {"i2ctransfer -y 1 w2 0 1", "does not start a message"},
    {"$ " W "0 1\n$ " W "0 2\nError: Write failed\n", "s:2: the session shows that this command failed"},
    {"root@box:~# " W "0 1\nroot@box:~# exit\nme@box:~$ " W "0 2", "s:2: the session goes on"},
    {W "0 1\n0x01\n", "s:2: \"0x01\" is not supported"},

    {B "1 2b 80 10; " B "-m 15 01 0x2b 010 010; " B "1 2b c 1 2 i", "80=0a 10/0f=08 0c=01 0d=02"},
    {"BB=/bin/busybox; sudo -n $BB i2cset -y 1 2b 80 1; busybox.static /sbin/i2cset -y 1 2b 81 2",
     "80=01 81=02"},
    {"i2cset() { busybox i2cset \"$@\"; }; " W "80 1; command " W "80 2", "80=01 50=02"},
    {"#!/bin/busybox sh\n" W "80 1", "50=01"},
    {B "010 2b 0 1; " B "10 2b 0 2", "00=01 00=02"},
    {"busybox i2ctransfer -y 1 w2@43 80 010", "50=08"},
    {"busybox i2cget -y 1 2b 0 && " W "0 1; busybox usleep 010; busybox sleep .5s", "00=01 10us 500000us"},
    {"busybox i2cget -y 1 43 0 && " W "0 1", "s:1: this write depends"},
    {B "1 2b 80 ff", "s:1: \"ff\" is not a value"},
    {B "1 2b 80 c3", "s:1: \"c3\" is not a value"},
    {B "1 2b 128 1", "s:1: \"128\" is not a register from 0 to 0xff. BusyBox reads it as hex"},
    {B "0x1 2b 0 1", "s:1: BusyBox takes no bus \"0x1\""},
    {B "-a 1 2b 0 1", "s:1: BusyBox's i2cset has no option \"-a\""},
    {B "1 78 0 1", "s:1: 0x78 is a reserved address. Correct it"},
    {W "0 1; busybox i2cset -V", "has no option \"-V\""},
    {"busybox i2ctransfer -v -y 1 w2@0x2b 0 1", "has no option \"-v\""},
    {"busybox i2ctransfer -y 1 w2@0x2b 0 1 r?", "\"r?\" does not start a message"},
    {"busybox i2cget -y 1 2b 128 || exit; " W "0 1", "\"128\" is not a register"},
    {"busybox sudo " W "0 1", "\"sudo\" is not supported"},
    {W "0 1; busybox sleep 1e-2", "sleep takes one number"},

    {W "0 1; usleep 2s", "usleep takes one whole number"},
    {"b=1; f() { local b=2; export b=3; }; b=6 f; " W "0 $b", "shells differ on \"export b\""},
    {W "0 17>/dev/null", "s:1: shells differ on a number in front of >"},
    {"a=1; PATH=/bin:$((a = 2)); " W "0 $a", "is not supported"},
    {"#!/usr/bin/env -S bash -x -e\n" W "0 1; false; " W "0 2", "00=01"},
    {"#!/usr/bin/env -S bash -o errexit\n" W "0 1; false; " W "0 2", "00=01"},
    {W "0 1; " W "0x80 cp; i2cget -y 1 0x2b", "would take the checksum for a value"},
    {W "0 1; i2cget -y 1 0x2b 0x80 cp", "s:1: this i2cget also writes"},
    {W "0 1; i2cdump -y 1 0x2b b 1 0x0e", "s:1: this i2cdump also writes"},
    {W "0 1; i2cdump -y -r 0-15 1 0x2b b; i2cget -y 1 0x2b 0 i 4", "00=01"},
    {"$ put() { echo put $1; " W "0 $1; }\nput 3\n", "00=03"},
    {"$ put() { " W "0 $1; }\n$ echo start\nput 3\n$ echo $#\nput 4\n", "00=03 00=04"},
    {"$ " W "0 1\n$ echo reset\n./reset-video\n", "s:3: \"./reset-video\" is not supported"},
    {"$ v=1; " W "0 1 && echo -n \"set $v\" || echo no\nset 1\n$ printf '%s\\n' a\na\n", "00=01"},
    {"$ " W "0 1\n0x80 0x11\n", "s:2: \"0x80\" is not supported"},
    {"$ " W "0 1; i2cget -y 1 0x2b 0\n0x01\n100 ms later\n", "s:3: \"100\" is not supported"},
    {"$ " W "0 1\ni2c-poke 0x80 0x11\n", "s:2: \"i2c-poke\" is not supported"},
    {"$ i2cdetect -l\ni2c-1\ti2c\tbcm2835\n$ i2cdump -y 1 0x2b\n     0  1  2  3\n00: 12 00\na0: 00 00\n$ " W
     "0 1",
     "00=01"},
};

/* Each is a write, then `head`, then `piece` until the file is as large as one may be. */
static const struct {
    const char *head, *piece;
    const char *result;
} large_scripts[] = {
    {"", "i2cset -y 1 0x50 0 1\n", "00=01 (199727 to 0x50)"},
    {"", "# comment\n", "00=01"},
    {"", ":\n", "limit of 250000 commands"},
    {"", ":;", "limit of 100000 words and commands"},
    {"", "{ ", "nested deeper"},
    {"", "f() { ", "nested deeper"},
    {"echo ", "${a:-", "nested deeper"},
    {"echo ", "$((", "nested deeper"},
    {"echo ", "a", "a word grows"},
    {"", "i2ctransfer -y 1 w8192@0x50 0=\n", "limit of 16 MiB"},
    {"a=aaaaaaaa; a=$a$a$a$a$a$a$a$a; a=$a$a$a$a$a$a$a$a\n", ": ${a#*a*b}\n", "limit of 16 MiB"},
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

static void check(char *text, const char *chip, const char *result) {
    ScriptTarget target = {.chip = procamp_chip_find(chip), .bus = "/dev/i2c-1", .address = 0x2b};
    char steps[256] = "";
    Script *parsed;
    Error error;

    if (script_parse("s", text, &target, &parsed, &error) < 0) {
        assert_contains(error.text, result);
        return;
    }
    describe(parsed, steps, sizeof(steps));
    script_free(parsed);
    ck_assert_str_eq(steps, result);
}

START_TEST(script) {
    _cleanup_free_ char *text = strdup(scripts[_i].text);

    check(text, scripts[_i].chip ?: "adv7393", scripts[_i].result);
}
END_TEST

START_TEST(large_script) {
    const size_t size = (size_t)4 << 20;
    _cleanup_free_ char *text = malloc(size + 1);
    char *end = stpcpy(stpcpy(text, W "0 1\n"), large_scripts[_i].head);

    while (end + strlen(large_scripts[_i].piece) <= text + size)
        end = stpcpy(end, large_scripts[_i].piece);
    check(text, "adv7393", large_scripts[_i].result);
}
END_TEST

void add_tests(TCase *tests) {
    add_table_test(tests, script, scripts);
    add_table_test(tests, large_script, large_scripts);
}
