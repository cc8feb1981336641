import hashlib

import pytest

from checker.api import (
    BadInput,
    allow_direct_changes,
    check,
    import_files,
    read_records,
    read_revisions,
    retire,
    site_settings,
    skipped_rows,
)
from checker.intake import IntakeError
from checker.register.amending import apply_amendment, plan_amendment
from checker.register.differences import field_changes
from checker.register.revisions import neighbourhood, revisions_of
from rules.records import parse_record
from tests.checker.registers import header, line, upload, valve


def test_only_a_changed_record_gets_a_new_revision(either_site):
    site = either_site
    import_files(site, upload(valve("A"), valve("B")))
    size = site.ledger.size
    assert import_files(site, upload(valve("B"), valve("A"), name="again.json")).amendment.unchanged == ["A", "B"]
    assert site.ledger.size == size
    amendment = import_files(site, upload(valve("A", "2 m"), valve("B"), valve("C"))).amendment
    assert (amendment.added, amendment.changed, amendment.unchanged) == (["C"], ["A"], ["B"])
    present = {tag: (revision.number, revision.direct) for tag, revision in read_revisions(site).items()}
    assert present == {"A": (2, True), "B": (1, False), "C": (1, False)}
    assert read_records(site, until=size).keys() == {"A", "B"}
    assert read_records(site, ["A"], until=size)["A"]["inlet"][0]["length"] == 0.4


def test_a_value_remembers_its_file_its_place_and_its_text(site):
    content = b"devices:\n- tag: A\n  set_pressure: 150 psig\n"
    import_files(site, [("plant.yaml", content)])
    source = read_revisions(site)["A"].source
    assert (source["file"], source["sha256"]) == ("plant.yaml", hashlib.sha256(content).hexdigest())
    assert source["values"]["set_pressure"] == ["line 3", "150 psig"]


def test_one_bad_file_keeps_all_out(site):
    with pytest.raises(IntakeError):
        import_files(site, upload(valve("A")) + upload(valve("B", "-1 m"), name="bad.json"))
    assert read_records(site) == {}


def test_references_are_checked_against_the_register_as_it_would_be(site):
    import_files(site, upload(headers=[header("MAIN"), header("LATERAL", discharges_to="MAIN")]))
    import_files(site, upload(valve(discharges_to="LATERAL")))
    before = read_records(site)
    with pytest.raises(IntakeError, match=r"loop"):
        import_files(site, upload(headers=[header("MAIN", discharges_to="LATERAL")]))
    with pytest.raises(IntakeError, match=r"register.json, line \d+: B: mounted_on: MAIN is a header, not a line"):
        import_files(site, upload(valve("B", mounted_on="MAIN")))
    with pytest.raises(IntakeError, match="the register: PSV-1: discharges_to: after this change, LATERAL is a line"):
        import_files(site, upload(lines=[line("LATERAL")]))
    assert read_records(site) == before


def test_skip_bad_finds_the_culprit_in_a_loop_that_starts_in_the_register(site):
    import_files(site, upload(headers=[header("Z"), header("A", discharges_to="Z")]))
    looping = upload(valve(), headers=[header("Z", discharges_to="A")])
    with pytest.raises(IntakeError, match=r"register.json, line \d+: Z: discharges_to: .*loop"):
        import_files(site, looping)
    assert [row["tag"] for row in import_files(site, looping, skip_bad=True).skipped] == ["Z"]


def test_a_skipped_row_is_unchecked_until_it_is_put_right(site):
    run = check(site, upload(valve("A"), valve("B", "-1 m")), skip_bad=True).run
    assert (run.tags, run.unchecked, [row["tag"] for row in run.skipped]) == (["A"], ["B"], ["B"])
    assert check(site, upload(valve("C"), name="other.json")).run.skipped == []
    assert check(site).run.unchecked == ["B"]
    import_files(site, upload(valve("B"), name="mended.json"))
    assert skipped_rows(site) == check(site).run.unchecked == []


def test_a_skipped_row_is_not_forgotten_because_another_file_has_the_same_name(site):
    import_files(site, upload(valve("A"), valve("B", "-1 m"), name="north/register.json"), skip_bad=True)
    import_files(site, upload(valve("C"), name="south/register.json"))
    assert [row["tag"] for row in skipped_rows(site)] == ["B"]
    import_files(site, upload(valve("A"), name="north/register.json"))
    assert skipped_rows(site) == []


