"""The service on the test board: its devices, and shell commands and checks for it."""
import json

import board

CAM, DECK, TV, SIX, BIG = 0x20, 0x21, 0x2A, 0x2B, 0x0C
NAMES = {CAM: "cam", DECK: "deck", TV: "tv", SIX: "six", BIG: "big"}
CONFIG = """devices = (
  { name = "cam"; chip = "adv7180-40"; bus = "test board"; address = 0x20; bring_up = true; },
  { name = "deck"; chip = "adv7280"; bus = "test board"; address = 0x21; },
  { name = "tv"; chip = "adv7393"; bus = "test board"; address = 0x2a; },
  { name = "six"; chip = "adv7343"; bus = "test board"; address = 0x2b; poll = false; },
  { name = "big"; chip = "adv8005"; bus = "test board"; address = 0x0c; poll = false; }
);"""
SYNC = "busctl call io.procamp1 /io/procamp1 io.procamp1.Manager Sync"
# To show that something does not happen, a test waits for two of the daemon's checks.
QUIET = "sleep 3\n"


def install(vm):
    vm(f"{board.MOUNT}; dpkg -i /mnt/*.deb")


def load_board(vm):
    vm(board.LOAD + "udevadm settle")


def reconfigure(config):
    return f"echo '{config}' >/etc/procamp/procampd.conf; systemctl reload procampd; procampctl wait\n"


def ctl(address, arguments):
    return f"procampctl -d {NAMES[address]} {arguments}\n"


def values(vm, address):
    return json.loads(vm(ctl(address, "--json get --all")))


def await_value(vm, address, name, value):
    vm.until(f'[ "$({ctl(address, f"get {name}").strip()})" = "{value}" ]')
