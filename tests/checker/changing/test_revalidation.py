"""Sign-offs, what is due, what changed and why, and the past."""

import json
from datetime import date

import pytest

from checker import api
from checker.issuing import issue
from checker.revalidation.schedule import years_after
from rules.catalogue import definitions
from rules.engine.definitions import Graph
from rules.judging import judge
from rules.profiles import make_profile
from tests.checker.changing.plant import BACK_PRESSURE, INLET_LOSS, LONG_INLET, accept, big_load, flared, propose
from tests.checker.registers import header, upload, valve


@pytest.fixture(autouse=True)
def checked(site):
    devices = flared(plant_unit="North"), valve("PSV-3", plant_unit="South"), valve("PSV-4", plant_unit="South")
    api.check(site, upload(*devices, headers=[header()]))


def states(site, day=None):
    return {line.plant_unit: line.state for line in api.revalidations_due(site, as_of=day)}


def causes(site):
    found = api.revalidation_evidence(site)["sections"]["revalidation"]["causes"]
    return {tuple(each["key"]): dict(each["causes"]) for each in found}


def test_a_unit_is_due_five_years_after_a_signoff_that_covered_it(site, calendar):
    assert set(states(site).values()) == {"never"}
    api.sign_off(site, "Reviewed.")
    calendar.turn_to("2023-05-01")
    api.sign_off(site, "Reviewed.", plant_unit="north")
    api.check(site, upload(valve("PSV-5", plant_unit="East")))
    assert states(site, date(2025, 1, 10)) == {"": "current", "North": "current", "South": "current", "East": "never"}
    assert states(site, date(2026, 1, 10))["South"] == "due"
    assert states(site, date(2026, 1, 11)) == {"": "overdue", "North": "current", "South": "overdue", "East": "never"}


def test_the_interval_can_be_set_for_the_site_and_for_a_unit(site, refused):
    api.sign_off(site, "Reviewed.")
    api.set_interval(site, 1, "Sour service.", plant_unit="North")
    api.set_interval(site, 3, "Company standard.")
    assert {line.plant_unit: line.due.year for line in api.revalidations_due(site)} == {
        "North": 2022,
        "South": 2024,
        "": 2024,
    }
    with refused("whole number of years"):
        api.set_interval(site, 0, "Never.")
    assert years_after(date(2024, 2, 29), 5) == date(2029, 2, 28)


def test_a_run_must_cover_what_is_signed_off(site, refused):
    api.check(site, tags=["PSV-3"])
    with refused("does not cover PSV-4"):
        api.sign_off(site, "Reviewed.", plant_unit="South", run=2)
    assert api.sign_off(site, "Reviewed.", plant_unit="South").run == 1
    api.import_files(site, upload(valve("PSV-5", plant_unit="South")))
    with refused("does not cover .*PSV-5"):
        api.sign_off(site, "Reviewed.")
    with refused("The units are: North, South"):
        api.sign_off(site, "Reviewed.", plant_unit="West")
    with refused("no run 9"):
        api.sign_off(site, "Reviewed.", run=9)


@pytest.mark.parametrize(
    "move",
    [
        lambda site: api.import_files(site, upload(flared(plant_unit="North", blowdown="9 %"))),
        lambda site: api.import_files(site, upload(big_load())),
        lambda site: api.check(site, upload(big_load())),
        lambda site: api.import_files(site, upload(atmosphere="95 kPa")),
        lambda site: api.check(site, profile="norsok"),
    ],
)
def test_a_stale_run_is_refused(site, refused, move):
    move(site)
    with refused("stale.*PSV-1"):
        api.sign_off(site, "Reviewed.", plant_unit="North", run=1)


@pytest.mark.parametrize("unit", [None, "South"])
def test_a_run_that_holds_retired_equipment_is_refused(site, refused, unit):
    api.retire(site, ["PSV-4"])
    with refused("PSV-4 has since been retired"):
        api.sign_off(site, "Reviewed.", plant_unit=unit)


def test_a_units_report_has_what_came_and_went_and_the_proposals_that_bear_on_it(site):
    api.sign_off(site, "First.")
    api.check(site, upload(valve("PSV-5", mawp="9.4 barg", plant_unit="North")))
    api.retire(site, ["PSV-5"])
    propose(site, big_load())
    propose(site, valve("PSV-6", plant_unit="South"))
    api.check(site)
    api.sign_off(site, "Second.", plant_unit="North")
    sections = api.revalidation_evidence(site)["sections"]
    assert [each["deed"] for each in sections["revalidation"]["records"]] == ["added", "retired"]
    assert [each["number"] for each in sections["revalidation"]["proposals"]] == [1]
    assert ("PSV-5", "closed") in {(each["verdict"]["tag"], each["state"]) for each in sections["findings"]}


def test_a_run_of_older_rules_is_refused_but_another_units_change_is_no_bar(site, refused, revise_rule):
    api.import_files(site, upload(big_load()))
    assert api.sign_off(site, "Reviewed.", plant_unit="South").records == 2
    revise_rule("mach")
    with refused("rules have changed"):
        api.sign_off(site, "Reviewed.", plant_unit="South")


def test_each_move_has_its_cause(site):
    api.sign_off(site, "First.")
    longer, repainted = valve("PSV-3", "1 m", plant_unit="South"), flared(plant_unit="North", description="Repainted")
    api.import_files(site, upload(big_load(), longer, repainted))
    api.retire(site, ["PSV-4"])
    api.check(site, profile=make_profile("company", {"inlet_loss_share": 0.04}))
    api.sign_off(site, "Second.")
    found = causes(site)
    assert found[BACK_PRESSURE] == {"neighbour": "PSV-9"}
    assert list(found[INLET_LOSS]) == ["profile"]
    assert list(found["PSV-3", *INLET_LOSS[1:]]) == ["profile", "record"]
    assert found["PSV-3", "blocked outlet", "", "force-balance"] == {"record": "Length"}
    assert found["PSV-4", *INLET_LOSS[1:]] == {"record": "retired"}
    assert found["PSV-9", *INLET_LOSS[1:]] == {"record": "added"}


