"""The packages on Debian's kernel and systemd, with i2c-stub for the chips."""
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import guide
import pytest
from service import SYNC, install

SOURCE = Path(__file__).resolve().parents[2]
STUB = "i2c-stub chip_addr=0x2a,0x2b,0x6a,0x20"
BUS = "$(i2cdetect -l | sed -n '/stub/s/^i2c-\\([0-9]*\\).*/\\1/p')"
STATE = "/var/lib/procamp"
CONFIG = """devices = (
  { name = "tv"; chip = "adv7393"; bus = "SMBus stub driver"; address = 0x2a;
    init_script = "/usr/share/procamp/adv739x-pal-cvbs.txt"; },
  { name = "six"; chip = "adv7343"; bus = "SMBus stub driver"; address = 0x2b; poll = false; },
  { name = "old"; chip = "adv7320"; bus = "SMBus stub driver"; address = 0x6a; poll = false; },
  { name = "cam"; chip = "adv7184"; bus = "SMBus stub driver"; address = 0x20; }
);"""
VALUES = {"Hue": -4, "Brightness": -7, "LumaScale": 1.3}
ENCODER_CODES = {0x9C: 0x02, 0x9D: 0xA6, 0x9E: 0x80, 0x9F: 0x80, 0xA0: 0x69, 0xA1: 0x72, 0x87: 0x0F, 0x88: 0x04}
# Of the registers that the start-up script writes.
ENCODER_RESET_VALUES = {0x00: 0x12, 0x80: 0x10, 0x82: 0x0B, 0x8C: 0x1F, 0x8D: 0x7C, 0x8E: 0xF0, 0x8F: 0x21}
CODES = {
    0x2A: {**ENCODER_CODES, 0x00: 0x1C, 0x80: 0x11, 0x8F: 0x2A},
    0x2B: ENCODER_CODES,
    0x6A: {register - 0x40: code for register, code in ENCODER_CODES.items()},
    0x20: {0x0B: 0xFA, 0x0A: 0xE1, 0x08: 0xA6},
}


def at(device):
    return f"io.procamp1 /io/procamp1/devices/{device}"


def assert_codes(vm, codes=CODES):
    wanted = [(address, register, code) for address in codes for register, code in codes[address].items()]
    found = vm(f"bus={BUS}\n" + "\n".join(f"i2cget -y $bus {address} {register}" for address, register, _ in wanted))
    assert found.split() == [f"{code:#04x}" for _, _, code in wanted]


def pid(vm):
    return vm("systemctl show -P MainPID procampd")


def set_up_chips(vm):
    vm("useradd viewer; useradd -G procamp installer")
    vm(f"echo options {STUB} >/etc/modprobe.d/stub.conf; modprobe i2c-stub; udevadm settle")
    vm(f"echo '{CONFIG}' >/etc/procamp/procampd.conf; systemctl reload procampd; procampctl wait")
    for device in ("tv", "six", "old", "cam"):
        for name, value in VALUES.items():
            vm(f"busctl set-property -- {at(device)} io.procamp1.Picture {name} d {value}")
    vm(SYNC)


def reboot_with_dbus_broker(vm):
    vm("echo i2c-stub >/etc/modules-load.d/stub.conf; systemctl enable dbus-broker.service")
    vm.reboot()


@pytest.fixture
def unconfigured(machine):
    machine.start_from(install)
    return machine


@pytest.fixture
def vm(machine):
    machine.start_from(install, set_up_chips)
    return machine


@pytest.fixture
def rebooted(machine):
    machine.start_from(install, set_up_chips, reboot_with_dbus_broker)
    return machine


def test_installing_starts_the_service(unconfigured):
    vm = unconfigured
    vm("systemctl is-active procampd")
    assert vm("systemctl show -P NRestarts procampd") == "0"
    assert "no device is configured" in vm("journalctl -u procampd")


def test_the_sandbox(vm):
    exposure = re.search(
        r"Overall exposure level for procampd.service: ([\d.]+)", vm("systemd-analyze security procampd")
    )
    print(exposure[0])
    assert float(exposure[1]) <= 1.0
    status = vm(f"cat /proc/{pid(vm)}/status")
    assert re.search(rf"Uid:\s+{vm('id -u procamp')}\s", status) and re.search(r"CapBnd:\s+0+\n", status)


def test_the_guide(unconfigured):
    """The encoder's path on an SMBus-only adapter. The stub has no reset values, so it gets the one that is read."""
    vm = unconfigured
    vm(f"modprobe {STUB}; udevadm settle; i2cset -y {BUS} 0x2a 0x80 0x10")
    guide.follow(vm, "An encoder from reset", vm(f"echo {BUS}"))
    assert_codes(vm, {0x2A: {0xA0: 0x69, 0x80: 0x11}})
    assert "hue = -4" in vm(f"cat {STATE}/state.cfg")


