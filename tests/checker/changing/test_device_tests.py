"""Recording tests, and verdicts that turn with the day."""

import json
from datetime import date

import pytest

from checker import api
from checker.ledger import bodies
from checker.progress import silent
from checker.runs.latest_results import stale_tags
from checker.verification.verdicts import replayed
from rules.profiles import make_profile
from tests.checker.changing.plant import accept, flared, network, propose
from tests.checker.registers import upload, valve

TEST = {"day": date(2020, 6, 1), "tester": "Valve shop", "work": "Pop test", "result": "Passed"}
LAST_DAY, DAY_AFTER = "2025-06-01", "2025-06-02"
DUE = ("PSV-1", "", "", "test-due")


@pytest.fixture
def tested(site):
    api.check(site, network())
    api.record_test(site, "PSV-1", **TEST, as_received="9.6 barg")
    return site


def due_status(run):
    return next(verdict.status for verdict in run.verdicts() if verdict.key == DUE)


def test_a_test_needs_no_proposal_and_is_judged_at_once(site):
    api.check(site, network())
    api.allow_direct_changes(site, False, "Site rule.")
    recorded = api.record_test(site, "PSV-1", **TEST, as_received="15 barg", documents=[("pop.txt", b"15 barg")])
    assert {verdict.rule: verdict.status for verdict in recorded.verdicts} == {"test-due": "pass", "pop-test": "fail"}
    assert [each.belongs_to for each in api.list_documents(site)] == ["PSV-1, test of 2020-06-01"]
    assert [each.verdict.tag for each in api.list_findings(site, rule="pop-test")] == ["PSV-1"]


@pytest.mark.parametrize(
    ("tag", "changes", "words"),
    [
        ("PSV-1", {"as_received": "9.6 barg"}, "already has this test"),
        ("PSV-1", {"day": date(2021, 1, 12)}, "in the future"),
        ("PSV-1", {"as_received": "9.6 bar"}, "As-received pop pressure: .*gauge"),
        ("PSV-1", {"tester": " "}, "tester's name"),
        ("PSV-1", {"result": "TBD"}, "Result"),
        ("PSV-1", {"documents": [("empty.pdf", b"")]}, "empty"),
        ("FLARE", {}, "no relief device"),
        ("PSV-7", {}, "PSV-7"),
    ],
)
def test_a_bad_test_stores_nothing(tested, refused, tag, changes, words):
    with refused(words):
        api.record_test(tested, tag, **TEST | changes)


def test_an_unchanged_check_judges_nothing_until_the_test_falls_due(tested, calendar):
    calendar.turn_to(LAST_DAY)
    size, run = tested.ledger.size, api.check(tested).run
    assert (run.judged, due_status(run), stale_tags(tested)) == (0, "pass", set())
    assert [entry.kind for entry in tested.entries(after=size)] == [bodies.RUN]
    calendar.turn_to(DAY_AFTER)
    assert stale_tags(tested) == {"PSV-1"}
    assert [row.tag for row in api.list_standing(tested).rows if row.stale] == ["PSV-1"]
    size = tested.ledger.size
    assert due_status(api.check(tested).run) == "fail"
    assert [entry.subject for entry in tested.entries(bodies.RESULT, after=size)] == ["PSV-1"]
    calendar.turn_to("2026-01-01")
    assert api.check(tested).run.judged == 0


def test_a_clock_that_ran_ahead_leaves_no_failure_behind(tested, calendar):
    calendar.turn_to(DAY_AFTER)
    api.check(tested)
    calendar.turn_to(LAST_DAY)
    assert due_status(api.check(tested).run) == "pass"


def test_an_earlier_run_replays_by_its_own_day(tested, calendar):
    calendar.turn_to(LAST_DAY)
    earlier = api.check(tested).run.number
    calendar.turn_to("2026-01-01")
    api.check(tested)
    evidence = api.run_evidence(tested, earlier)
    assert replayed(evidence, silent)[0].holds
    evidence["states"]["current"]["site"]["day"] = DAY_AFTER
    assert not replayed(evidence, silent)[0].holds


