"""Common inlets, rising pipes, flare tips, returns to the process, and the stub at a valve's flange."""

import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from rules.engine.verdict import verdicts_of
from rules.errors import BadInput
from rules.judging import Judge
from rules.physics.pipe_flow import pipe_state
from rules.records import parse_record
from tests.rules.judged import changed, judge
from tests.rules.networks.test_headers import seeded
from tests.rules.valves.samples import MIXTURE, NITROGEN, WATER, judged_valve, pipe, valve

G = 9.80665


def mounted(*changes, size=3):
    devices = [
        valve(tag=tag, protects="V-1", mounted_on="L", inlet=[pipe(6, 0)], entrance_k=0) | change
        for tag, change in zip("ABC", changes, strict=False)
    ]
    return judge({"devices": devices, "lines": [{"tag": "L", **pipe(size, 0, loss_k=0.2)}]})


def test_devices_that_share_a_load_send_their_summed_flow_through_a_common_line():
    def loss(*changes):
        return mounted(*changes)("inlet-loss", "A").value

    alone = loss({})
    assert (loss({}, {}), loss({}, {}, {})) == approx((4 * alone, 9 * alone))
    assert loss({}, {"protects": "V-2"}) == loss({}, {"role": "spare"}) == loss({"role": "spare"}, {}) == alone
    assert loss({"role": "spare"}, {}, {}) == approx(4 * alone)


def test_a_common_line_chokes_on_the_summed_flow():
    assert "chokes" not in mounted({}, size=2)("inlet-loss").reason
    assert "chokes" in mounted({}, {}, {}, size=2)("inlet-loss", "A").reason


@pytest.mark.parametrize(("fluid", "rise", "head"), [(WATER, 5, 5000 * G), (WATER, -5, 0), (NITROGEN, 5, 0)])
def test_a_rising_outlet_adds_the_weight_of_a_liquid(fluid, rise, head):
    level, sloped = (judged_valve({"fluid": fluid}, outlet=[pipe(6, 8, rise=f"{z} m")]) for z in (0, rise))
    assert sloped("back-pressure").value - level("back-pressure").value == approx(head, abs=1e-3)


def test_a_rising_inlet_lowers_the_capacity_but_is_no_inlet_loss():
    level, risen = (
        judged_valve({"fluid": WATER}, inlet=[pipe(8, 20, rise=f"{z} m")], outlet=[pipe(24, 0)]) for z in (0, 20)
    )
    assert risen("inlet-loss").value == level("inlet-loss").value
    assert risen("capacity").limit / level("capacity").limit == approx(math.sqrt(1 - 20_000 * G / 11e5), rel=1e-4)


def test_two_phases_in_a_riser_follow_the_momentum_balance():
    medium = {"phase": "two-phase", "density": 600.0, "omega": 0.5, "pressure": 5e5, "viscosity": 1e-3}
    shape = {"diameter": 0.1, "length": 0.0, "roughness": 0.0, "loss_k": 3.0, "laminar_k": 0.0, "rise": 40.0}
    flux, a, b = 10 / (math.pi / 4 * 0.1**2), 0.5 * 5e5 / 600, 0.5 / 600

    def slope(_, pressure):
        volume = a / pressure + b
        return (1.5 * flux**2 * volume + 40 * G / volume) / (1 - flux**2 * a / pressure**2)

    expected = solve_ivp(slope, (0, 1), [1e5], rtol=1e-9).y[0, -1]
    assert pipe_state(medium, 10.0, shape, 1e5)["inlet_pressure"] == approx(expected, rel=1e-5)


def test_a_rise_beyond_the_pipes_length_is_refused():
    with pytest.raises(BadInput, match=r"outlet\.1\.rise: .* is impossible"):
        judged_valve(outlet=[pipe(6, 3, rise="4 m")])


def behind(tip, flow=1.0):
    devices = [valve({"required_flow": f"{flow} kg/s"}, tag=tag, outlet=[], discharges_to="TIP") for tag in "AB"]
    return judge({"devices": devices, "headers": [{"tag": "TIP", **pipe(24, 0), "discharges_to": "atmosphere", **tip}]})


def test_a_flare_tips_drop_goes_with_the_square_of_the_flow_and_is_built_up():
    judged = behind({"pressure_drop": "2 bar", "at_flow": "2 kg/s"})
    assert judged("back-pressure", "A").value == approx(0.5e5)
    assert judged("set-pressure", "A").status == "pass"


