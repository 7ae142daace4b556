"""procampctl calc and decode, which need no daemon."""
import json
import os

import pytest
from harness import SOURCE

DUMP = (SOURCE / "tests/fuzz/seeds/typed/dump.txt").read_text()


def test_calc_needs_no_daemon(ctl):
    assert ctl("calc", "--chip", "adv7393", "--i2cset", "hue=4", "luma-scale=1.3", "saturation=1.3").splitlines() == [
        "i2cset -y -m 0x3f 1 0x2a 0x9c 0x2a",
        "i2cset -y 1 0x2a 0x9d 0xa6",
        "i2cset -y 1 0x2a 0x9e 0xa6",
        "i2cset -y 1 0x2a 0x9f 0xa6",
        "i2cset -y 1 0x2a 0xa0 0x97",
        "sleep 0.021",
        "i2cset -y -m 0x07 1 0x2a 0x87 0x07",
        "i2cset -y -m 0x04 1 0x2a 0x88 0x04",
    ]
    first = json.loads(ctl("calc", "--chip", "adv7320", "--json", "--standard", "pal", "hue", "-22.5"))["writes"][0]
    assert (first["register"], first["value"]) == (0x60, 0x01)
    assert "8-bit address" in ctl("calc", "--chip", "adv7393", "--address", "0x54", "hue=4", status=2)


@pytest.mark.parametrize("kind, address, base", [("adv7393", 0x2A, 0), ("adv8005", 0x0C, 0xE400)])
def test_calcs_lines_run_with_the_real_i2c_tools(world, ctl, kind, address, base):
    chip, adapters = world.chip(kind), world.adapters()
    adapters.add(1, chips={address: chip})
    chip[base + 0xA1] = chip[base + 0x87] = 0x80
    lines = ctl("calc", "--chip", kind, "--i2cset", "hue=4", "brightness=-7")
    result = world.run("sh", "-ec", lines, env={**adapters.env, "PATH": f"{os.environ['PATH']}:/usr/sbin"})
    assert [chip[base + reg] for reg in (0xA0, 0xA1, 0x87)] == [0x97, 0xF2, 0x8C], result.stderr


@pytest.mark.parametrize(
    "change",
    [
        str,
        str.upper,
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace(" ", "\u00a0"),
        lambda text: "\ufeff" + text.strip(),
        lambda text: text.replace("\n", "\n> "),
    ],
)
def test_decode(ctl, change):
    decoded = json.loads(ctl("decode", "--chip", "adv7393", "--json", input=change(DUMP)))
    assert decoded["standard"] == "unknown" and decoded["settings"]["ColorBars"] is False
    assert decoded["values"].pop("OutputGain") is None
    assert decoded["values"] == pytest.approx(
        {
            "Hue": 4.04296875,
            "Brightness": -14 / 2.015631,
            "Sharpness": 0,
            "Gamma": 1,
            "NoiseReduction": 0,
            **dict.fromkeys(["LumaScale", "Saturation", "CbScale", "CrScale"], 666 / 512),
        }
    )


def test_calc_and_decode_reach_every_type_of_setting(ctl):
    bars = json.loads(ctl("calc", "--chip", "adv7393", "--json", "color-bars", "on"))
    assert (bars["values"], bars["settings"]) == ({}, {"ColorBars": True})
    assert [(write["register"], write["mask"], write["value"]) for write in bars["writes"]] == [(0x84, 0x40, 0x40)]

    settings = {"FreeRunMode": "force", "FreeRunColor": [16, 128, 64]}
    plan = json.loads(ctl("calc", "--chip", "adv7184", "--json", "free-run-mode=force", "free-run-color=17,129,65"))
    written = {write["register"]: write["value"] for write in plan["writes"]}
    assert plan["settings"] == settings and (written[0x0C] & 0xFD, written[0x0D]) == (0x11, 0x48)

    dump = "00:" + " XX" * 12 + " 11 48 00 00"
    decoded = json.loads(ctl("decode", "--chip", "adv7184", "--json", input=dump))
    assert settings.items() <= decoded["settings"].items() and set(decoded["values"].values()) == {None}
    assert ["FreeRunColor", "16,128,64"] in map(str.split, ctl("decode", "--chip", "adv7184", input=dump).splitlines())
    unread = json.loads(ctl("decode", "--chip", "adv7393", "--json", input=DUMP.replace("04 00 XX", "04 XX XX")))
    assert unread["settings"]["ColorBars"] is None and "AutoLevel" not in unread["settings"]


