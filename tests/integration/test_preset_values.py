"""Presets.Read and Presets.Write, which reach a preset's values without loading it."""
import pytest
from gi.repository import GLib
from harness import CallError, simulated, wait_for


def variants(**values):
    return {name: GLib.Variant("s" if isinstance(value, str) else "d", value) for name, value in values.items()}


def write(device, name, **values):
    device.call("Presets.Write", "sa{sv}", name, variants(**values))


def test_writing_back_what_was_read_undoes_a_delete(world, tv, chip):
    tv.call("Picture.Apply", "a{sd}u", {"Hue": 4, "Saturation": 1.25}, 0)
    tv.call("Presets.Save", "s", "Evening")
    tv.call("Picture.Reset")
    chip.writes()
    values = tv.call("Presets.Read", "s", "Evening")
    assert {"Hue": 4, "CbScale": 1.25, "CrScale": 1.25}.items() <= values.items()

    tv.call("Presets.Delete", "s", "Evening")
    with pytest.raises(CallError, match="NoSuchPreset"):
        tv.call("Presets.Read", "s", "Evening")
    write(tv, "Evening", **values)
    assert tv.changes("Presets.Names") == [["Evening"], [], ["Evening"]] and chip.writes() == ""

    world.restart()
    assert tv.call("Presets.Read", "s", "Evening") == values
    tv.call("Presets.Load", "su", "Evening", 0)
    assert chip[0xA0] == 0x97


def test_a_preset_holds_only_what_was_written_last(tv):
    write(tv, "a", Hue=4)
    write(tv, "a", Saturation=1.5, CrScale=0.5)
    assert tv.call("Presets.Read", "s", "a") == {"CbScale": 1.5, "CrScale": 0.5}


def test_a_preset_is_written_offline_and_for_another_standard(world, chip):
    chip.unplug()
    world.start(simulated(chip, 'defaults = { output_standard = "pal"; };'))
    write(world.device("tv"), "NTSC", Brightness=20)
    assert world.device("tv").call("Presets.Read", "s", "NTSC") == {"Brightness": 20}


@pytest.mark.parametrize(
    "name, values",
    [
        ("a", {"Hue": 1, "Brightness": 23}),
        ("a", {"Hue": float("nan")}),
        ("a", {"Hue": "4"}),
        ("a", {"Peaking": 0}),
        ("a", {"Output": "rgb"}),
        ("", {"Hue": 1}),
    ],
)
def test_a_bad_write_changes_nothing(tv, name, values):
    write(tv, "a", Hue=4)
    with pytest.raises(CallError, match="InvalidArgs"):
        write(tv, name, **values)
    assert tv["Presets.Names"] == ["a"] and tv.call("Presets.Read", "s", "a") == {"Hue": 4}


def test_reads_and_writes_keep_their_place_among_sets(world, tv, chip):
    write(tv, "a", Hue=1)
    chip["delay-us"] = 20_000
    world.pause()
    tv.begin_set("Picture.Hue", 4)
    tv.begin("Presets.Save", "s", "a")
    saved = tv.begin("Presets.Read", "s", "a")
    tv.begin("Presets.Write", "sa{sv}", "a", variants(Hue=-4))
    written = tv.begin("Presets.Read", "s", "a")
    loaded = tv.begin("Presets.Load", "su", "a", 0)
    world.resume()
    wait_for(lambda: saved and written and loaded)
    assert (saved[0][0]["Hue"], written[0][0], chip[0xA0]) == (4, {"Hue": -4}, 0x69)
