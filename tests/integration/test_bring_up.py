"""From reset to a picture, and the warnings of a chip that shows none. Register values are from the datasheets."""
import json
import shutil

import pytest
from harness import SOURCE, STATE_VERSION, CallError, program, simulated, wait_for, wired

CTL = program("tools/procampctl")
BRING_UP = "bring_up = true;"
NTSC, PAL = 0x21F07C1F, 0x2A098ACB

NOT_SD = """:Progressive out:
56 00 1C ; all DACs
56 01 70 ; enhanced definition, not SD
56 30 1C ; 625 lines, progressive
56 31 01 ; data valid
End
"""

# 0x4080 is the register 0x80 on page 0x40.
ADV728X = {0x0F: 0x04, 0x80: 0x51, 0x81: 0x51, 0x82: 0x68, 0x04: 0x17, 0x03: 0x0C, 0x1D: 0x40, 0x0E: 0}
CVBS = {0x17: 0x41, 0x52: 0xCD, 0x53: 0x4E, 0x54: 0x80, 0x5F: 0xF0, 0x5A: 0xD0, 0x60: 0x10, 0x80B6: 0x9C, 0x80C0: 0}
DIFFERENTIAL = {**CVBS, 0x52: 0xC0, 0x5F: 0xA8, 0x5A: 0x90, 0x60: 0xB0, 0x80B6: 0x08, 0x80C0: 0xA0}


def subcarrier(word):
    return dict(zip(range(0x8C, 0x90), word.to_bytes(4, "little")), subcarrier=word)


ENCODER = {0x00: 0x10, 0x01: 0, 0x02: 0x20, 0x80: 0x10, 0x82: 0xCB, 0x87: 0, 0x88: 0, 0x8A: 0x08, **subcarrier(NTSC)}
PAL_ENCODER = {**ENCODER, 0x80: 0x11, 0x82: 0xC3, **subcarrier(PAL)}

# The chip, its address, its wiring, its settings, and the registers that they must give.
STARTS = [
    ("adv7393", 0x2A, {}, {}, ENCODER),
    (
        "adv7391",
        0x2A,
        {},
        {"output_standard": "pal", "output": "s-video", "hue": 4},
        {**PAL_ENCODER, 0x00: 0x0C, 0xA0: 0x97, 0x87: 0x04, 0x88: 0x04},
    ),
    (
        "adv7393",
        0x2A,
        {"pixels": "rgb16"},
        {"output": "rgb"},
        {**ENCODER, 0x00: 0x1C, 0x02: 0x10, 0x82: 0xC9, 0x87: 0x80, 0x88: 0x10, 0x8A: 0x0C},
    ),
    (
        "adv7392",
        0x6A,
        {"pixels": "ycbcr10", "sync": "pins", "square_pixels": True},
        {"output_standard": "pal"},
        {**PAL_ENCODER, 0x82: 0xD3, 0x88: 0x10, 0x8A: 0x0C, **subcarrier(0x26798C0C)},
    ),
    ("adv7343", 0x2A, {}, {}, {**ENCODER, 0x00: 0x80, 0x82: 0xC9}),
    ("adv7180", 0x20, {}, {}, {0x0F: 0x04, 0x04: 0xC5, 0xE6: 0x4F, 0x00: 0}),
    ("adv7180-40", 0x20, {}, {"input": "s-video-1-2", "input_standard": "pal"}, {0x0F: 0x04, 0x00: 0x86, 0x58: 0x04}),
    ("adv7182", 0x20, {}, {}, {**CVBS, 0x52: 0xCB, 0x0F: 0x04, 0x04: 0x07, 0x03: 0x0C, 0x1D: 0x40, 0x00: 0}),
    ("adv7282", 0x20, {}, {}, {**ADV728X, **CVBS, 0x00: 0, 0x02: 0x04}),
    (
        "adv7282",
        0x20,
        {},
        {"input": "differential-3-4", "input_standard": "secam", "adaptive_contrast": 1},
        {**ADV728X, **DIFFERENTIAL, 0x00: 0x11, 0x02: 0xE4, 0x4080: 0x80, 0x4083: 0x1F},
    ),
]
each_start = pytest.mark.parametrize("kind, address, wiring, settings, expected", STARTS)


def assignments(values):
    return " ".join(f"{key} = {json.dumps(value)};" for key, value in values.items())


