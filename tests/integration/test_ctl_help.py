"""procampctl's help, and its manual page."""
import re
import sys

from harness import SOURCE, program

PAGE = SOURCE / "docs/procampctl.md"


def test_every_command_has_help_and_is_in_the_manual(ctl):
    commands = re.findall(r"^  ([a-z]+) ", ctl("--help"), re.M)
    assert {"set", "import", "monitor"} < set(commands)
    for command in commands:
        text = ctl("help", command)
        assert text.startswith(f"Usage: procampctl [OPTION...] {command}") and text == ctl(command, "--help")
        assert f"| `{command}" in PAGE.read_text()


def test_a_commands_help_has_only_its_options(ctl):
    assert "--partial" in ctl("help", "import") and "--fade" not in ctl("help", "import")


def test_the_help_of_set_lists_every_setting_with_its_unit(ctl, tv):
    rows = [re.split(" {2,}", line.strip()) for line in ctl("set", "-h").split("Settings:\n")[1].splitlines()]
    values = {row[0].split(",")[0].replace("-", ""): row[3] for row in rows}
    for name, setting in tv["Device.Settings"].items():
        assert setting.get("unit", "") in values[name.lower()]
    assert ["luma-scale, contrast, y-scale", "both", "yes", "factor or %"] in rows
    assert ["color-bars", "encoders", "no", "on, off"] in rows


def test_the_manuals_table_of_settings_is_current(world):
    copy = world.folder / "page.md"
    copy.write_text(PAGE.read_text().replace("| `hue`", "| `stale`"))
    world.run(sys.executable, SOURCE / "scripts/update-manual.py", program("tools/procampctl"), copy, check=True)
    assert copy.read_text() == PAGE.read_text(), "run scripts/update-manual.py with the procampctl that you built"
