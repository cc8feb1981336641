"""Filling in blanks without a proposal."""

import pytest

from checker import api
from tests.checker.changing.plant import INLET_LOSS, LATER, LONG_INLET, propose
from tests.checker.registers import save, upload, valve

NO_LENGTH = valve(inlet=[{"size": "3 in", "schedule": "40"}])


def test_a_missing_value_is_entered_with_its_source_and_checked(site):
    api.check(site, upload(NO_LENGTH))
    api.allow_direct_changes(site, False)
    api.enter_values(site, {"PSV-1": {"inlet.1.length": "0.4 m"}}, "Isometric 7")
    revision = api.read_revisions(site)["PSV-1"]
    assert (revision.entered, revision.direct, revision.proposal, revision.reason) == (True, False, None, "Isometric 7")
    assert revision.source["values"]["inlet.1.length"] == ["entered from Isometric 7", "0.4 m"]
    assert revision.source["values"]["set_pressure"][1] == "9.5 barg"
    assert api.read_finding(site, INLET_LOSS).verdict.status == "pass"
    assert api.verify_ledger(site.ledger).sound


@pytest.mark.parametrize(
    ("values", "source", "said"),
    [
        ({"set_pressure": "9 barg"}, "A drawing", "change the set pressure"),
        ({"inlet.1.length": "1 m", "mawp": "20 barg"}, "A drawing", "only fills in blanks"),
        ({"inlet.2.length": "1 m"}, "A drawing", "only fills in blanks"),
        ({"scenarios.+.name": "fire"}, "A drawing", "only fills in blanks"),
        ({"inlet.1.length": "1 m"}, " ", "the source of the values"),
        ({"inlet.1.length": "-1 m"}, "A drawing", "PSV-1: inlet.1.length"),
        ({"inlet.1.lenght": "1 m"}, "A drawing", "did you mean length"),
        ({"inlet.1.length": "TBD"}, "A drawing", "not a mark such as TBD"),
        ({"inlet.5.length": "1 m"}, "A drawing", "the next is 2"),
        ({"inlet.length": "1 m"}, "A drawing", "give the position"),
        ({"tag": "PSV-2"}, "A drawing", "no record PSV-2"),
        ({"mawp": "10 barg"}, "A drawing", "nothing to enter"),
        ({"mounted_on": "L-9"}, "A drawing", "no line L-9"),
    ],
)
def test_anything_else_is_refused(site, refused, values, source, said):
    api.import_files(site, upload(NO_LENGTH))
    with refused(said):
        api.enter_values(site, {"PSV-1": values}, source)


@pytest.mark.parametrize("values", [{"scenarios.1.inlet_loss": "1 kPa"}, {"role": "supplemental"}])
def test_a_blank_cannot_overrule_a_failure_where_changes_need_approval(site, refused, values):
    api.check(site, upload(valve(inlet_length=LONG_INLET, set_pressure="10.4 barg")))
    api.allow_direct_changes(site, False)
    with refused("would end a failure"):
        api.enter_values(site, {"PSV-1": values}, "An old study")
    api.enter_values(site, {"PSV-1": {"make": "Acme"}}, "Nameplate")


def test_a_proposal_takes_in_later_entries_and_so_does_its_revert(site, approver):
    api.check(site, upload(valve()))
    seen = propose(site, valve(inlet_length="0.5 m"), ends=LATER).judgement
    api.enter_values(site, {"PSV-1": {"description": "On the drum"}}, "Walkdown")
    api.approve_proposal(approver, 1, "Agreed.", seen=seen)
    api.enter_values(site, {"PSV-1": {"make": "Acme"}}, "Nameplate")
    api.approve_proposal(approver, api.propose_revert(site, 1, "It is over.").number, "Agreed.")
    record = api.read_records(site)["PSV-1"]
    assert (record["description"], record["make"], record["inlet"][0]["length"]) == ("On the drum", "Acme", 0.4)


def test_the_command(cli, tmp_path):
    cli("import", save(tmp_path / "old.json", NO_LENGTH))
    cli("enter", "PSV-1", "inlet.1.length", "--source", "Isometric 7", code=2)
    assert "Logged as a data entry" in cli("enter", "PSV-1", "inlet.1.length=0.4 m", "--source", "Isometric 7").stdout
    assert "data entry, from the source: Isometric 7" in cli("history", "PSV-1").stdout
    assert "data entry: PSV-1 (Isometric 7)" in cli("log").stdout
