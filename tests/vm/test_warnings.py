"""What procamp cannot do beside a decoder's driver is a warning, whose command cures it."""
import pytest
from board import DBG_INPUT, assert_codes, await_codes, bridge, chip_file, node, standard, v4l2
from ownership import DRIVERS, VID_SEL, await_warnings, command_in, cure, decoder_codes, saved, start
from service import CAM, DECK, NAMES, QUIET, await_value, ctl, values

LINES = dict.fromkeys(["pal", "pal-n", "secam"], 625)
LINES |= dict.fromkeys(["ntsc", "ntsc-j", "ntsc-4.43", "pal-60", "pal-m"], 525)
FRAME_BYTES = {525: 720 * 480 * 2, 625: 720 * 576 * 2}
# V4L2_STD_625_50
ALL_625_LINE_STANDARDS = 0xFF06FF


def capture_frame(vm):
    """Returns its size."""
    return int(vm("v4l2-ctl --stream-mmap --stream-count 1 --stream-to /tmp/frame 2>/dev/null; stat -c %s /tmp/frame"))


@pytest.mark.parametrize("driver, name", [*(("debian", name) for name in LINES), ("model", "pal"), ("model", "ntsc-j")])
def test_a_read_only_node_expects_another_number_of_lines(machine, driver, name):
    vm, lines = machine, LINES[name]
    start(vm, [DECK], driver, "read-only", capture=True)
    if lines == 525:
        vm("v4l2-ctl --set-standard secam")
        await_value(vm, DECK, "input-standard", "secam")
    vm(ctl(DECK, f"set input-standard {name}"))
    (warning,) = await_warnings(vm, DECK, f"V4L2 expects {525 + 625 - lines} lines")
    assert "InputStandard" in warning and " -d " not in command_in(warning)

    cure(vm, warning)
    await_warnings(vm, DECK)
    assert capture_frame(vm) == FRAME_BYTES[lines]
    await_codes(vm, DECK, {0x02: VID_SEL[name] << 4 | 0x04})
    assert saved(vm)[DECK]["input_standard"] == name


@pytest.mark.parametrize("kind", ["writable", "read-only"])
def test_autodetection_finds_another_number_of_lines(machine, kind):
    vm = machine
    start(vm, [CAM], "debian", kind, capture=True)
    vm(ctl(CAM, "set input-standard auto") + f"echo Y >{chip_file(CAM, 'sees_pal')}")
    (warning,) = await_warnings(vm, CAM, "V4L2 expects 525 lines")
    assert "InputStandard" in warning
    assert (vm(f"echo {node(CAM)}") in command_in(warning)) == (kind == "writable")
    assert saved(vm)[CAM]["input_standard"] == "auto"

    cure(vm, warning)
    await_warnings(vm, CAM)
    assert standard(vm, CAM) & ~ALL_625_LINE_STANDARDS == 0


@pytest.mark.parametrize("name, event", [("pal", "query"), ("pal", "stream 1"), ("auto", "stream 1")])
def test_with_no_node_the_driver_overwrites_the_standard(machine, name, event):
    vm = machine
    start(vm, [CAM], "model", "none")
    vm(ctl(CAM, f"set input-standard {name}") + bridge(CAM, event))
    (warning,) = await_warnings(vm, CAM, "InputStandard is not in force")
    assert vm.attempt("procampctl doctor")[0] == 1

    cure(vm, warning)
    await_warnings(vm, CAM)
    assert_codes(vm, CAM, decoder_codes(CAM, name, 0))
    assert saved(vm)[CAM] == {"input_standard": name}


@pytest.mark.parametrize("address, name, insel", [(CAM, "cvbs-3", 4), (DECK, "ypbpr-1-2-3", 12)], ids=["cam", "deck"])
@pytest.mark.parametrize("kind", ["read-only", "none"])
def test_dbg_input_would_undo_the_input(machine, kind, address, name, insel):
    vm = machine
    start(vm, [address], "model", kind)
    vm(ctl(address, f"set input {name}"))
    (warning,) = await_warnings(vm, address, "Input ")
    assert command_in(warning) == f"echo {insel} | sudo tee {DBG_INPUT}"

    cure(vm, warning)
    await_warnings(vm, address)
    # With the daemon held still, this is the driver's own choice.
    daemon = "$(systemctl show -P MainPID procampd)"
    vm(f"kill -STOP {daemon}\n" + bridge(address, "stream 1"))
    assert_codes(vm, address, decoder_codes(address, "ntsc", insel))
    vm(f"kill -CONT {daemon}")
    assert saved(vm)[address] == {"input": name}


def test_dbg_input_is_free_while_input_is_unset(machine):
    vm = machine
    start(vm, [DECK], "model", "read-only")
    vm(f"echo 3 >{DBG_INPUT}\n" + bridge(DECK, "stream 1") + QUIET)
    assert_codes(vm, DECK, {0x00: 0x03})
    await_value(vm, DECK, "input", "cvbs-4")
    await_warnings(vm, DECK)
    assert saved(vm)[DECK] == {}


@pytest.mark.parametrize("driver", DRIVERS)
def test_the_lock_is_out_of_sight_on_a_sub_map(machine, driver):
    vm = machine
    start(vm, [DECK], driver, "read-only")
    vm(bridge(DECK, "stream 1") + v4l2(DECK, "-c fast_switching=1"))
    await_value(vm, DECK, "lock-hidden", "true")
    status = vm(f"procampctl status {NAMES[DECK]}")
    assert "out of sight" in status and "no signal" not in status

    vm(v4l2(DECK, "-c contrast=100"))
    await_value(vm, DECK, "locked", "true")
    assert not values(vm, DECK)["LockHidden"]
    assert "out of sight" not in vm(f"procampctl status {NAMES[DECK]}")
