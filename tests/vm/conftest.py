"""One machine serves all tests. Each begins with Machine.start_from(), so that none depends on another."""
import os
import shutil
from pathlib import Path

import pytest
from machine import IMAGE, Machine

pytest.register_assert_rewrite("board", "guide", "service")

TAINTED_BY_OOPS, TAINTED_BY_WARNING = 1 << 7, 1 << 9


@pytest.fixture(scope="session")
def running_machine(tmp_path_factory):
    files = tmp_path_factory.mktemp("files")
    packages, board = Path(os.environ["PROCAMP_PACKAGES"]), Path(os.environ["PROCAMP_BOARD"])
    for pattern in ("procamp_*.deb", "libprocamp1_*.deb"):
        shutil.copy(*packages.glob(pattern), files)
    for path in (*IMAGE.glob("drivers/*.ko"), board / "testboard.ko", board / "mixed-sets"):
        shutil.copy(path, files)
    (files / "model").mkdir()
    shutil.copy(board / "adv7180.ko", files / "model")

    machine = Machine(tmp_path_factory.mktemp("machine"), files)
    yield machine
    machine.close()
    shutil.rmtree(machine.folder)


@pytest.fixture
def machine(running_machine):
    yield running_machine
    taints = int(running_machine("cat /proc/sys/kernel/tainted"))
    assert not taints & (TAINTED_BY_OOPS | TAINTED_BY_WARNING), running_machine("dmesg | tail -n 100")


def pytest_addoption(parser):
    parser.addoption("--reverse", action="store_true", help="run the tests in reverse order")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--reverse"):
        items.reverse()
