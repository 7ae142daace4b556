"""What the scripts in scripts/ share."""
import fcntl
import shutil
import subprocess

import pytest
from harness import SOURCE


def when_unlocked(*command):
    script = '. "$0" && when_unlocked env LC_ALL=C "$@"'
    return subprocess.Popen(["bash", "-c", script, SOURCE / "scripts/common.sh", *command], stderr=subprocess.PIPE)


@pytest.mark.skipif(not shutil.which("apt-get"), reason="needs apt")
def test_apts_lock_is_waited_for(tmp_path):
    """This apt has a folder of its own, and no sources."""
    for folder in ("etc/apt/apt.conf.d", "etc/apt/sources.list.d", "var/lib/apt/lists/partial", "var/cache/apt"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "status").touch()
    (tmp_path / "apt.conf").write_text(f'Dir "{tmp_path}/"; Dir::State::status "{tmp_path}/status";')

    with open(tmp_path / "var/lib/apt/lists/lock", "w") as lock:
        fcntl.lockf(lock, fcntl.LOCK_EX)
        apt = when_unlocked(f"APT_CONFIG={tmp_path}/apt.conf", "apt-get", "-qq", "update")
        assert b"Waiting for another package manager" in apt.stderr.readline()
    apt.communicate()
    assert apt.returncode == 0


def test_other_failures_are_not_waited_for():
    command = when_unlocked("sh", "-c", "echo no such package >&2; exit 100")
    assert command.communicate()[1] == b"no such package\n" and command.returncode == 100
