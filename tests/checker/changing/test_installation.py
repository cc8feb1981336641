"""Approved changes that wait for the field, and proposals that are judged again by themselves."""

from datetime import date

import pytest

from checker import api
from tests.checker.changing.plant import (
    CONSIDERED,
    INLET_LOSS,
    LONG_INLET,
    big_load,
    change,
    flared,
    network,
    propose,
    scenario,
)
from tests.checker.registers import upload, valve

TODAY = date(2021, 1, 10)


def more_load(tag):
    return flared(tag, scenarios=[scenario(flow="5100 kg/h", event="power failure")], description="Rerated")


@pytest.fixture
def waiting(site, approver):
    api.check(site, upload(valve(inlet_length=LONG_INLET)))
    api.set_policy(site, "Our procedure.", confirm_installation=True)
    api.propose(site, change(site, valve()), title="Shorter", considerations=CONSIDERED, moc_number="MOC-21-004")
    return api.approve_proposal(approver, 1, "Agreed.")


def test_approved_is_not_installed(site, approver, calendar, refused, waiting):
    assert (waiting.state, waiting.moc_number) == ("awaiting installation", "MOC-21-004")
    api.check(site)
    finding = api.read_finding(site, INLET_LOSS)
    assert (finding.state, finding.fix) == ("open", 1) and "Fix approved" in finding.note
    assert "Fix approved" in api.issue(site, api.run_evidence(site, advice=False), "html").content.decode()
    with refused("already approved"):
        api.approve_proposal(approver, 1, "Again.")
    with refused("pre-startup"):
        api.confirm_installation(site, 1, installed=TODAY, review="")
    for day in (date(2021, 1, 9), date(2021, 1, 11)):
        with refused("between the approval"):
            api.confirm_installation(site, 1, installed=day, review="PSSR-7")

    calendar.turn_to("2021-06-01")
    done = api.confirm_installation(site, 1, installed=date(2021, 5, 28), review="PSSR-7")
    assert (done.state, done.installed, done.review) == ("approved", date(2021, 5, 28), "PSSR-7")
    assert (api.read_finding(site, INLET_LOSS).state, api.read_revisions(site)["PSV-1"].proposal) == ("closed", 1)
    assert api.read_finding(site, INLET_LOSS, as_of=date(2021, 3, 1)).fix == 1
    with refused("does not wait"):
        api.confirm_installation(site, 1, installed=TODAY, review="PSSR-7")


def test_a_cancelled_change_fixes_nothing(site, waiting):
    api.withdraw_proposal(site, 1, "No budget.")
    assert api.read_finding(site, INLET_LOSS).fix is None


def test_a_harmless_move_of_the_register_does_not_hold_up_the_installation(site, waiting):
    api.import_files(site, upload(site="Works"))
    assert api.confirm_installation(site, 1, installed=TODAY, review="PSSR-7").state == "approved"


def test_one_that_now_does_something_else_needs_a_new_approval(site, approver, refused, waiting):
    api.import_files(site, upload(valve(inlet_length=LONG_INLET, blowdown="9 %")))
    with refused("new approval"):
        api.confirm_installation(site, 1, installed=TODAY, review="PSSR-7")
    assert (api.judge_again(site, 1).state, api.read_finding(site, INLET_LOSS).fix) == ("open", None)
    assert api.approve_proposal(approver, 1, "Still agreed.").state == "awaiting installation"


def test_an_approval_leaves_the_others_on_its_flare_ready_to_approve(site, approver):
    api.check(site, network())
    first, second = propose(site, more_load("PSV-1")), propose(site, more_load("PSV-2"))
    api.approve_proposal(approver, first.number, "Agreed.")
    again = api.read_proposal(site, second.number)
    assert again.judgement != second.judgement and not api.why_stale(site, again)
    assert api.approve_proposal(approver, second.number, "Agreed.", seen=second.judgement).state == "approved"


def test_but_asks_for_a_new_look_where_a_verdict_moves_differently(site, approver, refused):
    api.check(site, network())
    first, second = propose(site, big_load()), propose(site, flared("PSV-4"))
    assert not api.read_assessment(site, second).does_harm
    api.approve_proposal(approver, first.number, "Agreed.")
    assert api.read_assessment(site, api.read_proposal(site, 2)).does_harm
    with refused("has changed: back-pressure of PSV-1"):
        api.approve_proposal(approver, 2, "Agreed.")
    api.judge_again(site, 2)
    with refused("while you read it"):
        api.approve_proposal(approver, 2, "Agreed.", seen=second.judgement)
    api.approve_proposal(approver, 2, "Seen.")


def test_or_where_it_would_undo_the_approved_one(site, approver, refused):
    api.check(site, upload(valve()))
    propose(site, valve(description="On the drum")), propose(site, valve(make="Acme"))
    api.approve_proposal(approver, 1, "Agreed.")
    with refused("changes other values"):
        api.approve_proposal(approver, 2, "Agreed.")


def test_an_installation_is_confirmed_after_a_workbook_has_brought_its_values(site, refused, waiting):
    api.check(site, upload(valve()))
    with refused("Confirm its installation"):
        api.judge_again(site, 1)
    done = api.confirm_installation(site, 1, installed=TODAY, review="PSSR-7")
    assert (done.state, done.review, api.read_revisions(site)["PSV-1"].number) == ("approved", "PSSR-7", 2)
    api.check(site, upload(valve(inlet_length=LONG_INLET)))
    assert api.read_finding(site, INLET_LOSS).fix is None
    assert api.verify_ledger(site.ledger).sound
