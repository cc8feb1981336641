"""What a valve's size and make tell: its orifice and the parts that set how fast it opens; its corrections."""

import functools
import math
import re
from typing import TypedDict

from rules.errors import NeedsEntry
from rules.physics.constants import INCH, POUND
from rules.physics.tables import read_table

_ROWS = [{**row, "letter": re.sub(r"[^A-Z]", "", row["size"])} for row in read_table("valve-constants.csv")]
ORIFICE_AREAS = {row["letter"]: float(row["api_area_in2"]) * INCH**2 for row in _ROWS}
"""The API 526 effective area of each orifice letter."""
STANDARD_SIZES = {row["letter"]: row["size"] for row in _ROWS}
GAS_COEFFICIENT, LIQUID_COEFFICIENT, TWO_PHASE_COEFFICIENT = 0.975, 0.65, 0.85
"""The discharge coefficients that go with an effective area in API 520."""
BELLOWS_CURVE_END = 0.5
"""API 520's curves for a balanced valve end at this back pressure, as a fraction of the set pressure."""


class ValveParts(TypedDict):
    """A row of the makers' table, in SI, with Grolmes's estimate of the moving mass."""

    make: str
    letter: str
    nozzle_area: float
    lift: float
    moving_mass: float


def orifice_letter(size: str) -> str:
    """The letter in a stored valve size such as `2J3`."""
    letter = re.sub(r"[^A-Z]", "", size)
    if letter not in ORIFICE_AREAS:
        raise NeedsEntry("orifice_area")
    return letter


def nearest_letter(area: float) -> str:
    """The orifice letter whose area is nearest, as a ratio."""
    return min(ORIFICE_AREAS, key=lambda letter: abs(math.log(ORIFICE_AREAS[letter] / area)))


@functools.lru_cache(maxsize=1024)
def valve_parts(make: str, letter: str) -> ValveParts:
    """The row for a listed make and series; for any other, the row of the make that opens fastest."""
    rows = [_parts(row) for row in _ROWS if row["letter"] == letter]
    named = [row for row in rows if row["make"] == re.sub(r"[\s_-]+", "-", make.strip().casefold())]
    return min(named or rows, key=lambda row: row["moving_mass"] * row["lift"] / row["nozzle_area"])


def _parts(row: dict[str, str]) -> ValveParts:
    pounds = float(row["weight_lb"])
    return {
        "make": row["make"],
        "letter": row["letter"],
        "nozzle_area": float(row["nozzle_area_in2"]) * INCH**2,
        "lift": float(row["lift_in"]) * INCH,
        "moving_mass": (0.018 * pounds + 0.00022 * pounds**2) * POUND,
    }


def bellows_correction(phase: str, back_pressure_share: float, overpressure_share: float) -> float:
    """API 520's Kb, or Kw for a liquid. Past the end of their curves, the last value."""
    from fluids.constants import atm
    from fluids.safety_valve import API520_B, API520_W

    share = min(back_pressure_share, BELLOWS_CURVE_END - 1e-12)
    if phase == "liquid":
        return float(API520_W(2 * atm, (1 + share) * atm))
    curve = max(curve for curve in (0.1, 0.16, 0.21) if curve <= max(overpressure_share + 1e-9, 0.1))
    return float(API520_B(2 * atm, (1 + share) * atm, curve))


def viscosity_correction(reynolds: float) -> float:
    """API 520's Kv, from the Reynolds number of the flow before it is corrected."""
    from fluids.safety_valve import API520_Kv

    correction = 1.0
    for _ in range(30):
        correction = API520_Kv(max(reynolds * math.sqrt(correction), 1e-9))
    return correction
