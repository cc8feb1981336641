import json
from datetime import date, timedelta

import pytest

from checker import api
from rules.catalogue import definitions
from rules.engine.grading import Grading
from rules.engine.verdict import Verdict
from rules.judging.concerns import group_findings
from tests.checker.registers import GAS, header, upload, valve

LATER = date.today() + timedelta(days=90)
GROUNDS = {"reason": "Stable by the force balance.", "analysis": "CALC-1", "expires": LATER}
NO_LENGTH = [{"size": "3 in", "schedule": "40"}]
NARROW = [{"size": "3 in", "schedule": "40", "length": "3 m"}]


def finding(tag, rule, status="fail", value=2.0, missing=(), where=""):
    return Verdict(tag, "", where, rule, 1, status, "", "", value, 1.0, "1", list(missing), 0)


def grouped(*verdicts):
    return [(each.tag, each.topic, len(each.verdicts)) for each in group_findings(verdicts, Grading())]


def test_the_order_is_status_then_severity_then_margin():
    verdicts = [
        finding("lacks", "capacity", "incomplete", None, ["size"]),
        finding("doubted", "capacity", "review", 9.0),
        finding("fast", "mach", value=9.0),
        finding("long", "inlet-loss", value=1.5),
        finding("longer", "inlet-loss", value=3.0),
        finding("high", "set-pressure", value=1.01),
        finding("sound", "capacity", "pass", 0.5),
    ]
    assert [tag for tag, *_ in grouped(*verdicts)] == ["high", "longer", "long", "fast", "doubted", "lacks"]


def test_a_concern_has_the_severity_of_the_finding_that_gives_its_status():
    (concern,) = group_findings([finding("A", "back-pressure", "review"), finding("A", "mach")], Grading())
    assert (concern.status, concern.severity, concern.topic) == ("fail", "guideline", "discharge")


def test_a_finding_that_waits_on_several_records_is_listed_once_and_hides_none_of_them():
    both = finding("H", "mach", "incomplete", None, ["A: size", "B: size"])
    assert grouped(both) == [("A", "data", 1), ("B", "data", 1)]
    own = finding("B", "capacity", "incomplete", None, ["size"])
    assert sorted(grouped(both, own)) == [("A", "data", 1), ("B", "data", 1)]


def test_a_rule_that_was_logged_without_a_grade_takes_the_installed_one_or_else_its_own_id():
    grading = Grading({"capacity": {"version": 1}, "gone": {"version": 1}})
    assert (grading("capacity"), grading("gone")) == (("code", "capacity"), ("practice", "gone"))


def test_each_rule_has_the_severity_and_the_topic_of_the_manual():
    topics = {
        "basis": "protection! causes! recorded-value+",
        "setting": "set-pressure! operating-margin+",
        "capacity": "capacity!",
        "inlet": "inlet-loss+ stability+ force-balance+ force-balance-opening critical-length acoustic-length",
        "discharge": "back-pressure+ outlet-rating+ reaction-force+ mach momentum norsok-velocity",
        "vibration": "sound-power+ turbulence-fatigue+ acoustic-fatigue+ sound-power-diameter sound-power-energy noise "
        "standpipe-resonance damaging-pressure-ratio",
        "tube-rupture": "shell-stress! shell-pressure+ tube-surge+ rupture-chill+",
        "testing": "test-due! pop-test! block-valves!",
    }
    severities = {"!": "code", "+": "practice"}
    expected = {
        rule.rstrip("!+"): (severities.get(rule[-1], "guideline"), topic)
        for topic, rules in topics.items()
        for rule in rules.split()
    }
    grading = Grading()
    for rule in definitions()["rules"]:
        by_side = [("practice", "inlet"), ("practice", "discharge")] if rule == "pipe-size" else [expected[rule]] * 2
        assert [grading(rule, side) for side in ("inlet", "outlet")] == by_side, rule


