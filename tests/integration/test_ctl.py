"""procampctl against the real daemon."""
import json
import os
import pty
import re
import subprocess
import sys

import pytest
from harness import SOURCE, program, simulated, wait_for, wired

CTL = program("tools/procampctl")
STAND_IN = """
import sys
from gi.repository import Gio, GLib

XML = '''<node><interface name="org.freedesktop.DBus.ObjectManager">
    <method name="GetManagedObjects"><arg type="a{oa{sa{sv}}}" direction="out"/></method></interface></node>'''
reply = GLib.Variant.parse(GLib.VariantType("(a{oa{sa{sv}}})"), sys.argv[1])
bus = Gio.bus_get_sync(Gio.BusType.SESSION)
interface = Gio.DBusNodeInfo.new_for_xml(XML).interfaces[0]
bus.register_object("/io/procamp1", interface, lambda *call: call[-1].return_value(reply))
Gio.bus_own_name_on_connection(bus, "io.procamp1", Gio.BusNameOwnerFlags.NONE)
GLib.MainLoop().run()
"""


def complete(world, line):
    script = f"""source {SOURCE}/tools/completion/procampctl
        COMP_WORDS=({CTL} {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        _procampctl; printf '%s\\n' "${{COMPREPLY[@]}}" """
    return world.run("bash", "-c", script).stdout.splitlines()


@pytest.mark.parametrize(
    "words, register, code",
    [
        ("hue -4", 0xA0, 0x69),
        ("Hue=+4\u00b0", 0xA0, 0x97),
        ("HUE = \u22124 deg", 0xA0, 0x69),
        ("-- tint -4", 0xA0, 0x69),
        ("luma-scale 130%", 0x9D, 0xA6),
        ("contrast=1,3", 0x9D, 0xA6),
        ("brightness 7,5", 0xA1, 0x0F),
        ("hue 1 brightness \u20137IRE gamma=1", 0xA1, 0x72),
        ("noise_reduction 50%", 0xA3, 0x44),
        ("hue=4,brightness=7,5", 0xA0, 0x97),
        ("hue=4,brightness=7,5", 0xA1, 0x0F),
        ("hue 4 deg, brightness 7,5 , gamma 1", 0xA1, 0x0F),
    ],
)
def test_set_takes_what_people_type(ctl, tv, chip, words, register, code):
    ctl("set", *words.split())
    assert chip[register] == code


@pytest.mark.parametrize("typed, code", [("100mV", 63), ("204 mV", 0x7F), ("-0.204V", 0x80)])
def test_millivolts_on_a_decoder(world, ctl, typed, code):
    chip = world.chip("adv7184")
    world.start(simulated(chip))
    ctl("set", "brightness", *typed.split())
    assert chip[0x0A] == code
    assert "Only encoders" in ctl("auto", "on", status=2)


