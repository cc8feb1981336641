"""The profile in force, and runs under another."""

import json

import pytest

from checker import api
from checker.findings.acceptances import has_unaccepted_findings
from rules.profiles import make_profile
from tests.checker.changing.plant import CONSIDERED, INLET_LOSS, LATER, LONG_INLET, accept, change, propose
from tests.checker.registers import upload, valve


def lenient(share=0.15):
    return make_profile("standard", {"inlet_loss_share": share}) | {"name": "trial"}


@pytest.fixture(autouse=True)
def failing(site):
    api.check(site, upload(valve(inlet_length=LONG_INLET), valve("PSV-2")))
    api.assign_finding(site, INLET_LOSS, owner="piping", action="Shorten it.", due=LATER)


def test_a_trial_closes_no_finding_and_lends_its_profile_to_nothing(site, approver, refused):
    before = api.read_finding(site, INLET_LOSS).as_json()
    tried = api.check(site, tags=["PSV-1"], profile=lenient())
    assert tried.run.trial and "trial" in tried.notice
    assert {each.status for each in tried.run.verdicts() if each.key == INLET_LOSS} == {"pass"}
    api.approve_proposal(approver, propose(site, valve("PSV-2", "0.5 m")).number, "Agreed.")
    assert (api.read_run(site).profile_name, api.read_run(site).whole) == ("standard", True)
    assert api.read_finding(site, INLET_LOSS).as_json() == before
    with refused("not the one in force"):
        api.sign_off(approver, "Seen.", run=tried.run.number)
    assert api.verify_ledger(site.ledger).sound


def test_a_trial_neither_upsets_an_acceptance_nor_borrows_it(site):
    accept(site, INLET_LOSS)
    tried = api.check(site, tags=["PSV-1"], profile=lenient(0.01))
    assert has_unaccepted_findings(site, tried.placings)
    assert api.read_finding(site, INLET_LOSS).state == "accepted"


def test_a_whole_check_is_a_logged_step(site):
    assert "now trial, in place of standard" in api.check(site, profile=lenient()).notice
    assert api.profile_in_force(site)["name"] == "trial"
    assert api.audit_trail(site.ledger, kind="site profile").deeds[0].summary.startswith("profile trial in force")
    assert api.check(site).run.profile_name == "standard"
    finding = api.read_finding(site, INLET_LOSS)
    assert (finding.owner, finding.due) == ("piping", None)
    for tags in ((), ["PSV-1"]):
        assert (
            "due None" not in api.issue(site, api.run_evidence(site, tags=tags, advice=False), "html").content.decode()
        )


def test_a_profile_set_by_policy_is_that_of_every_check_that_names_none(cli):
    cli("policy", "--profile", "norsok", code=2)
    assert "in force is norsok" in cli("policy", "--profile", "norsok", "--reason", "Company standard").stdout
    for scope in ((), ("--tag", "PSV-1")):
        assert json.loads(cli("check", "--json", *scope).stdout)["profile"] == "norsok"
    assert "a trial under standard" in cli("check", "--tag", "PSV-2", "--profile", "standard").stderr
    assert "standard (trial)" in cli("runs").stdout


def test_advice_is_not_given_under_a_trials_profile(site):
    api.check(site, tags=["PSV-1"], profile=lenient())
    assert [advice.verdict.status for advice in api.advise(site, "PSV-1", "inlet-loss", effort=0)] == ["fail"]


def test_an_approval_warns_that_the_effect_was_judged_under_another_profile(site, cli):
    for number, profile in enumerate([lenient(), None], 1):
        longer = change(site, valve("PSV-2", f"{number} m"))
        api.propose(site, longer, title="Longer", considerations=CONSIDERED, profile=profile)
        warned = cli("proposals", "approve", number, "--reason", "Agreed.", by="approver").stderr
        assert ("judged under the profile trial" in warned) == bool(profile)
