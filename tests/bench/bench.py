"""`make bench`. Each figure is measured beside its yardstick in the same run. BENCH=name picks benchmarks."""
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import BUILD, World, program, simulated, wired

SECONDS = 20


def show(what, value, target=None, at_least=False):
    met = target is None or (value >= target if at_least else value <= target)
    bound = "at least" if at_least else "at most"
    verdict = "" if target is None else f"target {bound} {target}: {'met' if met else 'MISSED'}"
    print(f"  {what:<62}{value:10.3f}  {verdict}", flush=True)


def cpu_us(process):
    return sum(int(path.read_text().split()[0]) for path in Path(f"/proc/{process.pid}/task").glob("*/schedstat")) / 1e3


def resident_mb(process):
    return int(re.search(r"\nRss:\s+(\d+)", Path(f"/proc/{process.pid}/smaps_rollup").read_text())[1]) * 1024 / 1e6


def round_trip(world, rounds, pattern):
    result = world.run(program("tests/bench/round-trip"), str(rounds), pattern, timeout=None, check=True)
    return [float(word) for word in result.stdout.split()]


def latency(world):
    world.start(simulated(world.chip()))
    runs = [round_trip(world, 4000, "pgs") for _ in range(9)]
    show("Ping, us", statistics.median(run[0] for run in runs))
    show("Get / Ping", statistics.median(run[1] / run[0] for run in runs), 1.15)
    show("Set / Ping", statistics.median(run[2] / run[0] for run in runs), 1.45)


def flood(world):
    def wait_ms(method):
        return float(world.run(program("tests/bench/flood"), "50000", method, timeout=None, check=True).stdout) / 1e3

    world.start(simulated(world.chip()))
    # A full history makes the longest reply.
    world.device("tv").await_fields(640)
    runs = [(wait_ms("Ping"), wait_ms("ReadFields")) for _ in range(9)]
    show("a Set behind 50,000 Pings that expect no reply, ms", statistics.median(pings for pings, _ in runs))
    show("behind as many ReadFields / behind the Pings", statistics.median(reads / pings for pings, reads in runs), 1)


def transfers(world):
    for kind in ("adv7393", "adv7184"):
        chip = world.chip(kind)
        world.start(simulated(chip, "poll = false;"))
        for control in ("Hue", "Brightness", "LumaScale", "Saturation"):
            counts = []
            for value in [0.5, 0.5, 1.3, 1.3] * 5:
                before = chip["transfers"]
                world.device("tv").call("Picture.Apply", "a{sd}u", {control: value}, 0)
                counts.append(chip["transfers"] - before)
            # The median leaves out the first enable, and any check that fell in between.
            show(f"{kind} {control}, changed", statistics.median(counts[::2]), 1)
            show(f"{kind} {control}, unchanged", statistics.median(counts[1::2]), 0)
        world.stop()


def polling(world):
    chip, twin, counter = world.chip(), world.chip(name="twin"), world.folder / "allocations"
    counter.write_bytes(bytes(8))
    world.start(
        simulated(chip),
        env={"LD_PRELOAD": str(BUILD / "tests/bench/.libs/count-allocations.so"), "ALLOCATION_COUNT": str(counter)},
    )
    bare = subprocess.Popen([program("tests/bench/bare-poll"), twin.path], env=world.env)

    def counts():
        return (
            cpu_us(world.daemon),
            cpu_us(bare),
            int.from_bytes(counter.read_bytes(), sys.byteorder),
            chip["transfers"],
            chip["field"],
        )

    for name, luma in (("steady picture", 100), ("luma changing on every field", -2)):
        chip["luma"] = luma
        time.sleep(2)
        before = counts()
        time.sleep(SECONDS)
        ours, theirs, allocations, reads, fields = (after - first for after, first in zip(counts(), before))
        show(f"{name}: bare loop, us a field", theirs / fields)
        show(f"{name}: CPU / bare loop", ours / theirs, 1.5)
        show(f"{name}: allocations a field", allocations / fields, 0)
        show(f"{name}: transfers a field", reads / fields, 1.15)
    bare.kill()


def memory(world):
    world.start(simulated(world.chip()))
    round_trip(world, 50_000, "s")
    warm = resident_mb(world.daemon)
    round_trip(world, 1_000_000, "s")
    show("resident with one chip, MB", warm, 4)
    show("growth over a million sets, MB", resident_mb(world.daemon) - warm, 0.05)


