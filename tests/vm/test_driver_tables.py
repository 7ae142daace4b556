"""
Linux's drivers as an outside judge of our tables. From the state after a probe, the driver makes a change, and
`procampctl calc` says how we would make it. docs/chips.md explains each difference that is listed here.
"""
import base64
import gzip
import json
import os
import subprocess
from functools import partial
from pathlib import Path

import board
import pytest
from board import PAGE_REGISTER, STANDARDS, bridge, dump, parse_dump

ADDRESSES = {"adv7393": 0x2A, "adv7343": 0x2B, "adv7180": 0x20}
ADV728X_ADDRESS, VPP_ADDRESS, CSI_ADDRESS = 0x21, 0x42, 0x44
READS_AS_STATUS = 0x13


def load_board(vm):
    # udev would spend most of the time on the many probes.
    vm(board.LOAD + "udevadm control --stop-exec-queue")


@pytest.fixture
def vm(machine):
    machine.start_from(load_board)
    return machine


@pytest.fixture(scope="session")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("packages")
    for pattern in ("procamp_*.deb", "libprocamp1_*.deb"):
        subprocess.run(["dpkg", "-x", *Path(os.environ["PROCAMP_PACKAGES"]).glob(pattern), root], check=True)
    return root


@pytest.fixture
def differences(vm, root):
    return partial(compare, vm, root)


def address_of(driver):
    return ADDRESSES.get(driver, ADV728X_ADDRESS)


def with_writes(registers, writes, is_paged):
    registers, page = dict(registers), 0
    for write in writes:
        register = page << 8 | write["register"]
        if is_paged and write["register"] == PAGE_REGISTER:
            page = write["value"]
        else:
            registers[register] = registers[register] & ~write["mask"] | write["value"]
    return registers


def our_writes(root, chip, settings):
    command = [root / "usr/bin/procampctl", "calc", "--json", "--chip", chip, *settings.split()]
    libraries = {"LD_LIBRARY_PATH": root / "usr/lib/x86_64-linux-gnu"}
    return json.loads(subprocess.check_output(command, env=libraries))["writes"]


def before_and_after(vm, driver, commands):
    address, script = address_of(driver), ""
    for command in commands:
        script += bridge(address, f"probe {driver}") + dump(address) + bridge(address, command) + dump(address)
        script += bridge(address, "remove")
    # Packed, because the serial line is slow.
    packed = vm(f"{{ {script} }} >/tmp/dumps; gzip </tmp/dumps | base64")
    dumps = list(map(parse_dump, gzip.decompress(base64.b64decode(packed)).decode().split()))
    assert len(dumps) == 2 * len(commands)
    return zip(dumps[::2], dumps[1::2])


def compare(vm, root, driver, cases, chip=None):
    """Takes {our settings: the bridge's command}. Gives {our settings: {register: (the driver's, ours)}}."""
    found = {}
    for settings, (before, theirs) in zip(cases, before_and_after(vm, driver, cases.values())):
        writes = our_writes(root, chip or driver, settings)
        assert writes
        ours = with_writes(before, writes, is_paged=not driver.startswith("adv73"))
        different = {key: (theirs[key], ours[key]) for key in ours if theirs[key] != ours[key] and key != PAGE_REGISTER}
        if different:
            found[settings] = different
    return found


def named(setting, known):
    return {f"{setting}={name}": known[name] for name in known}


NTSC_WORD, PAL_M_WORD, PAL_N_WORD = {0x8C: (0x1E, 0x1F)}, {0x8C: (0x56, 0xE3)}, {0x8C: (0x1F, 0x46)}
PEDESTAL = {0x82: (0xC9, 0xC1)}
OUTPUT_STANDARDS = {
    "adv7393": {
        "ntsc": NTSC_WORD,
        "ntsc-j": {**NTSC_WORD, 0x82: (0xCB, 0xC3)},
        "pal-m": PAL_M_WORD,
        "pal-n": PAL_N_WORD,
    },
    "adv7343": {
        "ntsc": NTSC_WORD,
        "ntsc-j": {**NTSC_WORD, **PEDESTAL},
        "pal": {0x80: (0x05, 0x01), **PEDESTAL},
        "pal-60": {0x80: (0x06, 0x02), **PEDESTAL},
        "pal-m": {0x80: (0x06, 0x02), **PEDESTAL, **PAL_M_WORD},
        "pal-n": {0x80: (0x07, 0x03), **PEDESTAL, **PAL_N_WORD},
    },
}


