"""MIPI, deinterlacing, gain and the ADV734x's wiring, through the configuration, real adapters' ioctls and calc."""
import json
import os

import pytest
from harness import CallError, simulated, wait_for, wired

MIPI = "bring_up = true; csi_address = 0x44; vpp_address = 0x42;"
DEINTERLACER, LANE_TIME, TRANSMITTER = 0xC055, 0xE006, 0xE000


def refusal(world, *devices):
    world.configure(*devices)
    result = world.procampd("--check-config", "--config", world.config)
    assert result.returncode == 1 and "procampd.conf:" in result.stderr
    return result.stderr


@pytest.mark.parametrize(
    "kind, keys, cause",
    [
        ("adv7280-m", "bring_up = true;", "Add csi_address = 0x44"),
        ("adv7280-m", "vpp_address = 0x42;", "Add csi_address = 0x44"),
        ("adv7280-m", "csi_address = 0x44;", "no effect without bring_up"),
        ("adv7280", "bring_up = true; csi_address = 0x44;", "csi_address does not fit an ADV7280: it has no MIPI"),
        ("adv7281", "vpp_address = 0x42;", "it has no deinterlacer"),
        ("adv7393", "vpp_address = 0x42;", "it has no deinterlacer"),
        ("adv7282-m", "bring_up = true; csi_address = 0x88;", "write 0x44"),
        ("adv7282-m", "bring_up = true; csi_address = 0x21;", "not the chip's own"),
        ("adv7282-m", "bring_up = true; csi_address = 0x03;", "from 0x08 to 0x77"),
        ("adv7282-m", "csi_address = 0x44; vpp_address = 0x44;", "two different addresses"),
        ("adv7280", "defaults = { deinterlace = true; };", "vpp_address = 0x42"),
        ("adv7393", 'bring_up = true; pixel_bus = "s";', "only an ADV734x"),
        ("adv7280", 'composite_dacs = "1-3";', "only an ADV734x"),
        ("adv7343", 'pixel_bus = "y";', "no effect without bring_up"),
        ("adv7343", 'bring_up = true; pixel_bus = "c";', "none of s and y"),
        ("adv7343", 'composite_dacs = "1-6";', "none of 4-6 and 1-3"),
    ],
)
def test_a_key_that_does_not_fit_is_refused_with_the_cause(world, kind, keys, cause):
    assert cause in refusal(world, simulated(world.chip(kind), keys))


@pytest.mark.parametrize("address, keys", [(0x44, ""), (0x21, "vpp_address = 0x44;")])
@pytest.mark.parametrize("order", [1, -1])
def test_an_address_of_another_device_is_refused(world, address, keys, order):
    devices = [wired(world.chip("adv7282-m"), 1, 0x20, MIPI), wired(world.chip("adv7280", "other"), 1, address, keys)]
    assert "on the same bus. Choose a free one" in refusal(world, *devices[::order])


def test_a_script_must_agree_with_the_keys(world):
    (world.folder / "script").write_text("40 FD 86\n86 55 80\n")
    device = simulated(world.chip("adv7280"), 'vpp_address = 0x42; init_script = "script";')
    assert "line 1 of the script puts the address 0x43 in register 0xfd" in refusal(world, device)


def test_an_address_of_a_kernel_driver_is_never_given_to_the_chip(world):
    chip, adapters = world.chip("adv7282-m"), world.adapters()
    adapters.add(1, chips={0x20: chip})
    adapters.ask("bind", 1, 0x44, "sht3x")
    world.start(wired(chip, 1, 0x20, MIPI))
    assert "sht3x holds 0x44" in world.device("tv").await_problem("csi_address must be a free address")
    assert chip.writes() == ""


@pytest.mark.parametrize("adapter", ["bcm2835", "bytes"])
def test_deinterlacing_is_saved_and_comes_back_after_a_reset(world, ctl, adapter):
    chip = world.chip("adv7282-m")
    world.adapters().add(1, adapter, chips={0x20: chip})
    world.start(wired(chip, 1, 0x20, MIPI))
    assert (chip[DEINTERLACER], chip[TRANSMITTER]) == (0, 0)
    ctl("set", "deinterlace", "on")
    world.restart()
    assert "Deinterlace" in world.device("tv")["Device.Saved"] and chip["software-resets"] == 1
    chip.power_cycle()
    wait_for(lambda: (chip[DEINTERLACER], chip[LANE_TIME], chip[TRANSMITTER]) == (0x80, 0x80, 0))


