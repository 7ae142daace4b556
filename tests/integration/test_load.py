"""Clients that ask for too much, on a bus with the system bus's limits."""
import contextlib
import os
import re
import socket

import pytest
from gi.repository import Gio, GLib
from harness import NAME, PATIENCE, PROPERTIES, ROOT, SOURCE, CallError, World, simulated, wait_for

SET_HUE = (PROPERTIES, "Set", GLib.Variant("(ssv)", (f"{NAME}.Picture", "Hue", GLib.Variant("d", 4))))


def message(path, interface, member, body=None, name=NAME):
    call = Gio.DBusMessage.new_method_call(name, path, interface, member)
    if body:
        call.set_body(body)
    return call


def send_unanswered(world, *parts):
    call = message(*parts)
    call.set_flags(Gio.DBusMessageFlags.NO_REPLY_EXPECTED)
    world.connection.send_message(call, Gio.DBusSendMessageFlags.NONE)


@contextlib.contextmanager
def client_that_never_reads(world, calls):
    hello = message("/org/freedesktop/DBus", "org.freedesktop.DBus", "Hello", name="org.freedesktop.DBus")
    with socket.socket(socket.AF_UNIX) as client:
        client.connect("\0" + re.search("abstract=([^,]+)", world.address)[1])
        client.sendall(f"\0AUTH EXTERNAL {str(os.getuid()).encode().hex()}\r\nBEGIN\r\n".encode())
        for serial, call in enumerate([hello, *calls], 1):
            call.set_serial(serial)
            client.sendall(call.to_blob(Gio.DBusCapabilityFlags.NONE))
        yield


def test_a_client_may_have_128_calls_unanswered(world, tv, chip):
    world.pause()
    calls = [tv.begin_set("Picture.Hue", 4 if i == 127 else -4) for i in range(130)]
    world.resume()
    wait_for(lambda: all(calls))
    assert calls[:128] == [[()]] * 128 and chip[0xA0] == 0x97
    assert {call[0].name for call in calls[128:]} == {"org.freedesktop.DBus.Error.LimitsExceeded"}


def test_changes_that_expect_no_reply_are_made_in_order(world, tv, chip):
    chip["delay-us"] = 20_000
    send_unanswered(world, tv.path, f"{NAME}.Detect", "ReadFields", GLib.Variant("(t)", (0,)))
    send_unanswered(world, tv.path, *SET_HUE)
    send_unanswered(world, tv.path, f"{NAME}.Presets", "Save", GLib.Variant("(s)", ("a",)))
    send_unanswered(world, tv.path, f"{NAME}.Picture", "Reset")
    tv.call("Presets.Load", "su", "a", 0)
    assert chip[0xA0] == 0x97


def test_a_full_bus_does_not_keep_the_daemon_from_saving_and_exiting(tmp_path):
    # The real quota is 127 MiB, which only takes longer to fill.
    quota = '<busconfig><limit name="max_incoming_bytes">100000</limit></busconfig>'
    with contextlib.closing(World(tmp_path, includes=[quota])) as world:
        chip = world.chip()
        more = [f'{{ name = "d{i}"; chip = "adv7393"; bus = "simulated:1"; poll = false; }}' for i in range(40)]
        world.start(simulated(chip), *more)
        calls = [message(ROOT, "org.freedesktop.DBus.ObjectManager", "GetManagedObjects") for _ in range(127)]
        with client_that_never_reads(world, [*calls, message(world.device("tv").path, *SET_HUE)]):
            wait_for(lambda: chip[0x87] == 0x04)
            world.daemon.terminate()
            assert world.daemon.wait(PATIENCE) == 0
        assert world.saved("hue") == 4 and "does not read its replies" in world.log()


@pytest.mark.parametrize("is_privileged", [False, True])
def test_the_manuals_policy_closes_read_access(tmp_path, is_privileged):
    """The test's user stands in for root, or else is nobody special."""
    closed = re.findall(r"```xml\n(.*?)```", (SOURCE / "docs/dbus-api.md").read_text(), re.S)[0]
    user = os.getuid() if is_privileged else os.getuid() + 1
    files = [
        text.replace('user="root"', f'user="{user}"').replace('group="procamp"', f'group="{os.getgid() + 54321}"')
        for text in ((SOURCE / "dbus/io.procamp1.conf").read_text(), closed)
    ]
    with contextlib.closing(World(tmp_path, includes=files)) as world:
        chip = world.chip()
        chip["luma"] = -2
        world.start(simulated(chip))
        tv = world.device("tv")
        if is_privileged:
            wait_for(lambda: tv["Picture.Hue"] == 0 and world.signals)
            return
        wait_for(lambda: chip["transfers"] > 200)
        with pytest.raises(CallError, match="AccessDenied"):
            tv.call("Detect.ReadFields", "t", 0)
        assert world.signals == []
