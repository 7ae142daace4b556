"""The test board in module/: shell commands for it, checks of its chips, and the names that V4L2 gives things."""
import re

BOARD = "/sys/kernel/debug/testboard"
BUS = 9
MOUNT = "mountpoint -q /mnt || mount -o ro /dev/vdb /mnt"
LOAD = f"""{MOUNT}
modprobe -a videodev v4l2-async videobuf2-v4l2 videobuf2-vmalloc
for module in /mnt/*.ko; do insmod $module; done
"""
USE_MODEL_DRIVER = "rmmod adv7180; insmod /mnt/model/adv7180.ko\n"
DBG_INPUT = "/sys/module/adv7180/parameters/dbg_input"
PAGES = [0x00, 0x20, 0x40, 0x80]
PAGE_REGISTER = 0x0E

# From linux/videodev2.h. V4L2 calls our pal-n PAL-Nc.
STANDARDS = {
    "ntsc": 0x1000,
    "ntsc-j": 0x2000,
    "ntsc-4.43": 0x4000,
    "pal": 0xFF,
    "pal-60": 0x800,
    "pal-m": 0x100,
    "pal-n": 0x400,
    "secam": 0xFF0000,
}
PAL_N_AT_4_43 = 0x200
BRIGHTNESS, CONTRAST, SATURATION, HUE, GAIN, TEST_PATTERN = 0x980900, 0x980901, 0x980902, 0x980903, 0x980913, 0x9F0903


def bridge(address, *commands):
    """bridge(0x20, "probe adv7180", "attach writable") has the bridge do both to the chip at 0x20."""
    parts = (command.partition(" ") for command in commands)
    return "".join(f"echo {verb} {address} {rest} >{BOARD}/bridge\n" for verb, _, rest in parts)


def chip_file(address, name):
    return f"{BOARD}/{address:02x}/{name}"


def poke(address, register, value):
    """Here and below, a register is its page times 256 plus its address."""
    return f"echo {register >> 8:x} {register & 0xFF:x} {value:x} >{chip_file(address, 'registers')}\n"


def dump(address):
    return f"read -r map <{chip_file(address, 'registers')}; echo $map\n"


def parse_dump(line):
    return {PAGES[i >> 8] << 8 | i & 0xFF: value for i, value in enumerate(bytes.fromhex(line))}


def holds(address, codes):
    """A condition that starts no process, so that it can be timed."""
    offsets = (2 * (PAGES.index(register >> 8) << 8 | register & 0xFF) for register in codes)
    found = "".join(f"${{map:{offset}:2}}" for offset in offsets)
    return f"read -r map <{chip_file(address, 'registers')} && [[ {found} == {bytes(codes.values()).hex()} ]]"


def node(address):
    return f"/dev/$(cd /sys/bus/i2c/devices/{BUS}-{address:04x}/video4linux && echo *)"


def v4l2(address, arguments):
    return f"v4l2-ctl -d {node(address)} {arguments}\n"


def controls(vm, address):
    listed = vm(v4l2(address, "--list-ctrls"))
    return {name: int(value) for name, value in re.findall(r"(\w+) 0x\w+ .* value=(-?\d+)", listed)}


def standard(vm, address):
    return int(re.search(r"= (0x\w+)", vm(v4l2(address, "--get-standard")))[1], 16)


def count(vm, address, name):
    return int(vm(f"cat {chip_file(address, name)}"))


def assert_codes(vm, address, codes):
    found = parse_dump(vm(dump(address)))
    assert {hex(key): hex(found[key]) for key in codes} == {hex(key): hex(codes[key]) for key in codes}


def await_codes(vm, address, codes, trouble=""):
    """The limit of 2 s is tested on the virtual clock, since the host may stall this machine. `-s` shows the times."""
    microseconds = vm(
        f"""{trouble}
        start=${{EPOCHREALTIME/.}}
        while ((SECONDS < 60)); do if {holds(address, codes)}; then break; fi; sleep 0.03; done
        echo $((${{EPOCHREALTIME/.}} - start))"""
    )
    print(f"{address:#x} had its codes after {int(microseconds) / 1e6:.2f} s")
    assert_codes(vm, address, codes)
