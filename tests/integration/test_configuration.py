"""Starting, reloading, limits and the shipped files."""
import os
import re
import resource
import signal

import pytest
from harness import ROOT, SOURCE, CallError, program, simulated, wait_for

MANAGED = "org.freedesktop.DBus.ObjectManager.GetManagedObjects"


def test_simulate_needs_no_configuration(world):
    world.start(arguments=["--simulate", "ADV7393", "--verbose"])
    demo = world.device("demo")
    demo.set("Picture.Hue", "d", -4)
    world.manager.call("Manager.Sync")
    assert demo["Device.Simulated"] and "demo: write 0xa0: 69" in world.log()


def test_no_device_says_what_to_do(world):
    world.config.write_text((SOURCE / "conf/procampd.conf").read_text())
    world.start()
    assert "no device is configured. Add your chip to" in world.log()
    assert world.manager.call(MANAGED) == {}


def test_the_sample_works_once_uncommented(world):
    world.config.write_text(re.sub(r"(?m)^  # (?=[{} ])", "", (SOURCE / "conf/procampd.conf").read_text()))
    assert "valid, 1 device" in world.procampd("--check-config", "--config", world.config).stdout


@pytest.mark.parametrize(
    "arguments, status, message",
    [
        (["--simulate", "adv9"], 2, 'unknown chip "adv9". Known chips: adv7390'),
        (["--config", "/nonexistent"], 1, "cannot read /nonexistent: No such file"),
        (["--config", "/dev/zero"], 1, "not a regular file"),
        (["--simulate", "adv7393"], 1, "cannot connect to the system bus"),
        (["--simulate", "help"], 2, "Known chips: adv7390"),
        (["--simulate"], 2, "needs a value: --simulate"),
        (["--state-dir", ""], 2, "needs a value: --state-dir"),
        (["--user=1"], 2, "takes no value: --user=1"),
        (["-x"], 2, "unknown option: -x"),
        (["--bogus"], 2, "--help"),
        (["extra"], 2, "unexpected argument"),
    ],
)
def test_bad_command_lines(world, arguments, status, message):
    result = world.procampd(*arguments)
    assert result.returncode == status and message in result.stderr


@pytest.mark.parametrize("before", ["", "-", "--", "--user=", "--simulate=", "--config=", "--config=missing/"])
def test_control_characters_are_never_printed(world, before):
    name = "\x1b[2J\x07\x9b.conf"
    (world.folder / name).write_text("devices = ();")
    result = world.procampd("--check-config", before + name, cwd=world.folder)
    assert "?" in result.stdout + result.stderr
    assert (result.stdout + result.stderr).replace("\n", "").isprintable()


def test_a_device_that_a_reload_could_not_start_is_a_warning(world):
    world.start(*many_devices(1, "adv7393"))
    limits = resource.prlimit(world.daemon.pid, resource.RLIMIT_NOFILE)
    highest = max(map(int, os.listdir(f"/proc/{world.daemon.pid}/fd")))
    resource.prlimit(world.daemon.pid, resource.RLIMIT_NOFILE, (highest + 4, limits[1]))
    world.configure(*many_devices(20, "adv7393"))
    world.manager.call("Manager.Reload")
    result = world.run(program("tools/procampctl"), "--user", "doctor")
    assert re.search(r"PROBLEM .* d19: cannot start \(Too many open files\)", result.stdout)

    resource.prlimit(world.daemon.pid, resource.RLIMIT_NOFILE, limits)
    world.manager.call("Manager.Reload")
    assert [bool(warnings) for warnings in world.manager.changes("Manager.Warnings")] == [True, False]


def test_a_failed_reload_is_a_warning_until_one_succeeds(world, tv, chip):
    world.config.write_text("devises = ();")
    world.daemon.send_signal(signal.SIGHUP)
    (warning,) = wait_for(lambda: world.manager["Manager.Warnings"])
    assert "not reloaded" in warning and 'procampd.conf:1: unknown key "devises"' in warning
    world.configure(simulated(chip))
    world.manager.call("Manager.Reload")
    assert world.manager["Manager.Warnings"] == []


