"""The files of `fixtures/field`, each of which a reader can get wrong, most of them into a pass."""

import csv
from pathlib import Path

import pytest

from checker.intake import IntakeError, read_files
from rules.physics.constants import POUND
from tests.checker.sheets.files import WORKBOOKS, at, read, verdicts

FIELD = Path("fixtures/field")
REFUSED = ("connections.csv", "unit-in-some-cells.csv")


def field(name, **options):
    return read_files([FIELD / name], known={}, **options)


def by_tag(intake):
    return {record["tag"]: record for record in intake.records}


def told(intake, words):
    return any(words in notice for notice in intake.notices)


@pytest.mark.parametrize(
    ("name", "rule", "expected"),
    [
        ("rich-text.xlsx", "set-pressure", {"PSV-FOOTNOTE": "fail", "PSV-STRUCK": "fail"}),
        ("scaled-format.xlsx", "capacity", {"PSV-SCALED": "fail", "PSV-CONDITIONAL": "fail"}),
        ("fluid-codes.csv", "capacity", {"PSV-601": "incomplete", "PSV-602": "incomplete"}),
        ("spares.csv", "capacity", dict.fromkeys(("PSV-410A", "PSV-410B", "PSV-420", "PSV-420 (Spare)"), "fail")),
        ("back-p-columns.csv", "back-pressure", {"PSV-430": "fail"}),
        ("back-p-columns.csv", "set-pressure", {"PSV-431": "review"}),
        ("derating-columns.csv", "capacity", {"PSV-440": "fail", "PSV-441": "fail", "PSV-442A/B": "fail"}),
        ("air-rating.csv", "capacity", {"SRV-1": "fail"}),
        ("test-register.csv", "pop-test", {"PSV-611": "pass", "PSV-612": "fail"}),
        ("kd-per-case.csv", "capacity", {"PSV-450": "fail", "PSV-451": "fail"}),
    ],
)
def test_the_verdicts_are_right(name, rule, expected):
    found = verdicts(field(name))
    assert {tag: found[tag, rule].status for tag in expected} == expected


@pytest.mark.parametrize(
    ("name", "tag", "path", "value"),
    [
        ("rich-text.xlsx", "PSV-FOOTNOTE", "mawp", {"gauge": 10e5}),
        ("rich-text.xlsx", "PSV-STRUCK", "mawp", {"gauge": 10e5}),
        ("scaled-format.xlsx", "PSV-SCALED", "scenarios.1.rated_flow", pytest.approx(6000 / 3600)),
        ("scaled-format.xlsx", "PSV-CONDITIONAL", "scenarios.1.rated_flow", pytest.approx(600 / 3600)),
        ("fluid-codes.csv", "PSV-601", "scenarios.1.fluid", {"label": "AR"}),
        ("fluid-column.csv", "PSV-490", "scenarios.1.fluid", {"label": "Naphtha"}),
        ("fluid-column.csv", "PSV-491", "scenarios.1.fluid", {"name": "Nitrogen"}),
        ("spares.csv", "PSV-410A", "role", None),
        ("spares.csv", "PSV-410B", "role", "spare"),
        ("spares.csv", "PSV-420 (Spare)", "role", "spare"),
        ("derating-columns.csv", "PSV-440", "combination_factor", 0.9),
        ("derating-columns.csv", "PSV-441", "scenarios.1.accumulation", 0.03),
        ("kd-per-case.csv", "PSV-450", "scenarios.1.discharge_coefficient", 0.975),
        ("kd-per-case.csv", "PSV-450", "scenarios.2.discharge_coefficient", 0.65),
        ("sizing-report-words.csv", "PSV-561", "size", "2H3"),
        ("sizing-report-words.csv", "PSV-561", "cold_set_pressure", {"gauge": 20e5}),
        ("sizing-report-words.csv", "PSV-561", "mawp", None),
        ("sizing-report-words.csv", "PSV-561", "scenarios.1.name", "Blocked outlet"),
        ("sizing-report-words.csv", "PSV-561", "scenarios.1.required_flow", pytest.approx(6000 / 3600)),
        ("sizing-report-words.csv", "PSV-561", "scenarios.1.fluid", {"phase": "gas", "molar_mass": 30.1, "k": 1.2}),
        ("count-of-valves.csv", "PSV-521", "attributes", {"No. of PSV": "2"}),
        ("column-per-valve.csv", "PSV-502", "set_pressure", {"gauge": 8e5}),
        ("column-per-valve.csv", "PSV-502", "scenarios.1.required_flow", pytest.approx(7000 / 3600)),
        ("bare-header-name.csv", "PSV-531", "discharges_to", "HP"),
        ("bare-header-name.csv", "PSV-532", "discharges_to", "LP Flare"),
        ("test-register.csv", "PSV-611", "test_interval", 36),
        ("test-register.csv", "PSV-611", "tests.1.date", "2019-03-14"),
        ("test-register.csv", "PSV-611", "serial_number", "A-1001"),
        ("test-register.csv", "PSV-611", "attributes", {"Body Material": "WCB", "Remarks": "Insulated"}),
    ],
)
def test_the_values_are_right(name, tag, path, value):
    assert at(by_tag(field(name))[tag], path) == value


