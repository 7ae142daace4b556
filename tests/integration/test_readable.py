"""procampctl takes a choice as it shows it."""
from harness import simulated


def test_the_timing(world, ctl):
    world.start(simulated(world.chip("adv7180"), "bring_up = true;"))
    assert "BT656-4-Linux" in ctl("status")
    ctl("set", "timing", "BT656-3")
    assert world.device("tv")["Decoder.Timing"] == "bt656-3"