@pytest.mark.parametrize(
    "words, status, message",
    [
        ("set heu 4", 2, 'Did you mean "Hue"?'),
        ("set contarst 1", 2, 'Did you mean "contrast"?'),
        ("set hue 4 brightness 30", 2, "outside the range -7.5 to 22.5 (IRE)"),
        ("set hue 4 hue 5", 2, "given twice"),
        ("set hue", 2, "needs a value"),
        ("set hue nan", 2, "takes a number"),
        ("set hue 4%", 2, "not measured in"),
        ("set hue 1.2.3", 2, "takes a number"),
        ("set brightness 1,000mV", 2, "decimals or thousands"),
        ("set hue 4 --fade 500", 2, "write 500ms"),
        ("set hue 4 --fdae 2", 2, 'Did you mean "--fade"?'),
        ("get --fade 2", 2, "does not take --fade"),
        ("stauts", 2, 'Did you mean "status"?'),
        ("bars maybe", 2, "on or off"),
        ("set contrast +10%", 2, "use adjust"),
        ("set contrast 130", 2, "Did you mean 130%?"),
        ("set hue 0x97", 2, "not a register code"),
        ("preset laod x", 2, 'Did you mean "preset load"?'),
        ("calc --chip adv7184 --address 20 hue 1", 2, "looks like hex"),
        ("calc --chip 7280a hue 1", 2, '"adv7280"?'),
        ("-d vt get", 6, 'Did you mean "tv"?'),
        ("preset load x", 6, "no preset"),
        ("preset save", 2, "usage"),
        ("set hue 4 color-bars maybe", 2, 'ColorBars takes on or off, not "maybe".'),
        ("set color-bars on auto-level-target 256", 2, "outside the range 0 to 255."),
        ("set auto-level-target 50%", 2, "a plain number"),
        ("set colour-bars on color-bars off", 2, "given twice"),
        ("set auto-levle on", 2, 'Did you mean "AutoLevel"?'),
        ("set free-run-mode force", 2, "This chip has: Hue, "),
        ("set hue 4 standard pal", 2, "Standard is read-only."),
        ("reset hue input-luma", 2, "InputLuma is read-only."),
        ("adjust hue 1 auto-level-target 1", 2, "AutoLevelTarget is not one. Use set."),
        ("adjust color-bars on", 2, "ColorBars is not one. Use set."),
        ("get standrad", 2, 'Did you mean "Standard"?'),
        ("get --all hue", 2, "not both"),
        ("calc --chip adv7393 auto-level on", 2, "has no registers"),
        ("calc --chip adv7393", 2, "usage"),
        ("calc --chip adv7393 --sync pins hue 1", 2, "need --bring-up."),
        ("calc --chip adv7320 --bring-up", 2, "cannot start an ADV7320: the writes that start it are not known."),
        ("calc --chip adv7280-m --bring-up", 2, "MIPI transmitter"),
        ("calc --chip adv7391 --bring-up --pixels ycbcr10", 2, "Its pixel formats are: ycbcr8."),
        ("calc --chip adv7393 --bring-up --pixels rgb16 --sync embedded", 2, "need the sync pins"),
        ("calc --chip adv7393 --bring-up --sync both", 2, "none of embedded and pins."),
        ("calc --chip adv7393 --bring-up --square-pixels --standard pal-m", 2, "none of ntsc, ntsc-j and pal."),
        ("calc --chip adv7393 --bring-up --standard pal output-standard ntsc", 2, "contradicts"),
        ("calc --chip adv7393 --bring-up --standard secam", 2, "is none of"),
        ("calc --chip adv7393 brightness 20 output-standard pal", 2, "outside the range -7.5 to 15 (IRE)"),
        ("calc --chip adv7393 --bring-up --standard pal brightness 20", 2, "outside the range -7.5 to 15 (IRE)"),
        ("calc --chip adv7180 input cvbs-1", 2, "name the chip adv7180-32, -40, -48 or -64."),
        ("set hue 4 --bring-up", 2, "does not take --bring-up"),
        ("adjust contrast 5", 2, "whole range of LumaScale, which is 0 to 1.5. Did you mean 5%?"),
        ("adjust hue 1 brightness -31 --fade 1", 2, "larger than the whole range"),
        ("-d tv -d cam set hue 4", 2, '--device is given twice, as "tv" and as "cam"'),
        ("-d tv status cam", 2, "given twice"),
        ("set hue 4 --fade 1 --fade 2", 2, "--fade is given twice"),
        ("set ,", 2, "name a setting"),
        ("set hue=4,5,6", 2, "takes a number"),
        ("status vt", 6, 'Did you mean "tv"?'),
        ("preset show x", 6, "no preset"),
        ("help improt", 2, 'Did you mean "import"?'),
        ("monitor heu", 2, 'Did you mean "Hue"?'),
        ("monitor --until online", 2, "NAME=VALUE"),
        ("monitor --until online=maybe", 2, "on or off"),
        ("monitor --until warnings=x", 2, "is a list"),
        ("monitor --until online=false --timeout 0", 1, "gave up"),
        ("import no-such-file", 6, "cannot read no-such-file"),
        ("complete wait", 2, "complete takes get"),
    ],
)
def test_mistakes(ctl, tv, chip, words, status, message):
    assert message in ctl(*words.split(), status=status)
    assert chip.writes() == ""


def test_a_plain_adv7180_says_which_names_have_an_input(world, ctl):
    world.start(simulated(world.chip("adv7180")))
    for words in ("set input cvbs-1", "get input", "reset input"):
        assert "name the chip adv7180-32, -40, -48 or -64." in ctl(*words.split(), status=2)


def test_the_cure_for_no_daemon_and_no_chip(world, ctl, chip):
    assert "procampd --user" in ctl("list", status=3)
    assert "systemctl start procampd" in world.run(CTL, "list").stderr
    chip.unplug()
    world.start(simulated(chip))
    for words in ("set hue 4", "get hue", "preset save x", "watch --count 1", "wait --timeout 0"):
        assert "Check power" in ctl(*words.split(), status=5)
    assert "Check power" in ctl("status")
    assert ctl("get", "online") == "false\n" and "Check power" in ctl("get", "problem")
    assert "Check power" in ctl("get", "input-luma", status=5)