def test_a_second_daemon_on_the_bus_is_refused(world, tv):
    assert "already owns the name" in world.procampd("--user", "--simulate", "adv7393").stderr


@pytest.mark.parametrize("by_signal", [False, True])
def test_reload_leaves_the_rest_alone(world, by_signal):
    kept, changed, gone, new = (world.chip(name=name) for name in ("kept", "changed", "gone", "new-one"))
    world.start(simulated(kept), simulated(changed), simulated(gone))
    world.device("changed").set("Picture.Hue", "d", -4)
    world.device("kept").await_fields(10)
    first_field = world.device("kept").call("Detect.ReadFields", "t", 0)[0]
    world.signals.clear()

    world.configure(simulated(new), simulated(changed, "defaults = { hue = 4; brightness = 20; };"), simulated(kept))
    if by_signal:
        world.daemon.send_signal(signal.SIGHUP)
        wait_for(lambda: changed[0x87] == 0x0C)
    else:
        world.manager.call("Manager.Reload")
    assert (changed[0xA0], changed[0xA1]) == (0x69, 0x28)
    assert set(world.manager.call(MANAGED)) == {f"{ROOT}/devices/{name}" for name in ("kept", "changed", "new_one")}
    assert world.device("kept").call("Detect.ReadFields", "t", 0)[0] == first_field
    assert sorted((name, body[0].rsplit("/")[-1]) for _, name, body in world.signals if "Interfaces" in name) == [
        ("InterfacesAdded", "changed"),
        ("InterfacesAdded", "new_one"),
        ("InterfacesRemoved", "changed"),
        ("InterfacesRemoved", "gone"),
    ]


def test_a_set_under_way_survives_the_reload_of_its_device(world, tv, chip):
    tv.set("Picture.Hue", "d", 4)
    chip["delay-us"] = 50_000
    world.configure(simulated(chip, "poll = false;"))
    call = tv.begin_set("Picture.Hue", -4)
    world.manager.call("Manager.Reload")
    chip["delay-us"] = 0
    tv.await_value("Device.Online", True)
    assert chip[0xA0] == (0x69 if wait_for(call.copy) == [()] else 0x97)


@pytest.mark.parametrize("text", ['@include "/"', "devices = ({ name = 1 });", "\xff\xfe\x00"])
def test_a_bad_file_leaves_everything_running(world, tv, chip, text):
    world.config.write_text(text, encoding="latin-1")
    with pytest.raises(CallError, match="BadConfiguration.*procampd.conf"):
        world.manager.call("Manager.Reload")
    tv.set("Picture.Hue", "d", 4)
    assert chip[0xA0] == 0x97


def many_devices(count, kind):
    return [f'{{ name = "d{i}"; chip = "{kind}"; bus = "simulated:{i % 4}"; poll = false; }}' for i in range(count)]


def test_256_devices_and_no_more(world):
    devices = many_devices(257, "adv7393")
    world.start(*devices[:256])
    world.device("d255").set("Picture.Hue", "d", 4)
    assert len(world.manager.call(MANAGED)) == 256
    world.configure(*devices)
    with pytest.raises(CallError, match=":258: more than the limit of 256 devices"):
        world.manager.call("Manager.Reload")


def test_a_reload_can_replace_256_devices(world):
    def is_replaced(device):
        try:
            return device["Device.Chip"] == "adv7343" and device["Device.Online"]
        except CallError:
            return False

    world.start(*many_devices(256, "adv7393"))
    world.configure(*many_devices(256, "adv7343"))
    world.manager.call("Manager.Reload")
    for i in range(256):
        wait_for(lambda: is_replaced(world.device(f"d{i}")), f"d{i} to be replaced")


