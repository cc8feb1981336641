"""Headings as registers write them."""

import random

import pytest

from checker.intake.sheets import describe_columns
from checker.intake.sheets.headings.mapping import Mapping
from checker.intake.sheets.headings.meaning import meaning_of
from checker.intake.sheets.headings.vocabulary import dimension_of, dimensions, short_key, tables
from tests.checker.sheets.files import FORMS, at, faults, only, read

BAR = 1e5
TAGS = ["Tag", "Tag No.", "PSV No", "psvNo", "Device #", "KKS TAG", "Relief Valve No", "PRV ID", "TAG_NUMBER", "PSV"]
HEADINGS = [
    (["Unit", "Process Unit", "UNIT NO", "Plant", "plant_unit"], "U-10", "plant_unit", "U-10"),
    (["Protected System", "Equipment", "Vessel No.", "Equipment Protected", "protects"], "V-1", "protects", "V-1"),
    (
        [
            "Set Pressure (BARG)",
            "Set Pressure, Bar G",
            "SP [barg]",
            "Pset barg",
            "Set Point (bar(g))",
            "Set Press.\nbarg",
        ],
        12,
        "set_pressure",
        {"gauge": 12 * BAR},
    ),
    (
        ["SP", "Pset", "Set Point", "set_pressure", "SETPRESSURE", "PSV Set Pres."],
        "12 barg",
        "set_pressure",
        {"gauge": 12 * BAR},
    ),
    (
        ["set_pressure_barg", "SetPressureBarg", "Set pressure in barg", "Set Pressure (Note 1) (barg)*"],
        12,
        "set_pressure",
        {"gauge": 12 * BAR},
    ),
    (
        ["CDTP", "CDSP", "Cold Diff", "Cold Diff. Test Pressure", "cold_set_pressure"],
        "9 barg",
        "cold_set_pressure",
        {"gauge": 9 * BAR},
    ),
    (["MAWP", "Design Pres.", "Des. Press.", "M.A.W.P."], "20 barg", "mawp", {"gauge": 20 * BAR}),
    (["Orifice", "Size", "Orifice Designation", "Valve Size"], "2J3", "size", "2J3"),
    (["Orifice Area (mm²)", "Orifice (mm2)"], 830, "orifice_area", 830e-6),
    (["Type", "Valve Type", "Type (Conv/Bellows/Pilot)", "Kind"], "BB", "type", "bellows"),
    (["Make", "Manufacturer", "Mfr."], "Farris 2600", "make", "Farris 2600"),
    (["Service", "Description"], "Fuel gas", "description", "Fuel gas"),
    (["P&ID", "P&ID No.", "Drawing", "documents"], "D-1; D-2", "documents", ["D-1", "D-2"]),
    (["Blowdown (%)", "Blowdown %", "% Blowdown", "Blow-down, % of set"], 7, "blowdown", {"share": 0.07}),
    (["Relief to", "Discharge To", "Disposal", "discharges_to", "Discharge"], "Atm", "discharges_to", "atmosphere"),
    (
        ["Back Pressure", "Superimposed Back Pressure", "Backpressure (superimposed)"],
        "1 barg",
        "superimposed_back_pressure",
        {"gauge": BAR},
    ),
    (
        ["Scenario", "Case", "Governing Case", "Sizing Basis", "Contingency"],
        "Reflux loss",
        "scenarios.1.name",
        "Reflux loss",
    ),
    (["Event"], "power failure", "scenarios.1.event", "power failure"),
    (["Fire", "Fire?", "Fire Case (Y/N)"], "Y", "scenarios.1.fire", True),
    (["Relief Rate", "Required Capacity", "Relief Load", "required_flow"], "7200 kg/h", "scenarios.1.required_flow", 2),
    (["Relieving Rate kg/hr", "Req'd Flow [kg/h]", "required_flow_kg_h"], 7200, "scenarios.1.required_flow", 2),
    (["Rated Capacity", "Stamped Capacity", "Actual Discharge Rate"], "7200 kg/h", "scenarios.1.rated_flow", 2),
    (
        ["MW", "Mol. Wt.", "Molecular Weight (MW)", "molar_mass", "M.W. (kg/kmol)"],
        44,
        "scenarios.1.fluid.molar_mass",
        44,
    ),
    (["Z", "Compressibility (Z)", "Z [-]"], 0.9, "scenarios.1.fluid.z", 0.9),
    (["k", "k = Cp/Cv", "Cp/Cv", "Ratio of Specific Heats", "k (Cp/Cv)"], 1.3, "scenarios.1.fluid.k", 1.3),
    (["Phase", "Fluid State", "Fluid"], "Vapour", "scenarios.1.fluid.phase", "gas"),
    (["Fluid", "Medium", "fluid.name", "Phase"], "steam", "scenarios.1.fluid.name", "steam"),
    (["Viscosity (cP)", "Visc., cP"], 2, "scenarios.1.fluid.viscosity", 0.002),
    (
        ["Relieving Temp (°C)", "Temp. Deg.C", "Relief Temperature, ºc", "temperature degC"],
        40,
        "scenarios.1.temperature",
        313.15,
    ),
    (
        ["Inlet Loss %", "Inlet Pressure Drop (% of set)", "Inlet ΔP (%)"],
        2.5,
        "scenarios.1.inlet_loss",
        {"share": 0.025},
    ),
    (["Built-up Back Pressure (bar)", "Back Pressure (built-up), bar"], 1, "scenarios.1.built_up_back_pressure", BAR),
    (["Inlet Pipe Size", "Inlet Line Size (in)", "inlet.1.size", "Inlet Pipe NPS"], 2, "inlet.1.size", "2 in"),
    (["Inlet Pipe DN", "Inlet Piping Size (mm)"], 50, "inlet.1.size", "2 in"),
    (["Inlet Sch", "Inlet Pipe Schedule"], 40, "inlet.1.schedule", "40"),
    (["Inlet Length (ft)", "inlet_length_ft", "Length of Inlet Pipe, ft"], 10, "inlet.1.length", 3.048),
    (["Inlet ID (mm)"], 52.5, "inlet.1.inside_diameter", 0.0525),
    (["Inlet K", "Inlet Loss K", "Inlet K factor"], 1.5, "inlet.1.loss_k", 1.5),
    (["Inlet Elbows", "No. of Inlet Bends"], 2, "inlet.1.fittings", {"elbow-90": 2}),
    (["Inlet LR Elbows", "Inlet elbow-90-lr"], 2, "inlet.1.fittings", {"elbow-90-lr": 2}),
    (
        ["Outlet Length (m)", "Tailpipe Length (m)", "Tail Pipe Length, m", "Discharge Line Length m"],
        12,
        "outlet.1.length",
        12,
    ),
    (["Outlet 2 Length (m)", "outlet.2.length (m)"], 12, "outlet.2.length", 12),
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("heading", TAGS)
def test_the_tag_is_found_under_any_of_its_names(heading, form):
    assert only([["No.", heading, "Size"], [1, "PSV-7", "J"]], form=form)["tag"] == "PSV-7"


@pytest.mark.parametrize(
    ("heading", "cell", "path", "expected"), [(name, *case) for names, *case in HEADINGS for name in names]
)
def test_a_heading_gives_its_key(heading, cell, path, expected):
    assert at(only([["Tag", heading], ["PSV-1", cell]]), path) == pytest.approx(expected)


@pytest.mark.parametrize("table", tables())
def test_every_key_can_be_named_in_a_heading_or_a_mapping(table):
    for key in dimensions(table):
        assert meaning_of(short_key(key), table, Mapping()).key == key


@pytest.mark.parametrize(
    "heading",
    [
        "Normal Pressure (barg)",
        "Design Temp (°C)",
        "Required Area (mm2)",
        "Total Back Pressure (barg)",
        "Vessel Type",
        "Test Pressure (barg)",
        "Next test due",
    ],
)
def test_a_column_that_only_looks_like_a_key_is_kept_as_an_attribute_and_named(heading):
    intake = read([["Tag", "Size", heading], ["PSV-1", "J", 5]])
    intake.records[0].pop("unmapped", None)
    assert intake.records == [{"kind": "device", "tag": "PSV-1", "size": "J", "attributes": {heading: "5"}}]
    assert f"'{heading}'" in intake.notices[0]


@pytest.mark.parametrize(
    ("heading", "offer"),
    [
        ("Pressure (barg)", "`'Pressure (barg)': set_pressure` or `'Pressure (barg)': mawp`"),
        ("Flow (kg/h)", "`'Flow (kg/h)': required_flow` or `'Flow (kg/h)': rated_flow`"),
        ("Capacity", "`'Capacity': required_flow` or `'Capacity': rated_flow`"),
        ("Pipe Length (m)", "inlet.1.length"),
        ("Temperature (old)", "`'Temperature (old)': temperature` or `'Temperature (old)': attribute`"),
        ("Relief Rate (kg/h x 1000)", "is not a unit for it"),
        ("Relief Rate 2 (kg/h)", "a row of its own"),
    ],
)
def test_a_heading_that_could_mean_two_things_is_never_guessed(heading, offer):
    (fault,) = faults([["PSV No", "Orifice", heading], ["PSV-1", "J", 5]], skip_bad=True)
    assert fault.place == "C1"
    assert offer in fault.message and "--mapping" in fault.message


def test_a_doubtful_heading_is_only_left_out_where_another_column_has_its_likeliest_meaning():
    intake = read([["Tag", "Relief Rate (kg/h)", "Capacity (kg/h)"], ["PSV-1", 3600, 7200]])
    assert intake.records[0]["scenarios"] == [{"name": "scenario 1", "required_flow": 1}]
    assert "`'Capacity (kg/h)': rated_flow`" in intake.notices[0]


def test_a_misspelt_heading_is_not_read_but_gets_a_suggestion():
    intake = read([["Tag", "Size", "Set Presure (barg)"], ["PSV-1", "J", 5]])
    assert "set_pressure" not in intake.records[0]
    assert "`'Set Presure (barg)': set_pressure`" in intake.notices[0]


def test_mawp_is_preferred_to_the_design_pressure():
    intake = read([["Tag", "Design Pressure (barg)", "MAWP (barg)"], ["PSV-1", 10, 11]])
    assert intake.records[0]["mawp"] == {"gauge": 11 * BAR}
    assert intake.columns[1].note == "kept as an attribute; column C gives mawp"


def test_one_value_in_two_units_is_read_once_if_they_agree():
    headings = ["Tag", "Set Pressure (barg)", "Set Pressure (psig)"]
    assert only([headings, ["PSV-1", 10, 145]])["set_pressure"] == {"gauge": 10 * BAR}
    (fault,) = faults([headings, ["PSV-1", 10, 150], ["PSV-2", 20, 150]])
    assert "B2 has '10 barg' and C2 has '150 psig'" in fault.message and "`'column C': ignore`" in fault.message


def test_plain_back_pressure_is_superimposed_and_never_stands_in_for_the_built_up():
    intake = read([["Tag", "Back Pressure (barg)", "Case"], ["PSV-1", 0.5, "blocked"]])
    assert intake.records[0]["scenarios"] == [{"name": "blocked"}]
    assert "is read as the superimposed back pressure" in intake.notices[0]


TWO_PARTS = ["Tag", "Constant Back Pressure (barg)", "Variable Back Pressure (barg)"]


@pytest.mark.parametrize(
    ("constant", "variable", "level", "rise"),
    [
        (1, 1, {"gauge": BAR}, BAR),
        (1, 0, {"gauge": BAR}, 0),
        ("", 0.5, None, 0.5 * BAR),
        ("Atm", "0-1.7", {"gauge": 0}, 170e3),
        ("1.2 bara", "30 kPa", {"absolute": 120e3}, 30e3),
    ],
)
def test_a_constant_and_a_variable_back_pressure_are_kept_apart(constant, variable, level, rise):
    (record,) = read([TWO_PARTS, ["PSV-1", constant, variable]]).records
    assert (record.get("superimposed_back_pressure"), record["variable_back_pressure"]) == (level, rise)


@pytest.mark.parametrize(
    ("constant", "variable", "cause"),
    [(1, "2 bara", "cannot be absolute"), ("5 psi", 1, "gauge or absolute"), (1, "high", "high")],
)
def test_parts_of_a_back_pressure_that_cannot_be_added_are_refused(constant, variable, cause):
    (fault,) = faults([TWO_PARTS, ["PSV-1", constant, variable]])
    assert cause in fault.message


def test_the_account_shows_how_each_column_was_read():
    intake = read([["PSV No", "SP", "Unit", "Remarks"], ["PSV-1", 5, "barg", "new"]], form="xlsx")
    assert describe_columns(intake.columns) == [
        "register.xlsx, sheet 'Register'",
        "    A  PSV No   tag",
        "    B  SP       set_pressure",
        "    C  Unit     the unit of column B",
        "    D  Remarks  kept as an attribute",
    ]


def test_letter_case_and_stray_spaces_never_change_a_heading():
    chance = random.Random(520)
    for heading in (name for names, *_ in HEADINGS for name in names if " " in name):
        retyped = chance.choice([str.upper, str.lower, str.title])(heading)
        retyped = "".join(chance.choice([" ", "  ", "\xa0", "\n"]) if sign == " " else sign for sign in f" {retyped} ")
        assert meaning_of(retyped, "device", Mapping()).key == meaning_of(heading, "device", Mapping()).key, retyped


def test_no_heading_breaks_the_reader():
    chance = random.Random(526)
    pieces = [word for names, *_ in HEADINGS for name in names for word in name.split()]
    pieces += [*"()[]{}%#\"',./-_*²٣①\u202e", "0", "2", "9" * 5000, "inlet", "(" * 200]
    understood = 0
    for _ in range(1500):
        heading = chance.choice(["", " "]).join(chance.choices(pieces, k=chance.randint(1, 5)))
        table = chance.choice(tables())
        if (meaning := meaning_of(heading, table, Mapping())) and meaning.key:
            understood += 1
            assert dimension_of(meaning.key, table)
    assert understood
