"""Through libi2c and the i2c-dev ioctls, with umockdev standing in for the node."""
import fcntl
import os

import pytest
from harness import World, wait_for, wired

ENCODERS = [("adv7393", 0x2A, 0), ("adv7343", 0x2B, 0), ("adv7320", 0x6A, -0x40)]


@pytest.fixture
def adapters(world):
    return world.adapters()


@pytest.mark.parametrize(
    "kind, address, base, adapter",
    [(*encoder, adapter) for encoder in ENCODERS for adapter in ("i2c", "smbus", "bytes")]
    + [("adv8005", 0x0C, 0xE400, "i2c")],
)
def test_the_main_job(world, adapters, kind, address, base, adapter):
    chip = world.chip(kind)
    adapters.add(1, adapter, chips={address: chip})
    world.start(wired(chip, "/dev/i2c-1", address))
    tv = world.device("tv")
    assert not tv["Device.Simulated"]

    for name, value in [("Hue", -4), ("Brightness", -7), ("LumaScale", 1.3), ("Saturation", 1.3)]:
        tv.set(f"Picture.{name}", "d", value)
    for _ in range(2):
        assert [chip[base + reg] for reg in range(0x9C, 0xA2)] == [0x2A, 0xA6, 0xA6, 0xA6, 0x69, 0x72]
        assert (chip[base + 0x87], chip[base + 0x88]) == (0x0F, 0x04)
        world.stop()
        chip.power_cycle()
        world.start()

    chip["luma"] = 201
    tv.await_value("Detect.InputLuma", 201)
    assert chip["glitches"] == 0 and tv["Device.Statistics"]["errors"] == 0
    assert (adapters.count(1, "plain") > 0) == (kind == "adv8005")
    assert (adapters.count(1, "block") > 0) == (kind != "adv8005" and adapter != "bytes")
    assert adapters.count(1, "other") == 0


@pytest.mark.parametrize(
    "kind, adapter, hue", [("adv7184", "i2c", 0x7F), ("adv7188", "bytes", 0x7F), ("adv7280", "smbus", 0x80)]
)
def test_decoders(world, adapters, kind, adapter, hue):
    chip = world.chip(kind)
    chip["input"] = 4
    chip[0x0F] = 0x00  # an ADV728x leaves reset powered down
    adapters.add(1, adapter, chips={0x21: chip})
    world.start(wired(chip, 1, 0x21))
    tv = world.device("tv")
    tv.set("Picture.Hue", "d", 90)
    tv.set("Picture.Saturation", "d", 0.5)
    assert (chip[0x0B], chip[0xE3], chip[0xE4]) == (hue, 0x40, 0x40)
    assert tv["Device.Standard"] == "pal"


def test_the_adv8005_needs_plain_i2c(world, adapters):
    chip = world.chip("adv8005")
    adapters.add(1, "smbus", chips={0x0C: chip})
    world.start(wired(chip, 1, 0x0C))
    world.device("tv").await_problem("needs plain I2C")
    assert chip["transfers"] == 0


def test_single_bytes_can_be_forced(world, adapters, chip):
    adapters.add(1, chips={0x2A: chip})
    world.start(wired(chip, keys="single_bytes = true; defaults = { luma_scale = 1.3; };"))
    assert chip[0x9D] == 0xA6 and adapters.count(1, "block") == 0


def test_no_other_address_is_tried(world, adapters, chip):
    adapters.add(1, chips={0x2B: chip})
    world.start(wired(chip, address=0x2A))
    assert world.device("tv")["Device.Problem"] == (
        "no answer from 0x2a on /dev/i2c-1 (No such device or address). "
        "Check power, reset and the ALSB pin: an ADV7393 is at 0x2a or 0x2b."
    )
    assert chip["transfers"] == 0


@pytest.mark.parametrize(
    "bus",
    [
        "3",
        "/dev/i2c-3",
        "/dev/video-bus",
        "Video I2C",
        "/sys/class/i2c-dev/i2c-3",
        "/sys/devices/platform/controller3",
        "/sys/devices/platform/controller3/i2c-3/",
    ],
)
def test_ways_to_name_a_bus(world, adapters, chip, bus):
    adapters.add(1, name="Video I2C 2")
    adapters.add(3, name="Video I2C", chips={0x2A: chip})
    (adapters.root / "dev/video-bus").symlink_to("i2c-3")
    world.start(wired(chip, bus))
    assert world.device("tv")["Device.Problem"] == ""


