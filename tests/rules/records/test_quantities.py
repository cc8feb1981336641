"""Expected values are from the definitions of the units: 1 psi = 6894.757 Pa, 1 kgf/cm² = 98066.5 Pa, and so on."""

import subprocess
import sys

import pint
import pytest

from rules.records.numbers import decimal_mark, has_unit, settle_number, split_quantity
from rules.records.quantities import parse_difference, parse_flow, parse_level, parse_molar_mass, parse_quantity
from rules.records.spelling import Unreadable, is_nothing
from rules.records.units import SI, SIMPLE, is_unit

GAUGE = {
    1e5: ["barg", "Barg", "BARG", "Bar G", "bar(g)", "bar (G)", "bar-g", "bar, gauge", "bar\u00a0g"],
    1e3: ["kPag", "KPAG", "kPa(g)", "kpa g", "kilopascal gauge"],
    1e6: ["MPag", "MPAG", "Mpa(g)", "N/mm2 g"],
    100: ["mbarg", "MBARG"],
    98066.5: ["kg/cm2g", "kg/cm²G", "KG/CM2 G", "kgf/cm^2(g)", "kg/sq.cm g", "atü"],
    6894.757293: ["psig", "PSIG", "psi(g)", "lbf/in2 g"],
    9.80665: ["mmH2O", "mmWC", "mm H₂O", "MMWG"],
    249.08891: ["in WC", "inH2O", '"WC', "in. w.c."],
}
ABSOLUTE = {
    1e5: ["bara", "bar(a)", "Bar A", "bar abs"],
    1e3: ["kPaa", "kPa(a)", "KPAA"],
    98066.5: ["KG/CM2A", "ata"],
    6894.757293: ["psia", "psi absolute"],
    133.3223874: ["mmHg a"],
}
MASS_FLOWS = {
    1.0: ["kg/s", "Kg/sec", "kg per second"],
    1 / 3600: ["kg/h", "kg/hr", "KG/HR", "kg / h"],
    0.45359237 / 3600: ["lb/hr", "lbs/hr", "PPH", "#/hr", "lbm/h", "pounds/hour"],
    1000 / 3600: ["t/h", "te/h", "T/H", "tonne/h", "MT/hr"],
    453.59237 / 3600: ["klb/h", "Mlb/hr"],
}


def spelled(table):
    return [(size, unit) for size, units in table.items() for unit in units]


@pytest.mark.parametrize(("size", "unit"), spelled(GAUGE))
def test_gauge_pressures(size, unit):
    assert parse_level(f"4.5 {unit}") == parse_level(f" 4.5{unit}\u00a0") == {"gauge": pytest.approx(4.5 * size)}


@pytest.mark.parametrize(("size", "unit"), spelled(ABSOLUTE))
def test_absolute_pressures(size, unit):
    assert parse_level(f"4.5 {unit}") == {"absolute": pytest.approx(4.5 * size)}


@pytest.mark.parametrize("text", ["150 psi", "4.5kg/cm2", "10 bar", "300 kPa", "5 Pa", "2 atm", "5 psid", "760 mmHg"])
def test_a_level_must_say_gauge_or_absolute(text):
    with pytest.raises(Unreadable, match="gauge or absolute"):
        parse_level(text)


@pytest.mark.parametrize(("text", "stored"), [("7%", {"share": 0.07}), ("7 % of set", {"share": 0.07}), ("2 kPa", 2e3)])
def test_a_difference_is_a_pressure_or_a_share(text, stored):
    assert parse_difference(text) == stored


@pytest.mark.parametrize(("size", "unit"), spelled(MASS_FLOWS))
def test_mass_flows(size, unit):
    assert parse_flow(f"12 {unit}") == pytest.approx(12 * size)


@pytest.mark.parametrize(
    "text",
    ["25 C", "25 Deg.C", "25 ºc", "25 oC", "25°C", "25 ℃", "25 degC", "77 deg F", "77 °F", "536.67 °R", "298.15 K"],
)
def test_temperatures(text):
    assert parse_quantity(text, "temperature") == 298.15


@pytest.mark.parametrize(
    ("dimension", "stored", "texts"),
    [
        ("length", 1.8288, ["6 ft", "6'", '72"', "72 IN", "1828.8 mm", "1828.8 MM", "1.8288 M", "2 yards"]),
        ("length", 0.0381, ["1 1/2 in", "1-1/2”", "1½ inch", "3.81 centimetres"]),
        ("area", 0.00064516, ["1 in2", "1 sq in", "1 in²", "645.16 mm^2", "6.4516 cm2"]),
        ("time", 0.02, ["20 ms", "20 MS", "0.02 sec", "20 milliseconds"]),
        ("viscosity", 0.001, ["1 cP", "1 mPa.s", "1 MPA·S", "0.001 Pa s", "1 centipoise"]),
        ("density", 800, ["800 kg/m3", "800 KG/M³", "0.8 g/cm3", "0.8 kg/L", "0.8 t/m3"]),
        ("force", 2e6, ["2000 kN", "2 MN", "2000 kilonewtons"]),
        ("stiffness", 5000, ["5 N/mm", "5 kN/m"]),
        ("speed", 3.048, ["10 ft/s", "10 fps", "3.048 m/sec"]),
        ("stress", 4.85e8, ["485 MPa", "485 N/mm2", "0.485 GPa"]),
    ],
)
def test_one_quantity_is_stored_as_one_number_whatever_its_unit(dimension, stored, texts):
    assert {text: parse_quantity(text, dimension) for text in texts} == dict.fromkeys(texts, stored)


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_level, "1.5 mPag", "millipascal"),
        (parse_level, "10", "no unit"),
        (parse_level, "10 kg/h", "not a unit of pressure"),
        (parse_level, "10 / 12 barg", "single value"),
        (parse_level, "10/12 barg", "two values"),
        (parse_level, "10 barg @ 200 C", "single value"),
        (parse_level, "nan barg", "number"),
        (parse_level, "inf barg", "number"),
        (parse_level, "1e999 barg", "too large"),
        (parse_level, "1e300 barg", "beyond"),
        (parse_level, "<5 barg", "number"),
        (parse_difference, "5 psig", "plain bar"),
        (parse_difference, "7", "no unit"),
        (parse_flow, "5 ton/h", "short, long or metric"),
        (parse_flow, "5 Mm3/d", "thousands or millions"),
        (parse_flow, "5 ML/d", "not a unit"),
        (parse_flow, "5 MSm3/d", "not a unit"),
        (parse_flow, "5 barrels/day", "not a unit"),
        (parse_flow, "5 ACFM", "not a unit"),
        (parse_molar_mass, "28 kg", "molar mass"),
    ],
)
def test_what_cannot_be_read_says_why(parse, text, cause):
    with pytest.raises(Unreadable, match=cause):
        parse(text)


