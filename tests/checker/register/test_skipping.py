"""Nothing that depends on a skipped row passes."""

import json

import openpyxl
import pytest

from checker.changes.assessment import Change, assess_change
from checker.register.importing import import_files
from checker.runs.checking import check
from rules.judging.replay import replay
from rules.records import parse_record
from tests.checker.registers import header, line, save, upload, valve

BAD = {"set_pressure": "9.5 bar"}


def on(tag, destination="FLARE", **changes):
    return valve(tag, discharges_to=destination, **changes)


def network(*devices, **others):
    headers = [header(), header("EAST", discharges_to="FLARE"), header("OTHER")]
    return upload(on("PSV-1"), on("PSV-7", "EAST"), on("PSV-9", "OTHER"), *devices, headers=headers, **others)


def statuses(run):
    return {verdict.key: verdict.status for verdict in run.verdicts()}


def waiting(run, name):
    """The (tag, rule) of the verdicts that wait on a row."""
    found = [verdict for verdict in run.verdicts() if f"{name}: skipped row" in verdict.missing]
    assert all(verdict.status == "incomplete" and name in verdict.reason for verdict in found)
    return {(verdict.tag, verdict.rule) for verdict in found}


def passing(run, tag):
    return {verdict.rule for verdict in run.verdicts([tag]) if verdict.status == "pass"}


@pytest.mark.parametrize(
    "skipped",
    [on("PSV-2", **BAD), on("PSV-2", "EAST", **BAD), on("PSV-2", "FLAER"), on("PSV-2", "flare", **BAD)],
    ids=["direct", "through a branch", "mistyped header", "letter case"],
)
def test_a_skipped_load_holds_back_the_header_and_the_back_pressures(site, skipped):
    first = check(site, network(skipped), skip_bad=True).run
    for run in (first, check(site).run, check(site, afresh=True).run):
        assert {("FLARE", "mach"), ("PSV-1", "back-pressure"), ("PSV-7", "back-pressure")} <= waiting(run, "PSV-2")
        assert not passing(run, "FLARE")
        assert {"set-pressure", "inlet-loss"} <= passing(run, "PSV-1")
        assert "back-pressure" in passing(run, "PSV-9")
        assert run.unchecked == ["PSV-2"]


def test_a_row_without_a_tag_is_named_by_its_place(site):
    run = check(site, network(on(None)), skip_bad=True).run
    (row,) = run.skipped
    assert ("FLARE", "mach") in waiting(run, f"register.json, {row['place']}")


def test_a_failure_on_the_sound_data_stands(site):
    files = upload(on("PSV-1"), on("PSV-2", **BAD), headers=[header(size="2 in")])
    run = check(site, files, skip_bad=True).run
    assert statuses(run)["PSV-1", "blocked outlet", "", "back-pressure"] == "fail"


def test_a_skipped_revision_holds_back_its_record_and_both_its_headers(site):
    clean = statuses(check(site, network()).run)
    run = check(site, upload(on("PSV-1", "OTHER", **BAD), lines=[line()], name="new.json"), skip_bad=True).run
    assert not any(passing(run, tag) for tag in ("PSV-1", "FLARE", "OTHER"))
    assert {("PSV-7", "back-pressure"), ("PSV-9", "back-pressure")} <= waiting(run, "PSV-1")
    assert statuses(check(site, upload(on("PSV-1"), name="mended.json")).run) == clean


def test_a_skipped_device_on_the_same_vessel_holds_back_the_capacity(site):
    run = check(site, upload(valve(protects="D-1"), valve("PSV-2", protects="d-1", **BAD)), skip_bad=True).run
    assert ("PSV-1", "capacity") in waiting(run, "PSV-2")
    assert "set-pressure" in passing(run, "PSV-1")


@pytest.mark.parametrize("sheet", ["Scenarios", "Inlet"])
@pytest.mark.parametrize(("typed", "owners"), [("PSV-1O1", {"PSV-101"}), ("PSV 101", {"PSV-101"}), ("RV-77", set())])
def test_a_stray_row_holds_back_the_records_that_it_nearly_names(cli, tmp_path, sheet, typed, owners):
    book = openpyxl.Workbook()
    book.active.title = "Devices"
    for row in (["Tag", "Set pressure", "MAWP"], ["PSV-101", "9 barg", "10 barg"], ["PSV-220", "9 barg", "10 barg"]):
        book.active.append(row)
    parts = book.create_sheet(sheet)
    parts.append(["Tag", "Scenario", "Relief rate"] if sheet == "Scenarios" else ["Tag", "Size", "Length"])
    parts.append([typed, "fire", "900 kg/h"] if sheet == "Scenarios" else [typed, "2 in", "9 m"])
    book.save(tmp_path / "register.xlsx")
    verdicts = json.loads(cli("check", tmp_path / "register.xlsx", "--skip-bad", "--json").stdout)["verdicts"]
    assert {v["tag"] for v in verdicts if v["rule"] == "set-pressure" and v["status"] != "pass"} == owners
    assert typed in cli("check", "--tag", "PSV-101", "--json").stderr


def test_an_import_alone_makes_the_next_check_judge_again_and_so_does_a_dismissal(site, cli):
    clean = statuses(check(site, network()).run)
    import_files(site, upload(on("PSV-2", **BAD), valve("PSV-3"), name="more.json"), skip_bad=True)
    assert not passing(check(site, tags=["FLARE"]).run, "FLARE")
    assert "No skipped row has the tag PSV-3" in cli("skipped", "--clear", "PSV-3", code=2).stderr
    cli("skipped", "--clear", "PSV-2")
    assert clean.items() <= statuses(check(site).run).items()


def test_a_change_is_judged_with_the_rows_that_it_leaves_owed(site):
    check(site, network(on("PSV-2", **BAD)), skip_bad=True)

    def header_after(tag):
        assessment = assess_change(site, Change([parse_record("device", on(tag, inlet_length="0.3 m"))], [], {}, {}))
        return {move.after.status for move in assessment.moves if move.after and move.after.rule == "back-pressure"}

    assert header_after("PSV-3") == {"incomplete"}
    assert header_after("PSV-2") == {"pass"}


def test_it_replays_and_a_pass_put_in_its_place_does_not(site):
    run = check(site, network(on("PSV-2", **BAD)), skip_bad=True).run
    records, results = [revision.record for revision in run.revisions()], list(run.results())
    assert replay(run.definitions, run.profile, run.site, records, results).faults == []
    row = next(row for result in results for row in result["verdicts"] if row[10] == ["PSV-2: skipped row"])
    row[4], row[10] = "pass", []
    assert replay(run.definitions, run.profile, run.site, records, results).faults


def test_reports_and_sheets_say_why(cli, tmp_path):
    register = save(tmp_path / "register.json", on("PSV-1"), on("PSV-2", **BAD), headers=[header()])
    cli("check", register, "--skip-bad", "--strict", code=1)
    assert "an import skipped: PSV-2" in " ".join(cli("explain", "PSV-1", "back-pressure").stdout.split())
    cli("report", "--tag", "PSV-1", "-o", tmp_path / "dossier.html")
    assert "unchecked: 1 row (PSV-2)" in (tmp_path / "dossier.html").read_text()
