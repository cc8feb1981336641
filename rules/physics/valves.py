"""What a valve's size and make tell: its orifice, and the parts that set how fast it opens."""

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
MAKES = sorted({row["make"] for row in _ROWS})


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
