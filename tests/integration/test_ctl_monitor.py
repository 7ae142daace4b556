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


def holds(world, goal, *words):
    command = (program("tools/procampctl"), "--user", "monitor", "--until", goal, "--timeout", "0", *words)
    result = world.run(*command)
    assert result.returncode in (0, 1), result.stderr
    return result.returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "kind, standard",
    [(kind, None) for kind in ("adv7393", "adv7343", "adv7320", "adv8005", "adv7180", "adv7182", "adv7184", "adv7282")]
    + [("adv7393", "pal")],
)
def test_until_ends_at_what_set_gives_at_both_ends_of_every_range(world, ctl, kind, standard):
    world.start(simulated(world.chip(kind)))
    tv = world.device("tv")
    if standard:
        ctl("set", "output-standard", standard)
    if "LumaAgc" in tv["Device.Settings"]:
        ctl("set", "luma-agc", "manual", "chroma-agc", "manual")
    for name, setting in tv["Device.Settings"].items():
        if setting["type"] != "number":
            continue
        step = setting["step"] or 0.01
        for end, beside in ((setting["minimum"], step), (setting["maximum"], -step)):
            at_end = ctl("--json", "set", name, repr(end))
            assert holds(world, f"{name}={end!r}"), (name, end)
            is_same = ctl("--json", "set", name, repr(end + beside)) == at_end
            assert holds(world, f"{name}={end!r}") == is_same, (name, end)


def test_until_judges_each_device_by_its_own_range(world, ctl, chip):
    world.start(simulated(chip), simulated(world.chip("adv7282", "vcr")))
    ctl("-d", "vcr", "set", "hue", "45")
    assert ctl("monitor", "--until", "hue=45").endswith(" vcr Hue 45\n")
    ctl("-d", "vcr", "set", "hue", "4")
    assert holds(world, "hue=4") and not holds(world, "hue=4", "-d", "tv")
    ctl("-d", "tv", "set", "hue", "22.5")
    assert not holds(world, "hue=45")
    assert "outside the range" in ctl("monitor", "--until", "hue=400", status=2)


def test_until_follows_a_change_of_standard(ctl, tv, follow):
    waiter = follow("monitor", "--initial", "--until", "brightness=max")
    waiter.await_text("Brightness 0")
    ctl("set", "output-standard", "pal", "brightness", "15")
    assert waiter.wait(PATIENCE) == 0


def test_a_read_only_number_matches_as_precisely_as_it_is_typed(world, ctl, chip):
    world.start(simulated(chip, "bring_up = true;"))
    assert " FieldRate " in ctl("monitor", "--until", "field-rate=60")
    holds(world, "field-rate=59.94")  # it is not refused; how near a measurement comes depends on the load
    assert not holds(world, "field-rate=59") and not holds(world, "field-rate=60.000000")
    assert holds(world, "field-rate=6e1") and not holds(world, "field-rate=59,04 Hz")


def test_a_count_that_runs_out_is_no_success(ctl, tv):
    assert "gave up" in ctl("monitor", "--initial", "--until", "hue=22.5", "--count", "1", status=1)
    assert "gave up" in ctl("monitor", "--until", "hue=22.5", "--count", "0", status=1)
    ctl("monitor", "--until", "hue=0", "--count", "1")


def test_until_a_saturation_that_lies_between_two_codes(ctl, tv):
    ctl("set", "cb-scale", "1.1", "cr-scale", "0.903")
    ctl("monitor", "--until", "saturation=" + ctl("get", "saturation").strip(), "--timeout", "2s")
