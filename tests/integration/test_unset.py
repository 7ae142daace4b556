"""Device.Saved and Device.Unset, and procampctl's unset."""
import json
import re

import pytest
from harness import CallError, simulated, wait_for
from test_ctl import complete

HUE, BRIGHTNESS = 0xA0, 0xA1
PLUS_4_DEGREES, MINUS_4_DEGREES = 0x97, 0x69


@pytest.fixture
def tv(world, chip):
    world.start(simulated(chip, "defaults = { hue = 4; };"))
    return world.device("tv")


@pytest.fixture
def leftover(world, chip):
    """An encoder whose record has a decoder's setting."""
    world.state.parent.mkdir()
    world.state.write_text(
        'version = 2; devices = ({ name = "tv"; chip = "adv7393"; settings = { hue = 4.0; peaking = 1.0; }; });'
    )
    world.start(simulated(chip))
    return world.device("tv")


def apply(device, fade_ms=0, **values):
    device.call("Picture.Apply", "a{sd}u", values, fade_ms)


def unset(device, *keys):
    device.call("Device.Unset", "as", keys)


def state(world):
    world.manager.call("Manager.Sync")
    return world.state.read_text()


def go_offline(device, chip):
    chip.unplug()
    device.await_value("Device.Online", False)


def test_saved_follows_sets_and_unsets_and_is_announced_only_when_it_changes(tv):
    assert tv["Device.Saved"] == []
    apply(tv, Hue=4)
    apply(tv, Hue=5)
    tv.set("Encoder.ColorBars", "b", "true")
    tv.set("AutoLevel.Target", "y", 90)
    unset(tv, "Hue")
    unset(tv, "Hue")
    unset(tv)
    assert tv.changes("Device.Saved") == [["Hue"], ["Hue", "AutoLevelTarget"], ["AutoLevelTarget"]]


def test_saved_outlasts_the_daemon(world, tv):
    apply(tv, Brightness=5)
    world.restart()
    assert tv["Device.Saved"] == ["Brightness"]


def test_saturation_stands_for_both_scales(tv):
    apply(tv, CbScale=0.5)
    assert tv["Device.Saved"] == ["CbScale"]
    apply(tv, CrScale=0.5)
    assert tv["Device.Saved"] == ["Saturation", "CbScale", "CrScale"]
    unset(tv, "Saturation")
    assert tv["Device.Saved"] == []


def test_saturation_stands_alone_on_a_chip_with_one_scale(world):
    world.start(simulated(world.chip("adv7320")))
    tv = world.device("tv")
    apply(tv, Saturation=0.5)
    unset(tv, "Saturation")
    assert tv.changes("Device.Saved") == [["Saturation"], []]


@pytest.mark.parametrize("fade_ms", [0, 60000])
def test_the_default_is_back_before_the_reply(world, tv, chip, fade_ms):
    apply(tv, Hue=-4, Brightness=7.5)
    apply(tv, fade_ms, Hue=-20)
    unset(tv, "Hue")
    assert (chip[HUE], chip[BRIGHTNESS], tv.changes("Picture.Hue")[-1]) == (PLUS_4_DEGREES, 0x0F, 4.04296875)
    assert "hue" not in state(world) and world.saved("brightness") == 7.5

    world.restart(simulated(chip, "defaults = { hue = -4; };"))
    assert (chip[HUE], tv["Device.Saved"]) == (MINUS_4_DEGREES, ["Brightness"])


def test_a_setting_that_is_never_saved_can_be_unset(world, chip):
    world.start(simulated(chip, "defaults = { color_bars = false; };"))
    tv = world.device("tv")
    tv.set("Encoder.ColorBars", "b", "true")
    assert chip[0x84] == 0x40
    unset(tv, "ColorBars")
    assert chip[0x84] == 0x00


def test_unset_forgets_the_mark_of_a_reset(world, tv, chip):
    tv.call("Picture.Reset")
    assert tv["Device.Saved"] == [] and '"brightness"' in state(world)
    unset(tv, "Brightness")
    assert '"brightness"' not in state(world) and '"gamma"' in state(world)

    world.stop()
    chip.power_cycle()
    chip[BRIGHTNESS], chip[0x87] = 0x0F, 0x08
    world.start()
    assert chip[BRIGHTNESS] == 0x0F


def test_unset_works_offline(world, tv, chip):
    apply(tv, Hue=-4)
    go_offline(tv, chip)
    unset(tv, "Hue")
    assert tv.changes("Device.Saved") == [["Hue"], []] and "hue" not in state(world)
    chip.plug_in()
    tv.await_value("Device.Online", True)
    assert chip[HUE] == PLUS_4_DEGREES


def test_unset_works_for_a_chip_that_has_never_answered(world, tv, chip):
    apply(tv, Hue=-4)
    world.stop()
    chip.unplug()
    world.start()
    assert tv["Device.Saved"] == ["Hue"]
    unset(tv, "Hue")
    assert tv["Device.Saved"] == [] and "hue" not in state(world)


