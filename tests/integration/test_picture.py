"""The controls, through busctl, on simulated chips."""
import pytest
from gi.repository import GLib
from harness import CallError, simulated, wait_for

INVALID = "org.freedesktop.DBus.Error.InvalidArgs"


def test_a_set_reaches_the_chip_and_is_announced_once(tv, chip):
    tv.set("Picture.Hue", "d", 4)
    assert chip.writes() == "a0=97 87=04 88=04"
    assert tv["Picture.Hue"] == 4.04296875
    tv.set("Picture.Hue", "d", 4.04296875)
    assert chip.writes() == ""
    assert tv.changes("Picture.Hue") == [4.04296875]


def test_a_first_start_leaves_the_picture_as_found(world, chip):
    chip[0xA0], chip[0x87] = 0x69, 0x04
    world.start(simulated(chip))
    assert world.device("tv")["Picture.Hue"] == -4.04296875
    world.stop()
    assert chip.writes() == ""
    assert not world.state.exists()


def test_saved_beats_default_beats_found(world, chip):
    world.start(simulated(chip, "defaults = { hue = 4; brightness = 7.5; };"))
    tv = world.device("tv")
    tv.set("Picture.Hue", "d", -4)
    chip.power_cycle()
    world.restart(simulated(chip, "defaults = { hue = 4; brightness = 15; };"))
    assert (chip[0xA0], chip[0xA1], chip[0x87]) == (0x69, 0x1E, 0x0C)
    assert tv["Picture.Controls"]["Hue"] == (-22.5, 22.5, 0.17578125, 4, "degrees")


def test_reset_returns_to_the_defaults_for_good(world, chip):
    world.start(simulated(chip, "defaults = { hue = 4; };"))
    tv = world.device("tv")
    tv.call("Picture.Apply", "a{sd}u", {"Hue": -4, "Brightness": 7.5}, 0)
    tv.call("Picture.Reset")
    assert (chip[0xA0], chip[0xA1]) == (0x97, 0)
    world.stop()
    chip[0xA1] = 0x0F
    world.start(simulated(chip, "defaults = { hue = -4; };"))
    assert (chip[0xA0], chip[0xA1]) == (0x69, 0)


@pytest.mark.parametrize("signature", "ynqiuxt")
def test_integers_are_accepted(tv, chip, signature):
    tv.set("Picture.Hue", signature, 4)
    assert chip[0xA0] == 0x97
    tv.call("Picture.Apply", f"a{{s{signature}}}u", {"Brightness": 20}, 0)
    assert chip[0xA1] == 0x28
    assert tv.call("Picture.Adjust", f"s{signature}", "Sharpness", 2) == 2


@pytest.mark.parametrize(
    "member, value, message",
    [
        ("Picture.Hue", ["d", 22.6], "Hue 22.6 is outside the range -22.5 to 22.5"),
        ("Picture.Hue", ["d", "nan"], "Hue nan is outside"),
        ("Picture.LumaScale", ["d", "inf"], "0 to 1.5"),
        ("Picture.Hue", ["s", 4], 'Hue takes a number, not type "s"'),
        ("Picture.Hue", ["ad", 1, 4], "takes a number"),
        ("Picture.CbOffset", ["d", 0], "Unknown"),
        ("Picture.Controls", ["d", 0], "not writable"),
        ("Detect.InputLuma", ["y", 0], "not writable"),
        ("AutoLevel.Strength", ["d", 1.1], "0 to 1"),
        ("AutoLevel.Target", ["i", 256], "0 to 255"),
        ("Encoder.ColorBars", ["s", "on"], 'takes type "b"'),
        ("Decoder.FreeRunMode", ["s", "off"], "Unknown"),
    ],
)
def test_a_bad_set_names_the_cause_and_changes_nothing(tv, chip, member, value, message):
    assert message in tv.try_set(member, *value).stderr
    assert chip.writes() == ""


@pytest.mark.parametrize(
    "member, signature, arguments",
    [
        ("Picture.Apply", "a{sd}u", [{"Hue": 4, "Brightness": 99}, 0]),
        ("Picture.Apply", "a{sd}u", [{"Hue": 4, "ColorBars": 1}, 0]),
        ("Picture.Apply", "a{sd}u", [{"Hue": 4, "\u00e9" * 500: 1}, 0]),
        ("Picture.Apply", "a{sd}u", [{"Hue": 4}, 60001]),
        ("Picture.Apply", "a{sv}u", [{"Hue": GLib.Variant("s", "4")}, 0]),
        ("Picture.Apply", "as", [["Hue"]]),
        ("Picture.Adjust", "sd", ["Hue", float("nan")]),
        ("Picture.Adjust", "ss", ["Hue", "1"]),
        ("Presets.Save", "s", [""]),
        ("Presets.Save", "s", ["\u00e9" * 33]),
    ],
)
def test_a_bad_call_changes_nothing(tv, chip, member, signature, arguments):
    with pytest.raises(CallError) as refusal:
        tv.call(member, signature, *arguments)
    assert refusal.value.name == INVALID
    assert chip.writes() == ""


def test_a_failed_write_is_an_error_and_leaves_the_old_value(world, tv, chip):
    tv.set("Picture.Hue", "d", 4)
    chip["fail-writes"] = 121
    assert wait_for(tv.begin_set("Picture.Hue", -4).copy)[0].name == "io.procamp1.Error.Io"
    assert tv["Picture.Hue"] == 4.04296875
    world.stop()
    assert world.saved("hue") == 4


