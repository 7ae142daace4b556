"""Start-up scripts of every form, through procampctl script. A .expect file lists address, register and value."""
import json
import os
import re

import pytest
from harness import SOURCE, program

SAMPLES = SOURCE / "tests/scripts"
CHIPS = {"2a": "adv7393", "2b": "adv7391", "21": "adv7280-m"}
ENCODER = ("--chip", "adv7393", "--address", "0x2a")
DECODER = ("--chip", "adv7280-m", "--address", "0x21")


@pytest.fixture
def run(world):
    return lambda *words: world.run(program("tools/procampctl"), "script", *words)


@pytest.fixture
def show(run, tmp_path):
    def show(text, *options):
        path = tmp_path / "s"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return run(path, *options)

    return show


def parsed(result):
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def writes(script):
    return ["{address:02x} {register:02x} {value:02x}".format(**step) for step in script["steps"] if "value" in step]


def brief(script):
    """The steps as "80=11 10000us 42:55=80", with only those addresses that are not the chip's."""
    words = [
        f"{s['wait_us']}us" if "wait_us" in s else "{address:02x}:{register:02x}={value:02x}".format(**s)
        for s in script["steps"]
    ]
    return re.sub(r"\b2[a1]:", "", " ".join(words + [f"skip{s['line']}" for s in script["skipped"]]))


def assert_refused(result, line, cause, cure):
    assert (result.returncode, result.stdout) == (2, "")
    assert re.search(f":{line}: .*{cause}.*{cure}", result.stderr), result.stderr


@pytest.mark.parametrize("expect", sorted(SAMPLES.glob("*.expect")), ids=lambda path: path.stem)
def test_a_sample_makes_its_writes(run, expect):
    (sample,) = set(SAMPLES.glob(expect.stem + ".*")) - {expect}
    lines = expect.read_text().splitlines()
    address = lines[0][:2]
    (script,) = parsed(run(sample, "--json", "--chip", CHIPS[address], "--address", f"0x{address}"))["scripts"]
    assert writes(script) == lines


REFUSED_SAMPLES = {
    "adi-in-comments.txt": (4, "inside a comment", "Remove the comment marks"),
    "adi-in-prose.txt": (1, "is none of", "a line of its own"),
    "bare-rows-end.txt": (3, "may end the array or write", "add the row"),
    "end-mark.txt": (6, "is no write", "Delete it"),
    "formula.txt": (2, "an operator", "one number"),
    "ifdef.txt": (2, "ifdef EUROPE.*how the file is compiled", "Keep the lines"),
    "or-assign.txt": (2, "an operator", "its whole value"),
    "shifted-value.txt": (2, "an operator", "one number"),
    "swapped-columns.txt": (1, "value before the register", "Swap"),
    "then-wait.txt": (1, "may hold a wait", "a line of its own"),
    "wait-mark.txt": (5, "a delay", "ADI script"),
    "writes-on-one-line.txt": (1, "a second command", "a line of its own"),
    "conditional-exit.sh": (3, "depends on a condition", "Remove the condition"),
    "shell-foreign-tool.sh": (3, "gpio.*not supported", "ExecStartPre="),
    "shell-guards.sh": (3, "depends on a condition", "Remove the condition"),
}


@pytest.mark.parametrize("sample", sorted((SAMPLES / "refuse").iterdir()), ids=lambda path: path.name)
def test_a_sample_is_refused_with_line_cause_and_cure(run, sample):
    assert_refused(run(sample), *REFUSED_SAMPLES[sample.name])