def test_a_dry_run_finds_what_an_import_would_and_stores_nothing(site):
    assert import_files(site, upload(valve()), dry_run=True).amendment.added == ["PSV-1"]
    assert not site.home.exists()
    import_files(site, upload(valve()))
    allow_direct_changes(site, False)
    size = site.ledger.size
    with pytest.raises(BadInput, match="forbids"):
        import_files(site, upload(valve(mawp="11 barg")), dry_run=True)
    assert import_files(site, upload(valve("NEW")), dry_run=True).amendment.added == ["NEW"]
    assert site.ledger.size == size


def test_settings_stay_until_a_file_changes_them_and_the_atmosphere_bears_on_all(site):
    import_files(site, upload(valve("A"), site="North plant", atmosphere="1 bara"))
    assert import_files(site, upload(valve("B"))).amendment.affected == ["B"]
    assert site_settings(site) == {"site": "North plant", "atmosphere": 100_000}
    imported = import_files(site, upload(valve("B"), atmosphere="0.85 bara"))
    assert imported.amendment.affected == ["A", "B"]
    assert "85 kPa" in imported.notices[0]


def test_a_site_can_forbid_changes_without_a_proposal(site):
    import_files(site, upload(valve("A")))
    allow_direct_changes(site, False)
    for attempt in (upload(valve("A", "2 m")), upload(valve("A"), atmosphere="0.9 bara")):
        with pytest.raises(BadInput, match="forbids"):
            import_files(site, attempt)
    with pytest.raises(BadInput, match="forbids"):
        retire(site, ["A"])
    import_files(site, upload(valve("A"), valve("NEW")))
    with site.writing():
        apply_amendment(site, plan_amendment(site, [parse_record("device", valve("A", "2 m"))]), proposal=7)
    revision = read_revisions(site)["A"]
    assert (revision.number, revision.proposal, revision.direct) == (2, 7, False)


def test_a_retired_record_keeps_its_history_and_may_return(either_site):
    site = either_site
    import_files(site, upload(valve(discharges_to="FLARE"), headers=[header()]))
    with pytest.raises(BadInput, match="PSV-1: discharges_to: there is no header FLARE"):
        retire(site, ["FLARE"])
    assert retire(site, ["PSV-1"], "Drum removed").affected == ["FLARE"]
    assert read_records(site).keys() == read_records(site, until=site.ledger.size).keys() == {"FLARE"}
    with pytest.raises(BadInput, match="was retired"):
        check(site, tags=["PSV-1"])
    import_files(site, upload(valve()))
    assert [(each.number, each.retired) for each in revisions_of(site, "PSV-1")] == [(1, False), (2, True), (3, False)]


def test_a_group_is_found_through_headers_lines_and_protected_items(either_site):
    devices = (
        valve("A", discharges_to="H1"),
        valve("B", discharges_to="H2", protects="V-1"),
        valve("C", protects="v-1", mounted_on="L-1"),
    )
    headers = [header("H1"), header("H2", discharges_to="H1")]
    import_files(either_site, upload(*devices, valve("ALONE"), headers=headers, lines=[line()]))
    assert neighbourhood(either_site, ["A"]) == {"A", "B", "C", "H1", "H2", "L-1"}
    assert neighbourhood(either_site, ["ALONE", "UNKNOWN"]) == {"ALONE"}


def test_differences_are_given_as_typed():
    before, after = (parse_record("device", typed) for typed in (valve(), valve("PSV-1", "6 ft", mawp=None, make="X")))
    expected = {("inlet.1.length", "0.4 m", "6 ft"), ("mawp", "10 barg", None), ("make", None, "X")}
    assert set(field_changes(before, after)) == expected


def test_reading_tells_how_far_it_has_come(site):
    told = []
    import_files(site, upload(valve("PSV-1"), valve("PSV-2")), progress=lambda *step: told.append(step))
    assert told == [("Reading records", 1, 2), ("Reading records", 2, 2)]


def test_a_spreadsheets_destination_is_matched_with_the_registered_headers(site):
    def sheet(destination):
        return [("valves.csv", f"Tag,Relief to\nA,{destination}\n".encode())]

    import_files(site, [("flare.yaml", b"headers: [{tag: HP-FLARE}, {tag: FLARE-B}]")])
    import_files(site, sheet("hp-flare"))
    assert read_records(site)["A"]["discharges_to"] == "HP-FLARE"
    assert "did you mean 'HP-FLARE'" in import_files(site, sheet("HO-FLARE")).notices[0]
    assert "back pressure is missing" in import_files(site, sheet("Flare")).notices[0]
