"""Which remedies are offered, and what is said where none is."""

import pytest

from checker.advice import distinct_remedies
from checker.advice.remarks import as_remark, listed_once, remedy_in_words
from tests.checker.advice.test_advice import advised, applied, one
from tests.rules.judged import changed, judge
from tests.rules.valves.samples import pipe, valve
from tests.rules.vibration.test_fatigue import LOUD, WET


def titles(advice):
    return [remedy.title for remedy in advice.remedies]


def said(advice):
    return " ".join(as_remark(advice, "si")["lines"])


def remedies_that_pass(register, rule, tag=None):
    """The titles, once each remedy has been written to a file, read back and judged."""
    judged = judge(register)
    (advice,) = advised(judged, rule, tag)
    for remedy in advice.remedies:
        assert applied(judged, remedy)(rule, tag).status == "pass"
    return titles(advice)


@pytest.mark.parametrize(
    ("load", "is_offered"), [("0.5 kg/s", True), ("2 kg/s", False), ("3 kg/s", False), (None, False)]
)
def test_a_smaller_valve_is_offered_only_where_it_is_known_to_be_large_enough(load, is_offered):
    # A J orifice passes 2.2 kg/s, and an H 1.4.
    assert (
        "Fit a 1.5H3 valve" in titles(one(valve({"required_flow": load}, inlet=[pipe(2, 2)]), "inlet-loss"))
    ) is is_offered


def test_no_remedy_breaks_a_neighbours_capacity():
    sharing = [valve({"required_flow": "4 kg/s"}, tag=tag, protects="V-1", inlet=[pipe(2, 2)]) for tag in "AB"]
    (advice,) = advised(judge({"devices": sharing}), "inlet-loss", "A")
    assert titles(advice) and not [title for title in titles(advice) if title.startswith("Fit a")]


def test_a_finding_that_is_open_already_is_not_counted_as_broken():
    record = valve({"required_flow": "2.6 kg/s"}, inlet=[pipe(3, 18)])
    judged = judge({"devices": [record]})
    (advice,) = advised(judged, "capacity")
    larger = next(remedy for remedy in advice.remedies if remedy.title.startswith("Fit a"))
    assert 1 < judged("inlet-loss").usage < applied(judged, larger)("inlet-loss").usage
    assert "inlet-loss" not in [move.verdict.rule for move in larger.breaks]


def test_a_remedy_that_ends_several_findings_is_listed_once():
    found = advised(judge({"devices": [valve(inlet=[pipe(2, 3)])]}))
    every = [remedy.title for advice in found for remedy in advice.remedies]
    rows = listed_once(found, "si")
    offered = {number: remedy.title for row in rows for number, remedy in row.offers.items()}
    assert len(every) > len(set(every)) == len(offered)
    assert list(offered.items()) == list(enumerate((remedy.title for remedy in distinct_remedies(found)), 1))
    assert any("above also closes this finding" in line for row in rows for line in row.lines)


def test_a_study_without_its_piping_asks_for_the_piping():
    advice = one(valve({"inlet_loss": "6 %"}, inlet=None), "inlet-loss")
    assert (advice.remedies, advice.obstacles[0].missing) == ([], ["inlet"])
    assert "Missing data" in said(advice) and "Enter the inlet piping." in said(advice)


def test_a_study_that_the_piping_contradicts_is_named_beside_the_remedies():
    assert "rests on an entered result" in said(one(valve({"inlet_loss": "6 %"}), "inlet-loss"))
    assert "entered result" not in said(one(valve({"inlet_loss": "6 %"}, inlet=[pipe(2, 3)]), "inlet-loss"))


def test_a_missing_input_goes_by_its_label():
    assert said(one(valve(inlet__0__length=None), "inlet-loss")).startswith(
        "It would pass if the length of inlet pipe 1"
    )


def test_a_finding_that_rests_on_a_default_says_what_to_enter():
    load = 0.94 * judge({"devices": [valve()]})("capacity").limit
    advice = one(valve({"required_flow": f"{load} kg/s"}, upstream_disk=True), "capacity")
    assert advice.obstacles[0].missing == ["combination_factor"] and "Enter the combination factor." in said(advice)
    assert one(valve({"required_flow": "4 kg/s"}, upstream_disk=True), "capacity").obstacles == []


def test_a_span_is_shortened_to_the_longest_that_passes():
    line = changed(WET, support_span="5.5 m", scenarios__0__flow="60 kg/s")
    # The stiff class of a 6 in pipe ends at 2.0563 + 0.02·168.3 − 1.2346e-5·168.3² = 5.07 m.
    found = remedies_that_pass({"lines": [line]}, "turbulence-fatigue")
    assert found == ["Support L at least every 5 m", "Use schedule XS for L", "Widen L to 8 in"]


def test_only_the_weldolets_that_need_it_become_tees():
    line = changed(LOUD, branches="2 in; 12 in", scenarios__0__flow="20 kg/s")
    found = remedies_that_pass({"lines": [line]}, "acoustic-fatigue")
    assert found == ["Fit a forged tee in place of each 2 in weldolet on L", "Use schedule XS for L"]


