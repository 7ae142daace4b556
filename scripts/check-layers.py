#!/usr/bin/python3
"""check-layers.py [TREE]: fails on an include that points up the daemon's layers, or that is part of a cycle."""
import os
import re
import sys
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

# From the top down. A part is a folder, or a loose .c and .h pair. It may include the layers below it, and the
# other parts of its own layer as long as that makes no cycle.
LAYERS = [
    ["daemon/main", "daemon/manager", "daemon/reloader"],
    ["daemon/dbus/"],
    ["daemon/device"],
    ["daemon/config/", "daemon/state/"],
    ["daemon/chip/"],
    ["daemon/script/"],
    ["daemon/i2c/", "daemon/v4l2/", "daemon/sim/"],
    ["daemon/model/", "daemon/options"],
    ["lib/", "common/"],
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}

CHECKED_FOLDERS = ["daemon", "lib", "common"]
INCLUDE_PATH = ["lib", "common", "daemon", "tools"]  # as in Makefile.am
INCLUDE = re.compile(r'\s*#\s*include\s*(["<][^">]+[">])')


class Include(NamedTuple):
    location: str
    source: str
    target: str


def part_of(path: Path) -> str:
    top, name, *deeper = path.parts
    if top != "daemon":
        return f"{top}/"
    if deeper:
        return f"daemon/{name}/"
    return f"daemon/{path.stem}"


def find_header(source: Path, operand: str) -> Optional[Path]:
    """Searches as the compiler does. Returns None for a header that lies in none of the tree's folders."""
    folders = [Path(folder) for folder in INCLUDE_PATH]
    if operand.startswith('"'):
        folders.insert(0, source.parent)
    for folder in folders:
        header = Path(os.path.normpath(folder / operand[1:-1]))
        if header.is_file() and len(header.parts) > 1:
            return header
    return None


def includes_of_other_parts(source: Path) -> Iterator[Include]:
    for number, line in enumerate(source.read_text(encoding="utf-8").split("\n"), 1):
        match = INCLUDE.match(line)
        if not match:
            continue
        header = find_header(source, match[1])
        if header and part_of(header) != part_of(source):
            yield Include(f"{source}:{number}: #include {match[1]}", part_of(source), part_of(header))


def find_route(includes: list[Include], route: list[str], goal: str) -> Optional[list[str]]:
    """Extends a route of parts along the includes until it reaches the goal."""
    if route[-1] == goal:
        return route
    for target in sorted({include.target for include in includes if include.source == route[-1]} - set(route)):
        if found := find_route(includes, [*route, target], goal):
            return found
    return None


def find_problems() -> Iterator[str]:
    sources = sorted(path for folder in CHECKED_FOLDERS for path in Path(folder).rglob("*.[ch]"))
    if not sources:
        yield f"{Path.cwd()} has no C files to check. Give the top of the source tree."
    for part in sorted({part_of(source) for source in sources} - set(DEPTH)):
        yield f"{part} has no layer. Add it to LAYERS in scripts/check-layers.py."

    within_layers = []
    for source in sources:
        if part_of(source) not in DEPTH:
            continue
        for include in includes_of_other_parts(source):
            if include.target not in DEPTH:
                yield f"{include.location} reaches {include.target}, which has no layer."
            elif DEPTH[include.target] < DEPTH[include.source]:
                yield f"{include.location} points up, from {include.source} to {include.target}."
            elif DEPTH[include.target] == DEPTH[include.source]:
                within_layers.append(include)

    # Any cycle that leaves a layer has an include that points up, and that is reported above.
    for include in within_layers:
        if way_back := find_route(within_layers, [include.target], include.source):
            yield f"{include.location} is part of a cycle: {' -> '.join([include.source, *way_back])}."


def main() -> int:
    os.chdir(sys.argv[1] if len(sys.argv) > 1 else ".")
    problems = list(find_problems())
    for problem in problems:
        print(problem, file=sys.stderr)
    if not problems:
        return 0
    print("Move what is shared to a lower layer, or pass news up through a callback.", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())
