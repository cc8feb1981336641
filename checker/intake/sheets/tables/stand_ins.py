"""Columns that the record format has no key for, and that become one together with the rest of their row."""

import re
from functools import lru_cache
from typing import NamedTuple

from checker.intake.sheets.grids.grid import LITERAL
from rules.records.choices import PHASES
from rules.records.numbers import NUMBER, plain_signs
from rules.records.sizes import parse_valve_size
from rules.records.spelling import TBD, Unreadable, letters, quoted
from rules.records.units import is_unit

_PHASES = {letters(word): phase for phase, words in PHASES.items() for word in (phase, *words.split(","))}
_CONNECTION = re.compile(
    r"""(?i)((?:DN ?)?[0-9][0-9./-]*(?: [0-9]/[0-9])? ?(?:["”]|in\b|mm\b|DN\b)?)(?: ?NPS)?"""
    r"""( ?[-,x]? ?(?:[0-9]{3,4} ?(?:#|lb|RF|RTJ|FF)|ANSI|CL|PN|[MF]?NPT|BSP|RF|RTJ).*)?"""
)


class Value(NamedTuple):
    """A cell's text as the record format reads it, and the place and text as typed."""

    text: str
    source: tuple[str, str]


Values = dict[str, Value]
"""By path within a record, a scenario or a pipe."""


def settle_size(values: Values) -> Values:
    """Makes one valve size of `Size`, `Orifice` and the two connections. Raises Unreadable if they differ.

    Gives those of them that say more than the size does.
    """
    given: Values = {
        key: values.pop(key) for key in ("inlet_connection", "outlet_connection", "orifice") if key in values
    }
    if not given:
        return given
    if "size" not in values or values["size"].text == TBD:
        values.update({"size": given.pop("orifice")} if "orifice" in given else {})
    elif (orifice := given.pop("orifice", None)) and orifice.text != TBD:
        _add_orifice(values, orifice)
    ends = {key: _CONNECTION.fullmatch(plain_signs(end.text)) for key, end in given.items()}
    sizes = [re.sub("(?i) ?DN$", " mm", end[1]) for end in ends.values() if end]
    if len(sizes) < len(("inlet", "outlet")) or ("size" in values and values["size"].text == TBD):
        return given
    size = _canonical(values["size"].text) if "size" in values else ""
    if "size" not in values and _is_disk(values):
        values["size"] = given["inlet_connection"]._replace(text=sizes[0])
    elif "size" not in values or len(size) == 1:
        parts = [values["size"]] if size else []
        values["size"] = _combined(f"{' x '.join(sizes)} {size}".strip(), *parts, *given.values())
    elif _canonical(" x ".join(sizes)) != re.sub("[D-T]", "x", size):
        return given
    return {key: given[key] for key, end in ends.items() if end and end[2]}


def _add_orifice(values: Values, orifice: Value) -> None:
    size, letter = _canonical(values["size"].text), _canonical(orifice.text)
    if "x" in size and len(letter) == 1:
        values["size"] = _combined(f"{size} {letter}", values["size"], orifice)
    elif size.endswith(" in") and len(letter) == 1:
        values["size"] = orifice
    elif not letter or (size and letter not in size):
        raise Unreadable(f"the size {quoted(values['size'].text)} and the orifice {quoted(orifice.text)} differ")


def _is_disk(values: Values) -> bool:
    return "type" in values and bool(re.fullmatch("rd|pse|.*dis[ck]", letters(values["type"].text)))


def settle_fluid(values: Values) -> Values:
    """Sorts out the fluid's name, phase and specific gravity. Gives the gravities that fit no phase."""
    if (name := values.get("fluid.name")) and _names_a_phase(name.text):
        values.setdefault("fluid.phase", values.pop("fluid.name"))
    if (phase := values.get("fluid.phase")) and letters(phase.text) == "steam":
        if name and letters(name.text) != "steam" and "fluid.name" in values:
            values.setdefault("fluid.label", name)
        values["fluid.name"], values["fluid.phase"] = phase, phase._replace(text="gas")
    gravities = {
        kind: found for kind in ("specific", "gas", "liquid") if (found := values.pop(f"fluid.{kind}_gravity", None))
    }
    gravities = {kind: found for kind, found in gravities.items() if found.text != TBD}
    if not gravities:
        return gravities
    known = _PHASES.get(letters(phase.text).replace("steam", "gas"), "") if phase else _implied_phase(values, gravities)
    gravity = gravities.get(known) or gravities.get("specific")
    if not gravity or known not in ("gas", "liquid"):
        return {} if known in ("gas", "liquid") else gravities
    values.setdefault("fluid.phase", gravity._replace(text=known))
    values.setdefault(
        "fluid.molar_mass" if known == "gas" else "fluid.density", gravity._replace(text=f"{gravity.text} SG")
    )
    return {}


def _names_a_phase(fluid: str) -> bool:
    """Whether a fluid's name is only a phase, such as `Vapour`."""
    return bool(letters(fluid)) and letters(fluid) in _PHASES and not fluid.startswith(LITERAL)


def settle_fittings(values: Values) -> None:
    """Makes one list of a pipe's fittings from the columns that count one fitting each."""
    for key in [key for key in values if "fittings." in key]:
        listed_at, _, fitting = key.rpartition(".")
        count = values.pop(key)
        counted = Value(f"{fitting}: {count.text}", (count.source[0], f"{fitting}: {count.source[1]}"))
        listed = values.get(listed_at)
        if count.text == TBD:
            values[listed_at] = count
        elif not listed or listed.text != TBD:
            values[listed_at] = _combined(f"{listed.text}; {counted.text}", listed, counted) if listed else counted


def _implied_phase(values: Values, gravities: Values) -> str:
    flow = values.get("required_flow") or values.get("flow")
    unit = NUMBER.sub("", flow.text, count=1).strip() if flow else ""
    if "fluid.k" in values or is_unit(unit, "gas flow"):
        return "gas"
    # Cubic metres an hour may be of a gas, but gallons and barrels are not.
    if is_unit(unit, "liquid flow") and "m3" not in letters(unit).replace("³", "3"):
        return "liquid"
    named = gravities.keys() - {"specific"}
    return named.pop() if len(named) == 1 else ""


@lru_cache(maxsize=1024)
def _canonical(size: str) -> str:
    try:
        return parse_valve_size(size)
    except Unreadable as error:
        return getattr(error, "reading", None) or ""


def _combined(text: str, *parts: Value) -> Value:
    return Value(text, (parts[0].source[0], ", ".join(part.source[1] for part in parts)))
