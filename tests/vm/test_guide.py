"""The board guide's paths on the test board, each with no saved settings. Codes are from the datasheets."""
import board
import guide
import pytest
from board import BUS, assert_codes, await_codes, bridge, node
from service import install, load_board

ENCODER, DECODER = 0x2A, 0x21
FINDING_THE_BUS = "Finding the bus"
ENCODER_PATH = "An encoder from reset"
DECODER_PATH = "A decoder from reset"
DRIVER_PATH = "A decoder with its kernel driver"
PI_PATH = "A decoder on a Raspberry Pi"


@pytest.fixture
def vm(machine):
    machine.start_from(install, load_board)
    guide.follow(machine, FINDING_THE_BUS, BUS)
    return machine


def test_no_section_with_commands_is_left_out():
    with_commands = [title for title, text in guide.sections().items() if "```" in text]
    assert with_commands == [FINDING_THE_BUS, ENCODER_PATH, DECODER_PATH, DRIVER_PATH, PI_PATH]


def test_an_encoder_from_reset(vm):
    guide.follow(vm, ENCODER_PATH, BUS)
    assert_codes(vm, ENCODER, {0x80: 0x11, 0x8F: 0x2A, 0xA0: 0x69, 0x9D: 0x8C})
    assert "hue = -4" in vm("cat /var/lib/procamp/state.cfg")


def test_a_decoder_from_reset(vm):
    guide.follow(vm, DECODER_PATH, BUS)
    assert_codes(vm, DECODER, {0x00: 0x09, 0x0C: 0x36, 0x0A: 0x15, 0xE3: 0x8D, 0xE4: 0x8D})


def test_a_decoder_with_its_kernel_driver(vm):
    vm(bridge(DECODER, "probe adv7280", "attach writable", "power 1") + "udevadm settle")
    guide.follow(vm, DRIVER_PATH, BUS)
    assert_codes(vm, DECODER, {0x08: 0x8D})
    assert vm(f"v4l2-ctl -d {node(DECODER)} -C contrast") == "contrast: 141"


def test_a_decoder_on_a_raspberry_pi(vm):
    """The board does what the overlay would, with the model of the Pi's driver."""
    assert "dtoverlay=adv728x-m,adv7280m=1" in guide.sections()[PI_PATH]
    vm(f"echo Y >{board.BOARD}/one_read; echo Y >{board.chip_file(DECODER, 'sees_pal')}\n" + board.USE_MODEL_DRIVER)
    vm(bridge(DECODER, "probe adv7280-m", "attach read-only", "capture") + "udevadm settle")
    guide.follow(vm, PI_PATH, BUS)
    await_codes(vm, DECODER, {0x00: 0x01, 0x02: 0x84})
    assert 'input_standard = "pal"' in vm("procampctl sync; cat /var/lib/procamp/state.cfg")