@pytest.mark.parametrize("driver", OUTPUT_STANDARDS)
def test_output_standards(differences, driver):
    cases = {name: f"output-standard {STANDARDS[name]}" for name in STANDARDS if name != "secam"}
    found = differences(driver, named("output-standard", cases))
    assert found == named("output-standard", OUTPUT_STANDARDS[driver])


@pytest.mark.parametrize("driver", ["adv7393", "adv7343"])
def test_outputs(differences, driver):
    cases = {"cvbs": "output 0", "ypbpr": "output 1", "s-video": "output 2"}
    assert differences(driver, named("output", cases)) == {}


def controls(name, control, values, to_ours):
    return {f"{name}={to_ours(value):.6f}": f"control {control} {value}" for value in values}


@pytest.mark.parametrize("driver, hue_zero, darker", [("adv7393", 0, -14), ("adv7343", 128, 114)])
def test_encoder_controls(differences, driver, hue_zero, darker):
    hues = controls("hue", board.HUE, [hue_zero + n for n in (-127, -23, 127)], lambda v: (v - hue_zero) * 22.5 / 128)
    levels = controls("brightness", board.BRIGHTNESS, [darker, 1, 30], lambda v: ((v + 64) % 128 - 64) / 2.015631)
    gains = controls("output-gain", board.GAIN, [-64, -1, 20, 64], lambda v: v * 7.5 / 64)
    second_gain = {name: {0x0A: (0, int(gains[name].split()[-1]) % 256)} for name in gains if driver == "adv7343"}
    assert differences(driver, hues | levels | gains) == second_gain


@pytest.mark.parametrize("driver, register, rest", [("adv7180", 0x00, 0), ("adv7182", 0x02, 4), ("adv7280", 0x02, 4)])
def test_input_standards(differences, driver, register, rest):
    cases = {name: f"standard {STANDARDS[name]}" for name in STANDARDS}
    found = differences(driver, named("input-standard", cases))
    assert found == {"input-standard=ntsc-j": {register: (0x50 | rest, 0x40 | rest)}}


@pytest.mark.parametrize("driver", ["adv7180", "adv7182", "adv7280"])
def test_decoder_controls(differences, driver):
    cases = controls("hue", board.HUE, [-127, -1, 64, 128], lambda v: v * 90 / 128)
    cases |= controls("brightness", board.BRIGHTNESS, [-128, 1, 127], lambda v: v * 30 / 128)
    cases |= controls("contrast", board.CONTRAST, [0, 166, 255], lambda v: v / 128)
    cases |= controls("saturation", board.SATURATION, [0, 166, 255], lambda v: v / 128)
    assert differences(driver, cases) == {}


def test_test_patterns(differences):
    patterns = ["color", "bars", "ramp", "box"]
    cases = {name: f"control {board.TEST_PATTERN} {patterns.index(name)}" for name in patterns}
    known = {
        "color": {0x14: (0x00, 0x10)},
        "bars": {0x14: (0x01, 0x11)},
        "ramp": {0x14: (0x02, 0x12), 0x0D: (0x7C, 0x88)},
        "box": {0x14: (0x05, 0x15)},
    }
    setting = "free-run-mode=force free-run-pattern"
    assert differences("adv7280", named(setting, cases)) == named(setting, known)


def inputs(cvbs, s_video, ypbpr, differential=None):
    """The manuals' INSEL codes: a list of them for CVBS from AIN1 on, and {pins: code} for the other kinds."""
    kinds = {"cvbs": dict(enumerate(cvbs, 1)), "s-video": s_video, "ypbpr": ypbpr, "differential": differential or {}}
    return {f"{kind}-{pins}": code for kind in kinds for pins, code in kinds[kind].items()}


TWO_PAIRS, FOUR_PAIRS = {"1-2": 8, "3-4": 9}, {"1-2": 8, "3-4": 9, "5-6": 10, "7-8": 11}
ONE_TRIPLE, TWO_TRIPLES = {"1-2-3": 12}, {"1-2-3": 12, "4-5-6": 13}
FOUR_PINS = inputs([0, 1, 6, 7], {"1-2": 8, "3-4": 11}, {"3-4-2": 12}, {"1-2": 14, "3-4": 17})
SIX_PINS = inputs([0, 1, 2, 3, 6, 7], {**TWO_PAIRS, "5-6": 11}, ONE_TRIPLE, {"1-2": 14, "3-4": 15, "5-6": 17})
INPUTS = {
    "adv7182": inputs(range(4), TWO_PAIRS, ONE_TRIPLE, {"1-2": 14, "3-4": 15}),
    "adv7280": inputs(range(4), TWO_PAIRS, ONE_TRIPLE),
    "adv7280-m": inputs(range(8), FOUR_PAIRS, TWO_TRIPLES),
    "adv7281": FOUR_PINS,
    "adv7282": FOUR_PINS,
    "adv7281-m": SIX_PINS,
    "adv7282-m": SIX_PINS,
    "adv7281-ma": inputs(range(8), FOUR_PAIRS, TWO_TRIPLES, {"1-2": 14, "3-4": 15, "5-6": 16, "7-8": 17}),
}
REFUSED_INPUTS = {"adv7281": "ypbpr-3-4-2", "adv7282": "ypbpr-3-4-2", "adv7282-m": "ypbpr-1-2-3"}
ADV7180_INPUTS = {
    "adv7180-40": inputs([0, 3, 4], {"1-2": 6}, {"1-2-3": 9}),
    "adv7180-64": inputs(range(6), {"1-4": 6, "2-5": 7, "3-6": 8}, {"1-4-5": 9, "2-3-6": 10}),
}


