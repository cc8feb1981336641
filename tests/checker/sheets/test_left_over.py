"""Columns that no key takes: kept, shown, and withholding the passes that they could move."""

import datetime
import re

import pytest

from checker.exporting.formats import register_as
from checker.intake import read_bytes
from rules.judging.unmapped import unmapped_columns
from tests.checker.sheets.files import FORMS, Page, at, faults, only, read, verdicts
from tests.checker.sheets.test_shown import HEADINGS, valve

RULES = ("set-pressure", "capacity", "inlet-loss", "back-pressure")


def withheld(heading, cell, **options):
    found = verdicts(read([[*HEADINGS, heading], [*valve("PSV-1", 5000), cell]], **options))
    return {rule for rule in RULES if found["PSV-1", rule].status != "pass"}


@pytest.mark.parametrize(
    ("heading", "cell", "moved", "unmoved"),
    [
        ("Flare back press max (barg)", 2, "back-pressure", "inlet-loss"),
        ("Total Back Pressure (barg)", 2, "back-pressure", "inlet-loss"),
        ("Inlet equivalent length (m)", 30, "inlet-loss", "set-pressure"),
        ("Service", "Has a rupture disk under it", "capacity", "set-pressure"),
        ("Derating", 0.8, "capacity", "set-pressure"),
        ("Service factor", "TBD", "capacity", "set-pressure"),
        ("Overpressure (fire)", "5 %", "capacity", "set-pressure"),
        ("Rated capacity N2 (kg/h)", 4000, "capacity", "set-pressure"),
        ("Rated capacity steam (kg/h)", 9000, "capacity", "set-pressure"),
        ("Remarks", "c/w bursting disc", "capacity", "set-pressure"),
    ],
)
def test_a_column_withholds_what_it_could_move_until_it_is_dismissed(heading, cell, moved, unmoved):
    assert moved in (found := withheld(heading, cell)) and unmoved not in found
    for meant in ("attribute", "ignore"):
        assert not withheld(heading, cell, mapping=f"columns:\n  '{heading}': {meant}")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Derating", 1),
        ("Flare back press max (barg)", "Atm"),
        ("Total Back Pressure (barg)", 0.3),
        ("Disc material", "316 SS"),
        ("Qty", 2),
        ("Remarks", "Spare parts in store"),
        ("Remarks", "Installed spare"),
    ],
)
def test_a_cell_that_can_move_nothing_withholds_nothing(heading, cell):
    assert not withheld(heading, cell)


@pytest.mark.parametrize(("cell", "status"), [("In service", "pass"), ("Standby", "fail"), ("Removed", "incomplete")])
def test_a_status_decides_whether_a_second_valve_counts(cell, status):
    intake = read([[*HEADINGS, "Status"], [*valve("PSV-1"), ""], [*valve("PSV-2"), cell]])
    assert verdicts(intake)["PSV-1", "capacity"].status == status


@pytest.mark.parametrize(("set_pressure", "mawp"), [(10, 10), (10, 10.5), (10, 14), (10, "")])
def test_an_overpressure_is_reckoned_from_the_set_pressure(set_pressure, mawp):
    """Choked flow goes with the absolute pressure, which 10 % puts at 11 barg whatever the MAWP."""

    def capacity(mawp, overpressure):
        row = [*valve("PSV-1", 100), overpressure]
        row[4:6] = set_pressure, mawp
        return verdicts(read([[*HEADINGS, "Overpressure (%)"], row]))["PSV-1", "capacity"].limit

    assert capacity(mawp, 10) == pytest.approx(capacity(10, ""), rel=1e-4)


@pytest.mark.parametrize(
    ("heading", "cell", "path", "value"),
    [
        ("Duty", "Standby", "role", "spare"),
        ("Spare?", "Y", "role", "spare"),
        ("Rupture Disk", "RD-101", "upstream_disk", True),
        ("Rupt. Disc CCF", 0.95, "combination_factor", 0.95),
        ("ASME Code", "Sec. VIII", "code", "asme-viii"),
        ("Design Code", "API 520", "code", None),
        ("Op. Press. (bar)", "6-8", "operating_pressure", {"gauge": 8e5}),
        ("Car Seal", "CSO", "block_valves", "sealed-open"),
        ("Insp. Freq. (yrs)", 5, "test_interval", 60),
        ("Kb/Kw", 0.8, "scenarios.1.back_pressure_factor", 0.8),
        ("Heat of Vap. (kJ/kg)", 300, "scenarios.1.latent_heat", 3e5),
        ("Cause", "Fire", "scenarios.1.cause", "fire"),
    ],
)
def test_the_trades_headings_and_words_are_known(heading, cell, path, value):
    record = only([[*HEADINGS, heading], [*valve("PSV-1"), cell]])
    assert at(record, path) == value and not record.keys() & {"unknown", "unmapped"}


def test_a_failure_stands_and_the_column_is_named():
    intake = read([[*HEADINGS, "Derating"], [*valve("PSV-1"), 0.8]])
    assert verdicts(intake)["PSV-1", "capacity"].status == "fail"
    assert unmapped_columns(intake.records) == {"Derating": ["PSV-1"]}


