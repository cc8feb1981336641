"""One key as a column: its heading, its unit, and its values as cells that read back the same."""

import functools
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from checker.intake.sheets.grids.fonts import RAISED_SIGNS
from checker.intake.sheets.grids.grid import LITERAL
from checker.intake.sheets.headings.bearing import bearing_in
from checker.intake.sheets.headings.mapping import ATTRIBUTE
from checker.intake.sheets.headings.vocabulary import SCENARIO
from checker.intake.sheets.tables.gathering import LISTS, NONE, listed_in
from checker.intake.sheets.tables.rows import DITTO
from reports.workbook import Field
from reports.workbook.tables import TEXT, Cell
from rules.kinds import KINDS
from rules.records.attributes import show_labelled
from rules.records.fluid_names import names_a_substance
from rules.records.keys import Key, keys_of
from rules.records.quantities import USUAL_UNITS, parse_quantity, write_quantity
from rules.records.sizes import INCHES_OF_DN
from rules.records.spelling import TBD, is_nothing

Flat = dict[str, str]
"""A row's texts by path."""

_TABLES = ("composition", "fittings", "tensile_strength", "pump_curve")
_OF_THE_FLUID = {"fluid.phase": "Phase", "fluid.molar_mass": "Molar mass", "fluid.k": "k", "fluid.z": "Z"}
_US_UNITS = (
    "%",
    "psig",
    "ft",
    "in2",
    "lb",
    "ms",
    "lbf",
    "lbf/in",
    "lb/ft3",
    "cP",
    "ft/s",
    "degF",
    "lb/h",
    "ksi",
    "psi",
    "ft2",
    "Btu/h",
    "Btu/lb",
    "Btu/lb/degF",
    "1/degF",
    "gpm",
    "Btu.in/h/ft2/degF",
)
_SHORT_LENGTHS = re.compile("diameter|wall|roughness|allowance|radius|stub")
_SUGGESTIONS = {
    "fittings": (),
    "yes or no": ("yes", "no"),
    "pipe size": tuple(f"{inches:g} in" for inches in INCHES_OF_DN.values() if 0.5 <= inches <= 48),
}
_YES_OR_NO = {"true": "yes", "false": "no"}
_MOST_DIGITS = 8
"""A value moves to its column's unit only if it is a round number in it."""


def literal(text: str, anyway: bool = False) -> str:
    """The text, marked as meant literally if a reader would otherwise take it for something else."""
    doubtful = text and (is_nothing(text) or RAISED_SIGNS.search(text) or text in DITTO or text.startswith(LITERAL))
    return LITERAL + text if anyway or doubtful else text


@functools.cache
def _literal_keys() -> set[str]:
    """The names of the keys in which `TBD` is a text like any other."""
    entries = ((key.path, key.member.entry) for kind in KINDS for key in keys_of(kind))
    return {path.rpartition(".")[2] for path, entry in entries if entry and entry.literal and not entry.choices}


def flattened(typed: Mapping[str, Any], at: str = "") -> Flat:
    """A record, a scenario or a pipe as one text for each path. An attribute's path is its column's heading."""
    flat = {}
    for name, value in typed.items():
        if name in ("fluid", "gas", "liquid") and isinstance(value, str):
            value = {"name": value}
        if value == TBD and name not in _literal_keys():
            flat[at + name] = TBD
        elif name == "description":
            flat[name] = literal(value, bool(bearing_in(value)))
        elif name == "attributes":
            flat |= {f"{ATTRIBUTE}{label}": literal(text) for label, text in value.items()}
        elif name == "unmapped":
            flat[name] = literal(show_labelled(value))
        elif name in LISTS:
            text = "; ".join(value) or NONE
            flat[at + name] = (
                text if listed_in(name, text) == value and literal(text) == text else LITERAL + "\n".join(value)
            )
        elif isinstance(value, str):
            flat[at + name] = literal(value, (at + name).endswith("fluid.name") and not names_a_substance(value))
        elif name == "branches":
            flat[at + name] = "; ".join(" ".join(branch.values()) for branch in value)
        elif name in _TABLES:
            flat[at + name] = "; ".join(f"{entry}: {text}" for entry, text in value.items())
        else:
            flat |= flattened(value, f"{at}{name}.")
    return flat


def column(key: Key, part: str, texts: list[str | None], system: str) -> tuple[Field, list[Cell]]:
    """The column for a key of this part of a record. A value in another unit than the heading's keeps its own."""
    heading, hint = key.member.column or _heading(key.path, part), key.description
    if key.member.entry and key.member.entry.is_worded:
        choices = _SUGGESTIONS.get(key.dimension, key.choices)
        spelling = _YES_OR_NO if key.dimension == "yes or no" else {}
        return Field(heading, TEXT, hint, choices), [text and spelling.get(text, text) for text in texts]
    used = Counter(text.partition(" ")[2] for text in texts if text and text != TBD and ":" not in text)
    usual = _usual_unit(key, system)
    cells = {text: _cell(text, key.dimension, usual) for text in set(texts) if text}
    if used and not all(isinstance(cell, float) for text, cell in cells.items() if text != TBD):
        usual = used.most_common(1)[0][0]
        cells = {text: _cell(text, key.dimension, usual) for text in cells}
    if usual:
        heading, hint = f"{heading} ({usual})", f"{hint} For another unit, type it after the number."
    return Field(heading, "General", hint), [cells[text] if text else None for text in texts]


def _heading(path: str, part: str) -> str:
    if path == "name":
        return "Scenario" if part == SCENARIO else "Pipe name"
    words = (
        re.sub(r"fluid\.(gas|liquid)\.", r"mixture \1 ", path).replace("fluid.name", "fluid").replace("tubes.", "tube ")
    )
    return _OF_THE_FLUID.get(path) or re.sub("[._-]", " ", words).capitalize()


def _usual_unit(key: Key, system: str) -> str:
    if key.dimension == "molar mass" or not key.units:
        return ""
    if key.dimension == "length" and _SHORT_LENGTHS.search(key.path):
        return "in" if system == "us" else "mm"
    return next((unit for unit in _US_UNITS if system == "us" and unit in key.units), key.units[0])


def _cell(text: str, dimension: str, unit: str) -> Cell:
    if text == TBD:
        return text
    if dimension in USUAL_UNITS and not dimension.startswith("pressure") and not text.endswith(f" {unit}"):
        # It fails where no number in this unit gives the very same value.
        with suppress(ValueError):
            converted = write_quantity(parse_quantity(text, dimension), dimension, (unit,))
            text = converted if len(converted.partition(" ")[0]) <= _MOST_DIGITS else text
    number, _, own_unit = text.partition(" ")
    # Under 1, a bare number in a column of percentages could be a fraction.
    return float(number) if own_unit == unit and (unit != "%" or not 0 < float(number) < 1) else text
