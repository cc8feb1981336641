"""Flows that are stated for steam or water, as a nameplate's are."""

from checker.intake.sheets.tables.stand_ins import Values
from rules.records.fluid_names import substance_named
from rules.records.numbers import split_quantity
from rules.records.spelling import Unreadable, letters

_MOLAR_MASS_OF_WATER, _ROUNDING = 18.0, 0.1


def is_of_medium(scenario: Values, medium: str) -> bool:
    """Whether the scenario's fluid is this one: `steam` or `water`."""
    name = letters(given.text) if (given := scenario.get("fluid.name")) else ""
    is_gas = "fluid.phase" in scenario and letters(scenario["fluid.phase"].text)[:1] in ("g", "v")
    if "fluid.molar_mass" in scenario and (not name or medium in name):
        try:
            is_water = abs(split_quantity(scenario["fluid.molar_mass"].text)[0] - _MOLAR_MASS_OF_WATER) < _ROUNDING
        except Unreadable:
            return False
        return is_water and medium == "steam"
    return bool(name) and substance_named(name) == "water" and (medium == "steam") == ("steam" in name or is_gas)
