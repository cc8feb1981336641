"""Whether two cells say the same."""

import math

from checker.intake.sheets.headings.vocabulary import NOMINAL, WORDED
from rules.records.choices import is_open_air
from rules.records.numbers import split_quantity
from rules.records.quantities import USUAL_UNITS, parse_pressure, parse_quantity
from rules.records.sizes import parse_valve_size
from rules.records.spelling import Unreadable, letters

ROUNDING = 0.01
"""How far apart a value and its conversion to another unit may be, once a typist has rounded it."""


def agree(one: str, other: str, dimension: str, tolerance: float = 1e-9) -> bool:
    """Whether two typed values are the same, apart from their spelling or their unit."""
    if one == other:
        return True
    if dimension in WORDED:
        return letters(one) == letters(other) or (is_open_air(one) and is_open_air(other))
    try:
        if dimension == NOMINAL:
            return parse_valve_size(one) == parse_valve_size(other)
        (first, first_unit), (second, second_unit) = split_quantity(one), split_quantity(other)
        if first_unit.casefold().split() == second_unit.casefold().split():
            return first == second
        (first, first_kind), (second, second_kind) = _measured(one, dimension), _measured(other, dimension)
    except Unreadable:
        return one.casefold() == other.casefold()
    return first_kind == second_kind and math.isclose(first, second, rel_tol=tolerance)


def _measured(text: str, dimension: str) -> tuple[float, str]:
    if dimension.startswith("pressure"):
        return parse_pressure(text)
    if dimension not in USUAL_UNITS:
        raise Unreadable(text)
    return parse_quantity(text, dimension), ""
