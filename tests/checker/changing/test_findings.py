"""Findings from run to run, and acceptances that lapse."""

import copy
import io
import json
from datetime import date

import openpyxl
import pytest

from checker import api
from checker.findings.lapses import Grounds
from checker.issuing import issue, run_evidence
from rules.catalogue import definitions
from rules.engine.trace import Trace
from rules.engine.verdict import verdicts_of
from rules.judging import Judge
from rules.profiles import make_profile
from tests.checker.changing.plant import (
    BACK_PRESSURE,
    INLET_LOSS,
    LATER,
    LONG_INLET,
    accept,
    big_load,
    flared,
    network,
    scenario,
)
from tests.checker.registers import header, line, save, upload, valve


def failing(**changes):
    return upload(valve(**{"inlet_length": LONG_INLET} | changes))


def state(site, key=INLET_LOSS):
    return api.read_finding(site, key).state


def test_a_finding_keeps_its_identity_as_it_closes_and_reopens(site):
    api.check(site, failing())
    first = api.assign_finding(site, INLET_LOSS, owner="piping", action="Shorten it.", due=date(2021, 2, 1))
    api.check(site, upload(valve()))
    assert api.list_findings(site) == []
    assert api.read_finding(site, first.id).note == "Run 2 gives pass."
    api.check(site, failing(inlet_length="40 m"))
    again = api.read_finding(site, first.id.lower())
    assert [step.action for step in again.history] == ["opened", "assigned", "closed", "reopened"]
    assert (again.state, again.owner, again.due) == ("open", "piping", None)


def test_a_finding_stays_open_when_its_data_are_taken_away(site):
    api.check(site, failing())
    api.check(site, failing(inlet=None))
    finding = api.read_finding(site, INLET_LOSS)
    assert (finding.state, finding.verdict.status, finding.history[-1].action) == ("open", "incomplete", "changed")


def test_a_finding_closes_with_its_scenario_or_its_record(site, refused):
    api.check(site, failing(plant_unit="Utilities"))
    api.check(site, failing(plant_unit="Utilities", scenarios=[scenario("fire")]))
    assert api.read_finding(site, INLET_LOSS).note == "Run 2 no longer gives this verdict."
    api.retire(site, ["PSV-1"])
    closed = api.read_finding(site, ("PSV-1", "fire", "", "inlet-loss"))
    assert (closed.note, closed.plant_unit) == ("The record was retired.", "Utilities")
    with refused("closed on 2021-01-10"):
        api.assign_finding(site, closed.id, owner="piping", action="Shorten it.", due=LATER)


def test_a_name_must_fit_exactly_one_finding(site, refused):
    api.check(site, failing(scenarios=[scenario(), scenario("fire")]))
    with refused("fits 2 findings"):
        api.read_finding(site, "PSV-1/inlet-loss")
    for name in ("F-00000000", "PSV-1/mach", "", "/"):
        with refused("no finding"):
            api.read_finding(site, name)


def test_an_action_is_overdue_after_its_day_and_is_put_off_only_with_a_reason(site, calendar, refused):
    api.check(site, failing())
    with refused("the day by which"):
        api.assign_finding(site, INLET_LOSS, owner="piping", action="Shorten it.")
    api.assign_finding(site, INLET_LOSS, owner="piping", action="Shorten it.", due=date(2021, 2, 1))
    calendar.turn_to("2021-02-01")
    assert state(site) == "open"
    calendar.turn_to("2021-02-02")
    assert [each.state for each in api.list_findings(site, owner="Piping")] == ["overdue"]
    with refused("reason for putting off"):
        api.assign_finding(site, INLET_LOSS, due=LATER)
    moved = api.assign_finding(site, INLET_LOSS, due=LATER, reason="It waits for the turnaround.")
    assert (moved.state, moved.owner, moved.action) == ("open", "piping", "Shorten it.")


def test_an_acceptance_needs_a_second_person_and_never_changes_the_verdict(site, approver, refused):
    api.check(site, failing())
    with refused("No acceptance"):
        api.approve_acceptance(approver, INLET_LOSS, "Yes.")
    with refused("engineering analysis"):
        api.request_acceptance(site, INLET_LOSS, reason="Stable.", analysis=" ", expires=LATER)
    asked = api.request_acceptance(site, INLET_LOSS, reason="Stable.", analysis="CALC-1", expires=LATER)
    assert asked.state == "open"
    with refused("already waits"):
        api.request_acceptance(site, INLET_LOSS, reason="Stable.", analysis="CALC-2", expires=LATER)
    with refused("author of the acceptance"):
        api.approve_acceptance(site.acting_as("Engineer"), INLET_LOSS, "Yes.")
    with refused("requested again"):
        api.approve_acceptance(approver, INLET_LOSS, "Yes.", seen=1)
    assert api.approve_acceptance(approver, INLET_LOSS, "Yes.").state == "accepted"
    with refused("No acceptance"):
        api.approve_acceptance(approver, INLET_LOSS, "Yes.")
    assert {each.key: each.status for each in api.check(site, afresh=True).run.verdicts()}[INLET_LOSS] == "fail"
    assert state(site) == "accepted"