def scale(world):
    costs, twin = {}, world.chip(name="twin")
    bare = subprocess.Popen([program("tests/bench/bare-poll"), twin.path], env=world.env)
    for n in (8, 256):
        chips = []
        for i in range(n):
            chips.append(chip := world.chip(name=f"of{n}_{i}"))
            chip["bus-khz"], chip["clock-ppm"] = 400, i * 37 % 200 - 100
            # Its file keeps the knobs, and so many helpers would use up our file descriptors.
            world.helpers.pop().close()
        world.start(*(simulated(chip, bus=f"simulated:{i // 4}") for i, chip in enumerate(chips)))

        def counts():
            totals = [world.device(chip.name)["Device.Statistics"] for chip in chips]
            return (
                sum(t["fields"] for t in totals),
                sum(t["missed_fields"] for t in totals),
                cpu_us(world.daemon),
                twin["transfers"],
                twin["field"],
            )

        time.sleep(3)
        before = counts()
        time.sleep(SECONDS)
        fields, missed, cpu, reads, ticks = (after - first for after, first in zip(counts(), before))
        show(f"{n} chips on {n // 4} buses: fields sampled, %", 100 * fields / (fields + missed), 99.9, at_least=True)
        show("  the bare loop meanwhile, which shows the machine's own stalls", 100 * min(reads / ticks, 1))
        costs[n] = cpu, resident_mb(world.daemon)
        world.stop()
    bare.kill()
    show("CPU of 256 / CPU of 8", costs[256][0] / costs[8][0], 32)
    show("memory of 256 / memory of 8", costs[256][1] / costs[8][1], 32)


def slider(world):
    chip, adapters = world.chip(), world.adapters()
    adapters.add(1, chips={0x2A: chip})
    env = {**adapters.env, "PATH": f"{os.environ['PATH']}:/usr/sbin"}
    ratios = []
    for _ in range(5):
        world.start(wired(chip))
        begin = time.monotonic()
        round_trip(world, 100, "s")
        ours = time.monotonic() - begin
        world.stop()
        begin = time.monotonic()
        world.run("sh", "-ec", "for i in $(seq 100); do i2cset -y 1 0x2a 0xa0 $i; done", env=env, check=True)
        ratios.append((time.monotonic() - begin) / ours)
    show("100 runs of i2cset / 100 sets, each awaited", statistics.median(ratios))


def time_to_last_write(chip, command, env):
    """Starts a program on a chip fresh from power-up. Returns the milliseconds to its last write, and the writes."""
    chip.power_cycle()
    chip.writes()
    writes, begin = [], time.monotonic()
    process = subprocess.Popen(command, env=env, stderr=subprocess.DEVNULL)
    last = begin
    while time.monotonic() < last + 0.4:
        time.sleep(0.001)
        if new := chip.writes().split():
            writes, last = writes + new, time.monotonic()
    process.terminate()
    assert process.wait() == 0 and writes
    return (last - begin) * 1e3, writes


def final_values(writes):
    return dict(write.split("=") for write in writes)


def bring_up(world):
    cases = [
        ("adv7393", 0x2A, "output-standard=pal output=s-video hue=4 brightness=5 contrast=1.3 gamma=1.8"),
        ("adv7282", 0x20, "input=cvbs-3 input-standard=pal hue=4 contrast=1.3 adaptive-contrast=0.5"),
    ]
    adapters, ctl = world.adapters(), program("tools/procampctl")
    env = {**world.env, **adapters.env, "PATH": f"{os.environ['PATH']}:/usr/sbin"}
    daemon = [program("daemon/procampd"), "--user", "--config", world.config, "--state-dir", world.state.parent]

    for bus, (kind, address, settings) in enumerate(cases):
        chip = world.chip(kind)
        adapters.add(bus, chips={address: chip})
        world.start(wired(chip, bus, address, "bring_up = true;"))
        world.run(ctl, "--user", "set", *settings.split(), check=True)
        world.stop()
        calc = f"calc --chip {kind} --bus {bus} --bring-up --i2cset {settings}"
        script = ["sh", "-ec", world.run(ctl, *calc.split(), check=True).stdout]

        runs = []
        for _ in range(9):
            # As after a boot, when the daemon has not started the chip yet.
            for base in world.state.parent.glob("*.base"):
                base.unlink()
            ours, our_writes = time_to_last_write(chip, daemon, env)
            theirs, their_writes = time_to_last_write(chip, script, env)
            assert final_values(their_writes).items() <= final_values(our_writes).items()
            runs.append((ours, theirs))
        show(f"{kind}: the script of i2cset lines, ms", statistics.median(theirs for _, theirs in runs))
        show(f"{kind}: daemon / script", statistics.median(ours / theirs for ours, theirs in runs), 1)


for benchmark in (latency, flood, transfers, polling, memory, scale, slider, bring_up):
    if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
        print(benchmark.__name__)
        with tempfile.TemporaryDirectory() as folder:
            world = World(Path(folder))
            # A listener written in Python would be measured too.
            world.connection.signal_unsubscribe(world.subscription)
            try:
                benchmark(world)
            finally:
                world.close()