@pytest.mark.parametrize(
    "heading", ["Rated capacity N2 (kg/h)", "Rated capacity (nitrogen)", "K (derated)", "Relieving pressure (barg)"]
)
def test_no_mapping_is_offered_that_changes_the_meaning(heading):
    intake = read([["Tag", "SP (barg)", heading], ["PSV-1", 10, 0.8]])
    assert set(re.findall(r"': (\S+)`", " ".join(intake.notices))) <= {"attribute"}
    assert intake.records[0]["attributes"] == {heading: "0.8"}


@pytest.mark.parametrize("form", FORMS)
def test_attributes_are_the_same_however_the_file_is_saved(form):
    rows = [
        ["Tag", "Case", "Body", "Due", "Note", "Note", ""],
        ["PSV-1", "Fire", "WCB", datetime.date(2030, 1, 2), "a", "b", "loose"],
        ["PSV-1", "Blocked", "WCB", "-", "c", "", ""],
    ]
    assert only(rows, form=form)["attributes"] == {
        "Body": "WCB",
        "Due": "2030-01-02",
        "Note": "a (Fire); c (Blocked)",
        "Column F, Note": "b",
        "Column G": "loose",
    }


@pytest.mark.parametrize("form", ["xlsx", "yaml", "json"])
def test_all_that_a_sheet_gave_comes_back_from_an_export(form):
    rows = [
        ["Tag", "Type", "MAWP", "Inlet elbows", "Fluid", "Relief to", "Derating", "Remarks"],
        ["PSV-1", "Open bonnet", "HOLD", "TBD", "AR", "FH-200", 0.9, "TBD"],
    ]
    records = read(rows, known={}).records
    assert read_bytes([(f"again.{form}", register_as(form, records, {}))], known={}).records == records


def test_like_faults_are_one_with_the_line_that_cures_them():
    rows = [["Tag", "Type", "Size"], *([f"PSV-{n}", "Bellos", f"{n}Z"] for n in range(300))]
    of_type, of_size = faults(rows)
    assert "`'Bellos': bellows`" in of_type.message and "299 more like it: B3 PSV-1" in of_type.message
    assert "299 more like it" in of_size.message
    (fault,) = faults([["Tag", "Back pressure (bar)"], *([f"PSV-{n}", n] for n in range(300))])
    assert "`'Back pressure (bar)': superimposed_back_pressure (barg)`" in fault.message


def test_a_correction_holds_only_for_its_cell_and_its_text():
    mapping = "corrections:\n- {tag: PSV-2, column: Outlet size, typed: 3, read: 6}"
    rows = [["Tag", "Inlet size", "Outlet size"], ["PSV-1", 2, 3], ["PSV-2", 4, 3]]
    assert [record["size"] for record in read(rows, mapping=mapping).records] == ["2x3", "4x6"]
    rows[2][2] = 8
    assert read(rows, mapping=mapping).records[1]["size"] == "4x8"


@pytest.mark.parametrize("form", FORMS)
def test_a_datasheet_with_sections_and_numbered_lines_names_its_own_cells(form):
    rows = [
        ["", "DATA SHEET"],
        ["GENERAL", 1, "Tag Number", "", "PSV-1", "PSV-2"],
        ["", 2, "Bonnet", "", "Closed", "Open"],
        ["PROCESS", 3, "Required Capacity", "kg/h", 3600, 7200],
        ["", 4, "Set Pressure", "barg", 10, "ten"],
    ]
    intake = read(rows, form=form, skip_bad=True)
    assert (at(intake.records[0], "scenarios.1.required_flow"), intake.records[0]["attributes"]) == (
        1,
        {"Bonnet": "Closed"},
    )
    assert intake.skipped[0].place.endswith("F5")


@pytest.mark.parametrize("form", FORMS[:-1])
def test_sheets_of_equipment_causes_and_tests(form):
    pages = (
        Page([["PSV Tag", "Protected Equipment", "Set (barg)"], ["PSV-1", "V-1", 10]], "PSVs"),
        Page(
            [["Equipment No.", "Design Pressure (barg)", "T/T (mm)", "Fire"], ["V-1", 10, 6000, "Zone 3"]],
            "Equipment List",
        ),
        Page(
            [
                ["Equipment", "Cause", "Credible?", "Justification"],
                ["V-1", "Tube rupture", "No", "It has no tubes"],
                ["", "Fire", "Yes", "Sized in calculation 4"],
            ],
            "Review",
        ),
        Page(
            [
                ["Valve No", "Date", "Set Pressure (barg)", "As Found (barg)", "Technician"],
                ["PSV-1", datetime.date(2019, 3, 1), 10, 10.2, "AB"],
                ["PSV-1", "Mar 2023", 10, "Stuck", "CD"],
            ],
            "Test History",
        ),
    )
    device, item = read(*pages, form=form).records
    assert (item["kind"], item["length"], item["not_credible"]) == ("equipment", 6, {"tube-rupture": "It has no tubes"})
    assert device["tests"] == [
        {"date": "2019-03-01", "by": "AB", "as_received_pressure": {"gauge": 10.2e5}},
        {"date": "2023-03-01", "by": "CD", "unknown": ["as_received_pressure"]},
    ]


def test_a_file_of_tests_alone_does_not_replace_its_devices():
    (fault,) = faults([["Tag", "Test date", "Test result"], ["PSV-1", "2020-01-01", "Pass"]])
    assert "no sheet of this file lists a record with this tag" in fault.message
