import pytest
from harness import World, simulated


@pytest.fixture
def world(tmp_path):
    world = World(tmp_path)
    yield world
    world.close()


@pytest.fixture
def chip(world):
    return world.chip()


@pytest.fixture
def tv(world, chip):
    """A running daemon's ADV7393, which is `chip`."""
    world.start(simulated(chip))
    return world.device("tv")
