"""A plain i2cset may be BusyBox's, which reads some numbers differently."""
import pytest
from harness import simulated
from scripting import CTL, DECODER, ENCODER, scripts, show

DOUBTFUL = "i2cset -y 1 0x2a 0 0x1c\ni2cset -y 1 0x2a 80 0x11\n"
MESSAGE = "BusyBox would read the register as 0x80, not 0x50. Write 0x50, or 0x80 if the script is for BusyBox"


@pytest.mark.parametrize(
    "text, parts",
    [
        ("i2cset -y 1 42 010 1", ["address as 0x42, not 0x2a", "register as 0x10, not 0x08"]),
        ("#!/bin/busybox sh\ni2cset -y 1 0x2a 80 1", [MESSAGE]),
        ("i2ctransfer -y 010 w2@42 80 1", ["bus as 10, not 8. Write 8, or 10"]),
        ("for v in 1 2 3; do i2cset -y 1 0x2a 80 $v; done", [MESSAGE]),
        ("i2cset -y 1 0x2a 9 80; i2cset -y 01 0x2a 07 010; busybox i2cset -y 1 2a 80 1", []),
        ("i2cset -y 1 0x2a 128 1", []),  # BusyBox would refuse it, so it has one meaning
        ("i2cset -y 1 0x2a 0 1; i2cset -y 1 0x50 80 1; i2cset -y 1 50 0 1", []),
    ],
)
def test_only_a_number_with_two_meanings_for_this_chip_is_warned_of(world, text, parts):
    (script,) = scripts(world, text, *ENCODER)
    assert len(script["warnings"]) == len(parts)
    assert all(part in warning["message"] for part, warning in zip(parts, script["warnings"]))


def test_a_write_that_only_busybox_would_send_to_the_chip_is_warned_of(world):
    assert "line 2: BusyBox would read the address as 0x21" in show(
        world, "i2cset -y 1 0x21 0 1\ni2cset -y 1 21 0 2", *DECODER).stdout
    assert "Line 1: BusyBox would read the address as 0x21" in show(world, "i2cset -y 1 21 0 2", *DECODER).stderr


@pytest.mark.parametrize("options", [(), ENCODER])
def test_procampctl_script_shows_the_warning(world, options):
    assert scripts(world, DOUBTFUL, *options)[0]["warnings"] == [{"line": 2, "message": MESSAGE}]
    assert f"warning: line 2: {MESSAGE}" in show(world, DOUBTFUL, *options).stdout


def test_the_check_the_log_and_doctor_show_the_warning(world, chip):
    (world.folder / "start.sh").write_text(DOUBTFUL + "i2cset -y 1 0x2a 81 0\ni2cset -y 1 0x2a 82 0\n")
    world.start(simulated(chip, 'address = 0x2a; init_script = "start.sh";'))
    check = world.procampd("--check-config", "--config", world.config)
    doctor = world.run(CTL, "--user", "doctor", "--config", world.config)
    assert check.returncode == 0
    for output in check.stderr, world.log(), " ".join(doctor.stdout.split()):
        assert f"Line 2 of the start-up script: {MESSAGE}. `procampctl script FILE` shows 2 more." in output
