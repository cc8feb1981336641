"""What a user can say that a column is, and in which unit."""

from functools import cache
from typing import NamedTuple

from checker.intake.sheets.headings import trade
from checker.intake.sheets.headings.vocabulary import (
    FLUID,
    NOMINAL,
    PIPE,
    SCENARIO,
    TEST,
    dimensions,
    kind_of,
    members_of,
    short_key,
)
from rules.phrases import capitalised
from rules.records.labels import label_of
from rules.records.quantities import ABSOLUTE_UNITS, USUAL_UNITS

_GROUPS = {FLUID: "Fluid", SCENARIO: "Scenario", "inlet.": "Inlet pipe", "outlet.": "Outlet pipe", TEST: "Test"}
_GROUPS |= {"spring.": "Spring", "tubes.": "Tube side", "shell.": "Shell side", "not_credible.": "Why not credible"}
_STAND_INS = {
    "orifice": "orifice letter",
    "inlet_connection": "inlet connection's size",
    "outlet_connection": "outlet connection's size",
    "quantity": "number of valves",
    "status": "status, such as spare",
    "overpressure": "overpressure, over the set pressure",
    "liquid_gravity": "specific gravity of a liquid",
    "gas_gravity": "specific gravity of a gas",
    "kind": "kind of record",
    f"{SCENARIO}name": "scenario's name",
    f"{FLUID}name": "fluid's name",
    f"{FLUID}label": "fluid's label, which no rule reads",
}
_NOT_OFFERED = ("attributes", "unmapped", "back_pressure")
_MORE_UNITS = {
    "flow": (
        "t/h",
        "lb/min",
        "Nm3/h",
        "Sm3/h",
        "SCFM",
        "SCFH",
        "MMSCFD",
        "SCFM air",
        "lb/min air",
        "m3/h",
        "L/min",
        "gpm",
    ),
    "pressure level": ("MPag", *ABSOLUTE_UNITS[:-1]),
    "pressure difference": ("%",),
    "viscosity": ("cSt",),
    "share": ("%",),
    "interval": ("months", "years"),
    NOMINAL: ("in", "mm"),
}


class Option(NamedTuple):
    """A key as a mapping file names it, with the `group` that it is listed in."""

    key: str
    label: str
    group: str
    dimension: str


@cache
def options_for(table: str) -> list[Option]:
    """The meanings of a table's columns, by group. The record's own come first."""
    found = []
    for key, dimension in dimensions(table).items():
        above, _, name = key.rpartition(".")
        is_rare = above.endswith(("fluid.gas", "fluid.liquid")) or (
            above.endswith("fittings") and name not in trade.FITTINGS
        )
        if not is_rare and key not in _NOT_OFFERED:
            group = next(
                (title for part, title in _GROUPS.items() if key.startswith(part)), kind_of(table).capitalize()
            )
            found.append(Option(short_key(key), capitalised(_label(key, table)), group, dimension))
    order = list(dict.fromkeys(option.group for option in found))
    return sorted(found, key=lambda option: (order.index(option.group), option.key != "tag", option.label.casefold()))


def units_for(dimension: str) -> tuple[str, ...]:
    """The usual ones; none for words and plain numbers."""
    return (*USUAL_UNITS.get(dimension, ()), *_MORE_UNITS.get(dimension, ()))


def _label(key: str, table: str) -> str:
    """A closed drop-down shows no group, so a part that another one could be taken for is named."""
    above, _, name = key.rpartition(".")
    if own := _STAND_INS.get(key) or _STAND_INS.get(name):
        return own
    if above.endswith("fittings"):
        return f"{above.partition('.')[0].replace('fittings', 'pipe')}: number of {name}"
    if key not in members_of(table):
        return name.replace("_", " ")
    if key.startswith((SCENARIO, PIPE)):
        return members_of(table)[key].label
    return label_of(key.replace(".1.", ".*."), kind=kind_of(table))