def test_an_adapter_that_appears_later_is_found_by_name(unconfigured):
    vm = unconfigured
    vm(f"echo '{CONFIG}' >/etc/procamp/procampd.conf; systemctl reload procampd")
    assert "PIIX4" in vm(f"busctl get-property {at('tv')} io.procamp1.Device Problem")
    vm(f"modprobe {STUB}; procampctl wait --timeout 60; procampctl doctor")


def test_a_reload_with_a_bad_file_fails_and_changes_nothing(vm):
    vm("echo oops >>/etc/procamp/procampd.conf")
    assert vm.attempt("systemctl reload procampd")[0] != 0
    vm("sed -i /oops/d /etc/procamp/procampd.conf; procampctl wait --timeout 0")


def test_i2cget_sees_the_datasheets_codes(vm):
    assert_codes(vm)


def test_the_real_i2cdump_and_i2cset_agree_with_procampctl(vm):
    for span in ("", "-r 0x87-0xa1"):
        decoded = json.loads(vm(f"i2cdump -y {span} {BUS} 0x2b b | procampctl decode --chip adv7343 --json"))
        assert decoded["values"]["Hue"] == -4.04296875 and decoded["values"]["LumaScale"] == 666 / 512
    vm(f"procampctl calc --chip adv7343 --bus {BUS} --address 0x2b --i2cset sharpness 4 | sh -e")
    vm.until('[ "$(procampctl -d six get sharpness)" = 4 ]')


def test_input_luma_follows_the_register(vm):
    vm(f"i2cset -y {BUS} 0x2a 0xba 0x7b")
    vm.until(f"busctl get-property {at('tv')} io.procamp1.Detect InputLuma | grep -qx 'y 123'")


def test_sigkill_is_recovered_from_without_the_script(vm):
    before = pid(vm)
    vm(f"{SYNC}; i2cset -y {BUS} 0x2a 0x17 0; kill -9 {before}")
    vm.until(f"systemctl -q is-active procampd && [ $(systemctl show -P MainPID procampd) != {before} ]")
    vm("procampctl wait")
    assert_codes(vm, {**CODES, 0x2A: {**CODES[0x2A], 0x17: 0}})


def test_unloading_the_adapter_is_recovered_from(vm):
    before = pid(vm)
    # An open node counts as a use of the module. Forced, the removal waits until the daemon lets go.
    vm("timeout 60 rmmod --force i2c-stub")
    vm.until(f"busctl get-property {at('tv')} io.procamp1.Device Online | grep -q false")
    # The start-up runs again only for a chip that was reset, and the stub comes back with zeros instead.
    reset = "".join(f"i2cset -y $bus 0x2a {register} {code}\n" for register, code in ENCODER_RESET_VALUES.items())
    vm(f"kill -STOP {before}; modprobe {STUB}; udevadm settle; bus={BUS}\n{reset}kill -CONT {before}")
    vm("procampctl wait --timeout 60")
    assert_codes(vm)
    assert pid(vm) == before


def test_a_kernel_driver_is_named(vm):
    adapter = f"/sys/bus/i2c/devices/i2c-{BUS}"
    vm(f"echo dummy 0x2b >{adapter}/new_device")
    vm.until(f"busctl get-property {at('six')} io.procamp1.Device Problem | grep -q 'kernel driver dummy holds 0x2b'")
    vm(f"echo 0x2b >{adapter}/delete_device; procampctl wait")


@pytest.mark.parametrize(
    "trouble, cause, cure",
    [
        ("! cat /dev/zero >filler", "No space left on device", "rm filler"),
        ("mount -o remount,ro .", "Read-only file system", "mount -o remount,rw ."),
    ],
    ids=["full", "read-only"],
)
def test_a_disk_that_takes_nothing(vm, trouble, cause, cure):
    vm(f"systemctl stop procampd; cp -a {STATE} /root/state; mount -t tmpfs -o size=64k small {STATE}")
    vm(f"cp -a /root/state/. {STATE}; rm -r /root/state; systemctl start procampd; procampctl wait; {SYNC}")
    whole = vm(f"cat {STATE}/state.cfg")

    vm(f"cd {STATE}; {trouble}; procampctl -d tv set hue 4")
    assert_codes(vm, {0x2A: {0xA0: 0x97}})
    status, message = vm.attempt(SYNC)
    assert status != 0 and cause in message
    assert vm(f"cat {STATE}/state.cfg") == whole

    vm(f"cd {STATE}; {cure}")
    vm.until(f"grep -q 'hue = 4' {STATE}/state.cfg")


