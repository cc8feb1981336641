"""Old files, and the approved or entered values that they lack."""

from datetime import date

import pytest

from checker import api
from tests.checker.changing.plant import LONG_INLET, assess, propose
from tests.checker.registers import save, upload, valve

OLD = valve(inlet_length=LONG_INLET), valve("PSV-2")


def inlet_length(site):
    return api.read_records(site)["PSV-1"]["inlet"][0]["length"]


@pytest.fixture(autouse=True)
def approved(site, approver):
    """Proposal 1 shortens the inlet of PSV-1, and proposal 2 retires PSV-2."""
    api.check(site, upload(*OLD))
    for change in (propose(site, valve()), propose(site, retired=["PSV-2"])):
        api.approve_proposal(approver, change.number, "Agreed.")


def test_an_old_file_names_what_it_undoes_and_the_proposals_say_so(site, cli, tmp_path):
    old = save(tmp_path / "old.json", *OLD)
    assert "undo the approved proposals 1, 2" in cli("import", old, "--dry-run").stderr
    assert "undoes the approved proposal 1" in assess(site, *OLD).notices[0]
    assert {each.state for each in api.list_proposals(site)} == {"approved"}
    assert "proposal 1 (A change): the length of inlet pipe 1 of PSV-1" in cli("check", old).stderr
    assert [(each.state, each.history[-1].action) for each in api.list_proposals(site)] == [("undone", "undone")] * 2
    for evidence in (api.proposal_evidence(site, 1), api.run_evidence(site, advice=False)):
        assert "undone" in api.issue(site, evidence, "html").content.decode().casefold()
    api.import_files(site, upload(valve()))
    assert api.read_proposal(site, 1).state == "approved"


def test_keeping_them_still_takes_the_files_other_edits(site, cli, tmp_path):
    edited = save(tmp_path / "old.json", OLD[0] | {"blowdown": "9 %"}, OLD[1])
    assert "Kept the approved values of proposal 1" in cli("import", edited, "--keep-approved").stderr
    (revision,) = api.read_revisions(site).values()
    assert (inlet_length(site), revision.record["blowdown"]) == (0.4, {"share": 0.09})
    assert revision.source["values"]["inlet.1.length"][1] == "0.4 m"
    assert {each.state for each in api.list_proposals(site)} == {"approved"}


def test_an_edit_elsewhere_undoes_nothing(site):
    assert api.import_files(site, upload(valve(description="On the drum"))).as_json()["undoes"] == []
    assert api.read_proposal(site, 1).state == "approved"


def test_where_direct_changes_are_forbidden_a_retired_record_stays_retired(site, approver, refused):
    api.allow_direct_changes(site, False)
    with refused("bring back the retired PSV-2"):
        api.import_files(site, upload(valve("PSV-2", set_pressure="9 barg")))
    assert api.import_files(site, upload(*OLD), keep_approved=True).amendment.is_empty
    api.approve_proposal(approver, propose(site, valve("PSV-2")).number, "It is back.")
    assert "PSV-2" in api.read_records(site)


def test_entered_values_outlast_a_file_that_lacks_them(site):
    api.enter_values(site, {"PSV-1": {"opening_time": "20 ms"}}, "Maker's letter")
    imported = api.import_files(site, upload(valve(description="On the drum")))
    assert "They are kept" in imported.notices[0] and api.read_records(site)["PSV-1"]["opening_time"] == 0.02
    api.import_files(site, upload(valve()), keep_entered=False)
    assert "opening_time" not in api.read_records(site)["PSV-1"]


def test_an_undone_retirement_is_named_as_one(site):
    assert "proposal 2 (A change): the retirement of PSV-2" in assess(site, OLD[1]).notices[0]


def test_tests_outlast_a_file_that_lists_none_however_they_came(site):
    def dates():
        return [test["date"] for test in api.read_records(site)["PSV-1"].get("tests", ())]

    api.import_files(site, upload(valve(tests=[{"date": "2015-01-01"}])))
    api.import_files(site, upload(valve(tests=[{"date": "2014-01-01"}])))
    assert not assess(site, valve()).change.records
    api.record_test(site, "PSV-1", day=date(2020, 6, 1), tester="Shop", work="Pop test", result="Stuck")
    assert "They are kept" in api.import_files(site, upload(valve(description="On the drum"))).notices[0]
    assert dates() == ["2014-01-01", "2020-06-01"]
    assert "removes them" in api.import_files(site, upload(valve()), keep_entered=False).notices[0]
    assert dates() == []


def test_new_attributes_are_not_called_a_change_without_a_proposal(cli, tmp_path):
    printed = cli("import", save(tmp_path / "new.json", valve(attributes={"Order": "4471"}))).stdout
    assert "needs no proposal: PSV-1" in printed and "without a proposal" not in printed
