"""Generated shell scripts give the writes that real shells make, or are refused.

PROCAMP_SHELL_SEED and PROCAMP_SHELL_SCRIPTS choose another or a longer run.
"""
import json
import os
import random
import re
import shutil
import subprocess

import pytest
from harness import LIMITED, program

SEED = int(os.environ.get("PROCAMP_SHELL_SEED", 1))
SCRIPTS = int(os.environ.get("PROCAMP_SHELL_SCRIPTS", 60))
CTL = program("tools/procampctl")
ADDRESS = 0x2A
PUT = "i2cset -y 1 0x2a"

# A probe of 0x2b finds nothing, so that taking its success for granted shows.
STAND_INS = {
    "i2cset": 'echo i2cset "$@" >>"$RECORD"',
    "i2ctransfer": 'echo i2ctransfer "$@" >>"$RECORD"',
    "sleep": 'echo sleep "$@" >>"$RECORD"',
    "i2cget": '[ "$3" = 0x2a ]',
    "modprobe": ":",
    "sudo": '[ "$1" = -n ] && shift; exec "$@"',
}


class Generator:
    """Writes one script. Its variables a, b and c always hold a byte, and `pair` two bytes in hex."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.functions = []
        self.in_function = False
        self.loops = 0

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, share):
        return self.random.random() < share

    def literal(self):
        return self.pick("0x{:02x}", "0x{:X}", "{}", "0{:o}").format(self.random.randrange(256))

    def byte(self):
        name = self.pick("a", "b", "c")
        forms = [self.literal(), f"'{self.literal()}'", f"${name}", f'"${name}"', f"${{{name}}}", f"$empty${name}",
                 f"${{empty:-${name}}}", f'"${{{name}:-1}}"', f"${{{name}:+7}}", "${empty-1}2", "$#", "$?",
                 "0x${pair%:*}", "0x${pair#*:}", '"0x${pair##*[!0-9a-f]}"', '0x${pair%%":"*}', "0x${pair%???}",
                 f"$(( ({name} {self.pick(*'+-*|&^')} $b {self.pick('<<', '>>', '/', '%', '+')} 3) & 0xff ))",
                 f"$((~{name} & 255))", "0x\\\n1\\f"]
        if self.in_function:
            forms += ["${1:-9}", '"${2:-8}"', "${3-7}"] * 2
        return self.pick(*forms)

    def write(self):
        register = self.pick("0x8c", "0x8d", "141", "$register", '"$register"')
        return self.pick("", "", "", "sudo ", "sudo -n ", "a=5 ") + self.pick(
            f"{PUT} {register} {self.byte()}",
            f"{PUT} {register} {self.byte()} b >/dev/null 2>&1",
            f"i2cset -y $target {register} \\\n    {self.byte()} $empty",
            f"i2cset -y -m 0x3c 1 0x2a {register} {self.byte()}",
            f"{PUT} {register} {self.byte()} {self.byte()} i",
            f"{PUT} {register} {self.random.randrange(65536)} w",
            f"i2cset -y 1 0x70 {self.byte()}",
            f"i2ctransfer -v -y 1 w4@0x2a {register} {self.byte()}{self.pick(*'=+-')}",
            f"i2ctransfer -y 1 w2@0x50 0 1 w2@0x2a {register} {self.byte()}",
        )

    def assignment(self):
        word = self.pick("", "", "export ", "local " if self.in_function else "")
        pair = f"{self.random.randrange(256):02x}:{self.random.randrange(256):02x}"
        return word + self.pick(f"{self.pick('a', 'b', 'c')}={self.byte()}", f"pair={pair}")

    def arguments(self):
        return " ".join(self.pick(self.byte(), self.byte(), '"$@"', "$*", "$list")
                        for _ in range(self.random.randrange(4)))

    def jump(self):
        jumps = [self.pick("exit", "exit 1", "set -e", "set -e", "set +e"), 'set -- "$a" $list']
        if self.in_function:
            jumps += ["return", "return 0", "return 3", "{ set -- 4 \"$@\" 6; shift; }"]
        if self.loops:
            jumps += ["break", "continue", f"break {self.loops}", f"continue {self.loops}"]
        return self.pick(*jumps)

    def loop(self, depth):
        head = f"for {self.pick('a', 'b', 'c')}{self.pick(' in ' + self.arguments(), ' in $list', '')}"
        self.loops += 1
        body = self.block(depth + 1)
        self.loops -= 1
        return head + self.pick("; do ", "\ndo\n") + body + "done"

    def guard(self):
        probe = self.pick("i2cget -y 1 0x2a 0", "modprobe i2c-dev", "i2ctransfer -y 1 w1@0x2a 0x8c r1")
        rest = self.pick("|| exit 1", "||\n exit 1", '|| { echo "no; chip" >&2; exit 1; }', "&& echo ok || exit",
                         "|| true")
        return f"{{ {probe} {rest}; }}"

    def command(self, depth):
        kinds = [self.write] * 6 + [self.assignment] * 3 + [self.jump, self.guard]
        plain = ["true", "false", ":", "! true", "! false", "sleep 0.001", "echo '# $a' \"it's\""]
        kinds += [lambda: self.pick(*plain)] * 2
        if self.functions:
            kinds += [lambda: f"{self.pick('', '', 'b=6 ', '! ')}{self.pick(*self.functions)} {self.arguments()}"] * 3
        if depth < 2:
            kinds += [lambda: self.loop(depth), lambda: f"{self.pick('', '', '! ')}{{ {self.block(depth + 1)}}}"]
        if self.chance(0.01):
            return self.pick("i2cget -y 1 0x2b 0 && exit 1", "[ -e /nowhere ]", "! i2cget -y 1 0x2a 0", "shift")
        return self.pick(*kinds)()

    def block(self, depth, length=3):
        text = ""
        for _ in range(self.random.randint(1, length)):
            text += self.command(depth)
            while self.chance(0.3):
                text += self.pick(" && ", " || ", " &&\n", " || # why\n\n", " \\\n || ") + self.command(depth)
            text += self.pick("\n", "\n", "; ", " # it's \\\n")
        return text

    def script(self):
        text = "a=1 b=0x22; c=033\nempty= pair=1f:c0 list='1  2\t3'\n"
        text += f"readonly register=0x8e target=\"1 0x2a\"\n{PUT} 0 0\n"
        self.in_function = True
        for name in ["first", "second", "third"][:self.random.randrange(4)]:
            text += name + self.pick("() { ", " ()\n{\n") + self.block(1) + "}\n"
            self.functions.append(name)
        self.in_function = False
        return text + self.pick("", "", "set -e\n") + self.block(0, 12) + "\n"


def number(word):
    return int(word, 8) if re.fullmatch(r"0\d+", word) else int(word, 0)


def writes(address, data, mask=0xFF):
    return [(data[0] + i, mask, value & mask) for i, value in enumerate(data[1:]) if address == ADDRESS]


def i2cset_writes(words):
    mask = 0xFF
    if words[0] == "-m":
        mask, words = number(words[1]), words[2:]
    mode = words.pop() if words[-1] in "bwi" else "b"
    _, address, *data = map(number, words)
    if mode == "w":
        data[1:] = data[1].to_bytes(2, "little")
    return writes(address, data, mask)


def i2ctransfer_writes(words):
    made = []
    for length, address, rest in re.findall(r"w(\d+)@(\S+)([^wr]*)", " ".join(words)):
        data = [number(word.rstrip("=+-")) for word in rest.split()]
        while len(data) < int(length):
            data.append((data[-1] + {"=": 0, "+": 1, "-": -1}[rest.strip()[-1]]) % 256)
        made += writes(number(address), data)
    return made


def shell_steps(shell, path, tools):
    record = tools / "record"
    record.unlink(missing_ok=True)
    record.touch()
    subprocess.run([shell, path], env={"PATH": str(tools), "RECORD": str(record)}, cwd=tools,
                   stdin=subprocess.DEVNULL, **LIMITED)
    steps = []
    for line in record.read_text().splitlines():
        tool, *words = [word for word in line.split() if word not in ("-y", "-v")]
        if tool == "sleep":
            steps.append(round(float(words[0]) * 1e6))
        else:
            steps += {"i2cset": i2cset_writes, "i2ctransfer": i2ctransfer_writes}[tool](words)
    return steps


def procamp_steps(world, path):
    """None if the script is refused."""
    result = world.run(CTL, "script", "--chip", "adv7393", "--address", hex(ADDRESS), "--json", path)
    if result.returncode != 0:
        assert result.returncode > 0 and re.search(rf"{path.name}:\d+: ", result.stdout + result.stderr), result
        return None
    return [step["wait_us"] if "wait_us" in step else (step["register"], step["mask"], step["value"] & step["mask"])
            for step in json.loads(result.stdout)["scripts"][0]["steps"]]


@pytest.fixture
def tools(tmp_path):
    """The only folder on the shells' PATH, so that they cannot reach the real tools."""
    folder = tmp_path / "tools"
    folder.mkdir()
    for name, text in STAND_INS.items():
        (folder / name).write_text(f"#!/bin/sh\n{text}\n")
        (folder / name).chmod(0o755)
    return folder


def test_generated_scripts_write_what_real_shells_do(world, tmp_path, tools):
    shells = [shutil.which("dash") or shutil.which("sh"), shutil.which("bash")]
    accepted = n_steps = 0
    for index in range(SCRIPTS):
        text = Generator(f"{SEED}/{index}").script()
        path = tmp_path / f"{index}.sh"
        path.write_text(text)
        steps = procamp_steps(world, path)
        if steps is None:
            continue
        accepted += 1
        n_steps += len(steps)
        for shell in shells:
            assert steps == shell_steps(shell, path, tools), f"{shell}, seed {SEED}, script {index}:\n{text}"
    print(f"{accepted} of {SCRIPTS} scripts accepted, with {n_steps} steps")
    assert accepted > 0.75 * SCRIPTS and n_steps > 5 * accepted
