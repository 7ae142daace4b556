"""What people type from habit, and the warnings that follow a change."""
import json

import pytest
from harness import program, simulated, wait_for
from test_ctl import complete


@pytest.fixture
def warned(world):
    """Runs a procampctl that succeeds, and gives its standard error."""

    def run(line):
        result = world.run(program("tools/procampctl"), "--user", *line.split())
        assert result.returncode == 0 and "warning" not in result.stdout, result.stderr
        return result.stderr

    return run


def test_commas_separate_names(ctl, tv):
    assert ctl("get", "hue,brightness") == ctl("get", "hue,", "brightness") == ctl("get", "hue", "brightness")
    ctl("set", "hue", "4", "gamma", "0.9", "contrast", "1.25")
    ctl("reset", ",", status=2)
    ctl("reset", "hue,gamma")
    assert json.loads(ctl("--json", "get", "hue,gamma,contrast")) == {"Hue": 0, "Gamma": 1, "LumaScale": 1.25}


def test_a_device_may_come_first(world, ctl, chip):
    world.start(simulated(chip), simulated(world.chip("adv7282", "cam")))
    ctl("set", "tv", "hue", "4")
    ctl("adjust", "CAM", "hue", "45")
    assert (chip[0xA0], ctl("get", "cam", "hue")) == (0x97, "45\n")
    assert ctl("get", "tv", "--all").count("\n") > ctl("get", "tv").count("\n") > 1
    assert "given twice" in ctl("-d", "cam", "set", "tv", "hue", "1", status=2)
    assert "name a setting" in ctl("set", "tv", status=2)
    assert "name the settings" in ctl("unset", "tv", status=2)
    assert complete(world, "--user set cam comb-filter o") == ["on", "off"]
    ctl("reset", "cam")
    assert (chip[0xA0], ctl("get", "cam", "hue")) == (0x97, "0\n")
    ctl("unset", "tv", "--all")
    assert ctl("get", "tv", "hue") == "0\n"


@pytest.mark.parametrize("name, value", [("hue", "0\n"), ("online", "true\n")])
def test_a_property_wins_over_a_device_of_its_name(world, ctl, name, value):
    world.start(simulated(world.chip(name=name)))
    assert ctl("get", name) == value


def test_min_and_max_follow_the_standard(ctl, tv):
    assert ctl("set", "hue", "max") == ctl("set", "hue", "22.5")
    assert ctl("set", "hue", "MIN") == ctl("set", "hue", "-22.5")
    assert ctl("set", "brightness=max,output-standard=pal") == ctl("set", "brightness=15,output-standard=pal")


def test_toggle(ctl, tv):
    for expected in (True, False):
        ctl("bars", "toggle")
        assert tv["Encoder.ColorBars"] == expected


def test_statistics(ctl, tv):
    names = set(tv["Device.Statistics"])
    assert {line.split()[0] for line in ctl("get", "statistics").splitlines()} == names
    both = json.loads(ctl("--json", "get", "statistics", "hue"))
    assert (set(both["Statistics"]), both["Hue"]) == (names, 0)
    assert "fields " in ctl("get", "statistics", "hue") and "Statistics" not in ctl("get", "--all")


def test_renaming_loses_no_preset(ctl, tv):
    def presets():
        return {name: tv.call("Presets.Read", "s", name) for name in tv["Presets.Names"]}

    ctl("preset", "save", "a")
    ctl("set", "cb-scale", "1.1", "cr-scale", "0.9")
    ctl("preset", "save", "b")
    before = presets()
    assert "already" in ctl("preset", "rename", "b", "a", status=2)
    for new in ("b", "", "x" * 500, b"\xff"):
        ctl("preset", "rename", "b", new, status=2)
    ctl("preset", "rename", "c", "a", status=6)
    ctl("preset", "rename", "b", status=2)
    ctl("preset", "delete", "a", "b", status=2)
    assert presets() == before
    ctl("preset", "rename", "b", "B")
    assert presets() == {"a": before["a"], "B": before["b"]}


def test_common_options(ctl, tv, chip):
    assert ctl("-V") == ctl("--version") and ctl("--no-pager", "-q", "get", "hue") == "0\n"
    assert ctl("-q", "set", "hue", "4") == ctl("-q", "monitor", "--until", "hue=4") == "" and chip[0xA0] == 0x97


def test_hints_name_our_form(ctl, tv, chip):
    for line, hint in {
        "show": "procampctl status",
        "info tv": "procampctl status",
        "ls": "procampctl list",
        "rm a": "procampctl preset delete NAME",
        "preset rm a": "procampctl preset delete NAME",
        "daemon-reload": "procampctl reload",
        "--list-devices": "procampctl list",
        "-c hue=4": "procampctl set SETTING VALUE",
        "hue 4": "procampctl set SETTING VALUE",
        "hue=4": "procampctl set SETTING VALUE",
        "set brightness 5+": "procampctl adjust Brightness +5",
        "set contrast 5%-": "procampctl adjust LumaScale -5%",
    }.items():
        assert hint in ctl(*line.split(), status=2)
    assert chip.writes() == ""


def test_a_chips_name_without_its_hyphen(ctl):
    assert 'Did you mean "adv7280-m"?' in ctl("calc", "--chip", "adv7280m", "hue", "1", status=2)


def test_every_change_warns_of_ed_mode(world, chip, ctl, warned):
    (world.folder / "ed.sh").write_text("i2cset -y 1 0x2a 0x01 0x70\n")
    world.start(simulated(chip, 'init_script = "ed.sh";'))
    (world.folder / "exported").write_text(ctl("export", "--all"))
    assert warned("preset save a") == warned("get hue") == ""
    assert warned(f"import {world.folder / 'exported'}").count("ED or HD mode") == 1
    for line in ("set output-standard pal", "--json set hue 4", "-q set hue 1 --fade 1", "adjust hue 1", "reset",
                 "unset hue", "bars on", "preset load a"):
        assert warned(line).count("ED or HD mode") == 1, line


@pytest.mark.parametrize("kind", ["adv7393", "adv7280"])
def test_a_change_warns_that_an_unstarted_chip_shows_nothing(world, warned, kind):
    world.start(simulated(world.chip(kind)))
    assert "no picture" in warned("set hue 4")


@pytest.mark.parametrize("register, change, name", [(0xA0, "hue 4", "Hue"), (0x9E, "saturation 1.25", "CbScale")])
def test_only_its_own_stuck_register_is_warned_of(world, chip, warned, register, change, name):
    world.start(simulated(chip, "bring_up = true;"))
    assert warned("set brightness 1") == ""
    chip["stuck-register"] = register
    warned(f"set {change}")
    wait_for(lambda: world.device("tv")["Device.Warnings"])
    assert f"{name} is not in force" in warned(f"set {change}")
    assert warned("set brightness 2") == ""
