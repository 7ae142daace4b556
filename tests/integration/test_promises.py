"""What a release has promised. The files in tests/baseline only ever grow."""
import json
import re
import shutil
from collections import Counter

import pytest
from harness import BUILD, SOURCE, STATE_VERSION, program, simulated
from test_introspection import live_members
from test_settings import member_of

BASELINE = SOURCE / "tests/baseline"


def promised(name):
    return set((BASELINE / name).read_text().splitlines())


def test_the_library_exports_its_public_functions_and_nothing_unversioned(world):
    listing = world.run("nm", "-D", "--defined-only", BUILD / "lib/.libs/libprocamp.so.1").stdout
    exported = {line.split()[2] for line in listing.splitlines() if line.split()[1] != "A"}
    assert {name for name in exported if not name.endswith("@@LIBPROCAMP_PRIVATE")} == promised("symbols.txt")
    declared = set(re.findall(r"^\w.*\b(procamp_\w+)\(", (SOURCE / "lib/procamp.h").read_text(), re.M))
    assert declared == {name.split("@")[0] for name in promised("symbols.txt")}


def test_the_header_keeps_its_types_and_numbers(world):
    result = world.run("cc", "-std=c11", "-Wall", "-Werror", "-fsyntax-only", f"-I{SOURCE}/lib", BASELINE / "header.c")
    assert result.returncode == 0, result.stderr
    constants = set(re.findall(r"^ +(PROCAMP_\w+),", (SOURCE / "lib/procamp.h").read_text(), re.M))
    recorded = set(re.findall(r"(PROCAMP_\w+) ==", (BASELINE / "header.c").read_text()))
    assert constants - recorded == {"PROCAMP_CONTROL_COUNT"}, "record each new constant in tests/baseline/header.c"


def test_the_dbus_api(world):
    world.start(simulated(world.chip()), simulated(world.chip("adv7282", "in"), "vpp_address = 0x42;"))
    live = live_members(world.manager) | live_members(world.device("tv")) | live_members(world.device("in"))
    assert live == promised("dbus.txt")


def shape(value, path):
    if isinstance(value, dict):
        return set().union(*(shape(item, f"{path}.{key}") for key, item in value.items()))
    if isinstance(value, (list, tuple)):
        return set().union(*(shape(item, f"{path}[]") for item in value))
    return {f"{path} {'number' if type(value) in (int, float) else type(value).__name__}"}


def json_shapes(world):
    world.start(simulated(world.chip()), simulated(world.chip("adv7184", "in")))
    world.device("tv").call("Presets.Save", "s", "a")
    world.device("tv").set("Picture.Hue", "d", 4)
    shapes = set()
    for words in [
        "list",
        "status",
        "-d tv get hue",
        "-d tv set hue 1",
        "-d tv adjust hue 1",
        "-d tv reset hue",
        "-d tv unset hue",
        "-d tv preset list",
        "-d tv watch --count 1",
        "calc --chip adv7393 hue 1",
        "doctor",
        f"script --chip adv7280-m {SOURCE}/tests/scripts/own-maps-adi.txt",
        f"script {SOURCE}/tests/scripts/adi-lost-colon.txt",
        f"script {SOURCE}/tests/scripts/shell-decimal.sh",
        f"decode --chip adv7393 {SOURCE}/tests/fuzz/seeds/typed/dump.txt",
    ]:
        output = world.run(program("tools/procampctl"), "--user", "--json", *words.split()).stdout
        shapes |= shape(json.loads(output), words.removeprefix("-d tv ").split()[0])
    # A setting has the name and the type of its property, which dbus.txt records.
    shapes = {re.sub(r"\.settings\..*", ".settings.SETTING value", line) for line in shapes}
    return {re.sub(r"(controls|values)\.\w+", r"\1.CONTROL", line) for line in shapes}


def test_the_json_output(world):
    assert json_shapes(world) == promised("json.txt")


@pytest.mark.parametrize("kind", ["adv7393", "adv7184"])
def test_a_setting_in_json_has_the_name_and_type_of_its_property(world, kind):
    world.start(simulated(world.chip(kind)))
    device = world.device("tv")
    properties = {key: device[member_of(entry)] for key, entry in device["Device.Settings"].items()}
    (status,) = json.loads(world.run(program("tools/procampctl"), "--user", "--json", "status").stdout)
    assert shape(status["settings"], "") == shape(properties, "")


def test_the_configuration_keys(world):
    result = world.procampd("--check-config", "--config", BASELINE / "every-key.conf")
    assert (result.returncode, result.stderr) == (0, "")


def assignments(text):
    """Counts the keys of a state file with their values, however the file is laid out."""
    found = re.findall(r'(\w+) = ("(?:\\.|[^"\\])*"|[^;{(]+);', text)
    return Counter((key, "".join(value.split())) for key, value in found if key != "version")


@pytest.mark.parametrize("version", range(1, STATE_VERSION + 1))
def test_a_file_of_each_format_loses_nothing_when_it_is_saved_again(world, version):
    text = (BASELINE / f"state-{version}.cfg").read_text()
    assert f"version = {version};" in text
    world.state.parent.mkdir()
    world.state.write_text(text)
    devices = re.findall(r'name = "([\w-]+)";\s*chip = "([\w-]+)";', text)
    world.start(*(simulated(world.chip(kind, name)) for name, kind in devices))
    world.device(devices[0][0]).call("Presets.Save", "s", "saved again")
    world.stop()
    saved = world.state.read_text()
    assert "saved again" in saved
    assert assignments(text.replace("was_reset = true;", "")) - assignments(saved) == Counter()
    assert ("neutral = [" in saved) == ("was_reset" in text or "neutral" in text)


def test_settings_of_format_1_open_whole(world):
    tv, old, cam = world.chip(), world.chip("adv7320", "old"), world.chip("adv7184", "cam")
    world.state.parent.mkdir()
    shutil.copyfile(BASELINE / "state-1.cfg", world.state)
    world.configure(simulated(tv), simulated(old), simulated(cam))

    # The second time round, from the file that this version has written.
    for strength in (0.5, 0):
        for chip in (tv, old, cam):
            chip.power_cycle()
        old[0x47] = 0x04
        tv["luma"] = 200
        world.start()
        assert [tv[reg] for reg in range(0x9C, 0xA4)] == [0x02, 0xA6, 0xC0, 0x40, 0x69, 0x28, 12, 0x44]
        assert (tv[0x87], tv[0x88], tv[0xAC]) == (0x1F, 0x64, 80)
        assert [old[reg] for reg in range(0x5C, 0x61)] == [0x28, 0x80, 0xA6, 0xA6, 0x80]
        assert [cam[reg] for reg in (0x0C, 0x0D, 0xE1, 0xE2)] == [0x13, 0x88, 0x00, 0xFF]
        device = world.device("tv")
        assert (device["AutoLevel.Enabled"], device["AutoLevel.Target"], device["AutoLevel.Strength"]) == (
            True,
            90,
            0.5 - strength,
        )
        assert device["Presets.Names"] == ['Soir "\u00e9t\u00e9"\n']
        device.set("AutoLevel.Strength", "d", strength)
        world.stop()

    world.start()
    device.call("Presets.Load", "su", device["Presets.Names"][0], 0)
    assert (tv[0xA0], tv[0x9D]) == (0x97, 0x80) and "damaged" not in world.log()