def test_wait_outlasts_a_missing_daemon_and_chip(world, chip):
    waiter = subprocess.Popen([CTL, "--user", "wait"], env=world.env)
    chip.unplug()
    world.start(simulated(chip))
    assert waiter.poll() is None
    chip.plug_in()
    assert waiter.wait(20) == 0


def test_wait_does_not_wait_for_a_hung_daemon(world, ctl, tv):
    world.pause()
    assert "gave up" in ctl("wait", "--timeout", "1", status=3)
    world.resume()


def test_watch_sits_out_a_restart(world, tv, chip):
    output = world.folder / "luma.csv"
    tv.await_fields(100)
    watcher = subprocess.Popen([CTL, "--user", "watch"], stdout=output.open("w"), env=world.env)
    try:
        wait_for(lambda: output.read_text().count("\n") > 1)
        world.restart()
        wait_for(lambda: any(0 < int(line.split(",")[0]) < 100 for line in output.read_text().split("\n")[1:-1]))
    finally:
        watcher.kill()
        watcher.wait()


def test_adjust_prints_what_all_its_steps_leave(ctl, tv):
    printed = json.loads(ctl("--json", "adjust", "saturation", "0.25", "cb-scale", "0.25"))
    assert printed == {"Saturation": 1.375, "CbScale": 1.5}


def test_get_adjust_reset_and_switches(ctl, tv, chip):
    assert json.loads(ctl("--json", "set", "hue", "4", "brightness", "0")) == {"Hue": 4.04296875, "Brightness": 0}
    assert ctl("get", "hue") == "4.04296875\n"
    assert json.loads(ctl("adjust", "contrast", "-25%", "--json")) == {"LumaScale": 0.75}
    ctl("reset", "hue")
    assert (chip[0xA0], chip[0x9D]) == (0x80, 0x60)
    ctl("reset")
    ctl("bars", "on")
    ctl("auto", "on")
    assert (tv["Picture.LumaScale"], chip[0x84], tv["AutoLevel.Enabled"]) == (1, 0x40, True)


def test_set_get_and_reset_reach_an_encoders_settings(ctl, tv, chip):
    printed = ctl("--json", "set", "auto-level-target", "90", "hue", "4", "color-bars=on", "auto-level-strength", "50%")
    assert printed == '{"Hue":4.04296875,"ColorBars":true,"AutoLevelTarget":90,"AutoLevelStrength":0.5}\n'
    assert (chip[0xA0], chip[0x84], tv["AutoLevel.Target"], tv["AutoLevel.Strength"]) == (0x97, 0x40, 90, 0.5)
    names = ("colour-bars", "auto-level", "auto-level-target")
    assert [ctl("get", name) for name in names] == ["on\n", "off\n", "90\n"]

    assert list(json.loads(ctl("--json", "reset"))) == list(tv["Picture.Controls"])
    assert (chip[0xA0], chip[0x84], tv["AutoLevel.Target"]) == (0x80, 0x40, 90)
    assert ctl("reset", "color-bars", "auto-level-target").split() == ["ColorBars", "off", "AutoLevelTarget", "100"]
    assert (chip[0x84], tv["AutoLevel.Target"], tv["AutoLevel.Strength"]) == (0, 100, 0.5)


def test_set_get_and_reset_reach_a_decoders_settings(world, ctl):
    chip = world.chip("adv7184")
    world.start(simulated(chip))
    assert "is none of" in ctl("set", "hue", "4", "free-run-mode", "custom", status=2)
    assert "as in 16,128,128" in ctl("set", "free-run-mode", "force", "free-run-color", "16,128", status=2)
    assert chip.writes() == ""

    printed = json.loads(ctl("--json", "set", "free-run-mode", "FORCE", "free-run-color", "16,128,64"))
    assert printed == {"FreeRunMode": "force", "FreeRunColor": [16, 128, 64]}
    assert (chip[0x0C] & 0xFD, chip[0x0D]) == (0x11, 0x48)
    assert [ctl("get", name) for name in ("free-run-mode", "free-run-color")] == ["force\n", "16,128,64\n"]
    assert json.loads(ctl("--json", "get", "locked"))["Locked"] is world.device("tv")["Decoder.Locked"]
    ctl("reset", "free-run-mode", "free-run-color")
    assert (chip[0x0C], chip[0x0D]) == (0x36, 0x7C)