def keys_for(wiring, settings):
    return f"{BRING_UP} {assignments(wiring)} defaults = {{ {assignments(settings)} }};"


def calc_lines(world, kind, wiring, settings):
    options = [f"--{key}={value}".replace("_", "-").removesuffix("=True") for key, value in wiring.items()]
    pairs = [f"{key}={value}" for key, value in settings.items()]
    return world.run(CTL, "calc", "--chip", kind, "--bring-up", "--i2cset", *options, *pairs, check=True).stdout


def registers(chip, wanted):
    return {register: chip[register] for register in wanted}


def assert_cleanly_holds(chip, expected):
    assert registers(chip, expected) == expected
    assert (chip["glitches"], chip["stray-writes"], chip["forbidden-codes"]) == (0, 0, 0)


def poke(chip, values):
    for register, value in values.items():
        chip[register] = value


def write_state(world, text):
    world.state.parent.mkdir()
    world.state.write_text(text)


@each_start
def test_a_chip_is_started_at_boot_and_after_a_power_cycle(world, kind, address, wiring, settings, expected):
    chip = world.chip(kind)
    world.start(simulated(chip, keys_for(wiring, settings)))
    tv = world.device("tv")
    assert_cleanly_holds(chip, expected)
    assert (tv["Device.Online"], tv["Device.Warnings"], chip["software-resets"]) == (True, [], 1)

    chip.power_cycle()
    wait_for(lambda: chip["software-resets"] == 2 and registers(chip, expected) == expected, "a second start")
    tv.await_value("Device.Warnings", [])


@each_start
def test_a_restart_leaves_the_picture_alone(world, kind, address, wiring, settings, expected):
    chip = world.chip(kind)
    world.start(simulated(chip, keys_for(wiring, settings)))
    chip.writes()
    world.restart()
    assert world.device("tv")["Device.Online"]
    # A decoder's sub-maps cannot be read without selecting them.
    assert [write for write in chip.writes().split() if not write.startswith("0e=")] == []
    assert_cleanly_holds(chip, expected)


@pytest.mark.parametrize("adapter", ["i2c", "smbus", "bytes"])
@pytest.mark.parametrize("kind, address, wiring, settings, expected", [STARTS[0], STARTS[1], STARTS[-1]])
def test_a_chip_is_started_through_an_adapter(world, adapter, kind, address, wiring, settings, expected):
    chip = world.chip(kind)
    world.adapters().add(1, adapter, chips={address: chip})
    world.start(wired(chip, "/dev/i2c-1", address, keys_for(wiring, settings)))
    assert_cleanly_holds(chip, expected)
    assert world.device("tv")["Device.Statistics"]["errors"] == 0
    assert world.run(CTL, "--user", "doctor").returncode == 0


@each_start
def test_calcs_lines_start_a_chip_with_the_real_i2c_tools(world, kind, address, wiring, settings, expected):
    chip, adapters = world.chip(kind), world.adapters()
    adapters.add(1, chips={address: chip})
    script = "PATH=$PATH:/usr/sbin\n" + calc_lines(world, kind, wiring, settings)
    result = world.run("sh", "-ec", script, env=adapters.env)
    assert (result.returncode, result.stderr, chip["software-resets"]) == (0, "", 1)
    assert_cleanly_holds(chip, expected)


@each_start
def test_calcs_lines_serve_as_an_init_script(world, kind, address, wiring, settings, expected):
    chip = world.chip(kind)
    (world.folder / "start.sh").write_text(calc_lines(world, kind, wiring, settings))
    world.start(simulated(chip, 'init_script = "start.sh";'))
    assert_cleanly_holds(chip, expected)
    assert (world.device("tv")["Device.Warnings"], chip["software-resets"]) == ([], 1)


def test_an_init_script_runs_after_the_bring_up(world, chip):
    (world.folder / "up.txt").write_text("54 8A 0C\n")
    world.start(simulated(chip, f'{BRING_UP} init_script = "up.txt";'))
    assert_cleanly_holds(chip, {**ENCODER, 0x8A: 0x0C})


