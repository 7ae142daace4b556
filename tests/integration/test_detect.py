"""The luma of every field, and automatic level."""
import time

from harness import simulated, wait_for


def test_read_fields_gives_each_field_under_its_own_number(tv, chip):
    chip["luma"] = -2
    tv.await_value("Detect.FieldLock", "counter")
    after = tv.call("Detect.ReadFields", "t", 0)[-1][0]
    tv.await_fields(60)
    fields = tv.call("Detect.ReadFields", "t", after)

    assert len(fields) >= 60 and fields[0][0] > after
    assert all(a[0] < b[0] and a[1] < b[1] for a, b in zip(fields, fields[1:]))
    assert len({(number - luma) % 256 for number, _, luma in fields}) == 1
    assert fields[-1][1] <= time.monotonic() * 1e6
    assert tv["Detect.FieldRate"] == 60000 / 1001


def test_the_last_change_of_luma_arrives_and_is_never_saved(world, tv, chip):
    chip["luma"] = -2
    tv.await_fields(30)
    chip["luma"] = 7
    wait_for(lambda: tv.changes("Detect.InputLuma")[-1:] == [7])
    world.manager.call("Manager.Sync")
    assert not world.state.exists()


def test_polling_can_be_turned_off(world, chip):
    world.start(simulated(chip, "poll = false;"))
    tv = world.device("tv")
    wait_for(lambda: chip["field"] > 20)
    assert tv["Detect.FieldLock"] == "off" and tv.call("Detect.ReadFields", "t", 0) == []
    assert "poll = false" in tv.try_set("AutoLevel.Enabled", "b", "true").stderr


def test_automatic_level(world, tv, chip):
    chip["luma"] = 66
    assert not tv["AutoLevel.Enabled"]
    tv.set("AutoLevel.Target", "y", 76)
    tv.set("AutoLevel.Strength", "d", 1)
    tv.set("AutoLevel.Enabled", "b", "true")
    lifted = {"Brightness": 0, **dict.fromkeys(["LumaScale", "Saturation", "CbScale", "CrScale"], 614 / 512)}
    wait_for(lambda: tv.changes("AutoLevel.Applied")[-1:] == [lifted])
    assert tv["Picture.LumaScale"] == 1 and chip[0x9D] == 614 >> 2

    world.stop()
    assert world.saved("luma_scale") is None and chip[0x9D] == 0x80
    world.start()
    tv.await_value("AutoLevel.Applied", lifted)


def test_automatic_level_does_not_outrank_later_defaults(world, tv, chip):
    chip["luma"] = 45
    tv.set("AutoLevel.Enabled", "b", "true")
    wait_for(lambda: chip[0x9D] > 0x80)
    world.restart(simulated(chip, "defaults = { brightness = 7.5; luma_scale = 0.5; saturation = 0.75; };"))
    assert tv["AutoLevel.Enabled"]
    world.stop()
    assert [chip[reg] for reg in (0x9D, 0x9E, 0x9F, 0xA1)] == [0x40, 0x60, 0x60, 0x0F]
