"""A chip whose name is corrected keeps its settings, and doctor compares that name with the kernel's."""
import json

import pytest
from harness import program, simulated, wait_for, wired

CTL = program("tools/procampctl")


@pytest.fixture(params=["start", "reload"])
def rename(request, world):
    """Gives the device tv another chip, which is at its reset values."""

    def rename(kind):
        chip = world.chip(kind)
        chip.power_cycle()
        if world.daemon and request.param == "reload":
            world.configure(simulated(chip))
            world.manager.call("Manager.Reload")
            return chip
        if world.daemon:
            world.stop()
        world.start(simulated(chip))
        return chip

    return rename


@pytest.fixture
def tv(world):
    return world.device("tv")


def warnings(world):
    return "\n".join(world.manager["Manager.Warnings"])


def write_state(world, version, *records):
    entries = ",".join(f'{{ name = "tv"; chip = "{chip}"; {contents} }}' for chip, contents in records)
    world.state.parent.mkdir()
    world.state.write_text(f"version = {version}; devices = ({entries});")


@pytest.mark.parametrize(
    "old, new, register", [("adv7280-m", "adv7282-m", 0x08), ("adv7184", "adv7180", 0x08), ("adv7393", "adv7343", 0x9D)]
)
def test_settings_and_presets_follow_the_name_there_and_back(world, rename, tv, old, new, register):
    rename(old)
    tv.call("Presets.Write", "sa{sv}", "gone", {})
    tv.set("Picture.LumaScale", "d", 0.5)
    tv.set("Picture.Hue", "d", 4)
    tv.call("Presets.Save", "s", "dim")
    tv.set("Picture.LumaScale", "d", 0.75)

    chip = rename(new)
    assert (chip[register], warnings(world)) == (0x60, "")
    tv.call("Presets.Load", "su", "dim", 0)
    assert chip[register] == 0x40
    tv.set("Picture.LumaScale", "d", 1.25)
    tv.call("Device.Unset", "as", ["Hue"])
    tv.call("Presets.Delete", "s", "gone")

    chip = rename(old)
    assert (chip[register], tv["Presets.Names"]) == (0xA0, ["dim"])
    assert "Hue" not in tv["Device.Saved"]


def test_what_the_new_chip_lacks_waits_for_the_old_name(world, rename, tv):
    rename("adv7280")
    tv.set("Picture.AdaptiveContrast", "d", 1)
    tv.call("Presets.Save", "s", "vivid")

    rename("adv7180")
    assert any("saved AdaptiveContrast is kept but not applied" in text for text in tv["Device.Warnings"])
    assert 'AdaptiveContrast in the preset "vivid"' in warnings(world)
    assert 'AdaptiveContrast in the preset "vivid"' in world.log()
    tv.set("Picture.Hue", "d", 4)

    chip = rename("adv7280")
    assert (chip[0x4083] & 0x1F, tv.call("Presets.Read", "s", "vivid")["AdaptiveContrast"]) == (0x1F, 1)
    assert warnings(world) == ""


# The offsets reach 568 mV on an ADV7184 and 312 mV on an ADV7180. 0x80 is no offset, and the reset value.
def test_a_number_beyond_the_new_range_waits_for_the_old_name(world, rename, tv):
    rename("adv7184")
    tv.set("Picture.CbOffset", "d", -568)
    tv.call("Presets.Save", "s", "green")

    chip = rename("adv7180")
    assert "kept but not applied: the saved CbOffset of -568" in warnings(world)
    assert 'CbOffset in the preset "green"' in warnings(world)
    assert "CbOffset" in tv["Device.Saved"] and "CbOffset" not in tv.call("Presets.Read", "s", "green")
    tv.set("Picture.Hue", "d", 4)
    assert chip[0xE1] == 0x80
    tv.call("Presets.Load", "su", "green", 0)
    world.restart()
    assert chip[0xE1] == 0x80 and "damaged" not in world.log()

    chip = rename("adv7184")
    assert (chip[0xE1], tv.call("Presets.Read", "s", "green")["CbOffset"], warnings(world)) == (0x00, -568, "")


@pytest.mark.parametrize("command, code", [("set cb-offset -284", 0x40), ("unset cb-offset", 0x80), ("reset", 0x80)])
def test_a_change_replaces_a_number_that_waits(world, rename, tv, command, code):
    rename("adv7184")
    tv.set("Picture.CbOffset", "d", -568)
    rename("adv7180")
    assert "CbOffset" in warnings(world)
    assert world.run(CTL, "--user", *command.split()).returncode == 0
    wait_for(lambda: not warnings(world))
    assert rename("adv7184")[0xE1] == code


def scales(tv):
    return tv["Picture.CbScale"], tv["Picture.CrScale"]


