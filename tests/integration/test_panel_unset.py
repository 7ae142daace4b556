"""The panel's pins, which show and unset the saved settings, and what Undo does with them."""
import pytest
import test_panel
from harness import simulated, wait_for
from test_panel import HUE_Y, ROW_HEIGHT, SWITCH_X, await_message

pytestmark = test_panel.pytestmark
chip, screen = test_panel.chip, test_panel.screen

PIN_X = 397
HUE, PLUS_4_DEGREES, MINUS_4_DEGREES = 0xA0, 0x97, 0x69


@pytest.fixture
def tv(world, chip):
    world.start(simulated(chip, "defaults = { hue = 4; cb_scale = 1.0; cr_scale = 1.0; };"))
    return world.device("tv")


def shows_pin(screen, y=HUE_Y):
    return sum(screen.row(y - 2)[PIN_X]) < 300


def test_a_pin_follows_the_daemon_and_a_click_unsets(screen, tv, chip):
    screen.open()
    screen.await_knob(0.59)
    assert not shows_pin(screen)
    tv.set("Picture.Hue", "d", -4)
    wait_for(lambda: shows_pin(screen), "the pin")
    assert not shows_pin(screen, HUE_Y + ROW_HEIGHT)

    await_message(screen, lambda: screen.click(PIN_X, HUE_Y))
    wait_for(lambda: not shows_pin(screen), "the pin to go")
    assert (tv["Device.Saved"], chip[HUE]) == ([], PLUS_4_DEGREES)
    screen.keys("ctrl+z")
    tv.await_value("Device.Saved", ["Hue"])
    assert chip[HUE] == MINUS_4_DEGREES


def test_undoing_a_first_set_leaves_the_setting_unsaved(screen, tv, chip):
    screen.open()
    screen.keys("Down", "Home")
    wait_for(lambda: shows_pin(screen), "the pin")
    await_message(screen, lambda: screen.keys("ctrl+z"))
    assert (tv["Device.Saved"], chip[HUE]) == ([], PLUS_4_DEGREES)


def test_quick_keys_and_quick_undos_keep_their_order(world, screen, tv, chip):
    screen.open()
    screen.await_knob(0.59)
    world.pause()
    screen.keys("Down", "Home", "shift+Delete")
    screen.await_knob(0)
    await_message(screen, world.resume)
    assert tv.changes("Device.Saved") == [["Hue"], []]
    screen.keys("ctrl+z", "ctrl+z")
    wait_for(lambda: len(tv.changes("Device.Saved")) == 4)
    assert (tv["Device.Saved"], chip[HUE]) == ([], PLUS_4_DEGREES)


def test_undoing_saturation_restores_each_scale_as_it_was(screen, tv, chip):
    tv.set("Picture.CbScale", "d", 0.5)
    screen.open()
    screen.keys(*["Down"] * 4, "Home")
    wait_for(lambda: shows_pin(screen, screen.y_of("Saturation")), "the pin")
    await_message(screen, lambda: screen.keys("ctrl+z"))
    assert (tv["Device.Saved"], chip[0x9E], chip[0x9F]) == (["CbScale"], 0x40, 0x80)


def test_reset_all_takes_the_pins_and_undo_brings_back_only_those(screen, tv, chip):
    tv.set("Picture.Hue", "d", -4)
    tv.set("AutoLevel.Target", "y", 50)
    screen.open()
    screen.keys("alt+a")
    screen.await_knob(100 / 255, screen.y_of("AutoLevelTarget"))
    assert tv["Device.Saved"] == []
    screen.keys("ctrl+z")
    tv.await_value("Device.Saved", ["Hue", "AutoLevelTarget"])
    assert chip[HUE] == MINUS_4_DEGREES


def test_undo_restores_a_value_that_is_never_saved(screen, tv, chip):
    bars_y = HUE_Y + 2 * (ROW_HEIGHT + 2)
    tv.set("Encoder.ColorBars", "b", "true")
    screen.open()
    screen.keys("alt+s")
    wait_for(lambda: screen.knob() is None and screen.shows_on(bars_y), "the signal")
    screen.click(SWITCH_X, bars_y)
    wait_for(lambda: chip[0x84] == 0x00)
    tv.set("Encoder.OutputStandard", "s", "pal")
    wait_for(lambda: shows_pin(screen), "the panel to have heard of both")
    screen.keys("ctrl+z")
    wait_for(lambda: chip[0x84] == 0x40)


def test_the_keyboard_unsets_offline_and_undo_waits_for_the_chip(screen, tv, chip):
    tv.call("Picture.Apply", "a{sd}u", {"Hue": -4, "Gamma": 2}, 0)
    screen.open()
    chip.unplug()
    wait_for(screen.shows_red)
    await_message(screen, lambda: screen.keys("Down", "Down", "Up", "shift+Delete"))
    assert tv["Device.Saved"] == ["Gamma"]
    await_message(screen, lambda: screen.keys("ctrl+z"))

    chip.plug_in()
    wait_for(lambda: screen.knob() is not None, "the sliders to work again")
    screen.keys("ctrl+z")
    tv.await_value("Device.Saved", ["Hue", "Gamma"])
    assert chip[HUE] == MINUS_4_DEGREES


def test_the_widest_rows_fit_the_full_screen(world, screen):
    world.start(simulated(world.chip("adv7282")))
    screen.open("--fullscreen")
    wait_for(lambda: screen.row(479)[719] == screen.row(2)[2], "a window that fills the screen")
    assert world.run("xdotool", "getwindowfocus", "getwindowgeometry", env=screen.env).stdout.endswith("720x480\n")
