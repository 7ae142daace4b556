"""procampctl export and import."""
import json
import re

import pytest
from harness import SOURCE, simulated

ODD_NAME = ' a "b"] # \\ \n\x1b\x85 \u2212\u00a0\u5915'
SMALL = '[settings]\nhue = -4 degrees\n\n[preset "Soir\u00e9e"]\nbrightness = 7.5\n'
CHANGES = {
    "adv7393": "hue 4 brightness 20 contrast 130% cb-scale 2 gamma 0.8 output s-video auto-level-target 90",
    "adv7320": "saturation 0.9 sharpness -4 output-standard pal",
    "adv7184": "brightness 204mV cb-offset -568 free-run-color 16,128,64",
    "adv7282": "hue -90 input cvbs-3 input-standard pal comb-filter off peaking 1",
}


def snapshot(ctl, name):
    (status,) = json.loads(ctl("--json", "status", name))
    names = json.loads(ctl("--json", "-d", name, "preset", "list"))
    shown = {preset: json.loads(ctl("--json", "-d", name, "preset", "show", preset)) for preset in names}
    return status["settings"], shown


@pytest.mark.parametrize("kind", CHANGES)
def test_settings_and_presets_move_to_another_device(world, ctl, kind):
    world.start(simulated(world.chip(kind, "old")), simulated(world.chip(kind, "new")))
    ctl("-d", "old", "preset", "save", "Plain")
    ctl("-d", "old", "set", *CHANGES[kind].split())
    ctl("-d", "old", "preset", "save", ODD_NAME)
    assert ctl("-d", "new", "import", "-", input=ctl("export", "old")).endswith("and 2 presets.\n")
    world.restart()
    (settings, presets), (old_settings, old_presets) = snapshot(ctl, "new"), snapshot(ctl, "old")
    assert settings == old_settings and list(presets) == [ODD_NAME, "Plain"]
    assert presets == {name: pytest.approx(values) for name, values in old_presets.items()}


@pytest.mark.parametrize("kind", CHANGES)
def test_the_defaults_block_gives_a_new_board_the_same_settings(world, ctl, kind):
    world.start(simulated(world.chip(kind, "old")))
    ctl("set", *CHANGES[kind].split())
    before = snapshot(ctl, "old")
    world.restart(simulated(world.chip(kind, "new"), ctl("export", "--defaults")))
    assert snapshot(ctl, "new") == before


def test_another_chip_names_what_it_cannot_take(world, ctl, chip):
    other = world.chip("adv7320", "other")
    world.start(simulated(chip), simulated(other))
    ctl("-d", "tv", "set", "hue", "4", "saturation", "1.25", "output", "rgb")
    ctl("-d", "tv", "preset", "save", "a")
    text, before = ctl("export", "tv"), snapshot(ctl, "other")
    other.writes()

    message = ctl("-d", "other", "import", "-", input=text, status=2)
    assert f"standard input:{text.splitlines().index('output = rgb') + 1}: an ADV7320 has no Output." in message
    assert message.count("has no OutputGain") == 1 and "--partial" in message
    assert "would take" in ctl("-d", "other", "import", "--partial", "--dry-run", "-", input=text)
    assert other.writes() == "" and snapshot(ctl, "other") == before

    ctl("-d", "other", "import", "--partial", "-", input=text)
    settings, presets = snapshot(ctl, "other")
    assert other[0x60] == 0x97 and settings["Saturation"] == presets["a"]["Saturation"] == 1.25


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "holds no settings"),
        ("hue = 4", ":1: \"hue\" comes before any [settings]"),
        ("format = 2\n" + SMALL, ":1: this procampctl reads format 1"),
        (SMALL + "hue", ":6: expected NAME = VALUE"),
        (SMALL + "hue =", ":6: expected a name"),
        (SMALL + "hue = 23", ":6: Hue 23 is outside the range"),
        (SMALL + "heu = 2", 'Did you mean "Hue"?'),
        (SMALL + "output = rgb", ":6: a preset holds only picture controls"),
        (SMALL + "[settings]\ntint = 1", ":7: Hue is given twice"),
        (SMALL + "[settings]\nbrightness = 20\noutput-standard = pal", "outside the range -7.5 to 15"),
        (SMALL + "[presets]", ":6: a preset starts with"),
        (SMALL + "[picture]", ":6: expected [settings]"),
        (SMALL + '[preset ""]', ":6: a preset starts with"),
        (SMALL + '[preset "a]', ":6: a preset starts with"),
        (SMALL + '[preset "a\\x00"]', "backslash"),
        (SMALL + '[preset "\\xe9"]', "Save the file as UTF-8"),
        (SMALL + f'[preset "{"a" * 65}"]', "at most 64 bytes"),
        (SMALL + '[preset "Soir\u00e9e"]', "given twice"),
        (SMALL + "".join(f'[preset "{i}"]\n' for i in range(64)), "at most 64 presets"),
    ],
    ids=lambda value: ascii(value[-24:]),
)
def test_a_bad_file_changes_nothing(ctl, tv, chip, text, message):
    assert message in ctl("import", "-", input=text, status=2)
    assert chip.writes() == "" and tv["Presets.Names"] == []


