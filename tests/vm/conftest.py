"""Each file of tests gets a machine of its own."""
import os
import shutil
from pathlib import Path

import pytest
from machine import IMAGE, Machine


@pytest.fixture(scope="module")
def vm(tmp_path_factory):
    files = tmp_path_factory.mktemp("files")
    packages, board = Path(os.environ["PROCAMP_PACKAGES"]), Path(os.environ["PROCAMP_BOARD"])
    for pattern in ("procamp_*.deb", "libprocamp1_*.deb"):
        shutil.copy(*packages.glob(pattern), files)
    for path in (*IMAGE.glob("drivers/*.ko"), board / "testboard.ko", board / "mixed-sets"):
        shutil.copy(path, files)

    machine = Machine(tmp_path_factory.mktemp("machine"), files)
    try:
        machine.boot()
        yield machine
    finally:
        machine.cut_power()
        shutil.rmtree(machine.folder)