def test_get_reads_everything_but_only_the_picture_unasked(ctl, tv, chip):
    chip["luma"] = 77
    tv.await_value("Detect.InputLuma", 77)
    assert ctl("get").splitlines()[:2] == ["Hue                    0 degrees", "Brightness             0 IRE"]
    assert list(json.loads(ctl("--json", "get"))) == list(tv["Picture.Controls"])
    assert [ctl("get", name) for name in ("input-luma", "online", "address")] == ["77\n", "true\n", "42\n"]
    assert ctl("get", "standard") == tv["Device.Standard"] + "\n"

    everything = json.loads(ctl("--json", "get", "--all"))
    assert set(everything) > {*tv["Device.Settings"], "Standard", "FieldLock", "FieldRate"}
    assert (everything["InputLuma"], everything["Chip"], everything["Names"]) == (77, "adv7393", [])
    assert everything["Online"] is True and everything["AutoLevel"] is False
    assert [line.split()[0] for line in ctl("get", "--all").splitlines()] == list(everything)


def test_status_shows_every_setting(ctl, tv):
    assert ctl("bars", "on") == ""
    ctl("set", "hue", "-4", "contrast", "110%", "output-standard", "pal")
    shown = ctl("status", env={"LC_ALL": "C.UTF-8"})
    heading, *lines = shown.split("\n\n")[1].splitlines()
    rows = [re.split(" {2,}", line.strip()) for line in lines]
    assert [row[0] for row in rows] == [setting["label"] for setting in tv["Device.Settings"].values()]
    assert ["Colour bars", "on", "off", "on, off"] in rows and ["Level target", "100", "100", "0 to 255"] in rows
    assert ["Contrast", "110 %", "100 %", "0 % to 150 %"] in rows
    assert ["Hue", "-4.0\u00b0", "0.0\u00b0", "-22.5\u00b0 to 22.5\u00b0"] in rows
    assert ["Output standard", "PAL", "NTSC"] in [row[:3] for row in rows] and "standard PAL," in shown
    assert [line[heading.index("RANGE"):] for line in lines] == [row[3] for row in rows]
    assert "-4.0 deg" in ctl("status", env={"LC_ALL": "C"})
    for label, _, default, _ in rows:
        ctl("set", label, default)
    ctl("bars", "on")
    (status,) = json.loads(ctl("status", "--json"))
    assert list(status["settings"]) == list(tv["Device.Settings"])
    assert list(status["controls"]) == list(tv["Picture.Controls"])
    assert status["settings"]["ColorBars"] is status["color_bars"] is True
    assert status["auto_level"] == {"enabled": False, "target": 100, "strength": 0.75}


@pytest.fixture
def other_release(world):
    """Starts a stand-in for procampd, which describes one device with these further properties."""
    started = []

    def start(properties):
        description = f"""({{objectpath '/io/procamp1/devices/tv': {{'io.procamp1.Device': {{
            'Name': <'tv'>, 'Chip': <'adv7281a-ma'>, 'Online': <true>, {properties} }}}}}},)"""
        started.append(subprocess.Popen([sys.executable, "-c", STAND_IN, description], env=world.env))
        wait_for(lambda: world.run(CTL, "--user", "list").returncode == 0)

    yield start
    for process in started:
        process.kill()
        process.wait()


def test_an_older_daemon_is_named_as_such(ctl, other_release):
    other_release("'Standard': <'pal'>")
    for words in ("status", "get", "set hue 4", "adjust hue 1", "reset", "bars on"):
        assert "older than this procampctl" in ctl(*words.split(), status=1)
    assert "adv7281a-ma" in ctl("list") and ctl("wait") == ""


