#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Rewrites the table of settings in docs/procampctl.md. Usage: update-manual.py PROCAMPCTL [PAGE]"""
import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).resolve().parents[1] / "docs/procampctl.md"
HEADING = "| Setting | Chips | Unit or values |\n|---|---|---|\n"


def table_row(line: str) -> str:
    names, chips, saved, values = re.split(r" {2,}", line.strip())
    names = ", ".join(f"`{name}`" for name in names.split(", "))
    chips = chips.replace("both", "encoders and decoders")
    note = "" if saved == "yes" else " (not saved)"
    return f"| {names} | {chips} | {values}{note} |\n"


def main(procampctl: str, page: str = str(PAGE)) -> None:
    listing = subprocess.run([procampctl, "help", "settings"], capture_output=True, text=True, check=True).stdout
    table = HEADING + "".join(map(table_row, listing.splitlines()[1:]))
    text, count = re.subn(re.escape(HEADING) + r"(\|.*\n)*", lambda _: table, Path(page).read_text())
    if count != 1:
        sys.exit(f"{page} must have exactly one table with this heading:\n{HEADING}")
    Path(page).write_text(text)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