ACCEPTED = [
    ("pairs", "Table 9. PAL\nSubaddress Setting Description\n0x17 0x02 Reset.\n0x00 0x1C DAC on", "17=02 00=1c"),
    ("pairs", "| Reg | Value |\n|---|---|\n| `0x80` | 0x11 | 625 lines |\n| 82h | C3h | |", "80=11 82=c3"),
    ("pairs", '0x80=0x11\n0x82: 0xc3\n"0x84","0x00"\n0x87;0x80\n0x88\t0x10\t16 bit', "80=11 82=c3 84=00 87=80 88=10"),
    ("pairs", "- Reg 0x17 \u2192 0x02\nwait 10 ms\n0x80, 0x11, /* 0x82, 0xc3,\n 0x84, 0 */", "17=02 10000us 80=11"),
    ("pairs", "00 1C\n80 11\n; 82 C3\n# 84 40", "00=1c 80=11"),
    ("pairs", "0x80 0x11 PAL. The filter is\nenabled too.\n0x84 0", "80=11 84=00 skip2"),
    ("c-array", "u8 a[][2] = {{0x80, 17}, {0x82, 0303u}, {0xff, 0xff}};", "80=11 82=c3 skip1"),
    ("c-array", "u8 a[] = {\n 0x80, 0x11,\n 0x82, 0xc3,\n 0xff\n};", "80=11 82=c3 skip4"),
    ("c-array", "u8 a[] = {\n 0x54, 0x80, 0x11,\n 0x42, 0x0f, 0x00,\n};", "80=11 skip3"),
    ("c-array", "{0x2a, 0x80, 0x11},\n{0x50, 0, 1},\n{0, 0, 0}", "80=11 skip2 skip3"),
    ("c-array", "{\n{0x80, 0x11}, // i2cset\n{0, 0},\n{0xff, 0xff},\n};", "80=11 00=00 skip4"),
    (
        "c-array",
        "#ifndef A_H\n#define A_H\n#include <a.h>\n#define AT (0x54 >> 1)\n#define ON(x) x\n"
        "struct r { u8 a, r, v; };\nconst struct r a[N] PROGMEM =\n{ {AT, 0x80, 1 << 4 | 0b1}, {} };\n"
        "int n = sizeof(a) / sizeof(a[0]);\n#endif",
        "80=11 skip8",
    ),
    ("u-boot", "i2c mw 2a 8c.1 10 3 && sleep 0.01; i2c mw 70 0.0 1 # switch",
     "8c=10 11000us 8d=10 11000us 8e=10 11000us 10000us skip1"),
    (
        "u-boot",
        "=> i2c dev 1\nSetting bus to 1\n=> i2c md 2a 80 1\n0080: 10    .\nU-Boot# i2c mw 2a 80 11\n=>",
        "80=11 11000us",
    ),
    ("adi", ":a: // see: b\n54 80 11 # i2cset\nEnd // of: a", "80=11"),
]

ACCEPTED += [
    ("adi", "#if 0\n54 80 10\n#else\n54 80 11 ; 625 lines; delay 2 pixels\n#endif", "80=11"),
    ("adi", "# if you have a PAL monitor\n54 80 11\n; 54 80 10; 54 82 CB", "80=11"),
    ("pairs", "#if 1\n0x80, 1,\n#if 0\n#ifdef A\n0x82, 1,\n#endif\n#elif 1\n0x84, 2,\n#endif\n#endif", "80=01 84=02"),
    ("pairs", "0x80, 0x11,\n0, 0,\n0xff, 0xff,", "80=11 00=00 skip3"),
    ("pairs", "0x80,0x11\n0x00,0x00", "80=11 00=00"),
    ("pairs", "Table 12. 16 Bit Input, page 87\n10-Bit pixels\nMain map:\n| **0x80** | **0x11** | PAL |", "80=11"),
    ("pairs", "# data register\nreg 0x80, value = 0x11 // reg, val, reg, val", "80=11"),
    ("c-array", "#define A 1|2\nu8 a[][2] = {{0x80, A<<4}, {0x82, (A)<<4}};", "80=21 82=30"),
    ("c-array", "#define A B\n#define B 1\n#undef B\n#define B 2\nu8 a[][2] = {{0x80, A}};", "80=02"),
    ("c-array", "u8 a[][2] = {\n#if 0\n{0x80, 0x10}, it's old\n#else\n{0x80, 0x11},\n#endif\n};", "80=11"),
    ("c-array", "u8 a[][2] = {\n/*\n#if 0\n*/\n{0x80, 0x11}, // \\\n{0x82, 1},\n};", "80=11"),
    (
        "c-array",
        "#define PIXEL_DELAY 0x27\n#define REG_NTSC_V_BIT_END 0xe6\n#define SLEEP_MODE 0\n#define NO_DELAY 0x58\n"
        "u8 a[][2] = {{PIXEL_DELAY, NO_DELAY}, {SLEEP_MODE, 0x1c}, {REG_NTSC_V_BIT_END, 0}};",
        "27=58 00=1c e6=00",
    ),
    ("c-array", "struct r { u8 reg_addr, reg_val; int delay; };\nstruct r a[] = {{0x80, 0x11}};", "80=11"),
    ("c-array", "#ifndef X_H\n/* guard */\n#define X_H\n/* Register bits, see p. 5 */\n{0x80, 0x11},\n#endif", "80=11"),
    ("c-array", "struct dev { int type; u8 addr; };\nstruct r a[] = {{0x80, 0x11}}; // setting, reg. unknown", "80=11"),
    ("c-array", "#define DELAY_REG 0x89\n#define HSE_END 0x36\n{DELAY_REG, 0}, {HSE_END, 0},", "89=00 36=00"),
    ("pairs", "ADV7393 address map\n0x9c 0x00 Reset\n0x9c 0xff Required for lock", "9c=00 9c=ff"),
    ("adi", "#if 0\n0x80 0x10\n#endif\n54 17 02 ; wait 10 ms\ndelay 10 ; Wait 10ms", "17=02 10000us"),
    ("python-calls", "WRITE_REG(0x17, 0x02)\n#if 0\nWRITE_REG(0x80, 0x11)\n#endif", "17=02"),
    ("c-calls", "i2c_write(0x54,\n    0x80, 0x11);\n#if 0\nif (x) { a[0] = 1; }\n#endif", "80=11"),
    ("c-calls", "ret += send_i2c(TV_ADDR, 0x80, 1 << 2 * 2);\nusleep(10*1000);\nDelayMs(2);", "80=10 10000us 2000us"),
    ("c-calls", "WriteReg(0x80, 0x11); usleep(100000);\nWriteReg(0x82,\n 1 << 6);", "80=11 100000us 82=40"),
    ("c-calls", "i2c_write(&h, 0x2a, 0x80, 0x11);\nHAL_Delay(5);\ni2c_write(&h, 0x50, 0, 1);", "80=11 5000us skip3"),
    ("c-calls", "#define TV 0x54\nregmap_write(tv->map, TV, 0x80, 0x11);\n#if 0\nfoo();\n#endif", "80=11"),
    (
        "python-calls",
        "# for PAL\nbus.write_byte_data(0x2a, 0x80, 0x11)  # 625\ntime.sleep(0.01)\nbus.write_byte_data(0x54, 0, 1)",
        "80=11 10000us skip4",
    ),
]


