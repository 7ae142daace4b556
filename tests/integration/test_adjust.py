"""Device.Adjust and Picture.Adjust, and procampctl's adjust."""
import json
import math

import pytest
from harness import CallError, wait_for

HUE, CB_SCALE, CR_SCALE = 0xA0, 0x9E, 0x9F
HUE_STEP = 0.17578125
CODE_OF_10_DEGREES = 0xB9
TEN_DEGREES = (CODE_OF_10_DEGREES - 128) * HUE_STEP


def adjust(device, fade_ms=0, **deltas):
    return device.call("Device.Adjust", "a{sd}u", deltas, fade_ms)


def test_several_controls_move_at_once_and_stop_at_their_ends(tv, chip):
    assert adjust(tv, Hue=10, LumaScale=-2) == {"Hue": TEN_DEGREES, "LumaScale": 0}
    assert (chip[HUE], chip[0x9D], tv["Device.Saved"]) == (CODE_OF_10_DEGREES, 0x00, ["Hue", "LumaScale"])
    assert adjust(tv, LumaScale=0.5) == {"LumaScale": 0.5}
    assert adjust(tv) == {}


def test_saturation_keeps_the_ratio_of_the_scales(tv, chip):
    tv.call("Picture.Apply", "a{sd}u", {"CbScale": 0.25, "CrScale": 0.75}, 0)
    assert adjust(tv, Saturation=0.5) == {"Saturation": 1}
    assert (chip[CB_SCALE], chip[CR_SCALE]) == (0x40, 0xC0)
    adjust(tv, Saturation=2)
    assert chip[CR_SCALE] == 0xFF and tv["Picture.CbScale"] == pytest.approx(2 / 3, abs=1 / 512)


def test_during_a_fade_it_adds_to_the_goal_and_the_fade_goes_on(world, tv):
    adjust(tv, 60000, Hue=4)
    adjust(tv, Hue=3)
    assert tv.call("Picture.Adjust", "sd", "Hue", 3) == TEN_DEGREES
    world.manager.call("Manager.Sync")
    assert world.saved("hue") == 10
    reached = tv["Picture.Hue"]
    wait_for(lambda: reached < tv["Picture.Hue"] < 5, "the fade to go on")


def test_two_quick_commands_add_up(ctl, tv):
    ctl("adjust", "hue", "5", "--fade", "60")
    assert json.loads(ctl("--json", "adjust", "hue", "5", "--fade", "60")) == {"Hue": TEN_DEGREES}
    assert tv["Picture.Hue"] < 5


def test_the_chip_ends_at_the_sum(tv, chip):
    replies = [tv.begin("Device.Adjust", "a{sd}u", {"Hue": 5}, 200) for _ in range(2)]
    wait_for(lambda: all(replies) and chip[HUE] == CODE_OF_10_DEGREES)
    assert replies[1] == [({"Hue": TEN_DEGREES},)]


@pytest.fixture(params=["Device", "Picture"])
def add(request, tv):
    """Adjusts one control through either method."""
    if request.param == "Device":
        return lambda control, delta: adjust(tv, **{control: delta})
    return lambda control, delta: tv.call("Picture.Adjust", "sd", control, delta)


def test_small_steps_of_saturation_keep_the_trim(add, tv, chip):
    tv.call("Picture.Apply", "a{sd}u", {"CbScale": 1.1, "CrScale": 0.9}, 0)
    add("Saturation", 0.01)
    assert (chip[CB_SCALE], chip[CR_SCALE]) == (0x8E, 0x74)
    for _ in range(49):
        add("Saturation", 0.01)
    assert (chip[CB_SCALE], chip[CR_SCALE]) == (0xD3, 0xAC)


@pytest.mark.parametrize("options", [[], ["--fade", "0.2"]])
def test_the_command_keeps_the_trim(ctl, tv, chip, options):
    ctl("set", "cb-scale", "1.1", "cr-scale", "0.9")
    for _ in range(2):
        ctl("adjust", "saturation", "+25%", *options)
    wait_for(lambda: (chip[CB_SCALE], chip[CR_SCALE]) == (0xD3, 0xAC))


def test_bad_arguments(add, tv, chip):
    for control in ("Heu", "Peaking", "AutoLevelTarget", "ColorBars"):
        with pytest.raises(CallError, match=f'InvalidArgs: tv has no control "{control}"'):
            add(control, 1)
    for delta in (math.nan, math.inf, -math.inf):
        with pytest.raises(CallError, match="InvalidArgs.*not a finite number"):
            add("Hue", delta)
    assert (chip.writes(), tv["Device.Saved"]) == ("", [])


def test_a_refusal_changes_no_control(tv, chip):
    with pytest.raises(CallError, match="InvalidArgs"):
        adjust(tv, Hue=1, Brightness=math.nan)
    with pytest.raises(CallError, match="InvalidArgs: fade_ms 60001"):
        adjust(tv, 60001, Hue=1)
    assert (chip.writes(), tv["Device.Saved"]) == ("", [])


def test_a_failed_write_adds_nothing(add, tv, chip):
    chip["fail-writes"] = 121
    with pytest.raises(CallError, match="Error.Io"):
        add("Hue", 5)
    assert (tv["Picture.Hue"], tv["Device.Saved"]) == (0, [])


def test_offline(add, ctl, tv, chip):
    chip.unplug()
    tv.await_problem("Check power")
    with pytest.raises(CallError, match="Error.Offline"):
        add("Hue", 5)
    assert "Check power" in ctl("adjust", "hue", "5", status=5)
