import pytest
from harness import World, program, simulated


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: starts first, so that a parallel run does not end waiting for it")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: not item.get_closest_marker("slow"))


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


@pytest.fixture
def ctl(world):
    """Runs procampctl. Gives its output, or its message if a failure is expected."""

    def run(*words, status=0, **options):
        result = world.run(program("tools/procampctl"), "--user", *words, **options)
        assert result.returncode == status and "\x1b" not in result.stdout, result.stderr
        return result.stdout if status == 0 else result.stderr

    return run
