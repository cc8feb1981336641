"""What happens to a level between its source and the pipe that is judged."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.judging.replay import replay
from tests.rules.vibration.letdowns import SOURCE, header, line, network, pipe, valve

WATER = {"phase": "liquid", "density": "1000 kg/m3"}
CARRIED = ("sound-power", "sound-power-diameter", "sound-power-energy", "noise")


def change(judged, tag, where=None):
    """How far the pipe's level lies above that of one source."""
    return pytest.approx(judged("sound-power", tag, where=where).value - SOURCE, abs=1e-3)


def test_a_line_loses_sound_over_its_distance_from_the_source():
    assert change(line(distance_from_source="30 m"), "L") == -6


def test_a_sonic_branch_adds_6_db_to_every_level_of_a_line():
    plain, sonic = (line({"energy_method_for_gas": True}, sonic_branch=is_sonic) for is_sonic in (False, True))
    assert [sonic(rule).value - plain(rule).value for rule in CARRIED] == pytest.approx([6] * 4)


def test_outlet_pipes_lose_by_length_and_widening_but_gain_nothing_by_narrowing():
    judged = network([valve("A", [pipe(0.2, 10), pipe(0.4, 20), pipe(0.3, 5)])])
    assert [change(judged, "A", f"outlet {number}") for number in (1, 2, 3)] == [0, -3 - 2, -3 - 2 - 3]


def test_a_header_with_one_feeder_takes_the_widening_term():
    judged = network([valve("A", [pipe(0.3, 5)], "H")], [header("H", 0.45, 15, "J"), header("J", 0.9, 1)])
    assert (change(judged, "H"), change(judged, "J")) == (-1 - 1, -1 - 1 - 2 - 2)


def test_sources_of_one_event_add_as_powers_and_lose_3_db_at_the_junction():
    judged = network([valve("A", [pipe(0.3, 0)], "H"), valve("B", [pipe(0.3, 50)], "H")], [header("H", 0.9, 1)])
    assert change(judged, "H") == 10 * math.log10(1.1) - 3
    assert "Loaded by A (power), B (power)." in judged("sound-power", "H").reason


def test_an_idle_pipe_makes_a_junction_too():
    headers = [header("H", 0.9, 1), header("IDLE", 0.3, 1, "H")]
    assert change(network([valve("A", [pipe(0.3, 0)], "H")], headers), "H") == -3


def test_of_single_reliefs_the_loudest_is_judged_and_named():
    alone = {"scenarios__0__event": None}
    valves = [valve("A", [pipe(0.3, 50)], "H", **alone), valve("B", [pipe(0.3, 5)], "H", **alone)]
    judged = network(valves, [header("H", 0.9, 1)])
    verdict = judged("sound-power", "H")
    assert (verdict.scenario, verdict.reason, change(judged, "H")) == ("single relief", "Loaded by B (power).", -4)


def test_a_choked_outlet_adds_6_db_in_the_header_and_beyond():
    judged = network([valve("A", [pipe(0.1, 0)], "H")], [header("H", 0.3, 0, "J"), header("J", 0.3, 1)])
    assert judged("mach", "A").value == pytest.approx(1)
    assert [change(judged, tag) for tag in "AHJ"] == [0, -4 + 6, -4 + 6]


def test_a_choked_header_adds_6_db_in_the_next():
    judged = network([valve("A", [pipe(0.3, 0)], "H")], [header("H", 0.08, 0, "J"), header("J", 0.4, 1)])
    assert judged("mach", "H").value == pytest.approx(1)
    assert (change(judged, "H"), change(judged, "J")) == (0, -8 + 6)


def test_a_valve_that_chokes_straight_into_a_header_gets_no_penalty_and_no_credit():
    assert change(network([valve("A", [], "H")], [header("H", 0.3, 1)]), "H") == 0


def test_two_outlets_earn_no_credit_and_do_not_double_the_source():
    judged = network([valve("A", [pipe(0.3, 0)], "H", outlets=2)], [header("H", 0.3, 1)])
    assert (change(judged, "A"), change(judged, "H")) == (0, 0)