def test_an_acceptance_can_be_rejected_renewed_withdrawn_and_expires(site, approver, calendar):
    api.check(site, failing())
    api.request_acceptance(site, INLET_LOSS, reason="Stable.", analysis="CALC-0", expires=LATER)
    api.reject_acceptance(approver, INLET_LOSS, "The analysis is old.")
    accept(site, INLET_LOSS)
    accept(site, INLET_LOSS)
    assert api.withdraw_acceptance(site, INLET_LOSS, "It chattered.").state == "open"
    accept(site, INLET_LOSS, expires=date(2021, 2, 1))
    calendar.turn_to("2021-02-01")
    assert state(site) == "accepted"
    calendar.turn_to("2021-02-02")
    finding = api.read_finding(site, INLET_LOSS)
    assert [each.state for each in finding.acceptances] == ["rejected", "replaced", "withdrawn", "expired"]
    assert (finding.state, finding.history[-1].action) == ("open", "acceptance expired")
    assert api.read_finding(site, INLET_LOSS, date(2021, 1, 20)).state == "accepted"


def test_only_a_current_verdict_can_be_accepted(site, approver, refused):
    api.check(site, failing())
    api.request_acceptance(site, INLET_LOSS, reason="Stable.", analysis="CALC-1", expires=LATER)
    api.import_files(site, failing(inlet_length="31 m"))
    with refused("Acceptance lapsed"):
        api.approve_acceptance(approver, INLET_LOSS, "Yes.")
    with refused("reliefcheck check"):
        accept(site, INLET_LOSS)


@pytest.mark.parametrize("checked_between", [True, False])
@pytest.mark.parametrize("edit", [{"inlet_length": "29 m"}, {"entrance_k": 0.4}, {"set_pressure": "9.6 barg"}])
def test_an_acceptance_lapses_for_good_when_an_input_changes(site, edit, checked_between):
    api.check(site, failing())
    accept(site, INLET_LOSS)
    (api.check if checked_between else api.import_files)(site, failing(**edit))
    assert state(site) == "open"
    api.check(site, failing())
    assert api.read_finding(site, INLET_LOSS).note.startswith("Acceptance lapsed on 2021-01-10. Changed: ")
    assert api.acceptances_in_force(site) == {}


@pytest.mark.parametrize(
    "edit",
    [
        {"description": "Repainted", "plant_unit": "Utilities"},
        {"blowdown": "9 %", "mawp": "11 barg"},
        {"inlet_length": "3000 cm"},
        {"scenarios": [scenario("fire", "100 kg/h"), scenario()]},
    ],
)
def test_an_acceptance_outlasts_an_unrelated_edit(site, edit, revise_rule):
    api.check(site, failing())
    accept(site, INLET_LOSS)
    revise_rule("mach")
    api.check(site, failing(**edit), profile="norsok")
    assert state(site) == "accepted"


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (upload(headers=[header(length="79 m")]), "length of FLARE"),
        (upload(big_load(scenarios=[scenario(flow="99000 kg/h", event="power failure")])), "of PSV-9"),
        (upload(flared("PSV-4")), "(neighbour)"),
        (upload(atmosphere="99 kPa"), "atmospheric pressure of the site"),
        (upload(headers=[header(description="Repainted")]), None),
        (upload(big_load(blowdown="5 %")), None),
        (upload(flared("PSV-4", scenarios=[scenario(event="fire")])), None),
    ],
)
def test_an_acceptance_rests_on_what_it_read_in_other_records(site, edit, why):
    api.check(site, network(big_load()))
    accept(site, BACK_PRESSURE)
    api.check(site, edit)
    finding = api.read_finding(site, BACK_PRESSURE)
    assert finding.state == ("open" if why else "accepted")
    assert (why or "Accepted") in finding.note


def test_an_acceptance_lapses_with_a_value_of_its_profile(site):
    api.check(site, failing(), profile=make_profile("company"))
    accept(site, INLET_LOSS)
    api.check(site, profile=make_profile("company", {"inlet_loss_share": 0.031}))
    api.check(site, profile=make_profile("company"))
    assert "lapsed" in api.read_finding(site, INLET_LOSS).note
    assert "(profile)" in api.read_finding(site, INLET_LOSS).note


@pytest.mark.parametrize("limit", [0.031, 0.5])
def test_a_trial_of_another_profile_only_suspends_an_acceptance(site, limit):
    api.check(site, failing())
    accept(site, INLET_LOSS)
    for _ in range(2):
        api.check(site, profile=make_profile("trial", {"inlet_loss_share": limit}))
        assert api.read_finding(site, INLET_LOSS).acceptances[0].state == "suspended"
        assert state(site) != "accepted"
        api.check(site)
        assert state(site) == "accepted"


