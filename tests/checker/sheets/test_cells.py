"""Cells that are in doubt, that a spreadsheet has altered, or that mean something only with their neighbours."""

import datetime
import io

import pytest
import xlsxwriter

from checker.intake import IntakeError, read_bytes
from tests.checker.sheets.files import FORMS, THREE_DIGITS, WORKBOOKS, Shown, at, faults, only, read

BAR = 1e5


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Size", "8J10", "implausible"),
        ("Size", '4"x3"', "implausible"),
        ("Size", "6R8 / 8T10", "more than one size"),
        ("Type", "Weighted", "is not a"),
        ("Back Pressure", "15 psi", "gauge or absolute"),
        ("Relief Rate (kg/h)", "1,234", "decimal_mark"),
        ("Blowdown (%)", 0.07, "could be 0.07 % or 7 %"),
        ("Inlet Loss (%)", 0.025, "could be 0.025 % or 2.5 %"),
    ],
)
def test_a_doubtful_cell_is_refused_by_its_address(heading, cell, cause, form):
    (fault,) = faults([["PSV No", heading], ["PSV-1", cell]], form=form)
    assert (fault.place.removeprefix("Register!"), fault.tag) == ("B2", "PSV-1")
    assert cause in fault.message


@pytest.mark.parametrize(
    ("heading", "cell", "notice"),
    [
        ("Set Pressure (psi)", 150, "is read as gauge"),
        ("Size", 100, "valve size 1E2"),
        ("Back Pressure (barg)", "0-1.7", "high end"),
        ("Relief to", "Flare", "back pressure is missing"),
        ("Relief Rate (gpm)", 60, "density"),
        ("SG", 0.7, "no phase says"),
        ("Case", "External fire", "21 %"),
    ],
)
def test_a_convention_comes_with_a_notice(heading, cell, notice):
    assert any(notice in given for given in read([["PSV No", heading], ["PSV-1", cell]]).notices)


def test_only_a_fire_column_gives_the_accumulation_of_a_fire():
    record = only([["Tag", "Case", "Fire"], ["PSV-1", "Fire", ""], ["PSV-1", "Pool", "yes"]])
    assert [scenario.get("fire") for scenario in record["scenarios"]] == [None, True]


def test_a_small_percentage_stands_among_larger_ones():
    records = read([["Tag", "Inlet Loss (%)"], ["PSV-1", 0.2], ["PSV-2", 2.5]]).records
    assert at(records[0], "scenarios.1.inlet_loss") == {"share": 0.002}


def test_a_column_of_bare_numbers_is_one_fault_that_says_what_to_write():
    (fault,) = faults([["Tag", "Blowdown"], ["PSV-1", 7], ["PSV-2", 8]])
    assert fault.place == "B1" and "'Blowdown (%)'" in fault.message and "`'Blowdown': blowdown (%)`" in fault.message


def test_a_file_with_both_decimal_marks_settles_nothing():
    rows = [["Tag", "Relief Rate (kg/h)", "k"], ["PSV-1", "1,234", "1.3"], ["PSV-2", "20", "1,3"]]
    assert [fault.place for fault in faults(rows)] == ["B2"]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_real_number_is_never_taken_for_thousands(form):
    record = only([["Tag", "k", "MW"], ["PSV-1", 1.234, "19,5"]], form=form)
    assert at(record, "scenarios.1.fluid.k") == 1.234


@pytest.mark.parametrize("form", FORMS)
def test_a_tag_that_is_a_number_keeps_its_zeros(form):
    rows = [["Tag", "Size"], [Shown(7, THREE_DIGITS, "007"), "J"], [101, "K"]]
    assert [record["tag"] for record in read(rows, form=form).records] == ["007", "101"]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_value_that_became_a_date_is_refused(form):
    day = datetime.date(2024, 3, 4)
    (fault,) = faults([["Tag", "Inlet Pipe Size", "Last test"], ["PSV-1", day, day]], form=form)
    assert fault.place == "Register!B2" and "is a date" in fault.message


def test_a_formula_without_a_saved_result_is_refused():
    (fault,) = faults([["Tag", "Back Pressure (barg)"], ["PSV-1", "=1+1"]], form="xlsx")
    assert fault.place == "Register!B2" and "formula without a saved result" in fault.message


def test_a_formula_gives_its_saved_result_but_not_a_placeholder_of_zero():
    def with_result(result):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["Tag", "Back Pressure (barg)"])
            sheet.write(1, 0, "PSV-1")
            sheet.write_formula(1, 1, "=1+1", None, result)
        return read_bytes([("register.xlsx", content.getvalue())])

    assert with_result(2).records[0]["superimposed_back_pressure"] == {"gauge": 2 * BAR}
    with pytest.raises(IntakeError, match="without a saved result"):
        with_result(0)


@pytest.mark.parametrize(
    ("cells", "size"),
    [
        ({"Inlet Size": 2, "Orifice": "J", "Outlet Size": 3}, "2J3"),
        ({"Inlet": '1-1/2" 300# RF', "Orifice": "H", "Outlet": '3" 150# RF'}, "1.5H3"),
        ({"Inlet DN": 50, "Orifice": "J", "Outlet DN": 80}, "2J3"),
        ({"Size": '2" x 3"', "Orifice": "J"}, "2J3"),
        ({"Size": "2J3", "Orifice": "J"}, "2J3"),
    ],
)
def test_a_size_in_several_columns_is_one_size_and_no_pipe(cells, size):
    record = only([["Tag", *cells], ["PSV-1", *cells.values()]])
    assert record.pop("attributes", {}) == {heading: cell for heading, cell in cells.items() if "#" in str(cell)}
    assert record == {"kind": "device", "tag": "PSV-1", "size": size}


