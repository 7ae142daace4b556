"""The bash completion of procampctl."""
import pytest
from test_ctl import complete


@pytest.mark.parametrize(
    "line, offered",
    [
        ("pre", ["preset"]),
        ("--user set lu", ["luma-scale"]),
        ("--user -d t", ["tv"]),
        ("--user status t", ["tv"]),
        ("help mo", ["monitor"]),
        ("import --p", ["--partial"]),
        ("script --ad", ["--address", "--adi"]),
        ("preset s", ["show", "save"]),
        ("--user monitor input-l", ["input-luma"]),
        ("--user monitor --until onl", ["online"]),
        ("--user set hue d", ["default"]),
        ("bars o", ["on", "off"]),
        ("--user set hue -4 Br", ["brightness"]),
        ("--user set hue = 4 con", ["contrast"]),
        ("--user set hue s", [""]),
        ("calc --chip adv7184 cb-o", ["cb-offset"]),
        ("--user --device = t", ["tv"]),
        ("calc --chip adv800", ["adv8005"]),
        ("calc --chip adv7282a", ["adv7282a", "adv7282a-m"]),
        ("calc --chip adv7393 --bri", ["--bring-up"]),
        ("calc --chip adv7393 --bring-up --pixels r", ["rgb16"]),
        ("calc --chip adv7393 --bring-up --sync pins output y", ["ypbpr"]),
        ("--user set hue 4 --fa", ["--fade"]),
        ("--user set auto-level-", ["auto-level-target", "auto-level-strength"]),
        ("--user set hue 4 color-bars o", ["on", "off"]),
        ("--user set color-bars =", ["on", "off", "default"]),
        ("--user get stan", ["standard"]),
        ("--user set stan", [""]),
        ("--user reset color-", ["color-bars"]),
        ("--user adjust auto", [""]),
        ("calc --chip adv7393 auto", [""]),
        ("calc --chip adv7184 free-run-mode f", ["force"]),
        ("--user preset load a", ["a\\ \\$\\(b\\)"]),
    ],
)
def test_completion(world, tv, line, offered):
    tv.call("Presets.Save", "s", "a $(b)")
    assert complete(world, line) == offered
