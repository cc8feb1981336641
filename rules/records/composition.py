"""A mixture's composition: its components, each with a mole fraction."""

import math
import re
from typing import Annotated, Any

from rules.errors import OutOfRange
from rules.physics.substances import component_name, library_names
from rules.records.quantities import parse_share, stored, write_number
from rules.records.scrutiny import Part, Scrutiny
from rules.records.spelling import Unreadable, nearest, quoted, tidy
from rules.records.value_type import ValueType
from rules.records.values import pairs, show_pairs

MOST_OFF = 0.02
"""How far from one the fractions of a rounded analysis may sum. They are normalised when they are used."""


def parse_composition(typed: Any) -> dict[str, float]:
    """The mole fraction of each component, under the name that was typed. Plain numbers may also sum to 100."""
    listed = [(tidy(name), text) for name, text in pairs(typed, "propane: 60 %, n-butane: 40 %")]
    _check_components([name for name, _ in listed])
    fractions = {name: _fraction(name, text) for name, text in listed}
    whole = math.fsum(fractions.values())
    if abs(whole / 100 - 1) <= MOST_OFF + 1e-9 and not any("%" in text for _, text in listed):
        fractions = {name: stored(percent / 100, name) for name, percent in fractions.items()}
    elif abs(whole - 1) > MOST_OFF + 1e-9:
        raise Unreadable(f"the mole fractions sum to {whole:.4g}; they must sum to 1, or to 100 %")
    return dict(sorted(fractions.items()))


def _check_components(names: list[str]) -> None:
    seen: dict[str, str] = {}
    for name in names:
        try:
            component = component_name(name)
        except OutOfRange:
            meant = nearest(name, library_names().values())
            hint = f"did you mean {meant}?" if meant else "a mixture with a cut in it is entered by its properties"
            raise Unreadable(f"the component {quoted(name)} is not in the property library; {hint}") from None
        if component in seen:
            raise Unreadable(f"{quoted(seen[component])} and {quoted(name)} are one component; list it once")
        seen[component] = name


def _fraction(name: str, text: str) -> float:
    try:
        fraction = parse_share(re.sub(r"(?i)mole?\s*%|%\s*mole?", "%", text))
    except Unreadable:
        raise Unreadable(f"{quoted(text)} is not a mole fraction of {name}; write it as 0.25 or 25 %") from None
    if fraction < 0:
        raise Unreadable(f"{quoted(text)} is impossible as the mole fraction of {name}")
    return fraction


def settle_composition(fluid: Part, properties: list[str], at: str, scrutiny: Scrutiny) -> None:
    """Refuses a name or properties beside a composition. In a spreadsheet, the composition is used."""
    if abs(math.fsum(fluid["composition"].values()) - 1) > 1e-3:
        scrutiny.notice(f"{at}composition", "mole fractions that do not quite sum to 1 are scaled so that they do")
    if not scrutiny.spreadsheet:
        if "name" in fluid:
            scrutiny.refuse(
                f"{at}name", "give either a pure fluid's name or a composition; a mixture's name is its label"
            )
        if properties:
            listed = ", ".join(properties)
            scrutiny.refuse(f"{at}composition", f"give either the composition or the properties ({listed}), not both")
        return
    if "name" in fluid:
        fluid.setdefault("label", fluid.pop("name"))
    for name in properties:
        scrutiny.set_aside(fluid, at, name, "it is not used where the fluid has a composition, which gives it")


def _write_composition(fractions: dict[str, float]) -> dict[str, str]:
    return {name: write_number(fraction) for name, fraction in fractions.items()}


Composition = Annotated[
    Any,
    ValueType(
        "composition",
        parse_composition,
        _write_composition,
        compound=True,
        show=show_pairs,
        example="propane: 0.6; n-butane: 0.4",
    ),
]