@pytest.mark.parametrize("form, text, steps", ACCEPTED)
def test_a_form_is_read(show, form, text, steps):
    output = parsed(show(text, "--json", *ENCODER))
    assert (output["form"], [brief(script) for script in output["scripts"]]) == (form, [steps])


REFUSED = [
    ("0x80 0x11\n82 10", 2, "decimal or hex", "with 0x"),
    ("0x80 0x11\n0x2a 0x82 0xc3", 2, "third number", "a line of its own"),
    ("0x80 0x11 and 0x82 0xc3", 1, "second write", "a line of its own"),
    ("Write 0x1c to 0x00\n0x80 0x11", 1, "may be a write", "a line of its own"),
    ("0x8O 0x11\n0x80 0x11", 1, "may be a write", "a line of its own"),
    ("0x80 0x11\n0x8c-0x8f 0x00", 2, "may be a write", "a line of its own"),
    ("PAL\n0x80 0x11\nNTSC\n0x80 0x10", 3, "another list", "a file of its own"),
    ("Value Register\n0x11 0x80", 1, "value before the register", "Swap"),
    ("0x80 0x111", 1, "more than a byte", "one register a line"),
    ("0x17 0x02\nwait a while", 2, "how long", "wait 10 ms"),
    ("u8 a[][2] = {\n#if PAL\n{0x80, 0x11},\n#endif\n};", 2, "how the file is compiled", "Keep the lines"),
    ("u8 a[][2] = {\n{0x80, 0x11},\n{0, 0}};", 3, "may end the array or write", "add the row"),
    ("u8 a[][2] = {\n{0xff, 0xff},\n{0x80, 0x11}};", 2, "end the array early", "Delete"),
    ("#define DELAY 0xfe\nu8 a[][2] = {{DELAY, 10}};", 2, "a delay", "ADI script"),
    ("u8 a[][2] = {{MODE, 0x11}};", 1, "MODE.*not known", "#define"),
    ("u8 a[][3] = {{0x00, 0xff, 0x1c}};", 1, "no I2C address", "Write the rows"),
    ("u8 a[][3] = {{0x2a, 0x80, 0x11},\n{0x54, 0x80, 0x10}};", 2, "both 0x2a and 0x54", "init_script_address"),
    ("u8 a[] = {0x54, 0x80, 0x11, 0x54, 0x82, 0xc3};", 1, "pairs, or triples", "braces"),
    ("u8 a[][2] = {{0x80, 0x11},\n{0x82}, {0x84, 0}};", 2, "does not fit", "Write every row"),
    ("u8 a[][2] = {{0x80, 0x11},\n", 1, "ends inside an array", "Close"),
    ("u8 a[][2] = {{0x80, 0x11}};\nregs[0x82] = 0xc3;", 2, "is code", "Keep only arrays"),
    ("i2c mw 2a 0 1; \\\ni2c mw 2a 80 ${mode}", 2, "a variable", "Write its value"),
    ("i2c mw 2a 0 1\ngpio set 4", 2, "gpio.*not supported", "Keep only"),
    ("i2c probe 2a || i2c mw 2a 0 1", 1, "a condition", "Keep only"),
    ("i2c mw 2a ff 0 2", 1, "within the registers", "from 0 to 1"),
    ("54 00 1C\nNow the mode:\n54 80 11", 2, "a remark or the name", "before a remark"),
    (":a: 54 00 1C\n54 80 11", 1, "a write follows", "a line of its own"),
]