def test_equal_colour_scales_are_a_saturation(world, rename, tv):
    rename("adv7393")
    tv.set("Picture.Saturation", "d", 0.5)
    tv.call("Presets.Save", "s", "pale")
    rename("adv7321")
    assert tv["Picture.Saturation"] == tv.call("Presets.Read", "s", "pale")["Saturation"] == 0.5
    assert tv["Device.Saved"] == ["Saturation"]
    rename("adv7393")
    assert scales(tv) == (0.5, 0.5) and tv.call("Presets.Read", "s", "pale")["CrScale"] == 0.5


@pytest.mark.parametrize(
    "command, back", [("set hue 4", (1.5, 0.5)), ("set colour 0.75", (0.75, 0.75)), ("reset", (1, 1))]
)
def test_unequal_colour_scales_wait_until_saturation_changes(world, rename, tv, command, back):
    rename("adv7393")
    tv.call("Picture.Apply", "a{sd}u", {"CbScale": 1.5, "CrScale": 0.5}, 0)
    rename("adv7321")
    assert any("saved CbScale is kept" in text for text in tv["Device.Warnings"])
    assert world.run(CTL, "--user", *command.split()).returncode == 0
    rename("adv7393")
    assert scales(tv) == back


def record(chip, luma_scale, preset):
    presets = ",".join(f'{{ name = "{name}"; values = {{ hue = 4.0; }}; }}' for name in (preset, "shared"))
    return chip, f"settings = {{ luma_scale = {luma_scale}; }}; presets = ({presets});"


@pytest.mark.parametrize("version", [1, 2])
def test_an_old_file_with_a_record_for_each_name_opens_whole(world, rename, tv, version):
    write_state(world, version, record("adv7280", 0.5, "a"), record("adv7282", 0.75, "b"), record("adv7393", 1.25, "c"))
    for kind, luma_scale, preset in 2 * [("adv7280", 0.5, "a"), ("adv7393", 1.25, "c"), ("adv7282", 0.75, "b")]:
        rename(kind)
        assert (tv["Picture.LumaScale"], tv["Presets.Names"]) == (luma_scale, [preset, "shared"])
        assert warnings(world).count("the saved settings are for an") == 2


@pytest.mark.parametrize("new, presets", [("adv7282", ["b", "new"]), ("adv7281", ["a", "new"])])
def test_an_old_files_other_record_brings_back_nothing_stale(world, rename, tv, new, presets):
    write_state(world, 2, record("adv7280", 0.5, "a"), record("adv7282", 0.75, "b"), record("adv7393", 1.25, "c"))
    rename("adv7280")
    tv.set("Picture.LumaScale", "d", 1.5)
    tv.call("Presets.Save", "s", "new")
    tv.call("Presets.Delete", "s", "shared")
    rename(new)
    assert (tv["Picture.LumaScale"], tv["Presets.Names"]) == (1.5, presets)
    rename("adv7393")
    assert (tv["Picture.LumaScale"], tv["Presets.Names"]) == (1.25, ["c", "shared"])


@pytest.mark.parametrize(
    "configured, declared, differs",
    [
        ("adv7280-m", "adv7282-m", True),
        ("adv7282", "adv7282-m", True),
        ("adv7281a-m", "adv7281-ma", True),
        ("adv7281-ma", "adv7281-m", True),
        ("adv7182", "adv7180", True),
        ("adv7391", "adv7393", True),
        ("adv7282-m", "adv7282-m", False),
        ("adv7180-40", "adv7180", False),
        ("adv7180-40", "adv7180cp", False),
        ("adv7180-40", "adv7180st", False),
        ("adv7180", "adv7180st", False),
        ("adv7182a", "adv7182", False),
        ("adv7280a-m", "adv7280-m", False),
        ("adv7281a-ma", "adv7281-ma", False),
        ("adv7280-m", None, False),
    ],
)
def test_doctor_mentions_another_name_in_sysfs(world, configured, declared, differs):
    chip, adapters = world.chip(configured), world.adapters()
    address = 0x2A if configured == "adv7391" else 0x21
    adapters.add(1, chips={address: chip})
    world.start(wired(chip, 1, address, "" if "-m" in configured else "bring_up = true;"))

    def doctor():
        result = world.run(CTL, "--user", "doctor", "--json", "--config", world.config, env=adapters.env)
        return result.returncode, [check for check in json.loads(result.stdout) if check["check"] == "name"]

    status_before, _ = doctor()
    if declared:
        client = adapters.root / f"sys/bus/i2c/devices/1-{address:04x}"
        client.mkdir(parents=True)
        (client / "name").write_text(f"{declared}\n")
    status, hints = doctor()
    assert (status, len(hints)) == (status_before, differs)
    for hint in hints:
        assert hint["ok"] and f"{declared}," in hint["message"] and f"{configured}." in hint["message"]