@pytest.mark.parametrize(
    "kind, keys, cause",
    [
        *((kind, BRING_UP, "are not known. Give it an init_script") for kind in ("adv7320", "adv8005")),
        *((kind, BRING_UP, "MIPI transmitter") for kind in ("adv7280-m", "adv7281a-ma", "adv7282-m")),
        ("adv7391", BRING_UP + 'pixels = "ycbcr10";', "no pins for that pixel format. Its pixel formats are: ycbcr8"),
        ("adv7393", BRING_UP + 'pixels = "ycbcr16"; sync = "embedded";', "cannot have embedded sync"),
        ("adv7393", BRING_UP + 'pixels = "rgb24";', "none of ycbcr8, ycbcr10, ycbcr16 and rgb16"),
        ("adv7282", BRING_UP + 'sync = "pins";', "only for 8-bit pixels with embedded sync"),
        ("adv7393", 'pixels = "ycbcr10";', "no effect without bring_up = true"),
        ("adv7393", 'sync = "pins";', "no effect without bring_up = true"),
        ("adv7393", "square_pixels = true;", "no effect without bring_up = true"),
        ("adv7393", keys_for({"square_pixels": True}, {"output_standard": "pal-m"}), "none of ntsc, ntsc-j and pal"),
        ("adv7280", keys_for({}, {"input": "cvbs-5"}), "cvbs-4, s-video-1-2, s-video-3-4 and ypbpr-1-2-3"),
        ("adv7180", keys_for({}, {"input": "cvbs-1"}), "name the chip adv7180-32, -40, -48 or -64"),
    ],
)
def test_a_start_that_cannot_work_is_refused_with_its_cause(world, kind, keys, cause):
    world.configure(f'{{ name = "tv"; chip = "{kind}"; bus = "simulated"; {keys} }}')
    result = world.procampd("--check-config", "--config", world.config)
    assert result.returncode != 0 and cause in result.stderr and "procampd.conf:2" in result.stderr


@pytest.mark.parametrize(
    "kind, keys, member, missing, existing",
    [
        ("adv7343", "", "Encoder.Output", "rgb", "cvbs, s-video, cvbs+s-video and ypbpr"),
        ("adv7393", "square_pixels = true;", "Encoder.OutputStandard", "pal-m", "ntsc, ntsc-j and pal"),
        ("adv7393", "", "Encoder.Aspect", "custom", "off, 4:3 and 16:9"),
        ("adv7180-40", "", "Decoder.Input", "cvbs-4", "cvbs-1, cvbs-2, cvbs-3, s-video-1-2 and ypbpr-1-2-3"),
    ],
)
def test_a_missing_choice_is_refused_with_those_that_exist(world, kind, keys, member, missing, existing):
    chip = world.chip(kind)
    world.start(simulated(chip, BRING_UP + keys))
    chip.writes()
    (refusal,) = wait_for(world.device("tv").begin_set(member, missing, "s").copy)
    assert isinstance(refusal, CallError) and refusal.name.endswith("InvalidArgs")
    assert f"none of {existing}" in str(refusal)
    assert [write for write in chip.writes().split() if not write.startswith("0e=")] == []


def assert_warns(world, *parts):
    """Of one thing, on D-Bus and in both commands."""
    (warning,) = wait_for(lambda: world.device("tv")["Device.Warnings"], "a warning")
    assert all(part in warning for part in parts), warning
    assert world.run(CTL, "--user", "status").stdout.splitlines()[1] == f"  Warning: {warning}"
    assert json.loads(world.run(CTL, "--user", "--json", "status").stdout)[0]["warnings"] == [warning]
    doctor = world.run(CTL, "--user", "--json", "doctor")
    problems = [(check["device"], check["message"]) for check in json.loads(doctor.stdout) if not check["ok"]]
    assert (doctor.returncode, problems) == (1, [("tv", warning)])
    return warning


def assert_warning_goes(world):
    wait_for(lambda: world.device("tv").changes("Device.Warnings")[-1:] == [[]], "the signal")
    assert world.device("tv")["Device.Warnings"] == []
    assert "Warning" not in world.run(CTL, "--user", "status").stdout
    assert world.run(CTL, "--user", "doctor").returncode == 0


def test_an_encoder_at_its_reset_values_is_warned_of(world, tv, chip):
    warning = assert_warns(world, "still at its reset values", "bring_up = true")
    poke(chip, {0x00: 0x10, 0x82: 0xCB})
    assert_warning_goes(world)
    chip.power_cycle()
    wait_for(lambda: tv.changes("Device.Warnings")[-1] == [warning], "the signal")