REFUSED += [
    ("54 17 02 ; delay 10\n54 80 11", 1, "a second command", "a line of its own"),
    ("54 00 1C\n#ifdef PAL\n54 80 11\n#endif", 2, "how the file is compiled", "Keep the lines"),
    ("i2c mw 2a 0 1\n#ifdef PAL\ni2c mw 2a 80 11\n#endif", 2, "how the file is compiled", "Keep the lines"),
    ("54 80 11\n#else\n54 80 10", 2, "has no #if", "Keep the lines"),
    ("#if 1\n0x80 0x11", 1, "never ends", "#endif"),
    ("#if 0 || PAL\n0x80 0x11\n#endif", 1, "how the file is compiled", "#if 1 or #if 0"),
    ("# if the board is PAL\n0x80 0x11\n# endif", 3, "has no #if", "Keep the lines"),
    ('0x80 0x11\n#include "more.txt"', 2, "not followed", "Put"),
    ("0x80, 0x11,\n0xff, 0x0a,\n0x82, 0xc3,", 2, "is no write", "Delete"),
    ("PAUSE, 10,\n0x80, 0x11,", 1, "may be a write", "a line of its own"),
    ("0x80, 0x11,\nDELAY, 10,", 2, "how long", "wait 10 ms"),
    ("0x17 0x02 Reset, and\n  wait for 10 ms\n0x80 0x11", 2, "how long", "wait 10 ms"),
    ("0x17 0x02 Reset. This takes\n  about 10 ms\n0x80 0x11", 2, "may hold a wait", "a line of its own"),
    ("0x80 0x11 PAL\n0x80 0x10 NTSC", 2, "a condition", "Keep the lines"),
    ("00 1C\n0x08 64 decimal", 2, "a unit or a base", "in hex"),
    ("0x0a 5 IRE", 1, "a unit or a base", "in hex"),
    ("Register Bit Description\n0x0f 7 Reset", 1, "gives bits", "whole value"),
    ("Description | Data | Address\n0x11 | 0x80", 1, "value before the register", "Swap"),
    ("# value, register\n0x11 0x80", 1, "value before the register", "Swap"),
    ("; val  reg\n0x11 0x80", 1, "value before the register", "Swap"),
    ("u8 a[][2] = {\n/* {data, addr} */\n{0x11, 0x80}};", 2, "value before the register", "Swap"),
    ("struct r { u8 val; u8 reg; };\nstruct r a[] = {{0x11, 0x80}};", 2, "struct's fields", "Write the rows"),
    ("struct r { u8 reg, mask, val; };\nstruct r a[] = {{0x54, 0x0f, 1}};", 2, "struct's fields", "Write the rows"),
    ("u8 a[][2] = {\n0x54, 0x80, 0x11,\n0x54, 0x82, 0xc3};", 2, "declared with rows of 2", "agree"),
    ("#define PAUSE 0x01\nu8 a[] = {0x17, 2, PAUSE, 10};", 2, "a delay", "ADI script"),
    ("#define regDelay 0x28\n#define D regDelay\n{0x54, D, 10},", 3, "a delay", "ADI script"),
    ("#define PAL_TABLE_END 0x55\n{0x80, 0x11},\n{PAL_TABLE_END, 0},", 3, "is no write", "Delete"),
    ("u8 a[][2] = {{0x80, 1 << 31 >> 28}};", 1, "beyond an int", "Write its value"),
    ("#define A A\nu8 a[][2] = {{0x80, A}};", 2, "not known", "#define"),
    ("write_reg(0x80, 0x11);\nwrite_reg2(0x82, 1);", 2, "another map or chip", "ADI script"),
    ("write_reg(a, 0x80, 0x11);\nwrite_reg(b, 0x82, 1);", 2, "another map or chip", "ADI script"),
    ("adv_write(state->csi_client, 0xde, 0x02);", 1, "another register map", "ADI script"),
    ("write_reg(0x80, 0x11);\nset_reg_bits(0x82, 1);", 2, "not known to write", "Keep only"),
    ("digitalWrite(4, 1);", 1, "not known to write", "Keep only"),
    ("write_reg(0x80, 0x11);\nvTaskDelay(10);", 2, "not known to write one register, or to sleep", "Keep only"),
    ("write_reg(0x80, 0x11);\nsleep(0.01);", 2, "stands where", "plain numbers"),
    ("if (pal)\n    write_reg(0x80, 0x11);", 1, "not known to write", "Keep only"),
    ("if pal:\n    bus.write_byte_data(0x2a, 0x80, 0x11)", 1, "code other than a call", "Keep only"),
    ("write_reg(a,\n    0x80, 0x11);\nwrite_reg(b,\n    0x82, 1);", 4, "another map or chip", "ADI script"),
    ("write_reg(0xfe, 0x88);\n// CSI map\nwrite_reg(0xde, 0x02);", 3, "line 2 names another", "ADI script"),
    ("# CSI map:\n0xde 0x02", 2, "line 1 names another register map", "ADI script"),
    ("bus.write_byte(0x2a, 0x17)", 1, "an address and one byte", "Keep only"),
    ("write_reg(SD_MODE_4, 0x40, 0x40);", 1, "SD_MODE_4.*not known", "#define"),
    ("wiringPiI2CWriteReg16(fd, 0x80, 0x11);", 1, "not known to write", "Keep only"),
    ("write_reg_or(0x84, 0x40);", 1, "not known to write", "Keep only"),
    ("write_masked(dev, 0x84, 0x40);", 1, "not known to write", "Keep only"),
    ("#define G\n#ifndef G\n#define G\nwrite_reg(0x80, 0x10);\n#endif", 2, "is compiled", "Keep the lines"),
    ("54 17 02; 00 10; 80 11", 1, "a second command", "a line of its own"),
    ("54 17 02; wait 10 ms\n54 80 11", 1, "a second command", "a line of its own"),
    ("typedef struct { u8 regval, u8Reg; } R;\nR a[] = {0x11, 0x80};", 2, "struct's fields", "Write the rows"),
    ("0x84 = 0x40 | old value", 1, "an operator", "one number"),
    ("00 1C\n0x08 64 in decimal", 2, "a unit or a base", "in hex"),
    ("0x84 0x01 bit 6 colour bars", 1, "gives bits", "whole value"),
    ("Data to write | Register\n0x11 | 0x80", 1, "value before the register", "Swap"),
    ("0x80 0x11 for PAL\n0x82 0xc3\n0x80 0x10 for NTSC", 3, "a condition", "Keep the lines"),
    ("write_reg(MODE, 0x11);", 1, "lacks a register", "#define"),
    ("write_reg(0x80, value);", 1, "value.*not known", "#define"),
    ("write_reg(0x80, 0x11) && write_reg(0x82, 1);", 1, "code other than a call", "Keep only"),
    ("#define write_reg(r, v) put(v, r)\nwrite_reg(0x80, 0x11);", 2, "a macro with arguments", "Keep only"),
]
REFUSED += [(f"{heading}\n0xde 0x02", 1, "another register map", "ADI script") for heading in (
    "CSI map:", "VPP:", "User Sub Map 2", "Page 1", "MIPI CSI-2 registers", "Interrupt map", "VPP writes",
    "Device address 0x88")]
