"""Sheets as sites lay them out. Each layout must give the records that the plain one gives."""

import pytest

from rules.records import parse_record
from tests.checker.sheets.files import FORMS, WORKBOOKS, Page, at, faults, only, read

HEADINGS = ["Tag", "Set Pressure (barg)", "Case", "Relief Rate (kg/h)", "Inlet Size (in)", "Inlet Length (m)"]
ROWS = [
    ["PSV-1", 10, "blocked", 3600, 3, 0.5],
    ["PSV-1", 10, "reflux", 7200, 3, 0.5],
    ["PSV-2", 12.5, "blocked", 1800, 2, 1],
]
SPARSE = [ROWS[0], ["", "", "reflux", 7200, "", ""], ROWS[2]]
RECORDS = [
    {
        "kind": "device",
        "tag": "PSV-1",
        "set_pressure": {"gauge": 10e5},
        "inlet": [{"size": "3 in", "length": 0.5}],
        "scenarios": [{"name": "blocked", "required_flow": 1}, {"name": "reflux", "required_flow": 2}],
    },
    {
        "kind": "device",
        "tag": "PSV-2",
        "set_pressure": {"gauge": 12.5e5},
        "inlet": [{"size": "2 in", "length": 1}],
        "scenarios": [{"name": "blocked", "required_flow": 0.5}],
    },
]
NAMES = ["Tag", "Set Pressure", "Case", "Relief Rate", "Inlet Size", "Inlet Length"]


def with_units(*headings):
    return [["Tag", *headings, *HEADINGS[4:]], *([r[0], r[1], "barg", r[2], r[3], "kg/h", *r[4:]] for r in ROWS)]


