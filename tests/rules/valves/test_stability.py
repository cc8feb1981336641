import math

import pytest
from pytest import approx

from tests.rules.judged import judge
from tests.rules.valves.samples import WATER, judged_valve, pipe, valve
from validation import stability, valves
from validation.table import published

RULES = ("force-balance", "force-balance-opening", "critical-length", "acoustic-length", "stability")


@pytest.mark.parametrize("figure", [*valves.capacities(), *valves.figures()], ids=lambda figure: figure.title)
def test_published_figure(figure):
    assert figure.ours == approx(figure.published, rel=figure.agreement)


def test_the_force_balance_finds_every_unstable_perf_valve_and_the_3_percent_rule_one():
    flags = stability.perf_flags()
    assert flags["force-balance", True] == (6, 4)
    assert flags["force-balance", False] == (6, 11)
    assert flags["inlet-loss", True][0] == 1


@pytest.mark.parametrize("psig", [50, 250])
def test_the_table_of_opening_times(psig):
    for row in published("valve-constants.csv"):
        spring, time = stability.estimate(row, psig)
        assert spring == approx(float(row[f"spring_{psig}psig_lbf_in"]), rel=0.01)
        assert time == approx(float(row[f"undamped_time_{psig}psig_ms"]), rel=0.01)


def test_the_table_of_dismantled_valves():
    for row in published("valve-springs.csv"):
        assert stability.dismantled(row) == approx((float(row["spring_lbf_in"]), float(row["frequency_hz"])), rel=0.012)


def test_the_table_of_pipe_elasticity():
    for row in published("pipe-elasticity.csv"):
        assert stability.speed_ratio(row) == approx(float(row["speed_ratio"]), abs=0.001)


def opening_time(**changes):
    judged = judged_valve(**changes)
    return judged.inputs(judged("acoustic-length"))["opening_time"]


def test_the_opening_time_says_where_it_came_from():
    assert opening_time(opening_time="20 ms") == {"value": 0.02, "unit": "s", "origin": "entered"}
    from_spring = opening_time(spring_constant="40000 N/m", moving_mass="1 kg")
    assert (from_spring["value"], from_spring["origin"]) == (approx(math.pi / 200), "computed")
    assert opening_time()["origin"] == "estimated"


def test_an_unknown_make_takes_the_shortest_time_and_an_area_the_nearest_letter():
    times = [opening_time(make=make)["value"] for make in ("crosby-jos", "Farris 2600", "consolidated-1900")]
    assert opening_time(make="other")["value"] == min(times) < max(times)
    assert opening_time(size=None, orifice_area="1.4 in2") == opening_time()


def test_one_measured_part_can_only_shorten_the_estimate():
    assert opening_time(spring_constant="1 N/m")["value"] == opening_time()["value"]
    assert opening_time(moving_mass="0.1 kg")["value"] < opening_time()["value"]


@pytest.mark.parametrize("kind", ["remote-sense-pilot", "modulating-pilot", "thermal"])
def test_exempt_types(kind):
    judged = judged_valve({"fluid": WATER}, type=kind, size="1D2")
    assert {judged(rule).status for rule in RULES} == {"exempt"}


def test_a_pop_action_pilot_needs_its_time_and_no_back_pressure():
    assert judged_valve(type="pilot")("force-balance").missing == ["opening_time"]
    assert judged_valve(type="pilot", opening_time="20 ms", outlet=None)("force-balance").status == "pass"


def test_an_estimate_alone_does_not_condemn_a_valve():
    full_load, long_inlet = {"required_flow": "9 kg/s"}, {"inlet": [pipe(2, 1.2)]}
    estimated = judged_valve(full_load, **long_inlet)
    measured = judged_valve(full_load, **long_inlet, opening_time=f"{estimated.fact('opening_time')} s")
    for rule in ("force-balance", "stability"):
        assert (estimated(rule).status, measured(rule).status) == ("review", "fail")
        assert "maker's opening time" in estimated(rule).reason