def test_saturation_sets_both_scales_and_reads_their_mean(tv, chip):
    tv.call("Picture.Apply", "a{sd}u", {"CrScale": 0.5, "Saturation": 1.5}, 0)
    assert [chip[reg] for reg in range(0x9C, 0xA0)] == [0, 0x80, 0xC0, 0x40]
    assert tv["Picture.Saturation"] == 1


def test_a_value_outside_a_new_standards_range_stays_saved(world, tv, chip):
    tv.set("Picture.Brightness", "d", 20)
    chip[0x80] = 0x11
    wait_for(lambda: tv.changes("Device.Standard")[-1:] == ["pal"] and chip[0xA1] == 0x1E)
    assert tv.changes("Picture.Controls")[-1]["Brightness"][1] == 15
    assert "to 15" in tv.try_set("Picture.Brightness", "d", 16).stderr
    world.restart()
    chip[0x80] = 0x10
    wait_for(lambda: chip[0xA1] == 0x28)


def test_concurrent_adjustments_all_count(tv):
    calls = [tv.begin("Picture.Adjust", "sd", "LumaScale", -1 / 128) for _ in range(64)]
    wait_for(lambda: all(calls))
    assert [call[0][0] for call in calls] == [1 - i / 128 for i in range(1, 65)]


def test_a_fade_is_answered_when_it_starts(tv, chip):
    tv.call("Picture.Apply", "a{sd}u", {"Hue": 22.5}, 60000)
    wait_for(lambda: 0x80 < chip[0xA0] < 0xFF)
    tv.call("Picture.Apply", "a{sd}u", {"Hue": -4}, 300)
    wait_for(lambda: tv.changes("Picture.Hue")[-1:] == [-4.04296875])
    assert chip[0xA0] == 0x69


def test_presets(world, tv, chip):
    name = 'Evening "\u5915" \\ \n'
    tv.set("Picture.Hue", "d", 4)
    tv.call("Presets.Save", "s", name)
    tv.call("Presets.Save", "s", "A")
    assert tv.changes("Presets.Names") == [[name], ["A", name]]
    tv.call("Picture.Apply", "a{sd}u", {"Hue": -4, "Brightness": 5}, 0)
    world.restart()
    tv.call("Presets.Load", "su", name, 0)
    assert (chip[0xA0], chip[0xA1]) == (0x97, 0)
    tv.call("Presets.Delete", "s", name)
    with pytest.raises(CallError, match="NoSuchPreset"):
        tv.call("Presets.Load", "su", name, 0)

    for i in range(63):
        tv.call("Presets.Save", "s", str(i))
    with pytest.raises(CallError, match="at most 64 presets"):
        tv.call("Presets.Save", "s", "one more")
    tv.call("Presets.Save", "s", "A")


def test_colour_bars_are_not_saved(world, tv, chip):
    tv.set("Encoder.ColorBars", "b", "true")
    assert chip[0x84] == 0x40 and tv.changes("Encoder.ColorBars") == [True]
    world.stop()
    chip.power_cycle()
    world.start()
    assert chip[0x84] == 0 and not tv["Encoder.ColorBars"]


def test_reapply_writes_again(tv, chip):
    tv.set("Picture.Hue", "d", 4)
    chip.writes()
    tv.call("Device.Reapply")
    assert chip.writes() == "a0=97 87=04 88=04"


def test_decoder(world):
    chip = world.chip("adv7184")
    world.start(simulated(chip))
    tv = world.device("tv")
    assert (tv["Decoder.FreeRunMode"], tv["Decoder.FreeRunColor"]) == ("auto", (0x34, 0xC0, 0x70))
    assert "none of off, auto and force" in tv.try_set("Decoder.FreeRunMode", "s", "blue").stderr
    tv.set("Decoder.FreeRunMode", "s", "force")
    tv.set("Decoder.FreeRunColor", "(yyy)", 16, 128, 128)
    tv.set("Picture.CbOffset", "d", -568)
    chip.power_cycle()
    world.restart()
    assert (chip[0x0C], chip[0x0D], chip[0xE1]) == (0x13, 0x88, 0x00)

    chip["input"] = -1
    wait_for(lambda: tv.changes("Decoder.Locked")[-1:] == [False])
    assert tv["Device.Standard"] == "unknown"
    chip["input"] = 5
    tv.await_value("Device.Standard", "secam")
    assert tv["Decoder.Locked"]


def test_a_preset_spares_a_scripts_curve_after_a_restart_too(world, chip):
    curve = dict(zip(range(0xA6, 0xB0), (30, 44, 70, 90, 100, 110, 150, 170, 200, 230)))
    for register, value in {**curve, 0x88: 0x60, 0xA3: 0x35, 0xA4: 0x4B, 0xA5: 0x21}.items():
        chip[register] = value
    world.start(simulated(chip))
    tv = world.device("tv")
    tv.call("Presets.Save", "s", "mine")
    tv.call("Presets.Load", "su", "mine", 0)
    world.restart()
    tv.call("Presets.Load", "su", "mine", 300)
    tv.await_fields(30)
    assert chip.writes() == ""


def test_a_loaded_preset_is_kept_even_if_the_chip_held_it_already(world):
    chip = world.chip("adv7184")
    chip[0x08] = 0xC0
    world.start(simulated(chip))
    world.device("tv").call("Presets.Save", "s", "mine")
    world.device("tv").call("Presets.Load", "su", "mine", 0)
    chip.power_cycle()
    wait_for(lambda: chip[0x08] == 0xC0)