REFUSED += [(f"#define {name} 0xee\n{{{name}, 10}},\n{{0x80, 0x11}},", 2, "(a delay|no write)", "its number")
            for name in ("I2C_DELAY", "WAIT10MS", "REG_MWAIT", "CMD_MS", "CTRL_DELAY", "TABLEEND", "ENDLIST")]


@pytest.mark.parametrize("text, line, cause, cure", REFUSED)
def test_what_is_uncertain_is_refused(show, text, line, cause, cure):
    assert_refused(show(text, *ENCODER), line, cause, cure)


DESCRIPTIONS = """Pixel delay control; Chroma delay 2 pixels; Luma delay 74 ns; NTSC V bit end; Sleep mode off; - PAL
- 625 lines; +2 dB of gain; DAC 1 + PLL on; Y & C outputs; 10-bit pixels; 4:2:2 input; 16 bit; First DAC only
Blue screen when no signal; Input 2 S-Video; -> PAL; = PAL; (default 0x10); bit 7 resets the chip; CGMS data register
see page 45; SSAF luma filter enabled. 1.3 MHz chroma filter enabled.; Luma only on DAC 2; 4 times oversampling
Delay 2 pixels; for PAL; Back to the main map; Map DAC 1 to luma; HS end position; *; Pedestal on/off; 50 % grey
0 dB; Only DAC 1 is on; Read back enable; Interrupt active low, until cleared; IF Comp Control; (Table 20, page 9)"""
NO_DESCRIPTIONS = """<< 1; + 1; + offset; | FLAG; & ~0x0f; * 2; / 2; - 1; - 0x01 less; + 2 more; | SD_MODE too; %
^ (a b); or 0x54; to 0x8f; mask 0x0f; (bit 7); [3:0]; x4; twice; 4 times; ; 0 5; then 0x82=3; and write 5 to 0x82
10ms; (takes 5 ms); reset, then wait; delay 10; msleep(10); then sleep; 1.5 s; 20 \u00b5s; if PAL; (unless NTSC)
only for PAL; enable only if locked; read only; (CSI map); on page 0x40; in the user sub map; OR with the old value
\u00d7 2; Software reset delay 10; reset mdelay(10); then 0x00; followed by 0x00"""


