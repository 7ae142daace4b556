"""Whenever procamp accepts a generated script, it makes the writes that bash, dash and BusyBox make.

PROCAMP_SHELL_SEED and PROCAMP_SHELL_SCRIPTS choose another or a longer run.
"""
import random
import shlex
import shutil

import pytest
import test_shell_scripts
from test_shell_scripts import PUT, SCRIPTS, SEED, Generator, procamp_steps, shell_steps

tools = test_shell_scripts.tools
BUS = 13


class Calculator(Generator):
    """Adds long chains of operators, where rank and grouping decide, and text that is cut up and split."""

    def operand(self, depth):
        if depth < 2 and self.chance(0.2):
            return f"({self.expression(depth + 1)})"
        if self.chance(0.15):
            return self.pick(" -", " +", "~") + self.operand(depth + 1)
        return self.pick(self.literal(), self.literal(), "a", "b", "$c", "${a}", "$#", "0x${pair#*:}", "$((b / 2))")

    def expression(self, depth=0):
        text = self.operand(depth)
        operators = self.pick("+ - * / % << >> & | ^", "+ - * / % << >> & | ^", "- +", "* / %", "<< >>").split()
        for _ in range(self.random.randint(1, 4)):
            operator, blank = self.pick(*operators), self.pick(" ", " ", "")
            small = str(self.random.randint(1, 7))
            text += blank + operator + blank + (small if operator in "/ % << >>" else self.operand(depth))
            # What follows a shift would join its count, and make it too large.
            if operator in ("<<", ">>"):
                operators = [operator for operator in operators if operator in "<< >> & | ^"]
        return text

    def sum(self):
        """Two bytes of it, so that a sign or a carry shows."""
        return f"{{ n=$(({self.expression()})); {PUT} 0x8c $((n & 0xffff)) w; }}"

    def cut(self):
        text = "".join(self.pick(*"12:. ") for _ in range(self.random.randrange(7)))
        pattern = self.pick("*:", ":*", "?", "[12]", "[!1]*", "*.*", '"*"', "1", '"$empty"', "$star", '"$star"')
        cut = f"${{text{self.pick('#', '##', '%', '%%')}{pattern}}}"
        word = self.pick(cut, f'"{cut}"', f"x{cut}", f'""{cut}', f"${{empty:-{cut}}}", f'${{text:+"{cut}" y}}')
        return f"{{ text='{text}' star='*'; measure {word}; }}"

    def write(self):
        return self.pick(self.sum, self.sum, self.sum, self.cut, super().write)()

    def script(self):
        # It records how many words there are, and where each has a colon, a dot or a blank.
        measure = f"""measure() {{ {PUT} 0x8c $#; for w; do w=0${{w#x}}; w=${{w%%[!0-9]*}}
            {PUT} 0x8d $((1$w % 251)); done; }}\n"""
        return measure + super().script()


@pytest.fixture
def shells(world, tmp_path, tools):
    folder = tmp_path / "busybox"
    folder.mkdir()
    (folder / "ash").symlink_to(shutil.which("busybox"))
    # Some builds prefer their own applets to the PATH, and those would write to this machine's buses.
    found = world.run(folder / "ash", "-c", "command -v i2cset", env={"PATH": str(tools)}).stdout
    if found.strip() != str(tools / "i2cset"):
        pytest.skip("this BusyBox would not run the recording i2cset")
    return [shutil.which("bash"), shutil.which("dash"), folder / "ash"]


def test_arithmetic_loops_functions_and_expansions(world, tmp_path, tools, shells):
    accepted = n_steps = 0
    for index in range(SCRIPTS):
        text = Calculator(f"judges/{SEED}/{index}").script()
        path = tmp_path / "script.sh"
        path.write_text(text)
        steps = procamp_steps(world, path)
        if steps is None:
            continue
        accepted += 1
        n_steps += len(steps)
        for shell in shells:
            assert steps == shell_steps(shell, path, tools), f"{shell}, seed {SEED}, script {index}:\n{text}"
    print(f"{accepted} of {SCRIPTS} scripts accepted, with {n_steps} steps")
    assert accepted > 0.6 * SCRIPTS and n_steps > 5 * accepted


def applet_command(dice):
    """Each number is mostly spelt as its place needs, and sometimes in any way."""
    def spell(number, *usual):
        return dice.choice(usual if dice.random() < 0.9 else ["{}", "{:x}", "0{:o}", "0x{:x}", "+{}"]).format(number)

    def as_in_c(number):
        return spell(number, "{}", "0x{:02X}", "0{:o}")

    def as_hex(number):
        return spell(number, "{:x}", "{:03X}", "0x{:x}")

    # No spelling of these leads to another bus, or to a register that resets the chip.
    bus = dice.choice([f"{BUS}"] * 6 + [f"0{BUS}"] * 3 + [hex(BUS)])
    register = dice.choice([0x30, 0x34, 0x40, 0x90, 0x94])
    values = [as_in_c(dice.randrange(270)) for _ in range(dice.randint(1, 3))]
    flags = dice.choice(["-y"] * 6 + ["-fy", "-f -y", "-y -a", "-y -v"])
    if dice.random() < 0.3:
        head = f"w{as_in_c(len(values) + 3)}@{as_in_c(0x2A)} {as_in_c(register)}"
        return f"i2ctransfer {flags} {bus} {head} {' '.join(values)}{dice.choice('=+-p')}"
    target = f"{bus} {as_hex(0x2A)} {as_hex(register)}"
    return f"i2cset {flags} " + dice.choice([
        f"{target} {values[0]}", f"{target} {values[0]} b", f"{target} {' '.join(values)} i",
        f"-m {as_in_c(dice.randrange(1, 256))} {target} {values[0]}"])


def test_numbers_mean_what_they_do_to_the_real_applets(world, tmp_path, chip):
    adapters = world.adapters()
    adapters.add(BUS, name="Judge", chips={0x2A: chip})
    name = world.run("busybox", "cat", f"/sys/class/i2c-dev/i2c-{BUS}/name", env=adapters.env).stdout
    if name != "Judge\n":
        pytest.skip("this BusyBox is static, so it would reach this machine's buses")

    dice, accepted, failed = random.Random(SEED), 0, 0
    for _ in range(SCRIPTS):
        command = f"busybox {applet_command(dice)}"
        path = tmp_path / "script.sh"
        # After the first line, a bus that is misread is a second one.
        path.write_text(f"i2cset -y {BUS} 0x2a 0 0\n{command}\n")
        steps = procamp_steps(world, path)
        expected = [f"{register:02x}={chip[register] & ~mask | value:02x}" for register, mask, value in steps or []]
        result = world.run(*shlex.split(command), env=adapters.env)
        made = chip.writes().split()
        failed += result.returncode != 0
        if steps is None:
            continue
        accepted += 1
        assert made == expected[1:], command
        assert result.returncode == 0 or "No such device" in result.stderr, command
    print(f"{accepted} of {SCRIPTS} commands accepted; BusyBox failed on {failed}")
    assert accepted > 0.35 * SCRIPTS and failed > 0.1 * SCRIPTS
