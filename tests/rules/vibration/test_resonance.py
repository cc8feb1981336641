"""A closed valve's inlet on a flowing line, and the standing waves shown beside stability."""

import math

import pytest

from tests.rules.judged import changed, judge
from tests.rules.vibration.letdowns import GAS, pipe, valve

SOUND_SPEED = math.sqrt(1.4 * 83144.6)
FLOW_AT_1_M_S = 10e5 / 83144.6 * math.pi * 0.2**2
VALVE = {"tag": "V", "mounted_on": "L", "inlet": [pipe(0.1, 0.6), pipe(0.1, 0.3575)]}
"""With its end correction the branch is 1 m long."""
LINE = {
    "tag": "L",
    **pipe(0.4, 20),
    "scenarios": [
        {"name": name, "flow": f"{u * FLOW_AT_1_M_S} kg/s", "fluid": GAS, "pressure": "10 bara", "temperature": "300 K"}
        for name, u in (("slow", 14), ("fast", 15))
    ],
}


def mounted(line=LINE, **changes):
    return judge({"devices": [changed(VALVE, **changes)], "lines": [line]})


def shown(judged, verdict):
    return {step.name: step.value for step in judged.trace(verdict.tag).shown(verdict)}


def test_each_scenario_of_the_line_is_held_to_the_onset_velocity():
    onset = pytest.approx(SOUND_SPEED / 4 * 0.1 / 0.6)
    found = [(v.tag, v.scenario, v.status, v.value, v.limit) for v in mounted().all("standpipe-resonance")]
    assert found == [("V", "slow", "pass", pytest.approx(14), onset), ("V", "fast", "review", pytest.approx(15), onset)]


def test_a_rounded_corner_delays_the_onset_and_slows_the_shedding():
    judged = mounted(corner_radius="25 mm")
    verdict = judged("standpipe-resonance", scenario="fast")
    assert (verdict.status, verdict.limit) == ("pass", pytest.approx(SOUND_SPEED / 4 * 0.125 / 0.6))
    assert shown(judged, verdict) == pytest.approx(
        {
            "branch_frequency": SOUND_SPEED / 4,
            "shedding_frequency_1": 0.33 * 0.75 * 15 / 0.125,
            "shedding_frequency_2": 0.33 * 1.75 * 15 / 0.125,
            "loudest_velocity": SOUND_SPEED / 4 * 0.125 / 0.4,
        }
    )


def test_the_bore_at_the_mouth_counts_and_a_change_of_bore_is_noted():
    verdict = mounted(inlet__1__inside_diameter="50 mm")("standpipe-resonance", scenario="slow")
    assert verdict.limit == pytest.approx(SOUND_SPEED / 4 * 0.1 / 0.6)
    assert "bore changes" in verdict.reason


def test_a_valve_on_no_line_is_not_judged():
    assert mounted(mounted_on=None).all("standpipe-resonance") == []


@pytest.mark.parametrize(
    ("line", "changes", "path"),
    [
        (LINE, {"inlet": None}, "inlet"),
        (LINE, {"inlet__1__length": None}, "inlet.2.length"),
        (changed(LINE, scenarios__0__flow=None), {}, "L: scenarios.1.flow"),
    ],
)
def test_a_missing_input_is_asked_for(line, changes, path):
    verdict = mounted(line, **changes)("standpipe-resonance", scenario="slow")
    assert (verdict.status, verdict.missing) == ("incomplete", [path])


def relieving(length):
    spring = {"spring_constant": "40000 N/m", "moving_mass": "1 kg", "blowdown": "10 %"}
    return judge({"devices": [valve("V", [], inlet=[pipe(0.2, length)], **spring)]})


def test_stability_shows_the_inlets_waves_beside_the_valves_frequency():
    judged = relieving(2)
    expected = {
        "closed_wave_frequency": SOUND_SPEED / 8,
        "open_wave_frequency": SOUND_SPEED / 4,
        "natural_frequency": 200 / (2 * math.pi),
        "inlet_velocity": 10 / (2113250 / 83144.6 * math.pi * 0.1**2),
        "inlet_onset_velocity": SOUND_SPEED * 0.2 / (1.2 * 2),
    }
    found = shown(judged, judged("stability"))
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_an_inlet_of_no_length_has_no_wave_and_is_still_stable():
    judged = relieving(0)
    assert judged("stability").status == "pass"
    assert judged.fact("closed_wave_frequency")["unknown"]["causes"] == ["An inlet of no length has no standing wave."]
