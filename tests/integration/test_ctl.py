"""procampctl against the real daemon."""
import json
import os
import pty
import subprocess
import sys

import pytest
from harness import SOURCE, program, simulated, wait_for, wired

CTL = program("tools/procampctl")
DUMP = (SOURCE / "tests/fuzz/seeds/typed/dump.txt").read_text()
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


@pytest.fixture
def ctl(world):
    def run(*words, status=0, **options):
        result = world.run(CTL, "--user", *words, **options)
        assert result.returncode == status and "\x1b" not in result.stdout, result.stderr
        return result.stdout if status == 0 else result.stderr

    return run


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
        ("calc --chip adv7184 --bring-up", 2, "cannot start an ADV7184: the writes that start it are not known."),
        ("calc --chip adv7280-m --bring-up", 2, "MIPI transmitter"),
        ("calc --chip adv7391 --bring-up --pixels ycbcr10", 2, "Its pixel formats are: ycbcr8."),
        ("calc --chip adv7393 --bring-up --pixels rgb16 --sync embedded", 2, "need the sync pins"),
        ("calc --chip adv7393 --bring-up --sync both", 2, "neither embedded nor pins."),
        ("calc --chip adv7393 --bring-up --square-pixels --standard pal-m", 2, "none of ntsc, ntsc-j and pal."),
        ("calc --chip adv7393 --bring-up --standard pal output-standard ntsc", 2, "contradicts"),
        ("calc --chip adv7393 --bring-up --standard secam", 2, "is none of"),
        ("calc --chip adv7393 brightness 20 output-standard pal", 2, "outside the range -7.5 to 15 (IRE)"),
        ("calc --chip adv7393 --bring-up --standard pal brightness 20", 2, "outside the range -7.5 to 15 (IRE)"),
        ("calc --chip adv7180 input cvbs-1", 2, "name the chip adv7180-32, -40, -48 or -64."),
        ("set hue 4 --bring-up", 2, "does not take --bring-up"),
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
    rows = [line.split() for line in ctl("status").split("\n\n")[1].splitlines()[1:]]
    assert [row[0] for row in rows] == list(tv["Device.Settings"])
    assert "ColorBars on off on, off".split() in rows and "AutoLevelTarget 100 100 0 to 255".split() in rows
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

    assert complete(world, f"--user set {name} d") == ["differential-1-2"]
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


def test_calc_needs_no_daemon(ctl):
    assert ctl("calc", "--chip", "adv7393", "--i2cset", "hue=4", "luma-scale=1.3", "saturation=1.3").splitlines() == [
        "i2cset -y -m 0x3f 1 0x2a 0x9c 0x2a",
        "i2cset -y 1 0x2a 0x9d 0xa6",
        "i2cset -y 1 0x2a 0x9e 0xa6",
        "i2cset -y 1 0x2a 0x9f 0xa6",
        "i2cset -y 1 0x2a 0xa0 0x97",
        "sleep 0.021",
        "i2cset -y -m 0x07 1 0x2a 0x87 0x07",
        "i2cset -y -m 0x04 1 0x2a 0x88 0x04",
    ]
    first = json.loads(ctl("calc", "--chip", "adv7320", "--json", "--standard", "pal", "hue", "-22.5"))["writes"][0]
    assert (first["register"], first["value"]) == (0x60, 0x01)
    assert "8-bit address" in ctl("calc", "--chip", "adv7393", "--address", "0x54", "hue=4", status=2)


@pytest.mark.parametrize("kind, address, base", [("adv7393", 0x2A, 0), ("adv8005", 0x0C, 0xE400)])
def test_calcs_lines_run_with_the_real_i2c_tools(world, ctl, kind, address, base):
    chip, adapters = world.chip(kind), world.adapters()
    adapters.add(1, chips={address: chip})
    chip[base + 0xA1] = chip[base + 0x87] = 0x80
    lines = ctl("calc", "--chip", kind, "--i2cset", "hue=4", "brightness=-7")
    result = world.run("sh", "-ec", lines, env={**adapters.env, "PATH": f"{os.environ['PATH']}:/usr/sbin"})
    assert [chip[base + reg] for reg in (0xA0, 0xA1, 0x87)] == [0x97, 0xF2, 0x8C], result.stderr


