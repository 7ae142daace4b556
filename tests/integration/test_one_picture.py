"""With the real daemon and its files: a restart, a reset or another spelling never changes the picture."""
import pytest
from harness import simulated, wait_for, wired


def script(world, writes, address=0x54):
    lines = (f"{address:02X} {write.replace('=', ' ')}\n" for write in writes.split())
    (world.folder / "script").write_text("".join(lines))
    return 'init_script = "script";'


@pytest.mark.parametrize("bus", ["/dev/video-bus", "Video I2C", "/sys/devices/platform/controller3"])
def test_another_name_for_the_bus_does_not_rerun_the_start_up(world, chip, bus):
    adapters = world.adapters()
    adapters.add(3, name="Video I2C", chips={0x2A: chip})
    (adapters.root / "dev/video-bus").symlink_to("i2c-3")
    world.start(wired(chip, 3, keys="bring_up = true;"))
    assert chip["software-resets"] == 1
    world.restart(wired(chip, bus, keys="bring_up = true;"))
    assert world.device("tv")["Device.Online"] and chip["software-resets"] == 1


def test_a_set_right_after_a_reset_does_not_hide_it(world, chip):
    world.start(simulated(chip, script(world, "17=02 00=1C 82=CB A1=80")))
    chip.power_cycle()
    world.device("tv").set("Picture.Brightness", "d", 5)
    wait_for(lambda: (chip[0x82], chip[0xA1]) == (0xCB, 0x8A), "the start-up and the setting")


def test_a_scripts_bit_comes_back_across_a_restart(world, chip):
    world.start(simulated(chip, script(world, "84=80")))
    tv = world.device("tv")
    tv.set("Encoder.Output", "s", "ypbpr")
    assert chip[0x84] == 0x00
    world.restart()
    tv.set("Encoder.Output", "s", "s-video")
    assert chip[0x84] == 0x80


def test_a_default_that_is_removed_leaves_the_chip(world, chip):
    world.start(simulated(chip, "bring_up = true; defaults = { hue = 4; };"))
    assert (chip[0xA0], chip[0x87] & 0x04) == (0x97, 0x04)
    world.restart(simulated(chip, "bring_up = true;"))
    assert chip[0x87] & 0x04 == 0 and chip["software-resets"] == 1


def test_a_preset_of_a_register_beyond_the_range_opens_again(world, chip):
    chip[0xA1], chip[0x87] = 0x32, 0x08
    world.start(simulated(chip))
    tv = world.device("tv")
    tv.set("AutoLevel.Enabled", "b", "true")
    tv.call("Presets.Save", "s", "Found")
    world.restart()
    assert tv["Presets.Names"] == ["Found"]
    assert "damaged" not in world.log() and not list(world.state.parent.glob("*damaged*"))
