"""scripts/check-layers.py, on made-up trees."""
import subprocess
import sys

import pytest
from harness import LIMITED, SOURCE

# One header of each layer, from the top down.
HEADERS = ["manager.h", "dbus/a.h", "device.h", "state/a.h", "chip/a.h", "script/a.h", "i2c/a.h", "model/a.h"]


@pytest.fixture
def check(tmp_path):
    """Takes each file's path and what it includes, and returns the problems."""

    def run(files):
        for name, includes in files.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("".join(f"#include {operand}\n" for operand in includes.split()))
        result = subprocess.run([sys.executable, SOURCE / "scripts/check-layers.py", tmp_path], **LIMITED)
        assert result.returncode == (1 if result.stderr else 0)
        return result.stderr.splitlines()[:-1]

    return run


def test_includes_may_point_down_and_sideways(check):
    files = {f"daemon/{name}": " ".join(f'"{lower}"' for lower in HEADERS[i:]) for i, name in enumerate(HEADERS)}
    files["daemon/main.c"] = '<stdio.h> "manager.h" "options.h" "log.h"'
    files["daemon/options.h"] = files["lib/procamp.h"] = ""
    files["daemon/config/a.h"] = '"state/a.h"'
    files["common/log.h"] = '"procamp.h"'
    assert check(files) == []


@pytest.mark.parametrize("upper, lower", list(zip(HEADERS, HEADERS[1:])))
def test_no_layer_may_include_the_one_above(check, upper, lower):
    (problem,) = check({f"daemon/{upper}": "", f"daemon/{lower}": f'<errno.h> "{upper}"'})
    assert problem.startswith(f'daemon/{lower}:2: #include "{upper}" points up')


@pytest.mark.parametrize("source", ["daemon/chip/a.c", "daemon/chip/deeper/a.c", "lib/a.c", "common/a.c"])
@pytest.mark.parametrize("operand", ['"device.h"', "<device.h>", '"../daemon/device.h"'])
def test_any_spelling_of_an_include_counts(check, source, operand):
    (problem,) = check({"daemon/device.h": "", "lib/procamp.h": "", source: operand})
    assert problem.startswith(f"{source}:1: #include {operand} points up")


def test_a_header_beside_the_source_comes_first(check):
    assert check({"daemon/device.h": "", "daemon/sim/device.h": "", "daemon/sim/a.c": '"device.h"'}) == []


def test_a_cycle_between_loose_files(check):
    files = {"daemon/main.c": '"manager.h"', "daemon/main.h": "", "daemon/manager.h": '"main.h"'}
    assert check(files) == [
        'daemon/main.c:1: #include "manager.h" is part of a cycle: daemon/main -> daemon/manager -> daemon/main.',
        'daemon/manager.h:1: #include "main.h" is part of a cycle: daemon/manager -> daemon/main -> daemon/manager.',
    ]


def test_a_cycle_through_three_folders(check):
    files = {f"daemon/{folder}/a.h": "" for folder in ("i2c", "sim", "v4l2")}
    assert check({**files, "daemon/i2c/b.c": '"sim/a.h"', "daemon/sim/b.c": '"v4l2/a.h"'}) == []
    problems = check({"daemon/v4l2/b.c": '"i2c/a.h"'})
    assert len(problems) == 3
    assert problems[0].endswith("daemon/i2c/ -> daemon/sim/ -> daemon/v4l2/ -> daemon/i2c/.")


@pytest.mark.parametrize("source, part", [("daemon/new/a.c", "daemon/new/"), ("daemon/new.h", "daemon/new")])
def test_every_part_needs_a_layer(check, source, part):
    (problem,) = check({source: ""})
    assert problem.startswith(f"{part} has no layer")


def test_the_daemon_may_not_include_its_clients(check):
    assert check({"tools/ctl/a.h": "", "daemon/main.c": '"ctl/a.h"'}) == [
        'daemon/main.c:1: #include "ctl/a.h" reaches tools/, which has no layer.'
    ]


def test_an_empty_tree_does_not_pass(check):
    (problem,) = check({})
    assert "no C files" in problem
