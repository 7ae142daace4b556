"""Device.Restart, and procampctl's restart."""
import json
import re
import signal
import subprocess

import pytest
from harness import PATIENCE, CallError, simulated, wait_for, wired
from test_ctl import CTL, complete

RESET = "54 17 02\n"
COMPOSITE = "54 00 1C\n54 82 CB\n"


def start(world, chip, delay_ms=10):
    (world.folder / "script").write_text(f"{RESET}delay {delay_ms}\n{COMPOSITE}")
    world.start(simulated(chip, 'init_script = "script";'))
    return world.device("tv")


def test_the_script_runs_again_and_the_settings_are_back_before_the_reply(world, chip):
    tv = start(world, chip, delay_ms=200)
    tv.set("Picture.Hue", "d", 4)
    chip.writes()
    tv.call("Device.Restart")
    assert chip.writes().split()[:3] == ["17=02", "00=1c", "82=cb"]
    assert (chip["software-resets"], chip[0x82], chip[0xA0], chip[0x87]) == (2, 0xCB, 0x97, 0x04)
    assert (tv["Device.Online"], tv["Device.Saved"], tv["Device.Statistics"]["resets"]) == (True, ["Hue"], 0)


def test_bring_up_runs_again(world, chip):
    world.start(simulated(chip, "bring_up = true;"))
    tv = world.device("tv")
    tv.set("Encoder.OutputStandard", "s", "pal")
    tv.call("Device.Restart")
    assert (chip["software-resets"], chip[0x80] & 0x03, tv["Device.Standard"]) == (2, 0x01, "pal")


def test_a_set_during_a_restart_waits_for_it(world, chip):
    tv = start(world, chip, delay_ms=300)
    restart = tv.begin("Device.Restart")
    wait_for(lambda: chip["software-resets"] == 2)
    tv.call("Picture.Apply", "a{sd}u", {"Hue": -4}, 0)
    assert restart == [()] and (chip[0x82], chip[0xA0]) == (0xCB, 0x69)


def test_without_a_start_up_there_is_nothing_to_run(ctl, tv, chip):
    with pytest.raises(CallError, match="NotSupported.*bring_up = true or an init_script"):
        tv.call("Device.Restart")
    assert "bring_up = true or an init_script" in ctl("restart", status=2)
    assert chip.writes() == ""


def test_a_kernel_drivers_chip_is_not_restarted(world, ctl, chip):
    adapters = world.adapters()
    adapters.add(1, chips={0x2A: chip})
    adapters.ask("bind", 1, 0x2A, "adv7393")
    world.start(wired(chip, keys="bring_up = true;"))
    world.device("tv").await_value("Device.Online", True)
    assert "bind that driver again" in ctl("restart", status=2)
    assert chip["software-resets"] == 0


def test_an_offline_chip_is_not_restarted(world, ctl, chip):
    tv = start(world, chip)
    chip.unplug()
    tv.await_value("Device.Online", False)
    with pytest.raises(CallError, match="Error.Offline.*Check power"):
        tv.call("Device.Restart")
    assert "Check power" in ctl("restart", status=5)


def test_a_restart_that_fails_says_so_and_is_finished_later(world, ctl, chip):
    tv = start(world, chip)
    tv.set("Picture.Hue", "d", 4)
    chip["fail-writes"] = 121
    assert "tv: " in ctl("restart", status=5)
    chip.plug_in()
    wait_for(lambda: tv["Device.Online"] and (chip[0x82], chip[0xA0]) == (0xCB, 0x97))


def test_the_command_restarts_only_the_device_that_is_named(world, ctl, chip):
    other = world.chip(name="other")
    world.start(simulated(chip, "bring_up = true;"), simulated(other, "bring_up = true;"))
    assert "--device: other, tv" in ctl("restart", status=2)
    assert ctl("restart", "tv") == ctl("--json", "-d", "tv", "restart") == ""
    assert (chip["software-resets"], other["software-resets"]) == (3, 1)
    assert complete(world, "--user restart ot") == ["other"]


def test_the_command_outwaits_the_usual_timeout(world, ctl, chip):
    start(world, chip, delay_ms=2500).await_value("Device.Online", True)
    ctl("restart", env={"SYSTEMD_BUS_TIMEOUT": "2"})
    assert (chip["software-resets"], chip[0x82]) == (2, 0xCB)


@pytest.mark.parametrize("how, status", [(signal.SIGTERM, 5), (signal.SIGKILL, 3)])
def test_the_command_ends_with_the_daemon(world, chip, how, status):
    start(world, chip, delay_ms=1000).await_value("Device.Online", True)
    command = subprocess.Popen([CTL, "--user", "restart"], env=world.env)
    try:
        wait_for(lambda: chip["software-resets"] == 2)
        world.stop(how)
        # On a slow machine, the script may have ended first.
        assert command.wait(PATIENCE) == status or chip[0x82] == 0xCB
    finally:
        command.kill()
        command.wait()


def test_a_reload_that_replaces_the_device_answers_its_restart(world, chip):
    tv = start(world, chip, delay_ms=1000)
    tv.await_value("Device.Online", True)
    restart = tv.for_new_client().begin("Device.Restart")
    wait_for(lambda: chip["software-resets"] == 2)
    world.configure(simulated(chip, "bring_up = true;"))
    world.manager.call("Manager.Reload")
    (outcome,) = wait_for(restart.copy, "the reply")
    assert outcome == () or outcome.name == "io.procamp1.Error.Offline"


def test_status_shows_the_count_of_resets(world, ctl, chip):
    tv = start(world, chip)
    tv.await_value("Device.Online", True)
    assert json.loads(ctl("--json", "status"))[0]["statistics"]["resets"] == 0
    chip.power_cycle()
    wait_for(lambda: chip[0x82] == 0xCB and tv["Device.Statistics"]["resets"], "the repair")
    assert re.search(r"^  Statistics .*\bresets 1\b", ctl("status"), re.M)
    assert json.loads(ctl("--json", "status"))[0]["statistics"]["resets"] == 1
