"""The service beside Linux's own drivers and the real v4l2-ctl."""
import re

import board
import pytest
from board import BOARD, PAGE_REGISTER, STANDARDS, assert_codes, await_codes, bridge, chip_file, controls, count
from board import dump, node, parse_dump, poke, standard, v4l2
from service import BIG, CAM, CONFIG, DECK, NAMES, QUIET, SIX, SYNC, TV, await_value, ctl, reconfigure, values

DRIVERS = {CAM: "adv7180", DECK: "adv7180", TV: "adv7393", SIX: "adv7343"}
START = {
    CAM: bridge(CAM, "probe adv7180", "attach writable"),
    DECK: bridge(DECK, "probe adv7280", "attach writable", "power 1"),
    TV: bridge(TV, "probe adv7393", "attach writable"),
    SIX: bridge(SIX, "probe adv7343", "attach writable"),
}

# Settings that go through V4L2 and settings that it lacks, with the manuals' codes for them.
SETTINGS = {
    CAM: "hue 45 brightness 15 contrast 1.25 saturation 0.5 peaking 1 input s-video-1-2 input-standard pal",
    DECK: "hue 45 saturation 0.5 peaking 1 adaptive-contrast 1 input cvbs-3 input-standard pal",
    TV: "hue -4 luma-scale 1.3 output s-video output-standard pal",
    SIX: "hue -4 sharpness 4 output ypbpr output-standard pal",
}
CODES = {
    CAM: {0x0B: 0xC0, 0x0A: 0x40, 0x08: 0xA0, 0xE3: 0x40, 0xE4: 0x40, 0xFB: 0xFF, 0x00: 0x86, 0x58: 0x04},
    DECK: {0x0B: 0xC0, 0xE3: 0x40, 0xE4: 0x40, 0xFB: 0xFF, 0x4083: 0x1F, 0x00: 0x02, 0x52: 0xCD, 0x02: 0x84},
    TV: {0xA0: 0x69, 0x9D: 0xA6, 0x00: 0x0C, 0x8C: 0xCB, 0x8F: 0x2A},
    SIX: {0xA0: 0x69, 0xA2: 0x0C, 0x00: 0x1C, 0x80: 0x11, 0x8F: 0x2A},
}


def assert_restored(vm, address, trouble, codes=None):
    await_codes(vm, address, codes or CODES[address], trouble)


def log_after(vm, script):
    """What the service logs while the script runs."""
    cursor = vm("journalctl -n 0 --show-cursor -q").split()[-1]
    vm(script)
    return vm(f"journalctl --sync; journalctl -q -u procampd --after-cursor '{cursor}' -o cat")


def install_beside_drivers(vm):
    """The nodes are there first, so the package must give them their permissions."""
    vm(board.LOAD + "".join(START.values()) + "udevadm settle; dpkg -i /mnt/*.deb\n" + reconfigure(CONFIG))
    vm("".join(ctl(address, f"set {SETTINGS[address]}") for address in SETTINGS))


@pytest.fixture
def vm(machine):
    machine.start_from(install_beside_drivers)
    return machine


@pytest.fixture(params=["N", "Y"], ids=["plain", "raspberry-pi"])
def either_adapter(vm, request):
    vm(f"echo {request.param} >{BOARD}/one_read")


def test_bound_chips_are_shared_with_nothing_to_configure(vm):
    assert "cam: bring_up is skipped" in vm("procampctl doctor; journalctl --sync; journalctl -u procampd")
    for address, driver in DRIVERS.items():
        assert vm(ctl(address, "get kernel-driver")) == driver
        assert count(vm, address, "resets") == 1, "only the driver's own"
    assert vm(ctl(BIG, "get kernel-driver")) == ""


def test_the_service_can_open_these_nodes_and_no_camera(vm):
    ours = sorted(vm(f"echo {node(CAM)} {node(DECK)}").split())
    cameras = vm(f"echo {node(0x10)} /dev/video9").split()
    status = vm("cat /proc/$(systemctl show -P MainPID procampd)/status")
    groups = ",".join(re.search(r"Groups:(.*)", status)[1].split())
    attempt = "bash -c 'for node in /dev/v4l-subdev* /dev/video*; do if : <>$node; then echo $node; fi; done' 2>&-"

    assert vm(f"setpriv --reuid procamp --regid procamp --groups {groups} {attempt}").split() == ours
    assert vm(f"setpriv --reuid nobody --regid video --clear-groups {attempt}").split() == sorted(ours + cameras)
    assert vm(f"setpriv --reuid nobody --regid procamp --clear-groups {attempt}") == ""


