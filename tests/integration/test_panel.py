"""procamp-panel in a real window, driven with the pointer and judged by its pixels and the chip."""
import struct
import subprocess
from pathlib import Path

import pytest
from harness import NAME, SOURCE, World, program, simulated, wait_for

PANEL = program("tools/procamp-panel")
pytestmark = pytest.mark.skipif(not Path(PANEL).exists(), reason="the panel was not built")

# The rows of the window, with the fonts and the theme that the test sets.
HUE_Y, TROUGH = 95, range(133, 402)
SWITCH_X, RESET_X = 155, 570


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
                "640x1000x24",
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

    def open(self):
        self.panel = subprocess.Popen([PANEL, "--user"], env={**self.world.env, **self.env})

    def open_tall(self, knob=0.5):
        """So that every row is in sight."""
        self.open()
        self.await_knob(knob)
        self.do("search", "--name", "^procamp$", "windowsize", 620, 990)
        wait_for(lambda: any(self.row(980)[300]), "the window to grow")

    def y_of(self, name):
        """The picture controls come first, then the presets, then the other settings."""
        settings = self.world.device("tv")["Device.Settings"]
        picture = [key for key, entry in settings.items() if entry["interface"].endswith("Picture")]
        return HUE_Y + 36 * [*picture, "presets", *(key for key in settings if key not in picture)].index(name)

    def do(self, *words):
        assert self.world.run("xdotool", *map(str, words), env=self.env).returncode == 0

    def row(self, y):
        """The blue, green and red of each pixel."""
        with (self.world.folder / "Xvfb_screen0").open("rb") as image:
            header = struct.unpack(">25I", image.read(100))
            image.seek(header[0] + 12 * header[19] + header[12] * y)
            return list(struct.iter_unpack("3Bx", image.read(header[12])))

    def knob(self, y=HUE_Y, trough=TROUGH):
        """Where along its trough a slider's knob is, from 0 to 1. It sticks out above the trough."""
        row = self.row(y - 6)
        edges = [x for x in trough if sum(row[trough[0]]) - sum(row[x]) > 15]
        return (sum(edges) / len(edges) - trough[0]) / len(trough) if edges and edges[-1] - edges[0] < 30 else None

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

    def shows_red(self):
        return any(red > 150 and green < 70 for y in range(70, 130) for _, green, red in self.row(y))

    def close(self):
        alive = self.panel.poll() is None
        for process in (self.panel, self.server):
            process.terminate()
            process.communicate()
        assert alive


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
    screen.await_knob(0.8, HUE_Y + 36)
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
    screen.open_tall(0.8)
    screen.do("mousemove", 450, screen.y_of("presets"), "click", 1, "type", "Night")
    screen.do("key", "Return")
    tv.await_value("Presets.Names", ["Night"])
    tv.set("Picture.Hue", "d", 0)
    screen.await_knob(0.5)
    screen.do("mousemove", 245, screen.y_of("presets"), "click", 1)
    screen.await_knob(0.8)
    screen.do("mousemove", SWITCH_X, screen.y_of("AutoLevel"), "click", 1)
    tv.await_value("AutoLevel.Enabled", True)


def test_a_switch_acts_and_follows(screen, tv, chip):
    bars_y = screen.y_of("ColorBars")
    screen.open_tall()
    screen.click(SWITCH_X, bars_y)
    wait_for(lambda: chip[0x84] & 0x40 and screen.shows_on(bars_y))
    tv.set("Encoder.ColorBars", "b", "false")
    wait_for(lambda: not screen.shows_on(bars_y))


def test_a_whole_number(screen, tv):
    target_y = screen.y_of("AutoLevelTarget")
    screen.open_tall()
    screen.await_knob(100 / 255, target_y)
    screen.click(350, target_y)
    wait_for(lambda: 190 < tv["AutoLevel.Target"] < 220)
    screen.click(RESET_X, target_y)
    tv.await_value("AutoLevel.Target", 100)


@pytest.fixture
def decoder(world, screen):
    """A simulated ADV7184, on show in the panel."""
    chip = world.chip("adv7184")
    world.start(simulated(chip))
    screen.open_tall()
    return chip


def test_a_choice(screen, decoder):
    mode_y = screen.y_of("FreeRunMode")
    below = screen.row(mode_y + 60)
    screen.click(270, mode_y)
    wait_for(lambda: screen.row(mode_y + 60) != below, "the list to open")
    screen.click(270, mode_y + 112)
    wait_for(lambda: decoder[0x0C] == 0x37)
    screen.click(RESET_X, mode_y)
    wait_for(lambda: decoder[0x0C] == 0x36)


def test_a_colour_changes_one_part_and_keeps_the_others(world, screen, decoder):
    cb_y = screen.y_of("FreeRunColor") + 34
    world.device("tv").set("Decoder.FreeRunColor", "(yyy)", 16, 128, 32)
    screen.await_knob(0.5, cb_y, range(160, 402))
    screen.click(TROUGH[-1], cb_y)
    wait_for(lambda: decoder[0x0D] == 0x2F)
    assert decoder[0x0C] == 0x12
    screen.click(RESET_X, cb_y)
    wait_for(lambda: (decoder[0x0C], decoder[0x0D]) == (0x36, 0x7C))


def test_the_wheel_changes_nothing(screen, decoder):
    decoder.writes()
    for row in range(16):
        screen.do("mousemove", 270, HUE_Y + row * 36, "click", 4 + row % 2)
    # Events and calls keep their order, so this write comes after any that the wheel caused.
    screen.click(TROUGH[0], HUE_Y + 6 * 36)
    wait_for(lambda: decoder[0xE1] != 0x80)
    page_select = "0e"
    assert {write[:2] for write in decoder.writes().split()} - {page_select} == {"e1"}


def test_the_wheel_scrolls_over_a_slider(screen, tv):
    screen.open()
    screen.await_knob(0.5)
    screen.do("search", "--name", "^procamp$", "windowsize", 620, 300)
    wait_for(lambda: not any(screen.row(400)[300]), "the window to shrink")
    screen.await_knob(0.5)
    screen.point_at(0.5)
    screen.do("click", "--repeat", 2, 5)
    # At this height each notch scrolls by one row, so Contrast takes the place of Hue.
    screen.await_knob(1 / 1.5)
    assert tv["Picture.Hue"] == 0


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
        world.start(simulated(chip))
        screen.open()
        # The notice takes a line. This bus would let a Set through, so only the panel can hold it back.
        screen.await_knob(0.5, HUE_Y + 15)
        screen.do("mousemove", 340, HUE_Y + 15, "click", 1)
        world.device("tv").set("Picture.Brightness", "d", 16.5)
        screen.await_knob(0.8, HUE_Y + 15 + 36)
        assert chip[0x87] == 0x08
    finally:
        screen.close()
        world.close()


def test_the_desktop_file(world):
    result = world.run("desktop-file-validate", SOURCE / "tools/panel/procamp-panel.desktop")
    assert (result.returncode, result.stdout) == (0, "")