@pytest.mark.parametrize(
    "words, standard",
    [
        ("adv7393 --standard pal brightness 20 output-standard ntsc", "ntsc"),
        ("adv7393 output-standard pal-60", "pal-60"),
        ("adv7393 --standard pal output-standard auto", "pal"),
        ("adv7393 --bring-up brightness 20", "ntsc"),
        ("adv7393 --bring-up output-standard ntsc-4.43", "ntsc-4.43"),
        ("adv7393 --bring-up --standard pal output-standard auto", "pal"),
        ("adv7282 input-standard secam", "secam"),
    ],
)
def test_calc_works_in_the_standard_that_it_sets(ctl, words, standard):
    assert ctl("calc", "--chip", *words.split()).splitlines()[0].endswith(f", standard {standard}")


@pytest.mark.parametrize(
    "kind, settings, reset",
    [
        ("adv7393", {"OutputStandard": "pal", "Output": "cvbs"}, (0x17, 0x02)),
        ("adv7282", {"Input": "cvbs-1", "InputStandard": "pal"}, (0x0F, 0x80)),
    ],
)
def test_calc_prints_a_bring_up_in_each_form(ctl, kind, settings, reset):
    words = ("calc", "--chip", kind, "--bring-up", "--standard", "pal")
    plan, lines = json.loads(ctl(*words, "--json")), ctl(*words, "--i2cset").splitlines()
    assert (plan["standard"], plan["settings"]) == ("pal", settings)
    at = [(write["register"], write["value"]) for write in plan["writes"]].index(reset)
    assert plan["writes"][at + 1]["wait_us"] == 10000 and lines[at + 1] == "sleep 0.01"
    assert [line for line in lines if "||" in line] == [lines[at]]
    assert [write["command"] for write in plan["writes"]] == [line for line in lines if line != "sleep 0.01"]
    assert "wait 10 ms, for the reset" in ctl(*words) and ctl(*words).splitlines()[-len(lines):] == lines


def decode_registers(ctl, kind, registers):
    cells = [f"{registers.get(register, 0):02x}" for register in range(256)]
    dump = "".join(f"{first:02x}: {' '.join(cells[first:first + 16])}\n" for first in range(0, 256, 16))
    decoded = json.loads(ctl("decode", "--chip", kind, "--json", input=dump))
    return {"Standard": decoded["standard"], **decoded["values"], **decoded["settings"]}


def test_decode_reads_an_encoders_signal(ctl):
    registers = {0x00: 0x0D, 0x02: 0x20, 0x0B: 0xC0, 0x80: 0x12, 0x82: 0xC3, 0x88: 0x02, 0x99: 0x80, 0x9B: 0x07}
    registers.update({0x8C: 0xCB, 0x8D: 0x8A, 0x8E: 0x09, 0x8F: 0x2A})
    expected = {"Standard": "pal-60", "OutputStandard": "pal-60", "Output": "s-video", "OutputGain": -7.5}
    expected.update(Progressive=True, Aspect="16:9", Sleep=True)
    assert expected.items() <= decode_registers(ctl, "adv7393", registers).items()
    odd = decode_registers(ctl, "adv7393", {**registers, 0x00: 0x04, 0x01: 0x70, 0x8E: 0x55})
    assert (odd["Standard"], odd["OutputStandard"], odd["Output"]) == ("not-sd", "custom", "custom")


def test_decode_reads_a_decoders_input_and_filters(ctl):
    registers = {0x00: 0x06, 0x02: 0x84, 0x0F: 0x20, 0x14: 0x15, 0x38: 0xA4, 0x39: 0xE4, 0x4D: 0xE3, 0x50: 0xFF}
    expected = {"Input": "cvbs-3", "InputStandard": "pal", "Sleep": True, "FreeRunPattern": "box", "CombFilter": False}
    expected.update(ChromaSharpening=1, NoiseReduction=1, Peaking=-1, CbOffset=-312, AdaptiveContrast=None)
    assert expected.items() <= decode_registers(ctl, "adv7282", registers).items()
    assert decode_registers(ctl, "adv7280", registers)["Input"] == "custom"


def test_decode_never_guesses(ctl):
    assert (
        json.loads(ctl("decode", "--chip", "adv7393", "--json", input=DUMP.replace("97", "XX")))["values"]["Hue"]
        is None
    )
    squeezed = "\n".join(" ".join(line.split()) for line in DUMP.splitlines())
    assert ":3: cannot tell which column" in ctl("decode", "--chip", "adv7393", input=squeezed, status=2)
    assert "one dump at a time" in ctl("decode", "--chip", "adv7393", input=DUMP + DUMP.replace("97", "69"), status=2)
    assert "no chip answered" in ctl("decode", "--chip", "adv7393", input="a0:" + " ff" * 16, status=2)
    assert "no rows" in ctl("decode", "--chip", "adv7393", input="hello\n", status=2)
