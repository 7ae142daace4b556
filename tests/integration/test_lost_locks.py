"""Locked shows each loss of a decoder's lock, and lock_losses counts it."""
import json
import re

from harness import simulated, wait_for


def start(world):
    chip = world.chip("adv7280", "cam")
    world.start(simulated(chip, "bring_up = true;"), simulated(world.chip()))
    cam = world.device("cam")
    cam.await_value("Decoder.Locked", True)
    cam.changes("Decoder.Locked")
    world.signals.clear()
    return chip, cam


def test_a_loss_that_is_over_before_the_read_is_shown_and_counted(world, ctl):
    chip, cam = start(world)
    for count in (1, 2, 3):
        chip["lost-lock"] = 1
        wait_for(lambda: len(cam.changes("Decoder.Locked")) >= 2 * count, "the signals")
        assert cam["Device.Statistics"]["lock_losses"] == count
    assert cam.changes("Decoder.Locked") == [False, True] * 3
    assert re.search(r"^  Statistics .*\block_losses 3\b", ctl("-d", "cam", "status"), re.M)
    assert json.loads(ctl("--json", "-d", "cam", "status"))[0]["statistics"]["lock_losses"] == 3
    assert "lock_losses" not in world.device("tv")["Device.Statistics"]


def test_a_long_loss_is_shown_once_and_a_restart_not_at_all(world):
    chip, cam = start(world)
    cam.call("Device.Restart")
    chip["input"] = -1
    cam.await_value("Decoder.Locked", False)
    chip["input"] = 0
    cam.await_value("Decoder.Locked", True)
    assert (cam.changes("Decoder.Locked"), cam["Device.Statistics"]["lock_losses"]) == ([False, True], 1)


def test_losses_that_reach_the_main_thread_together_are_each_shown(world):
    chip, cam = start(world)
    # On so slow a bus, the check that follows the first loss finds the second.
    chip["delay-us"] = 100000
    for _ in range(2):
        chip["lost-lock"] = 1
        wait_for(lambda: not chip["lost-lock"], "a read of the latch")
    chip["delay-us"] = 0
    wait_for(lambda: cam["Device.Statistics"]["lock_losses"] == 2 and len(cam.changes("Decoder.Locked")) >= 4)
    assert cam.changes("Decoder.Locked") == [False, True] * 2
