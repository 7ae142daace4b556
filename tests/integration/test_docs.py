"""The commands that the README and the manual show, and the examples."""
import os
import re
from pathlib import Path

import pytest
from harness import BUILD, SOURCE, program, simulated

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]
OURS = re.compile(r"(?:sudo )?((?:busctl|procampctl|procampd --check-config|procampd --version)\b.*)")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    return [found[1] for found in map(OURS.fullmatch, lines) if found]


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_the_commands_work(world, chip, page):
    """Each program is wrapped so that it uses the private bus and the test's files."""
    world.start(simulated(chip, "bring_up = true;"))
    (world.folder / "dump.txt").write_text((SOURCE / "tests/fuzz/seeds/typed/dump.txt").read_text())
    wrappers = f"""
        busctl() {{ command busctl --user "$@"; }}
        procampctl() {{ {program("tools/procampctl")} --user "$@"; }}
        procampd() {{ {program("daemon/procampd")} "$@" --config {world.config}; }}"""
    for command in commands(page):
        result = world.run("bash", "-o", "pipefail", "-c", f"{wrappers}\n{command}", cwd=world.folder)
        assert result.returncode == 0, f"{command}\n{result.stderr}"


@pytest.mark.parametrize("text", [text for page in PAGES for text in blocks(page, "conf")])
def test_the_configurations_are_valid(world, text):
    world.config.write_text(text.replace("/usr/share/procamp", str(SOURCE / "conf")))
    result = world.procampd("--check-config", "--config", world.config)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("page, binary", [("procampd.8", "daemon/procampd"), ("procampctl.1", "tools/procampctl")])
def test_the_man_pages_have_every_option(world, page, binary):
    shown = world.run("groff", "-t", "-man", "-Tascii", "-P-cbou", "-rHY=0", BUILD / "man" / page).stdout
    options = re.findall(r"--[a-z0-9-]+", world.run(program(binary), "--help").stdout)
    assert options and [option for option in options if option not in shown] == []


@pytest.mark.parametrize("page", ["procampd.8", "procampd.conf.5", "procampctl.1"])
def test_the_man_pages_hyphenate_nothing(world, page):
    """In UTF-8, groff ends a line with U+2010 where it has split a word. Narrow lines give it many chances."""
    shown = world.run("groff", "-t", "-man", "-Tutf8", "-P-cbou", "-rLL=60n", BUILD / "man" / page).stdout
    assert shown and re.findall(".*\u2010$", shown, re.M) == []


def test_the_readme_lists_every_page():
    manual = PAGES[0].read_text().partition("## Manual")[2]
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in manual] == []


def test_the_python_example(world, chip):
    world.start(simulated(chip))
    result = world.run("/usr/bin/python3", SOURCE / "examples/client.py", "--user")
    assert "{'Hue': -4.04296875}" in result.stdout and chip[0xA0] == 0x69, result.stderr


def test_the_demo_runs_and_cleans_up(world):
    scratch = world.folder / "tmp"
    scratch.mkdir()
    result = world.run(SOURCE / "scripts/demo", env={"PROCAMP_BUILD": str(BUILD), "TMPDIR": str(scratch)}, timeout=120)
    assert result.returncode == 0 and "I2C write 0xa0: 69" in result.stdout, result.stderr
    assert os.listdir(scratch) == []
    for environment in Path("/proc").glob("[0-9]*/environ"):
        try:
            assert str(scratch).encode() not in environment.read_bytes()
        except OSError:
            pass