def test_one_missing_length_is_one_concern_and_the_code_comes_before_any_guideline(site, cli):
    devices = (
        valve("A", inlet=NO_LENGTH),
        valve("B", outlet=NARROW, discharges_to="FLARE", type="pilot"),
        valve("C", set_pressure="10.1 barg"),
    )
    run = api.check(site, upload(*devices, headers=[header()])).run
    assert any((v.tag, v.rule, v.status) == ("B", "mach", "fail") for v in run.verdicts())
    first, *others = json.loads(cli("concerns", "--json").stdout)["concerns"]
    assert [first[key] for key in ("tag", "topic", "severity", "status")] == ["C", "setting", "code", "fail"]
    (last,) = (each for each in others if each["tag"] == "A")
    assert last["topic"] == "data" and "the length of inlet pipe 1" in last["summary"]
    lacking = api.list_findings(site, tags=["A"])
    assert len(lacking) > 3 and sorted(last["findings"]) == sorted(each.id for each in lacking)
    for verdict in (each.verdict for each in lacking):
        assert "inlet.1" not in verdict.reason and "Enter the length of inlet pipe 1." in verdict.reason
        assert verdict.as_json()["missing"] == ["inlet.1.length"]


def test_a_neighbours_incomplete_verdict_belongs_to_the_record_that_lacks_the_input(site):
    flare = {key: value for key, value in header().items() if key != "length"}
    api.check(site, upload(valve("A", discharges_to="FLARE"), valve("B", discharges_to="FLARE"), headers=[flare]))
    (concern,) = api.list_concerns(site)
    assert (concern.tag, concern.topic) == ("FLARE", "data")
    assert {each.verdict.tag for each in concern.findings} >= {"A", "B"}
    assert api.list_concerns(site, tags=["A"]) == []
    assert api.list_concerns(site, tags=["FLARE"])[0].as_json() == concern.as_json()


def test_the_remedy_is_worked_out_for_the_record(site):
    # The J orifice passes about 5,900 kg/h, so the K, of 1.43 times its area, is the least that passes 7,500.
    load = {"name": "blocked outlet", "required_flow": "7500 kg/h", "fluid": GAS, "temperature": "35 degC"}
    api.check(site, upload(valve(scenarios=[load])))
    assert "K" in api.read_concern(site, "PSV-1/capacity").remedy
    assert "K" not in api.list_concerns(site, remedies=0)[0].remedy


@pytest.fixture
def two(site):
    api.check(site, upload(valve("A", inlet=NO_LENGTH), valve("B", "30 m")))
    return ["A/data", "B/inlet"]


def test_several_are_assigned_in_one_step(site, two, cli):
    cli("concerns", "assign", *two, "--owner", "piping", "--action", "Walk it down", "--due", LATER)
    for concern in map(api.read_concern, [site] * 2, two):
        assert {(each.owner, each.due) for each in concern.findings} == {("piping", LATER)}


def test_a_step_is_taken_on_all_or_on_none(site, two):
    api.accept_concerns(site, "A/data", **GROUNDS)
    api.import_files(site, upload(valve("B", "31 m")))
    api.withdraw_concerns(site, "A/data", "Too soon.")
    size = site.ledger.size
    with pytest.raises(api.Refused, match="has changed"):
        api.accept_concerns(site, two, **GROUNDS)
    with pytest.raises(api.NotFound, match="B/capacity-x"):
        api.accept_concerns(site, ["A/data", "B/capacity-x"], **GROUNDS)
    assert site.ledger.size == size


def test_an_acceptance_needs_a_second_person_and_lapses_by_finding(site, two, cli):
    seen = max(each.last_request for each in api.accept_concerns(site, two, **GROUNDS))
    with pytest.raises(api.Refused, match="Somebody else"):
        api.approve_concerns(site, two, "Agreed.")
    with pytest.raises(api.Refused, match="requested again"):
        api.approve_concerns(site.acting_as("chief"), two, "Agreed.", seen=seen - 1)
    approved = api.approve_concerns(site.acting_as("chief"), two, "Agreed.", seen=seen)
    assert [each.state for each in approved] == ["accepted", "accepted"]
    assert "B  inlet" not in cli("check").stdout
    api.check(site, upload(valve("B", "31 m")))
    assert [api.read_concern(site, name).state for name in two] == ["accepted", "open"]


def test_a_slip_in_a_name_is_refused_and_never_reads_as_a_clean_site(two, cli):
    for arguments in (["--tag", "Z"], ["--topic", "inlets"], ["--unit", "Z"], ["show", "C-00000000"]):
        cli("concerns", *arguments, code=2)


def test_a_valve_set_at_its_mawp_has_not_used_up_its_margin(site, cli):
    api.check(site, upload(valve(set_pressure="10 barg")))
    (line,) = (line for line in cli("check", "--all").stdout.splitlines() if "set-pressure" in line)
    assert "at limit" in line and "100 %" not in cli("explain", "PSV-1", "set-pressure").stdout
    assert api.list_standing(site).rows[0].usage < 1