def test_a_suspended_acceptance_still_lapses_and_expires(site, calendar):
    trial = make_profile("trial", {"inlet_loss_share": 0.031})
    api.check(site, failing())
    accept(site, INLET_LOSS)
    api.check(site, profile=trial)
    assert api.read_finding(site, INLET_LOSS, as_of=LATER.replace(year=2030)).acceptances[0].state == "expired"
    api.check(site, failing(inlet_length="31 m"), profile=trial)
    api.check(site, failing())
    assert api.read_finding(site, INLET_LOSS).acceptances[0].state == "lapsed"


def test_an_acceptance_lapses_with_its_rules_version(site, revise_rule):
    api.check(site, failing())
    accept(site, INLET_LOSS)
    revise_rule("inlet-loss")
    api.check(site)
    assert "The rule went from version" in api.read_finding(site, INLET_LOSS).note


def nudged(part):
    """Copies of a stored record, each with one number a little larger."""
    for key, value in part.items() if isinstance(part, dict) else enumerate(part):
        inner = nudged(value) if isinstance(value, dict | list) else [value * 1.02] if isinstance(value, float) else []
        for other in inner:
            copied = copy.copy(part)
            copied[key] = other
            yield copied


def test_no_number_in_any_record_moves_a_verdict_unseen(site):
    """Whatever moves a verdict must be among what it is known to have read, before anything is judged again."""
    devices = (
        flared(protects="V-1", mounted_on="L-1"),
        flared("PSV-2", protects="V-1"),
        valve("PSV-3", discharges_to="SUB"),
    )
    api.import_files(site, upload(*devices, headers=[header(), header("SUB", discharges_to="FLARE")], lines=[line()]))
    records, judge = api.read_records(site), Judge()
    grounds = [
        Grounds.of(Trace(definitions(), judge.profile["values"], result), verdict, list(records.values()), {})
        for result in judge.judge(records.values())
        for verdict in verdicts_of(result)
    ]
    moved = 0
    for tag, record in records.items():
        for other in nudged(record):
            later = {v.key: v for result in judge.judge((records | {tag: other}).values()) for v in verdicts_of(result)}
            for each in grounds:
                # Another single relief may become a header's worst; the next run shows that.
                now, then = later[each.verdict.key], each.verdict
                if (now.value, now.limit) != (then.value, then.limit) and then.scenario != "single relief":
                    moved += 1
                    assert each.upset_by_record(tag, other), (then.key, other)
    assert moved > 100


def test_a_report_shows_an_acceptance_only_beside_the_verdict_that_was_accepted(site):
    api.check(site, failing(inlet_length="40 m"))
    api.check(site, failing())
    api.request_acceptance(site, INLET_LOSS, reason="<b>Stable</b>", analysis="CALC-1", expires=LATER)
    api.approve_acceptance(site.acting_as("approver"), INLET_LOSS, "Checked.")
    earlier, latest = (issue(site, run_evidence(site, run), "html").content.decode() for run in (1, 2))
    assert "CALC-1" not in earlier
    assert "Accepted until 2024-01-01, which does not change the verdict: &lt;b&gt;Stable" in latest
    verdicts = openpyxl.load_workbook(io.BytesIO(issue(site, run_evidence(site), "xlsx").content))["Verdicts"]
    assert [row[4] for row in verdicts.values if "Accepted until 2024-01-01." in row] == ["inlet-loss"]


def test_a_strict_check_passes_only_while_every_finding_is_accepted(cli, tmp_path):
    assert "No check has been run" in cli("findings", code=2).stderr
    path = save(tmp_path / "thin.json", {"tag": "PSV-1", "set_pressure": "9 barg", "mawp": "10 barg", "type": "pilot"})
    cli("check", path, "--strict", code=1)
    [finding] = json.loads(cli("findings", "--json").stdout)["findings"]
    asking = (
        "findings",
        "accept",
        finding["id"],
        "--reason",
        "Spare",
        "--analysis",
        "CALC-1",
        "--expires",
        "2900-01-01",
    )
    cli(*asking)
    cli("check", "--strict", code=1)
    cli("findings", "reject", finding["id"], "--reason", "Not yet", by="approver")
    cli(*asking)
    cli("findings", "approve", finding["id"], "--reason", "Checked", by="approver")
    assert "Accepted, which changes no verdict: 1 finding" in cli("check", "--strict").stdout
    assert "CALC-1" in cli("explain", "PSV-1", "capacity").stdout
    cli("findings", "withdraw", finding["id"], "--reason", "It is in use again")
    cli("check", "--strict", code=1)


@pytest.mark.parametrize(
    "slip", [("--tag", "PSV-11"), ("--rule", "inlet-los"), ("--unit", "Nowhere"), ("--state", "late")]
)
def test_a_slip_in_a_filter_never_reads_as_a_clean_site(cli, site, slip):
    api.check(site, failing())
    assert slip[1] in cli("findings", *slip, code=2).stderr