def input_cases(codes):
    return {f"input={name}": f"input {codes[name]}" for name in codes}


@pytest.mark.parametrize("driver", INPUTS)
def test_inputs(vm, differences, driver):
    codes = {name: code for name, code in INPUTS[driver].items() if name != REFUSED_INPUTS.get(driver)}
    assert differences(driver, input_cases(codes)) == {}

    address = address_of(driver)
    attempt = f"if {bridge(address, 'input $code').strip()}; then echo $code; fi 2>/dev/null"
    taken = vm(bridge(address, f"probe {driver}") + f"for code in {{0..31}}; do {attempt}; done")
    vm(bridge(address, "remove"))
    assert list(map(int, taken.split())) == sorted(codes.values())


@pytest.mark.parametrize("chip", ADV7180_INPUTS)
def test_adv7180_inputs(differences, chip):
    codes = ADV7180_INPUTS[chip]
    known = {name: {0x52: (0x0B, 0x0D)} for name in codes if name.startswith("cvbs")}
    known |= {name: {0x58: (0x00, 0x04)} for name in codes if name.startswith("s-video")}
    assert differences("adv7180", input_cases(codes), chip) == named("input", known)


def compare_from_reset(vm, root, driver, commands, settings, further_maps=()):
    """Gives {(address, register): (the driver's, ours)}, for a probe and `commands` against `settings`."""
    main = address_of(driver)
    addresses = [main, *further_maps]
    dumps = "".join(map(dump, addresses))
    maps = list(map(parse_dump, vm(dumps + bridge(main, f"probe {driver}", *commands) + dumps).split()))
    writes, found = our_writes(root, driver, f"--address {main} {settings}"), {}
    for address, before, theirs in zip(addresses, maps, maps[len(addresses):]):
        assert theirs != before
        ours = with_writes(before, [write for write in writes if write["address"] == address], address == main)
        found |= {(address, key): (theirs[key], ours[key]) for key in ours if theirs[key] != ours[key]}
    return {key: found[key] for key in found if key not in ((main, PAGE_REGISTER), (main, READS_AS_STATUS))}


@pytest.mark.parametrize(
    "timing, known", [("bt656-4-linux", {}), ("bt656-4", {(0x20, 0x31): (0x12, 0x02), (0x20, 0xE6): (0x4F, 0x04)})]
)
def test_adv7180_timing(vm, root, timing, known):
    assert compare_from_reset(vm, root, "adv7180", [], f"input-standard=ntsc timing={timing}") == known


@pytest.mark.parametrize(
    "driver, deinterlace",
    [("adv7280", 0), ("adv7280", 1), ("adv7280-m", 0), ("adv7280-m", 1), ("adv7282-m", 1), ("adv7281-m", None)],
)
def test_mipi_and_deinterlacing(vm, root, driver, deinterlace):
    commands, settings, further_maps = ["input 0", "power 1"], "--bring-up input-standard=ntsc", []
    if driver.endswith("-m"):
        settings += f" --csi-address {CSI_ADDRESS}"
        further_maps.append(CSI_ADDRESS)
    if deinterlace is not None:
        # Linux 6.12 only notes the format, and writes it when it next sets the chip up.
        commands[:0] = [f"progressive {deinterlace}", "resume"]
        settings += f" --vpp-address {VPP_ADDRESS} deinterlace={['off', 'on'][deinterlace]}"
        further_maps.append(VPP_ADDRESS)
    found = compare_from_reset(vm, root, driver, commands, settings, further_maps)
    assert found == ({(ADV728X_ADDRESS, 0x0F): (0x04, 0x00)} if driver.endswith("-m") else {})