def test_no_proposal_goes_stale_overnight_or_loses_a_later_test(tested, approver, calendar):
    proposal = propose(tested, flared("PSV-2", blowdown="9 %"))
    calendar.turn_to(DAY_AFTER)
    assert api.why_stale(tested, api.read_proposal(tested, proposal.number)) == []
    api.record_test(tested, "PSV-2", **TEST | {"day": date(2025, 6, 1)})
    api.approve_proposal(approver, proposal.number, "Agreed.")
    changed = api.read_records(tested, ["PSV-2"])["PSV-2"]
    assert (changed["blowdown"], len(changed["tests"])) == ({"share": 0.09}, 1)
    assert due_status(api.read_run(tested)) == "fail"


def test_an_accepted_deferral_holds_from_day_to_day_and_a_test_closes_it(tested, calendar):
    calendar.turn_to(DAY_AFTER)
    api.check(tested)
    accept(tested, DUE, expires=date(2025, 12, 1))
    calendar.turn_to("2025-09-01")
    api.check(tested, afresh=True)
    assert api.read_finding(tested, api.finding_id(DUE)).state == "accepted"
    api.record_test(tested, "PSV-1", **TEST | {"day": date(2025, 9, 1)}, as_received="9.5 barg")
    assert api.read_finding(tested, api.finding_id(DUE)).state == "closed"


def test_an_accepted_long_interval_does_not_excuse_missing_it(site, calendar):
    api.check(site, upload(valve(test_interval="11 years")))
    api.record_test(site, "PSV-1", **TEST | {"day": date(2011, 1, 1)})
    accept(site, DUE)
    calendar.turn_to("2022-01-02")
    api.check(site)
    assert api.acceptances_in_force(site, ["PSV-1"]) == {}


def test_the_list_of_what_falls_due_agrees_with_the_rule(site, calendar):
    def kept(tag, day, **keys):
        return valve(tag, tests=[{"date": day, "by": "Shop", "work": "Pop test", "result": "Passed"}], **keys)

    devices = (
        kept("LATER", "2020-01-01"),
        kept("SOON", "2020-01-31", test_interval="1 year"),
        kept("LATE", "2016-01-09"),
    )
    run = api.check(site, upload(*devices, valve("NEVER")), profile=make_profile(changes={"tests_demanded": True})).run
    found = api.list_tests_due(site)
    assert [(each.tag, each.state, each.days_left) for each in found] == [
        ("LATE", "overdue", -1),
        ("NEVER", "not known", None),
        ("SOON", "due", 21),
        ("LATER", "current", 1452),
    ]
    verdicts = {verdict.tag: verdict for verdict in run.verdicts() if verdict.rule == "test-due"}
    assert [verdicts[each.tag].status for each in found] == ["fail", "incomplete", "pass", "pass"]
    assert all(str(each.due) in verdicts[each.tag].reason for each in found if each.due)
    assert [each.tag for each in api.list_tests_due(site, by=date(2021, 1, 30))] == ["LATE", "NEVER"]


def test_the_commands(cli, tmp_path):
    cli("init", tmp_path / "register.yaml")
    tag = json.loads(cli("check", tmp_path / "register.yaml", "--json").stdout)["verdicts"][-1]["tag"]
    assert "record-test" in cli("tests-due").stdout
    stated = "--date", "2001-05-14", "--tester", "Valve shop", "--work", "Overhaul", "--result", "Passed"
    assert "was due by 2006-05-14" in cli("record-test", tag, *stated).stdout
    assert "already has" in cli("record-test", tag, *stated, code=2).stderr
    (line,) = json.loads(cli("tests-due", "--json").stdout)["tests_due"]
    assert (line["tag"], line["state"], line["due"]) == (tag, "overdue", "2006-05-14")
    assert "5 years" in cli("tests-due", "--until", "2007-01-01").stdout


def test_a_report_and_a_sign_off_say_that_a_test_has_fallen_due_since_the_run(tested, calendar, refused):
    def due_since(**scope):
        return api.run_evidence(tested, advice=False, **scope)["sections"]["coverage"]["due_since"]

    calendar.turn_to(LAST_DAY)
    api.check(tested)
    assert due_since() == []
    calendar.turn_to(DAY_AFTER)
    assert (due_since(), due_since(tags=["PSV-2"])) == (["PSV-1"], [])
    page = api.issue(tested, api.run_evidence(tested, advice=False, sheets="none"), "html").content
    assert b"A test has fallen due since this run" in page
    with refused("the test of PSV-1 has fallen due"):
        api.sign_off(tested, "Seen.")
    api.check(tested)
    assert due_since() == []
