"""Cells as registers write them, in every kind of file. Expected values are worked by hand from the units."""

import pytest

from tests.checker.sheets.files import FORMS, IN_BARG, PERCENT, Shown, at, only, read

BAR, PSI, KGF_PER_CM2, POUND, GALLON = 1e5, 6894.757, 98066.5, 0.45359237, 3.785412e-3
AIR_SCFM = 2077 / 3600 / 1000
"""In kg/s: 1000 SCFM of air is 2,077 kg/h."""

AIR = {"MW": 28.96, "k": 1.4}
WATER = {"Phase": "Liquid", "Density (kg/m3)": 1000}
FLOW = "scenarios.1.required_flow"
SPELLINGS = {
    "gauge pressure": (
        "Set Pressure",
        {},
        "set_pressure.gauge",
        {
            "10 Barg": 10 * BAR,
            "10 Bar G": 10 * BAR,
            "10 bar(g)": 10 * BAR,
            "950 kPag": 950e3,
            "1.2 MPag": 1.2e6,
            "4.5 kg/cm2g": 4.5 * KGF_PER_CM2,
            "4.5 kg/cm²G": 4.5 * KGF_PER_CM2,
            "150 psi(g)": 150 * PSI,
            "500 mmH2O": 4903.3,
            "20 in WC": 4981.8,
            "4.5kg/cm2": 4.5 * KGF_PER_CM2,
            "150 psi": 150 * PSI,
        },
    ),
    "absolute pressure": ("MAWP", {}, "mawp.absolute", {"5.5 KG/CM2A": 5.5 * KGF_PER_CM2}),
    "mass flow": (
        "Relief Rate",
        {},
        FLOW,
        {
            "3600 kg/hr": 1,
            "2 Kg/sec": 2,
            "3600 lb/hr": POUND,
            "3600 lbs/hr": POUND,
            "3600 PPH": POUND,
            "3600 #/hr": POUND,
            "3.6 t/h": 1,
            "3.6 te/h": 1,
            "3.6 klb/h": POUND,
        },
    ),
    # A kmol fills 23.645 m³ at 15 °C and 22.414 m³ at 0 °C.
    "gas volume": (
        "Relief Rate",
        AIR,
        FLOW,
        {
            "1000 SCFM": 1000 * AIR_SCFM,
            "60000 SCFH": 1000 * AIR_SCFM,
            "1440 MSCFD": 1000 * AIR_SCFM,
            "1.44 MMSCFD": 1000 * AIR_SCFM,
            "3600 Sm3/h": 28.96 / 23.645,
            "3600 Nm³/h": 28.96 / 22.414,
            "3600 nm3/h": 28.96 / 22.414,
        },
    ),
    "liquid volume": (
        "Relief Rate",
        WATER,
        FLOW,
        {
            "60 gpm": 1000 * GALLON,
            "60 USGPM": 1000 * GALLON,
            "3.6 m3/hr": 1,
            "86400 bpd": 42_000 * GALLON,
            "60 L/min": 1,
        },
    ),
    "temperature": (
        "Relieving Temp",
        {},
        "scenarios.1.temperature",
        {
            "40 C": 313.15,
            "40 Deg.C": 313.15,
            "40 ºc": 313.15,
            "40 oC": 313.15,
            "104 deg F": 313.15,
            "540 °R": 300,
        },
    ),
    "valve size": (
        "Size",
        {},
        "size",
        {
            "2J3": "2J3",
            "1.5G2.5": "1.5G2.5",
            '3"L4': "3L4",
            '1.5"F2"': "1.5F2",
            "4 N 6": "4N6",
            "1½H3": "1.5H3",
            '1-1/2" x 3" H': "1.5H3",
            "J": "J",
            "1E2": "1E2",
            "1.5E2": "1.5E2",
            100: "1E2",
            150: "1.5E2",
            '3/4"x1"': "0.75x1",
        },
    ),
    "type": (
        "Type",
        {},
        "type",
        {
            "Conv.": "conventional",
            "Balanced Bellow": "bellows",
            "Bal. Bellows": "bellows",
            "BB": "bellows",
            "Pilot Operated": "pilot",
            "POSV": "pilot",
            "RD": "rupture-disk",
            "Bursting Disc": "rupture-disk",
            "TRV": "thermal",
        },
    ),
    "pipe": (
        "Inlet Pipe",
        {},
        "inlet.1",
        {
            "14” schSTD": {"size": "14 in", "schedule": "STD"},
            "NPS 2 SCH STD": {"size": "2 in", "schedule": "STD"},
            "50 NB": {"size": "2 in"},
            "DN50": {"size": "2 in"},
        },
    ),
    "schedule": (
        "Inlet Sch",
        {"Inlet Size": 6},
        "inlet.1.schedule",
        {"Sch.40": "40", "40S": "40S", "XS": "XS", "XXS": "XXS", 80: "80"},
    ),
    "wall": ("Inlet Sch", {"Inlet Size": 6}, "inlet.1.wall", {"9.53 mm WT": 0.00953}),
    "destination": (
        "Relief to",
        {},
        "discharges_to",
        {"Atm": "atmosphere", "ATM": "atmosphere", "Safe location": "atmosphere", "Flare": "Flare"},
    ),
    "back pressure": (
        "Back Pressure (barg)",
        {},
        "superimposed_back_pressure.gauge",
        {"Atm": 0, "0-1.7": 1.7 * BAR, 0.5: 0.5 * BAR},
    ),
    "nothing": (
        "MAWP (barg)",
        {"Size": "J"},
        "mawp",
        dict.fromkeys(["-", "N/A", "TBD", "HOLD", "LATER", "By Vendor", "#NAME?"]),
    ),
    "points": (
        "Relief Rate (kg/h)",
        {"k": "1.27"},
        FLOW,
        {"9.91E+04": 99100 / 3600, "294,851": 294851 / 3600, "1,234": 1234 / 3600},
    ),
    "commas": (
        "Relief Rate (kg/h)",
        {"k": "1,27"},
        FLOW,
        {"1 234,5": 1234.5 / 3600, "1,234": 1.234 / 3600, "1.234": 1234 / 3600},
    ),
    "percentage": ("Blowdown", {}, "blowdown.share", {"7%": 0.07, Shown(0.07, PERCENT, "7.0%"): 0.07}),
    "percentage under per cent": (
        "Blowdown (%)",
        {},
        "blowdown.share",
        {7: 0.07, "7 %": 0.07, Shown(0.07, PERCENT, "7.0%"): 0.07},
    ),
    "unit in the cell": ("Set Pressure (barg)", {}, "set_pressure.gauge", {"150 psig": 150 * PSI, 10: 10 * BAR}),
    "unit in the format": (
        "Set Pressure (psig)",
        {},
        "set_pressure.gauge",
        {Shown(10, IN_BARG, "10.0 barg"): 10 * BAR},
    ),
    "reference in the heading": ("Set Pressure (psia)", {}, "set_pressure.absolute", {"150 psi": 150 * PSI}),
    "gravity of a liquid": ("SG", {"Phase": "L"}, "scenarios.1.fluid.density", {0.85: 0.85 * 999}),
    "gravity of a gas": ("SG", {"k": 1.27}, "scenarios.1.fluid.molar_mass", {0.65: 0.65 * 28.96}),
    "gravity beside gallons": ("SG", {"Relief Rate (gpm)": 60}, FLOW, {0.85: 0.85 * 999 * GALLON}),
    "molar mass and k": ("MW", {"k": 1.3}, "scenarios.1.fluid.phase", {18: "gas"}),
    "name beside properties": ("Fluid", AIR, "scenarios.1.fluid.molar_mass", {"Plant air": 28.96}),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", SPELLINGS)
def test_each_spelling_is_read(kind, form):
    heading, beside, path, cells = SPELLINGS[kind]
    rows = [[f"PSV-{number}", cell, *beside.values()] for number, cell in enumerate(cells)]
    records = read([["PSV No", heading, *beside], *rows], form=form).records
    for record, (cell, expected) in zip(records, cells.items(), strict=True):
        assert at(record, path) == (
            pytest.approx(expected, rel=5e-4) if isinstance(expected, int | float) else expected
        ), cell


def test_air_equivalent_is_not_taken_for_the_gas_itself():
    headings = ["Tag", "Rated Capacity (SCFM air)", "MW", "k", "Z", "Relieving Temp (°F)"]
    # At the same k and temperature, a nozzle's mass flow goes with the root of the molar mass.
    record = only([headings, ["PSV-1", 1000, 4 * 28.96, 1.4, 1, 60]])
    assert at(record, "scenarios.1.rated_flow") == pytest.approx(2 * 1000 * AIR_SCFM, rel=2e-3)
