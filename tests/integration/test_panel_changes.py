"""The panel changes only what it was asked to, and what it shows stays true."""
import pytest
import test_panel
from harness import simulated, wait_for
from test_panel import HUE_Y, RESET_X, ROW_HEIGHT, TROUGH, await_message

pytestmark = test_panel.pytestmark
chip, screen = test_panel.chip, test_panel.screen

HUE, CB_SCALE, CR_SCALE = 0xA0, 0x9E, 0x9F


def await_scales(chip, cb, cr):
    wait_for(lambda: (chip[CB_SCALE], chip[CR_SCALE]) == (cb, cr), f"the scales {cb:#x} and {cr:#x}")


@pytest.fixture
def trimmed(screen, tv):
    """The scales are 5 to 3, and Saturation has the focus."""
    tv.call("Picture.Apply", "a{sd}u", {"CbScale": 1.25, "CrScale": 0.75}, 0)
    screen.open()
    screen.keys(*["Down"] * 4)


def test_the_keys_of_saturation_and_their_undo_keep_the_trim(screen, tv, chip, trimmed):
    screen.keys("Right")
    await_scales(chip, 0xA1, 0x61)
    screen.await_knob(0.63, screen.y_of("CbScale"))
    screen.keys("End")
    screen.await_knob(0.8, screen.y_of("Saturation"))
    assert (chip[CB_SCALE], chip[CR_SCALE]) == (0xFF, 0x99)
    screen.keys("ctrl+z", "ctrl+z")
    await_scales(chip, 0xA0, 0x60)


def test_the_trim_outlasts_a_drag_through_zero(screen, tv, chip, trimmed):
    y = screen.y_of("Saturation")
    screen.await_knob(0.5, y)
    screen.do("mousemove", TROUGH[len(TROUGH) // 2], y, "mousedown", 1, "mousemove", TROUGH[0] - 20, y)
    await_scales(chip, 0, 0)
    screen.do("mousemove", TROUGH[-1] + 20, y, "mouseup", 1)
    await_scales(chip, 0xFF, 0x99)


def test_a_typed_saturation_ends_the_trim(screen, tv, chip, trimmed):
    screen.keys("Right", "Tab")
    screen.enter("50")
    await_scales(chip, 0x40, 0x40)
    screen.await_knob(0.25, screen.y_of("Saturation"))
    screen.keys("Up", "Down", "End")
    await_scales(chip, 0xFF, 0xFF)


def test_an_undo_that_finds_the_chip_gone_is_kept(screen, tv, chip):
    tv.set("Picture.Hue", "d", 4)
    screen.open()
    screen.keys("Down", "Home")
    screen.await_knob(0)
    wait_for(lambda: chip[HUE] == 0x00)
    chip["fail-writes"] = 121
    await_message(screen, lambda: screen.keys("ctrl+z"))
    chip.unplug()
    wait_for(lambda: screen.knob() is None, "grey sliders")

    chip.plug_in()
    screen.await_knob(0)
    screen.keys("ctrl+z")
    wait_for(lambda: chip[HUE] == 0x97, "the undo")


def test_the_error_goes_when_the_chip_is_back(screen, tv, chip):
    tv.set("Picture.Hue", "d", 4)
    screen.open()
    screen.keys("Down", "Home")
    wait_for(lambda: chip[HUE] == 0x00)
    chip.unplug()
    wait_for(screen.shows_red)
    await_message(screen, lambda: screen.keys("ctrl+z"))
    chip.plug_in()
    wait_for(lambda: not screen.shows_red(), "the error to go")


def test_the_neutral_mark_moves_with_the_range(screen, tv):
    def mark_is_at(place):
        row = screen.row(HUE_Y + ROW_HEIGHT + 11)
        marks = [x for x in TROUGH if row[x] != row[TROUGH[-1]]]
        return marks and abs(marks[0] - TROUGH[0] - place * len(TROUGH)) < 4

    tv.set("Picture.Brightness", "d", 12)
    screen.open()
    wait_for(lambda: mark_is_at(7.5 / 30), "the mark of NTSC")
    tv.set("Encoder.OutputStandard", "s", "pal")
    wait_for(lambda: mark_is_at(7.5 / 22.5), "the mark of PAL")


@pytest.mark.parametrize("default, next_code", [(4, 3.87), (22.5, 22.15)])
def test_the_arrow_is_dim_at_the_code_nearest_to_the_default(world, screen, chip, default, next_code):
    def is_lit():
        arrow = (range(RESET_X - 8, RESET_X + 8), range(HUE_Y - 8, HUE_Y + 8))
        return any(sum(colour) < 300 for *_, colour in screen.pixels(arrow))

    world.start(simulated(chip, f"defaults = {{ hue = {default}; }};"))
    world.device("tv").set("Picture.Hue", "d", next_code)
    screen.open()
    wait_for(is_lit)
    world.device("tv").set("Picture.Hue", "d", default)
    wait_for(lambda: not is_lit(), "a dim arrow")


def test_escape_leaves_the_window_open(screen, tv, chip):
    screen.open()
    screen.keys("Down", "Escape", "Home")
    wait_for(lambda: chip[HUE] == 0x00)
