"""Dead chips and slow buses, with the real threads. The timing rules are tested on a virtual clock."""
import errno

from gi.repository import GLib
from harness import NAME, PROPERTIES, CallError, simulated, wait_for


def test_an_absent_chip_disturbs_nobody_and_is_logged_once(world, chip):
    other = world.chip(name="aux")
    chip.unplug()
    world.start(simulated(chip, "defaults = { hue = 4; };"), simulated(other))
    tv = world.device("tv")
    tv.await_problem("no answer from 0x2a")
    assert wait_for(tv.begin_set("Picture.Hue", 1).copy)[0].name == "io.procamp1.Error.Offline"
    world.device("aux").set("Picture.Hue", "d", -4)
    assert other[0xA0] == 0x69

    wait_for(lambda: tv["Device.Statistics"]["errors"] >= 12)
    chip.plug_in()
    wait_for(lambda: tv.changes("Device.Online") == [True])
    assert chip[0xA0] == 0x97 and tv.changes("Device.Problem")[-1] == ""
    assert world.log().count("tv: no answer") == world.log().count("tv: ADV7393 online") == 1


def test_a_silent_reset_is_repaired_and_counted(tv, chip):
    tv.set("Picture.Hue", "d", 4)
    chip.power_cycle()
    wait_for(lambda: chip[0x87] == 0x04 and chip[0xA0] == 0x97 and tv["Device.Statistics"]["repairs"] == 1)
    assert tv.changes("Picture.Hue") == [4.04296875]


def test_a_blocked_adapter_holds_up_nothing_else(world, chip):
    other = world.chip(name="aux")
    world.start(simulated(chip, bus="simulated:1"), simulated(other, bus="simulated:2"))
    tv, aux = world.device("tv"), world.device("aux")
    tv.set("Picture.Hue", "d", 4)

    # Longer than the test's patience, so that anything which waits for this bus fails.
    chip["delay-us"] = 600_000_000
    stuck = tv.for_new_client().begin_set("Picture.Hue", -4)
    for value in range(5):
        aux.set("Picture.Hue", "d", value)
        assert tv["Picture.Hue"] == 4.04296875 and tv["Device.Statistics"]
    world.manager.call("Manager.Sync")
    aux.set("Picture.Brightness", "d", 5)
    assert not stuck

    world.stop()
    assert world.saved("hue") == 4 and world.saved("brightness") == 5
    assert isinstance(wait_for(stuck.copy)[0], CallError)


def test_a_bus_that_times_out_goes_offline(world, tv, chip):
    chip["delay-us"] = 1_000_000
    chip.unplug(errno.ETIMEDOUT)
    assert isinstance(wait_for(tv.begin_set("Picture.Hue", 4).copy)[0], CallError)
    tv.await_problem("is stuck")
    assert tv["Picture.Hue"] == 0


def test_a_healthy_chip_among_stuck_ones_still_takes_sets(world, chip):
    stuck = [world.chip(name=f"stuck{i}") for i in range(3)]
    world.start(*map(simulated, [chip, *stuck]))
    for neighbour in stuck:
        neighbour["delay-us"] = 1_000_000
        neighbour.unplug(errno.ETIMEDOUT)
    world.device("stuck2").await_problem("is stuck")
    world.device("tv").set("Picture.Hue", "d", 4)
    assert chip[0xA0] == 0x97


def test_a_dragged_slider_takes_a_handful_of_transfers(world, chip):
    world.start(simulated(chip, "defaults = { hue = 0; };"))
    tv = world.device("tv")
    chip["delay-us"] = 10_000
    before = chip["write-transfers"]
    world.pause()
    calls = [tv.begin_set("Picture.Hue", -4 * i / 100) for i in range(1, 101)]
    world.resume()
    wait_for(lambda: all(calls))
    assert calls == [[()]] * 100
    assert chip[0xA0] == 0x69 and chip["write-transfers"] - before <= 8


def test_waiting_calls_are_bounded(world, chip):
    world.start(simulated(chip, "poll = false; defaults = { hue = 0; };"))
    tv = world.device("tv")
    chip["delay-us"] = 2_000_000
    calls = []
    # The bus lets no single client have that many.
    for _ in range(3):
        client = tv.for_new_client()
        calls += [client.begin_set("Picture.Hue", 4) for _ in range(100)]
        client.call("org.freedesktop.DBus.Peer.Ping")
    wait_for(lambda: calls[-1])
    chip["delay-us"] = 0
    wait_for(lambda: all(calls))
    assert calls[:256] == [[()]] * 256
    assert {call[0].name for call in calls[256:]} == {"io.procamp1.Error.Busy"}


def test_clients_that_vanish_leave_nothing_behind(world, tv, chip):
    chip["delay-us"] = 20_000
    for hue in (4, -4, 4):
        client = world.connect()
        for _ in range(127):
            client.call(
                NAME,
                tv.path,
                PROPERTIES,
                "Set",
                GLib.Variant("(ssv)", (f"{NAME}.Picture", "Hue", GLib.Variant("d", hue))),
                None,
                0,
                -1,
                None,
                None,
            )
        client.call_sync(NAME, tv.path, "org.freedesktop.DBus.Peer", "Ping", None, None, 0, -1, None)
        client.close_sync(None)
        # It would be refused as Busy if the calls of earlier clients still counted.
        tv.set("Picture.Brightness", "d", hue)
    assert chip[0xA0] == 0x97


def test_a_blocked_adapter_does_not_starve_the_watchdog(world, chip):
    world.start(simulated(chip), env={"WATCHDOG_USEC": "200000"})
    chip["delay-us"] = 600_000_000
    stuck = world.device("tv").begin_set("Picture.Hue", 4)
    for _ in range(5):
        wait_for(lambda: b"WATCHDOG=1" in world.notified())
    assert not stuck
