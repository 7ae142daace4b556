"""What the daemon does with a start-up script: an ADV728x's further addresses, and reloads of large scripts."""
import pytest
from harness import CallError, simulated, wait_for, wired

MIPI = "40 03 4E\n40 0F 00\n40 FD 84\n84 55 80\n40 FE 88\n88 DE 02\n"
SCRIPT = 'init_script = "script"; init_script_address = 0x40;'
DEINTERLACER, TRANSMITTER = 0xC055, 0xE0DE


@pytest.fixture
def board(world):
    (world.folder / "script").write_text(MIPI)
    return world.chip("adv7280-m"), world.adapters()


@pytest.mark.parametrize("kind", ["i2c", "bytes"])
def test_the_assigned_addresses_are_written(world, board, kind):
    chip, adapters = board
    adapters.add(1, kind, chips={0x20: chip})
    world.start(wired(chip, address=0x20, keys=SCRIPT))
    assert (chip[DEINTERLACER], chip[TRANSMITTER]) == (0x80, 0x02)
    assert world.device("tv")["Device.Warnings"] == [] and "skipped" not in world.log()


def assert_only_the_deinterlacer_was_set_up(world, chip, name="tv"):
    assert (chip[0xFD], chip[DEINTERLACER], chip[0xFE], chip[TRANSMITTER]) == (0x84, 0x80, 0, 0)
    (warning,) = world.device(name)["Device.Warnings"]
    assert "2 for 0x44" in warning and warning in world.log()


@pytest.mark.parametrize("keys", ["", "force = true;"])
def test_never_where_a_kernel_driver_has_the_address(world, board, keys):
    chip, adapters = board
    adapters.add(1, chips={0x20: chip})
    adapters.ask("bind", 1, 0x44, "sht3x")
    world.start(wired(chip, address=0x20, keys=SCRIPT + keys))
    assert_only_the_deinterlacer_was_set_up(world, chip)


def test_never_where_another_device_has_the_address(world, board):
    chip, adapters = board
    other = world.chip(name="other")
    adapters.add(1, chips={0x20: chip, 0x44: other})
    world.start(wired(chip, address=0x20, keys=SCRIPT), wired(other, address=0x44))
    assert_only_the_deinterlacer_was_set_up(world, chip)
    assert other.writes() == ""


def test_an_address_that_two_scripts_assign_goes_to_the_first(world, board):
    first, adapters = board
    second = world.chip("adv7280-m", "second")
    (world.folder / "other").write_text(MIPI.replace("84", "86"))
    adapters.add(1, chips={0x20: first, 0x21: second})
    other = SCRIPT.replace('"script"', '"other"')
    world.start(wired(first, address=0x20, keys=SCRIPT), wired(second, address=0x21, keys=other))
    assert (first[0xFE], first[TRANSMITTER], second[0xFD], second[0xFE]) == (0x88, 0x02, 0x86, 0)
    assert "2 for 0x44" in world.device("second")["Device.Warnings"][0]


def test_calls_are_served_while_a_reload_parses(world, tv, chip):
    (world.folder / "large").write_text("54 00 1C\n" + "42 00 00 ; another chip\n" * 170_000)
    keys = 'bus = "simulated"; chip = "adv7393"; init_script = "large"; poll = false;'
    world.configure(simulated(chip), *(f'{{ name = "d{i}"; {keys} }}' for i in range(12)), "{ oops = 1; }")
    reloader = world.manager.for_new_client()
    reload = reloader.begin("Manager.Reload")
    reloader.call("org.freedesktop.DBus.Peer.Ping")
    tv.call("Picture.Apply", "a{sd}u", {"Hue": 4}, 0)
    assert not reload and chip[0xA0] == 0x97
    assert 'unknown key "oops"' in str(wait_for(reload.copy)[0])


def test_each_reload_sees_the_file_as_it_was_when_called(world, tv, chip):
    world.pause()
    calls = [world.manager.begin("Manager.Reload") for _ in range(5)]
    world.resume()
    world.configure(simulated(chip, "defaults = { hue = 4; };"))
    world.manager.call("Manager.Reload")
    assert chip[0xA0] == 0x97 and all(calls)
    world.config.write_text("oops")
    with pytest.raises(CallError, match="BadConfiguration"):
        world.manager.call("Manager.Reload")