def test_a_newer_daemon_needs_no_new_code(world, ctl, other_release):
    other_release(
        """'Shape': <'custom'>, 'Warnings': <['one', 'two']>, 'Drift': <int32 -123456>, 'Curve': <(1, 2)>,
        'Settings': <{
            'ShapeOfTheWholePicture': {
                'interface': <'io.procamp1.Device'>, 'property': <'Shape'>, 'type': <'choice'>, 'hint': <1>,
                'default': <'differential-1-2'>, 'choices': <['differential-1-2', '4:3', '16:9']>},
            'Curve': {'interface': <'io.procamp1.Device'>, 'property': <'Curve'>, 'type': <'curve'>}}>"""
    )
    name = "shape-of-the-whole-picture"
    assert [ctl("get", word) for word in (name, "warnings", "drift")] == ["custom\n", "one\ntwo\n", "-123456\n"]
    assert json.loads(ctl("--json", "get", "warnings", "drift")) == {"Warnings": ["one", "two"], "Drift": -123456}
    assert "none of differential-1-2, 4:3 and 16:9." in ctl("set", name, "5:4", status=2)
    assert "new to this procampctl" in ctl("set", "curve", "1", status=2)

    *warnings, _, heading, row = ctl("status").splitlines()[1:6]
    assert warnings == ["  Warning: one", "  Warning: two"]
    assert heading.index("RANGE") == row.index("differential-1-2, 4:3, 16:9")
    heading, row = ctl("list").splitlines()
    assert heading.index("STATE") == row.index("online")

    assert complete(world, f"--user set {name} di") == ["differential-1-2"]
    assert complete(world, f"--user set {name} 16 :") == ["9"]
    assert complete(world, f"--user set {name} 4 : 3 cu") == ["curve"]


def test_a_presets_name_stays_text(ctl, tv, chip):
    name = '-a "b"\\\n\x1b[31m\u00e9'
    ctl("set", "hue", "4")
    ctl("preset", "save", "--", name)
    assert json.loads(ctl("preset", "list", "--json")) == [name]
    assert ctl("preset", "list") == '-a "b"\\??[31m\u00e9\n'
    ctl("set", "hue", "-4")
    ctl("preset", "load", "--fade", "100ms", "--", name)
    wait_for(lambda: chip[0xA0] == 0x97)
    ctl("preset", "delete", "--", name)
    assert ctl("preset", "list") == ""


def test_several_devices(world, ctl, chip):
    world.start(simulated(chip), simulated(world.chip("adv7184", "cam-1")))
    assert "--device: cam-1, tv" in ctl("set", "hue", "4", status=2)
    ctl("set", "hue", "4", "--device=tv")
    assert [line.split()[:2] for line in ctl("list").splitlines()[1:]] == [["cam-1", "adv7184"], ["tv", "adv7393"]]
    cam, tv = json.loads(ctl("status", "--json"))
    assert cam["free_run_color"] == [0x34, 0xC0, 0x70] and "input_luma" not in cam
    assert tv["controls"]["Hue"] == {
        "value": 4.04296875,
        "minimum": -22.5,
        "maximum": 22.5,
        "step": 0.17578125,
        "default": 0,
        "unit": "degrees",
    }


def test_a_device_is_named_as_people_would(world, ctl, chip):
    world.start(simulated(chip), simulated(world.chip("adv7184", "cam")), simulated(world.chip("adv7184", "CAM")))
    for words, name in [("status tv", "tv"), ("-d TV status", "tv"), ("-d tv list tv", "tv"), ("list CAM", "CAM")]:
        assert [device["name"] for device in json.loads(ctl("--json", *words.split()))] == [name]
    assert "no device" in ctl("status", "Cam", status=6)
    assert ctl("wait", "tv") == ctl("bars", "on") == "" and chip[0x84] == 0x40


def test_bars_never_guess_between_encoders(world, ctl, chip):
    world.start(simulated(chip), simulated(world.chip(name="tv2")), simulated(world.chip("adv7184", "cam")))
    assert "--device: tv, tv2." in ctl("bars", "on", status=2)
    assert "Only encoders" in ctl("-d", "cam", "bars", "on", status=2)


def test_default_is_the_configured_one(world, ctl, chip):
    world.start(simulated(chip, "defaults = { hue = 4; };"))
    ctl("set", "hue", "-4", "color-bars", "on")
    ctl("set", "hue", "default", "color-bars=Default")
    assert (chip[0xA0], chip[0x84]) == (0x97, 0)


def test_numbers_are_judged_by_the_standard_that_comes_with_them(ctl, tv, chip):
    ctl("set", "output-standard", "pal")
    ctl("set", "brightness", "20", "output-standard", "ntsc")
    assert chip[0xA1] == 0x28


def test_adjust_and_reset_fade(ctl, tv, chip):
    goals = ctl("--json", "adjust", "hue", "40", "saturation", "0.25", "cb-scale", "0.25", "--fade", "60")
    assert json.loads(goals) == {"Hue": 22.32421875, "Saturation": 1.375, "CbScale": 1.5} and tv["Picture.Hue"] < 20
    ctl("set", "hue", "-4")
    assert json.loads(ctl("--json", "reset", "--fade", "60"))["Hue"] == 0 and tv["Picture.Hue"] < -1
    ctl("reset", "hue", "--fade", "50ms")
    tv.await_value("Picture.Hue", 0)
    ctl("adjust", "hue", "4", "--fade", "50ms")
    wait_for(lambda: chip[0xA0] == 0x97)


