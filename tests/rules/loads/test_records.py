"""Entered loads beside computed ones, the published examples, and the keys that loads are computed from."""

import pytest

from rules.errors import BadInput
from rules.judging.replay import replay
from tests.rules.judged import Judged, changed, judge
from tests.rules.loads.vessels import DRUM, FIRE, GAS, OIL, VALVE, VESSEL, capacity, load, relieved
from validation.loads import examples


def test_the_published_examples():
    found = examples()
    assert len(found) == 11
    assert [example.ours for example in found] == pytest.approx([example.published for example in found], rel=0.0075)
    by_the_method = [2648, 13.40, 0.298, 0.0746, 32.41, 1.390, 34.58, 15.86, 96.53, 4.341, 3533]
    assert [example.ours for example in found] == pytest.approx(by_the_method, rel=0.0015)


@pytest.mark.parametrize(("share", "status"), [(0.89, "review"), (0.91, "pass"), (2, "pass")])
def test_an_entered_load_stays_in_force_and_is_held_against_the_computed_one(share, status):
    entered = share * load(FIRE, DRUM)
    judged = relieved(FIRE | {"required_flow": f"{entered} kg/s", "basis": "Study 12"}, DRUM)
    assert judged("capacity").value == pytest.approx(entered)
    recorded = judged("recorded-value", where="required_flow")
    assert (recorded.status, recorded.value) == (status, pytest.approx(1 - share))
    assert judged.fact("load_source") == "entered: Study 12"


def test_an_entered_load_that_cannot_be_computed_gets_no_new_verdict():
    assert relieved(FIRE | {"required_flow": "1 kg/s"}).all("recorded-value") == []


def test_no_default_and_no_calculation_stands_in_for_a_value_that_is_stated_to_be_unknown():
    judged = relieved(FIRE, DRUM | {"liquid_level": None})
    valve, item = (next(record for record in judged.records if record["tag"] == tag) for tag in ("PSV", "V"))
    no_level = Judged([valve, item | {"unknown": ["liquid_level"]}], judged.judge)
    assert no_level("capacity").missing == ["V: liquid_level"]
    no_load = Judged([changed(valve, scenarios__0__unknown=["required_flow"]), item], judged.judge)
    assert no_load("capacity").missing == ["scenarios.1.required_flow"]


def test_a_name_that_says_the_cause_serves_but_earns_no_accumulation():
    named, stated = relieved(FIRE | {"name": "External fire", "cause": None}, DRUM), relieved(FIRE, DRUM)
    assert named.fact("load_source") == "computed: fire on a wetted vessel"
    assert named("capacity").value == stated("capacity").value
    assert named("capacity").limit < 0.95 * stated("capacity").limit


def test_a_cause_without_its_data_asks_for_the_load_and_says_what_would_compute_it():
    verdict = capacity({"cause": "control-valve", "fluid": GAS, "temperature": "300 K"})
    assert (verdict.missing, "Cv" in verdict.reason) == (["scenarios.1.required_flow"], True)


def test_a_doubt_about_a_shared_load_withholds_the_pass_of_each_device():
    first = changed(VALVE, scenarios=[FIRE | {"name": "s"}])
    second = changed(first, tag="B", role="additional", scenarios__0__latent_heat=None)
    judged = judge({"devices": [first, second], "equipment": [VESSEL | DRUM | {"foaming": True}]})
    assert [(verdict.status, verdict.value) for verdict in judged.all("capacity")] == [("review", load(FIRE, DRUM))] * 2


def test_the_working_is_logged_with_the_device_and_replays():
    judged = relieved(FIRE, DRUM)
    inputs = judged.inputs(judged("capacity"))
    assert inputs["V: liquid_level"] == {"value": 2.0, "unit": "m", "origin": "entered"}
    assert inputs["V: environment_factor"]["origin"] == "default"
    evidence = judged.judge.definitions, judged.judge.profile, {}, judged.records, list(judged.results.values())
    assert replay(*evidence).faults == []
    (wall,) = (sheet for sheet in judged.results["PSV"]["sheets"] if sheet["subject"] == "wall")
    wall["facts"]["liquid_level"] = 1.0
    assert any("liquid_level" in fault for fault in replay(*evidence).faults)


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"pump_curve": {"0 m3/h": "100 m"}}, "pump_curve"),
        ({"pump_curve": {"0 m3/h": "100 m", "50 m3/h": "120 m"}}, "pump_curve"),
        ({"pump_curve": {"0 kg/h": "100 m", "50 kg/h": "80 m"}}, "pump_curve"),
        ({"flow_coefficient": 10, "metric_flow_coefficient": 8.65}, "flow_coefficient"),
        ({"swept_volume": "10 m3/h", "rated_head": "50 m"}, "swept_volume"),
        ({"suction_pressure": "-2 barg"}, "suction_pressure"),
    ],
)
def test_impossible_inputs_are_refused(keys, field):
    with pytest.raises(BadInput, match=field):
        relieved({"cause": "blocked-outlet", "fluid": OIL, **keys})
