"""Generated C against the compiler, and good lists with one token changed. PROCAMP_JUDGE_FILES asks for more."""
import json
import os
import random
import re
import subprocess

import pytest
from harness import BUILD, LIMITED, program

N_FILES = int(os.environ.get("PROCAMP_JUDGE_FILES", 150))
SEED = int(os.environ.get("PROCAMP_JUDGE_SEED", 1))
MACROS = ["A", "B", "C", "D"]

RECORDER = """#include <stdio.h>
struct row { int reg, value; };
static void *client;
static void write_reg(int reg, int value) { printf("%02x=%02x ", reg, value); }
static void write_to(void *handle, int reg, int value) { write_reg(reg, value); }
static void i2c_write(int address, int reg, int value) { if (address == 0x54) write_reg(reg, value); }
static void udelay(int us) { printf("%dus ", us); }
static void msleep(int ms) { udelay(1000 * ms); }
static void play(const int *at, const int *end) { for (; at < end; at += 2) write_reg(at[0], at[1]); }
"""


def understood(text):
    """The steps as "80=11 10000us", or None if procampctl refuses the text."""
    command = [program("tools/procampctl"), "script", "-", "--json", "--chip", "adv7393", "--address", "0x2a"]
    result = subprocess.run(command, input=text, env={**os.environ, "LD_LIBRARY_PATH": BUILD / "lib/.libs"}, **LIMITED)
    if result.returncode != 0:
        assert result.returncode == 2 and "standard input" in result.stderr, result.stderr
        return None
    (script,) = json.loads(result.stdout)["scripts"]
    return " ".join(
        f"{step['wait_us']}us" if "wait_us" in step else "{register:02x}={value:02x}".format(**step)
        for step in script["steps"]
    )


class Generator(random.Random):
    def literal(self, number):
        return self.choice(["{}", "0x{:x}", "0X{:02X}", "0{:o}", "0b{:b}", "{}u", "0x{:x}UL"]).format(number)

    def expression(self, macros, depth=0):
        dice = self.random()
        if dice < 0.45 + 0.2 * depth:
            return self.choice(macros) if macros and self.random() < 0.5 else self.literal(self.randrange(8))
        left = self.expression(macros, depth + 1)
        if dice > 0.93:
            return f"({left})"
        sign = self.choices(["|", "<<", ">>", "*", "+", "&"], [40, 30, 25, 10, 1, 1])[0]
        right = self.literal(self.randrange(3)) if sign in "<<>>" else self.expression(macros, depth + 1)
        return self.choice(["{} {} {}", "{}{}{}", "{} /* | 1 */ {} {}", "({} {} {})"]).format(left, sign, right)

    def define(self, index):
        """A macro uses only those before it, but those may be defined anew later."""
        body = self.expression(MACROS[:index])
        return f"#undef {MACROS[index]}\n#define {MACROS[index]} " + self.choice(["", "\\\n "]) + body

    def pair(self):
        return f"{self.literal(self.randrange(0x80, 0xA0))}, {self.expression(MACROS)}"

    def lines(self, row, depth=0):
        for _ in range(self.randint(1, 3)):
            dice = self.random()
            if dice < 0.2 and depth < 2:
                yield self.choices(["#if 0", "#if 1", "# if (1) // yes", "#ifndef A", "#if A"], [10, 10, 5, 1, 1])[0]
                yield from self.lines(row, depth + 1)
                for branch in self.choice([[], ["#else"], ["#elif 1", "#else"], ["#elif 0"]]):
                    yield branch
                    yield from self.lines(row, depth + 1)
                yield "#endif"
            elif dice < 0.3:
                yield self.define(self.randrange(len(MACROS)))
            elif dice < 0.4:
                yield self.choice(["// {}", "/* {}\n#if 0\n*/", "// \\\n{}"]).format(re.sub(r"/\*.*?\*/|\n", "", row()))
            else:
                yield row()

    def file(self):
        """Returns the text, and the C that plays it."""
        head, shape, tail = self.choice([
            ("static const struct row table[] = {", "{{{}}},", "};"),
            ("const int table[][2] = {", "{{ {} }},", "};"),
            ("const int table[] = {", "{},", "};"),
            ("", "write_reg({});", ""),
            ("", "write_to(client, {});", ""),
            ("", "i2c_write(0x54, {});", ""),
            ("", "i2c_write(0x54,\n    {});", ""),
        ])

        def row():
            if not head and self.random() < 0.2:
                return f"{self.choice(['msleep', 'udelay'])}({self.expression(MACROS)});"
            return shape.format(self.pair())

        defines = [self.define(index) for index in range(len(MACROS))]
        lines = [*defines, head, shape.format(self.pair()), *self.lines(row), *self.lines(row), tail]
        return "\n".join(lines) + "\n", "play((int *)table, (int *)(&table + 1));" if head else ""


def test_c_is_read_as_the_compiler_reads_it(tmp_path):
    generator = Generator(SEED)
    files = [generator.file() for _ in range(N_FILES)]
    blocks = "".join(f'{{\n{text}{play} puts("");\n}}\n' for text, play in files)
    (tmp_path / "judge.c").write_text(f"{RECORDER}int main(void) {{\n{blocks}}}\n")
    subprocess.run(["cc", "-w", "-o", tmp_path / "judge", tmp_path / "judge.c"], check=True)
    verdicts = subprocess.run([tmp_path / "judge"], check=True, **LIMITED).stdout.splitlines()

    n_accepted = 0
    for (text, _), verdict in zip(files, verdicts, strict=True):
        steps = understood(text)
        assert steps in (None, verdict.strip()), text
        n_accepted += steps is not None
    assert n_accepted > N_FILES / 2


# A description is free text after its first word, so only that word is changed.
GOOD_FILES = [
    "54 17 02\ndelay 10\n54 80 11",
    "0x17 0x02 Reset\nwait 10 ms\n0x80 0x11",
    "0x17 = 0x02\n0x80 -> 0x11 PAL",
    "0x17 | 0x02\n80h | 11h",
    "00 1C\n80 11 PAL",
    "0x17 , 0x02 ,\n0x80 , 0x11 ,",
    "#define MODE 0x80\nu8 a[][2]={\n{ 0x17 , 0x02 } ,\n{ MODE , 1 << 4 | 1 } ,\n};",
    "#if 1\nput_reg ( 0x17 , 0x02 ) ;\n#endif\nmsleep ( 10 ) ;\nput_reg ( 0x80 , 0x11 ) ;",
]
STRANGERS = ["|=", "<<", "+", "&", "+ 1", "0x33", "7", "25 ms", "30ms"]


@pytest.mark.parametrize("text", GOOD_FILES)
def test_no_token_of_a_good_file_can_change_unnoticed(text):
    steps = understood(text)
    assert steps
    changed = [
        text[: token.start()] + stranger + text[token.end():]
        for token in re.finditer(r"\S+", text)
        for stranger in STRANGERS
        if stranger != token[0]
    ]
    assert [each for each in changed if understood(each) == steps] == []