def test_an_outlet_pipe_gets_the_same_remedies():
    outlet = [pipe(4, 5, support_span="20 m", name="tailpipe")]
    found = remedies_that_pass({"devices": [valve(outlet=outlet)]}, "turbulence-fatigue")
    assert found[0].startswith("Support tailpipe at least every")


def test_a_spare_can_be_put_into_service():
    pair = [valve({"required_flow": "4 kg/s"}, tag=tag, protects="V-1") for tag in "AB"]
    found = remedies_that_pass({"devices": [pair[0], pair[1] | {"role": "spare"}]}, "capacity", "A")
    assert "Put the spare B into service as an additional device" in found


def test_a_cold_setting_that_is_too_high_is_brought_down():
    advice = one(valve(type="bellows", cold_set_pressure="11 barg"), "set-pressure")
    assert remedy_in_words(advice.remedies[0]).startswith("Set it cold at 1000 kPa(g). It causes no new finding.")
    assert len(advice.remedies) == 1


def test_a_valve_that_is_set_too_high_to_open_fully_is_set_lower():
    found = remedies_that_pass({"devices": [valve(set_pressure="12 barg")]}, "capacity")
    assert found == ["Lower the set pressure to 1000 kPa(g)"]


def test_a_new_valve_keeps_nothing_that_was_certified_of_the_old():
    old = valve(
        {"required_flow": "4 kg/s", "back_pressure_factor": 1, "discharge_coefficient": 0.97}, serial_number="7"
    )
    (new,) = one(old, "capacity").remedies[0].records
    assert not {"serial_number", "back_pressure_factor", "discharge_coefficient"} & {*new, *new["scenarios"][0]}


def test_the_default_viscosity_of_a_gas_is_varied_for_its_fatigue():
    line = changed(LOUD, support_span="20 m", scenarios__0__flow="15 kg/s")
    (advice,) = advised(judge({"lines": [line]}), "turbulence-fatigue")
    assert advice.sensitivity.to_measure == ["viscosity"]
    assert advice.sensitivity.worst.value == pytest.approx(advice.verdict.value * (0.04 / 0.015) ** 0.5)


TESTED = [{"date": "2020-01-01", "by": "Shop", "work": "Overhaul", "result": "Good", "as_received_pressure": "11 barg"}]
DISK = {"type": "rupture-disk", "size": "3 in", "kr": 1, "blowdown": None}


@pytest.mark.parametrize(
    ("changes", "rule", "expected"),
    [
        (
            {"operating_pressure": "9.4 barg"},
            "operating-margin",
            ["Operate at no more than 900 kPa(g)", "Fit a pilot-operated valve"],
        ),
        (
            {"operating_pressure": "9.9 barg", "mawp": "12 barg"},
            "operating-margin",
            ["Raise the set pressure to 1100 kPa(g)", "Operate at no more than 900 kPa(g)"],
        ),
        (
            DISK | {"operating_pressure": "8 barg"},
            "operating-margin",
            ["Operate at no more than 700 kPa(g)", "Fit a reverse-buckling rupture disk"],
        ),
        ({"block_valves": "unsecured"}, "block-valves", ["Lock or seal the block valves open"]),
        (
            {"block_valves": "unsecured", "upstream_disk": True, "telltale": False},
            "block-valves",
            ["Lock or seal the block valves open, and fit a telltale between the rupture disk and the valve"],
        ),
        (
            {"outlet_rating": "1 barg", "type": "bellows", "superimposed_back_pressure": "1.45 barg"},
            "outlet-rating",
            ["Fit a valve whose maker allows 150 kPa(g) at the outlet"],
        ),
    ],
)
def test_remedies_that_the_installation_allows(changes, rule, expected):
    assert sorted(remedies_that_pass({"devices": [valve(**changes)]}, rule)) == sorted(expected)


def test_a_narrow_pipe_is_widened_to_the_flange():
    found = advised(judge({"devices": [valve(outlet=[pipe(6, 1), pipe(2, 1)])]}), "pipe-size")
    assert [titles(advice) for advice in found] == [["Widen the outlet to 3 in"], []]


def test_a_flare_tip_that_holds_the_pressure_up_can_be_replaced():
    tip = {
        "tag": "TIP",
        **pipe(12, 1),
        "pressure_drop": "1.6 bar",
        "at_flow": "2.2 kg/s",
        "discharges_to": "atmosphere",
    }
    found = remedies_that_pass({"devices": [valve(discharges_to="TIP")], "headers": [tip]}, "back-pressure")
    assert "Cut the pressure drop of TIP to 80 kPa at its stated flow" in found


def test_a_new_setting_is_offered_although_the_last_test_was_made_at_the_old():
    (remedy,) = one(valve(set_pressure="11 barg", tests=TESTED), "set-pressure").remedies
    assert remedy.title.startswith("Lower the set pressure") and "new bench test" in remedy_in_words(remedy)
    assert len(remedy.records[0]["tests"]) == 1


def test_no_remedy_stands_in_for_a_test():
    advice = one(valve(tests=TESTED), "pop-test")
    assert (advice.verdict.status, advice.remedies, advice.obstacles) == ("review", [], [])