def test_the_node_is_ours_even_if_udev_saw_the_rule_before_the_user_was_made(machine):
    """udev reads new rules at any event, such as one that comes while apt unpacks other packages."""
    machine.start_from()
    machine(board.LOAD + "dpkg --unpack /mnt/*.deb; udevadm control --reload; dpkg --configure --pending")
    assert machine(START[DECK] + f"udevadm settle; stat -c %U {node(DECK)}") == "procamp"


def test_our_sets_show_in_v4l2(vm):
    for address in SETTINGS:
        assert_codes(vm, address, CODES[address])
    assert controls(vm, CAM) == {"hue": 64, "brightness": 64, "contrast": 160, "saturation": 64, "fast_switching": 0}
    assert standard(vm, CAM) == standard(vm, DECK) == STANDARDS["pal"]


def test_a_change_by_v4l2_ctl_is_signalled(vm):
    vm("dbus-monitor --system path=/io/procamp1/devices/cam,member=PropertiesChanged >/tmp/seen & echo $! >/tmp/pid")
    vm.until("grep -q NameLost /tmp/seen")
    delays = []
    for code in (16, 32, 48, 80, 96):
        done = float(vm(v4l2(CAM, f"-c hue={code}") + "echo $EPOCHREALTIME; sleep 0.2"))
        degrees = f"{code * 90 / 128:g}"
        vm.until(f"grep -q 'double {degrees}$' /tmp/seen")
        signal = next(text for text in vm("cat /tmp/seen").split("signal ") if f"double {degrees}\n" in text)
        delays.append(float(re.match(r"time=([\d.]+)", signal)[1]) - done)
    vm("kill $(cat /tmp/pid)")
    print("delays:", " ".join(f"{delay:.3f}" for delay in delays))
    assert values(vm, CAM)["Hue"] == 67.5


def test_changes_by_v4l2_ctl_stay(vm):
    vm(v4l2(CAM, "-c hue=-32,brightness=-64,contrast=64,saturation=192 --set-standard secam") + QUIET)
    expected = {"Hue": -22.5, "Brightness": -15, "LumaScale": 0.5, "Saturation": 1.5, "InputStandard": "secam"}
    assert expected.items() <= values(vm, CAM).items()
    assert_codes(vm, CAM, {0x0B: 0x20, 0x0A: 0xC0, 0x08: 0x40, 0xE3: 0xC0, 0xE4: 0xC0, 0x00: 0xE6})


def test_the_test_pattern_is_a_forced_free_run_pattern(vm):
    vm(ctl(DECK, "set free-run-mode force free-run-pattern bars"))
    assert controls(vm, DECK)["test_pattern"] == 1
    assert_codes(vm, DECK, {0x14: 0x11, 0x0C: 0x37})
    vm(v4l2(DECK, "-c test_pattern=3"))
    await_value(vm, DECK, "free-run-pattern", "box")
    vm(v4l2(DECK, "-c test_pattern=4"))
    await_value(vm, DECK, "free-run-mode", "auto")
    assert_codes(vm, DECK, {0x0C: 0x36})


def test_any_standard_that_an_application_sets_ends_autodetection(vm):
    for name, group, code in [("pal", 0xFF06FF, 0x84), ("ntsc", 0xF900, 0x54)]:
        vm(ctl(DECK, f"set input-standard {name}") + ctl(DECK, "set input-standard auto"))
        assert standard(vm, DECK) == group
        assert_codes(vm, DECK, {0x02: 0x04})
        vm(v4l2(DECK, f"--set-standard {name}"))
        await_value(vm, DECK, "input-standard", name)
        assert_codes(vm, DECK, {0x02: code})


def test_a_standard_for_which_we_have_no_name_is_left_alone(vm):
    vm(v4l2(DECK, "--set-standard pal-N") + QUIET)
    assert values(vm, DECK)["InputStandard"] == "custom" and standard(vm, DECK) == board.PAL_N_AT_4_43
    assert_codes(vm, DECK, {0x02: 0x94})
    vm(ctl(DECK, "set input-standard pal"))
    assert standard(vm, DECK) == STANDARDS["pal"]


def test_sleep_is_the_drivers_business(vm):
    status, message = vm.attempt(ctl(CAM, "set sleep on"))
    assert status == 2 and "adv7180" in message


def test_a_chip_that_the_driver_powered_down_stays_down(vm):
    assert log_after(vm, bridge(CAM, "power 0") + bridge(DECK, "suspend") + QUIET) == ""
    vm(ctl(CAM, "set peaking 0") + ctl(CAM, "set peaking 1") + "procampctl doctor")
    for address in (CAM, DECK):
        assert_codes(vm, address, {0x0F: 0x24})
        assert values(vm, address)["Warnings"] == []


