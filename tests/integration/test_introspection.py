"""The documented XML against the live daemon."""
from xml.etree import ElementTree

import pytest
from harness import NAME, SOURCE, simulated

COMMON = "Hue Brightness LumaScale Saturation"
ENCODER = ("Detect AutoLevel Encoder", f"{COMMON} Sharpness Gamma NoiseReduction")
FILTERED = f"{COMMON} CbScale CrScale CbOffset CrOffset NoiseReduction Peaking ChromaSharpening"


def members(xml):
    """One line for each member of our interfaces, with all that a client can depend on."""
    lines = set()
    for interface in ElementTree.fromstring(xml).findall("interface"):
        for member in interface if interface.get("name").startswith(NAME) else []:
            details = [member.get("type"), member.get("access")] + [
                note.get("value") for note in member.iter("annotation")
            ]
            details += [f"{arg.get('direction')}:{arg.get('name')}:{arg.get('type')}" for arg in member.iter("arg")]
            lines.add(" ".join([f"{interface.get('name')}.{member.get('name')}", *filter(None, details)]))
    return lines


def live_members(target):
    return members(target.call("org.freedesktop.DBus.Introspectable.Introspect"))


def test_the_xml_is_exactly_what_the_daemon_serves(world):
    world.start(simulated(world.chip()), simulated(world.chip("adv7282", "in"), "vpp_address = 0x42;"))
    live = live_members(world.manager) | live_members(world.device("tv")) | live_members(world.device("in"))
    assert live == members((SOURCE / "dbus/io.procamp1.xml").read_text())


@pytest.mark.parametrize(
    "kind, interfaces, controls",
    [
        ("adv7390", ENCODER[0], f"{ENCODER[1]} CbScale CrScale OutputGain"),
        ("adv7321", *ENCODER),
        ("adv7188", "Decoder", FILTERED.replace(" Peaking", "")),
        ("adv7180", "Decoder", FILTERED),
        ("adv7281", "Decoder", f"{FILTERED} AdaptiveContrast"),
    ],
)
def test_a_device_shows_only_what_its_chip_has(world, kind, interfaces, controls):
    world.start(simulated(world.chip(kind)))
    shown = world.manager.call("org.freedesktop.DBus.ObjectManager.GetManagedObjects")[world.device("tv").path]
    assert {name for name in shown if name.startswith(NAME)} == {
        f"{NAME}.{name}" for name in f"Device Picture Presets {interfaces}".split()
    }
    picture = shown[f"{NAME}.Picture"]
    assert set(picture.pop("Controls")) == set(picture) == set(controls.split())
