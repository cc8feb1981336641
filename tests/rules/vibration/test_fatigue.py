"""The Energy Institute's likelihoods of failure."""

import itertools
import math

import pytest
from pytest import approx

from checker.intake import read_bytes
from rules.errors import BadInput
from rules.judging import Judge
from rules.physics.piping import outside_diameter
from tests.rules.judged import Judged, changed, judge
from validation.fatigue import as_published, figures

WATER = {
    "name": "s",
    "flow": "65 kg/s",
    "fluid": {"phase": "liquid", "density": "996 kg/m3"},
    "pressure": "5 barg",
    "temperature": "25 degC",
}
LETDOWN = {
    "name": "s",
    "flow": "24 kg/s",
    "fluid": {"phase": "gas", "molar_mass": 28.0134, "k": 1.4},
    "pressure": "4 bara",
    "temperature": "313.15 K",
    "upstream_pressure": "90 bara",
    "upstream_temperature": "313.15 K",
}
WET = {"tag": "L", "size": "6 in", "schedule": 40, "support_span": "3 m", "scenarios": [WATER]}
LOUD = {"tag": "L", "size": "12 in", "schedule": 40, "branches": "2 in weldolet", "scenarios": [LETDOWN]}
TURBULENCE, SOUND = "turbulence-fatigue", "acoustic-fatigue"


def verdicts(rule, lines):
    judged = judge({"lines": [line | {"tag": f"L{place}"} for place, line in enumerate(lines)]})
    return [judged(rule, f"L{place}") for place in range(len(lines))]


def scores(rule, lines):
    return [verdict.value for verdict in verdicts(rule, lines)]


def of_section(line, outside, ratio):
    """The line with an outside diameter in mm, and a wall that is one part in `ratio` of it."""
    bore, wall = outside * (1 - 2 / ratio), outside / ratio
    return changed(line, size=None, schedule=None, inside_diameter=f"{bore} mm", wall=f"{wall} mm")


@pytest.mark.parametrize("place", range(4))
def test_the_guidelines_examples(place):
    assert as_published(figures()[place]) == figures()[place].published


def test_neither_rule_applies_without_its_key():
    lines = [changed(WET, support_span=None, branches="2 in"), changed(LOUD, tag="M", branches=None)]
    judged = judge({"lines": lines})
    assert judged.all("sound-power") and not judged.all(TURBULENCE) and not judged.all(SOUND)


def test_a_longer_span_never_lowers_the_score():
    for outside, ratio in itertools.product((60.3, 168.3, 272, 273, 762), (6, 25, 120)):
        pipe = of_section(WET, outside, ratio)
        found = scores(TURBULENCE, [changed(pipe, support_span=f"{span} m") for span in (1, 4, 6, 8, 11, 17, 25)])
        assert found == sorted(found) and len(set(found)) == 4


def test_at_one_velocity_a_thinner_wall_never_lowers_the_score():
    ratios = (5, 10, 30, 80, 200)
    for outside, span in itertools.product((60.3, 272, 273, 762), (2, 5, 9, 12, 25)):
        pipes = [changed(of_section(WET, outside, ratio), support_span=f"{span} m") for ratio in ratios]
        flows = [f"{(outside * (1 - 2 / ratio)) ** 2 / 400} kg/s" for ratio in ratios]
        found = scores(TURBULENCE, [changed(p, scenarios__0__flow=flow) for p, flow in zip(pipes, flows, strict=True)])
        assert found == sorted(found)


def test_at_one_flow_only_a_very_heavy_wall_scores_worse_than_a_thinner_one():
    """It narrows the bore: ρu² goes with (1 − 2/r)⁻⁴ and Fv with about r^-0.7 at worst, which balance at r = 13."""
    for outside, span in itertools.product((60.3, 168.3, 762), (2, 25)):
        line = changed(WET, support_span=f"{span} m")
        found = scores(TURBULENCE, [of_section(line, outside, ratio) for ratio in (5, 8, 14, 20, 50, 140)])
        assert found[0] > found[1] and found[2:] == sorted(found[2:])


def test_a_thinner_wall_never_lowers_the_acoustic_score_until_the_curve_turns():
    for flow in (11, 16, 24, 40):
        line = changed(LOUD, scenarios__0__flow=f"{flow} kg/s")
        found = scores(SOUND, [of_section(line, 610, ratio) for ratio in range(10, 141, 10)])
        assert found == sorted(found)
    thin, thinner = verdicts(SOUND, [of_section(LOUD, 610, ratio) for ratio in (140, 220)])
    assert thinner.value < 0.5 < thin.value and thinner.status == "review" and "1/140" in thinner.reason