def test_a_liquid_in_a_gas_header_adds_no_gas_sound_but_withholds_the_pass():
    valves = [valve("A", [pipe(0.3, 0)], "H"), valve("B", [pipe(0.3, 0)], "H", scenarios__0__fluid=WATER)]
    judged = network(valves, [header("H", 0.3, 1)])
    assert change(judged, "H") == -3
    assert {judged(rule, "H").status for rule in CARRIED} == {"review"}


def test_a_liquid_header_is_judged_by_the_energy_method_alone():
    judged = network([valve("A", [pipe(0.3, 5)], "H", scenarios__0__fluid=WATER)], [header("H", 0.3, 1)])
    assert [rule for rule in CARRIED if judged.all(rule, "H")] == ["sound-power-energy"]
    assert judged("sound-power-energy", "H").value == pytest.approx(judged("sound-power-energy", "A").value - 1)


def test_a_header_too_long_for_any_sound_to_arrive_still_passes():
    judged = network([valve("A", [pipe(0.3, 0)], "H")], [header("H", 0.3, 20_000, "J"), header("J", 0.3, 1)])
    assert change(judged, "J") == -4000
    assert judged("noise", "J").status == "pass"


@pytest.mark.parametrize("absent", ["outlet", "outlet__0__length", "scenarios__0__temperature", "set_pressure"])
def test_a_valve_that_lacks_data_leaves_its_header_incomplete_and_is_named(absent):
    valves = [valve("A", [pipe(0.3, 5)], "H"), valve("B", [pipe(0.3, 5)], "H", **{absent: None})]
    judged = network(valves, [header("H", 0.3, 1)], energy_method_for_gas=True)
    for rule in CARRIED:
        assert judged(rule, "H").status == "incomplete"
        assert all(path.startswith("B: ") for path in judged(rule, "H").missing)


def test_a_device_without_scenarios_withholds_the_pass_of_the_single_relief():
    valves = [valve("A", [pipe(0.3, 50)], "H", scenarios__0__event=None), {"tag": "B", "discharges_to": "H"}]
    judged = network(valves, [header("H", 0.3, 1)], energy_method_for_gas=True)
    assert [judged(rule, "H").missing for rule in CARRIED] == [["B: scenarios"]] * 4


def flare(bores, length, cut=None):
    """Three unlike valves on a lateral and a main, with every back pressure computed."""
    valves = [
        valve(tag, [pipe(bore, 4)], to, size=size, scenarios__0__built_up_back_pressure=None)
        for tag, bore, to, size in zip("ABC", bores, ("H", "H", "MAIN"), ("4M6", "3K4", "6Q8"), strict=True)
    ]
    lateral = [header("H", 0.3, length, "MAIN")]
    if cut:
        lateral = [header("H", 0.3, cut * length, "H2"), header("H2", 0.3, (1 - cut) * length, "MAIN")]
    return valves, [*lateral, header("MAIN", 0.45, 50)]


def levels(judged):
    return {verdict.key: verdict.value for verdict in judged.verdicts if verdict.rule in CARRIED}


BORES = st.tuples(*[st.floats(0.1, 0.3)] * 3)


@settings(derandomize=True, max_examples=20, deadline=None)
@given(BORES, st.floats(1, 200), st.floats(0.05, 0.95))
def test_cutting_a_header_in_two_changes_no_level(bores, length, cut):
    whole, parts = (levels(network(*flare(bores, length, at), energy_method_for_gas=True)) for at in (None, cut))
    assert {key: parts[key] for key in whole} == pytest.approx(whole, abs=1e-6)


@settings(derandomize=True, max_examples=15, deadline=None)
@given(BORES, st.randoms(use_true_random=False))
def test_the_order_of_records_changes_no_level(bores, random):
    valves, headers = flare(bores, 30, 0.5)
    shuffled = network(random.sample(valves, 3), random.sample(headers, 3))
    assert levels(shuffled) == levels(network(valves, headers))


def test_a_networks_sound_replays_from_one_headers_result():
    judged = network(*flare((0.1, 0.2, 0.3), 30))
    found = replay(judged.judge.definitions, judged.judge.profile, {}, judged.records, [judged.results["MAIN"]])
    assert (found.faults, found.recomputed) == ([], len(judged.all(tag="MAIN")))
