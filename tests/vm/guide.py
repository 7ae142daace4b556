"""Follows a section of the board guide as its reader would, and compares what each command prints."""
import re
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs/board-guide.md"

# The guide describes the output of these commands in words.
DESCRIBED = {
    "sudo i2cdetect -l": r"(i2c-\d+\t.*\n)+",
    "procampctl doctor": r"(ok  .*\n)+",
    "procampctl status": r"(?s).*\bHue\b.*\bContrast\b.*",
    "v4l2-ctl -d /dev/video0 --stream-mmap --stream-skip 25 --stream-count 1 --stream-to frame.uyvy": r"<+.*\n",
}


def sections():
    parts = re.split(r"^## (.*)\n", PAGE.read_text(), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2]))


def on_bus(text, bus):
    """The guide uses bus 1, and bus 10 on a Raspberry Pi."""
    return re.sub(r"(-y |bus = |/)10?(?=[ ;]|-00)", rf"\g<1>{bus}", text)


def steps(text):
    """Each command with its output. The commands of an sh block print nothing, unless they are DESCRIBED."""
    for language, block in re.findall(r"```(\w*)\n(.*?)```", text, re.S):
        if language == "conf":
            yield f"cat >/etc/procamp/procampd.conf <<'END'\n{block}END", ""
        elif language == "ini":
            continue  # The Raspberry Pi's firmware reads this, and the test stands in for it.
        elif language == "sh":
            yield from ((line, "") for line in block.splitlines())
        else:
            assert language == "console" and block.startswith("$ "), f"Nothing checks this block:\n{block}"
            yield from re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M)


def follow(vm, title, bus):
    found = list(steps(on_bus(sections()[title], bus)))
    assert found, title
    for command, shown in found:
        printed = vm(command.replace("sudo ", ""))
        print(f"$ {command}\n{printed}")
        if command in DESCRIBED:
            assert re.fullmatch(DESCRIBED[command], printed + "\n"), command
        else:
            assert printed == shown.strip(), command