def test_a_size_and_an_orifice_that_differ_are_refused():
    assert "differ" in faults([["Tag", "Size", "Orifice"], ["PSV-1", "2J3", "K"]])[0].message


@pytest.mark.parametrize("form", FORMS)
def test_a_value_remembers_its_cell_and_its_text(form):
    rows = [["Register"], ["Tag", "SP (barg)", "Case", "MW", "k"], ["PSV-1", "150 PSIG", "blocked", 19.5, 1.3]]
    intake = read(rows, form=form)
    source, sheet = intake.sources["PSV-1"], "" if form == "csv" else "Register!"
    assert source["values"]["set_pressure"] == [f"{sheet}B3", "150 PSIG"]
    assert source["values"]["scenarios.1.fluid.molar_mass"] == [f"{sheet}D3", "19.5"]
    assert source["sha256"] == intake.files[0].sha256


@pytest.mark.parametrize(
    ("heading", "cell", "path"),
    [
        ("Type", "Spring Loaded", "type"),
        ("Type", "Safety relief valve", "type"),
        ("Type", "PSV", "type"),
        ("Relieving Temp (C)", "Amb.", "scenarios.1.temperature"),
        ("Relieving Temp (C)", "Sat", "scenarios.1.temperature"),
        ("Relief Rate (kg/h)", "Nominal", "scenarios.1.required_flow"),
        ("Type", "Open Bonnet", "type"),
    ],
)
def test_a_word_that_gives_no_value_is_missing_with_a_notice(heading, cell, path):
    intake = read([["PSV No", "Case", heading], ["PSV-1", "blocked outlet", cell]])
    assert at(intake.records[0], path) is None
    assert intake.records[0]["attributes"] == {heading: cell}
    assert any("missing" in notice for notice in intake.notices)


def test_saturated_steam_is_dry():
    (scenario,) = only([["PSV No", "Fluid", "Relieving Temp (C)"], ["PSV-1", "Steam", "Sat."]])["scenarios"]
    assert (scenario["quality"], "temperature" in scenario) == (1, False)


def test_what_a_line_carries_is_no_service_but_a_slip_is_refused():
    rows = [["Line No", "Size", "Service"], ["L-1", 4, "Fuel gas"], ["L-2", 4, "Flare header"], ["L-3", 4, "Vent"]]
    assert [record.get("service") for record in read(rows).records] == [None, "header", "vent"]
    assert "did you mean process" in faults([*rows, ["L-4", 4, "proces"]])[0].message


@pytest.mark.parametrize(
    ("cell", "bar"),
    [
        ("10 (Note 1)", 10),
        ("10 barg note 2", 10),
        ("10 / FV", 10),
        ("FV/10", 10),
        ("See note 3", None),
        ("(Note 3)", None),
    ],
)
def test_a_note_or_a_vacuum_rating_beside_a_number_is_passed_over(cell, bar):
    record = only([["PSV No", "Size", "Design Pressure (barg)"], ["PSV-1", "J", cell]])
    assert at(record, "mawp.gauge") == (bar and bar * BAR)


@pytest.mark.parametrize("heading", ["Inlet Length (m)", "Inlet Length m", "Inlet Length, m"])
@pytest.mark.parametrize("below", ["m", "(m)", "[m]", "metres"])
def test_a_unit_repeated_below_its_heading_counts_once(heading, below):
    record = only([["PSV No", "MAWP (bar)", heading], ["", "barg", below], ["PSV-1", 10, 1.5]])
    assert (at(record, "inlet.1.length"), at(record, "mawp.gauge")) == (1.5, 10 * BAR)


@pytest.mark.parametrize(
    ("heading", "below"), [("Inlet Length (m)", "ft"), ("Inlet Length mm", "m"), ("SP (barg)", "psig")]
)
def test_another_unit_below_a_heading_is_refused(heading, below):
    (fault,) = faults([["PSV No", heading], ["", below], ["PSV-1", 1.5]])
    assert below in fault.message


@pytest.mark.parametrize(
    ("header", "typed"),
    [("FLARE-1", "FLARE-7"), ("HP-FLARE", "LP Flare"), ("HP-FLARE", "H-FLARE"), ("FLARE", "Flaree")],
)
def test_a_near_miss_of_a_header_stays_as_named_and_the_header_is_suggested(header, typed):
    rows = [["Tag", "Kind", "Discharges to"], [header, "header", "atmosphere"], ["PSV-1", "device", typed]]
    for intake in (read(rows, known={}), read([rows[0], rows[2]], known={header: "header"})):
        assert intake.records[-1]["discharges_to"] == typed
        assert f"did you mean '{header}'" in intake.notices[0]


@pytest.mark.parametrize(
    ("typed", "destination"),
    [
        ("HP Flare", "HP-FLARE"),
        ("Grade", "atmosphere"),
        ("To grade", "atmosphere"),
        ("Open drain", "atmosphere"),
        ("Process", "process"),
        ("Pump suction", "process"),
        ("Storage tank", "process"),
        ("V-102", "process"),
        ("Closed drain", "Closed drain"),
        ("Process flare", "Process flare"),
        ("FH-200", "FH-200"),
    ],
)
def test_a_destination_is_a_header_the_open_air_or_the_process(typed, destination):
    known = {"HP-FLARE": "header", "V-102": "equipment"}
    assert only([["Tag", "Relief to"], ["PSV-1", typed]], known=known)["discharges_to"] == destination
