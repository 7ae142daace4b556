"""U-Boot's numbers, the length that it remembers for each chip, and its pause after each byte."""
import time

import pytest
from harness import simulated
from scripting import ENCODER, WIDE, assert_refused, scripts, show

PUT = "i2c mw 2a 80 11"


def writes(script):
    return " ".join("{register:02x}={value:02x}".format(**step) for step in script["steps"] if "value" in step)


def waits(script):
    return [step["wait_us"] for step in script["steps"] if "wait_us" in step]


@pytest.mark.parametrize(
    "text, options, expected",
    [
        ("i2c mw c e4a0.2 80; i2c mw c e4a1 1; i2c mw c 5 2", WIDE, "e4a0=80 e4a1=01 05=02"),
        ("i2c olen c 2; i2c olen c; i2c mw c e4a0 80", WIDE, "e4a0=80"),
        ("i2c md c 0.2 1; i2c mw c e4a0 80", WIDE, "e4a0=80"),
        (f"i2c mw 50 123456.3 1; i2c mw 50 654321 1; {PUT}", ENCODER, "80=11"),
        (f"i2c mw 50 123456.3 1; {PUT}", (), "80=11"),
        (f"i2c dev 1; i2c olen 2a 2; i2c dev 2; {PUT}", ENCODER, "80=11"),
        (f"i2c olen 2a 2; i2c mw 2a 0.1 1; {PUT}", ENCODER, "00=01 80=11"),
        (f"i2c dev 0x10; {PUT}; i2c dev 016; i2c mw 2a 0 1", ENCODER, "80=11 00=01"),
        (f"i2c probe 2a && sleep 1 && {PUT}; i2c probe 2b; i2c mw 2a 0 1", ENCODER, "80=11 00=01"),
        ("=> echo tv on; i2c probe\ntv on\nValid chip addresses: 2A\n=> i2c bus\nBus 1:\ti2c@0\n   2a: generic_2a\n"
         f"=> i2c olen 2a\n1\n=> i2c md 2b 0 1\nError reading the chip: -121\n=> {PUT}", ENCODER, "80=11"),
    ],
)
def test_the_writes(world, text, options, expected):
    assert writes(scripts(world, text, *options)[0]) == expected


@pytest.mark.parametrize(
    "text, line, cause, cure",
    [
        (f"i2c md 2a 0.2 1\n{PUT}", 2, "remembers", r"Write \.1 after"),
        (f"i2c olen 2a 0\n{PUT}", 2, "remembers", r"Write \.1 after"),
        ("i2c mw 2a 80.01 11", 1, "not the length", r"Write \.0"),
        ("i2c mw 2a 80.4 11", 1, "not the length", r"Write \.0"),
        (f"{PUT}\ni2c mw 50 0x001234.2 11", 2, "does not see", "Remove"),
        ("i2c mw 2a 80 111", 1, "not a byte", "Write it in hex"),
        ("i2c mw 2a 80 1O", 1, "not a byte", "Write it in hex"),
        (f"{PUT}\nsleep 1e-2", 2, "one number", "Write"),
        (f"i2c probe 2b && {PUT}", 1, "condition", "Keep only"),
        (f"i2c md 2b 0 1 && i2c probe 2a &&\n{PUT}", 2, "condition", "Keep only"),
        (f"i2c probe 70 && i2c dev 2\n{PUT}", 1, "condition", "Keep only"),
        (f"{PUT}\ni2c probe 2a i2c mw 2a 0 1", 2, "number of words", "Write"),
        (f"{PUT}\necho a & i2c mw 2a 0 1", 2, "not supported", "Put it in quotes"),
        (f"{PUT}\necho a \\; i2c mw 2a 0 1", 2, "not supported", "Put it in quotes"),
        (f"=> {PUT}\nsleep 1 U-Boot> i2c mw 2a 0 1", 2, "one number", "Write"),
        (f"=> i2c dev 1\nSetting bus to 1\nrun video\n=> {PUT}", 3, "run.*not supported", "Keep only"),
        (f"=> echo reset\ngpio set 4\n=> {PUT}", 2, "gpio.*not supported", "Keep only"),
        (f"=> i2c dev 9\nSetting bus to 9\nFailure changing bus number (-19)\n=> {PUT}", 3, "failed", "Remove"),
        (f"=> i2c dev 1; {PUT}\nSetting bus to 1\nError writing the chip: -121", 3, "failed", "Remove"),
    ],
)
def test_what_is_uncertain_is_refused(world, text, line, cause, cure):
    assert_refused(show(world, text, *ENCODER), line, cause, cure)


def test_each_byte_for_the_chip_is_followed_by_a_pause(world):
    (script,) = scripts(world, "i2c mw 2a 8c 0 2; i2c mw 50 0 0; sleep 0.5", *ENCODER)
    assert [step.get("wait_us") for step in script["steps"]] == [None, 11000, None, 11000, 500000]
    assert script["warnings"] == []


@pytest.mark.parametrize(
    "count, seconds, pause", [(909, 0, 11000), (910, 0, 10000), (100, 9.5, 5000), (1, 10, 0), (9999, 0, 0)]
)
def test_the_pauses_give_way_to_the_limits(world, count, seconds, pause):
    (script,) = scripts(world, f"sleep {seconds}\n" + f"{PUT}\n" * count, *ENCODER)
    assert writes(script).split() == ["80=11"] * count
    assert waits(script)[1:] == [pause] * (count if pause else 0)
    assert len(script["warnings"]) == (pause < 11000)


def test_the_daemon_pauses_but_keeps_the_fingerprint_of_release_1_1(world, chip):
    """Otherwise an upgrade would start the chip again."""
    runtime = world.folder / "run"
    runtime.mkdir()
    (world.folder / "start.txt").write_text("i2c mw 2a 0 1c; sleep 0.001\n" + f"{PUT}\n" * 30)
    began = time.monotonic()
    world.start(simulated(chip, 'address = 0x2a; init_script = "start.txt";'), env={"RUNTIME_DIRECTORY": str(runtime)})
    world.device("tv").await_value("Device.Online", True)
    assert time.monotonic() - began > 31 * 0.011
    world.stop()
    (base,) = runtime.glob("*.base")
    assert "start-up 10073bdf9a70e035 0 1\n" in base.read_text()