def test_a_decoder_that_is_powered_down_is_warned_of_unless_it_was_told_to_sleep(world):
    chip = world.chip("adv7282")
    world.start(simulated(chip))
    tv = world.device("tv")
    assert "sleep" not in assert_warns(world, "outputs are off", "bring_up = true")
    poke(chip, {0x03: 0x0C, 0x1D: 0x40, 0x0F: 0x00})
    assert_warning_goes(world)
    chip[0x0F] = 0x20
    wait_for(lambda: tv.changes("Device.Warnings")[-1], "the signal")
    assert_warns(world, "powered down", "procampctl set sleep off")

    world.run(CTL, "--user", "set", "sleep", "off", check=True)
    assert chip[0x0F] == 0x04
    assert_warning_goes(world)
    tv.set("Decoder.Sleep", "b", True)
    assert (chip[0x0F], tv["Device.Warnings"]) == (0x24, [])


def test_an_encoder_in_ed_mode_is_not_sd(world, chip):
    (world.folder / "ed.txt").write_text(NOT_SD)
    world.start(simulated(chip, 'address = 0x2b; init_script = "ed.txt";'))
    tv = world.device("tv")
    assert (chip[0x01], chip[0x30], tv["Device.Standard"]) == (0x70, 0x1C, "not-sd")
    assert_warns(world, "ED or HD mode", "register 0x01")


def test_the_warning_of_ed_mode_follows_the_chip(world, tv, chip):
    poke(chip, {0x00: 0x10, 0x82: 0xCB})
    assert_warning_goes(world)
    chip[0x01] = 0x70
    warning = assert_warns(world, "ED or HD mode")
    assert (tv.changes("Device.Warnings")[-1], tv.changes("Device.Standard")[-1]) == ([warning], "not-sd")
    chip[0x01] = 0x00
    assert_warning_goes(world)
    assert tv["Device.Standard"] == "ntsc"


def test_interlaced_follows_the_input(world):
    chip = world.chip("adv7280")
    chip["input"] = 4
    world.start(simulated(chip, BRING_UP))
    tv = world.device("tv")
    tv.await_value("Decoder.Interlaced", True)
    assert json.loads(world.run(CTL, "--user", "--json", "status").stdout)[0]["interlaced"] is True
    chip["progressive-input"] = 1
    wait_for(lambda: tv.changes("Decoder.Interlaced")[-1:] == [False], "the signal")
    assert "locked, progressive" in world.run(CTL, "--user", "status").stdout
    assert tv.try_set("Decoder.Interlaced", "b", True).returncode != 0


@pytest.mark.parametrize(
    "kind, member, register, asleep, awake",
    [("adv7393", "Encoder.Sleep", 0x00, 0x11, 0x10), ("adv7282", "Decoder.Sleep", 0x0F, 0x24, 0x04)],
)
def test_sleep_is_not_saved(world, kind, member, register, asleep, awake):
    chip = world.chip(kind)
    world.start(simulated(chip, BRING_UP))
    tv = world.device("tv")
    tv.set(member, "b", True)
    tv.set("Picture.Hue", "d", 4)
    tv.call("Presets.Save", "s", "night")
    assert (chip[register], tv["Device.Warnings"]) == (asleep, [])
    world.stop()
    assert world.saved("hue") == 4 and "sleep" not in world.state.read_text()
    chip.power_cycle()
    world.start()
    assert (chip[register], tv[member]) == (awake, False)


@pytest.mark.parametrize(
    "kind, tuned, hue, neutral, of_preset",
    [
        ("adv7393", {0x0B: 0x20}, 0xA0, 0x80, 0x97),
        (
            "adv7280",
            {0x4D: 0xE3, 0x50: 0x40, 0xFB: 0x80, 0xE1: 0x90, 0xE2: 0x70, 0x4080: 0x80, 0x4083: 0x10},
            0x0B,
            0x00,
            0xFA,
        ),
    ],
)
def test_an_old_reset_and_an_old_preset_leave_new_controls_alone(world, kind, tuned, hue, neutral, of_preset):
    chip = world.chip(kind)
    poke(chip, tuned)
    write_state(
        world,
        f"""version = 1;
        devices = ( {{ name = "tv"; chip = "{kind}"; was_reset = true; settings = {{ }};
            presets = ( {{ name = "old"; values = {{ hue = 4.0; luma_scale = 1.0; }}; }} ); }} );""",
    )
    world.configure(simulated(chip))
    tv = world.device("tv")

    # Saving a preset rewrites the file and changes no setting.
    for version in (1, STATE_VERSION):
        assert f"version = {version};" in world.state.read_text()
        poke(chip, {hue: 0x11, 0x87: 0x04} if kind == "adv7393" else {hue: 0x11})
        world.start()
        assert (tv["Picture.Hue"], registers(chip, tuned)) == (0, tuned)
        assert chip[hue] == neutral
        tv.call("Presets.Save", "s", "new")
        world.stop()

    for _ in range(2):
        world.start()
        tv.call("Presets.Load", "su", "old", 0)
        assert (chip[hue], registers(chip, tuned)) == (of_preset, tuned)
        world.stop()


