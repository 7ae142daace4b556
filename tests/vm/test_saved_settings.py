"""Whatever a kernel driver writes, the saved settings stay, and each is in force or named in a warning."""
import pytest
from board import BOARD, STANDARDS, assert_codes, await_codes, bridge, standard
from ownership import DECODERS, DRIVERS, ENCODERS, await_warnings, bind, cure, decoder_codes, saved, start
from service import CAM, DECK, QUIET, SIX, TV, await_value, ctl, values

INPUTS = {CAM: ("cvbs-2", 3), DECK: ("cvbs-3", 2)}
PAL_OUTPUT = {0x80: 0x11, 0x8C: 0xCB, 0x8F: 0x2A}


def on_both(*commands):
    return "".join(bridge(address, *commands) for address in DECODERS)


class Decoders:
    """An ADV7180, whose standard and input share a register, and an ADV7280. Both have saved settings."""

    def __init__(self, vm, driver, node, standards):
        self.vm, self.driver, self.node, self.standards = vm, driver, node, standards
        start(vm, DECODERS, driver, node)
        if driver == "model":
            vm(f"echo Y >{BOARD}/one_read")
        for address in DECODERS:
            vm(ctl(address, f"set input-standard {standards[address]} input {INPUTS[address][0]} hue 45"))
        self.saved = {
            address: {"hue": "45.0", "input": INPUTS[address][0], "input_standard": standards[address]}
            for address in DECODERS
        }

    def assert_saved(self):
        found = saved(self.vm)
        assert {address: found[address] for address in DECODERS} == self.saved

    def expect(self, drivers_standard=None):
        """The standard that the driver has written, if any, stays in the chip only where there is no node."""
        try:
            for address in DECODERS:
                stays = drivers_standard and self.node == "none"
                self._expect(address, drivers_standard if stays else self.standards[address])
        finally:
            self.assert_saved()

    def _expect(self, address, in_chip):
        wanted, warnings = self.standards[address], []
        if in_chip != wanted:
            warnings.append("InputStandard is not in force")
        if self.node == "read-only" and wanted == "pal":
            warnings.append("V4L2 expects 525 lines")
        if self.driver == "model":
            warnings.append("Input ")
        await_codes(self.vm, address, {0x0B: 0xC0, **decoder_codes(address, in_chip, INPUTS[address][1])})
        await_warnings(self.vm, address, *warnings)
        if in_chip != wanted:
            assert values(self.vm, address)["InputStandard"] == in_chip


@pytest.mark.parametrize(
    "node, driver, cam, deck",
    [
        (node, *rest)
        for node in ("writable", "read-only", "none")
        for rest in [("debian", "pal", "auto"), ("model", "auto", "pal")]
    ],
)
def test_a_decoders_day(machine, driver, node, cam, deck):
    """The model of the Raspberry Pi's driver also gets the limits of its adapter."""
    vm, decoders = machine, Decoders(machine, driver, node, {CAM: cam, DECK: deck})
    decoders.expect()

    print("Capture starts and stops")
    for on in (1, 0):
        vm(on_both(f"stream {on}"))
        decoders.expect("ntsc" if driver == "model" else None)

    print("The standard is queried")
    vm(on_both("query"))
    decoders.expect("auto")

    print("The machine is suspended")
    vm.suspend()
    decoders.expect()

    print("Only the driver is suspended, which the daemon cannot know")
    vm(on_both("suspend", "resume"))
    decoders.expect("ntsc")

    print("The driver is bound anew")
    vm("".join(bridge(address, "remove") + bind(address, node) for address in DECODERS))
    decoders.expect()
    vm(QUIET)
    decoders.expect()


@pytest.mark.parametrize("node", ["writable", "read-only"])
@pytest.mark.parametrize("driver", DRIVERS)
def test_what_an_application_sets_on_the_video_node_is_saved(machine, driver, node):
    vm = machine
    start(vm, [DECK], driver, node, capture=True)
    vm(ctl(DECK, "set input-standard pal input cvbs-1 hue 45") + "v4l2-ctl --set-standard secam -c hue=-32")
    await_value(vm, DECK, "input-standard", "secam")
    await_value(vm, DECK, "hue", -22.5)
    vm("v4l2-ctl --stream-mmap --stream-count 1")

    await_codes(vm, DECK, {0x0B: 0x20, **decoder_codes(DECK, "secam", 0)})
    await_warnings(vm, DECK)
    assert saved(vm)[DECK] == {"hue": "-22.5", "input": "cvbs-1", "input_standard": "secam"}
    assert standard(vm, DECK) == STANDARDS["secam"]


@pytest.mark.parametrize("driver", DRIVERS)
def test_with_no_node_an_applications_standard_is_shown_but_not_saved(machine, driver):
    vm = machine
    start(vm, [DECK], driver, "none", capture=True)
    vm(ctl(DECK, "set input-standard pal hue 45"))
    vm("v4l2-ctl --set-standard secam -c hue=-32 --stream-mmap --stream-count 1")
    await_warnings(vm, DECK, "InputStandard is not in force")
    await_codes(vm, DECK, {0x0B: 0xC0, 0x02: 0xE4})
    assert values(vm, DECK)["InputStandard"] == "secam"
    assert saved(vm)[DECK] == {"hue": "45.0", "input_standard": "pal"}


def set_up_encoders(vm):
    start(vm, ENCODERS)
    vm("".join(ctl(address, "set output-standard pal sharpness 4") for address in ENCODERS))


def overwrite_output_standard(vm, name):
    """Returns each encoder's warning."""
    vm("".join(bridge(address, f"output-standard {STANDARDS[name]}") for address in ENCODERS))
    return [await_warnings(vm, address, "OutputStandard is not in force")[0] for address in ENCODERS]


def assert_pal_is_in_force(vm):
    for address in ENCODERS:
        await_codes(vm, address, PAL_OUTPUT)
        await_warnings(vm, address)
        assert saved(vm)[address]["output_standard"] == "pal"


def test_a_display_bridges_standard_is_shown_but_not_saved(machine):
    vm = machine
    set_up_encoders(vm)
    warnings = overwrite_output_standard(vm, "pal-m")
    vm(QUIET)
    for address in (TV, SIX):
        # The ADV7343's driver also takes away the filter that Sharpness needs, which does come back.
        assert_codes(vm, address, {0x80: 0x12, 0x8F: 0x21})
        assert values(vm, address)["OutputStandard"] == "pal-m"
        assert saved(vm)[address]["output_standard"] == "pal"

    for warning in warnings:
        cure(vm, warning)
    assert_pal_is_in_force(vm)


def test_an_encoders_standard_comes_back_at_a_resume_a_binding_and_a_start(machine):
    vm = machine
    set_up_encoders(vm)
    overwrite_output_standard(vm, "pal-m")
    vm.suspend()
    assert_pal_is_in_force(vm)

    overwrite_output_standard(vm, "ntsc")
    vm("".join(bridge(address, "remove") + bind(address, "none") for address in ENCODERS))
    assert_pal_is_in_force(vm)

    overwrite_output_standard(vm, "pal-n")
    vm("systemctl restart procampd; procampctl wait")
    assert_pal_is_in_force(vm)