def changing_commands():
    """A busctl command for every writable property and every method but the two that only read."""
    samples = {"d": "1", "b": "false", "y": "100", "s": "auto", "u": "0", "(yyy)": "16 128 128", "a{sd}": "0"}
    samples |= {"a{sv}": "0", "as": "0"}
    for interface in ElementTree.parse(SOURCE / "dbus/io.procamp1.xml").iter("interface"):
        for member in interface:
            name, group = member.get("name"), interface.get("name")
            target = at("cam" if "Decoder" in group or "Offset" in name else "tv")
            target = "io.procamp1 /io/procamp1" if "Manager" in group else target
            types = [arg.get("type") for arg in member.iter("arg") if arg.get("direction") == "in"]
            if member.get("access") == "readwrite":
                yield f"set-property {target} {group} {name} '{member.get('type')}' {samples[member.get('type')]}"
            elif member.tag == "method" and name not in ("ReadFields", "Read"):
                yield f"call {target} {group} {name} '{''.join(types)}' {' '.join(map(samples.get, types))}"


def check_access(vm, bus_program):
    assert bus_program in vm("systemctl show -P ExecStart dbus.service")
    viewer, installer = (f"setpriv --reuid {user} --regid {user} --init-groups" for user in ("viewer", "installer"))
    vm(f"{viewer} procampctl status; {viewer} procampctl -d tv watch --count 3; {viewer} busctl introspect {at('tv')}")
    vm(f"procampctl -d tv preset save Day; {viewer} busctl call {at('tv')} io.procamp1.Presets Read s Day")

    commands = list(changing_commands())
    refusals = vm("\n".join(f"{viewer} busctl {command} && echo ALLOWED" for command in commands) + "\ntrue")
    assert len(commands) > 20 and refusals.count("Access denied") == len(commands), refusals
    status, message = vm.attempt(f"{viewer} procampctl -d tv set hue 1")
    assert status == 4 and "usermod -aG procamp" in message
    assert_codes(vm)

    vm(f"{viewer} timeout 120 script -qfc 'TERM=xterm procampctl -d six watch' /dev/null >/tmp/watched 2>&1 &")
    vm.until("grep -q Watching /tmp/watched")
    vm(f"{installer} procampctl -d six set hue 4")
    vm.until("grep -q 'Picture.Hue.*4.043' /tmp/watched")

    vm("systemctl stop procampd")
    for user in (viewer, installer):
        request = "org.freedesktop.DBus /org/freedesktop/DBus org.freedesktop.DBus RequestName su io.procamp1 0"
        assert "Access denied" in vm.attempt(f"{user} busctl call {request}")[1]


def test_access_under_dbus_daemon(vm):
    check_access(vm, "dbus-daemon")


def test_a_reboot_with_the_adapter_there_first(rebooted):
    vm = rebooted
    # Asked of systemd and the chip, since a call to the daemon would start it.
    vm("systemctl is-active procampd")
    vm.until(f"[ $(i2cget -y {BUS} 0x2a 0x88) = 0x04 ]")
    assert_codes(vm)


def test_access_under_dbus_broker(rebooted):
    rebooted("procampctl wait")
    check_access(rebooted, "dbus-broker")


def test_a_power_cut_after_sync_and_a_start_by_activation(vm):
    vm("systemctl disable procampd; sync")
    vm(f"procampctl -d tv set hue 4; {SYNC}")
    vm.cut_power()
    assert vm.attempt("systemctl is-active procampd")[1] == "inactive"
    assert vm(f"busctl get-property {at('tv')} io.procamp1.Device Online") == "b false"
    vm("modprobe i2c-stub; procampctl wait --timeout 60")
    assert_codes(vm, {**CODES, 0x2A: {**CODES[0x2A], 0xA0: 0x97}})


def test_upgrade_and_removal_keep_the_settings_and_purge_does_not(vm):
    for step in ("dpkg -i /mnt/*.deb", f"dpkg -r procamp; i2cset -y {BUS} 0x2a 0xa0 0; dpkg -i /mnt/*.deb"):
        before = pid(vm)
        vm(f"{step}; procampctl wait")
        assert pid(vm) != before
        assert_codes(vm, {0x2A: {0xA0: 0x69}})
    vm(f"dpkg -P procamp; test ! -e {STATE}; test ! -e /etc/procamp")


def test_a_boot_with_the_adapter_coming_later(vm):
    vm.reboot()
    vm("systemctl is-active procampd; modprobe i2c-stub; procampctl wait --timeout 60")
    assert_codes(vm)