@pytest.mark.parametrize(
    "bus, problem",
    [
        ("Twin", "matches several adapters"),
        ("Other", 'i2c-2 "Twin"'),
        ("7", "/dev/i2c-7 does not exist. Check that the adapter is plugged in"),
        ("/dev/null", "is not an I2C adapter"),
    ],
)
def test_a_bus_that_is_not_there(world, adapters, chip, bus, problem):
    adapters.add(1, name="Twin", chips={0x2A: chip})
    adapters.add(2, name="Twin")
    world.start(wired(chip, bus))
    world.device("tv").await_problem(problem)
    assert chip["transfers"] == 0


def test_an_adapter_that_comes_goes_and_returns_under_another_number(world, adapters, chip):
    world.start(wired(chip, "USB bridge", keys="defaults = { hue = 4; };"))
    tv = world.device("tv")
    tv.await_problem("modprobe i2c-dev")
    adapters.add(1, name="USB bridge", chips={0x2A: chip})
    tv.await_value("Device.Online", True)

    adapters.ask("remove", 1)
    tv.await_problem('no adapter "USB bridge"')
    chip.power_cycle()
    adapters.add(5, name="USB bridge", chips={0x2A: chip})
    tv.await_value("Device.Online", True)
    assert chip[0xA0] == 0x97 and "online at 0x2a on /dev/i2c-5" in world.log()


def test_a_node_that_udev_has_not_opened_up_yet(world, adapters, chip):
    adapters.add(1, chips={0x2A: chip})
    node = adapters.root / "dev/i2c-1"
    mode = node.stat().st_mode
    node.chmod(mode & ~0o777)
    world.start(wired(chip), preexec_fn=world.give_up_override)
    world.device("tv").await_problem("no permission to open /dev/i2c-1")
    node.chmod(mode)
    world.device("tv").await_value("Device.Online", True)


@pytest.mark.parametrize("kind, address", [("adv7393", 0x2A), ("adv8005", 0x0C)])
def test_a_kernel_driver_holds_the_address(world, adapters, kind, address):
    chip = world.chip(kind)
    adapters.add(1, chips={address: chip})
    adapters.ask("bind", 1, address, "video-driver")
    world.start(wired(chip, 1, address))
    tv = world.device("tv")
    tv.await_problem(f"echo 1-{address:04x} > /sys/bus/i2c/drivers/video-driver/unbind")
    assert chip["transfers"] == 0

    adapters.ask("unbind", 1, address)
    tv.await_value("Device.Online", True)
    adapters.ask("bind", 1, address, "video-driver")
    tv.await_problem("video-driver")
    world.restart(wired(chip, 1, address, "force = true;"))
    assert tv["Device.Online"]


def test_two_daemons_never_drive_one_chip_but_may_share_a_bus(world, adapters, chip, tmp_path_factory):
    neighbour = world.chip(name="aux")
    adapters.add(1, chips={0x2A: chip, 0x2B: neighbour})
    world.start(wired(chip))
    node = os.open(adapters.root / "dev/i2c-1", os.O_RDWR)
    fcntl.flock(node, fcntl.LOCK_EX | fcntl.LOCK_NB)

    second = World(tmp_path_factory.mktemp("second"))
    try:
        second.start(wired(chip), wired(neighbour, address=0x2B), env=adapters.env)
        second.device("tv").await_problem("another procampd")
        assert second.device("aux")["Device.Online"]
        world.stop()
        wait_for(lambda: second.device("tv")["Device.Online"])
    finally:
        second.close()
        os.close(node)


def test_check_config_touches_no_hardware(world, adapters, chip):
    adapters.add(1, chips={0x2A: chip})
    (world.folder / "up.txt").write_text("54 00 1C\n42 00 00\n")
    world.configure(wired(chip, keys='init_script = "up.txt";'))
    result = world.procampd("--check-config", "--config", world.config, env=adapters.env)
    assert result.returncode == 0 and "valid, 1 device" in result.stdout and "1 to 0x42" in result.stderr
    assert chip["transfers"] == 0
