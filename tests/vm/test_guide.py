"""The board guide's three paths on the test board, each with no saved settings. Codes are from the datasheets."""
import board
import guide
import pytest
from board import BUS, bridge, dump, node, parse_dump

ENCODER, DECODER = 0x2A, 0x21
FINDING_THE_BUS = "Finding the bus"
ENCODER_PATH = "An encoder from reset"
DECODER_PATH = "A decoder from reset"
DRIVER_PATH = "A decoder with its kernel driver"


@pytest.fixture(scope="module")
def installed(vm):
    vm(board.LOAD + "udevadm settle; dpkg -i /mnt/*.deb; cp /etc/procamp/procampd.conf /root")


@pytest.fixture
def new_board(vm, installed):
    vm("systemctl stop procampd; rm -f /var/lib/procamp/*; cp /root/procampd.conf /etc/procamp")
    vm("systemctl start procampd")
    guide.follow(vm, FINDING_THE_BUS, BUS)


def assert_codes(vm, address, codes):
    found = parse_dump(vm(dump(address)))
    assert {hex(key): hex(found[key]) for key in codes} == {hex(key): hex(codes[key]) for key in codes}


def test_no_section_with_commands_is_left_out():
    with_commands = [title for title, text in guide.sections().items() if "```" in text]
    assert with_commands == [FINDING_THE_BUS, ENCODER_PATH, DECODER_PATH, DRIVER_PATH]


def test_an_encoder_from_reset(vm, new_board):
    guide.follow(vm, ENCODER_PATH, BUS)
    assert_codes(vm, ENCODER, {0x80: 0x11, 0x8F: 0x2A, 0xA0: 0x69, 0x9D: 0x8C})
    assert "hue = -4" in vm("cat /var/lib/procamp/state.cfg")


def test_a_decoder_from_reset(vm, new_board):
    guide.follow(vm, DECODER_PATH, BUS)
    assert_codes(vm, DECODER, {0x00: 0x09, 0x0C: 0x36, 0x0A: 0x15, 0xE3: 0x8D, 0xE4: 0x8D})


def test_a_decoder_with_its_kernel_driver(vm, new_board):
    vm(bridge(DECODER, "probe adv7280", "attach 0", "power 1") + "udevadm settle")
    guide.follow(vm, DRIVER_PATH, BUS)
    assert_codes(vm, DECODER, {0x08: 0x8D})
    assert vm(f"v4l2-ctl -d {node(DECODER)} -C contrast") == "contrast: 141"