def test_the_status_follows_the_score():
    low, notable, over, failed = verdicts(
        TURBULENCE,
        [changed(WET, scenarios__0__flow="30 kg/s"), WET, *(changed(WET, support_span=s) for s in ("5.5 m", "7.5 m"))],
    )
    assert [v.status for v in (low, notable, over, failed)] == ["pass", "pass", "review", "fail"]
    assert "small-bore" not in low.reason and "small-bore" in notable.reason
    (capped,) = verdicts(SOUND, [changed(LOUD, scenarios__0__flow="100 kg/s")])
    assert (capped.value, capped.status) == (1, "fail") and "2 in weldolet" in capped.reason


@pytest.mark.parametrize(("rule", "line"), [(TURBULENCE, WET), (SOUND, changed(LOUD, branches="1 in"))])
def test_there_is_no_pass_outside_the_method(rule, line):
    idle = changed(line, schedule="STD", scenarios__0__flow="0.1 kg/s")
    changes = [{"size": size} for size in ("2 in", "30 in", "1.5 in", "36 in")] + [{"material": "copper"}]
    least, most, narrow, wide, copper = verdicts(rule, [idle | change for change in changes])
    assert least.status == most.status == "pass" and {narrow.status, wide.status, copper.status} == {"review"}
    assert "60 to 762 mm" in narrow.reason and "60 to 762 mm" in wide.reason and "steel" in copper.reason


def test_the_factors_of_a_branch_by_hand():
    level = judge({"lines": [LOUD]}).fact("sound_power")
    bend = math.tanh((level - 172) / 2.9)
    changes = [{}, {"branches": "2 in"}, {"material": "Super duplex"}, {"branches": "0.75 in tee"}]
    weldolet, unstated, duplex, narrow_tee = scores(SOUND, [LOUD | change for change in changes])
    q = outside_diameter("12 in") / outside_diameter("2 in")
    of_size = -0.07 + 0.91 * q + 1.32 / q - 0.48 * q**1.5 + 0.065 * q**2
    assert unstated == weldolet
    assert duplex - weldolet == approx(-0.1303 * math.log(0.263 + 0.087 * bend))
    assert narrow_tee - weldolet == approx(-0.1303 * math.log(0.5 / (of_size * (0.29 + 0.09 * bend))))


def test_the_worst_branch_decides():
    branches = ["6 in weldolet", "0.75 in tee", "1 in weldolet", "8 in tee"]
    line = changed(LOUD, scenarios__0__flow="32 kg/s")
    alone = dict(zip(branches, scores(SOUND, [line | {"branches": branch} for branch in branches]), strict=True))
    for pair in itertools.combinations(branches, 2):
        assert scores(SOUND, [line | {"branches": list(pair)}]) == [max(alone[branch] for branch in pair)]


def test_a_span_that_is_stated_to_be_unknown_is_asked_for():
    line = judge({"lines": [WET]}).records[0]
    del line["support_span"]
    verdict = Judged([line | {"unknown": ["support_span"]}], Judge())(TURBULENCE)
    assert (verdict.status, verdict.missing) == ("incomplete", ["support_span"])


def test_outlets_and_headers_are_judged():
    keys = {"schedule": 40, "length": "5 m", "support_span": "6 m", "branches": [{"size": "1 in"}]}
    scenario = {"name": "s", "fluid": LETDOWN["fluid"], "temperature": "313 K", "required_flow": "5 kg/s"}
    valve = {"tag": "V", "type": "bellows", "size": "4P6", "set_pressure": "30 barg", "discharges_to": "H"}
    header = {"tag": "H", "size": "16 in", "discharges_to": "atmosphere", **keys}
    judged = judge(
        {"devices": [valve | {"outlet": [{"size": "10 in", **keys}], "scenarios": [scenario]}], "headers": [header]}
    )
    for tag in ("V", "H"):
        excitation = judged("momentum", tag).value * math.sqrt(0.015)
        assert judged(TURBULENCE, tag).value == approx(excitation / judged.fact("vibration_factor", tag))
        assert judged(SOUND, tag).value > 0.5


def test_branches_are_read_from_a_spreadsheet():
    rows = "Line number,Size,Schedule,Support span (ft),Branches\n"
    rows += 'A,12 in,40,30,"2"" weldolet; DN80 tee; 1 in"\nB,6 in,40,,none\n'
    first, second = read_bytes([("lines.csv", rows.encode())]).records
    assert first["support_span"] == approx(9.144) and "branches" not in second
    assert first["branches"] == [
        {"size": "2 in", "fitting": "weldolet"},
        {"size": "3 in", "fitting": "tee"},
        {"size": "1 in"},
    ]


@pytest.mark.parametrize(
    ("branches", "cause"), [("1 in sockolet", "not a branch fitting"), ("14 in tee", "wider than")]
)
def test_an_impossible_branch_is_refused(branches, cause):
    with pytest.raises(BadInput, match=cause):
        judge({"lines": [LOUD | {"branches": branches}]})