def test_the_service_manager_hears_of_a_reload_once_and_of_each_loss(world, tv, chip):
    world.configure(simulated(chip, "poll = false;"), simulated(world.chip(name="spare")))
    world.manager.call("Manager.Reload")
    assert world.notified() == b"STATUS=2 of 2 devices online"
    chip.unplug()
    assert wait_for(world.notified) == b"STATUS=1 of 2 devices online"


@pytest.mark.parametrize(
    "text, message",
    [
        ("# padding\n" * 400_000, "no device is configured"),
        ("# padding\n" * 420_000, "larger than the limit of 4 MiB"),
        ("".join(f"k{i}=1;" for i in range(300_000)), "more than 64 keys"),
        ("devices = (" + "1," * 1_000_000 + "1);", "more than 10000 items"),
    ],
    ids=["large", "too large", "many keys", "long list"],
)
def test_limits(world, text, message):
    world.config.write_text(text)
    assert message in world.procampd("--check-config", "--config", world.config).stderr


def test_numbers_in_files_ignore_the_locale(world, chip):
    made = world.run("localedef", "-i", "de_DE", "-f", "ISO-8859-1", world.folder / "de_DE")
    assert made.returncode == 0, made.stderr
    german = {"LOCPATH": str(world.folder), "LC_ALL": "de_DE"}
    assert world.run("/usr/bin/printf", "%.1f", "1", env=german).stdout == "1,0"
    world.start(simulated(chip, 'defaults = { luma_scale = 0.5; saturation = "1.5"; };'), env=german)
    world.device("tv").set("Picture.Brightness", "d", 7.5)
    world.stop()
    assert (chip[0x9D], chip[0x9E], world.saved("brightness")) == (0x40, 0xC0, 7.5)


@pytest.mark.parametrize(
    "standard, registers",
    [
        ("ntsc", {0x00: 0x1C, 0x80: 0x10, 0x82: 0xCB, 0x8C: 0x1F, 0x8F: 0x21}),
        ("pal", {0x00: 0x1C, 0x80: 0x11, 0x82: 0xC3, 0x8C: 0xCB, 0x8D: 0x8A, 0x8E: 0x09, 0x8F: 0x2A}),
    ],
)
def test_the_shipped_scripts_run_at_boot_but_not_at_a_restart(world, chip, standard, registers):
    world.start(
        simulated(
            chip,
            f'address = 0x2b; init_script = "{SOURCE}/conf/adv739x-{standard}-cvbs.txt";'
            "init_script_address = 0x54; defaults = { hue = 4; };",
        )
    )
    assert {reg: chip[reg] for reg in registers} == registers
    assert world.device("tv")["Device.Standard"] == standard and chip[0xA0] == 0x97
    chip.writes()
    world.stop(signal.SIGKILL)
    world.start()
    assert chip.writes() == ""

    # After a reboot in which the chip kept its power, the runtime file is from another boot.
    world.stop()
    (base,) = world.state.parent.glob("*.base")
    base.write_text("0" * 32 + base.read_text()[32:])
    world.start()
    assert chip["software-resets"] == 2


def test_a_bad_script_is_refused_before_its_first_write(world, chip):
    (world.folder / "up.sh").write_text("i2cset -y 1 0x2a 0 0x1c\ni2cset -y 1 0x2a 0x80 $MODE\n")
    world.configure(simulated(chip, 'init_script = "up.sh";'))
    result = world.procampd("--user", "--config", world.config, "--state-dir", world.state.parent)
    assert result.returncode == 1 and "up.sh:2: variables" in result.stderr and chip["transfers"] == 0


def test_the_library_example(world):
    assert world.run(program("examples/plan-writes")).stdout.splitlines() == [
        "0x9c = 0x02",
        "0x9d = 0xa6",
        "0x9e = 0x80",
        "0x9f = 0x80",
        "0xa0 = 0x97",
        "0x87 = 0x07",
        "0x88 = 0x04",
        "Hue is 4.043 degrees in ntsc",
    ]
