"""procampctl script --adi prints a script that reads back as the same steps, or says why it cannot."""
import json

import pytest
from harness import SOURCE
from scripting import DECODER, ENCODER, WIDE, assert_refused, scripts, show

SAMPLES = SOURCE / "tests/scripts"
PUT = "i2cset -y 1 0x2a"


def essence(found):
    return [(script["name"], [{**step, "line": 0} for step in script["steps"]])
            for script in found if not script["problem"]]


def convert(world, text, *options):
    """Gives the lines that are not comments, once it has seen them read back."""
    result = show(world, text, "--adi", *options)
    assert result.returncode == 0, result.stderr
    again = json.loads(show(world, result.stdout, "--json", *options).stdout)
    assert again["form"] == "adi"
    assert essence(again["scripts"]) == essence(scripts(world, text, *options))
    return [line for line in result.stdout.splitlines() if line and not line.startswith(";")]


@pytest.mark.parametrize("expect", sorted(SAMPLES.glob("*.expect")), ids=lambda path: path.stem)
def test_every_sample_reads_back(world, expect):
    (sample,) = set(SAMPLES.glob(expect.stem + ".*")) - {expect}
    text, address = sample.read_bytes(), expect.read_text()[:2]
    convert(world, text, "--chip", "adv7280-m" if address == "21" else "adv7393", "--address", f"0x{address}")
    found = scripts(world, text)
    if any(step.get("address", 0) is None for script in found for step in script["steps"]):
        assert_refused(show(world, text, "--adi"), r"\d+", "no address", "--chip")
    elif any("a message" in skip["reason"] for script in found for skip in script["skipped"]):
        assert_refused(show(world, text, "--adi"), r"\d+", "cannot hold", "--chip")
    else:
        convert(world, text)


@pytest.mark.parametrize("sample", sorted((SAMPLES / "refuse").iterdir()), ids=lambda path: path.name)
def test_a_refused_sample_gives_nothing(world, sample):
    assert_refused(show(world, sample.read_bytes(), "--adi"), r"\d+", "", "")


@pytest.mark.parametrize(
    "text, options, lines",
    [
        (f"{PUT} 0x8c 0x8acb w; sleep 0.01; i2cset -y 1 0x50 0 1", (), "54 8C CB|54 8D 8A|delay 10|A0 00 01|End"),
        (f"{PUT} 0 1; i2cset -y 2 0x50 0 1; i2cset -y 1 0x70 1", ENCODER, "54 00 01|End"),
        ("i2c mw 2a 80 11", ENCODER, "54 80 11|delay 11|End"),
        ("i2c mw c a0.2 11", (), "18 00A0 11|delay 11|End"),
        ("i2ctransfer -y 1 w4@0x0c 0 0xa0 1 2", WIDE, "18 00A0 01|18 00A1 02|End"),
        ("i2cset -y 1 0x21 0xfe 0x88; i2cset -y 1 0x44 0xde 2", DECODER, "42 FE 88|88 DE 02|End"),
        ("u8 pal[] = {0x80, 0x11};\nu8 ntsc[] = {0x80, 0x10};", ENCODER, ":pal:|54 80 11|End|:ntsc:|54 80 10|End"),
        (":a:\n54 80 11\nEnd\n54 80 10", (), ":a:|54 80 11|End|54 80 10|End"),
        (":a:\n54 80 11\n:b:\n54 80 10", ("--name", "B"), ":b:|54 80 10|End"),
    ],
)
def test_the_output(world, text, options, lines):
    assert convert(world, text, *options) == lines.split("|")


@pytest.mark.parametrize(
    "name",
    [b"", b"End", b"54 80 10", b"delay 10", b"a: b", b"a: #b", b"a; b", b"/* a", b"i2cset -y 1 0x2a 0 0", b"%s%n",
     b"a\x1b[2J\x0bb", "Gr\u00fc\u00dfe \u2013 PAL".encode(), b"\xa0\xfc \x96 PAL\xa0"],
)
def test_a_name_stays_text(world, name):
    lines = convert(world, b":" + name + b":\n54 80 11\n:next:\n54 80 12\n")
    assert lines[1:] == ["54 80 11", "End", ":next:", "54 80 12", "End"] and lines[0].isprintable()


def test_the_output_has_the_chips_own_address(world):
    assert show(world, "56 80 11", "--adi", "--script-address", "0x56", *ENCODER).stdout == "54 80 11\nEnd\n"


@pytest.mark.parametrize(
    "text, note",
    [
        (":a:\n42 0F 00\n:b:\n54 80 11", 'The script "a" is left out'),
        ("54 80 11\n42 0F 00", "Writes to other chips are left out: 1 to 0x42"),
        (f"{PUT} 80 1", "Line 1: BusyBox would read"),
    ],
)
def test_nothing_is_left_out_in_silence(world, text, note):
    convert(world, text, *ENCODER)
    result = show(world, text, "--adi", *ENCODER)
    assert f"; {note}" in result.stdout and note in result.stderr


@pytest.mark.parametrize(
    "text, options, cause, cure",
    [
        ("i2cset -y -m 0x0f 1 0x2a 0x80 1", ENCODER, "no masks", "Write the whole register"),
        ("usleep 1500", ENCODER, "whole milliseconds", "2 ms"),
        ("i2cset -y 2 0x2a 0 1", (), "second bus", "--chip"),
        ("i2cset -y 1 0x70 1", (), "not a register and its values", "--chip"),
        (f"{PUT} 0 1 bp", (), "checksum", "--chip"),
        ("i2ctransfer -y 1 w3@0x0c 0xe4 0xa0 1", (), "one byte or two", "--chip"),
    ],
)
def test_what_an_adi_script_cannot_say_is_refused(world, text, options, cause, cure):
    assert_refused(show(world, f"{PUT} 0 0\n{text}", "--adi", *options), 2, cause, cure)


def test_a_name_that_would_not_read_back_is_refused(world):
    assert_refused(show(world, b":a:\xa0;b:\n54 80 11", "--adi"), 1, "would not read back", "Rename")


def test_it_does_not_go_with_json(world):
    result = show(world, "54 80 11", "--adi", "--json")
    assert result.returncode == 2 and "Give only one" in result.stderr