@pytest.mark.parametrize(
    ("required", "outcome"), [(0.9, "stable-at-required-flow"), (0.5, "chatter"), (None, "chatter")]
)
def test_part_lift_counts_only_above_30_percent(required, outcome):
    scenario = {
        "required_flow": required and f"{required} kg/s",
        "rated_flow": "2.2 kg/s",
        "built_up_back_pressure": "6 %",
    }
    judged = judged_valve(
        scenario | {"inlet_loss": "3 %"},
        inlet=[pipe(2, 1.5)],
        opening_time="15 ms" if required else "12 ms",
        blowdown="4 %",
    )
    verdict = judged("stability")
    assert verdict.outcome == outcome
    assert (verdict.margin > 0) == (verdict.status == "pass")


def test_entered_losses_scale_with_the_square_of_the_lift():
    scenario = {"required_flow": "1 kg/s", "rated_flow": "2 kg/s", "inlet_loss": "4 %", "built_up_back_pressure": "8 %"}
    judged = judged_valve(scenario | {"sound_speed": "350 m/s"}, inlet=[pipe(2, 20)], opening_time="10 ms")
    flux = 0.8 * 1 / judged.fact("inlet_area")
    expected = 350 * flux + flux**2 / (2 * judged.fact("flowing_density")) + 0.25 * (0.64 * 0.4e5 + 0.8e5)
    assert judged("stability").value == approx(expected)


def test_a_stable_liquid_valve_beyond_the_critical_length_is_a_review_or_by_profile_a_fail():
    register = {"devices": [valve({"fluid": WATER, "rated_flow": "1 kg/s"}, inlet=[pipe(6, 30)], opening_time="20 ms")]}
    assert judge(register)("stability")[5:7] == ("review", "stable")
    assert judge(register, brief_chatter_status="fail")("stability").status == "fail"


@pytest.mark.parametrize(
    ("upstream", "length"),
    [(pipe(8, 5), 0.5), (pipe(6, 5), 5.5), (pipe(8, 1), 1.5), (pipe(8, 5, fittings={"reducer": 1}), 5.5)],
)
def test_only_an_abrupt_step_into_a_long_wide_pipe_reflects(upstream, length):
    judged = judged_valve(inlet=[upstream, pipe(2, 0.5)])
    assert judged("critical-length").value == judged("acoustic-length").value == approx(length)
    assert "bore changes" in judged("force-balance").reason


@pytest.mark.parametrize(("size", "length"), [(4, 20.4), (12, 0.4)])
def test_the_line_under_a_valve_is_part_of_its_inlet_unless_the_branch_reflects(size, length):
    judged = judge({"devices": [valve(mounted_on="L-1")], "lines": [{"tag": "L-1", **pipe(size, 20)}]})
    assert judged("acoustic-length").value == approx(length)
    assert (judged("inlet-loss").value > judged_valve()("inlet-loss").value) == (length > 1)


def test_a_line_of_unknown_length_leaves_the_inlet_unknown():
    line = {"tag": "L-1", "size": "12 in", "schedule": "40"}
    assert judge({"devices": [valve(mounted_on="L-1")], "lines": [line]})("acoustic-length").missing == ["L-1: length"]


def test_a_profile_can_assume_a_blowdown():
    register = {"devices": [valve(blowdown=None)]}
    assert judge(register)("force-balance").missing == ["blowdown"]
    judged = judge(register, blowdown=0.07)
    assert judged.inputs(judged("force-balance"))["blowdown"] == {"value": 0.07, "unit": "1", "origin": "assumed"}
    assert judged("force-balance").limit == approx(1.7e5)


def test_with_a_required_flow_of_zero_any_inlet_is_far_beyond_the_critical_length():
    verdict = judged_valve({"required_flow": "0 kg/s"}, inlet=[pipe(2, 6)])("stability")
    assert (verdict.status, verdict.outcome) == ("review", "low-frequency-cycling")