LAYOUTS = {
    "plain": Page([HEADINGS, *ROWS]),
    "titles": Page(
        [["Relief valves"], ["Site:", "North", "Unit", "10"], [], ["Pressure relief devices"], HEADINGS, *ROWS],
        merged=[(3, 0, 3, 5)],
    ),
    "a margin": Page([[], *(["", "", *row] for row in [HEADINGS, *ROWS])]),
    "empty rows": Page([HEADINGS, [], ROWS[0], ["", " "], ROWS[1], [], [], ROWS[2], []]),
    "a row of units": Page([NAMES, ["", "barg", "-", "kg/h", "in", "m"], *ROWS]),
    "a row of units in brackets": Page([NAMES, ["Units", "(barg)", "", "[kg/h]", "(in)", "(m)"], *ROWS]),
    "wrapped headings": Page(
        [
            ["", "Set", "", "Relief", "Inlet", "Inlet"],
            ["Tag", "Pressure", "Case", "Rate", "Size", "Length"],
            ["", "barg", "", "kg/h", "in", "m"],
            *ROWS,
        ]
    ),
    "groups above": Page(
        [["Valve data", "", "Process data", "", "Inlet piping", ""], [*HEADINGS[:4], "Size (in)", "Length (m)"], *ROWS],
        merged=[(0, 0, 0, 1), (0, 2, 0, 3), (0, 4, 0, 5)],
    ),
    "groups beside": Page(
        [[*NAMES[:4], "Inlet", ""], ["", "barg", "", "kg/h", "Size (in)", "Length (m)"], *ROWS],
        merged=[(0, 0, 1, 0), (0, 4, 0, 5)],
    ),
    "columns of units": Page(with_units("Set Pressure", "Unit", "Case", "Relief Rate", "UOM")),
    "named columns of units": Page(with_units("Set Pressure", "Pressure Unit", "Case", "Relief Rate", "Rate Units")),
    "a heading over value and unit": Page(
        with_units("Set Pressure", "", "Case", "Relief Rate", ""), merged=[(0, 1, 0, 2), (0, 4, 0, 5)]
    ),
    "merged tags": Page([HEADINGS, *SPARSE], merged=[(1, column, 2, column) for column in (0, 1, 4, 5)]),
    "tags written once": Page([HEADINGS, *SPARSE]),
    "only the tag written once": Page([HEADINGS, ROWS[0], ["", *ROWS[1][1:]], ROWS[2]]),
    "other lines below": Page([HEADINGS, *ROWS, ["====="], ["2 valves"]]),
    "ditto marks": Page([HEADINGS, ROWS[0], ['"', '"', "reflux", 7200, "ditto", '"'], ROWS[2]]),
    "rows out of order": Page([HEADINGS, ROWS[0], ROWS[2], ["psv-1 ", "10.0", "reflux", 7200]]),
    "sections": Page([HEADINGS, ["Unit 10"], *ROWS[:2], ["Crude distillation"], ROWS[2]]),
    "headings on each page": Page([HEADINGS, *ROWS[:2], ["Page 1 of 2"], HEADINGS, ROWS[2]]),
    "totals and notes": Page(
        [
            HEADINGS,
            *ROWS,
            ["Total", "", "", 12600],
            [],
            ["Notes:"],
            ["1.", "All pressures are gauge"],
            ["", "See the study for the basis"],
            ["Prepared by", "engineer"],
        ]
    ),
    "a total beside its label": Page([HEADINGS, *ROWS, ["", "", "TOTAL", 12600]]),
    "a total without a label": Page([HEADINGS, *ROWS, [], ["", "", "", 12600]]),
    "hidden rows": Page([HEADINGS, *ROWS], hidden_rows=(2,)),
    "a column for each": Page([list(cells) for cells in zip(HEADINGS, *ROWS, strict=True)]),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_records(layout, form):
    assert read(LAYOUTS[layout], form=form).records == RECORDS


@pytest.mark.parametrize("form", WORKBOOKS)
def test_what_is_left_out_or_hidden_is_named(form):
    pages = (
        Page([["Issued for audit"]], "Cover"),
        LAYOUTS["hidden rows"],
        Page([HEADINGS, ["PSV-9", 1]], "Old", hidden=True),
    )
    intake = read(*pages, form=form)
    assert intake.records == RECORDS
    assert [notice.split(", ", 1)[1][:40] for notice in intake.notices] == [
        "sheet 'Cover': left out, as it has no co",
        "sheet 'Old': left out, as it is hidden; ",
        "sheet 'Register', row 3: hidden, but rea",
    ]


@pytest.mark.parametrize("tag", ["", "PSV-1"])
def test_a_ditto_mark_reaches_past_a_further_scenario_but_not_past_a_record(tag):
    rows = [
        ["Tag", "Plant Unit", "Case", "Relief Rate (kg/h)"],
        ["PSV-1", "Crude", "blocked", 3600],
        [tag, "", "reflux", 7200],
        *([f"PSV-{number}", unit, "blocked", 3600] for number, unit in enumerate(['"', '"', "", '"'], 2)),
    ]
    *dittoed, _, after_a_blank = (record.get("plant_unit") for record in read(Page(rows)).records)
    assert dittoed == ["Crude"] * 3
    assert after_a_blank != "Crude"


def test_notes_and_totals_are_named_by_row():
    assert "rows 5, 7, 8, 9, 10: left out as notes" in read(LAYOUTS["totals and notes"]).notices[0]


@pytest.mark.parametrize("form", FORMS)
def test_a_group_of_operating_conditions_is_not_read_as_relieving(form):
    rows = [["", "", "Operating", ""], ["Tag", "SP (barg)", "Pressure (barg)", "Temperature (C)"], ["PSV-1", 10, 7, 40]]
    assert only(Page(rows, merged=[(0, 2, 0, 3)]), form=form).keys() == {
        "operating_pressure",
        "attributes",
        "kind",
        "tag",
        "set_pressure",
    }


def test_a_plant_unit_that_looks_like_a_degree_stays_a_plant_unit():
    record = only([["Tag", "Temp (°F)", "Unit"], ["PSV-1", 32, "C"]])
    assert (record["plant_unit"], at(record, "scenarios.1.temperature")) == ("C", 273.15)


def test_a_tag_alone_is_a_thin_record_and_a_scenario_alone_a_thin_scenario():
    records = read([HEADINGS, ["PSV-3"], ROWS[2], ["", "", "Total power failure"]]).records
    assert records[0] == {"kind": "device", "tag": "PSV-3"}
    assert at(records[1], "scenarios.2") == {"name": "Total power failure"}


SHEETS = [
    Page(
        [["Tag", "Case", "Relief Rate (kg/h)", "Flow (kg/h)"], ["PSV-1", "blocked", 3600], ["L-1", "normal", "", 7200]],
        "Scenarios",
    ),
    Page([["Tag", "Set Pressure (barg)", "Relief to"], ["PSV-1", 10, "H-1"]], "PSV list"),
    Page(
        [
            ["PSV", "Side", "Order", "Size", "Length (m)", "K"],
            ["PSV-1", "Outlet", 2, 6, 9, 0.3],
            ["", "Outlet", 1, 4, 1],
            ["PSV-1", "Inlet", 1, 3, 0.5],
        ],
        "Piping",
    ),
    Page([["Line No", "Size", "Sch", "Service"], ["L-1", "DN100", 40, "process"]], "Line list"),
    Page([["Header", "Size", "Length (m)", "Outlet Pressure (barg)"], ["H-1", 12, 80, 0.1]], "Sheet5"),
    Page(
        [
            ["Tag", "Tube OD (mm)", "Shell Side Design Pressure (barg)", "Relieved by"],
            ["E-1", 19, 12, "PSV-1"],
            ["E-2", 19, 12, "none"],
        ],
        "Sheet6",
    ),
    Page([["Site", "North"], ["Atmosphere (kPa)", 95]], "Site"),
]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_workbook_has_a_sheet_for_each_kind(form):
    intake = read(*SHEETS, form=form)
    exchanger = {"tubes": {"outside_diameter": "19 mm"}, "shell": {"design_pressure": "12 barg"}}
    device = {
        "tag": "PSV-1",
        "set_pressure": "10 barg",
        "discharges_to": "H-1",
        "inlet": [{"size": "3 in", "length": "0.5 m"}],
        "outlet": [{"size": "4 in", "length": "1 m"}, {"size": "6 in", "length": "9 m", "loss_k": "0.3"}],
        "scenarios": [{"name": "blocked", "required_flow": "1 kg/s"}],
    }
    line = {"tag": "L-1", "size": "4 in", "schedule": "40", "service": "process"}
    assert intake.records == [
        parse_record("device", device),
        parse_record("line", line | {"scenarios": [{"name": "normal", "flow": "2 kg/s"}]}),
        parse_record("header", {"tag": "H-1", "size": "12 in", "length": "80 m", "outlet_pressure": "0.1 barg"}),
        parse_record("exchanger", {"tag": "E-1", "relieved_by": ["PSV-1"], **exchanger}),
        parse_record("exchanger", {"tag": "E-2", "relieved_by": [], **exchanger}),
    ]
    assert intake.site == {"site": "North", "atmosphere": 95000}


def test_one_sheet_holds_several_kinds_by_a_column():
    rows = [
        ["Kind", "Tag", "Size", "Length (m)", "Relief to"],
        ["device", "PSV-1", "J", "", "H-1"],
        ["header", "H-1", 8, 50],
    ]
    assert [(record["kind"], record["size"]) for record in read(rows).records] == [("device", "J"), ("header", "8 in")]


def test_a_sheet_named_for_a_side_needs_no_column_for_it():
    pages = Page([HEADINGS[:2], ["PSV-1", 10]]), Page([["Tag", "Size", "Length (m)"], ["PSV-1", 6, 9]], "Tailpipes")
    assert only(*pages, form="xlsx")["outlet"] == [{"size": "6 in", "length": 9}]


@pytest.mark.parametrize(
    ("rows", "place", "cause"),
    [
        ([ROWS[0], ["PSV-1", 11, "reflux"]], "B3", "'11' differs from '10' in B2"),
        ([ROWS[0], ["PSV-1", 10, "Blocked", 99]], "D3", "a name of its own"),
        ([ROWS[0], ["", 11, "reflux", 99]], "A3", "needs a tag"),
        ([ROWS[0], ["", *ROWS[0][1:]]], "A3", "needs a tag"),
        ([ROWS[0], ["TBD", "", "reflux", 99]], "A3", "needs a tag"),
        ([ROWS[0], ["", "", "reflux", 99, 4]], "A3", "has no tag"),
        ([ROWS[0], ["Tag", "Size", "Length (m)"], ["H-1", 8, 50]], "A3", "a sheet of its own"),
    ],
)
def test_rows_that_do_not_fit_together_are_refused(rows, place, cause):
    (fault,) = faults([HEADINGS, *rows])
    assert fault.place == place and cause in fault.message


def test_all_faults_are_listed_at_once_by_sheet_and_cell():
    devices = Page([["Tag", "Size", "SP (barg)"], ["PSV-1", "8J10", "high"], ["PSV-2", "J", 5]], "Devices")
    scenarios = Page([["Tag", "Case", "k"], ["PSV-2", "blocked", 18], ["PSV-22", "blocked", 1.3]], "Scenarios")
    places = {fault.place for fault in faults(devices, scenarios, form="xlsx")}
    assert places == {"Devices!B2", "Devices!C2", "Scenarios!C2", "Scenarios!A3"}


@pytest.mark.parametrize(
    "part",
    [
        Page([["Tag", "Case", "k"], ["PSV-1", "blocked", 1.3], ["", "fire", 18]], "Scenarios"),
        Page([["Tag", "Side", "Length (m)"], ["PSV-1", "inlet", 1], ["PSV-1", "inlet", -1]], "Pipes"),
        Page([["Tag", "Side", "Length (m)"], ["PSV-1", "inlet", 1], ["PSV-1", "", 9]], "Pipes"),
    ],
)
def test_skipping_takes_a_device_out_whole_if_any_of_its_rows_is_bad(part):
    intake = read(Page([HEADINGS[:2], ["PSV-1", 10], ["PSV-2", 10]]), part, form="xlsx", skip_bad=True)
    assert [record["tag"] for record in intake.records] == ["PSV-2"]
    assert [(row.tag, row.place[-1]) for row in intake.skipped] == [("PSV-1", "3")]


def test_a_sheet_without_tags_or_headings_says_what_to_do():
    assert "`'Item': tag`" in faults([["Item", "SP (barg)"], ["PSV-1", 10]])[0].message
    assert "`'Ventil': tag`" in faults([["Ventil", "Druck"], ["SV-1", 10]])[0].message
    pages = Page([["Ventil"], ["SV-1"]], "A"), Page([["Druck"], [10]], "B")
    assert "no row of known headings" in faults(*pages, form="xlsx")[0].message
