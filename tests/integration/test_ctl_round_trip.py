"""procampctl export gives what is saved, so that importing it again changes nothing."""
import pytest
from harness import simulated, wait_for

# A gamma curve and a noise filter that no value of Gamma or NoiseReduction gives.
OWN_FILTERS = "00=1c 82=cb a6=20 a7=30 a8=40 a9=50 aa=60 ab=70 ac=90 ad=b0 ae=c8 af=e0 a3=37 a4=15 a5=0a 88=64"


def entries(text):
    return [line for line in text.splitlines() if " = " in line and not line.startswith(("#", "format"))]


def saved_file(world, ctl):
    ctl("sync")
    return world.state.read_text() if world.state.exists() else ""


def assert_round_trip(world, ctl, chip):
    text, before = ctl("export"), saved_file(world, ctl)
    chip.writes()
    ctl("import", "-", input=text)
    assert (chip.writes(), saved_file(world, ctl), ctl("export")) == ("", before, text)
    return text


@pytest.mark.parametrize("kind", ["adv7393", "adv7320", "adv7184", "adv7282"])
def test_what_nobody_has_set_is_a_comment(world, ctl, kind):
    chip = world.chip(kind)
    world.start(simulated(chip, "defaults = { saturation = 0.5; };"))
    text = assert_round_trip(world, ctl, chip)
    assert entries(text) == [] and "\n# saturation = 0.5\n" in text
    assert "saturation = 0.5" in entries(ctl("export", "--all"))


@pytest.mark.parametrize(
    "commands, expected",
    [
        (["set hue 4"], ["hue = 4 degrees"]),
        (["set hue 0.1", "adjust hue 0.2"], [f"hue = {0.1 + 0.2} degrees"]),
        (["set hue 0.1", "adjust hue 0.2", "adjust hue -0.3"], [f"hue = {0.1 + 0.2 - 0.3} degrees"]),
        (["set cb-scale 1"], ["cb-scale = 1"]),
        (["set saturation 1.1"], ["saturation = 1.1"]),
        (["set cb-scale 1.1 cr-scale 1.101"], ["cb-scale = 1.1", "cr-scale = 1.101"]),
        (["set hue 4 gamma 2", "reset", "set sharpness 1"], ["sharpness = 1 dB"]),
        (["set brightness 20", "set output-standard pal"], ["brightness = 20 IRE", "output-standard = pal"]),
        (["set auto-level-target 90 progressive on"], ["progressive = on", "auto-level-target = 90"]),
    ],
)
def test_the_saved_value_itself_is_exported(world, ctl, tv, chip, commands, expected):
    for command in commands:
        ctl(*command.split())
    assert entries(assert_round_trip(world, ctl, chip)) == expected


def test_a_fade_exports_its_goal_and_goes_on(ctl, tv):
    ctl("set", "hue", "20", "--fade", "60s")
    text = ctl("export")
    ctl("import", "-", input=text)
    assert entries(text) == ["hue = 20 degrees"] and tv["Picture.Hue"] < 19
    assert tv["Device.SavedValues"] == {"Hue": 20}


def test_a_scripts_own_filters_and_their_preset(world, ctl, chip):
    lines = (f"54 {write.replace('=', ' ')}\n" for write in OWN_FILTERS.split())
    (world.folder / "own.txt").write_text("".join(lines))
    world.start(simulated(chip, 'init_script = "own.txt";'))
    ctl("preset", "save", "Own")
    text = assert_round_trip(world, ctl, chip)
    ctl("preset", "delete", "Own")
    ctl("import", "-", input=text)
    ctl("preset", "load", "Own")
    assert (chip[0xA3], chip[0xA6], chip[0xAF], chip[0x88]) == (0x37, 0x20, 0xE0, 0x64)


def test_a_preset_keeps_what_was_saved_for_another_chip(world, ctl):
    world.start(simulated(world.chip("adv7282")))
    ctl("set", "peaking", "1", "brightness", "30", "hue", "0.123456789012")
    ctl("preset", "save", "a")
    chip = world.chip("adv7184")
    world.restart(simulated(chip))
    assert_round_trip(world, ctl, chip)


def test_a_standard_that_a_kernel_driver_has_overwritten(world, ctl, tv, chip):
    chip["binding"] = 1
    wait_for(lambda: tv["Device.KernelDriver"])
    ctl("set", "output-standard", "pal")
    for reg, value in {0x80: 0x10, 0x82: 0xCB, 0x8C: 0x1F, 0x8D: 0x7C, 0x8E: 0xF0, 0x8F: 0x21}.items():
        chip[reg] = value
    tv.await_value("Encoder.OutputStandard", "ntsc")
    assert entries(assert_round_trip(world, ctl, chip)) == ["output-standard = pal"]


def test_a_saved_scale_still_wins_over_a_new_saturation(ctl, tv):
    ctl("set", "cb-scale", "0.5")
    ctl("import", "-", input="[settings]\nsaturation = 1.5\ncb-scale = 0.5")
    assert (tv["Picture.CbScale"], tv["Picture.CrScale"]) == (0.5, 1.5)


def test_partial_skips_a_preset_of_which_the_chip_takes_nothing(world, ctl):
    world.start(simulated(world.chip("adv7282")))
    tv = world.device("tv")
    ctl("import", "-", input="".join(f'[preset "{i}"]\nhue = 45\n' for i in range(64)))
    text = '[preset "0"]\ngamma = 2\n[preset "new"]\ngamma = 2\n[preset "1"]\ngamma = 2\nhue = 9'
    output = ctl("import", "--partial", "-", input=text)
    assert 'The preset "0" is skipped' in output and output.endswith("0 settings and 1 preset.\n")
    assert [tv.call("Presets.Read", "s", name) for name in "01"] == [{"Hue": 45}, {"Hue": 9}]


@pytest.mark.parametrize("option", ["--all", "--defaults"])
def test_the_reading_of_an_automatic_gain_is_not_exported(world, ctl, option):
    world.start(simulated(world.chip("adv7280"), "bring_up = true;"))
    ctl("set", "chroma-agc", "manual")
    names = [line.split()[0].replace("_", "-") for line in entries(ctl("export", option))]
    assert "chroma-gain" in names and "luma-gain" not in names


def test_beside_a_kernel_driver_the_deinterlacer_is_left_out(world, ctl):
    chip = world.chip("adv7280")
    chip["binding"] = 1
    world.start(simulated(chip, "vpp_address = 0x42;"))
    ctl("import", "-", input=ctl("export", "--all"))
    text = "format = 1\n[settings]\nhue = 45\ndeinterlace = on\n"
    assert ":4: " in ctl("import", "--dry-run", "-", input=text, status=2)
    ctl("import", "--partial", "-", input=text)
    assert ctl("get", "hue") == "45\n"


def test_what_is_kept_for_another_chip_is_named_and_survives_a_rename(world, ctl):
    first = simulated(world.chip("adv7282"))
    world.start(first)
    ctl("set", "peaking", "1")
    ctl("preset", "save", "a")
    before = ctl("preset", "show", "a")
    world.restart(simulated(world.chip("adv7184")))
    assert "# peaking is left out" in ctl("export")
    ctl("preset", "rename", "a", "b")
    world.restart(first)
    assert (ctl("preset", "list"), ctl("preset", "show", "b")) == ("b\n", before)
