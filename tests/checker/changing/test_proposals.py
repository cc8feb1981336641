"""Proposals: who may decide, when one is stale, and temporary changes."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from checker import api
from checker.changes import rejudging
from checker.register.settings import direct_atmosphere_changes
from tests.checker.changing.plant import BACK_PRESSURE, CONSIDERED, big_load, change, flared, network, propose
from tests.checker.registers import header, save, upload, valve

ENDS = date(2021, 3, 31)


@pytest.fixture(autouse=True)
def checked(site):
    api.check(site, network())


def test_approval_applies_the_change_and_checks_its_neighbours(site, approver):
    api.allow_direct_changes(site, False)
    assert propose(site, big_load(), retired=["PSV-3"]).number == 1
    assert "PSV-9" not in api.read_records(site)
    proposal = api.approve_proposal(approver, 1, "Needed for the project.")
    assert [(step.action, step.by) for step in proposal.history] == [("proposed", "engineer"), ("approved", "approver")]
    revisions = api.read_revisions(site)
    assert list(revisions) == ["FLARE", "PSV-1", "PSV-2", "PSV-9"]
    assert (revisions["PSV-9"].proposal, revisions["PSV-9"].source["file"]) == (1, "register.json")
    assert api.read_finding(site, BACK_PRESSURE).state == "open"
    assert api.read_run(site).whole
    assert api.verify_site(site).status == "verified"


def test_approval_settles_a_row_that_an_import_skipped(site, approver):
    api.import_files(site, upload(valve("PSV-8"), valve("PSV-9", blowdown="much")), skip_bad=True)
    api.check(site, tags=["PSV-8"])
    propose(site, valve("PSV-9"))
    api.approve_proposal(approver, 1, "Yes.")
    assert (api.skipped_rows(site), api.read_run(site).tags) == ([], ["PSV-9"])


@pytest.mark.parametrize("lacking", CONSIDERED)
def test_each_of_the_five_considerations_is_needed(site, refused, lacking):
    with refused("must also state"):
        api.propose(site, change(site, big_load()), title="More", considerations=CONSIDERED | {lacking: " "})


def test_a_proposal_must_change_something_and_end_in_the_future(site, refused):
    with refused("nothing to propose"):
        propose(site, flared())
    with refused("already passed"):
        propose(site, big_load(), ends=date(2021, 1, 9))


@pytest.mark.parametrize("name", ["engineer", "ENGINEER", " Engi  neer", "ｅｎｇｉｎｅｅｒ"])
@pytest.mark.parametrize("decide", [api.approve_proposal, api.reject_proposal])
def test_the_author_cannot_decide_under_any_spelling(site, refused, name, decide):
    propose(site, big_load())
    with refused("author of proposal 1"):
        decide(site.acting_as(name), 1, "It is fine.")


def test_a_decision_is_final(site, approver, refused):
    for tag in ("PSV-7", "PSV-8", "PSV-9"):
        propose(site, valve(tag))
    api.approve_proposal(approver, 1, "Yes.")
    api.reject_proposal(approver, 2, "No.")
    with refused("Only its author"):
        api.withdraw_proposal(approver, 3, "Not needed.")
    api.withdraw_proposal(site, 3, "Not needed.")
    for number, fate in enumerate(("approved by approver", "rejected by approver", "withdrawn by engineer"), 1):
        for step in (api.approve_proposal, api.reject_proposal, api.withdraw_proposal):
            with refused(f"already {fate}"):
                step(approver, number, "Again.")
    assert [tag for tag in api.read_records(site) if tag > "PSV-3"] == ["PSV-7"]
    with refused("no proposal 4"):
        api.approve_proposal(approver, 4, "Yes.")


def test_a_decision_needs_a_reason(site, approver, refused):
    propose(site, big_load())
    for reason in ("", " \n", "\udcff", "x" * 5001):
        with refused("the reason for approving"):
            api.approve_proposal(approver, 1, reason)


def test_of_two_approvers_at_once_only_one_succeeds(tmp_path, db):
    def approve(name):
        try:
            return api.approve_proposal(site.acting_as(name), 1, "Yes.").state
        except api.Refused:
            return "refused"

    with api.Site(tmp_path / "shared", db, "engineer") as site, ThreadPoolExecutor() as pool:
        api.check(site, network())
        propose(site, big_load())
        assert sorted(pool.map(approve, ["first", "second"])) == ["approved", "refused"]
        assert api.read_revisions(site)["PSV-9"].number == 1
        assert api.read_finding(site, api.finding_id(BACK_PRESSURE), date(2999, 1, 1)).state == "open"


def test_a_fault_late_in_an_approval_leaves_nothing_behind(site, approver, refused, monkeypatch):
    def fail(*_, **__):
        raise api.BadInput("the disk is full")

    propose(site, big_load())
    monkeypatch.setattr(rejudging, "check", fail)
    with refused("disk is full"):
        api.approve_proposal(approver, 1, "Yes.")
    assert api.read_proposal(site, 1).state == "open"
    assert "PSV-9" not in api.read_records(site)


MOVED = {
    "Changed since: PSV-1": lambda site: api.import_files(site, upload(flared(mawp="11 barg"))),
    "Changed since: FLARE": lambda site: api.import_files(site, upload(headers=[header(length="90 m")])),
    "Retired since: PSV-2": lambda site: api.retire(site, ["PSV-2"]),
    "concerned: PSV-4": lambda site: api.import_files(site, upload(flared("PSV-4"))),
    "concerned: PSV-5": lambda site: api.import_files(site, upload(valve("PSV-5", protects="v-1"))),
    "atmosphere has changed": lambda site: api.import_files(site, upload(atmosphere="95 kPa")),
    "other limits": lambda site: api.check(site, profile="norsok"),
}


@pytest.mark.parametrize("why", MOVED)
def test_a_stale_proposal_must_be_judged_again(site, approver, refused, why):
    first = propose(site, flared(blowdown="9 %", protects="V-1"))
    MOVED[why](site)
    with refused(f"is stale.*{why}"):
        api.approve_proposal(approver, 1, "Yes.")
    api.judge_again(site, 1)
    with refused("judged again while you read it"):
        api.approve_proposal(approver, 1, "Yes.", seen=first.judgement)
    assert api.approve_proposal(approver, 1, "Yes.").state == "approved"


def test_a_new_version_of_a_rule_makes_a_proposal_stale(site, revise_rule):
    proposal = propose(site, big_load())
    revise_rule("mach")
    assert api.why_stale(site, proposal) == ["The rules have changed: mach."]


def test_what_the_judgement_did_not_read_may_move(site, approver):
    proposal = propose(site, flared(blowdown="9 %"), valve("PSV-3"))
    api.check(site, upload(valve("PSV-3", mawp="12 barg")))
    assert api.why_stale(site, proposal) == []
    api.approve_proposal(approver, 1, "Yes.")
    assert api.read_records(site)["PSV-3"]["mawp"] == {"gauge": 12e5}


def test_judging_again_warns_of_what_approval_would_undo(site):
    propose(site, flared(blowdown="9 %"))
    api.import_files(site, upload(flared(mawp="11 barg")))
    assessment = api.read_assessment(site, api.judge_again(site, 1))
    assert ("mawp", "11 barg", "10 barg") in assessment.fields["PSV-1"]
    assert "Changed after this proposal was written: PSV-1" in assessment.notices[0]


def test_a_proposal_that_was_overtaken_or_no_longer_fits_cannot_be_judged_again(site, refused):
    propose(site, retired=["PSV-3"])
    propose(site, big_load())
    api.retire(site, ["PSV-1", "PSV-2", "PSV-3", "FLARE"])
    with refused("already holds the values of proposal 1"):
        api.judge_again(site, 1)
    with refused("no header FLARE"):
        api.judge_again(site, 2)


def test_a_profile_that_was_only_tried_does_not_become_the_sites(site, approver):
    propose(site, big_load(), profile="norsok")
    api.approve_proposal(approver, 1, "Yes.")
    assert (api.read_run(site).number, api.read_run(site).profile_name) == (2, "standard")


def test_a_temporary_change_is_overdue_after_its_end_until_somebody_acts(site, approver, calendar, refused):
    propose(site, big_load(), ends=ENDS)
    api.approve_proposal(approver, 1, "For a trial.")
    calendar.turn_to("2021-03-31")
    assert api.read_proposal(site, 1).state == "temporary"
    calendar.turn_to("2021-04-01")
    assert [each.number for each in api.list_proposals(site, states=["overdue"])] == [1]
    with refused("author"):
        api.extend_temporary(site, 1, date(2021, 6, 30), "It goes well.")
    assert api.extend_temporary(approver, 1, date(2021, 6, 30), "It goes well.").state == "temporary"
    with refused("author"):
        api.close_temporary(site, 1, "It stays.")
    api.close_temporary(approver, 1, "It stays.")
    calendar.turn_to("2022-01-01")
    assert api.read_proposal(site, 1).state == "closed"
    with refused("it is closed"):
        api.propose_revert(site, 1, "Too late.")


def test_a_period_that_has_ended_cannot_be_approved(site, approver, calendar, refused):
    propose(site, big_load(), ends=ENDS)
    calendar.turn_to("2021-04-01")
    with refused("period that ended"):
        api.approve_proposal(approver, 1, "Yes.")


def test_reverting_puts_back_what_was_added_changed_and_retired(site, approver):
    original = api.read_records(site)
    propose(site, big_load(), flared(blowdown="9 %"), retired=["PSV-3"], atmosphere="95 kPa", ends=ENDS)
    api.approve_proposal(approver, 1, "For a trial.")
    assert api.propose_revert(site, 1, "The trial is over.").reverts == 1
    assert api.read_proposal(site, 1).state == "temporary"
    api.approve_proposal(approver, 2, "Yes.")
    assert (api.read_records(site), api.site_settings(site)) == (original, {"atmosphere": 101325})
    assert [each.state for each in api.list_proposals(site)] == ["approved", "reverted"]


def test_reverting_never_undoes_a_later_decision(site, approver, refused):
    propose(site, flared(blowdown="9 %"), ends=ENDS)
    api.approve_proposal(approver, 1, "For a trial.")
    api.propose_revert(site, 1, "The trial is over.")
    api.import_files(site, upload(flared(blowdown="9 %", mawp="11 barg")))
    with refused("Changed again since proposal 1: PSV-1"):
        api.propose_revert(site, 1, "The trial is over.")
    api.close_temporary(approver, 1, "It stays.")
    with refused("already closed"):
        api.approve_proposal(approver, 2, "Yes.")


def test_the_policy_leaves_only_proposals_and_retiring_keeps_the_history(cli, tmp_path):
    edited = save(tmp_path / "edited.json", flared(blowdown="9 %"))
    assert "reason" in cli("policy", "--direct-changes", "forbid", code=2).stderr
    cli("policy", "--direct-changes", "forbid", "--reason", "The register is complete.")
    assert "forbids" in cli("import", edited, code=2).stderr
    assert "forbids" in cli("retire", "PSV-2", "--reason", "Scrapped", code=2).stderr
    cli("moc", edited)
    cli("policy", "--direct-changes", "allow", "--reason", "Survey under way.")
    assert "affects FLARE, PSV-1" in cli("retire", "PSV-2", "--reason", "Scrapped").stdout
    assert "Scrapped" in cli("history", "PSV-2").stdout


def test_an_approved_change_of_the_atmosphere_is_not_a_direct_one(cli, site, tmp_path):
    (tmp_path / "higher.yaml").write_text("atmosphere: 90 kPa\ndevices: [{tag: PSV-8}]")
    answers = ("--title", "--basis", "--impact", "--procedures", "--period", "--authorisation")
    cli("propose", tmp_path / "higher.yaml", *(word for option in answers for word in (option, "Survey")))
    cli("proposals", "approve", 1, "--reason", "Checked", by="approver")
    assert api.site_settings(site)["atmosphere"] == 90e3
    assert list(direct_atmosphere_changes(site)) == []


def test_the_commands_for_a_temporary_change(cli, tmp_path):
    stated = [
        word for name in ("title", "basis", "impact", "procedures", "authorisation") for word in (f"--{name}", "x")
    ]
    path = save(tmp_path / "load.json", big_load())
    assert "time period" in cli("propose", path, *stated, code=2).stderr
    assert "not a date" in cli("propose", path, *stated, "--until", "03/04/2900", code=2).stderr
    assert json.loads(cli("propose", path, *stated, "--until", "2900-01-01", "--json").stdout)["number"] == 1
    cli("retire", "PSV-2", "--reason", "Scrapped")
    assert "open, stale" in cli("proposals").stdout
    assert "Retired since: PSV-2" in cli("proposals", "show", 1).stdout
    cli("proposals", "judge", 1)
    cli("proposals", "approve", 1, "--reason", "Yes", by="approver")
    cli("proposals", "extend", 1, "--until", "2901-01-01", "--reason", "Longer", by="approver")
    assert "overdue" in cli("proposals", "--as-of", "2901-01-02").stdout
    assert "Retires PSV-9" in cli("proposals", "revert", 1, "--reason", "Over").stdout
    cli("proposals", "withdraw", 2, "--reason", "It stays")
    cli("proposals", "close", 1, "--reason", "It stays", by="approver")
    assert [each["state"] for each in json.loads(cli("proposals", "--json").stdout)["proposals"]] == [
        "withdrawn",
        "closed",
    ]
    assert "after 'show'" in cli("proposals", "--json", "show", 1, code=2).stderr
