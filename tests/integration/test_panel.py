"""procamp-panel in a real window, driven with the pointer and the keyboard, and judged by its pixels and the chip."""
import math
import statistics
import struct
import subprocess
from pathlib import Path

import pytest
from harness import NAME, PATIENCE, SOURCE, World, program, simulated, wait_for

PANEL = program("tools/procamp-panel")
pytestmark = pytest.mark.skipif(not Path(PANEL).exists(), reason="the panel was not built")

# Places in a window of 720x480, with the fonts and the theme that the test sets.
HUE_Y, ROW_HEIGHT, TROUGH = 83, 28, range(135, 259)
DECODER_TROUGH = range(157, 259)
SWITCH_X, RESET_X = 155, 370
PRESET_Y, DELETE_X, UNDO = 118, 375, (686, 460)
VECTORSCOPE, WAVEFORM = (range(570, 710), range(58, 204)), (range(446, 706), range(212, 334))
FOOT = (range(8, 640), range(410, 474))


class Screen:
    def __init__(self, world):
        self.world, self.panel = world, None
        self.server = subprocess.Popen(
            [
                "Xvfb",
                "-displayfd",
                "1",
                "-screen",
                "0",
                "720x480x24",
                "-r",
                "-nolisten",
                "tcp",
                "-noreset",
                "-fbdir",
                world.folder,
            ],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        settings = world.folder / "gtk-4.0/settings.ini"
        settings.parent.mkdir()
        settings.write_text("[Settings]\ngtk-font-name=DejaVu Sans 10\ngtk-enable-animations=0\ngtk-xft-dpi=98304\n")
        self.env = {
            "DISPLAY": f":{self.server.stdout.readline().strip()}",
            "GDK_BACKEND": "x11",
            "GSK_RENDERER": "cairo",
            "GTK_A11Y": "none",
            "GTK_THEME": "Default",
            "GDK_SCALE": "1",
            "GSETTINGS_BACKEND": "memory",
            "XDG_CONFIG_HOME": str(world.folder),
            "G_DEBUG": "fatal-criticals",
        }

    def open(self, *options):
        """Gives the window the keyboard, as a window manager would."""
        self.panel = subprocess.Popen([PANEL, "--user", *options], env={**self.world.env, **self.env})
        wait_for(lambda: any(self.row(2)[2]), "the window")
        self.do("mousemove", 400, 2, "search", "--name", "^procamp$", "windowfocus", "--sync")

    def picture_settings(self):
        settings = self.world.device("tv")["Device.Settings"]
        return [key for key, entry in settings.items() if entry["interface"].endswith(("Picture", "AutoLevel"))]

    def y_of(self, name):
        return HUE_Y + ROW_HEIGHT * self.picture_settings().index(name)

    def keys(self, *keys):
        self.do("key", *keys)

    def enter(self, text):
        self.do("type", "--", text)
        self.keys("Return")

    def do(self, *words):
        assert self.world.run("xdotool", *map(str, words), env=self.env).returncode == 0

    def row(self, y):
        """The blue, green and red of each pixel."""
        with (self.world.folder / "Xvfb_screen0").open("rb") as image:
            header = struct.unpack(">25I", image.read(100))
            image.seek(header[0] + 12 * header[19] + header[12] * y)
            return list(struct.iter_unpack("3Bx", image.read(header[12])))

    def pixels(self, area):
        columns, rows = area
        return [(x, y, row[x]) for y in rows for row in [self.row(y)] for x in columns]

    def knob(self, y=HUE_Y, trough=TROUGH):
        """Where along its trough a slider's knob is, from 0 to 1. It is blue."""
        row = self.row(y)
        blue = [x for x in range(trough[0] - 6, trough[-1] + 6) if row[x][0] > row[x][2] + 150]
        return (sum(blue) / len(blue) - trough[0]) / len(trough) if blue else None

    def await_knob(self, place, y=HUE_Y, trough=TROUGH):
        wait_for(lambda: (knob := self.knob(y, trough)) is not None and abs(knob - place) < 0.07, f"a knob at {place}")

    def point_at(self, place):
        self.do("mousemove", TROUGH[0] + round(place * len(TROUGH)), HUE_Y)

    def click(self, x, y):
        self.do("mousemove", x, y, "click", 1)

    def shows_on(self, y):
        """Whether a switch is on, which turns its left half blue."""
        blue, _, red = self.row(y)[SWITCH_X - 10]
        return blue > red + 100

    def shows_red(self, area=FOOT):
        return any(red > 150 and red > green + 110 and red > blue + 110 for *_, (blue, green, red) in self.pixels(area))

    def shows_warning(self):
        """Whether the foot of the window has the orange of a notice."""
        return sum(red > blue + 30 for *_, (blue, _, red) in self.pixels(FOOT)) > 2000

    def red_angle(self):
        """Of the red dot on the vectorscope, in degrees."""
        dot = [(x, y) for x, y, (blue, green, red) in self.pixels(VECTORSCOPE) if red > 240 and blue + green < 180]
        if not dot:
            return math.nan
        x, y = (statistics.mean(values) for values in zip(*dot))
        return math.degrees(math.atan2(statistics.mean(VECTORSCOPE[1]) - y, x - statistics.mean(VECTORSCOPE[0])))

    def await_exit(self):
        assert self.panel.wait(PATIENCE) == 0
        self.panel = None

    def close(self):
        alive = not self.panel or self.panel.poll() is None
        for process in filter(None, (self.panel, self.server)):
            process.terminate()
            process.communicate()
        assert alive


@pytest.fixture
def chip(world):
    """Its pixel data is on, so that no warning takes up room."""
    chip = world.chip()
    chip[0x82] |= 0x40
    return chip


@pytest.fixture
def screen(world):
    screen = Screen(world)
    yield screen
    screen.close()


def test_a_slider_acts_during_the_drag_and_stays_under_the_pointer(screen, tv, chip):
    screen.open()
    screen.await_knob(0.5)
    screen.point_at(0.5)
    screen.do("mousedown", 1)
    screen.point_at(0.8)
    wait_for(lambda: chip[0xA0] > 0xC0 and chip[0x87] == 0x04)

    # The other slider shows when the panel has heard of both changes.
    tv.call("Picture.Apply", "a{sd}u", {"Hue": -13.5, "Brightness": 16.5}, 0)
    screen.await_knob(0.8, HUE_Y + ROW_HEIGHT)
    assert screen.knob() > 0.7
    screen.do("mouseup", 1)
    screen.await_knob(0.2)

    screen.do("mousemove", RESET_X, HUE_Y, "click", 1)
    wait_for(lambda: chip[0xA0] == 0x80)


def test_a_slider_follows_again_after_going_offline_under_the_pointer(screen, tv, chip):
    screen.open()
    screen.await_knob(0.5)
    screen.point_at(0.8)
    screen.do("mousedown", 1)
    wait_for(lambda: chip[0x87] == 0x04)
    chip.unplug()
    wait_for(screen.shows_red)
    screen.do("mouseup", 1)
    chip.plug_in()
    tv.await_value("Device.Online", True)
    tv.set("Picture.Hue", "d", -13.5)
    screen.await_knob(0.2)


def test_presets_and_automatic_level(screen, tv, chip):
    tv.set("Picture.Hue", "d", 13.5)
    screen.open()
    screen.keys("alt+r", "Down")
    screen.enter("Night")
    tv.await_value("Presets.Names", ["Night"])
    tv.set("Picture.Hue", "d", 0)
    wait_for(lambda: screen.row(PRESET_Y - 11)[DELETE_X] != screen.row(300)[DELETE_X], "the preset's line")
    screen.keys("Down", "Return", "alt+p")
    screen.await_knob(0.8)
    screen.click(SWITCH_X, screen.y_of("AutoLevel"))
    tv.await_value("AutoLevel.Enabled", True)


@pytest.fixture
def presets(screen, tv):
    """The values of two presets, which differ from each other and from the picture, with their list on show."""
    for name, hue in (("Day", 9), ("Night", -9)):
        tv.set("Picture.Hue", "d", hue)
        tv.call("Presets.Save", "s", name)
    tv.set("Picture.Hue", "d", 0)
    screen.open()
    screen.keys("alt+r")
    wait_for(lambda: screen.knob(HUE_Y + 4 * ROW_HEIGHT) is None, "the presets")
    return {name: tv.call("Presets.Read", "s", name) for name in ("Day", "Night")}


def await_message(screen, action):
    """The panel can undo a change once it has said that it made it."""
    line = (range(8, 300), range(452, 468))
    before = screen.pixels(line)
    action()
    wait_for(lambda: screen.pixels(line) != before, "a message")


def test_a_double_click_deletes_one_preset_and_undo_brings_it_back(world, screen, tv, chip, presets):
    await_message(screen, lambda: screen.click(DELETE_X, PRESET_Y))
    screen.do("click", "--repeat", 2, "--delay", 30, 1)
    screen.click(*UNDO)
    wait_for(lambda: len(tv.changes("Presets.Names")) == 4)
    assert tv.changes("Presets.Names")[2:] == [["Night"], ["Day", "Night"]]
    assert tv.call("Presets.Read", "s", "Day") == presets["Day"]
    assert tv["Picture.Hue"] == 0


def test_undo_outlasts_the_daemon(world, screen, tv, chip, presets):
    await_message(screen, lambda: screen.keys("Down", "Down", "Tab", "Tab", "Return"))
    assert tv["Presets.Names"] == ["Night"]
    world.restart()
    screen.await_knob(0.5)
    screen.keys("ctrl+z")
    tv.await_value("Presets.Names", ["Day", "Night"])
    assert tv.call("Presets.Read", "s", "Day") == presets["Day"]


def test_saving_over_a_preset_asks_and_can_be_undone(screen, tv, presets):
    screen.keys("Down")
    screen.enter("Day")
    wait_for(lambda: screen.shows_red((range(200, 400), range(105, 130))), "the question")
    assert tv.call("Presets.Read", "s", "Day") == presets["Day"]
    await_message(screen, lambda: screen.keys("Return"))
    assert tv.call("Presets.Read", "s", "Day")["Hue"] == 0
    screen.keys("ctrl+z")
    wait_for(lambda: tv.call("Presets.Read", "s", "Day") == presets["Day"])


def test_a_switch_acts_and_follows(screen, tv, chip):
    screen.open()
    bars_y = HUE_Y + 2 * (ROW_HEIGHT + 2)
    screen.keys("alt+s")
    wait_for(lambda: screen.knob() is None, "the signal")
    screen.click(SWITCH_X, bars_y)
    wait_for(lambda: chip[0x84] & 0x40 and screen.shows_on(bars_y))
    tv.set("Encoder.ColorBars", "b", "false")
    wait_for(lambda: not screen.shows_on(bars_y))


def test_a_whole_number(screen, tv):
    target_y = screen.y_of("AutoLevelTarget")
    screen.open()
    screen.await_knob(100 / 255, target_y)
    screen.click(TROUGH[0] + round(0.8 * len(TROUGH)), target_y)
    wait_for(lambda: 190 < tv["AutoLevel.Target"] < 220)
    screen.click(RESET_X, target_y)
    tv.await_value("AutoLevel.Target", 100)


def test_keys_choose_adjust_and_reset(screen, tv, chip):
    screen.open()
    screen.keys("Down", "Down", "Down", "Up", "Right")
    wait_for(lambda: chip[0xA1] == 0x01)
    assert (tv["Picture.Hue"], tv["Picture.LumaScale"]) == (0, 1)
    screen.keys("Delete")
    wait_for(lambda: chip[0xA1] == 0x00)


def test_typed_values(screen, tv, chip):
    screen.open()
    screen.keys("Down", "Tab")
    screen.enter("-4")
    wait_for(lambda: chip[0xA0] == 0x69)
    screen.keys("Down", "Down", "Tab")
    screen.enter("130")
    wait_for(lambda: chip[0x9D] == 0xA6)

    screen.enter("151")
    wait_for(screen.shows_red)
    # Escape cancels the typing. Moving on applies a value as Enter does.
    screen.keys("5", "Escape", "Down", "Tab")
    screen.do("type", "0,5x")
    screen.keys("Down")
    tv.await_value("Picture.Saturation", 0.5)
    assert chip[0x9D] == 0xA6


def test_reset_all_leaves_the_signal_and_can_be_undone(screen, tv, chip):
    tv.set("Encoder.OutputStandard", "s", "pal")
    tv.call("Picture.Apply", "a{sd}u", {"Hue": 4, "CbScale": 0.5}, 0)
    tv.set("AutoLevel.Target", "y", 50)
    screen.open()
    screen.keys("alt+a")
    screen.await_knob(100 / 255, screen.y_of("AutoLevelTarget"))
    assert (chip[0xA0], tv["Picture.CbScale"], tv["Device.Standard"]) == (0x80, 1, "pal")
    screen.keys("ctrl+z")
    tv.await_value("AutoLevel.Target", 50)
    assert (chip[0xA0], tv["Picture.CbScale"], tv["Picture.CrScale"]) == (0x97, 0.5, 1)


@pytest.mark.parametrize("key", ["ctrl+q", "ctrl+w"])
def test_a_key_closes_the_full_screen(screen, tv, key):
    screen.open("--fullscreen")
    wait_for(lambda: screen.row(479)[719] == screen.row(2)[2], "a window that fills the screen")
    assert screen.world.run("xdotool", "getwindowfocus", "getwindowgeometry", env=screen.env).stdout.endswith(
        "720x480\n"
    )
    screen.keys("Down", key)
    screen.await_exit()


def test_the_vectorscope_follows_a_fade(screen, tv):
    screen.open()
    wait_for(lambda: abs(screen.red_angle() - 103.5) < 3)
    tv.call("Picture.Apply", "a{sd}u", {"Hue": 22}, 30000)
    wait_for(lambda: 107 < screen.red_angle() < 120, "a dot on its way")
    tv.set("Picture.Hue", "d", -20)
    wait_for(lambda: abs(screen.red_angle() - 83.5) < 3)


def test_the_waveform_shows_that_automatic_level_clips_white(screen, tv, chip):
    chip["luma"] = 50
    screen.open()
    wait_for(lambda: not math.isnan(screen.red_angle()))
    assert not screen.shows_red(WAVEFORM)
    tv.set("AutoLevel.Enabled", "b", "true")
    wait_for(lambda: screen.shows_red(WAVEFORM))
    assert tv["Picture.LumaScale"] == 1


@pytest.fixture
def decoder(world, screen):
    """A simulated ADV7184, on show in the panel."""
    chip = world.chip("adv7184")
    world.start(simulated(chip))
    screen.open()
    screen.await_knob(0.5, HUE_Y, DECODER_TROUGH)
    return chip


def choose(screen, *keys):
    """Opens the list that has the focus, and picks from it."""
    below = (range(140, 300), range(170, 200))
    before = screen.pixels(below)
    screen.keys("Return")
    wait_for(lambda: screen.pixels(below) != before, "the list to open")
    screen.keys(*keys, "Return")


def show_signal(screen, downs):
    screen.keys("alt+s", *["Down"] * downs)
    wait_for(lambda: screen.knob() is None, "the signal")


def test_a_choice(screen, decoder):
    show_signal(screen, 3)
    choose(screen, "Down")
    wait_for(lambda: decoder[0x0C] == 0x37)
    screen.click(RESET_X, HUE_Y + 2 * (ROW_HEIGHT + 2))
    wait_for(lambda: decoder[0x0C] == 0x36)


def test_a_custom_choice_is_shown_and_left_alone(world, screen, chip):
    chip[0x8E] = 0x12
    world.start(simulated(chip))
    tv = world.device("tv")
    assert tv["Encoder.OutputStandard"] == "custom"
    screen.open()
    show_signal(screen, 1)
    text = (range(140, 240), range(HUE_Y - 6, HUE_Y + 6))
    custom = screen.pixels(text)
    assert any(sum(colour) < 300 for *_, colour in custom)
    assert chip[0x8E] == 0x12

    choose(screen, "Home")
    tv.await_value("Encoder.OutputStandard", "auto")
    wait_for(lambda: screen.pixels(text) != custom)


def test_a_colour_changes_one_part_and_keeps_the_others(world, screen, decoder):
    world.device("tv").set("Decoder.FreeRunColor", "(yyy)", 16, 128, 32)
    world.device("tv").set("Picture.Hue", "d", 54)
    screen.await_knob(0.8, HUE_Y, DECODER_TROUGH)
    show_signal(screen, 5)
    screen.keys("End")
    wait_for(lambda: decoder[0x0D] == 0x2F)
    assert decoder[0x0C] == 0x12
    screen.keys("Delete")
    wait_for(lambda: (decoder[0x0C], decoder[0x0D]) == (0x36, 0x7C))
    screen.keys("Tab", "Tab")
    screen.enter("16, 128, 128")
    wait_for(lambda: (decoder[0x0C], decoder[0x0D]) == (0x12, 0x88))


def test_the_wheel_changes_nothing(screen, decoder):
    decoder.writes()
    for tab in ("alt+s", "alt+p"):
        screen.keys(tab)
        for row in range(8):
            screen.do("mousemove", 200, HUE_Y + row * ROW_HEIGHT, "click", 4 + row % 2)
    # Events and calls keep their order, so this write comes after any that the wheel caused.
    screen.click(DECODER_TROUGH[5], screen.y_of("CbOffset"))
    wait_for(lambda: decoder[0xE1] != 0x80)
    page_select = "0e"
    assert {write[:2] for write in decoder.writes().split()} - {page_select} == {"e1"}


def test_the_wheel_scrolls_over_a_slider(screen, tv):
    screen.open()
    screen.await_knob(0.5)
    screen.do("search", "--name", "^procamp$", "windowsize", 720, 300)
    wait_for(lambda: not any(screen.row(400)[300]), "the window to shrink")
    screen.point_at(0.5)
    screen.do("click", "--repeat", 20, "--delay", 5, 5)
    # Only the last row, Level strength, has its knob this far along.
    wait_for(lambda: any((screen.knob(y) or 0) > 0.64 for y in range(230, 260)), "the last row")
    assert tv["Picture.Hue"] == 0


def test_a_warning_is_shown_while_it_lasts(world, screen, chip):
    chip[0x00] |= 0x01
    world.start(simulated(chip))
    screen.open()
    wait_for(screen.shows_warning)
    world.device("tv").set("Encoder.Sleep", "b", "false")
    wait_for(lambda: not screen.shows_warning())


def test_it_follows_the_daemon_and_the_chip(world, screen, chip):
    screen.open()
    world.start(simulated(chip, "defaults = { hue = 13.5; };"))
    screen.await_knob(0.8)
    world.restart(simulated(chip, "defaults = { hue = -13.5; };"))
    screen.await_knob(0.2)
    screen.point_at(0.9)
    screen.do("click", 1)
    wait_for(lambda: chip[0xA0] > 0xC0)

    assert not screen.shows_red()
    chip.unplug()
    wait_for(screen.shows_red)
    chip.plug_in()
    wait_for(lambda: not screen.shows_red())


def test_without_permission_it_only_shows(tmp_path):
    world = World(tmp_path, policy=f'<deny send_interface="{NAME}.Picture" send_destination="{NAME}"/>')
    screen = Screen(world)
    try:
        chip = world.chip()
        chip[0x82] |= 0x40
        world.start(simulated(chip))
        screen.open()
        # This bus would let a Set through, so only the panel can hold it back.
        wait_for(screen.shows_warning)
        screen.click(TROUGH[-20], HUE_Y)
        world.device("tv").set("Picture.Brightness", "d", 16.5)
        wait_for(lambda: screen.shows_red(WAVEFORM))
        assert chip[0x87] == 0x08
    finally:
        screen.close()
        world.close()


def test_the_desktop_file(world):
    result = world.run("desktop-file-validate", SOURCE / "tools/panel/procamp-panel.desktop")
    assert (result.returncode, result.stdout) == (0, "")