@pytest.mark.parametrize("before, after", [("adv7180", "adv7180-40"), ("adv7280", "adv7280a-m")])
def test_naming_a_chip_more_exactly_keeps_its_settings_and_presets(world, before, after):
    world.start(simulated(world.chip(before)))
    tv = world.device("tv")
    tv.set("Picture.LumaScale", "d", 0.5)
    tv.call("Presets.Save", "s", "dim")
    tv.set("Picture.LumaScale", "d", 1.5)
    tv.set("Decoder.CombFilter", "b", False)

    chip = world.chip(after)
    for _ in range(2):
        world.restart(simulated(chip))
        assert (tv["Device.Chip"], tv["Presets.Names"], chip[0x08], chip[0x38]) == (after, ["dim"], 0xC0, 0xA4)
        tv.call("Presets.Load", "su", "dim", 0)
        assert chip[0x08] == 0x40
        tv.set("Picture.LumaScale", "d", 1.5)
    world.stop()
    assert world.state.read_text().count("chip = ") == 1


@pytest.mark.parametrize("narrower, cause", [("adv7180-40", "cvbs-6, is not possible"), ("adv7180", "has none")])
def test_a_saved_input_that_the_renamed_part_lacks_is_kept_and_warned_of(world, narrower, cause):
    wide, narrow = world.chip("adv7180-64"), world.chip(narrower)
    world.start(simulated(wide))
    tv = world.device("tv")
    tv.set("Decoder.Input", "s", "cvbs-6")

    world.restart(simulated(narrow))
    assert_warns(world, "saved Input", cause)
    tv.set("Picture.Hue", "d", 4)
    assert narrow[0x00] == 0x00

    wide.power_cycle()
    world.restart(simulated(wide))
    assert (wide[0x00], tv["Device.Warnings"]) == (0x05, [])


def test_setting_another_input_ends_the_warning_of_a_saved_one(world):
    chip = world.chip("adv7180-40")
    write_state(
        world, 'version = 2; devices = ( { name = "tv"; chip = "adv7180-64"; settings = { input = "cvbs-6"; }; } );'
    )
    world.start(simulated(chip))
    assert_warns(world, "Set another")
    world.device("tv").set("Decoder.Input", "s", "cvbs-2")
    assert chip[0x00] == 0x03
    assert_warning_goes(world)


def test_settings_of_format_2_open_whole(world):
    tv, cam = world.chip(), world.chip("adv7280a-m", "cam")
    world.state.parent.mkdir()
    shutil.copyfile(SOURCE / "tests/baseline/state-2.cfg", world.state)
    world.configure(simulated(tv, BRING_UP), simulated(cam))
    encoder = {**subcarrier(PAL), 0x00: 0x0C, 0x80: 0x12, 0x82: 0xC3, 0x0B: 0xC0, 0x99: 0x80, 0x9B: 0x07, 0xA1: 0x0A}
    filters = {0x50: 0xFF, 0x4D: 0xE3, 0xFB: 0x00, 0x38: 0xA4, 0x39: 0xE4, 0x4080: 0x80, 0x4083: 0x1F}
    decoder = {**CVBS, **filters, 0x00: 0x07, 0x02: 0xE4, 0x14: 0x15, 0xE1: 0x00, 0xE2: 0xFF}

    # The second time round, from the file that this version has written.
    for _ in range(2):
        tv.power_cycle()
        cam.power_cycle()
        world.start()
        assert_cleanly_holds(tv, {**encoder, 0xA0: 0x80, 0x88: 0x06})
        assert_cleanly_holds(cam, decoder)
        assert world.device("tv")["Device.Standard"] == "pal-60"
        world.device("tv").call("Presets.Save", "s", "saved again")
        world.stop()

    world.start()
    world.device("tv").call("Presets.Load", "su", "Day", 0)
    assert (tv[0xA0], tv[0x0B]) == (0x97, 0x40)