@pytest.mark.parametrize(
    "change",
    [
        str,
        str.upper,
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace(" ", "\u00a0"),
        lambda text: "\ufeff" + text.strip(),
        lambda text: text.replace("\n", "\n> "),
    ],
)
def test_decode(ctl, change):
    decoded = json.loads(ctl("decode", "--chip", "adv7393", "--json", input=change(DUMP)))
    assert decoded["standard"] == "unknown" and decoded["settings"]["ColorBars"] is False
    assert decoded["values"].pop("OutputGain") is None
    assert decoded["values"] == pytest.approx(
        {
            "Hue": 4.04296875,
            "Brightness": -14 / 2.015631,
            "Sharpness": 0,
            "Gamma": 1,
            "NoiseReduction": 0,
            **dict.fromkeys(["LumaScale", "Saturation", "CbScale", "CrScale"], 666 / 512),
        }
    )


def test_calc_and_decode_reach_every_type_of_setting(ctl):
    bars = json.loads(ctl("calc", "--chip", "adv7393", "--json", "color-bars", "on"))
    assert (bars["values"], bars["settings"]) == ({}, {"ColorBars": True})
    assert [(write["register"], write["mask"], write["value"]) for write in bars["writes"]] == [(0x84, 0x40, 0x40)]

    settings = {"FreeRunMode": "force", "FreeRunColor": [16, 128, 64]}
    plan = json.loads(ctl("calc", "--chip", "adv7184", "--json", "free-run-mode=force", "free-run-color=17,129,65"))
    written = {write["register"]: write["value"] for write in plan["writes"]}
    assert plan["settings"] == settings and (written[0x0C] & 0xFD, written[0x0D]) == (0x11, 0x48)

    dump = "00:" + " XX" * 12 + " 11 48 00 00"
    decoded = json.loads(ctl("decode", "--chip", "adv7184", "--json", input=dump))
    assert settings.items() <= decoded["settings"].items() and set(decoded["values"].values()) == {None}
    assert ["FreeRunColor", "16,128,64"] in map(str.split, ctl("decode", "--chip", "adv7184", input=dump).splitlines())
    unread = json.loads(ctl("decode", "--chip", "adv7393", "--json", input=DUMP.replace("04 00 XX", "04 XX XX")))
    assert unread["settings"]["ColorBars"] is None and "AutoLevel" not in unread["settings"]


@pytest.mark.parametrize(
    "words, standard",
    [
        ("adv7393 --standard pal brightness 20 output-standard ntsc", "ntsc"),
        ("adv7393 output-standard pal-60", "pal-60"),
        ("adv7393 --standard pal output-standard auto", "pal"),
        ("adv7393 --bring-up brightness 20", "ntsc"),
        ("adv7393 --bring-up output-standard ntsc-4.43", "ntsc-4.43"),
        ("adv7393 --bring-up --standard pal output-standard auto", "pal"),
        ("adv7282 input-standard secam", "secam"),
    ],
)
def test_calc_works_in_the_standard_that_it_sets(ctl, words, standard):
    assert ctl("calc", "--chip", *words.split()).splitlines()[0].endswith(f", standard {standard}")


@pytest.mark.parametrize(
    "kind, settings, reset",
    [
        ("adv7393", {"OutputStandard": "pal", "Output": "cvbs"}, (0x17, 0x02)),
        ("adv7282", {"Input": "cvbs-1", "InputStandard": "pal"}, (0x0F, 0x80)),
    ],
)
def test_calc_prints_a_bring_up_in_each_form(ctl, kind, settings, reset):
    words = ("calc", "--chip", kind, "--bring-up", "--standard", "pal")
    plan, lines = json.loads(ctl(*words, "--json")), ctl(*words, "--i2cset").splitlines()
    assert (plan["standard"], plan["settings"]) == ("pal", settings)
    at = [(write["register"], write["value"]) for write in plan["writes"]].index(reset)
    assert plan["writes"][at + 1]["wait_us"] == 10000 and lines[at + 1] == "sleep 0.01"
    assert [line for line in lines if "||" in line] == [lines[at]]
    assert [write["command"] for write in plan["writes"]] == [line for line in lines if line != "sleep 0.01"]
    assert "wait 10 ms, for the reset" in ctl(*words) and ctl(*words).splitlines()[-len(lines):] == lines


def decode_registers(ctl, kind, registers):
    cells = [f"{registers.get(register, 0):02x}" for register in range(256)]
    dump = "".join(f"{first:02x}: {' '.join(cells[first:first + 16])}\n" for first in range(0, 256, 16))
    decoded = json.loads(ctl("decode", "--chip", kind, "--json", input=dump))
    return {"Standard": decoded["standard"], **decoded["values"], **decoded["settings"]}