def phrases(text):
    return re.split("(?<!; ); |\n", text)


@pytest.mark.parametrize("text", phrases(DESCRIPTIONS))
def test_an_ordinary_description_passes(show, text):
    assert brief(parsed(show(f"0x80 0x11 {text}", "--json", *ENCODER))["scripts"][0]) == "80=11"


@pytest.mark.parametrize("text", phrases(NO_DESCRIPTIONS))
def test_what_could_change_the_write_is_no_description(show, text):
    assert_refused(show(f"0x00 0x1c\n0x80 0x11 {text}", *ENCODER), 2, "`0x80 0x11 ", "\\. [A-Z]")


def test_a_list_may_name_the_maps_that_it_selects(show):
    text = "0xfe 0x88 CSI map address\n0x0e 0x40 Enter sub map 2\n0x80 0x80 ACE, in sub map 2\n0x0e 0x00 Leave it"
    assert brief(parsed(show(text, "--json", *DECODER))["scripts"][0]) == "fe=88 0e=40 80=80 0e=00"


@pytest.mark.parametrize("separator", ["|=", "&=", "+=", "==", ">>", "*", "= |"])
def test_an_operator_is_no_separator(show, separator):
    assert_refused(show(f"0x00 0x1c\n0x80 {separator} 0x11", *ENCODER), 2, "`0x80 ", "\\. [A-Z]")


@pytest.mark.parametrize(
    "text, steps",
    [
        ("84 55 80\n42 FD 84\n84 55 80\n85 55 80", "fd=84 42:55=80 skip1 skip4"),
        ("42 FD 84\n42 FD 86\n84 55 80\n86 55 80", "fd=84 fd=86 43:55=80 skip3"),
        ("42 FD 84\n42 FD 00\n84 55 80", "fd=84 fd=00 skip3"),
        ("42 FE 88\n42 0F 80\n88 00 00", "fe=88 0f=80 skip3"),
        ("42 0E 80\n42 FE 88\n42 0E 00\n88 00 00", "0e=80 fe=88 0e=00 skip4"),
        ("42 FE 88\n88 0F 80\n88 00 00", "fe=88 44:0f=80 44:00=00"),
        ("i2c dev 1\ni2c mw 21 fe 88\ni2c mw 44 0 0\ni2c dev 2\ni2c mw 44 0 1",
         "fe=88 11000us 44:00=00 11000us skip5"),
        ("{0x21, 0xfd, 0x84},\n{0x42, 0x55, 0x80}", "fd=84 42:55=80"),
    ],
)
def test_a_map_has_its_address_only_while_it_is_assigned(show, text, steps):
    assert brief(parsed(show(text, "--json", *DECODER))["scripts"][0]) == steps


