"""procampctl monitor, and how watch ends."""
import json
import os
import pty
import signal
import subprocess
import termios

import pytest
from harness import PATIENCE, program, simulated, wait_for


@pytest.fixture
def follow(world):
    """Starts procampctl. The process's `text()` gives what it has printed so far."""
    started = []

    def start(*words, **options):
        path = world.folder / f"output-{len(started)}"
        with path.open("w") as output:
            options = {"stdout": output, "stderr": output, "env": {**world.env, "TERM": "xterm"}, **options}
            process = subprocess.Popen([program("tools/procampctl"), "--user", *words], **options)
        process.text = path.read_text
        process.await_text = lambda text: wait_for(lambda: text in path.read_text(), repr(text))
        started.append(process)
        return process

    yield start
    for process in started:
        process.kill()
        process.wait()


def test_changes_on_every_device(world, ctl, chip, follow):
    world.start(simulated(chip), simulated(world.chip("adv7282", "cam")))
    everything, few = follow("monitor", "--initial"), follow("--json", "monitor", "--initial", "-d", "cam", "tint")
    everything.await_text(" tv Present true\n")
    few.await_text("\n")
    ctl("-d", "tv", "set", "hue", "4", "auto-level-target", "90", "output-standard", "pal")
    ctl("-d", "cam", "set", "comb-filter", "off", "hue", "45")
    for line in ("tv Hue 4.04296875", "tv AutoLevelTarget 90", "tv Settings changed", "cam CombFilter off"):
        everything.await_text(f" {line}\n")
    few.await_text("45}\n")
    changes = [json.loads(line) for line in few.text().splitlines()]
    assert [(c["device"], c["name"], c["value"]) for c in changes] == [("cam", "Hue", 0), ("cam", "Hue", 45)]


def test_a_script_waits_for_a_lost_signal(world, ctl, follow):
    camera = world.chip("adv7282")
    world.start(simulated(camera, "bring_up = true;"))
    camera["input"] = 4
    assert ctl("monitor", "--until", "locked=true").endswith(" tv Locked true\n")
    waiter = follow("monitor", "--initial", "--until", "locked=false")
    waiter.await_text("Locked true")
    camera["input"] = -1
    assert waiter.wait(PATIENCE) == 0 and waiter.text().endswith(" tv Locked false\n")


def test_a_value_that_already_holds_ends_the_wait(ctl, tv):
    ctl("set", "hue", "4", "output-standard", "pal")
    for goal in ("hue=4", "standard=PAL", "output-standard=pal", "color-bars=off", "address=42", "problem="):
        assert len(ctl("monitor", "--until", goal).splitlines()) == 1
    assert "gave up" in ctl("monitor", "--until", "hue=4.5", "--timeout", "10ms", status=1)
    assert ctl("monitor", "hue", "--timeout", "10ms") == ""
    assert len(ctl("monitor", "--initial", "--count", "3").splitlines()) == 3


def test_monitor_outlasts_a_restart_and_a_reload(world, ctl, tv, chip, follow):
    monitor = follow("monitor", "--initial", "present", "hue")
    monitor.await_text("tv Present true")
    world.restart()
    wait_for(lambda: monitor.text().count("tv Present true") == 2)
    world.configure(simulated(world.chip(name="new")))
    ctl("reload")
    monitor.await_text("new Present true")
    ctl("set", "hue", "4")
    monitor.await_text("new Hue 4.04")
    assert [line.split()[3] for line in monitor.text().splitlines() if "tv Present" in line] == ["true", "false"] * 2


def test_monitor_ends_with_its_reader(tv, follow):
    monitor = follow("monitor", "--initial", "hue", stdout=subprocess.PIPE)
    assert b"Hue" in monitor.stdout.readline()
    monitor.stdout.close()
    assert monitor.wait(PATIENCE) == 0


def test_watch_says_when_its_chip_goes_offline(tv, chip, follow):
    endless, counted = follow("watch", "tv"), follow("watch", "--count", "1000000")
    endless.await_text("luma\n")
    counted.await_text("luma\n")
    chip.unplug()
    endless.await_text("tv is offline: ")
    assert counted.wait(PATIENCE) == 5 and "tv is offline: " in counted.text()
    chip.plug_in()
    endless.await_text("tv is online again.")


@pytest.mark.parametrize("by_key", [True, False])
def test_watch_gives_the_terminal_back(tv, follow, by_key):
    ours, theirs = pty.openpty()
    modes = termios.tcgetattr(theirs)
    watcher = follow("watch", stdin=theirs, stdout=theirs)
    assert b"Stop with q" in os.read(ours, 4096) and termios.tcgetattr(theirs) != modes
    if by_key:
        os.write(ours, b"xq")
    else:
        watcher.terminate()
    assert watcher.wait(PATIENCE) == (0 if by_key else -signal.SIGTERM) and termios.tcgetattr(theirs) == modes
    os.close(ours)
    os.close(theirs)