def test_a_molar_mass_needs_no_unit():
    assert parse_molar_mass("28") == parse_molar_mass("28 kg/kmol") == parse_molar_mass("28 lb/lb-mol") == 28
    assert parse_molar_mass("0.65 SG") == pytest.approx(18.83, abs=0.01)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[("9.91E+04", 99100), ("9,91E+04", 99100), ("1,234E+03", 1234), ("1 234,5", 1234.5), ("1\u202f234,5", 1234.5)],
        *[
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1'234.5", 1234.5),
            ("1,234,567", 1234567),
            ("1.234.567", 1234567),
        ],
        *[("2,94,851", 294851), ("2,5", 2.5), ("0,125", 0.125), ("1234,567", 1234.567), ("1.234", 1.234)],
        *[(".5", 0.5), ("5.", 5), ("+5", 5), ("−40", -40), ("007", 7), ("3/4", 0.75), ("¾", 0.75)],
    ],
)
def test_numbers(text, number):
    assert split_quantity(f"{text} m") == (number, "m")


@pytest.mark.parametrize("text", ["1,234", "294,851", "1,23,4", "1.2.3", "1,234.5,6"])
def test_an_unclear_number_is_refused(text):
    with pytest.raises(Unreadable, match=r"could be|do not fit"):
        split_quantity(text)


@pytest.mark.parametrize(
    ("others", "text", "number"),
    [
        (["12.5 barg"], "294,851 kg/h", 294851),
        (["1,234,567"], "294,851 kg/h", 294851),
        (["12,5 barg"], "294,851 kg/h", 294.851),
        (["0,125"], "1.234", 1234),
        (["12.5", "7"], "1.234", 1.234),
        (["1,000", "7"], "1.234", 1.234),
    ],
)
def test_the_rest_of_the_file_settles_a_number(others, text, number):
    assert split_quantity(settle_number(text, decimal_mark([text, *others])))[0] == number


@pytest.mark.parametrize("text", ["1,234", "1.234"])
def test_a_file_with_both_marks_settles_nothing(text):
    with pytest.raises(Unreadable, match="both decimal points and decimal commas"):
        settle_number(text, decimal_mark(["1.5", "2,5"]))


@pytest.mark.parametrize("text", ["-", "—", "N/A", "n.a.", "TBD", "HOLD", "LATER", "By Vendor", "#NAME?", " \u00a0"])
def test_placeholders_are_nothing(text):
    assert is_nothing(text)


def test_a_cell_shows_whether_it_has_its_own_unit():
    assert [has_unit(text) for text in ("10", "0-1.7", "1 1/2", "1 234,5")] == [False] * 4
    assert [has_unit(text) for text in ("10 barg", "0-1.7barg", "7%", "Atm")] == [True] * 4


def test_a_heading_shows_whether_it_has_a_unit():
    assert is_unit("Bar G", "pressure level") and is_unit("SCFM air", "flow") and is_unit("%", "pressure difference")
    assert not is_unit("kg/h", "pressure level") and not is_unit("ton/h", "flow") and not is_unit("m", "text")


def test_the_tables_agree_with_pint():
    registry = pint.UnitRegistry()
    names = {
        "length": "mm cm km um ft in",
        "mass": "g t lb oz",
        "time": "ms min h day",
        "force": "daN kN MN kgf lbf kip tf",
        "pressure": "hPa mbar kPa MPa GPa bar psi ksi atm at torr mmHg inHg mmH2O cmH2O ftH2O",
        "volume": "L cc gal",
        "viscosity": "cP P",
    }
    for dimension, units in names.items():
        for unit in units.split():
            expected = registry.Quantity(1, unit).to(SI[dimension]).magnitude
            assert SIMPLE[dimension][unit.casefold()] == pytest.approx(expected, rel=1e-6), unit


def test_usual_units_and_built_in_profiles_load_nothing_slow():
    program = """
import sys
from rules.profiles.company import load_profile
load_profile("norsok")
assert "pydantic" not in sys.modules
from rules.records import parse_record
parse_record("device", {"tag": "A", "mawp": "9 kg/cm2g", "scenarios": [{"required_flow": "5 lbs/hr"}]})
assert not {"pint", "CoolProp"} & sys.modules.keys()
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr == ""