@pytest.mark.parametrize(
    "text, cause",
    [("42 FD 85", "odd"), ("42 FD 02", "reserved"), ("42 FE F0", "reserved"), ("42 FE 42", "chip's own"),
     ("i2cset -y -m 0xf0 1 0x21 0xfd 0x84", "mask")],
)
def test_a_map_gets_no_unfit_address(show, text, cause):
    assert_refused(show(text, *DECODER), 1, cause, "Write")


def test_macros_that_double_each_other_are_refused_in_time(show):
    text = "#define M0 1\n" + "".join(f"#define M{n + 1} M{n}|M{n}\n" for n in range(30))
    assert_refused(show(text + "u8 a[][2] = {{0x80, M30}};"), 32, "expand too far", "Write the numbers")


@pytest.mark.parametrize("heading", ["value " + "the " * 500_000, "-" * 900_000 + " a" * 500_000], ids=["a", "b"])
def test_a_long_heading_is_read_in_time(show, heading):
    assert brief(parsed(show(f"{heading}\n0x80 0x11", "--json", *ENCODER))["scripts"][0]) == "80=11"


def test_each_array_is_a_script_of_its_name(show):
    text = "u8 pal[][2] = {{0x80, 0x11}};\nstatic const u8 ntsc[] = {0x80, 0x10};"
    scripts = parsed(show(text, "--json", *ENCODER))["scripts"]
    assert [(script["name"], brief(script)) for script in scripts] == [("pal", "80=11"), ("ntsc", "80=10")]


def test_without_a_chip_every_write_is_shown(run):
    (script,) = parsed(run(SAMPLES / "own-maps-adi.txt", "--json"))["scripts"]
    assert writes(script) == (SAMPLES / "own-maps-adi.expect").read_text().splitlines() + ["2b 00 1c"]


def test_the_table_says_what_is_skipped(run):
    output = run(SAMPLES / "own-maps-adi.txt", "--chip", "adv7280-m").stdout
    assert "ADI script" in output and "ADV7280-M at 0x21" in output
    assert re.search(r"7 +0x44 +0xde +0x02\n.*\n +9 +skipped: a write to another chip, at 0x2b", output)


def test_a_script_for_another_chip_does_not_hide_the_others(show):
    first, second = parsed(show(":a:\n42 0F 00\n:b:\n54 80 11", "--json", *ENCODER))["scripts"]
    assert "init_script_address = 0x42;" in first["problem"] and brief(second) == "80=11"


@pytest.mark.parametrize("in_file", ["-".encode(), "\u2013".encode(), "\u2014".encode(), "\u2013".encode("cp1252")])
@pytest.mark.parametrize("typed", ["-", "\u2013"])
def test_a_name_with_a_dash_can_be_typed_either_way(show, in_file, typed):
    text = b":a:\n54 80 10\n:PAL " + in_file + b" out:\n54 80 11"
    assert brief(parsed(show(text, "--json", "--name", f"PAL {typed} out"))["scripts"][0]) == "80=11"


def test_a_long_list_of_names_ends_with_a_whole_one(show):
    message = show("".join(f":Script number {n}:\n54 80 11\n" for n in range(100)), "--name", "x").stderr
    (more,) = re.findall(r'" and (\d+) more. `procampctl script FILE`', message)
    assert len(re.findall(r'"Script number \d+"', message)) + int(more) == 100


@pytest.mark.parametrize(
    "line", [":a:\n54 80 11\n", "0x80 0x11 a\n", "{0x80, 0x11},", "i2c mw 2a 80 11;", "put_reg(0x80, 1);"]
)
def test_the_time_grows_with_the_size_and_no_faster(show, line):
    def seconds(size):
        before = sum(os.times()[2:4])
        assert "no script is named" in show(line * (size // len(line)), "--name", "x").stderr
        return sum(os.times()[2:4]) - before

    assert seconds(4 << 20) < 50 * max(seconds(1 << 18), 0.02)
