"""The changes of one client take effect in the order in which it sent them, whether or not it waits for replies."""
import pytest
from harness import CallError, simulated, wait_for

PING = "org.freedesktop.DBus.Peer.Ping"


@pytest.fixture
def tv(world, chip):
    """Its bus is slow enough for a later call to overtake a set."""
    world.start(simulated(chip, "poll = false; defaults = { hue = 0; brightness = 0; };"))
    chip["delay-us"] = 20_000
    return world.device("tv")


def results(calls):
    wait_for(lambda: all(calls), "every reply")
    return [call[0].name if isinstance(call[0], CallError) else "done" for call in calls]


def test_a_preset_has_the_sets_before_it_and_none_after(world, tv, chip):
    world.pause()
    calls = []
    for step in range(1, 11):
        calls += [tv.begin_set("Picture.Hue", step * 0.17578125), tv.begin("Presets.Save", "s", str(step))]
    world.resume()
    assert results(calls) == ["done"] * 20
    for step in range(1, 11):
        tv.call("Presets.Load", "su", str(step), 0)
        assert chip[0xA0] == 0x80 + step


def test_save_load_and_delete_keep_their_places(world, tv, chip):
    world.pause()
    calls = [
        tv.begin_set("Picture.Hue", 4),
        tv.begin("Presets.Load", "su", "a", 0),
        tv.begin("Presets.Save", "s", "a"),
        tv.begin_set("Picture.Hue", -4),
        tv.begin("Presets.Load", "su", "a", 0),
        tv.begin("Presets.Delete", "s", "a"),
        tv.begin("Presets.Load", "su", "a", 0),
        tv.begin("Picture.Adjust", "sd", "Hue", 0.17578125),
    ]
    world.resume()
    missing = "io.procamp1.Error.NoSuchPreset"
    assert results(calls) == ["done", missing, "done", "done", "done", "done", missing, "done"]
    assert chip[0xA0] == 0x98 and tv["Presets.Names"] == []


def test_sync_covers_unanswered_calls(world, tv):
    world.pause()
    calls = [tv.begin_set("Picture.Hue", 4), tv.begin("Presets.Save", "s", "night")]
    calls += [tv.begin_set("Picture.Brightness", 5), world.manager.begin("Manager.Sync")]
    world.resume()
    assert results(calls) == ["done"] * 4
    assert "night" in world.state.read_text() and (world.saved("hue"), world.saved("brightness")) == (4, 5)


def test_a_reload_comes_between_the_calls_around_it(world, tv, chip):
    other = world.chip(name="aux")
    world.configure(simulated(other))
    world.pause()
    calls = [tv.begin_set("Picture.Hue", 4), world.manager.begin("Manager.Reload")]
    calls.append(world.device("aux").begin_set("Picture.Hue", -4))
    world.resume()
    assert results(calls) == ["done"] * 3
    assert (chip[0xA0], other[0xA0]) == (0x97, 0x69)


def test_the_calls_of_a_client_that_has_left_keep_their_order(world, tv):
    client = tv.for_new_client()
    client.begin_set("Picture.Hue", 4)
    client.begin("Presets.Save", "s", "a")
    client.call(PING)
    client.connection.close_sync(None)
    tv.await_value("Presets.Names", ["a"])
    tv.set("Picture.Hue", "d", -4)
    tv.call("Presets.Load", "su", "a", 0)
    assert tv["Picture.Hue"] == 4.04296875


def test_a_held_call_holds_up_no_read_other_client_or_other_device(world, chip):
    world.start(simulated(chip, bus="simulated:1"), simulated(world.chip(name="aux"), bus="simulated:2"))
    tv, aux = world.device("tv"), world.device("aux")
    chip["delay-us"] = 600_000_000
    tv.begin_set("Picture.Hue", 4)
    save = tv.begin("Presets.Save", "s", "a")

    assert results([aux.begin_set("Picture.Hue", 4), aux.begin("Presets.Save", "s", "b")]) == ["done"] * 2
    tv.for_new_client().call("Presets.Save", "s", "c")
    assert tv["Presets.Names"] == ["c"] and not save
    world.stop()
    assert results([save]) == ["io.procamp1.Error.Offline"]


def test_held_calls_are_bounded(world, chip):
    world.start(simulated(chip))
    chip["delay-us"] = 600_000_000
    calls = []
    for _ in range(3):
        client = world.device("tv").for_new_client()
        client.begin_set("Picture.Hue", 4)
        calls += [client.begin("Presets.Save", "s", "a") for _ in range(100)]
        client.call(PING)
    assert results(calls[256:]) == ["io.procamp1.Error.Busy"] * 44
    assert not any(calls[:256])