@pytest.mark.parametrize(
    ("tip", "lacking"), [({"pressure_drop": "2 bar"}, "at_flow"), ({"at_flow": "2 kg/s"}, "pressure_drop")]
)
def test_half_a_tip_is_incomplete(tip, lacking):
    assert behind(tip)("back-pressure", "A").missing == [f"TIP: {lacking}"]


def test_a_return_to_the_process_needs_its_pressure():
    assert judged_valve(discharges_to="Process")("back-pressure").missing == ["superimposed_back_pressure"]
    studied = judged_valve({"built_up_back_pressure": "2 %"}, discharges_to="process")("back-pressure")
    assert (studied.status, studied.missing) == ("incomplete", ["superimposed_back_pressure"])
    judged = judged_valve(type="bellows", discharges_to="process", superimposed_back_pressure="2 barg", outlet=[])
    assert judged("back-pressure").value == 2e5


def test_a_header_tagged_process_wins():
    header = {"tag": "PROCESS", **pipe(24, 0), "outlet_pressure": "1 barg"}
    judged = judge({"devices": [valve(type="bellows", discharges_to="process", outlet=[])], "headers": [header]})
    assert judged("back-pressure").value == approx(1e5)


def test_a_destination_that_is_no_record_leaves_the_back_pressure_incomplete():
    (result,) = Judge().judge([parse_record("device", valve(discharges_to="FH-200"))])
    verdicts = {verdict.rule: verdict for verdict in verdicts_of(result)}
    assert [verdicts[rule].missing for rule in ("back-pressure", "capacity")] == [["discharges_to"]] * 2
    assert "There is no header FH-200" in verdicts["back-pressure"].reason


def test_a_variable_back_pressure_adds_to_the_total():
    steady, varying = (judged_valve(type="bellows", variable_back_pressure=f"{bar} bar") for bar in (0, 3))
    assert varying("back-pressure").value - steady("back-pressure").value == approx(3e5)
    assert varying("back-pressure").status == "review"


@pytest.mark.parametrize(("constant", "variable", "status"), [(2, 0, "pass"), (2, 2, "review"), (4, 2, "fail")])
def test_a_bellows_valve_without_a_scenario_is_judged_on_its_superimposed_pressure(constant, variable, status):
    pressures = {"superimposed_back_pressure": f"{constant} barg", "variable_back_pressure": f"{variable} bar"}
    verdict = judged_valve(type="bellows", scenarios=None, **pressures)("back-pressure")
    assert (verdict.status, verdict.value) == (status, (constant + variable) * 1e5)


def set_low(required, length):
    """Set at 4 barg under an MAWP of 16: the valve is rated at 16.0 kg/s, and passes nearly twice that."""
    scenario = {"fluid": WATER, "required_flow": required and f"{required} kg/s"}
    return judged_valve(scenario, type="bellows", set_pressure="4 barg", mawp="16 barg", outlet=[pipe(3, length)])


def test_the_back_pressure_at_a_required_flow_above_the_rated_one_counts_where_it_is_worse():
    rated, harmless, harmful = (set_low(required, 60)("back-pressure") for required in (10, 17, 29))
    assert (rated.status, harmless.value) == ("pass", rated.value)
    assert (harmful.status, harmful.value) == ("fail", approx(rated.value * (29 / 16.0) ** 2, rel=0.04))
    assert "at the required flow" in harmful.reason


def test_a_missing_load_withholds_only_the_pass_that_it_could_undo():
    assert set_low(None, 60)("back-pressure").missing == ["scenarios.1.required_flow"]
    assert set_low(None, 5)("back-pressure").status == "pass"


def test_a_conventional_valve_in_a_fire_may_build_up_its_overpressure_at_the_required_flow():
    fire = {"fire": True, "built_up_back_pressure": "9.5 %", "fluid": WATER, "rated_flow": "20 kg/s"}
    assert judged_valve(fire | {"required_flow": "21 kg/s"})("back-pressure").status == "pass"
    verdict = judged_valve(fire | {"required_flow": "40 kg/s"})("back-pressure")
    assert (verdict.status, verdict.value, verdict.limit) == ("fail", approx(3.8e5), approx(2.1e5))