def test_preset_show_does_not_load(ctl, tv, chip):
    ctl("set", "hue", "4")
    ctl("preset", "save", "Evening")
    ctl("set", "hue", "-4")
    assert json.loads(ctl("--json", "preset", "show", "Evening"))["Hue"] == 4
    assert ctl("preset", "show", "Evening").split()[:3] == ["Hue", "4", "degrees"] and chip[0xA0] == 0x69
    assert 'Did you mean "Evening"?' in ctl("preset", "show", "evning", status=6)


def test_sync_and_reload(world, ctl, tv, chip):
    ctl("set", "hue", "4")
    assert ctl("sync") == "" and world.saved("hue") == 4
    world.configure(simulated(chip), simulated(world.chip(name="new")))
    assert ctl("reload") == "" and "new" in ctl("list")
    world.config.write_text("devices = (,);")
    assert "procampd.conf:1" in ctl("reload", status=2)


def test_chips_needs_no_daemon(ctl):
    chips = {chip["name"]: chip for chip in json.loads(ctl("chips", "--json"))}
    assert (chips["adv7393"]["kind"], chips["adv7393"]["addresses"]) == ("encoder", [0x2A, 0x2B])
    assert chips["adv7393"]["bring_up"] and chips["adv7280-m"]["bring_up"] and not chips["adv7320"]["bring_up"]
    assert "Input" in chips["adv7180-40"]["settings"] and "Input" not in chips["adv7180"]["settings"]
    assert [line.split()[0] for line in ctl("chips").splitlines()[1:]] == list(chips)


def test_host_goes_through_ssh(world, tv, chip):
    ssh = world.folder / "ssh"
    address = world.address.split(",")[0]
    ssh.write_text(f'#!/bin/sh\necho "$@" >{ssh}.log\nexec systemd-stdio-bridge --bus-path={address}\n')
    ssh.chmod(0o755)
    result = world.run(
        CTL, "--host", "me@board", "set", "hue", "4", env={"PATH": f"{world.folder}:{os.environ['PATH']}"}
    )
    assert chip[0xA0] == 0x97, result.stderr
    assert "me@board" in ssh.with_suffix(".log").read_text()


def test_watch_piped_gives_a_line_for_each_field(ctl, tv, chip):
    chip["luma"] = 77
    tv.await_value("Detect.InputLuma", 77)
    header, *rows = ctl("watch", "--count", "20").splitlines()
    assert header == "field,time_us,luma" and [row.split(",")[2] for row in rows] == ["77"] * 20
    fields = [json.loads(line)["field"] for line in ctl("watch", "--json", "--count", "20").splitlines()]
    assert len(fields) == 20 and fields == sorted(set(fields))


def test_watch_on_a_terminal_shows_a_graph_and_changes(world, tv):
    ours, theirs = pty.openpty()
    os.set_blocking(ours, False)
    watcher = subprocess.Popen(
        [CTL, "--user", "watch"], stdout=theirs, env={**world.env, "TERM": "xterm", "LC_ALL": "C.UTF-8"}
    )
    screen = bytearray()

    def shows(text):
        try:
            screen.extend(os.read(ours, 65536))
        except BlockingIOError:
            pass
        return text.encode() in screen

    try:
        wait_for(lambda: shows("\u2588"))
        tv.set("Picture.Hue", "d", 4)
        wait_for(lambda: shows("Picture.Hue \x1b[1m4.043"))
    finally:
        watcher.kill()
        watcher.wait()


def test_doctor(world, chip):
    adapters = world.adapters()
    world.configure(wired(chip, keys="bring_up = true;"))

    def problems():
        result = world.run(CTL, "--user", "doctor", "--json", "--config", world.config, env=adapters.env)
        found = {check["check"] for check in json.loads(result.stdout) if not check["ok"]}
        assert result.returncode == bool(found)
        return found

    assert problems() == {"module", "node", "service"}
    adapters.add(1, chips={0x2A: chip})
    adapters.ask("bind", 1, 0x2A, "video-driver")
    world.start()
    assert problems() == {"driver", "chip"}
    adapters.ask("unbind", 1, 0x2A)
    wait_for(lambda: not problems())
    world.config.write_text("devices = (,);")
    assert "configuration" in problems()
