"""What a newer procamp has saved survives a rollback."""
from harness import simulated

NEWER = """version = 3;
site = "lab";
devices = (
  { name = "tv"; chip = "adv7393"; neutral = [ "gamma", "tilt" ];
    settings = { hue = 4.0; zoom = 1.5; output = "scart"; aspect = "21:9"; };
    presets = ( { name = "Day"; values = { hue = 5.0; pan = 1; }; }, { name = "Night"; icon = "moon"; values = {}; } );
  },
  { name = "next"; chip = "adv9999"; settings = { hue = "warm"; }; }
);
"""


def test_unknown_keys_are_logged_and_stay_until_they_are_replaced(world, chip):
    world.state.parent.mkdir()
    world.state.write_text(NEWER)
    world.start(simulated(chip))
    tv = world.device("tv")
    assert chip[0xA0] == 0x97
    for part in ("site", "neutral, settings.zoom", "values.pan", "icon", "scart", "adv9999"):
        assert part in world.log()

    tv.set("Picture.Brightness", "d", 5)
    tv.call("Presets.Load", "su", "Day", 0)
    world.restart()
    kept, replaced = ["lab", "tilt", "zoom = 1.5", "warm"], ["scart", "21:9", "pan = 1", "moon"]
    assert [part for part in kept + replaced if part not in world.state.read_text()] == []

    tv.set("Encoder.Output", "s", "cvbs")
    tv.call("Device.Unset", "as", ["Aspect"])
    tv.call("Presets.Save", "s", "Day")
    tv.call("Presets.Delete", "s", "Night")
    world.stop()
    assert [part for part in kept + replaced if part in world.state.read_text()] == kept
    assert "damaged" not in world.log()