def test_the_page_stays_where_the_driver_left_it(vm, either_adapter):
    for address in (CAM, DECK):
        vm(v4l2(address, "-c fast_switching=1") + ctl(address, "set cb-offset 156 cr-offset -156"))
        assert_codes(vm, address, {PAGE_REGISTER: 0x40, 0xE1: 0xC0, 0xE2: 0x40, 0x40E0: 0x01})
    vm(ctl(DECK, "set input s-video-3-4 adaptive-contrast 0.5"))
    assert_codes(vm, DECK, {PAGE_REGISTER: 0x40, 0x00: 0x09, 0x53: 0xCE, 0x4083: 0x10, 0x40E1: 0x11, 0x40E2: 0x88})
    await_value(vm, DECK, "locked", "false")

    # The driver's next accesses arrive where it means them to.
    for address in (CAM, DECK):
        vm(v4l2(address, "-c fast_switching=0") + ctl(address, f"set {SETTINGS[address]} cb-offset 0 cr-offset 0"))
        vm(v4l2(address, "-c contrast=100") + v4l2(address, "-c contrast=160"))
        assert_codes(vm, address, {**CODES[address], PAGE_REGISTER: 0, 0x08: 160, 0x40E0: 0, 0x80D9: 0xC4})
    await_value(vm, DECK, "locked", "true")


@pytest.mark.parametrize(
    "page, action",
    [(0x40, "-c fast_switching=1"), (0, "--get-detected-standard")],
    ids=["sub-map", "main-map"],
)
def test_an_idle_daemon_does_not_write_the_page(vm, page, action):
    vm(v4l2(CAM, action) + v4l2(DECK, action) + QUIET)
    counts = f"cat {chip_file(CAM, 'page_writes')} {chip_file(DECK, 'page_writes')}\n"
    found = vm(counts + QUIET + counts).split()
    assert found[:2] == found[2:]
    for address in (CAM, DECK):
        assert_codes(vm, address, {**CODES[address], PAGE_REGISTER: page})


@pytest.mark.parametrize("address", DRIVERS, ids=NAMES.get)
def test_settings_come_back_after_a_probe(vm, address):
    vm(bridge(address, "remove"))
    await_value(vm, address, "kernel-driver", "")
    vm("procampctl wait")
    assert_restored(vm, address, START[address])
    await_value(vm, address, "kernel-driver", DRIVERS[address])


@pytest.mark.parametrize("address", [CAM, DECK], ids=NAMES.get)
def test_a_quick_rebinding_is_no_application_asking_for_the_defaults(vm, address):
    assert_restored(vm, address, bridge(address, "remove") + START[address])
    vm.until(f"{v4l2(address, '-C hue').strip()} | grep -qx 'hue: 64'")
    assert standard(vm, address) == STANDARDS["pal"] and values(vm, address)["Hue"] == 45


@pytest.mark.parametrize(
    "address, commands",
    [
        (CAM, ["suspend", "resume"]),
        (DECK, ["suspend", "resume"]),
        (CAM, ["input 3"]),
        (DECK, ["input 8"]),
        (CAM, [f"standard {STANDARDS['pal']}"]),
        (TV, ["output 1"]),
        (SIX, ["output 2"]),
    ],
    ids=lambda value: NAMES[value] if isinstance(value, int) else value[-1],
)
def test_settings_come_back_after_the_driver_overwrites_them(vm, address, commands):
    resets = count(vm, address, "resets") + commands.count("resume")
    assert_restored(vm, address, bridge(address, *commands))
    assert count(vm, address, "resets") == resets


def test_reapply_mends_what_happens_out_of_sight(vm):
    """The driver is still on the page where its first change of input left it, so a second one does not show."""
    assert_restored(vm, DECK, bridge(DECK, "input 8"))
    vm(bridge(DECK, "input 12") + "busctl call io.procamp1 /io/procamp1/devices/deck io.procamp1.Device Reapply")
    assert_codes(vm, DECK, {**CODES[DECK], PAGE_REGISTER: 0x80})
    assert_restored(vm, DECK, bridge(DECK, "suspend", "resume"))


def test_input_luma_beside_an_encoders_driver(vm, either_adapter):
    for luma in (0x7B, 0x20):
        vm(poke(TV, 0xBA, luma))
        await_value(vm, TV, "input-luma", luma)


def test_the_adv8005(vm, either_adapter):
    vm(ctl(BIG, "set hue 4 luma-scale 1") + ctl(BIG, "set hue -4 luma-scale 1.3"))
    codes = {0xA0: 0x69, 0x9D: 0xA6, 0x9E: 0x80}
    assert_codes(vm, BIG, codes)
    assert_restored(vm, BIG, poke(BIG, 0xA0, 0), codes)


def stray_registers(vm, address):
    """All that the mixed sets have no reason to change."""
    registers = parse_dump(vm(dump(address)))
    return {key: registers[key] for key in registers if key not in (0x08, 0x0A, 0x0B, 0xE1, 0xE3, 0xE4, 0xFB)}


