#!/usr/bin/python3
"""Sets every device's hue, then prints five changes of anything. Give --user for the session bus."""
import sys

from gi.repository import Gio, GLib

PICTURE = "io.procamp1.Picture"

bus = Gio.BusType.SESSION if "--user" in sys.argv else Gio.BusType.SYSTEM
manager = Gio.DBusObjectManagerClient.new_for_bus_sync(bus, 0, "io.procamp1", "/io/procamp1", None, None, None)
changes: list[str] = []


def on_change(_manager: object, device: Gio.DBusObject, _proxy: object, values: GLib.Variant, _gone: object) -> None:
    changes.append(f"{device.get_object_path()} {values.unpack()}")
    print(changes[-1])


manager.connect("interface-proxy-properties-changed", on_change)

for device in manager.get_objects():
    picture = device.get_interface(PICTURE)
    minimum, maximum, _step, _default, unit = picture.get_cached_property("Controls")["Hue"]
    print(f"Hue goes from {minimum} to {maximum} {unit}")
    picture.Apply("(a{sd}u)", {"Hue": -4}, 0)

while len(changes) < 5:
    GLib.MainContext.default().iteration(True)