def test_decode_reads_an_encoders_signal(ctl):
    registers = {0x00: 0x0D, 0x02: 0x20, 0x0B: 0xC0, 0x80: 0x12, 0x82: 0xC3, 0x88: 0x02, 0x99: 0x80, 0x9B: 0x07}
    registers.update({0x8C: 0xCB, 0x8D: 0x8A, 0x8E: 0x09, 0x8F: 0x2A})
    expected = {"Standard": "pal-60", "OutputStandard": "pal-60", "Output": "s-video", "OutputGain": -7.5}
    expected.update(Progressive=True, Aspect="16:9", Sleep=True)
    assert expected.items() <= decode_registers(ctl, "adv7393", registers).items()
    odd = decode_registers(ctl, "adv7393", {**registers, 0x00: 0x04, 0x01: 0x70, 0x8E: 0x55})
    assert (odd["Standard"], odd["OutputStandard"], odd["Output"]) == ("not-sd", "custom", "custom")


def test_decode_reads_a_decoders_input_and_filters(ctl):
    registers = {0x00: 0x06, 0x02: 0x84, 0x0F: 0x20, 0x14: 0x15, 0x38: 0xA4, 0x39: 0xE4, 0x4D: 0xE3, 0x50: 0xFF}
    expected = {"Input": "cvbs-3", "InputStandard": "pal", "Sleep": True, "FreeRunPattern": "box", "CombFilter": False}
    expected.update(ChromaSharpening=1, NoiseReduction=1, Peaking=-1, CbOffset=-312, AdaptiveContrast=None)
    assert expected.items() <= decode_registers(ctl, "adv7282", registers).items()
    assert decode_registers(ctl, "adv7280", registers)["Input"] == "custom"


def test_decode_never_guesses(ctl):
    assert (
        json.loads(ctl("decode", "--chip", "adv7393", "--json", input=DUMP.replace("97", "XX")))["values"]["Hue"]
        is None
    )
    squeezed = "\n".join(" ".join(line.split()) for line in DUMP.splitlines())
    assert ":3: cannot tell which column" in ctl("decode", "--chip", "adv7393", input=squeezed, status=2)
    assert "one dump at a time" in ctl("decode", "--chip", "adv7393", input=DUMP + DUMP.replace("97", "69"), status=2)
    assert "no chip answered" in ctl("decode", "--chip", "adv7393", input="a0:" + " ff" * 16, status=2)
    assert "no rows" in ctl("decode", "--chip", "adv7393", input="hello\n", status=2)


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


@pytest.mark.parametrize(
    "line, offered",
    [
        ("pre", ["preset"]),
        ("--user set lu", ["luma-scale"]),
        ("--user -d t", ["tv"]),
        ("bars o", ["on", "off"]),
        ("--user set hue -4 Br", ["brightness"]),
        ("--user set hue = 4 con", ["contrast"]),
        ("--user set hue s", [""]),
        ("calc --chip adv7184 cb-o", ["cb-offset"]),
        ("--user --device = t", ["tv"]),
        ("calc --chip adv800", ["adv8005"]),
        ("calc --chip adv7282a", ["adv7282a", "adv7282a-m"]),
        ("calc --chip adv7393 --bri", ["--bring-up"]),
        ("calc --chip adv7393 --bring-up --pixels r", ["rgb16"]),
        ("calc --chip adv7393 --bring-up --sync pins output y", ["ypbpr"]),
        ("--user set hue 4 --fa", ["--fade"]),
        ("--user set auto-level-", ["auto-level-target", "auto-level-strength"]),
        ("--user set hue 4 color-bars o", ["on", "off"]),
        ("--user set color-bars =", ["on", "off"]),
        ("--user get stan", ["standard"]),
        ("--user set stan", [""]),
        ("--user reset color-", ["color-bars"]),
        ("--user adjust auto", [""]),
        ("calc --chip adv7393 auto", [""]),
        ("calc --chip adv7184 free-run-mode f", ["force"]),
        ("--user preset load a", ["a\\ \\$\\(b\\)"]),
    ],
)
def test_completion(world, tv, line, offered):
    tv.call("Presets.Save", "s", "a $(b)")
    assert complete(world, line) == offered
