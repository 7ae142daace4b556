"""What the tests of procampctl script share."""
import json
import re

from harness import program

CTL = program("tools/procampctl")
ENCODER = ("--chip", "adv7393", "--address", "0x2a")
DECODER = ("--chip", "adv7280-m", "--address", "0x21")
WIDE = ("--chip", "adv8005", "--address", "0x0c")


def show(world, text, *options):
    path = world.folder / "script"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return world.run(CTL, "script", path, *options)


def scripts(world, text, *options):
    result = show(world, text, "--json", *options)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)["scripts"]


def assert_refused(result, line, cause, cure):
    assert (result.returncode, result.stdout) == (2, "")
    assert re.search(f":{line}: .*{cause}.*{cure}", result.stderr), result.stderr