def test_without_its_address_the_deinterlacer_is_not_offered_but_stays_saved(world, ctl):
    chip = world.chip("adv7280")
    world.start(simulated(chip, "bring_up = true; vpp_address = 0x42;"))
    ctl("set", "deinterlace", "on")
    world.restart(simulated(chip, "bring_up = true;"))
    tv = world.device("tv")
    assert "Deinterlace" not in tv["Device.Settings"] and chip[DEINTERLACER] == 0
    assert "vpp_address" in tv["Device.Warnings"][0] and "vpp_address" in ctl("set", "deinterlace", "on", status=2)
    with pytest.raises(CallError):
        tv["Decoder.Deinterlace"]
    world.restart(simulated(chip, "bring_up = true; vpp_address = 0x42;"))
    assert chip[DEINTERLACER] == 0x80


def test_a_deinterlacer_that_was_found_at_another_address_is_really_turned_off(world, ctl):
    chip = world.chip("adv7280")
    chip[0xFD], chip[DEINTERLACER] = 0x84, 0x80
    world.start(simulated(chip, "vpp_address = 0x43;"))
    ctl("set", "deinterlace", "off")
    assert (chip[0xFD], chip[DEINTERLACER]) == (0x86, 0)


def test_deinterlace_reads_as_off_once_a_kernel_driver_is_bound(world, ctl):
    chip = world.chip("adv7280")
    world.start(simulated(chip, "bring_up = true; vpp_address = 0x42;"))
    ctl("set", "deinterlace", "on")
    chip["binding"] = 1
    tv = world.device("tv")
    wait_for(lambda: tv["Device.KernelDriver"] and not tv["Decoder.Deinterlace"])


def test_calc_says_how_to_give_a_key_that_a_setting_needs(ctl):
    assert "--vpp-address 0x42" in ctl("calc", "--chip", "adv7280", "deinterlace=on", status=2)


def test_manual_saves_the_gain_in_use(world, ctl):
    chip = world.chip("adv7180")
    chip["luma-gain"] = 1536
    world.start(simulated(chip))
    ctl("set", "luma-agc", "manual")
    world.stop()
    assert world.saved("luma_gain") == 1.5


def test_calcs_lines_start_a_mipi_part_with_the_real_i2c_tools(world, ctl):
    chip, adapters = world.chip("adv7282-m"), world.adapters()
    adapters.add(1, chips={0x20: chip})
    options = "--chip adv7282-m --bring-up --csi-address 0x44 --vpp-address 0x42 --i2cset"
    lines = ctl("calc", *options.split(), "deinterlace=on", "timing=bt656-4", "luma-agc=manual", "luma-gain=2")
    result = world.run("sh", "-ec", lines, env={**adapters.env, "PATH": f"{os.environ['PATH']}:/usr/sbin"})
    assert result.returncode == 0, result.stderr
    assert [chip[reg] for reg in (DEINTERLACER, LANE_TIME, TRANSMITTER)] == [0x80, 0x80, 0]
    assert [chip[reg] for reg in (0x03, 0x04, 0x2C, 0x2F, 0x30)] == [0x4E, 0xD7, 0x8E, 0xF8, 0]


def test_decode_shows_the_new_settings(ctl):
    registers = {0x04: 0xC5, 0x2C: 0x8D, 0x2D: 0xF2, 0x2F: 0xF6, 0x31: 0x12, 0xE6: 0x4F}
    cells = [f"{registers.get(reg, 0):02x}" for reg in range(256)]
    rows = (f"{row:02x}: " + " ".join(cells[row:row + 16]) for row in range(0, 256, 16))
    settings = json.loads(ctl("--json", "decode", "--chip", "adv7280", input="\n".join(rows)))["settings"]
    expected = {"Timing": "bt656-4-linux", "LumaAgc": "manual", "ChromaAgc": "luma", "LumaGain": 1.5, "ChromaGain": 0.5}
    assert {**expected, "Deinterlace": False}.items() <= settings.items()