@pytest.mark.parametrize(
    ("outlet", "exempt"),
    [
        ([pipe(3, 0.2), pipe(6, 3)], [True, False]),
        ([pipe(3, 0.1), pipe(3, 0.1), pipe(6, 3)], [True, True, False]),
        ([pipe(3, 0.2), pipe(3, 0.2), pipe(6, 3)], [False] * 3),
        ([pipe(3, 0.3), pipe(6, 3)], [False] * 2),
        ([pipe(3, 0.2)], [False]),
        ([pipe(4, 0.2), pipe(6, 3)], [False] * 2),
        ([pipe(2, 0.1), pipe(6, 3)], [False] * 2),
        ([pipe(6, 1), pipe(3, 0.1), pipe(6, 3)], [False] * 3),
    ],
)
def test_only_a_short_stub_of_the_flanges_size_before_a_wider_pipe_is_exempt(outlet, exempt):
    judged = judged_valve(outlet=outlet)
    for rule in ("mach", "momentum"):
        assert [verdict.status == "exempt" for verdict in judged.all(rule)] == exempt


def test_a_stub_still_counts_in_the_back_pressure():
    stub, wide = (judged_valve(outlet=[pipe(size, 0.2), pipe(6, 3)])("back-pressure") for size in (3, 6))
    assert stub.value > 2 * wide.value


def halves(run, fraction):
    length, rise = (float(run[key].split()[0]) for key in ("length", "rise"))
    return [run | {"length": f"{part * length} m", "rise": f"{part * rise} m"} for part in (fraction, 1 - fraction)]


SCENARIOS = [
    {},
    {"fluid": WATER, "required_flow": "20 kg/s"},
    {"fluid": MIXTURE, "required_flow": "4 kg/s"},
    {"fluid": "propane", "temperature": None, "quality": 1, "required_flow": "3 kg/s"},
    {"fluid": "propane", "temperature": "290 K", "required_flow": "9 kg/s"},
]


@seeded
@given(st.sampled_from(SCENARIOS), st.sampled_from([3, 4, 6]), st.integers(1, 40), st.floats(0.1, 0.9), st.booleans())
def test_splitting_a_pipe_or_calling_it_a_header_changes_nothing(scenario, size, length, fraction, fire):
    inlet, outlet = pipe(3, length / 10, rise=f"{length / 10} m"), pipe(size, length, rise=f"{length / 4} m")
    whole = valve(scenario | {"fire": fire}, type="bellows", inlet=[inlet], outlet=[outlet])
    upper, lower = halves(outlet, fraction)
    registers = [
        {"devices": [whole]},
        {"devices": [changed(whole, inlet=halves(inlet, fraction), outlet=[upper | {"name": "riser"}, lower])]},
        {
            "devices": [changed(whole, outlet=[], discharges_to="H1")],
            "headers": [upper | {"tag": "H1", "discharges_to": "H2"}, lower | {"tag": "H2", "discharges_to": "atm"}],
        },
    ]
    before, *others = map(judge, registers)
    for after, rule in itertools.product(others, ("capacity", "inlet-loss", "back-pressure", "force-balance")):
        assert after(rule).status == before(rule).status
        assert (after(rule).value, after(rule).limit) == approx((before(rule).value, before(rule).limit), rel=1e-3)


DISK = {"type": "rupture-disk", "size": "2 in", "kr": 1.5, "blowdown": None, "inlet": [pipe(2, 1)]}


def test_a_header_that_only_a_disk_feeds_is_part_of_its_run():
    own = judged_valve(**DISK, outlet=[pipe(2, 30)], superimposed_back_pressure="1 barg", discharges_to="process")
    header = {"tag": "H", **pipe(2, 30), "outlet_pressure": "1 barg"}
    piped = judge({"devices": [valve(**DISK, outlet=[], discharges_to="H")], "headers": [header]})
    for rule in ("capacity", "momentum"):
        assert piped(rule).usage == approx(own(rule).usage)


def test_two_disks_on_one_line_pass_no_more_than_the_line_does():
    disk = DISK | {"kr": 0, "size": "12 in", "inlet": [pipe(12, 0)], "outlet": [], "blowdown": "5 %"}
    assert mounted(disk, disk)("capacity", "A").limit == approx(mounted(disk)("capacity").limit, rel=1e-3)


def test_splitting_a_wide_inlet_pipe_keeps_its_reflection_point():
    whole, split = (judged_valve(inlet=[*wide, pipe(2, 0.5)]) for wide in ([pipe(12, 1.6)], [pipe(12, 0.8)] * 2))
    assert split("critical-length").value == whole("critical-length").value == 0.5
