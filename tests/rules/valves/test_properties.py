"""Laws that hold for any valve."""

import math

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from rules.judging.replay import replay
from tests.rules.judged import changed, judge
from tests.rules.valves.samples import PSI, judged_valve, pipe

seeded = settings(max_examples=60, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
sizes = st.sampled_from([1, 2, 3, 4, 6, 10])
lengths = st.floats(0, 40).map(lambda length: round(length, 3))
pipes = st.lists(st.builds(pipe, sizes, lengths), min_size=1, max_size=3)
fluids = st.one_of(
    st.builds(lambda m, k: {"phase": "gas", "molar_mass": m, "k": k}, st.floats(2, 120), st.floats(1, 1.67)),
    st.builds(
        lambda d: {"phase": "liquid", "density": f"{d} kg/m3", "sound_speed": "1200 m/s"}, st.integers(400, 1500)
    ),
    st.builds(
        lambda d, w: {"phase": "two-phase", "density": f"{d} kg/m3", "omega": w},
        st.integers(10, 700),
        st.floats(0.1, 30),
    ),
)


@st.composite
def valves(draw):
    setting = f"{draw(st.integers(1, 150))} barg"
    scenario = {"name": "design", "required_flow": f"{draw(st.integers(1, 400)) / 20} kg/s", "fluid": draw(fluids)}
    return {
        "tag": "V",
        "type": draw(st.sampled_from(["conventional", "bellows", "pilot", "modulating-pilot"])),
        "size": draw(st.sampled_from(["1D2", "2J3", "4P6"])),
        "set_pressure": setting,
        "mawp": setting,
        "blowdown": "7 %",
        "support_rating": "20 kN",
        "inlet": draw(pipes),
        "outlet": draw(pipes),
        "discharges_to": "atmosphere",
        "scenarios": [scenario | {"temperature": f"{draw(st.integers(200, 700))} K", "fire": draw(st.booleans())}],
    }


def judged(valve):
    return judge({"devices": [valve]})


@seeded
@given(valves(), lengths)
def test_a_longer_inlet_never_improves_the_inlet_loss(valve, extra):
    longer = changed(valve, inlet__0__length=f"{float(valve['inlet'][0]['length'].split()[0]) + extra} m")
    before, after = judged(valve)("inlet-loss"), judged(longer)("inlet-loss")
    assert after.value >= before.value * (1 - 1e-9)
    assert before.status == "pass" or after.status != "pass"


@seeded
@given(valves())
def test_numbers_are_finite_no_flow_is_supersonic_and_all_replays(valve):
    result = judged(valve)
    for verdict in result.verdicts:
        assert all(number is None or math.isfinite(number) for number in (verdict.value, verdict.limit))
        assert verdict.status != "pass" or verdict.value <= verdict.limit * (1 + 1e-9)
    for state, flow in zip(result.facts("pipe_state"), result.facts("pipe_flow"), strict=True):
        velocity = flow / (math.pi / 4 * state["diameter"] ** 2 * state["exit_density"])
        assert state["exit_sound_speed"] is None or velocity <= state["exit_sound_speed"] * (1 + 1e-9)
    assert all(verdict.value <= 1 for verdict in result.all("mach"))
    assert (
        replay(result.judge.definitions, result.judge.profile, {}, result.records, list(result.results.values())).faults
        == []
    )


CUSTOMARY = {
    "barg": lambda x: f"{(x * 1e5 + 101325) / PSI!r} psia",
    "m": lambda x: f"{x / 0.3048!r} ft",
    "kg/s": lambda x: f"{x * 3600 / 0.45359237!r} lb/h",
    "K": lambda x: f"{x * 1.8 - 459.67!r} degF",
    "kg/m3": lambda x: f"{x * 0.3048**3 / 0.45359237!r} lb/ft3",
    "m/s": lambda x: f"{x / 0.3048!r} ft/s",
}


def in_customary_units(part):
    if isinstance(part, dict):
        return {key: in_customary_units(value) for key, value in part.items()}
    if isinstance(part, list):
        return [in_customary_units(value) for value in part]
    number, _, unit = str(part).partition(" ")
    return CUSTOMARY[unit](float(number)) if unit in CUSTOMARY else part


@seeded
@given(valves())
def test_a_change_of_units_changes_no_verdict(valve):
    for si, us in zip(judged(valve).verdicts, judged(in_customary_units(valve)).verdicts, strict=True):
        assert (si.key, si.status, si.outcome) == (us.key, us.status, us.outcome)
        for ours, theirs in ((si.value, us.value), (si.limit, us.limit)):
            assert ours is theirs is None or ours == approx(theirs, rel=1e-6, abs=1e-6)


@settings(seeded, max_examples=25)
@given(valves())
def test_removing_an_input_never_yields_a_pass(valve):
    whole = {verdict.key: verdict for verdict in judged(valve).verdicts}
    is_undersized = any(
        verdict.rule == "capacity" and verdict.value > verdict.limit
        for verdict in whole.values()
        if verdict.limit is not None
    )
    own = ["type", "size", "set_pressure", "blowdown", "inlet", "outlet", "discharges_to"]
    piped = [f"{side}__0__{key}" for side in ("inlet", "outlet") for key in ("length", "schedule")]
    flowing = [f"scenarios__0__{key}" for key in ("required_flow", "fluid", "temperature")]
    for path in own + piped + flowing:
        thin = judged(changed(valve, **{path: None}))
        for verdict in thin.verdicts:
            before = whole.get(verdict.key)
            if verdict.rule == "capacity" and path.startswith("inlet"):
                # By the method, an unknown inlet loss is left for its own rule to report.
                assert thin("inlet-loss").status == "incomplete"
            elif verdict.rule == "back-pressure" and path.endswith("required_flow") and is_undersized:
                # Without its load, a valve is taken to pass no more than it can.
                assert thin("capacity").status != "pass"
            elif verdict.status == "pass" and before.status != "exempt":
                assert before.status == "pass", (path, verdict)
            if verdict.status == "exempt":
                assert before.status == "exempt", (path, verdict)


@pytest.mark.parametrize("key", ["type", "size"])
def test_noise_waits_for_what_sets_the_jets_flow_and_width(key):
    # More flow can be quieter, since it raises the outlet's pressure, so no stand-in is on the safe side.
    verdict = judged_valve(**{"type": "modulating-pilot", key: None})("noise")
    assert (verdict.status, verdict.missing) == ("incomplete", [key])


def test_no_outlet_pipe_passes_without_the_type_that_decides_its_flow():
    assert {verdict.status for verdict in judged_valve(type=None).all(where="outlet 1")} == {"incomplete"}
