"""What a sign-off shows, what a site can require of it, and what its report leaves out."""

import html
import re

import pytest

from checker import api
from tests.checker.changing.plant import LATER, LONG_INLET, accept, big_load, flared, propose
from tests.checker.registers import header, upload, valve

NORTH = {"plant_unit": "North"}
FAILING = valve(inlet_length=LONG_INLET, **NORTH)


def report(site):
    page = api.issue(site, api.revalidation_evidence(site), "html").content.decode()
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


@pytest.fixture(autouse=True)
def found(site):
    api.check(site, upload(FAILING, flared("PSV-2", **NORTH), flared("PSV-3", plant_unit="South"), headers=[header()]))
    return api.list_findings(site, plant_unit="North")


def test_a_sign_off_shows_its_open_findings_and_so_does_the_state(site, cli, found):
    count = len(found)
    assert count > 1 and found[0].id in cli("revalidation", "preview", "--unit", "North").stdout
    printed = cli("revalidation", "sign", "--unit", "North", "--reason", "Seen.", by="approver").stdout
    assert all(each.id in printed for each in found) and f"with {count} open findings" in printed
    assert f"current, with {count} open findings" in cli("revalidation").stdout
    for finding in found:
        assert next(each for each in api.revalidations_due(site) if each.plant_unit == "North").open_findings
        accept(site, finding.id)
    north = next(each for each in api.revalidations_due(site) if each.plant_unit == "North")
    assert (north.standing, north.failures, north.last.open_findings) == ("current", 0, count)


def test_a_site_can_require_owners_and_dates(site, approver, refused, found):
    api.set_policy(site, "Our procedure.", finding_owners=True)
    accept(site, found[0].id)
    with refused(f"lack one: {found[1].id}"):
        api.sign_off(approver, "Seen.")
    api.sign_off(approver, "Seen.", plant_unit="South")
    for finding in found[1:]:
        api.assign_finding(site, finding.id, owner="piping", action="Shorten it.", due=LATER)
    api.sign_off(approver, "Seen.")


def test_a_site_can_require_a_signer_who_did_not_enter_the_data(site, approver, refused):
    api.set_policy(site, "Our procedure.", independent_signer=True)
    with refused("did not enter the data"):
        api.sign_off(site.acting_as("Engineer"), "Seen.")
    api.sign_off(approver, "Seen.")
    author = site.acting_as("author")
    api.approve_proposal(approver, propose(author, valve(**NORTH)).number, "Agreed.")
    with refused("author did for PSV-1"):
        api.sign_off(author, "Seen.")
    api.sign_off(approver, "Seen.")


def test_the_signer_can_run_the_check(site, cli):
    api.import_files(site, upload(valve(**NORTH)))
    assert "needs a check first" in cli("revalidation", "preview").stdout
    cli("revalidation", "sign", "--reason", "Seen.", code=2)
    assert "against run 2" in cli("revalidation", "sign", "--check", "--reason", "Seen.").stdout


def test_rows_skipped_after_the_run_are_in_both_reports(site, approver):
    api.import_files(site, upload(FAILING, valve("PSV-77", set_pressure="9 bananas")), skip_bad=True)
    assert "1 row left out" in api.review_signoff(approver, plant_unit="North").summary
    api.sign_off(approver, "Seen.", plant_unit="North")
    assert "PSV-77" in report(site)
    assert b"PSV-77" in api.issue(site, api.run_evidence(site, advice=False), "html").content


@pytest.mark.parametrize("was_signed", [False, True])
def test_a_failing_valve_that_left_the_unit_stays_in_its_report(site, approver, found, was_signed):
    if was_signed:
        api.sign_off(approver, "Seen.", plant_unit="North")
    api.import_files(site, upload(FAILING | {"plant_unit": "South"}))
    api.check(site)
    api.sign_off(approver, "Seen.", plant_unit="North")
    text = report(site)
    assert "findings that are not closed: PSV-1" in text and found[0].id in text.partition("Now in South")[2]


def test_a_retired_failure_is_not_reported_as_closed(site, approver, found):
    api.sign_off(approver, "Seen.")
    api.retire(site, ["PSV-1"])
    api.check(site)
    api.sign_off(approver, "Seen.")
    assert re.search(f"0 new and 0 closed .* {len(found)} findings no longer checked", report(site))


def test_a_units_report_has_only_the_proposals_that_bear_on_it(site, approver):
    propose(site, flared("PSV-3", plant_unit="South", inlet_length="0.5 m"))
    propose(site, big_load(plant_unit="South"))
    propose(site, valve(**NORTH))
    api.sign_off(approver, "Seen.", plant_unit="North")
    listed = api.revalidation_evidence(site)["sections"]["revalidation"]["proposals"]
    assert [each["number"] for each in listed] == [2, 3]


def test_a_units_report_names_its_scope_and_the_rows_that_its_run_had_skipped(site, approver):
    api.import_files(site, upload(FAILING, valve("PSV-77", set_pressure="9 bananas")), skip_bad=True)
    api.check(site)
    api.sign_off(approver, "Seen.", plant_unit="North")
    text = report(site)
    assert "The whole plant unit North" in text and "whole register" not in text
    assert "bananas" in text and "since this run" not in text
    assert api.list_concerns(site, tags=["PSV-1"])[0].id in api.revalidation_evidence(site)["sections"]["remedies"]
