"""Device.Settings and Device.Apply, which reach every setting."""
import pytest
from gi.repository import GLib
from harness import NAME, CallError, simulated, wait_for
from test_introspection import live_members


def apply(device, fade_ms=0, **values):
    signatures = {bool: "b", str: "s", tuple: "(yyy)", int: "i", float: "d"}
    variants = {key: GLib.Variant(signatures[type(value)], value) for key, value in values.items()}
    device.call("Device.Apply", "a{sv}u", variants, fade_ms)


def member_of(entry):
    return f"{entry['interface'].removeprefix(NAME + '.')}.{entry['property']}"


def another_value(entry, present):
    if entry["type"] == "number":
        return entry["minimum"] if present != entry["minimum"] else entry["maximum"]
    if entry["type"] == "choice":
        return next(choice for choice in reversed(entry["choices"]) if choice != present)
    return not present if entry["type"] == "switch" else (16, 128, 128)


def test_the_entries(world, chip):
    world.start(simulated(chip, 'defaults = { contrast = "110%"; };'), simulated(world.chip("adv7184", "in")))
    encoder, decoder = world.device("tv")["Device.Settings"], world.device("in")["Device.Settings"]
    assert encoder["LumaScale"] == {
        "interface": f"{NAME}.Picture",
        "property": "LumaScale",
        "label": "Contrast",
        "type": "number",
        "default": 1.1,
        "unit": "factor",
        "minimum": 0,
        "maximum": 1.5,
        "step": 1 / 512,
    }
    assert [member_of(encoder[key]) for key in ("AutoLevel", "AutoLevelTarget", "AutoLevelStrength")] == [
        "AutoLevel.Enabled",
        "AutoLevel.Target",
        "AutoLevel.Strength",
    ]
    assert (decoder["FreeRunMode"]["choices"], decoder["FreeRunMode"]["default"]) == (["off", "auto", "force"], "auto")
    assert (decoder["FreeRunColor"]["type"], decoder["FreeRunColor"]["default"]) == ("colour", (0x34, 0xC0, 0x70))


@pytest.mark.parametrize("kind", ["adv7393", "adv7343", "adv7320", "adv8005", "adv7184", "adv7180", "adv7282"])
def test_every_writable_property_has_an_entry_a_signal_and_apply(world, kind):
    world.start(simulated(world.chip(kind)))
    device = world.device("tv")
    settings = device["Device.Settings"]
    writable = {line.split()[0] for line in live_members(device) if line.endswith("readwrite")}
    assert writable == {f"{entry['interface']}.{entry['property']}" for entry in settings.values()}

    for key, entry in settings.items():
        member = member_of(entry)
        before = device[member]
        value = another_value(entry, before)
        apply(device, **{key: value})
        assert device[member] == pytest.approx(value, abs=entry.get("step", 0)) and device[member] != before, key
        assert device.changes(member)[-1] == device[member]


def test_apply_takes_several_types_at_once(world):
    chip = world.chip("adv7184")
    world.start(simulated(chip))
    apply(world.device("tv"), Hue=90, FreeRunMode="FORCE", FreeRunColor=(16, 128, 128))
    assert (chip[0x0B], chip[0x0C], chip[0x0D]) == (0x7F, 0x13, 0x88)
    world.stop()
    assert 'free_run_mode = "force"' in world.state.read_text()


@pytest.mark.parametrize(
    "bad, message",
    [
        ({"AutoLevelTarget": 256}, "AutoLevelTarget 256 is outside the range 0 to 255"),
        ({"ColorBars": 1}, 'ColorBars takes type "b"'),
        ({"Brightness": "4"}, "Brightness takes a number"),
        ({"Target": 90}, "It has: Hue, "),
        ({"FreeRunMode": "off"}, 'no setting "FreeRunMode"'),
        ({"fade_ms": 60001}, "fade_ms 60001 is outside"),
    ],
)
def test_one_bad_value_changes_nothing(tv, chip, bad, message):
    with pytest.raises(CallError, match=message) as refusal:
        apply(tv, Hue=4, AutoLevel=True, **bad)
    assert refusal.value.name == "org.freedesktop.DBus.Error.InvalidArgs"
    assert chip.writes() == "" and not tv["AutoLevel.Enabled"]


def test_a_new_range_is_announced(tv, chip):
    chip[0x80] = 0x11
    assert wait_for(lambda: tv.changes("Device.Settings"))[-1]["Brightness"]["maximum"] == 15