def test_unset_outlasts_a_write_that_fails(world, tv, chip):
    apply(tv, Hue=-4)
    chip["fail-writes"] = 121
    unset(tv, "Hue")
    assert tv["Device.Saved"] == []
    chip.plug_in()
    wait_for(lambda: chip[HUE] == PLUS_4_DEGREES)


@pytest.mark.parametrize("key", ["Heu", "hue", "", "Peaking", "Standard"])
def test_an_unknown_key_refuses_the_whole_call(tv, chip, key):
    apply(tv, Hue=-4)
    with pytest.raises(CallError, match=f'InvalidArgs: tv has no setting "{key}". It has: Hue, '):
        unset(tv, "Hue", key)
    assert (tv["Device.Saved"], chip[HUE]) == (["Hue"], MINUS_4_DEGREES)


def test_a_saved_key_that_the_chip_lacks(world, leftover):
    assert leftover["Device.Saved"] == ["Hue", "Peaking"]
    unset(leftover, "Peaking")
    assert leftover["Device.Saved"] == ["Hue"] and "peaking" not in state(world)


def test_the_command_takes_any_name_and_prints_what_comes_back(ctl, tv, chip):
    ctl("set", "hue", "-4", "auto-level-target", "90", "gamma", "2")
    assert ctl("unset", "tint").split() == ["Hue", "4.043", "degrees"] and chip[HUE] == PLUS_4_DEGREES
    assert json.loads(ctl("--json", "unset", "Level target", "hue")) == {"Hue": 4.04296875, "AutoLevelTarget": 100}
    assert tv["Device.Saved"] == ["Gamma"]


def test_all_takes_the_marks_too_and_leaves_the_presets(world, ctl, tv):
    ctl("reset")
    ctl("set", "hue", "-4", "output-standard", "pal")
    ctl("preset", "save", "Day")
    assert list(json.loads(ctl("--json", "unset", "--all"))) == list(tv["Device.Settings"])
    assert (tv["Device.Saved"], tv["Presets.Names"]) == ([], ["Day"]) and "neutral" not in state(world)


def test_the_command_works_offline_and_invents_no_value(world, ctl, tv, chip):
    ctl("set", "hue", "-4", "brightness", "5")
    go_offline(tv, chip)
    assert ctl("unset", "hue").split() == ["Hue", "unknown"] and tv["Device.Saved"] == ["Brightness"]
    assert set(json.loads(ctl("--json", "unset", "--all")).values()) == {None} and tv["Device.Saved"] == []


@pytest.mark.parametrize("word, left", [("peaking", ["Hue"]), ("--all", [])])
def test_the_commands_reach_a_key_that_the_chip_lacks(world, ctl, leftover, word, left):
    assert "Hue, Peaking (not on this chip)\n" in ctl("status")
    assert complete(world, "--user unset pe") == ["peaking"]
    assert json.loads(ctl("--json", "unset", word))["Peaking"] is None
    assert leftover["Device.Saved"] == left


@pytest.mark.parametrize(
    "words, message",
    [
        ("", "name the settings to unset, or give --all."),
        ("hue --all", "not both"),
        ("hue brightnes", 'Did you mean "Brightness"?'),
        ("hue standard", "Standard is read-only."),
        ("hue peaking", "This chip has: Hue, "),
        ("hue --fade 1", "does not take --fade"),
    ],
)
def test_mistakes(ctl, tv, words, message):
    apply(tv, Hue=-4)
    assert message in ctl("unset", *words.split(), status=2)
    assert tv["Device.Saved"] == ["Hue"]


def test_the_command_never_guesses_the_device(world, ctl, chip):
    world.start(simulated(chip), simulated(world.chip("adv7184", "cam")))
    for name in ("tv", "cam"):
        apply(world.device(name), Hue=4)
    assert "--device: cam, tv" in ctl("unset", "--all", status=2)
    ctl("-d", "cam", "unset", "--all")
    assert (world.device("tv")["Device.Saved"], world.device("cam")["Device.Saved"]) == (["Hue"], [])


def test_status_says_what_is_saved(ctl, tv):
    assert re.search("^  Saved +nothing$", ctl("status"), re.M)
    assert json.loads(ctl("--json", "status"))[0]["saved"] == []
    ctl("set", "hue", "4", "contrast", "110%", "color-bars", "on")
    assert re.search("^  Saved +Hue, Contrast$", ctl("status"), re.M)
    assert json.loads(ctl("--json", "status"))[0]["saved"] == ["Hue", "LumaScale"]


def test_completion(world, tv):
    assert complete(world, "uns") == ["unset"]
    assert complete(world, "--user unset hue con") == ["contrast"]
    assert complete(world, "--user unset stan") == [""]
    assert complete(world, "unset --a") == ["--all"]