def test_what_is_stated_to_be_unknown_takes_no_default_and_its_cell_is_known():
    intake = field("broken-formula.xlsx")
    found = verdicts(intake)
    for tag, row, typed in (("PSV-BROKEN", 2, "#REF!"), ("PSV-UNDECIDED", 3, "HOLD")):
        assert found[tag, "inlet-loss"].missing == ["inlet.1.fittings"]
        assert found[tag, "back-pressure"].missing == ["superimposed_back_pressure"]
        assert intake.sources[tag]["values"]["superimposed_back_pressure"] == [f"Devices!P{row}", typed]


@pytest.mark.parametrize(
    ("name", "mapping", "pounds_of_air"),
    [
        ("air-rating.csv", None, 36),
        ("air-rating.csv", FIELD / "air-rating.mapping.yaml", 36),
        ("lb-min-air.csv", None, 35.8),
    ],
)
def test_a_rating_in_air_is_an_air_equivalent(name, mapping, pounds_of_air):
    """C √(M / ZT) is 347 √(17.03 / (0.84 × 585)) for ammonia and 356 √(28.96 / 520) for air: a ratio of 0.77."""
    rated = at(field(name, mapping=mapping).records[0], "scenarios.1.rated_flow") * 60 / POUND
    assert rated == pytest.approx(0.77 * pounds_of_air, rel=0.02)


@pytest.mark.parametrize(
    ("name", "place", "words"),
    [
        ("unsaved-formula.xls", "Devices!N2", "without a saved result"),
        ("connections.csv", "C3", "an outlet of 3 in on an inlet of 4 in"),
        ("unit-in-some-cells.csv", "D1", "`'BP': superimposed_back_pressure (kg/cm2g)`"),
    ],
)
def test_a_file_that_is_refused_has_one_fault(name, place, words):
    with pytest.raises(IntakeError) as refusal:
        field(name)
    (fault,) = refusal.value.faults
    assert fault.place == place and words in fault.message


def test_connections_are_stored():
    assert [record["size"] for record in field("connections.csv", skip_bad=True).records] == ["2x3"]


def test_the_line_that_a_fault_offers_cures_it():
    intake = field("unit-in-some-cells.csv", mapping=("m", b"columns:\n  'BP': superimposed_back_pressure (kg/cm2g)"))
    records = by_tag(intake)
    assert records["PSV-512"]["cold_set_pressure"] == {"gauge": pytest.approx(11 * 98066.5)}
    assert told(intake, "under 'CDSP' are read in kg/cm2")
    assert records["PSV-515"] == {"kind": "device", "tag": "PSV-515", "attributes": {"Type": "Closed Bonnet"}}


def test_a_pair_of_valves_in_one_row_is_pointed_out():
    assert told(field("derating-columns.csv"), "a pair, or one valve and its spare")


def test_a_fluid_without_properties_is_asked_for_and_not_reviewed():
    assert "review" not in {verdict.status for verdict in verdicts(field("fluid-column.csv")).values()}


def test_the_cell_of_an_unknown_value_is_named(cli):
    cli("check", FIELD / "broken-formula.xlsx")
    assert "Devices!P3 “HOLD”" in cli("explain", "PSV-UNDECIDED", "back-pressure").stdout
    assert "Devices!N2" in cli("missing").stdout


@pytest.mark.parametrize(("superimposed", "status"), [("", "incomplete"), (0, "pass")])
def test_an_unknown_header_has_an_unknown_pressure(superimposed, status):
    headings = ["Tag", "Type", "SP (barg)", "Built-up BP (bar)", "Superimposed BP (barg)", "Relief to"]
    intake = read([headings, ["PSV-1", "Bellows", 10, 0.3, superimposed, "FH-200"]], known={})
    assert verdicts(intake)["PSV-1", "back-pressure"].status == status


def test_a_tag_with_a_note_is_suggested(cli):
    cli("check", FIELD / "note-in-tag.csv")
    assert "Did you mean PSV-551 (new trim in 2019)?" in cli("explain", "PSV-551", code=2).stderr


@pytest.mark.parametrize("form", WORKBOOKS)
@pytest.mark.parametrize("name", sorted({path.name for path in FIELD.glob("*.csv")} - set(REFUSED)))
def test_a_register_reads_the_same_however_it_is_saved(name, form):
    def as_cell(text):
        return float(text) if text.replace(".", "", 1).isdigit() else text

    with (FIELD / name).open(encoding="utf-8", newline="") as file:
        rows = [list(map(as_cell, row)) for row in csv.reader(file)]
    assert read(rows, form=form, known={}).records == field(name).records
