"""Through libi2c and the i2c-dev ioctls, with umockdev standing in for the node."""
import fcntl
import json
import os

import pytest
from harness import World, program, wait_for, wired

CTL = program("tools/procampctl")
ENCODERS = [("adv7393", 0x2A, 0), ("adv7343", 0x2B, 0), ("adv7320", 0x6A, -0x40)]
PLAIN = ["i2c", "bcm2835", "mcp2221", "cp2112"]
KINDS = [*PLAIN, "cp2112-rev1", "smbus", "bytes"]


@pytest.fixture
def adapters(world):
    return world.adapters()


@pytest.mark.parametrize(
    "kind, address, base, adapter",
    [(*encoder, adapter) for encoder in ENCODERS for adapter in ("i2c", "smbus", "bytes")]
    + [("adv7393", 0x2A, 0, adapter) for adapter in ("bcm2835", "mcp2221", "cp2112")]
    + [("adv8005", 0x0C, 0xE400, adapter) for adapter in ("i2c", "mcp2221")],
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
    assert (adapters.count(1, "plain") > 0) == (adapter in PLAIN)
    assert (adapters.count(1, "smbus") > 0) == (adapter not in PLAIN)
    assert (adapters.count(1, "block") > 0) == (adapter == "smbus")
    assert (adapters.count(1, "runs") > 0) == (adapter != "bytes")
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
    assert chip[0x9D] == 0xA6 and adapters.count(1, "block") == 0 and adapters.count(1, "runs") == 0


def test_smbus_is_used_where_plain_reads_are_refused(world, adapters, chip):
    adapters.add(1, "cp2112-rev1", chips={0x2A: chip})
    world.start(wired(chip))
    tv = world.device("tv")
    tv.set("Picture.LumaScale", "d", 1.3)
    assert chip[0x9D] == 0xA6 and tv["Device.Statistics"]["errors"] == 0
    assert adapters.count(1, "refused") == 1


@pytest.mark.parametrize("adapter", ["bad-i2c-runs", "bad-smbus-runs"])
def test_single_bytes_are_used_when_runs_fail(world, adapters, chip, adapter):
    adapters.add(1, adapter, chips={0x2A: chip})
    world.start(wired(chip))
    tv = world.device("tv")
    for scale in (0.7, 1.1, 0.9, 1.2):
        tv.set("Picture.Saturation", "d", scale)
    for verb in ("read", "write"):
        wait_for(lambda: f"fails to {verb} several registers at once" in world.log())

    runs = adapters.count(1, "runs")
    tv.set("Picture.Saturation", "d", 1.3)
    assert (chip[0x9E], chip[0x9F]) == (0xA6, 0xA6)
    assert adapters.count(1, "runs") == runs and "no answer" not in world.log()


def test_a_prompt_timeout_is_a_missing_acknowledge(world, adapters, chip):
    adapters.add(1, "cp2112", chips={0x2B: chip})
    world.start(wired(chip, address=0x2A))
    world.device("tv").await_problem("an ADV7393 is at 0x2a or 0x2b. Some adapters also report this when SCL or SDA")


@pytest.mark.parametrize("adapter", ["omap", "stm32f7"])
def test_a_busy_bus_is_a_stuck_one(world, adapters, chip, adapter):
    adapters.add(1, adapter, chips={0x2A: chip})
    world.start(wired(chip))
    adapters.ask("jam", 1, 1)
    world.device("tv").await_problem("/dev/i2c-1 is stuck (Device or resource busy). Check the pull-ups")
    adapters.ask("jam", 1, 0)
    world.device("tv").await_value("Device.Online", True)


@pytest.mark.parametrize("page", [0x20, 0x40])
@pytest.mark.parametrize("adapter", KINDS)
def test_a_kernel_drivers_page_is_put_back(world, adapters, adapter, page):
    chip = world.chip("adv7280")
    chip[0x0F] = 0x00
    chip[0x0E] = page
    adapters.add(1, adapter, chips={0x20: chip})
    adapters.ask("bind", 1, 0x20, "adv7180")
    world.start(wired(chip, 1, 0x20))
    tv = world.device("tv")
    assert tv["Device.KernelDriver"] == "adv7180"

    lone_writes = adapters.count(1, "lone-writes")
    tv.set("Picture.Saturation", "d", 0.5)
    assert (chip[0xE3], chip[0xE4]) == (0x40, 0x40)
    # The USB bridges offer plain I2C, but cannot join two writes.
    assert (adapters.count(1, "lone-writes") == lone_writes) == (adapter in ("i2c", "bcm2835"))

    main_map = chip[0x80], chip[0x83]
    tv.set("Picture.AdaptiveContrast", "d", 1)
    tv.set("Picture.Hue", "d", 90)
    assert (chip[0x4080] & 0x80, chip[0x4083] & 0x1F, chip[0x0B]) == (0x80, 0x1F, 0x80)
    assert (chip[0x80], chip[0x83]) == main_map and tv["Device.Statistics"]["errors"] == 0

    world.stop()
    assert chip[0x0E] == page and chip["stray-writes"] == 0
    assert adapters.count(1, "refused") == {"mcp2221": 1, "cp2112": 1, "cp2112-rev1": 2}.get(adapter, 0)


def test_status_does_not_take_a_hidden_lock_for_no_signal(world, ctl, adapters):
    chip = world.chip("adv7280")
    chip[0x0F] = 0x04
    adapters.add(1, chips={0x21: chip})
    adapters.ask("bind", 1, 0x21, "adv7180")
    world.start(wired(chip, 1, 0x21))
    tv = world.device("tv")
    chip[0x0E] = 0x40
    tv.await_value("Decoder.LockHidden", True)
    assert "out of sight" in ctl("status") and "no signal" not in ctl("status")
    assert json.loads(ctl("--json", "status"))[0]["lock_hidden"]

    chip["input"], chip[0x0E] = -1, 0
    tv.await_value("Decoder.LockHidden", False)
    assert "no signal" in ctl("status") and tv.changes("Decoder.LockHidden")[-1] is False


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
        ("Twin", 'at /sys/devices/platform/controller1, i2c-2 "Twin" at /sys/devices/platform/controller2'),
        ("/sys/devices/platform/controller*", "matches several adapters"),
        ("/sys/devices/platform/controller7", "no adapter"),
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


def doctor(world, adapters):
    result = world.run(CTL, "--user", "doctor", "--json", "--config", world.config, env=adapters.env)
    return {check["check"]: check for check in json.loads(result.stdout)}


@pytest.mark.parametrize("parent, number", [(1, 5), (3, 9)])
def test_the_path_of_a_mux_channel_holds_no_changing_number(world, adapters, chip, parent, number):
    adapters.add(parent)
    adapters.ask("mux", 4, parent, 0)
    adapters.ask("chip", number, 0x2A, chip.kind, chip.path)
    adapters.ask("mux", number, parent, 2)
    path = f"/sys/devices/platform/controller{parent}/i2c-*/*-0070/channel-2"

    world.start(wired(chip, "i2c-7-mux (chan_id 2)"))
    world.device("tv").await_problem(f'i2c-{number} "i2c-{parent}-mux (chan_id 2)" at {path}')
    world.configure(wired(chip, number))
    assert f'bus = "{path}";' in doctor(world, adapters)["path"]["message"]
    world.restart(wired(chip, path))
    assert world.device("tv")["Device.Online"] and "path" not in doctor(world, adapters)


@pytest.mark.parametrize("ours, drivers, is_held", [(2, 1, 1), (4, 1, 1), (1, 2, 1), (1, 4, 1), (2, 3, 0), (2, 5, 0)])
def test_a_kernel_driver_across_a_mux(world, adapters, chip, ours, drivers, is_held):
    adapters.add(1)
    adapters.add(5)
    for number, parent, channel in [(2, 1, 0), (3, 1, 1), (4, 2, 0)]:
        adapters.ask("mux", number, parent, channel)
    adapters.ask("chip", ours, 0x2A, chip.kind, chip.path)
    adapters.ask("bind", drivers, 0x2A, "adv7393")
    world.start(wired(chip, ours))
    tv = world.device("tv")
    finding = doctor(world, adapters)["driver"]
    assert finding["ok"] == tv["Device.Online"] == (not is_held)
    if not is_held:
        assert tv["Device.KernelDriver"] == ""
        return

    tv.await_problem(f"echo {drivers}-002a > /sys/bus/i2c/drivers/adv7393/unbind")
    assert finding["message"] == tv["Device.Problem"] and chip["transfers"] == 0
    world.restart(wired(chip, ours, keys="force = true;"))
    assert tv["Device.Online"] and tv["Device.KernelDriver"] == "adv7393"
    assert doctor(world, adapters)["driver"]["ok"]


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
