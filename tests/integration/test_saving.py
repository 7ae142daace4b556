"""Settings are never lost."""
import contextlib
import ctypes
import random
import resource
import shutil
import signal
import time

import pytest
from harness import STATE_VERSION, CallError, World, program, simulated, wait_for


def warnings(world):
    return "\n".join(world.manager["Manager.Warnings"])


def test_a_set_is_saved_by_itself(world, tv):
    tv.set("Picture.Hue", "d", -4)
    wait_for(lambda: world.saved("hue") == -4)
    assert world.saved("version") == STATE_VERSION


def test_nothing_is_written_without_a_change(world, tv):
    tv.set("Picture.Hue", "d", -4)
    world.manager.call("Manager.Sync")
    before = world.state.stat()
    tv.set("Picture.Hue", "d", -4)
    world.restart()
    world.stop()
    assert (world.state.stat().st_ino, world.state.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


@pytest.mark.slow
def test_200_kills_at_random_moments(world, chip):
    dice = random.Random(1)
    world.start(simulated(chip, "poll = false; defaults = { hue = 0; };"))
    tv = world.device("tv")
    for _ in range(200):
        values = [(code - 128) * 0.17578125 for code in dice.sample(range(256), 4)]
        assert wait_for(tv.begin_set("Picture.Hue", values[0]).copy) == [()]
        world.manager.call("Manager.Sync")

        synced = []
        for value in values[1:]:
            wait_for(tv.begin_set("Picture.Hue", value).copy)
            synced.append(world.manager.begin("Manager.Sync"))
        # Not a wait for anything: it moves the kill through the steps of a save.
        time.sleep(dice.uniform(0, 0.003))
        world.stop(signal.SIGKILL)
        wait_for(lambda: all(synced))
        oldest_allowed = max((i + 1 for i, outcome in enumerate(synced) if outcome == [()]), default=0)

        world.start()
        assert tv["Picture.Hue"] in values[oldest_allowed:]
    assert "damaged" not in world.log()


@pytest.mark.parametrize("trouble", ["full", "read-only"])
def test_a_disk_that_takes_nothing(world, chip, trouble):
    world.start(simulated(chip), preexec_fn=world.give_up_override)
    tv = world.device("tv")
    tv.set("Picture.Hue", "d", 4)
    world.manager.call("Manager.Sync")
    whole = world.state.read_text()

    # A limit on file size fails a write half-way, as a full disk does.
    if trouble == "full":
        resource.prlimit(world.daemon.pid, resource.RLIMIT_FSIZE, (40, resource.RLIM_INFINITY))
    else:
        world.state.parent.chmod(0o555)
    tv.set("Picture.Hue", "d", -4)
    assert chip[0xA0] == 0x69
    with pytest.raises(CallError, match="File too large" if trouble == "full" else "Permission denied"):
        world.manager.call("Manager.Sync")
    assert world.state.read_text() == whole
    assert "cannot save the settings" in warnings(world)

    resource.prlimit(world.daemon.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
    world.state.parent.chmod(0o755)
    wait_for(lambda: world.saved("hue") == -4)
    wait_for(lambda: not warnings(world))


@pytest.mark.parametrize(
    "damage",
    [
        lambda good: b"",
        lambda good: good[:-20],
        lambda good: bytes(len(good)),
        lambda good: good.replace(b"-4", b"-400"),
        lambda good: good.replace(b"hue", b"huf"),
        lambda good: b'@include "/"\n',
        lambda good: bytes(range(255, 0, -1)),
    ],
)
def test_a_damaged_file_is_kept_aside_and_the_last_good_copy_used(world, tv, chip, damage):
    tv.set("Picture.Hue", "d", -4)
    world.stop()
    damaged = damage(world.state.read_bytes())
    for number in (1, 2):
        world.state.write_bytes(damaged)
        chip.power_cycle()
        world.start()
        assert chip[0xA0] == 0x69
        world.stop()
        assert world.state.with_name(f"state.cfg.damaged-{number}").read_bytes() == damaged
        assert world.saved("hue") == -4
    assert "Using the last good copy" in world.log()


def test_a_preset_of_what_automatic_level_found_opens_again(world, chip):
    chip[0xA1], chip[0x87] = 0x32, 0x08
    world.start(simulated(chip))
    tv = world.device("tv")
    tv.set("AutoLevel.Enabled", "b", "true")
    tv.call("Presets.Save", "s", "Day")
    world.restart()
    assert warnings(world) == ""
    assert world.saved("brightness") == tv.call("Presets.Read", "s", "Day")["Brightness"] <= 22.5


def test_a_value_that_only_a_register_holds_is_no_damage(world, chip):
    world.state.parent.mkdir()
    world.state.write_text(
        'version = 2; devices = ({ name = "tv"; chip = "adv7393";\n'
        'presets = ({ name = "Day"; values = { brightness = 24.806127708891164; }; }); });'
    )
    world.start(simulated(chip))
    assert warnings(world) == ""
    assert world.device("tv").call("Presets.Read", "s", "Day") == {"Brightness": 22.5}
    assert "state.cfg:2: Brightness 24.8061 is outside the range, and is taken as 22.5" in world.log()


def test_a_value_that_no_chip_of_the_kind_takes_is_saved_within_the_range(world):
    world.state.parent.mkdir()
    world.state.write_text('version = 2; devices = ({ name = "tv"; chip = "adv7184"; settings = { peaking = 7; }; });')
    world.start(simulated(world.chip("adv7280")))
    world.device("tv").set("Picture.Brightness", "d", 1)
    world.restart()
    assert warnings(world) == "" and world.saved("peaking") == 1
    assert "tv: Peaking 7 is outside the range, and is saved as 1" in world.log()


def test_more_devices_than_a_file_holds_leave_it_as_it_is(world, chip):
    entries = (f'{{ name = "old{i}"; chip = "adv7393"; neutral = ["hue"]; }}' for i in range(10_000))
    text = f"version = 2; devices = ({','.join(entries)});"
    world.state.parent.mkdir()
    world.state.write_text(text)
    world.start(simulated(chip))
    world.device("tv").set("Picture.Hue", "d", 4)
    with pytest.raises(CallError, match="delete the entries of unused devices"):
        world.manager.call("Manager.Sync")
    world.stop(status=1)
    assert world.state.read_text() == text


def test_a_newer_file_is_never_overwritten(world, chip):
    world.state.parent.mkdir()
    text = f"version = {STATE_VERSION + 1};\ndevices = ();\n"
    world.state.write_text(text)
    world.start(simulated(chip))
    world.device("tv").set("Picture.Hue", "d", 4)
    with pytest.raises(CallError, match="from a newer procamp"):
        world.manager.call("Manager.Sync")
    world.stop(status=1)
    assert [path.read_text() for path in world.state.parent.glob("state*")] == [text]
    assert "stopping with settings that are not saved" in world.log()

    world.start()
    assert "from a newer procamp" in warnings(world)
    world.stop(status=0)


@pytest.mark.parametrize("version, kept_as", [(1, "state.cfg.unexpected-1"), (STATE_VERSION + 1, "state.cfg")])
def test_a_file_that_appears_later_is_not_lost(world, tv, version, kept_as):
    text = f'version = {version};\ndevices = ({{ name = "x"; chip = "adv7393"; }});\n'
    world.state.write_text(text)
    tv.set("Picture.Hue", "d", 4)
    world.stop(status=0 if version == 1 else 1)
    assert world.state.with_name(kept_as).read_text() == text


@pytest.mark.parametrize("kind, name", [("adv7393", "aux"), ("adv7184", "tv")])
def test_settings_wait_for_their_own_device(world, tv, chip, kind, name):
    tv.set("Picture.Hue", "d", -4)
    other = world.chip(kind, name)
    world.restart(simulated(other))
    assert other.writes() == ""
    assert ("are for an adv7393" in world.log()) == (name == "tv")
    assert ("are for an adv7393" if name == "tv" else 'saved for "tv" (adv7393), but no device') in warnings(world)
    world.device(name).set("Picture.Hue", "d", 10)
    chip.power_cycle()
    world.restart(simulated(chip))
    assert chip[0xA0] == 0x69


def test_two_daemons_never_share_a_state_folder(world, tv, tmp_path_factory):
    second = World(tmp_path_factory.mktemp("second"))
    result = second.procampd("--user", "--simulate", "adv7393", "--state-dir", world.state.parent)
    second.close()
    assert result.returncode == 1 and "another procampd keeps its settings" in result.stderr


def test_losing_the_bus_saves_and_exits(world, tv):
    tv.set("Picture.Hue", "d", -4)
    world.bus.terminate()
    daemon, world.daemon = world.daemon, None
    assert daemon.wait(20) == 1 and world.saved("hue") == -4


@pytest.mark.parametrize("target", ["../data/video.cfg", "{folder}/data/video.cfg", "second-link"])
def test_a_symbolic_link_stays_one(world, chip, target):
    data = world.folder / "data"
    data.mkdir()
    world.state.parent.mkdir()
    world.state.symlink_to(target.format(folder=world.folder))
    world.state.with_name("second-link").symlink_to("../data/video.cfg")
    world.state.parent.chmod(0o555)
    world.start(simulated(chip), preexec_fn=world.give_up_override)
    for hue in (4, -4):
        world.device("tv").set("Picture.Hue", "d", hue)
        world.manager.call("Manager.Sync")
    world.stop()
    assert sorted(path.name for path in data.iterdir()) == ["video.cfg", "video.cfg.bak"]

    (data / "video.cfg").write_text("junk")
    chip.power_cycle()
    world.start(preexec_fn=world.give_up_override)
    world.stop()
    assert chip[0xA0] == 0x69 and world.state.is_symlink() and (data / "video.cfg.damaged-1").read_text() == "junk"


def test_a_link_to_a_partition_that_comes_later(world, chip):
    world.state.parent.mkdir()
    world.state.symlink_to("../data/state.cfg")
    world.start(simulated(chip))
    assert "leads to no folder" in warnings(world)
    world.device("tv").set("Picture.Hue", "d", -4)
    with pytest.raises(CallError, match="data/ .No such file"):
        world.manager.call("Manager.Sync")
    (world.folder / "data").mkdir()
    world.manager.call("Manager.Sync")
    assert world.state.is_symlink() and world.saved("hue") == -4


def obey_permissions():
    """For preexec_fn: root may otherwise read any file."""
    pr_capbset_drop, cap_dac_read_search = 24, 2
    World.give_up_override()
    ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_read_search, 0, 0, 0)


@pytest.mark.parametrize("names", [["state.cfg"], ["state.cfg", "state.cfg.bak"]])
def test_an_unreadable_file_is_left_alone(world, tv, chip, names):
    tv.set("Picture.Hue", "d", -4)
    world.stop()
    for name in names:
        world.state.with_name(name).chmod(0)
    chip.power_cycle()
    world.start(preexec_fn=obey_permissions)
    assert chip[0xA0] == (0x69 if len(names) == 1 else 0x00)
    assert "Permission denied" in warnings(world)
    tv.set("Picture.Hue", "d", 4)
    with pytest.raises(CallError, match="not replaced unread"):
        world.manager.call("Manager.Sync")
    world.stop(status=1)

    for name in names:
        world.state.with_name(name).chmod(0o644)
    assert world.saved("hue") == -4 and "damaged" not in world.log()
    assert sorted(path.name for path in world.state.parent.glob("state*")) == ["state.cfg", "state.cfg.bak"]


@pytest.mark.parametrize("has_backup", [False, True])
def test_one_bad_key_costs_no_other(world, chip, has_backup):
    other = world.chip(name="aux")
    world.start(simulated(chip), simulated(other))
    world.device("tv").set("Picture.Hue", "d", -4)
    world.device("tv").set("Picture.Brightness", "d", 20)
    world.device("aux").set("Picture.Hue", "d", 10)
    world.stop()
    edited = world.state.read_text().replace("brightness", "brihgtness").replace("hue = 10.0", "hue = 4")
    world.state.write_text(edited)
    if not has_backup:
        world.state.with_name("state.cfg.bak").unlink()
    chip.power_cycle()
    world.start()
    assert (chip[0xA0], chip[0xA1], other[0xA0]) == (0x69, 0x28 if has_backup else 0x00, 0x97)
    assert 'unknown key "brihgtness"' in warnings(world)
    world.stop()
    assert world.state.with_name("state.cfg.damaged-1").read_text() == edited


def test_doctor_and_status_tell_of_lost_settings_until_the_files_are_gone(world, chip):
    world.state.parent.mkdir()
    world.state.write_text("first")
    world.state.with_name("state.cfg.bak").write_text("second")
    world.start(simulated(chip, "bring_up = true;"))
    doctor, status = (world.run(program("tools/procampctl"), "--user", command) for command in ("doctor", "status"))
    assert doctor.returncode == 1 and "starting without them" in doctor.stdout
    assert status.returncode == 0 and "Warning: the saved settings are damaged" in status.stdout

    world.restart()
    assert "damaged-1 holds settings that are not in use" in warnings(world)
    kept = list(world.state.parent.glob("*.damaged-1"))
    assert sorted(path.read_text() for path in kept) == ["first", "second"]
    for path in kept:
        path.unlink()
    world.restart()
    assert warnings(world) == ""


def test_a_folder_that_was_removed_is_locked_again(world, tv, tmp_path_factory):
    shutil.rmtree(world.state.parent)
    tv.set("Picture.Hue", "d", -4)
    world.manager.call("Manager.Sync")
    assert world.saved("hue") == -4
    test_two_daemons_never_share_a_state_folder(world, tv, tmp_path_factory)


def test_a_folder_that_another_daemon_took_meanwhile_is_left_to_it(world, tv, tmp_path_factory):
    shutil.rmtree(world.state.parent)
    with contextlib.closing(World(tmp_path_factory.mktemp("second"))) as second:
        second.start(arguments=["--simulate", "adv7393", "--state-dir", world.state.parent])
        tv.set("Picture.Hue", "d", -4)
        with pytest.raises(CallError, match="another procampd keeps its settings"):
            world.manager.call("Manager.Sync")
        assert not world.state.exists()
    world.manager.call("Manager.Sync")
