"""What the tests of who owns a setting share: binding the drivers, the saved settings, and the warnings' cures."""
import json
import re
import time

import board
from board import bridge
from service import CAM, CONFIG, DECK, NAMES, SIX, SYNC, TV, ctl, install, load_board, reconfigure

PARTS = {CAM: "adv7180", DECK: "adv7280", TV: "adv7393", SIX: "adv7343"}
DECODERS, ENCODERS = (CAM, DECK), (TV, SIX)
STATE_FILE = "/var/lib/procamp/state.cfg"
DRIVERS = ["debian", "model"]
# VID_SEL, from the datasheets.
VID_SEL = {"auto": 0x0, "ntsc-j": 0x4, "ntsc": 0x5, "pal-60": 0x6, "ntsc-4.43": 0x7}
VID_SEL |= {"pal": 0x8, "pal-m": 0xA, "pal-n": 0xC, "secam": 0xE}


def configure(vm):
    vm(reconfigure(CONFIG))


def bind(address, node):
    return bridge(address, f"probe {PARTS[address]}", f"attach {node}")


def start(vm, addresses, driver="debian", node="none", capture=False):
    """With `capture`, the first decoder has /dev/video0."""
    vm.start_from(install, load_board, configure)
    script = board.USE_MODEL_DRIVER if driver == "model" else ""
    for address in addresses:
        script += bind(address, node) + (bridge(address, "capture") if capture else "")
    vm(script + "udevadm settle")
    for address in addresses:
        vm.until(f'[ "$({ctl(address, "get kernel-driver").strip()})" ] && procampctl wait')


def decoder_codes(address, standard, insel):
    if address == CAM:
        return {0x00: VID_SEL[standard] << 4 | insel}
    return {0x00: insel, 0x02: VID_SEL[standard] << 4 | 0x04}


def saved(vm):
    """Each device's settings in the state file, as text."""
    state = vm(f"{SYNC}; if [ -e {STATE_FILE} ]; then cat {STATE_FILE}; fi")
    devices = re.findall(r'name = "(\w+)";(.*?)(?=name = |\Z)', state, re.S)
    found = {name: dict(re.findall(r'(\w+) = "?([^";{]*)"?;', text.partition("settings")[2])) for name, text in devices}
    return {address: found.get(name, {}) for address, name in NAMES.items()}


def warnings(vm, address):
    return json.loads(vm(ctl(address, "--json get warnings")))["Warnings"]


def await_warnings(vm, address, *beginnings):
    """Waits until the device has one warning for each of these, and no other. Returns them in the same order."""
    deadline = time.monotonic() + 30
    while True:
        found = warnings(vm, address)
        matches = [text for beginning in beginnings for text in found if text.startswith(beginning)]
        if len(matches) == len(found) == len(beginnings):
            return matches
        assert time.monotonic() < deadline, f"{NAMES[address]} should warn of {beginnings}, but has {found}"
        time.sleep(0.2)


def command_in(warning):
    return warning.rpartition(": ")[2]


def cure(vm, warning):
    """Runs the command as it stands. The tests are root, and the machine has no sudo."""
    print(warning)
    vm(f'sudo() {{ "$@"; }}\n{command_in(warning)}')