@pytest.mark.parametrize("address, one_read", [(CAM, "N"), (DECK, "Y")], ids=["cam", "deck-raspberry-pi"])
def test_thousands_of_sets_from_both_sides_end_in_agreement(vm, address, one_read):
    vm(f"echo {one_read} >{BOARD}/one_read\n" + v4l2(address, "-c contrast=1"))
    before = stray_registers(vm, address)
    vm(f"/mnt/mixed-sets {node(address)} /io/procamp1/devices/{NAMES[address]} 1000\n" + QUIET)

    theirs, ours = controls(vm, address), values(vm, address)
    assert ours["Hue"] == theirs["hue"] * 90 / 128 and ours["Brightness"] == theirs["brightness"] * 30 / 128
    assert ours["LumaScale"] == theirs["contrast"] / 128
    assert ours["CbScale"] == ours["CrScale"] == theirs["saturation"] / 128
    codes = {0x0B: -theirs["hue"] % 256, 0x0A: theirs["brightness"] % 256, 0x08: theirs["contrast"]}
    codes |= {0xE3: theirs["saturation"], 0xE4: theirs["saturation"], 0xE1: 128 + round(ours["CbOffset"] * 128 / 312)}
    assert_codes(vm, address, codes)
    assert stray_registers(vm, address) == before


def test_i2c_alone_serves_until_a_bridge_comes(vm):
    assert_restored(vm, CAM, bridge(CAM, "remove", "probe adv7180"))
    vm(ctl(CAM, "set hue -45"))
    assert_codes(vm, CAM, {0x0B: 0x40})
    assert values(vm, CAM)["Warnings"] == []
    vm(bridge(CAM, "attach writable"))
    vm.until(f"{v4l2(CAM, '-C hue').strip()} | grep -qx 'hue: -64'")


def test_a_read_only_node(vm):
    """As on a Raspberry Pi: it takes controls, but the standard is set through the bridge."""
    assert_restored(vm, CAM, bridge(CAM, "remove", "probe adv7180", "attach read-only"))
    vm.until(f"{v4l2(CAM, '-C hue').strip()} | grep -qx 'hue: 64'")
    assert standard(vm, CAM) == 0xB000, "the driver's NTSC"
    assert_restored(vm, CAM, bridge(CAM, f"standard {STANDARDS['secam']}"), {0x00: 0xE6})
    await_value(vm, CAM, "input-standard", "secam")
    vm(ctl(CAM, "set input-standard pal"))
    assert_codes(vm, CAM, CODES[CAM])


def test_an_init_script_needs_force_and_runs_once_for_each_binding(vm):
    vm("printf '42 0F 80\\n42 0E 40\\n42 84 77\\n42 0E 00\\n42 4E 33\\n' >/etc/procamp/deck.txt")
    config = CONFIG.replace("0x21;", '0x21; init_script = "/etc/procamp/deck.txt";')
    resets = count(vm, DECK, "resets")
    vm(reconfigure(config))
    assert "init_script is not run" in vm(ctl(DECK, "get warnings"))
    assert_codes(vm, DECK, {0x4E: 0x08, 0x4084: 0x88})

    vm(v4l2(DECK, "-c fast_switching=1") + reconfigure(config.replace("0x21;", "0x21; force = true;")))
    assert_codes(vm, DECK, {0x4E: 0x33, 0x4084: 0x77, PAGE_REGISTER: 0x40})
    vm(poke(DECK, 0x4E, 0x08) + poke(DECK, 0x4084, 0x88) + "systemctl restart procampd; procampctl wait\n" + QUIET)
    assert_codes(vm, DECK, {0x4E: 0x08, 0x4084: 0x88})
    assert count(vm, DECK, "resets") == resets

    assert_restored(vm, DECK, bridge(DECK, "remove") + START[DECK], {**CODES[DECK], 0x4E: 0x33, 0x4084: 0x77})
    assert count(vm, DECK, "resets") == resets + 1


def test_what_v4l2_ctl_set_survives_a_reboot(vm):
    vm(v4l2(DECK, "-c hue=-32,brightness=8 --set-standard secam"))
    await_value(vm, DECK, "input-standard", "secam")
    vm(SYNC)
    vm.reboot()

    # The service is there before the drivers, and so before the nodes that its sandbox must let through.
    vm("systemctl is-active procampd\n" + board.LOAD + START[DECK])
    vm.until(f"{v4l2(DECK, '-C hue').strip()} | grep -qx 'hue: -32'")
    assert_restored(vm, DECK, "", {**CODES[DECK], 0x0B: 0x20, 0x0A: 0x08, 0x02: 0xE4})
    assert controls(vm, DECK)["brightness"] == 8 and standard(vm, DECK) == STANDARDS["secam"]