def test_the_room_for_presets_is_checked_first(ctl, tv, chip):
    ctl("import", "-", input="".join(f'[preset "{i}"]\nhue = 1\n' for i in range(64)))
    assert "would have 65 presets" in ctl("import", "-", input=SMALL, status=2) and chip.writes() == ""
    ctl("import", "-", input='[preset "7"]\nhue = 2')
    assert tv.call("Presets.Read", "s", "7") == {"Hue": 2}


def test_what_only_the_daemon_can_refuse_leaves_the_presets_alone(world, ctl, chip):
    world.start(simulated(chip, "poll = false;"))
    assert "poll = false" in ctl("import", "-", input=SMALL + "[settings]\nauto-level = on", status=2)
    assert chip[0xA0] != 0x69 and ctl("preset", "list") == ""


def test_values_of_another_standard(ctl, tv, chip):
    ctl("set", "output-standard", "pal")
    ctl("import", "-", input='[preset "a"]\nbrightness = 20')
    assert "brightness = 20 IRE" in ctl("export")
    assert "-7.5 to 15" in ctl("import", "-", input="[settings]\nbrightness = 20", status=2)
    ctl("import", "-", input="[settings]\nbrightness = 20\noutput-standard = ntsc")
    assert chip[0xA1] == 0x28


def test_sleep_is_never_set(world, ctl):
    """Beside a decoder's kernel driver, an Apply that holds Sleep fails as a whole."""
    world.start(simulated(world.chip("adv7282"), "bring_up = true;"))
    assert "sleep" not in ctl("export") + ctl("export", "--defaults")
    assert "took 1 setting " in ctl("import", "-", input="[settings]\nsleep = on\nhue = 45")
    assert (ctl("get", "sleep"), ctl("get", "hue")) == ("off\n", "45\n")
    assert ":2: Sleep is not a saved setting" in ctl("import", "-", input="[settings]\nsleep = on\nhue = 99", status=2)


def test_what_cannot_be_set_is_left_out(world, ctl, chip):
    chip[0x8E] = 0x55
    world.start(simulated(chip))
    text = ctl("export", "--all")
    assert "# output-standard is left out: it is custom" in text
    ctl("import", "-", input=text)
    assert chip[0x8E] == 0x55


@pytest.mark.parametrize(
    "data",
    [
        SMALL.encode("utf-8-sig"),
        SMALL.replace("\n", "\r\n").encode("utf-16"),
        SMALL.replace(" ", "\u00a0").replace("-4", "\u22124").replace("7.5", "7,5").encode(),
        SMALL.replace("\n", "\t# note\n  ").replace("hue", "HUE").replace("settings", " Settings ").encode(),
    ],
    ids=["mark", "windows", "typographic", "by hand"],
)
def test_a_file_as_editors_save_it(world, ctl, tv, chip, data):
    (world.folder / "tv.txt").write_bytes(data)
    ctl("import", world.folder / "tv.txt")
    assert chip[0xA0] == 0x69 and tv.call("Presets.Read", "s", "Soir\u00e9e") == {"Brightness": 7.5}


def test_the_manuals_example(ctl, tv, chip):
    (text,) = re.findall(r"```ini\n(.*?)```", (SOURCE / "docs/procampctl.md").read_text(), re.S)
    assert ctl("import", "-", input=text) == "tv took 3 settings and 1 preset.\n" and chip[0xA0] == 0x69