def test_a_changed_rule_is_a_cause_and_the_older_state_still_replays(site, monkeypatch):
    with monkeypatch.context() as patch:
        rule = definitions()["rules"]["inlet-loss"]
        older = [check | {"limit": ["mul", ["const", 2.0], check["limit"]]} for check in rule["checks"]]
        earlier = rule | {"version": 0, "checks": older}
        earlier["fingerprint"] = Graph(definitions()).fingerprint(earlier)
        patch.setitem(definitions()["rules"], "inlet-loss", earlier)
        judge._programs.cache_clear()
        api.check(site)
        api.sign_off(site, "First.", plant_unit="North")
    judge._programs.cache_clear()
    api.check(site)
    api.sign_off(site, "Second.", plant_unit="North")
    assert causes(site) == {INLET_LOSS: {"rule": f"version 0 to {rule['version']}"}}
    verified = api.verify_report(issue(site, api.revalidation_evidence(site)).content, site)
    assert (verified.status, verified.about["replay"]["by_logged_formula"]) == ("verified", ["inlet-loss"])


def test_the_report_sorts_findings_as_they_stood_at_the_signoff(site, calendar):
    def south(tag, mawp):
        return valve(tag, mawp=mawp, plant_unit="South")

    api.check(site, upload(*(south(tag, "9.4 barg") for tag in ("PSV-3", "PSV-4", "PSV-5")), flared(mawp="9.4 barg")))
    api.sign_off(site, "First.")
    accept(site, "PSV-4/set-pressure")
    api.assign_finding(site, "PSV-5/set-pressure", owner="inspection", action="Reset it.", due=date(2021, 6, 1))
    calendar.turn_to("2022-01-10")
    api.check(site, upload(south("PSV-3", "10 barg"), south("PSV-6", "9.4 barg")))
    api.check(site)
    assert api.sign_off(site, "Second.", plant_unit="South").previous == 1
    calendar.turn_to("2025-01-10")
    api.retire(site, ["PSV-5"])
    evidence = api.revalidation_evidence(site, 2)
    findings = (each for each in evidence["sections"]["findings"] if each["verdict"]["rule"] == "set-pressure")
    assert {each["verdict"]["tag"]: (each["state"], each["is_new"]) for each in findings} == {
        "PSV-3": ("closed", False),
        "PSV-4": ("accepted", False),
        "PSV-5": ("overdue", False),
        "PSV-6": ("open", True),
    }
    page = issue(site, evidence, "html").content.decode()
    assert "Overdue at the sign-off: 1 finding." in page
    assert "Changed without a proposal" in page
    assert "MAWP: 9.4 barg → 10 barg" in page


def test_a_record_that_moves_between_units_is_no_retirement(site):
    api.sign_off(site, "First.", plant_unit="South")
    api.check(site, upload(valve("PSV-3", plant_unit="North")))
    api.check(site)
    api.sign_off(site, "Second.", plant_unit="South")
    assert causes(site) == {}


def test_any_past_day_can_be_shown(site, approver, calendar, cli):
    calendar.turn_to("2021-02-01")
    propose(site, flared(plant_unit="North", inlet_length=LONG_INLET), retired=["PSV-4"])
    calendar.turn_to("2021-03-01")
    api.approve_proposal(approver, 1, "Yes.")
    calendar.turn_to("2021-04-01")
    api.import_files(site, upload(flared(plant_unit="North")))
    before, proposed, approved, edited = (api.state_as_of(site, date(2021, month, 1)) for month in (1, 2, 3, 4))
    assert (before.revisions, before.run, before.findings) == ({}, None, [])
    assert ("PSV-4" in proposed.revisions, proposed.findings, proposed.proposals[0].state) == (True, [], "open")
    assert ("PSV-4" in approved.revisions, approved.proposals, approved.not_judged) == (False, [], [])
    assert INLET_LOSS in [finding.verdict.key for finding in approved.findings]
    assert edited.not_judged == ["PSV-1"]
    assert "30 m" in cli("as-of", "2021-03-15", "--tag", "PSV-1").stdout
    assert len(json.loads(cli("as-of", "2021-02-15", "--json").stdout)["revisions"]) == 4
    assert "Not in service" in cli("as-of", "2021-03-15", "--tag", "PSV-4", code=2).stderr


def test_the_commands(cli, tmp_path):
    assert "no revalidation yet" in cli("revalidation", "report", "-o", tmp_path / "r.html", code=2).stderr
    cli("revalidation", "sign", "--reason", "Reviewed", "--pdf", tmp_path / "absent" / "r.pdf", code=2)
    assert "Revalidation 1: North" in cli("revalidation", "sign", "--reason", "Reviewed", "--unit", "North").stdout
    cli("revalidation", "interval", 3, "--reason", "Company standard")
    last = json.loads(cli("revalidation", "--json").stdout)["units"][-1]
    assert (last["plant_unit"], last["state"], last["years"]) == ("North", "current", 3)
    cli("revalidation", "report", "-o", tmp_path / "r.xlsx", code=2)
    cli("revalidation", "report", 1, "-o", tmp_path / "r.html")
    assert "nothing to compare with" in (tmp_path / "r.html").read_text()
    assert "revalidate the site every 3 years (Company standard)" in cli("log").stdout
